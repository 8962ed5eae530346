"""What a reader must be told about berth windows."""

from collections.abc import Iterator, Sequence

from ....policies.berth.dispatch.berth_windows.policy import KeepWindows
from ....policies.notices import Notice, at, doubt, note, term
from ....scenarios.schema.keys import ScenarioKeys, agreed_windows, berth_windows
from ...engine.case import Case
from ..design import Design
from ..title_terms import TitleTerms, policy_term

_MOST_CASES, _MOST_CLASHES = 3, 2


def uses_template(case: ScenarioKeys, serves_windows: bool) -> bool:
    """A window that only says when a ship is due out claims no place, unless a policy keeps one for it."""
    return any(serves_windows or window.berth_terms for window in berth_windows(case).values())


def on_windows(design: Design) -> Iterator[Notice]:
    keepers = [agent.label for agent in design.agents if isinstance(agent.fresh(), KeepWindows)]
    scenarios = design.scenario.cases().values()
    if keepers and not any(map(berth_windows, scenarios)):
        yield doubt("no-windows-to-keep", policy=policy_term(keepers[0]))
    if any(gear.dealt == "by-need" for case in scenarios for gear in case.cranes.values()) and not any(
        map(agreed_windows, scenarios)
    ):
        yield note("cranes-dealt-evenly")
    if any(uses_template(case, bool(keepers)) for case in scenarios):
        cases = [case for case in design.cases if uses_template(case.scenario, bool(keepers))]
        yield from _on_templates(cases, TitleTerms.of(design.scenario))


def _on_templates(cases: Sequence[Case], titles: TitleTerms) -> Iterator[Notice]:
    """Cases that have the same fault are named together."""
    faults: dict[Notice, list[str]] = {}
    for case in cases:
        template = case.berth_template
        if template.cycle_h is None:
            faults.setdefault(doubt("no-berth-template"), []).append(case.name)
        elif clashes := template.notices:
            rest = len(clashes) - _MOST_CLASHES
            told = [*clashes[:_MOST_CLASHES], *([term("more-windows-clash", count=rest)] if rest > 0 else [])]
            faults.setdefault(doubt("template-does-not-fit", clashes=term("in-turn", parts=told)), []).append(case.name)
    for fault, names in list(faults.items())[:_MOST_CASES]:
        yield at(titles.in_cases(names), fault)
    if others := [name for names in list(faults.values())[_MOST_CASES:] for name in names]:
        yield doubt("more-templates-do-not-fit", count=len(others), cases=titles.listed(others))
