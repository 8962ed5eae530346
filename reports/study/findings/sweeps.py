"""A grid of cases as curves, and as heat maps where it has two keys or more."""

from dataclasses import replace
from typing import Any

from ....scenarios.schema.keys import BASE_CASE
from ....sim.measures.kpis import DIVERTED_SHARE, KPIS
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.analysis.results import CaseFacts
from ....sim.studies.summary import StudySummary
from ...common.figures import Figure, curves, figure, plain, titled
from ...wording.numbers import in_words, lowered, number
from ...wording.titles import AS_IT_IS, SCALES, as_phrase, joined, key_title
from ...wording.translation import _, translate
from ..naming import title_in, titles_of
from .lost_calls import share_diverted

_MOST_CURVES, _MOST_FIRST_CURVES, _MOST_CHARTS = 10, 5, 24
_Point = tuple[CaseFacts, Result]
"""A case's entry in the summary, and one of its results."""


def sweep_charts(summary: StudySummary) -> dict[str, dict[str, Figure]]:
    """The curves and the heat maps, each by the name of what it holds fixed."""
    axes = _axes(summary)
    if not axes:
        return {}
    across, *others = axes
    lines = _slices(summary, [across])
    pages = [list(lines.items())[at : at + _MOST_CURVES] for at in range(0, len(lines), _MOST_CURVES)]
    charts = {
        "curves": {
            (_("{first} to {last}", first=page[0][0], last=page[-1][0]) if pages[1:] else ""): _curves(
                dict(page), across, summary.kpi
            )
            for page in pages[:_MOST_CHARTS]
        }
    }
    if others:
        planes = list(_slices(summary, [across, others[0]]).items())[:_MOST_CHARTS]
        means = [
            result.kpis[summary.kpi]["mean"] for name, plane in planes for case, result in plane if not case.overloaded
        ]
        known = [mean for mean in means if mean is not None]
        extent = min(known, default=0), max(known, default=1)
        charts["maps"] = {name: _heat_map(plane, axes, summary.kpi, extent) for name, plane in planes}
    return charts


def sweep_findings(summary: StudySummary) -> list[str]:
    """What more traffic does to the baseline, where that is the only key varied or the others stay as they are."""
    if "traffic_scale" not in _axes(summary):
        return []
    kpi, lines = KPIS[summary.kpi], list(_slices(summary, ["traffic_scale"]).values())
    fixed = {key: value for key, value in summary.cases[0].vary.items() if key != "traffic_scale"}
    points = next((line for line in lines if fixed.items() <= line[0][0].vary.items()), lines[0])
    points = sorted(points, key=lambda point: point[0].traffic_scale)
    sound, told = [point for point in points if not point[0].overloaded], []

    def level(point: _Point) -> str:
        return traffic_level(summary, point[0].traffic_scale)

    if len(sound) > 1:
        first, last = (in_words(point[1].kpis[summary.kpi], kpi.unit) for point in (sound[0], sound[-1]))
        told.append(
            _(
                "The {label} goes from {first} with {lowest} to {last} with {highest}.",
                label=lowered(kpi.label),
                first=first,
                lowest=level(sound[0]),
                last=last,
                highest=level(sound[-1]),
            )
        )
        if (gone := share_diverted(sound[-1][1])) and summary.kpi != DIVERTED_SHARE:
            if before := share_diverted(sound[0][1]):
                told.append(_("By then {gone} of ships go elsewhere, up from {before}.", gone=gone, before=before))
            else:
                told.append(_("By then {gone} of ships go elsewhere, up from none.", gone=gone))
    if len(sound) < len(points):
        told.append(_("With {level}, the port is overloaded.", level=level(points[len(sound)])))
    settings = titles_of(summary).terms.settings(
        {key: value for key, value in points[0][0].vary.items() if key != "traffic_scale"}
    )
    if told and settings:
        told.append(_("That is with {settings}.", settings=joined(map(as_phrase, settings))))
    return [" ".join(told)] if told else []


def growth_chart(summary: StudySummary) -> Figure:
    """For the first screen, with the baseline's policies."""
    policies = summary.baseline.policy, summary.baseline.stowage
    alike = [result for result in summary.results if (result.policy, result.stowage) == policies]
    lines = _slices(replace(summary, results=alike) if summary.scenario.what_if else summary, ["traffic_scale"])
    return _curves(dict(list(lines.items())[:_MOST_FIRST_CURVES]), "traffic_scale", summary.kpi, 250)


