"""What a reader must be told before trusting a study's numbers. Every command that gives a finding calls these."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from ....policies.berth.dispatch.rules import DispatchRule
from ....policies.berth.model.problem import EARLY_LATE
from ....policies.berth.planner import Planner, objective_of
from ....policies.notices import Notice, Term, at, doubt, setting, term
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import BASE_CASE, diverting_classes, listed_arrivals_h, traffic_scale_of
from ....scenarios.world.estimates.load import LoadPreview
from ....scenarios.world.traffic.rotations import rotations_of
from ...agents.finding import Agent
from ...measures.kpis import DIVERTED
from ..analysis.forecast import is_as_observed
from ..analysis.overload import Overload, overloads_in
from ..analysis.result_types import Result
from ..analysis.results import results_of
from ..table_readings import on_tables
from ..title_terms import TitleTerms, policy_term
from .calibration import doubts_of
from .parts import on_kept_berths, on_parts
from .places import Places, few, places_of
from .queues import on_growing_queues, on_loads, on_warm_up, passed_over, settled_clockwork
from .time_zones import on_time_zones
from .vessels import on_vessels

_FAR_BEHIND_H = 168


def is_far(simulated_h: float, observed_h: float) -> bool:
    """Whether a model's mean wait is too far from the real one to stand for it."""
    return abs(simulated_h - observed_h) > max(0.25 * observed_h, 0.5)


def before_running(scenario: Scenario, previews: Mapping[str, LoadPreview]) -> Iterator[Notice]:
    """For `portcall check`, which has no runs."""
    yield from few(on_loads(scenario.cases(), previews, TitleTerms.of(scenario)))
    yield from on_cases(scenario.cases(), previews, TitleTerms.of(scenario))


def on_cases(
    cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], places: Places | Mapping[str, Term | None]
) -> Iterator[Notice]:
    """What their keys show. A notice that the first case does not share names the first case that has it."""
    told: set[Notice] = set()
    for number, (name, case) in enumerate(cases.items()):
        for notice in (notice for notice in _on_keys(case, previews[name]) if notice not in told):
            told.add(notice)
            yield at(places_of(places).in_cases([name]), notice) if number else notice


def on_runs(
    cases: Mapping[str, Scenario],
    previews: Mapping[str, LoadPreview],
    kpis: pd.DataFrame,
    places: Places | Mapping[str, Term | None],
    overloads: Sequence[Overload] | None = None,
    results: Sequence[Result] | None = None,
) -> Iterator[Notice]:
    """What their runs show, overload included. `kpis` has the rows of these cases alone."""
    named, results = places_of(places), list(results or results_of(kpis))
    overloads = overloads_in(cases, previews, kpis) if overloads is None else overloads
    overloaded = {seen.result["case"] for seen in overloads}
    yield from few(on_loads(cases, previews, named, overloads))
    yield from few(on_growing_queues(cases, previews, kpis, named, overloads))
    for check in (lambda result: _late_liners(result, overloaded), on_kept_berths, on_vessels, _unfinished):
        yield from few(at(named.with_result(result.key), notice) for result in results for notice in check(result))
    if not (results[0].mean("calls") or results[0].mean(DIVERTED)):
        yield doubt("no-ship-arrived", remedy=setting("run.days"))
    elif 1 < results[0].replications < 10:
        yield doubt("few-replications", count=results[0].replications)
    starved = dict(passed_over(cases, results, overloaded, named))
    yield from few(starved.values())
    beyond_help = {*starved, *(tuple(seen.result.values()) for seen in overloads), *settled_clockwork(kpis)}
    curable = [result for result in results if tuple(result.key.values()) not in beyond_help]
    yield from on_warm_up(cases, previews, curable, named)


