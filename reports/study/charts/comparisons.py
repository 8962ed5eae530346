"""Charts that compare the results of a study."""

from typing import Literal

import numpy as np
import pandas as pd

from ....sim.measures.intervals import Estimate, scaled
from ....sim.measures.kpis import KPIS, queue_steps
from ....sim.measures.record import AT_BERTH_CAUSES, CAUSES
from ....sim.studies.analysis.lost_calls import COUNT_LOST_CALLS, MORE
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.summary import StudySummary
from ...common.figures import (
    BAD,
    GOOD,
    INK,
    PALETTE,
    Figure,
    TimeAxis,
    figure,
    plain,
    rounded,
    rows_axis,
    rows_height,
    titled,
)
from ...common.wait_chart import OBSERVED, named_line
from ...wording.numbers import as_change, in_words, interval, is_significant
from ...wording.translation import _
from ..naming import leaves_cargo, names_of
from ..signs import clear_sign

_POINTS, _BAR_LETTERS = 1200, 28
_NEUTRAL, _UNCLEAR = "#4d6a85", "#b9c2cb"
_CAUSE_PALETTE = (*PALETTE, "#14405f", "#f2c94c", "#f4a6c0", "#9fd8b8", "#5b3a1a", "#c9b8f0")


def difference_chart(results: dict[str, Result], kpi: str) -> Figure:
    """Each named result's change from its pair. Grey cannot be told from noise, and dark is no gain or loss."""
    bars = {}
    for name, result in results.items():
        found = result.widest(kpi)
        if kpi == "fuel_t" and (saved := result.savings.fuel_t):
            found = scaled(saved, -1)
        shade = GOOD if ((found["mean"] or 0) > 0) == KPIS[kpi].more_is_better else BAD
        is_bought = (
            shade == GOOD and (result.diversions == MORE or leaves_cargo(result)) and kpi not in COUNT_LOST_CALLS
        )
        shade = _NEUTRAL if is_bought or not result.same_traffic else shade
        found, unit = as_change(found, KPIS[kpi].unit)
        bars[name] = found, shade if is_significant(found) else _UNCLEAR
    if KPIS[kpi].more_is_better:
        return _bars(
            bars, _("Change, {unit} (right is better)", unit=unit) if unit else _("Change (right is better)"), "+"
        )
    return _bars(bars, _("Change, {unit} (left is better)", unit=unit) if unit else _("Change (left is better)"), "+")


def gain_chart(gains: dict[str, Estimate], title: str) -> Figure:
    """Amounts of which more is better."""
    shades = {1: GOOD, -1: BAD, 0: _UNCLEAR}
    return _bars({name: (gain, shades[clear_sign(gain)]) for name, gain in gains.items()}, title, "+")


def level_chart(levels: dict[str, Estimate], title: str) -> Figure:
    return _bars({name: (level, PALETTE[0]) for name, level in levels.items()}, title, "")


def _bars(bars: dict[str, tuple[Estimate, str]], title: str, sign: str) -> Figure:
    """A row for each estimate, with its range as a whisker and its value on the right."""
    names, found = list(bars), [bar[0] for bar in bars.values()]

    def reach(end: Literal["low", "high"]) -> list[float]:
        return [
            0 if estimate[end] is None else abs((estimate[end] or 0) - (estimate["mean"] or 0)) for estimate in found
        ]

    data = {
        "type": "bar",
        "orientation": "h",
        "x": [estimate["mean"] for estimate in found],
        "width": 0.6,
        "marker": {"color": [bar[1] for bar in bars.values()]},
        "error_x": {"array": reach("high"), "arrayminus": reach("low"), "color": INK, "thickness": 1.2, "width": 3}
        | {"visible": any(reach("high"))},
        "hovertext": [in_words(estimate, "", sign) for estimate in found],
        "hoverinfo": "text",
    }
    values = [interval(estimate, "", sign)[0] for estimate in found]
    place = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 4, "showarrow": False}
    return figure(
        [data],
        52 + rows_height(names, _BAR_LETTERS),
        titled(plain(title)) | {"rangemode": "tozero", "zerolinecolor": INK, "fixedrange": True},
        rows_axis(names, _BAR_LETTERS),
        showlegend=False,
        margin={"l": 8, "r": 14 + 8 * max(map(len, values)), "t": 4, "b": 44},
        annotations=[place | {"y": row, "text": f"<b>{value}</b>"} for row, value in enumerate(values)],
    )


def cause_chart(summary: StudySummary) -> Figure | None:
    return stacked_hours(
        summary, {str(label): f"mean_wait_{cause}_h" for cause, label in CAUSES.items()}, _("Mean wait, h")
    )


def stacked_hours(summary: StudySummary, kpis: dict[str, str], title: str) -> Figure | None:
    """Hours split by cause, where there is more than one."""
    results = summary.results
    hours = {label: [result.mean(kpi) or 0 for result in results] for label, kpi in kpis.items()}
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
    names = names_of(summary)
    return figure(data, 110 + rows_height(names) + 14 * len(data), x, rows_axis(names), barmode="stack")


def _cause_colours(results: list[Result]) -> dict[str, str]:
    """A cause has one colour, at anchor and at the berth."""
    kpis = {f"mean_wait_{cause}_h": str(label) for cause, label in CAUSES.items()}
    kpis |= {f"mean_at_berth_{cause}_h": str(label) for cause, label in AT_BERTH_CAUSES.items()}
    seen = (label for kpi, label in kpis.items() if any(result.mean(kpi) for result in results))
    shades = {label: _CAUSE_PALETTE[at % len(_CAUSE_PALETTE)] for at, label in enumerate(dict.fromkeys(seen))}
    return shades | {str(AT_BERTH_CAUSES["work"]): "#c5ccd3"}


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
    y = titled(_("Ships at anchor")) | {"rangemode": "tozero"}
    whole = {"dtick": 1} if max(max(line["y"]) for line in data) < 8 else {}
    return figure(data, 320, axis.layout, y | whole, showlegend=True)
