"""What a reader must be told before trusting a study's numbers."""

from collections.abc import Container, Iterable, Iterator, Mapping
from math import ceil, exp, log
from typing import Any

import pandas as pd

from ....policies.berth.dispatch.rules import DispatchRule
from ....policies.berth.model.problem import EARLY_LATE
from ....policies.berth.planner import Planner, objective_of
from ....policies.errors import counted
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import BASE_CASE, diverting_classes, is_listed, listed_arrivals_h, traffic_scale_of
from ....scenarios.world.estimates.load import LoadPreview
from ....scenarios.world.traffic.rotations import rotations_of
from ...agents.finding import Agent
from ...measures.intervals import estimate
from ...measures.kpis import DIVERTED, HALVES
from ..analysis.forecast import is_as_observed
from ..analysis.overload import is_overloaded, is_too_much
from ..analysis.results import Result, key_of, runs_in
from ..table_readings import on_tables
from ..titles import Titles, policy_title, quoted
from .calibration import doubts_of
from .parts import on_kept_berths, on_parts
from .time_zones import on_time_zones
from .vessels import on_vessels

_FAR_BEHIND_H = 168
_MOST_ALIKE = 4
_WARM_UP_BIAS = 0.05
_LONGEST_WARM_UP_DAYS = 5 * 365
_NO_STEADY_WAIT = "The queue keeps growing, so there is no steady mean wait, and its figures hold only for this period."


def is_far(simulated_h: float, observed_h: float) -> bool:
    """Whether a model's mean wait is too far from the real one to stand for it."""
    return abs(simulated_h - observed_h) > max(0.25 * observed_h, 0.5)


def before_running(scenario: Scenario, previews: Mapping[str, LoadPreview]) -> Iterator[str]:
    cases = scenario.cases()
    yield from doubts_of(cases[BASE_CASE])
    if any(diverting_classes(case) and (case.calibration or case.observed_days) for case in cases.values()):
        yield (
            "The log that this port was fitted to holds only ships that stayed, so a limit on their wait turns away "
            "some that really came, unless it is above the longest waits in the log. Where ships go elsewhere, no "
            "forecast of the port's own log is given. Check diverts_after_h against the log."
        )
    yield from _few(_loads(cases, previews, Titles.of(scenario)))
    yield from dict.fromkeys(
        f"The forecast puts {rotation.forecast_loads.max():,.0f} boxes on a ship of '{rotation.name}' leaving "
        f"{rotation.service.rotation[rotation.forecast_loads.argmax()]}, which has "
        + (f"room for at most {rotation.slots:,} of that mix. " if rotation.vessel else f"{rotation.slots:,} slots. ")
        + "Rolled boxes will pile up."
        for case in cases.values()
        for rotation in rotations_of(case)
        if rotation.forecast_loads.max() > rotation.slots
    )
    yield from dict.fromkeys(note for case in cases.values() for note in on_parts(case))
    yield from dict.fromkeys(note for case in cases.values() for note in on_time_zones(case))
    base = cases[BASE_CASE]
    yield from dict.fromkeys(note for case in cases.values() for note in on_tables(case))
    yield from dict.fromkeys(
        f"A closure of '{name}' starts on day {closure.start_day:g}, after the {counted(base.days, 'measured day')}."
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
            yield (
                f"The table of '{name}' has {counted(outside, 'ship')} outside the "
                f"{counted(base.days, 'measured day')}. Set run.start and run.days to take them in."
            )


def after_running(
    scenario: Scenario, previews: Mapping[str, LoadPreview], results: list[Result], kpis: pd.DataFrame
) -> Iterator[str]:
    cases, titles = scenario.cases(), Titles.of(scenario)
    yield from _far_from_observed(cases[BASE_CASE], results)
    overloaded = {name for name, case in cases.items() if is_overloaded(case, previews[name])}
    yield from _few(
        note
        for result in results
        for note in _late_liners(result["kpis"], titles.with_result(result), result["case"] in overloaded)
    )
    for caution in (on_kept_berths, on_vessels, _unfinished):
        yield from _few(note for result in results for note in caution(result["kpis"], titles.with_result(result)))
    if not any(results[0]["kpis"].get(kpi, {}).get("mean") for kpi in ("calls", DIVERTED)):
        yield "No ship arrived in the measured period. Raise run.days."
    elif 1 < results[0]["replications"] < 10:
        yield f"Ranges from only {results[0]['replications']} replications are rough. Use 30 or more for a decision."
    growing = dict(_growing_queues(cases, previews, kpis, titles))
    growing |= dict(_passed_over(cases, results, overloaded, titles))
    yield from _few(growing.values())
    beyond_help = {*growing, *_settled_clockwork(kpis)}
    curable = [own for own in results if (*key_of(own).values(),) not in beyond_help]
    yield from _short_warm_up(cases, previews, curable, titles)


def _loads(cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], titles: Titles) -> Iterator[str]:
    high_loads = set()
    for name, scenario in cases.items():
        whole, found = previews[name], previews[name].staying or previews[name]
        load, peak = found.peak_load, found.busiest_month_load
        subject = "The port" if len(cases) == 1 else f"{titles.with_case(name)}, the port"
        if whole.staying:
            subject = f"{subject}, counting only the ships that never go elsewhere,"
        for part in found.parts if whole.unavoidable_load > 1 - 1e-9 else ():
            if is_too_much(scenario, whole, part.load):
                yield f"{subject} is overloaded: {part.reason}. {_NO_STEADY_WAIT}"
            elif part.load > 1 + 1e-9:
                yield f"{subject} cannot keep up with its ships: {part.reason}."
        if is_too_much(scenario, whole, load):
            amount = f"is {load:.0%} of" if load < 100 else "is far beyond"
            yield f"{subject} is overloaded: the work that arrives {amount} what its berths can do. {_NO_STEADY_WAIT}"
        elif peak > max(1, load) + 1e-9:
            yield f"{subject} gets more work than its berths can do in its busiest month ({peak:.0%})."
        elif load > 0.93 and not is_listed(scenario) and round(load, 3) not in high_loads:
            high_loads.add(round(load, 3))
            loaded = f"{load:.0%} at its busiest berths" if len(scenario.places) > 1 else f"{load:.0%}"
            yield (
                f"{subject} is loaded to {loaded}. Its queue settles slowly and is sensitive to the inputs. "
                "Check that a longer warm-up gives the same waits."
            )


