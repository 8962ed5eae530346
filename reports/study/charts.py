"""Charts that compare the results of a study."""

from typing import Any

import numpy as np
import pandas as pd

from ...sim.measures.kpis import KPIS, queue_steps
from ...sim.measures.record import AT_BERTH_CAUSES, CAUSES
from ...sim.studies.lost_calls import COUNT_LOST_CALLS, MORE
from ..common.figures import (
    BAD,
    GOOD,
    GREY,
    INK,
    PALETTE,
    Figure,
    TimeAxis,
    figure,
    rounded,
    rows_axis,
    rows_height,
    titled,
)
from ..common.wait_chart import OBSERVED, named_line
from ..common.wording import in_words, is_significant
from .naming import names_of

_POINTS = 1200
_CAUSE_PALETTE = (*PALETTE, "#14405f", "#f2c94c", "#f4a6c0", "#9fd8b8", "#5b3a1a", "#c9b8f0")


def difference_chart(results: dict[str, Any], kpi: str) -> Figure:
    """Each named result's change from its pair. Grey cannot be told from noise, and dark is no gain or loss."""
    unit = KPIS[kpi].unit
    data = []
    for row, result in enumerate(results.values()):
        found = result["change"][kpi]
        if (mean := found["mean"]) is None:
            continue
        shade = GOOD if (mean > 0) == KPIS[kpi].more_is_better else BAD
        is_bought = shade == GOOD and result.get("diversions") == MORE and kpi not in COUNT_LOST_CALLS
        shade = INK if is_bought or not result["same_traffic"] else shade
        shade = shade if is_significant(found) else GREY
        reach = 0 if found["high"] is None else found["high"] - mean
        data.append(
            {
                "x": [mean],
                "y": [row],
                "mode": "markers",
                "marker": {"color": shade, "size": 9},
                "error_x": {"array": [reach], "color": shade, "thickness": 2, "width": 4 * (reach > 0)},
                "hovertext": in_words(found, unit, "+"),
                "hoverinfo": "text",
            }
        )
    x = titled(f"Change{f', {unit}' * bool(unit)}") | {"rangemode": "tozero", "zerolinecolor": INK}
    names = list(results)
    margin = {"l": 8, "r": 12, "t": 8, "b": 52}
    x["fixedrange"] = True
    return figure(data, 72 + rows_height(names), x, rows_axis(names), showlegend=False, margin=margin)


def cause_chart(results: list[Any]) -> Figure | None:
    return stacked_hours(results, {label: f"mean_wait_{cause}_h" for cause, label in CAUSES.items()}, "Mean wait, h")


def stacked_hours(results: list[Any], kpis: dict[str, str], title: str) -> Figure | None:
    """Hours split by cause, where there is more than one."""
    hours = {label: [result["kpis"].get(kpi, {}).get("mean") or 0 for result in results] for label, kpi in kpis.items()}
    hours = {label: split_h for label, split_h in hours.items() if any(split_h)}
    shades = _cause_colours(results)
    data = [
        {"type": "bar", "orientation": "h", "name": label, "x": rounded(split_h), "marker": {"color": shades[label]}}
        | {"hovertemplate": "%{x:.1f} h"}
        for label, split_h in hours.items()
    ]
    if len(data) < 2:
        return None
    x = titled(title) | {"fixedrange": True}
    names = names_of(results)
    return figure(data, 110 + rows_height(names) + 14 * len(data), x, rows_axis(names), barmode="stack")


def _cause_colours(results: list[Any]) -> dict[str, str]:
    """A cause has one colour, at anchor and at the berth."""
    kpis = {f"mean_wait_{cause}_h": label for cause, label in CAUSES.items()}
    kpis |= {f"mean_at_berth_{cause}_h": label for cause, label in AT_BERTH_CAUSES.items()}
    seen = (label for kpi, label in kpis.items() if any(r["kpis"].get(kpi, {}).get("mean") for r in results))
    shades = {label: _CAUSE_PALETTE[at % len(_CAUSE_PALETTE)] for at, label in enumerate(dict.fromkeys(seen))}
    return shades | {AT_BERTH_CAUSES["work"]: "#c5ccd3"}


def queue_chart(runs: dict[str, pd.DataFrame], axis: TimeAxis, end_h: float) -> Figure:
    """Ships at anchor through one run. A long run shows the mean over short steps."""
    data = []
    for at, (name, calls) in enumerate(runs.items()):
        times_h, length = queue_steps(calls["arrived_h"].to_numpy(), calls["berthed_h"].to_numpy())
        inside = times_h[(times_h > 0) & (times_h < end_h)]
        edges_h = np.array([0, *inside, end_h]) if len(inside) < _POINTS else np.linspace(0, end_h, _POINTS)
        knots_h = np.array([min([0, *times_h[:1]]) - 1, *times_h, max([end_h, *times_h[-1:]]) + 1])
        ship_hours = np.concatenate([[0, 0], np.cumsum(length * np.diff(knots_h[1:]))])
        mean = np.diff(np.interp(edges_h, knots_h, ship_hours)) / np.diff(edges_h)
        data.append(named_line(name, at, axis.at(edges_h), rounded([*mean, mean[-1]], 2), shape="hv", width=1.3))
        data[-1]["visible"] = True if at < 2 or name == OBSERVED else "legendonly"
    y = titled("Ships at anchor") | {"rangemode": "tozero"}
    whole = {"dtick": 1} if max(max(line["y"]) for line in data) < 8 else {}
    return figure(data, 320, axis.layout, y | whole, showlegend=True)
