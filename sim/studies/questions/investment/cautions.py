"""What a reader must be told before trusting an investment case."""

from collections.abc import Iterator

import numpy as np

from .....policies.errors import counted, listed
from .....scenarios.scenario import Scenario
from .....scenarios.schema.keys import diverting_classes, tables_of
from .....scenarios.world.traffic.rotations import rotations_of
from ...analysis.forecast import is_as_observed
from ...checks.calibration import doubts_of
from ...checks.parts import on_parts
from ...checks.study import is_far
from ...checks.time_zones import on_time_zones
from ...table_readings import on_tables
from .options import NOTHING
from .valuation import Valuation


def cautions_of(scenario: Scenario, central: Valuation) -> Iterator[str]:
    options, savings, base = central.options, central.savings, central.options.base
    terminals = savings.terminals(options.by_name)
    places = {place for terminal in terminals for place in terminal.places}
    yield from doubts_of(scenario, places)
    yield from options.notes
    needed = {name for option in options.by_name.values() for name in option.requires}
    if idle := [name for name in options.by_name if not savings.terminals([name]) and name not in needed]:
        yield f"These what-ifs change nothing in the port, so they save nothing: {listed(idle)}. Check their keys."
    if free := [name for name, option in options.by_name.items() if not option.is_planned]:
        yield (
            f"No cost is given for {listed(free)}. Such a what-if is valued at its savings alone, and is left out of "
            "the plan. Give it a capital_cost or a yearly_cost."
        )
    if scenario.vary:
        yield "An investment case has no grid, so the values under [vary] are not tried."
    if central.keys.ship_day is None:
        classes = [name for terminal in terminals for name in terminal.classes if name in base.classes]
        if unpaid := [name for name in classes if name not in base.ships or not base.ships[name].laytime]:
            yield (
                f"The time of {listed(unpaid)} counts for nothing, as it has no charter terms. Give the investment a "
                "ship_day."
            )
    leaving = {name for name, ships in diverting_classes(base).items() if ships.lost_call_cost is None}
    if unpriced := [name for terminal in terminals for name in terminal.classes if name in leaving]:
        yield (
            f"Ships of {listed(unpriced)} may go elsewhere, and a lost call has no cost, so winning one back is worth "
            "only the wait up to its limit. That undervalues any relief. Give each such class a lost_call_cost."
        )
    if base.run.replications < 10:
        yield (
            f"With only {counted(base.run.replications, 'replication')}, the years and ranges are rough. Use 30 or "
            "more."
        )
    if any(
        not closure.every_days for name, group in base.places.items() if name in places for closure in group.closures
    ):
        yield "Every year is simulated like the scenario's period, so a single closure comes back in each of them."
    if tables_of(base):
        yield (
            "The scenario lists ships, stoppages or tides, so its runs cannot be lengthened. Busy years are "
            "undervalued."
        )
    for caution in (on_parts, on_time_zones, on_tables):
        yield from caution(base)
    yield from _on_curves(scenario, central)


def _on_curves(scenario: Scenario, central: Valuation) -> Iterator[str]:
    savings, terminals = central.savings, central.savings.terminals(central.options.by_name)
    if any(curve.has_only_jams for curve in savings.curves):
        yield (
            "The queue kept growing at every level of traffic that was tried, so the savings hold only for one period."
        )
    misses = [size for curve in savings.curves for size, is_real in curve.misses().values() if is_real]
    if misses and central.options.base.run.replications > 1:  # One replication cannot tell a miss from noise.
        yield (
            f"Waits do not grow smoothly with traffic: the curve misses a simulated level by {max(misses):.0%} of the "
            "time in port. Check the deciding years with portcall run and traffic_scale."
        )
    for terminal in terminals:
        curve = savings.curve(terminal, NOTHING)
        for year, position in zip(central.keys.calendar, central.positions, strict=True):
            rotations = rotations_of(curve.scenario_at(position)) if curve.port.services else []
            if full := [own.name for own in rotations if own.forecast_loads.max() > own.slots]:
                yield (
                    f"The ships of {listed(full)} are full from {year} on. The boxes that they leave behind are not "
                    "valued."
                )
                break
        is_whole = set(terminal.classes) == set(scenario.classes)
        if is_whole and (observed_h := scenario.observed_mean_wait_h) is not None and is_as_observed(scenario):
            today_h = float(savings.per_call(terminal, NOTHING, np.zeros(1)).wait_h.mean())
            if is_far(today_h, observed_h):
                yield (
                    f"The model is far from the real port: it gives a mean wait of {today_h:,.1f} h today, where "
                    f"{observed_h:,.1f} h was observed. Treat its savings as rough."
                )