def _few(notes: Iterable[str]) -> Iterator[str]:
    """A grid can raise the same caution for dozens of cases."""
    found = list(notes)
    if len(found) > _MOST_ALIKE:
        found = [*found[: _MOST_ALIKE - 2], f"{found[-1]} {len(found) - _MOST_ALIKE + 1} more are like this."]
    yield from found


def _far_from_observed(scenario: Scenario, results: list[Result]) -> Iterator[str]:
    observed_h, simulated_h = scenario.observed_mean_wait_h, results[0]["kpis"]["mean_wait_h"]["mean"]
    if (
        observed_h is not None
        and simulated_h is not None
        and is_far(simulated_h, observed_h)
        and is_as_observed(scenario)
    ):
        cause = (
            "Real ships also wait for things that are not in it, such as cargo, tide or papers."
            if simulated_h < observed_h
            else "The port may have more berths than the model, or its traffic may have changed or be planned ahead."
        )
        yield (
            f"The model is far from the real port: it gives a mean wait of {simulated_h:,.1f} h under "
            f"{quoted(policy_title(results[0]['policy']))}, where {observed_h:,.1f} h was observed. {cause} "
            "Read the differences as effects on the queue for berths, not as a forecast of real waits."
        )


def _late_liners(kpis: Mapping[str, Any], who: str, is_overloaded: bool) -> Iterator[str]:
    if (kpis.get("mean_late_h", {}).get("mean") or 0) > _FAR_BEHIND_H:
        cure = (
            "The berths are overloaded, so another ship would not help."
            if is_overloaded
            else "Add a ship to the service."
        )
        yield (
            f"{who}, liners run {kpis['mean_late_h']['mean']:,.0f} h late on average: they cannot keep their "
            f"schedule, and the figures hold only for this period. {cure}"
        )


def _unfinished(kpis: Mapping[str, Any], who: str) -> Iterator[str]:
    if kpis["unfinished_calls"]["mean"]:
        left, calls = kpis["unfinished_calls"]["mean"], kpis["calls"]["mean"]
        ships = f"{left:,.3g} of {calls:,.0f} ships" if left >= 1 else f"1 ship in {calls / left:,.0f}"
        yield (
            f"{who}, {ships} had not left when the run stopped. Their waits count only so far, so the true figures "
            "are higher."
        )


def without_windows(cases: Mapping[str, Scenario], agents: Iterable[Agent]) -> Iterator[str]:
    for agent in agents:
        policy = agent.fresh()
        optimises = isinstance(policy, Planner) and not isinstance(policy, DispatchRule)
        if optimises and any(
            objective_of(policy, case.planning.objective) == EARLY_LATE
            and not any(ships.window for ships in case.ships.values())
            for case in cases.values()
        ):
            yield (
                f"{quoted(policy_title(agent.label))} plans for agreed windows, and no ship has one. It takes "
                "each ship as due as soon as it could leave. Give a class a window, or use the policy anneal for "
                "the least time in port."
            )


