"""What a reader must be told before trusting an investment case."""

from collections.abc import Iterator

import numpy as np

from .....policies.notices import Notice, at, doubt, note, setting, term
from .....scenarios.scenario import Scenario
from .....scenarios.schema.keys import BASE_CASE, tables_of
from .....scenarios.world.estimates.load import preview
from .....scenarios.world.traffic.rotations import rotations_of
from ...analysis.forecast import is_as_observed
from ...checks.calibration import doubts_of
from ...checks.study import is_far, on_cases, on_runs
from ...title_terms import policy_term
from .options import NOTHING, Options
from .savings import Savings, Step
from .valuation import Valuation

_SETTLED_HERE = {
    *("overloaded", "queue-grows", "quay-queue-grows", "near-overload", "load-not-borne-out", "closure-after-period"),
    *("high-load", "high-load-at-some-berths", "short-warm-up", "few-replications"),
}
"""An investment case lengthens its runs, and judges overload year by year."""


def study_checks(options: Options, savings: Savings) -> dict[str, list[Notice]]:
    """What a study would say of today's port, and what more of the port with each option.

    The keys are checked at today's traffic, and the runs at that of the busiest year.
    """
    found: dict[str, list[Notice]] = {}
    for name, step in {BASE_CASE: Step(NOTHING), **savings.steps}.items():
        cases = {BASE_CASE: options.base, name: options.port_with(step.chosen)}
        places = {name: options.place_of(name) if step.chosen else None}
        notices = list(on_cases(cases, {key: preview(case) for key, case in cases.items()}, places))
        for terminal in savings.terminals([name] if step.chosen else options.by_name):
            position, level = savings.contrast(terminal, step).busiest()
            where = term("at-traffic-level", times=float(np.exp(position))) if position else None
            seen = on_runs({name: level.case}, {name: level.preview}, level.kpis.assign(case=name), places)
            notices += [at(where, one) for one in seen if not (level.jammed and one.code == "unfinished-calls")]
        told = {*doubts_of(options.base), *found.get(BASE_CASE, ())}
        found[name] = [notice for notice in notices if notice.code not in _SETTLED_HERE and notice not in told]
    return found


def cautions_of(scenario: Scenario, central: Valuation, policy: str) -> Iterator[Notice]:
    options, savings, base = central.options, central.savings, central.options.base
    terminals = savings.terminals(options.by_name)
    places = {place for terminal in terminals for place in terminal.places}
    yield from doubts_of(scenario, places)
    yield from options.notices
    needed = {name for option in options.by_name.values() for name in option.requires}
    if idle := [name for name in options.by_name if not savings.terminals([name]) and name not in needed]:
        yield doubt("option-without-effect", options=options.quoted(idle))
    if free := [name for name, option in options.by_name.items() if not option.is_planned]:
        yield doubt("option-without-cost", remedy=setting("capital_cost"), options=options.quoted(free))
    if scenario.vary:
        yield doubt("investment-has-no-grid")
    if base.run.replications < 10:
        yield doubt("few-replications", count=base.run.replications)
    if tables_of(base):
        yield doubt("runs-cannot-be-lengthened")
    yield from _on_curves(scenario, central, policy)


def _on_curves(scenario: Scenario, central: Valuation, policy: str) -> Iterator[Notice]:
    savings, terminals = central.savings, central.savings.terminals(central.options.by_name)
    misses = [size for curve in savings.curves for size, is_real in curve.misses().values() if is_real]
    if misses and central.options.base.run.replications > 1:  # One replication cannot tell a miss from noise.
        yield doubt("uneven-waits", miss=max(misses))
    for terminal in terminals:
        curve = savings.curve(terminal, NOTHING)
        for year, position in zip(central.keys.calendar, central.positions, strict=True):
            rotations = rotations_of(curve.scenario_at(float(position))) if curve.port.services else []
            if full := [loop.name for loop in rotations if loop.forecast_loads.max() > loop.slots]:
                yield doubt("liners-fill-up", services=full, year=year)
                break
        is_whole = set(terminal.classes) == set(scenario.classes)
        if is_whole and (observed_h := scenario.observed_mean_wait_h) is not None and is_as_observed(scenario):
            today_h = float(savings.mean_hours(terminal, NOTHING, np.zeros(1))[0][0])
            if is_far(today_h, observed_h):
                yield doubt(
                    "far-from-observed",
                    simulated_h=today_h,
                    observed_h=observed_h,
                    policy=policy_term(policy),
                    cause=note("rough-savings"),
                )
