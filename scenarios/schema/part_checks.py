"""Checks that a port's parts agree with its berths and ships. Each refusal carries its dotted key."""

from collections.abc import Iterable
from math import ceil, inf

from ...policies.errors import refusal, suggest
from ...policies.notices import Place, setting
from .keys import ScenarioKeys, crane_sets_for, pools_held_for, traffic_scale_of, utc_offset_of
from .parts import ANCHORAGE, BOXES


def check_parts(scenario: ScenarioKeys) -> None:
    for key in ("tide", "fairway", "pools", "yards") if len(scenario.ports) > 1 else ():
        if getattr(scenario, key):
            raise refusal("part-of-one-port", Place(key=key))
    _check_fairway(scenario)
    _check_cranes(scenario)
    _check_yards(scenario)
    for name, stoppage in scenario.stoppages.items():
        _require_known(f"stoppages.{name}.berths", stoppage.berths or (), scenario.places)
        _require_known(f"stoppages.{name}.cranes", filter(None, [stoppage.cranes]), scenario.cranes)
    for name, ships in scenario.ships.items():
        by_tonnes = {
            "immersion_t_per_cm": ships.immersion_t_per_cm,
            "laytime": ships.laytime and ships.laytime.rate_t_per_day,
        }
        for key in (key for key, value in by_tonnes.items() if value and not ships.gives("cargo_t")):
            raise refusal("key-needs-tonnes", Place(key=f"ships.{name}.{key}"))
        for key in ("excepts", "always_excepts") if ships.laytime else ():
            place, named = f"ships.{name}.laytime.{key}", getattr(ships.laytime, key)
            _require_known(place, named, ["weather", "weekends", *scenario.stoppages])
            for stoppage_name in set(named) - {"weather", "weekends"}:
                if scenario.stoppages[stoppage_name].cranes:
                    raise refusal("laytime-excepts-cranes", Place(key=place), name=stoppage_name)
        if scenario.planning.weights == "demurrage" and not ships.laytime:
            raise refusal("missing-laytime", Place(key=f"ships.{name}.laytime"))


def check_tide_dates(scenario: ScenarioKeys) -> None:
    if not scenario.tide or not scenario.tide.is_published:
        return
    if scenario.start is None:
        raise refusal("phases-need-dates", Place(key="tide"), remedy=setting("run.start", "2025-01-01"))
    if utc_offset_of(scenario) is None:
        raise refusal("phases-need-zone", Place(key="tide"), remedy=setting("run.utc_offset_h", -3))


def _require_known(key: str, names: Iterable[str], known: Iterable[str]) -> None:
    for name in (name for name in names if name not in known):
        raise refusal("unknown-name-in-scenario", Place(key=key), name=name, hint=suggest(name, known))


def _check_fairway(scenario: ScenarioKeys) -> None:
    needs: dict[str, object] = {"tide": scenario.tide, "pools": pools_held_for(scenario, "passage")}
    needs |= {f"ships.{name}.daylight_only": ships.daylight_only for name, ships in scenario.ships.items()}
    needs |= {f"stoppages.{name}.stops": part.stops != "work" for name, part in scenario.stoppages.items()}
    for key in (key for key, value in needs.items() if value and not scenario.fairway):
        raise refusal("key-needs-fairway", Place(key=key))
    for name, pool in scenario.pools.items():
        _require_known(f"pools.{name}.need", pool.need if isinstance(pool.need, dict) else (), scenario.classes)
        for ships in (ships for ships in scenario.classes if pool.need_of(ships) > pool.count):
            raise refusal(
                "pool-too-small", Place(key=f"pools.{name}"), ships=ships, need=pool.need_of(ships), count=pool.count
            )
    if [segment.between for segment in scenario.fairway.values()] in ([], [None]):
        return

    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from([ANCHORAGE, *scenario.places])
    for name, segment in scenario.fairway.items():
        if segment.between is None:
            raise refusal("segment-without-ends", Place(key=f"fairway.{name}.between"))
        graph.add_edge(*segment.between)
    for name, group in scenario.places.items():
        if group.count and (name == ANCHORAGE or not networkx.has_path(graph, ANCHORAGE, name)):
            raise refusal("berth-cut-off", Place(key="fairway"), name=name)
    for point, ways in graph.degree:
        if ways == 1 and point not in (ANCHORAGE, *scenario.places):
            raise refusal("fairway-dead-end", Place(key="fairway"), name=point, hint=suggest(point, scenario.places))


def _check_cranes(scenario: ScenarioKeys) -> None:
    for name, cranes in scenario.cranes.items():
        _require_known(f"cranes.{name}.berths", cranes.berths or (), scenario.places)
        ports = {
            group.port for place, group in scenario.places.items() if cranes.berths is None or place in cranes.berths
        }
        if len(ports) > 1:
            raise refusal("cranes-in-several-ports", Place(key=f"cranes.{name}.berths"))
    for place, group in scenario.places.items():
        for cargo in {BOXES, *(ships.cargo for ships in scenario.ships.values())}:
            if len(found := crane_sets_for(scenario, place, cargo)) > 1:
                raise refusal("several-crane-sets", Place(key="cranes"), count=len(found), cargo=cargo, place=place)
        for name, ships in scenario.ships.items():
            can_lie = group.port == ships.port and group.fits(name, ships.length_m.extent[0], ships.draught_m.extent[0])
            if ships.needs_cranes and can_lie and not crane_sets_for(scenario, place, ships.cargo):
                raise refusal(
                    "no-cranes-for-cargo",
                    Place(key=f"ships.{name}"),
                    rate=ships.rate_key,
                    place=place,
                    cargo=ships.cargo,
                )


def _check_yards(scenario: ScenarioKeys) -> None:
    for cargo, yard in scenario.yards.items():
        users = {name: ships for name, ships in scenario.ships.items() if ships.cargo == cargo}
        if not users:
            raise refusal("yard-without-ships", Place(key=f"yards.{cargo}"), cargo=cargo)
        for name, ships in users.items():
            if not ships.gives("cargo_t"):
                raise refusal("yard-needs-tonnes", Place(key=f"ships.{name}.cargo_t"))
            loads = ships.operation == "load"
            flow, room_t = (
                (yard.inflow_t_per_h, yard.opening_t)
                if loads
                else (yard.outflow_t_per_h, yard.capacity_t - yard.opening_t)
            )
            has_partner = any(other.operation != ships.operation for other in users.values())
            most_t = ceil(traffic_scale_of(scenario, name)) * sum(ships.listed("cargo_t") or [inf])
            if not flow and not has_partner and most_t > room_t + 1e-6:
                raise refusal(
                    "yard-never-supplied" if loads else "yard-never-emptied", Place(key=f"yards.{cargo}"), ships=name
                )
