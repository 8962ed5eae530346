"""The load on the parts of a port other than its berths: pools, segments of the fairway and yards."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ....policies.notices import Term, term
from ...schema.keys import ScenarioKeys, is_listed, pools_held_for
from ..period import Period, mean_handling_h, mean_of
from ..waterway import Waterway


@dataclass(frozen=True)
class PartLoad:
    load: float
    """The least that ships need of the part, as a share of what it can give."""
    reason: Term
    """The same as a clause, for a warning."""


def part_loads(scenario: ScenarioKeys, calls: Mapping[str, float], period: Period) -> tuple[PartLoad, ...]:
    return tuple(load for of in (_passage_loads, _stay_pool_loads, _yard_loads) for load in of(scenario, calls, period))


def _stay_pool_loads(scenario: ScenarioKeys, calls: Mapping[str, float], period: Period) -> Iterator[PartLoad]:
    """Each ship is taken to work without a stop at its fastest berth. With shared cranes, only the runs can tell."""
    for key, pool in () if is_listed(scenario) else pools_held_for(scenario, "stay").items():
        need_h = 0.0
        for name in (name for name, ships in scenario.ships.items() if not ships.needs_cranes):
            speed = max(group.speed_for(name) for group in scenario.places.values())
            need_h += calls[name] * pool.need_of(name) * (mean_handling_h(scenario, name) / speed + pool.return_h)
        load = need_h / max(pool.count, 1) / period.end_h
        yield PartLoad(load, term("load-on-stay-pool", load=load, name=key))


def _passage_loads(scenario: ScenarioKeys, calls: Mapping[str, float], period: Period) -> Iterator[PartLoad]:
    """Each ship is taken to sail to the berth that it reaches soonest."""
    is_limited = pools_held_for(scenario, "passage") or any(segment.spacing_h for segment in scenario.fairway.values())
    if not scenario.fairway or not is_limited or is_listed(scenario):
        return
    waterway, hours = Waterway(scenario, period), defaultdict[tuple[str, str], float](float)
    for name in scenario.ships:
        places = (place for place, group in scenario.places.items() if group.fits(name, 0, 0))
        routes = [route for place in places for route in waterway.routes(place, 0, True)]
        route = min(routes, key=lambda legs: legs[-1].to_h)
        for key, pool in pools_held_for(scenario, "passage").items():
            job_h = route[-1].to_h + pool.return_h
            hours["load-on-pool", key] += 2 * calls[name] * pool.need_of(name) * job_h / max(pool.count, 1)
        for leg in (leg for leg in route if all(leg.name in (other.name for other in legs) for legs in routes)):
            hours["load-on-segment", leg.name] += calls[name] * leg.segment.spacing_h * (1 + leg.segment.one_way)
    for (code, name), need_h in hours.items():
        load = need_h / period.end_h
        yield PartLoad(load, term(code, load=load, name=name))


def _yard_loads(scenario: ScenarioKeys, calls: Mapping[str, float], period: Period) -> Iterator[PartLoad]:
    """A list of ships has an end, so it can also use the yard's room."""
    for cargo, yard in scenario.yards.items():
        net_t = sum(
            calls[name] * mean_of(ships, "cargo_t") * (1 if ships.operation == "discharge" else -1)
            for name, ships in scenario.ships.items()
            if ships.cargo == cargo
        )
        by_land_t = period.end_h * (yard.outflow_t_per_h if net_t > 0 else yard.inflow_t_per_h)
        code = "load-into-yard" if net_t > 0 else "load-out-of-yard"
        yield PartLoad(
            abs(net_t) / max(by_land_t + yard.capacity_t * is_listed(scenario), 1),
            term(code, net_t=abs(net_t), cargo=cargo, by_land_t=by_land_t),
        )