def without_effect(scenario: Scenario, results: list[Result]) -> Iterator[str]:
    titles = Titles.of(scenario)
    by_case: dict[str, list[Any]] = {}
    for result in results:
        by_case.setdefault(result["case"], []).append(result["kpis"])
    return _few(
        f"{titles.with_case(name)}, every number is exactly as before. Check that its keys affect this scenario."
        for name, kpis in by_case.items()
        if name != BASE_CASE and kpis == by_case[BASE_CASE]
    )


def _growing_queues(
    cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], kpis: pd.DataFrame, titles: Titles
) -> Iterator[tuple[tuple[str, ...], str]]:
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
            yield (
                tuple(key.values()),
                (
                    f"{titles.with_result(key)}, the {'quay' if scenario.quays else 'port'} looks overloaded: the "
                    f"mean wait rises from {first_h:,.0f} h in the first half of the period to {second_h:,.0f} h in "
                    "the second. Its figures hold only for this period."
                ),
            )


def _passed_over(
    cases: Mapping[str, Scenario], results: list[Result], overloaded: Container[str], titles: Titles
) -> Iterator[tuple[tuple[str, ...], str]]:
    """Ships that are served first see a short queue and keep coming, so those behind them may never get a turn."""
    for result in results:
        left, calls = (result["kpis"][name]["mean"] for name in ("unfinished_calls", "calls"))
        if diverting_classes(cases[result["case"]]) and result["case"] not in overloaded and left > 0.01 * calls:
            note = (
                f"{titles.with_result(result)}, the port looks overloaded although ships go elsewhere: some that "
                "stay are still waiting when the run stops. Its figures hold only for this period. Set "
                "planning.max_passed_over_h if they are being passed over."
            )
            yield tuple(key_of(result).values()), note


def _settled_clockwork(kpis: pd.DataFrame) -> Iterator[tuple[str, ...]]:
    """The results whose replications are all alike, and whose waits are not seen to rise."""
    for key, runs in runs_in(kpis):
        first_h, second_h = runs.reindex(columns=list(HALVES)).mean()
        if len(runs) > 1 and runs["mean_wait_h"].nunique() == 1 and not second_h > (1 + _WARM_UP_BIAS) * first_h:
            yield tuple(key.values())


def _short_warm_up(
    cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], results: list[Result], titles: Titles
) -> Iterator[str]:
    """A queue that starts empty lacks about `settle_h` of its steady wait in all, and makes that up ever more slowly.

    In heavy traffic that time is the wait over the spare capacity. The ships must also first fill the port.
    """
    needs = []
    for result in results:
        scenario, found = cases[result["case"]], previews[result["case"]]
        hours = {name: estimated["mean"] or 0.0 for name, estimated in result["kpis"].items()}
        has_no_queue = hours["mean_wait_berth_h"] < 0.01 * hours["mean_at_berth_h"]
        if is_listed(scenario) or found.unavoidable_load >= 1 or has_no_queue:
            continue
        settle_h = hours["mean_in_port_h"] + _queue_settling_h(scenario, found, hours["mean_wait_berth_h"])
        share = min(settle_h / (24 * scenario.days), 1)
        if share and share * exp(-12 * scenario.run.warmup_days / settle_h) > _WARM_UP_BIAS:
            needs.append((ceil(settle_h / 12 * log(share / 0.01) / 10) * 10, result["case"]))
    if endless := list(dict.fromkeys(name for days, name in needs if days > _LONGEST_WARM_UP_DAYS)):
        if len(cases) == 1:
            subject = "The port"
        elif len(endless) == 1:
            subject = f"{titles.with_case(endless[0])}, the port"
        else:
            subject = f"In the cases {titles.listed(endless)}, the port"
        yield (
            f"{subject} is too near overload to settle: its queue would go on building up for years, so the waits "
            "hold only for this period."
        )
    if curable := [need for need in needs if need[0] <= _LONGEST_WARM_UP_DAYS]:
        days, name = max(curable)
        subject = f"{titles.with_case(name)}, the warm-up" if len(cases) > 1 else "The warm-up"
        yield (
            f"{subject} of {counted(cases[name].run.warmup_days, 'day')} looks too short: the port starts empty and "
            f"its queue is still building up, so waits come out too low. Try run.warmup_days = {days}."
        )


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
