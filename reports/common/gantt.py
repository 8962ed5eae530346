"""The berth Gantt chart: who lay where, and who waited meanwhile."""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any

import numpy as np
import pandas as pd

from ..wording.numbers import number
from ..wording.translation import _
from .figures import INK, Figure, TimeAxis, colour, figure, plain, rounded, rows_axis

_MOST_BARS = 5000
_QUAY_ROWS = 7
_MOST_NAMED_LANES = 40


def gantt_chart(
    calls: pd.DataFrame,
    places: dict[str, float],
    classes: list[str],
    axis: TimeAxis,
    window_h: tuple[float, float],
    *,
    named: bool = False,
    title_of: Callable[[str], str] = str,
) -> Figure:
    """Thick bars are stays at a berth. Thin bars under them are waits at anchor, in as few lanes as fit.

    `places` has each quay's length, and 0 for a berth. A quay is drawn in space and time, with ships to scale.
    """
    calls = (
        calls[(calls["arrived_h"] <= window_h[1]) & ~(calls["departed_h"] < window_h[0])]
        .tail(_MOST_BARS)
        .sort_values("arrived_h", kind="stable")
    )
    last_h = 2 * window_h[1] - window_h[0]
    calls = calls.fillna({"berthed_h": last_h, "departed_h": last_h})
    stays = calls[calls["berth"].notna()]
    waits = calls[calls["berthed_h"] > calls["arrived_h"]]
    lane = lanes(waits["arrived_h"], waits["berthed_h"])
    lane_count = max(int(lane.max(initial=0)) + 1, 3)
    names_waits = named and lane_count <= _MOST_NAMED_LANES
    anchorage_rows = 0.36 * lane_count if names_waits else min(0.3 * lane_count, 4.0)
    pitch = anchorage_rows / lane_count
    top, depth = _rows_of(places)
    stays = laid_out(stays, places)
    waits = waits.assign(row=depth - 0.4 + pitch * (lane + 0.5))

    data = []
    for at, name in enumerate(classes):
        style = {"name": plain(title_of(name)), "legendgroup": str(at)}
        mine, waiting = stays[stays["ship_class"] == name], waits[waits["ship_class"] == name]
        thick = {
            "width": rounded(mine["thickness"]),
            "marker": {"color": colour(at), "line": {"color": "white", "width": 1}},
        }
        if named:
            thick |= {"text": list(map(plain, mine["ship"])), "textposition": "inside", "insidetextanchor": "middle"}
        data.append(_bars(mine, "berthed_h", "departed_h", axis) | style | thick)
        faint = {"width": 0.65 * pitch, "marker": {"color": colour(at), "opacity": 0.5}, "showlegend": False}
        if names_waits:
            faint |= {"width": 0.9 * pitch, "marker": {"color": colour(at), "opacity": 0.25}, "textangle": 0}
            faint |= {"text": list(map(plain, waiting["ship"])), "textposition": "inside", "constraintext": "none"}
            faint |= {"textfont": {"color": INK, "size": 10}}
        data.append(_bars(waiting, "arrived_h", "berthed_h", axis) | style | faint)
    ticks: dict[float, str] = {}
    bands = []
    for name, quay_m in places.items():
        if quay_m:
            near, far = top[name] - 0.2, top[name] + _QUAY_ROWS - 0.8
            ticks |= {near: "0 m", (near + far) / 2: name, far: f"{quay_m:,.0f} m"}
            band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": near, "y1": far, "layer": "below"}
            bands.append(band | {"fillcolor": "rgba(31,111,178,0.07)", "line": {"width": 0}})
        else:
            ticks[top[name]] = title_of(name)
    ticks[depth - 0.4 + anchorage_rows / 2] = _("at anchor")
    y = rows_axis(list(ticks.values())) | {"tickvals": rounded(list(ticks))}
    y["range"][0] = depth - 0.3 + anchorage_rows
    height = (
        70
        + 25 * (len(classes) > 1)
        + (56 if named and depth < 7 else 40 if named and depth < 25 else 32 if depth < 15 else 20)
        * (depth + anchorage_rows)
    )
    return figure(data, height, axis.layout, y, barmode="overlay", showlegend=len(classes) > 1, shapes=bands)


def _rows_of(places: dict[str, float]) -> tuple[pd.Series, int]:
    """Each place's first row, and the rows of all."""
    rows = pd.Series({name: _QUAY_ROWS if quay_m else 1 for name, quay_m in places.items()})
    return rows.cumsum() - rows, rows.sum()


def laid_out(stays: pd.DataFrame, places: dict[str, float]) -> pd.DataFrame:
    """With the `row` of each bar's middle, and its `thickness`."""
    row, quay_m = stays["berth"].map(_rows_of(places)[0]).astype(float), stays["berth"].map(places).astype(float)
    if not quay_m.any():
        return stays.assign(row=row, thickness=0.72)
    scale = (_QUAY_ROWS - 0.6) / quay_m.where(quay_m > 0)
    along = (stays["position_m"] + stays["length_m"] / 2) * scale - 0.2
    return stays.assign(row=row + along.fillna(0), thickness=(stays["length_m"] * scale).fillna(0.72))


def lanes(from_h: pd.Series, to_h: pd.Series) -> np.ndarray:
    """For spans in order of their start, the lowest lane in which each overlaps no other."""
    busy: list[tuple[float, int]] = []
    spare: list[int] = []
    found = []
    for start_h, end_h in zip(from_h, to_h, strict=True):
        while busy and busy[0][0] <= start_h:
            heappush(spare, heappop(busy)[1])
        found.append(heappop(spare) if spare else len(busy))
        heappush(busy, (end_h, found[-1]))
    return np.array(found, dtype=int)


def _bars(calls: pd.DataFrame, first: str, last: str, axis: TimeAxis) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "base": axis.at(calls[first]),
        "x": rounded((calls[last] - calls[first]) * axis.scale, 4),
        "y": rounded(calls["row"]),
        "hovertext": [describe(call) for call in calls.to_dict("records")],
        "hoverinfo": "text",
    }


def describe(call: dict[str, Any]) -> str:
    name = call["ship"] if isinstance(call.get("ship"), str) and call["ship"] else call["ship_class"]
    wait, stay = number(call["wait_h"], "h"), number(call["departed_h"] - call["berthed_h"], "h")
    return "<br>".join([plain(name), _("waited {wait}, at berth {stay}", wait=wait, stay=stay)])
