"""What a reader must be told about berth windows."""

from collections.abc import Iterator, Sequence

from ....policies.berth.dispatch.berth_windows.policy import KeepWindows
from ....policies.errors import capitalised, counted
from ....scenarios.schema.keys import BASE_CASE, ScenarioKeys, agreed_windows, berth_windows
from ...engine.case import Case
from ..design import Design
from ..titles import Titles, policy_title, quoted

_MOST_CASES, _MOST_CLASHES = 3, 2


def uses_template(case: ScenarioKeys, serves_windows: bool) -> bool:
    """A window that only says when a ship is due out claims no place, unless a policy keeps one for it."""
    return any(serves_windows or window.berth_terms for window in berth_windows(case).values())


def on_windows(design: Design) -> Iterator[str]:
    keepers = [agent.label for agent in design.agents if isinstance(agent.fresh(), KeepWindows)]
    scenarios = design.scenario.cases().values()
    if keepers and not any(map(berth_windows, scenarios)):
        yield (
            f"{quoted(policy_title(keepers[0]))} serves berth windows, and no class has both a timetable and a window. "
            "It is then the same as first come, first served."
        )
    if any(gear.dealt == "by-need" for case in scenarios for gear in case.cranes.values()) and not any(
        map(agreed_windows, scenarios)
    ):
        yield "Cranes are dealt by need, and no ship has a window, so they are dealt evenly."
    if any(uses_template(case, bool(keepers)) for case in scenarios):
        cases = [case for case in design.cases if uses_template(case.scenario, bool(keepers))]
        yield from on_templates(cases, len(scenarios) > 1, Titles.of(design.scenario))


def on_templates(cases: Sequence[Case], has_cases: bool, titles: Titles) -> Iterator[str]:
    """Cases that have the same fault are named together."""
    faults: dict[str, list[str]] = {}
    for case in cases:
        template = case.berth_template
        if template.cycle_h is None:
            fault = (
                "the timetables do not repeat together, so there is no berth template. Windows get places as they come."
            )
            faults.setdefault(fault, []).append(case.name)
        elif clashes := template.clashes:
            rest = len(clashes) - _MOST_CLASHES
            more = [f"The same goes for {counted(rest, 'more window')}."] if rest > 0 else []
            fault = (
                "the berth template does not fit the ships' expected stays. "
                f"{' '.join([*clashes[:_MOST_CLASHES], *more])} A window without room is served in its turn wherever "
                "a place comes free, so ships may wait although they are on time."
            )
            faults.setdefault(fault, []).append(case.name)
    for fault, names in list(faults.items())[:_MOST_CASES]:
        if not has_cases and names == [BASE_CASE]:
            yield capitalised(fault)
        elif len(names) == 1:
            yield f"{titles.with_case(names[0])}, {fault}"
        else:
            yield f"In the cases {titles.listed(names)}, {fault}"
    if others := [name for names in list(faults.values())[_MOST_CASES:] for name in names]:
        yield f"Not every window has a place in {counted(len(others), 'more case')} either: {titles.listed(others)}."
