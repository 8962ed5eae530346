"""A grid of cases as curves, and as heat maps where it has two keys or more."""

from collections.abc import Mapping
from typing import Any

from ....scenarios.schema.keys import BASE_CASE
from ....sim.measures.kpis import DIVERTED_SHARE, KPIS
from ....sim.studies.analysis.results import Result
from ....sim.studies.titles import AS_IT_IS, SCALES, in_sentence, joined, key_title, scale_title
from ...common.figures import Figure, curves, figure, plain, titled
from ...wording.numbers import in_words, lowered, number
from ..naming import title_in, titles_of
from .lost_calls import share_diverted

_MOST_CURVES, _MOST_FIRST_CURVES, _MOST_CHARTS = 10, 5, 24
_Point = tuple[dict[str, Any], Result]
"""A case's entry in the summary, and one of its results."""


def sweep_charts(summary: Mapping[str, Any]) -> dict[str, dict[str, Figure]]:
    """The curves and the heat maps, each by the name of what it holds fixed."""
    axes = _axes(summary)
    if not axes:
        return {}
    across, *others = axes
    lines = _slices(summary, [across])
    pages = [list(lines.items())[at : at + _MOST_CURVES] for at in range(0, len(lines), _MOST_CURVES)]
    charts = {
        "curves": {
            (f"{page[0][0]} to {page[-1][0]}" if pages[1:] else ""): _curves(dict(page), across, summary["kpi"])
            for page in pages[:_MOST_CHARTS]
        }
    }
    if others:
        planes = list(_slices(summary, [across, others[0]]).items())[:_MOST_CHARTS]
        means = [
            result["kpis"][summary["kpi"]]["mean"] for _, plane in planes for c, result in plane if not c["overloaded"]
        ]
        extent = min(filter(_is_known, means), default=0), max(filter(_is_known, means), default=1)
        charts["maps"] = {name: _heat_map(plane, axes, summary["kpi"], extent) for name, plane in planes}
    return charts


def sweep_findings(summary: Mapping[str, Any]) -> list[str]:
    """What more traffic does to the baseline, where that is the only key varied or the others stay as they are."""
    if "traffic_scale" not in _axes(summary):
        return []
    kpi, lines = KPIS[summary["kpi"]], list(_slices(summary, ["traffic_scale"]).values())
    fixed = {key: value for key, value in summary["cases"][0]["vary"].items() if key != "traffic_scale"}
    points = next((line for line in lines if fixed.items() <= line[0][0]["vary"].items()), lines[0])
    points = sorted(points, key=lambda point: point[0]["traffic_scale"])
    sound, told = [point for point in points if not point[0]["overloaded"]], []

    def level(point: _Point) -> str:
        return in_sentence(scale_title("traffic_scale", point[0]["traffic_scale"]))

    if len(sound) > 1:
        first, last = (in_words(point[1]["kpis"][summary["kpi"]], kpi.unit) for point in (sound[0], sound[-1]))
        told.append(
            f"The {lowered(kpi.label)} goes from {first} with {level(sound[0])} to {last} with {level(sound[-1])}."
        )
        if (gone := share_diverted(sound[-1][1])) and summary["kpi"] != DIVERTED_SHARE:
            told.append(f"By then {gone} of ships go elsewhere, up from {share_diverted(sound[0][1]) or 'none'}.")
    if len(sound) < len(points):
        told.append(f"With {level(points[len(sound)])}, the port is overloaded.")
    settings = titles_of(summary).settings(
        {key: own for key, own in points[0][0]["vary"].items() if key != "traffic_scale"}
    )
    if told and settings:
        told.append(f"That is with {joined([in_sentence(title) for title in settings])}.")
    return [" ".join(told)] if told else []


def growth_chart(summary: Mapping[str, Any]) -> Figure:
    """For the first screen, with the baseline's policies."""
    results = summary["results"]
    alike = [own for own in results if all(own.get(key) == results[0].get(key) for key in ("policy", "stowage"))]
    lines = _slices(
        {**summary, "results": alike if len(summary["scenario"].get("what_if", ())) else results}, ["traffic_scale"]
    )
    return _curves(dict(list(lines.items())[:_MOST_FIRST_CURVES]), "traffic_scale", summary["kpi"], 250)


def _axes(summary: Mapping[str, Any]) -> dict[str, list[Any]]:
    """Each varied key's values. The first is the best to plot along: numbers, and as many as may be."""
    axes: dict[str, dict[Any, None]] = {}
    for case in summary["cases"]:
        for key, value in case.get("vary", {}).items():
            axes.setdefault(key, {})[value] = None
    ordered = {
        key: sorted(values) if _are_numbers(values) else list(values) for key, values in axes.items() if len(values) > 1
    }
    return dict(sorted(ordered.items(), key=lambda axis: (not _are_numbers(axis[1]), -len(axis[1]))))


def _slices(summary: Mapping[str, Any], free: list[str]) -> dict[str, list[_Point]]:
    cases = {case["case"]: case for case in summary["cases"] if set(free) <= case["vary"].keys()}
    titles, slices = titles_of(summary), dict[str, list[_Point]]()
    policies = [key for key in ("policy", "stowage") if len({own.get(key) for own in summary["results"]}) > 1]
    for result in summary["results"]:
        if case := cases.get(result["case"]):
            changes = [] if case["what_if"] == BASE_CASE else [titles.what_if(case["what_if"])]
            changes += titles.settings({key: value for key, value in case["vary"].items() if key not in free})
            name = " · ".join([*(changes or [AS_IT_IS]), *(title_in(titles, result, key) for key in policies)])
            point = [case["vary"][key] for key in free]
            while any([own["vary"][key] for key in free] == point for own, _ in slices.get(name, ())):
                name += " (another)"  # Two what-ifs have one title.
            slices.setdefault(name, []).append((case, result))
    return slices


def _curves(lines: dict[str, list[_Point]], key: str, kpi: str, height: int = 380) -> Figure:
    drawn = {
        name: [(case["vary"][key], result["kpis"][kpi], case["overloaded"]) for case, result in points]
        for name, points in lines.items()
    }
    chart = curves(drawn, _axis_title(key), KPIS[kpi], height)
    if key in SCALES:
        values = sorted({value for points in drawn.values() for value, _, _ in points})
        ticks = values[:: 1 + len(values) // 10]
        chart["layout"]["xaxis"] |= {"tickvals": ticks, "ticktext": [_tick(key, value) for value in ticks]}
    return chart


def _axis_title(key: str) -> str:
    return ", ".join(filter(None, key_title(key)))


def _tick(key: str, value: Any) -> str:
    if key not in SCALES:
        return plain(value)
    return "Today" if value == 1 else scale_title(key, value).split()[-1]


def _heat_map(points: list[_Point], axes: dict[str, list[Any]], kpi: str, extent: tuple[float, float]) -> Figure:
    (across, columns), (up, rows) = list(axes.items())[:2]
    cells = {(case["vary"][up], case["vary"][across]): (case, result["kpis"][kpi]) for case, result in points}
    unit = KPIS[kpi].unit

    def grid(of: Any) -> list[list[Any]]:
        return [[of(*cells[row, column]) if (row, column) in cells else None for column in columns] for row in rows]

    heat = {
        "type": "heatmap",
        "z": grid(lambda case, found: extent[not KPIS[kpi].more_is_better] if case["overloaded"] else found["mean"]),
        "text": grid(lambda case, found: "overloaded" if case["overloaded"] else number(found["mean"], unit)),
        "hovertext": grid(lambda _, found: in_words(found, unit)),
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


def _is_known(value: float | None) -> bool:
    return value is not None
