"""What a reader must be told before trusting a study's numbers."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from math import ceil, exp, log
from typing import Any

import pandas as pd

from ....policies.berth.dispatch.rules import DispatchRule
from ....policies.berth.model.problem import EARLY_LATE
from ....policies.berth.planner import Planner, objective_of
from ....policies.notices import Notice, at, blocking, doubt, setting, term
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import BASE_CASE, diverting_classes, is_listed, listed_arrivals_h, traffic_scale_of
from ....scenarios.world.estimates.load import LoadPreview
from ....scenarios.world.traffic.rotations import rotations_of
from ...agents.finding import Agent
from ...measures.intervals import estimate
from ...measures.kpis import DIVERTED
from ...measures.totals import HALVES
from ..analysis.forecast import is_as_observed
from ..analysis.overload import is_overloaded, is_too_much
from ..analysis.result_types import Result
from ..analysis.results import runs_in
from ..table_readings import on_tables
from ..title_terms import TitleTerms, policy_term
from .calibration import doubts_of
from .parts import on_kept_berths, on_parts
from .time_zones import on_time_zones
from .vessels import on_vessels

_FAR_BEHIND_H = 168
_MOST_ALIKE = 4
_WARM_UP_BIAS = 0.05
_LONGEST_WARM_UP_DAYS = 5 * 365


def is_far(simulated_h: float, observed_h: float) -> bool:
    """Whether a model's mean wait is too far from the real one to stand for it."""
    return abs(simulated_h - observed_h) > max(0.25 * observed_h, 0.5)


def before_running(scenario: Scenario, previews: Mapping[str, LoadPreview]) -> Iterator[Notice]:
    cases = scenario.cases()
    yield from doubts_of(cases[BASE_CASE])
    if any(diverting_classes(case) and (case.calibration or case.observed_days) for case in cases.values()):
        yield doubt("diversions-in-fitted-port", remedy=setting("diverts_after_h"))
    yield from _few(_loads(cases, previews, TitleTerms.of(scenario)))
    yield from dict.fromkeys(
        doubt(
            "forecast-exceeds-ship",
            service=rotation.name,
            boxes=float(rotation.forecast_loads.max()),
            port=rotation.service.rotation[rotation.forecast_loads.argmax()],
            room=term("room-for-mix" if rotation.vessel else "room-in-slots", count=rotation.slots),
        )
        for case in cases.values()
        for rotation in rotations_of(case)
        if rotation.forecast_loads.max() > rotation.slots
    )
    for check in (on_parts, on_time_zones, on_tables):
        yield from dict.fromkeys(notice for case in cases.values() for notice in check(case))
    base = cases[BASE_CASE]
    yield from dict.fromkeys(
        doubt("closure-after-period", name=name, day=closure.start_day, count=base.days)
        for case in cases.values()
        for name, group in case.places.items()
        for closure in group.closures
        if closure.start_day >= base.days and (closure.every_days or 0) <= closure.start_day
    )
    for name in (name for name, ships in base.ships.items() if ships.table):
        outside = len(listed_arrivals_h(base, name)) - round(
            previews[BASE_CASE].calls[name] / traffic_scale_of(base, name)
        )
        if outside:
            yield doubt(
                "ships-outside-period",
                remedy=setting("run.start"),
                name=name,
                ships=outside,
                count=base.days,
                days_key=setting("run.days"),
            )


def after_running(
    scenario: Scenario, previews: Mapping[str, LoadPreview], results: list[Result], kpis: pd.DataFrame
) -> Iterator[Notice]:
    cases, titles = scenario.cases(), TitleTerms.of(scenario)
    yield from _far_from_observed(cases[BASE_CASE], results)
    overloaded = {name for name, case in cases.items() if is_overloaded(case, previews[name])}
    for check in (lambda result: _late_liners(result, overloaded), on_kept_berths, on_vessels, _unfinished):
        yield from _few(at(titles.with_result(result), notice) for result in results for notice in check(result))
    if not (results[0].mean("calls") or results[0].mean(DIVERTED)):
        yield doubt("no-ship-arrived", remedy=setting("run.days"))
    elif 1 < results[0].replications < 10:
        yield doubt("few-replications", count=results[0].replications)
    growing = dict(_growing_queues(cases, previews, kpis, titles))
    growing |= dict(_passed_over(cases, results, overloaded, titles))
    yield from _few(growing.values())
    beyond_help = {*growing, *_settled_clockwork(kpis)}
    curable = [result for result in results if tuple(result.key.values()) not in beyond_help]
    yield from _short_warm_up(cases, previews, curable, titles)


def _loads(cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], titles: TitleTerms) -> Iterator[Notice]:
    high_loads = set()
    for name, scenario in cases.items():
        whole, found = previews[name], previews[name].staying or previews[name]
        load, peak = found.peak_load, found.busiest_month_load
        place = titles.in_cases([name])
        if whole.staying:
            place = term("case-of-staying-ships", case=place) if place else term("staying-ships")
        for part in found.parts if whole.unavoidable_load > 1 - 1e-9 else ():
            if is_too_much(scenario, whole, part.load):
                yield blocking("overloaded", place, cause=part.reason)
            elif part.load > 1 + 1e-9:
                yield doubt("cannot-keep-up", place, cause=part.reason)
        if is_too_much(scenario, whole, load):
            yield blocking("overloaded", place, cause=term("berths-load" if load < 100 else "vast-load", load=load))
        elif peak > max(1, load) + 1e-9:
            yield doubt("busiest-month-too-busy", place, load=peak)
        elif load > 0.93 and not is_listed(scenario) and round(load, 3) not in high_loads:
            high_loads.add(round(load, 3))
            yield doubt("high-load-at-some-berths" if len(scenario.places) > 1 else "high-load", place, load=load)


