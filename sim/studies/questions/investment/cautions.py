"""What a reader must be told before trusting an investment case."""

from collections.abc import Iterator

import numpy as np

from .....policies.notices import Notice, doubt, note
from .....scenarios.scenario import Scenario
from .....scenarios.schema.keys import diverting_classes, tables_of
from .....scenarios.world.traffic.rotations import rotations_of
from ...analysis.forecast import is_as_observed
from ...checks.calibration import doubts_of
from ...checks.parts import on_parts
from ...checks.study import is_far
from ...checks.time_zones import on_time_zones
from ...table_readings import on_tables
from ...title_terms import policy_term
from .options import NOTHING
from .valuation import Valuation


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
        yield doubt("option-without-cost", options=options.quoted(free))
    if scenario.vary:
        yield doubt("investment-has-no-grid")
    if central.keys.ship_day is None:
        classes = [name for terminal in terminals for name in terminal.classes if name in base.classes]
        if unpaid := [name for name in classes if name not in base.ships or not base.ships[name].laytime]:
            yield doubt("time-not-valued", classes=unpaid)
    leaving = {name for name, ships in diverting_classes(base).items() if ships.lost_call_cost is None}
    if unpriced := [name for terminal in terminals for name in terminal.classes if name in leaving]:
        yield doubt("lost-calls-not-valued", classes=unpriced)
    if base.run.replications < 10:
        yield doubt("few-replications", count=base.run.replications)
    if any(
        not closure.every_days for name, group in base.places.items() if name in places for closure in group.closures
    ):
        yield doubt("closure-comes-back")
    if tables_of(base):
        yield doubt("runs-cannot-be-lengthened")
    for caution in (on_parts, on_time_zones, on_tables):
        yield from caution(base)
    yield from _on_curves(scenario, central, policy)


def _on_curves(scenario: Scenario, central: Valuation, policy: str) -> Iterator[Notice]:
    savings, terminals = central.savings, central.savings.terminals(central.options.by_name)
    if any(curve.has_only_jams for curve in savings.curves):
        yield doubt("jammed-at-every-level")
    misses = [size for curve in savings.curves for size, is_real in curve.misses().values() if is_real]
    if misses and central.options.base.run.replications > 1:  # One replication cannot tell a miss from noise.
        yield doubt("uneven-waits", miss=max(misses))
    for terminal in terminals:
        curve = savings.curve(terminal, NOTHING)
        for year, position in zip(central.keys.calendar, central.positions, strict=True):
            rotations = rotations_of(curve.scenario_at(position)) if curve.port.services else []
            if full := [loop.name for loop in rotations if loop.forecast_loads.max() > loop.slots]:
                yield doubt("liners-fill-up", services=full, year=year)
                break
        is_whole = set(terminal.classes) == set(scenario.classes)
        if is_whole and (observed_h := scenario.observed_mean_wait_h) is not None and is_as_observed(scenario):
            today_h = float(savings.per_call(terminal, NOTHING, np.zeros(1)).wait_h.mean())
            if is_far(today_h, observed_h):
                yield doubt(
                    "far-from-observed",
                    simulated_h=today_h,
                    observed_h=observed_h,
                    policy=policy_term(policy),
                    cause=note("rough-savings"),
                )