def traffic_level(summary: StudySummary, scale: float) -> str:
    return as_phrase(titles_of(summary).terms.setting("traffic_scale", scale))


def varied_policies(summary: StudySummary) -> list[str]:
    return [key for key in ("policy", "stowage") if len({result.key.get(key) for result in summary.results}) > 1]


def _axes(summary: StudySummary) -> dict[str, list[Any]]:
    """Each varied key's values. The first is the best to plot along: numbers, and as many as may be."""
    axes: dict[str, dict[Any, None]] = {}
    for case in summary.cases:
        for key, value in case.vary.items():
            axes.setdefault(key, {})[value] = None
    ordered = {
        key: sorted(values) if _are_numbers(values) else list(values) for key, values in axes.items() if len(values) > 1
    }
    return dict(sorted(ordered.items(), key=lambda axis: (not _are_numbers(axis[1]), -len(axis[1]))))


def _slices(summary: StudySummary, free: list[str]) -> dict[str, list[_Point]]:
    cases = {case.case: case for case in summary.cases if set(free) <= case.vary.keys()}
    titles, slices = titles_of(summary), dict[str, list[_Point]]()
    policies = varied_policies(summary)
    for result in summary.results:
        if case := cases.get(result.case):
            changes = [] if case.what_if == BASE_CASE else [titles.what_if(case.what_if)]
            changes += titles.settings({key: value for key, value in case.vary.items() if key not in free})
            name = " · ".join(
                [*(changes or [translate(AS_IT_IS)]), *(title_in(titles, result, key) for key in policies)]
            )
            point = [case.vary[key] for key in free]
            while any([taken[0].vary[key] for key in free] == point for taken in slices.get(name, ())):
                name = _("{name} (another)", name=name)  # Two what-ifs have one title.
            slices.setdefault(name, []).append((case, result))
    return slices


def _curves(lines: dict[str, list[_Point]], key: str, kpi: str, height: int = 380) -> Figure:
    drawn = {
        name: [(case.vary[key], result.kpis[kpi], case.overloaded) for case, result in points]
        for name, points in lines.items()
    }
    chart = curves(drawn, _axis_title(key), KPIS[kpi], height)
    if key in SCALES:
        values = sorted({point[0] for points in drawn.values() for point in points})
        ticks = values[:: 1 + len(values) // 10]
        chart["layout"]["xaxis"] |= {"tickvals": ticks, "ticktext": [_tick(key, value) for value in ticks]}
    return chart


def _axis_title(key: str) -> str:
    return ", ".join(filter(None, key_title(key)))


def _tick(key: str, value: Any) -> str:
    if key not in SCALES:
        return plain(value)
    return _("Today") if value == 1 else f"{round(100 * (value - 1), 4):+,g}%".replace("-", "−")


def _heat_map(points: list[_Point], axes: dict[str, list[Any]], kpi: str, extent: tuple[float, float]) -> Figure:
    (across, columns), (up, rows) = list(axes.items())[:2]
    cells = {(case.vary[up], case.vary[across]): (case, result.kpis[kpi]) for case, result in points}
    unit = KPIS[kpi].unit

    def grid(of: Any) -> list[list[Any]]:
        return [[of(*cells[row, column]) if (row, column) in cells else None for column in columns] for row in rows]

    heat = {
        "type": "heatmap",
        "z": grid(lambda case, found: extent[not KPIS[kpi].more_is_better] if case.overloaded else found["mean"]),
        "text": grid(lambda case, found: _("overloaded") if case.overloaded else number(found["mean"], unit)),
        "hovertext": grid(lambda case, found: in_words(found, unit)),
        "hoverinfo": "text",
        "texttemplate": "%{text}",
        "colorscale": [[0, "#f4f8fc"], [0.5, "#f5c27f"], [1, "#d6604d"]],
        "reversescale": KPIS[kpi].more_is_better,
        "showscale": False,
    }
    x, y = (
        titled(plain(_axis_title(key)))
        | {"tickvals": list(range(len(values))), "ticktext": [_tick(key, value) for value in values]}
        | {"showgrid": False, "zeroline": False, "fixedrange": True}
        for key, values in ((across, columns), (up, rows))
    )
    return figure([heat | {"zmin": extent[0], "zmax": extent[1], "xgap": 2, "ygap": 2}], 130 + 38 * len(rows), x, y)


def _are_numbers(values: Any) -> bool:
    return not any(isinstance(value, str) for value in values)
