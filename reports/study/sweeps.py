"""A grid of cases as curves, and as heat maps where it has two keys or more."""

from collections.abc import Mapping
from typing import Any

from ...sim.measures.kpis import DIVERTED_SHARE, KPIS
from ...sim.studies.results import Result
from ..common.figures import Figure, curves, figure, plain, titled
from ..common.wording import in_words, lowered, number
from .lost_calls import share_diverted
from .naming import name_in

_MOST_CURVES, _MOST_CHARTS = 10, 24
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
    kpi, lines = summary["kpi"], list(_slices(summary, ["traffic_scale"]).items())
    fixed = {key: value for key, value in summary["cases"][0]["vary"].items() if key != "traffic_scale"}
    name, points = next((line for line in lines if fixed.items() <= line[1][0][0]["vary"].items()), lines[0])
    points = sorted(points, key=lambda point: point[0]["traffic_scale"])
    sound = [point for point in points if not point[0]["overloaded"]]
    sentences = []
    if len(sound) > 1:
        ends = [
            f"{in_words(result['kpis'][kpi], KPIS[kpi].unit)} at {case['traffic_scale']:g}"
            for case, result in (sound[0], sound[-1])
        ]
        sentences.append(
            f"With {name}, the {lowered(KPIS[kpi].label)} goes from {ends[0]} to {ends[1]} times the traffic."
        )
        if (gone := share_diverted(sound[-1][1])) and kpi != DIVERTED_SHARE:
            sentences.append(f"By then {gone} of ships go elsewhere, up from {share_diverted(sound[0][1]) or 'none'}.")
    if len(sound) < len(points):
        sentences.append(f"At {points[len(sound)][0]['traffic_scale']:g} times the traffic, the port is overloaded.")
    return [" ".join(sentences)] if sentences else []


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
    has_what_ifs = len({case["what_if"] for case in cases.values()}) > 1
    slices: dict[str, list[_Point]] = {}
    for result in summary["results"]:
        if case := cases.get(result["case"]):
            fixed = [f"{key}={value}" for key, value in case["vary"].items() if key not in free]
            policies = [name_in(result, key) for key in ("policy", "stowage") if key in result]
            slices.setdefault(" · ".join([case["what_if"]] * has_what_ifs + fixed + policies), []).append(
                (case, result)
            )
    return slices


def _curves(lines: dict[str, list[_Point]], key: str, kpi: str) -> Figure:
    drawn = {
        name: [(case["vary"][key], result["kpis"][kpi], case["overloaded"]) for case, result in points]
        for name, points in lines.items()
    }
    return curves(drawn, key, KPIS[kpi])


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
        titled(plain(key))
        | {"tickvals": list(range(len(values))), "ticktext": [plain(value) for value in values]}
        | {"showgrid": False, "zeroline": False, "fixedrange": True}
        for key, values in ((across, columns), (up, rows))
    )
    return figure([heat | {"zmin": extent[0], "zmax": extent[1], "xgap": 2, "ygap": 2}], 130 + 38 * len(rows), x, y)


def _are_numbers(values: Any) -> bool:
    return not any(isinstance(value, str) for value in values)


def _is_known(value: float | None) -> bool:
    return value is not None