def _on_keys(case: Scenario, preview: LoadPreview) -> Iterator[Notice]:
    yield from doubts_of(case)
    if diverting_classes(case) and (case.calibration or case.observed_days):
        yield doubt("diversions-in-fitted-port", remedy=setting("diverts_after_h"))
    for rotation in (rotation for rotation in rotations_of(case) if rotation.forecast_loads.max() > rotation.slots):
        yield doubt(
            "forecast-exceeds-ship",
            service=rotation.name,
            boxes=float(rotation.forecast_loads.max()),
            port=rotation.service.rotation[rotation.forecast_loads.argmax()],
            room=term("room-for-mix" if rotation.vessel else "room-in-slots", count=rotation.slots),
        )
    for check in (on_parts, on_time_zones, on_tables):
        yield from check(case)
    for name, group in case.places.items():
        for closure in group.closures:
            if closure.start_day >= case.days and (closure.every_days or 0) <= closure.start_day:
                yield doubt("closure-after-period", name=name, day=closure.start_day, count=case.days)
    for name in (name for name, ships in case.ships.items() if ships.table):
        if outside := len(listed_arrivals_h(case, name)) - round(preview.calls[name] / traffic_scale_of(case, name)):
            remedy, days_key = setting("run.start"), setting("run.days")
            yield doubt(
                "ships-outside-period", remedy=remedy, name=name, ships=outside, count=case.days, days_key=days_key
            )


def far_from_observed(scenario: Scenario, results: list[Result]) -> Iterator[Notice]:
    observed_h, simulated_h = scenario.observed_mean_wait_h, results[0].mean("mean_wait_h")
    if (
        observed_h is not None
        and simulated_h is not None
        and is_far(simulated_h, observed_h)
        and is_as_observed(scenario)
    ):
        cause = term("real-waits-longer" if simulated_h < observed_h else "real-waits-shorter")
        policy = policy_term(results[0].policy)
        yield doubt("far-from-observed", simulated_h=simulated_h, observed_h=observed_h, policy=policy, cause=cause)


def _late_liners(result: Result, overloaded: Container[str]) -> Iterator[Notice]:
    if (late_h := result.mean("mean_late_h") or 0) > _FAR_BEHIND_H:
        cure = term("another-ship-is-no-cure" if result.case in overloaded else "another-ship-is-the-cure")
        yield doubt("cannot-keep-schedule", late_h=late_h, cure=cure)


def _unfinished(result: Result) -> Iterator[Notice]:
    if left := result.mean("unfinished_calls"):
        calls = result.mean("calls") or 0
        ships = term("some-of-the-ships", some=left, all=calls) if left >= 1 else term("one-ship-in", all=calls / left)
        yield doubt("unfinished-calls", ships=ships)


def on_savings(scenario: Scenario, results: list[Result]) -> list[Notice]:
    titles = TitleTerms.of(scenario)
    found = [at(titles.with_result(result), notice) for result in results for notice in result.notices]
    codes = dict.fromkeys(notice.code for notice in found)
    return [notice for code in codes for notice in few(notice for notice in found if notice.code == code)]


def without_windows(cases: Mapping[str, Scenario], agents: Iterable[Agent]) -> Iterator[Notice]:
    for agent in agents:
        policy = agent.fresh()
        optimises = isinstance(policy, Planner) and not isinstance(policy, DispatchRule)
        if optimises and any(
            objective_of(policy, case.planning.objective) == EARLY_LATE
            and not any(ships.window for ships in case.ships.values())
            for case in cases.values()
        ):
            yield doubt("no-windows-to-plan-for", policy=policy_term(agent.label))


def without_effect(scenario: Scenario, results: list[Result]) -> Iterator[Notice]:
    titles = TitleTerms.of(scenario)
    by_case: dict[str, list[Any]] = {}
    for result in results:
        by_case.setdefault(result.case, []).append(result.kpis)
    yield from few(
        doubt("case-without-effect", titles.with_case(name))
        for name, kpis in by_case.items()
        if name != BASE_CASE and kpis == by_case[BASE_CASE]
    )
