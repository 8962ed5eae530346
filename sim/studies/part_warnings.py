"""What a reader must be told about the parts of a port."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from ...scenarios.scenario import Scenario
from ...scenarios.schema.keys import is_listed
from ...scenarios.world.calendars import spells_of
from ...scenarios.world.load import LoadPreview
from ...scenarios.world.period import Period, mean_of, period_of
from ...scenarios.world.streams import Streams
from ...scenarios.world.waterway import Waterway

_ON_THE_WAY_IN = ("daylight", "weather", "maintenance", "breakdown", "hours", "fairway", "pools", "passage")


def on_parts(scenario: Scenario, preview: LoadPreview) -> Iterator[str]:
    period = period_of(scenario)
    for name, stoppage in scenario.stoppages.items():
        spans = spells_of(name, stoppage, scenario, period, Streams(0, 0)) if stoppage.table else []
        if spans and not any(from_h < period.end_h and to_h > 0 for from_h, to_h in spans):
            yield f"No spell in the table of '{name}' falls in the measured period. Check run.start and run.days."
    for name, load in _passage_loads(scenario, preview, period).items():
        if load >= 1:
            yield f"The port is overloaded: its passages need {load:.0%} of what {name} can give."
    if scenario.tide and scenario.tide.gauge:
        water = Waterway(scenario, period).water
        if filled := 1 - water.is_gauged[(water.hours >= 0) & (water.hours <= period.end_h)].mean():
            yield (
                f"The gauge has no readings for {filled:.1%} of the measured period. There, the tide is that of "
                "harmonics fitted to the readings, which leave out the weather's surges."
            )
    for cargo, yard in scenario.yards.items():
        net_t = sum(
            preview.calls[name] * mean_of(ships, "cargo_t") * (1 if ships.operation == "discharge" else -1)
            for name, ships in scenario.ships.items()
            if ships.cargo == cargo
        )
        by_land_t = 24 * scenario.days * (yard.outflow_t_per_h if net_t > 0 else yard.inflow_t_per_h)
        if abs(net_t) > by_land_t + yard.capacity_t * is_listed(scenario):
            yield (
                f"The {cargo} yard is overloaded: ships {'bring' if net_t > 0 else 'take'} {abs(net_t):,.0f} t in the "
                f"period, and its flow by land can match {by_land_t:,.0f}. The queue keeps growing."
            )


def on_kept_berths(kpis: Mapping[str, Any], who: str) -> Iterator[str]:
    kept_h = sum(kpis.get(f"mean_wait_{cause}_h", {}).get("mean") or 0 for cause in _ON_THE_WAY_IN)
    if (
        kept_h > 0.25 * (kpis["mean_at_berth_h"]["mean"] or 0)
        and (kpis["mean_wait_berth_h"]["mean"] or 0) > 0.1 * kept_h > 0
    ):
        yield (
            f"{who}, a berth is kept empty for {kept_h:,.1f} h a call while its ship gets in. That is not counted as "
            "occupancy, and part of the wait for a berth comes from it, so more berths may not be the cure."
        )


def _passage_loads(scenario: Scenario, preview: LoadPreview, period: Period) -> dict[str, float]:
    """The least that ships need of each pool and segment, on the way to the berth that they reach soonest."""
    hours: dict[str, float] = defaultdict(float)
    for name in scenario.ships if scenario.fairway and not is_listed(scenario) else ():
        places = (place for place, group in scenario.places.items() if group.fits(name, 0, 0))
        routes = [route for place in places for route in Waterway(scenario, period).routes(place, 0, True)]
        route, calls = min(routes, key=lambda legs: legs[-1].to_h), preview.calls[name]
        for key, pool in scenario.pools.items():
            hours[f"the {key}"] += (
                2 * calls * pool.need_of(name) * (route[-1].to_h + pool.return_h) / max(pool.count, 1)
            )
        for leg in (leg for leg in route if all(leg.name in (other.name for other in legs) for legs in routes)):
            hours[f"the segment '{leg.name}'"] += calls * leg.segment.spacing_h * (1 + leg.segment.one_way)
    return {name: need_h / period.end_h for name, need_h in hours.items()}