def _few(notices: Iterable[Notice]) -> list[Notice]:
    """A grid can raise the same caution for dozens of cases."""
    found = list(notices)
    if len(found) <= _MOST_ALIKE:
        return found
    last = replace(found[-1], values={**found[-1].values, "more_alike": len(found) - _MOST_ALIKE + 1})
    return [*found[: _MOST_ALIKE - 2], last]


def _far_from_observed(scenario: Scenario, results: list[Result]) -> Iterator[Notice]:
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
    return [notice for code in codes for notice in _few(notice for notice in found if notice.code == code)]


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
    yield from _few(
        doubt("case-without-effect", titles.with_case(name))
        for name, kpis in by_case.items()
        if name != BASE_CASE and kpis == by_case[BASE_CASE]
    )


def _growing_queues(
    cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], kpis: pd.DataFrame, titles: TitleTerms
) -> Iterator[tuple[tuple[str, ...], Notice]]:
    """A quay with gaps, or a port with parts, can be overloaded at a load under 100%. Only the runs can tell."""
    if HALVES[0] not in kpis:
        return
    for key, runs in runs_in(kpis):
        scenario, halves = cases[key["case"]], runs[list(HALVES)].dropna()
        varies = any(ships.table or ships.monthly_profile for ships in scenario.ships.values())
        if halves.empty or varies or is_overloaded(scenario, previews[key["case"]]):
            continue
        if len(diverting_classes(scenario)) == len(scenario.classes):  # Such a queue stops growing at their limit.
            continue
        first_h, second_h = halves.mean()
        rise = estimate((halves[HALVES[1]] - halves[HALVES[0]]).to_numpy())
        is_long = second_h > 3 * runs["mean_at_berth_h"].mean()
        if second_h > 1.5 * first_h and is_long and (rise["low"] is None or rise["low"] > 0):
            where, waits = titles.with_result(key), {"first_h": first_h, "second_h": second_h}
            yield tuple(key.values()), doubt("quay-queue-grows" if scenario.quays else "queue-grows", where, **waits)


def _passed_over(
    cases: Mapping[str, Scenario], results: list[Result], overloaded: Container[str], titles: TitleTerms
) -> Iterator[tuple[tuple[str, ...], Notice]]:
    """Ships that are served first see a short queue and keep coming, so those behind them may never get a turn."""
    for result in results:
        left, calls = (result.mean(name) or 0 for name in ("unfinished_calls", "calls"))
        if diverting_classes(cases[result.case]) and result.case not in overloaded and left > 0.01 * calls:
            remedy = setting("planning.max_passed_over_h")
            yield tuple(result.key.values()), doubt("ships-passed-over", titles.with_result(result), remedy=remedy)


def _settled_clockwork(kpis: pd.DataFrame) -> Iterator[tuple[str, ...]]:
    """The results whose replications are all alike, and whose waits are not seen to rise."""
    for key, runs in runs_in(kpis):
        first_h, second_h = runs.reindex(columns=list(HALVES)).mean()
        if len(runs) > 1 and runs["mean_wait_h"].nunique() == 1 and not second_h > (1 + _WARM_UP_BIAS) * first_h:
            yield tuple(key.values())


def _short_warm_up(
    cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], results: list[Result], titles: TitleTerms
) -> Iterator[Notice]:
    """A queue that starts empty lacks about `settle_h` of its steady wait in all, and makes that up ever more slowly.

    In heavy traffic that time is the wait over the spare capacity. The ships must also first fill the port.
    """
    needs = []
    for result in results:
        scenario, found = cases[result.case], previews[result.case]
        hours = {name: estimated["mean"] or 0.0 for name, estimated in result.kpis.items()}
        has_no_queue = hours["mean_wait_berth_h"] < 0.01 * hours["mean_at_berth_h"]
        if is_listed(scenario) or found.unavoidable_load >= 1 or has_no_queue:
            continue
        settle_h = hours["mean_in_port_h"] + _queue_settling_h(scenario, found, hours["mean_wait_berth_h"])
        share = min(settle_h / (24 * scenario.days), 1)
        if share and share * exp(-12 * scenario.run.warmup_days / settle_h) > _WARM_UP_BIAS:
            needs.append((ceil(settle_h / 12 * log(share / 0.01) / 10) * 10, result.case))
    if endless := list(dict.fromkeys(name for days, name in needs if days > _LONGEST_WARM_UP_DAYS)):
        yield doubt("near-overload", titles.in_cases(endless))
    if curable := [need for need in needs if need[0] <= _LONGEST_WARM_UP_DAYS]:
        days, name = max(curable)
        remedy = setting("run.warmup_days", days)
        yield doubt("short-warm-up", titles.in_cases([name]), remedy=remedy, days=cases[name].run.warmup_days)


def _queue_settling_h(scenario: Scenario, found: LoadPreview, wait_h: float) -> float:
    """Where ships go elsewhere, the queue need only reach their limit, and the others' load sets the pace beyond it.

    An excess of work takes it there steadily. Near a load of 100% it drifts there by chance, in about the square of
    the wait over the gap between ships.
    """
    if not found.staying:
        return wait_h * found.peak_load / (1 - found.peak_load)
    load, staying = found.peak_load, found.staying.peak_load
    gap_h = 24 * scenario.days / max(sum(found.calls.values()), 1)
    to_limit_h = min(wait_h * min(load, 1) / max(abs(1 - load), 1e-9), wait_h**2 / gap_h)
    return max(to_limit_h, wait_h * staying / (1 - staying))
