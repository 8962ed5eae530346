"""What all charts share. A figure is Plotly's JSON, as plain data."""

from datetime import datetime
from html import escape
from math import ceil
from textwrap import wrap
from typing import Any

import numpy as np

from ...sim.measures.kpis import Kpi
from ..wording.numbers import in_words
from ..wording.translation import _

Figure = dict[str, Any]

PALETTE = ("#1f6fb2", "#e08214", "#2a9d78", "#b5468f", "#7a5cc2", "#a6761d", "#56b4e9", "#d6453d", "#6b8e23", "#888")
_PAGE_LETTERS, _LABEL_LETTERS = 130, 40
INK, GREY, GOOD, BAD = "#1b2733", "#7b8794", "#14795a", "#c0392b"


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def plain(text: object) -> str:
    """Plotly reads tags and templates in any label, so users' text is escaped."""
    return escape(str(text), quote=False).replace("%{", "%\u200b{")


def rounded(values: Any, places: int = 3) -> list[float | None]:
    return [None if np.isnan(value) else value for value in np.round(np.asarray(values, float), places).tolist()]


def figure(data: list[dict[str, Any]], height: float, x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Figure:
    axis = {"automargin": True, "gridcolor": "#e6eaee", "zerolinecolor": "#c5ccd3"}
    if layout.get("showlegend"):  # A long legend gets room of its own.
        abreast = max(_PAGE_LETTERS // (8 + max((len(line.get("name", "")) for line in data), default=0)), 1)
        height += 19 * max(ceil(len(data) / abreast) - 2, 0)
    return {
        "data": data,
        "layout": {
            "height": round(height),
            "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
            "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.02,
                "yanchor": "bottom",
                "traceorder": "normal",
                "maxheight": 0.7,
            },
            "xaxis": axis | x,
            "yaxis": axis | {"fixedrange": True} | y,
        }
        | layout,
    }


def curves(lines: dict[str, list[tuple[Any, Any, bool]]], across: str, kpi: Kpi, height: int = 380) -> Figure:
    """Each point is a value, the KPI's estimate there, and whether it is overloaded. Those are drawn hollow."""
    is_numeric = not any(isinstance(x, str) for points in lines.values() for x, *_rest in points)
    data = []
    for at, (name, points) in enumerate(lines.items()):
        values, found, overloaded = zip(*(sorted(points, key=lambda p: p[0]) if is_numeric else points), strict=True)
        reach = [0 if one["high"] is None else one["high"] - one["mean"] for one in found]
        below = [0 if one["low"] is None else one["mean"] - one["low"] for one in found]
        data.append(
            {
                "name": plain(name),
                "x": [x if is_numeric else plain(x) for x in values],
                "y": [one["mean"] for one in found],
                "error_y": {"array": reach, "arrayminus": below, "thickness": 1, "width": 3},
                "mode": "lines+markers",
                "marker": {"color": colour(at), "size": 8, "symbol": ["circle" + "-open" * one for one in overloaded]},
                "hovertext": [in_words(one, kpi.unit) for one in found],
                "hoverinfo": "x+text+name",
            }
        )
    ticks = sorted({x for line in data for x in line["x"]})
    x = titled(plain(across)) | {"fixedrange": True, "type": "linear" if is_numeric else "category"}
    x |= {"tickvals": ticks} if len(ticks) < 12 and all(type(tick) is int for tick in ticks) else {}
    y = titled(kpi.label if kpi.unit in ("", "%") else f"{kpi.label}, {kpi.unit}") | {"rangemode": "tozero"}
    return figure(data, height, x, y | ({"tickformat": ".0%"} if kpi.unit == "%" else {}), showlegend=True)


def titled(text: str) -> dict[str, Any]:
    return {"title": {"text": text, "standoff": 8}}


def rows_axis(names: list[str], letters: int = _LABEL_LETTERS) -> dict[str, Any]:
    """One row per name, from the top down."""
    labels = [" <br>".join(map(plain, _label_lines(name, letters))) + " " for name in names]
    rows = {"tickvals": list(range(len(names))), "ticktext": labels, "range": [len(names) - 0.5, -0.5]}
    return rows | {"showgrid": False, "zeroline": False}


def rows_height(names: list[str], letters: int = _LABEL_LETTERS) -> int:
    return len(names) * (13 + 15 * max((len(_label_lines(name, letters)) for name in names), default=1))


def _label_lines(name: str, letters: int) -> list[str]:
    return wrap(name, letters, break_on_hyphens=False, max_lines=4, placeholder="…") or [""]


class TimeAxis:
    """Hours on the scenario's clock, shown as dates if it has a start, else as days or hours."""

    def __init__(self, start: datetime | None, from_h: float, to_h: float, *, days: bool = True) -> None:
        self._zero = (start - datetime(1970, 1, 1)).total_seconds() * 1000 if start else 0.0
        in_days = days and to_h - from_h > 96
        self.scale = 3_600_000 if start else 1 / 24 if in_days else 1
        kind = {"type": "date"} if start else titled(_("Day") if in_days else _("Hour"))
        self.layout = kind | {"range": self.at([from_h, to_h]), "zeroline": False}

    def at(self, hours: Any) -> list[float | None]:
        return rounded(self._zero + self.scale * np.asarray(hours, float), 4)
