"""Checks that a port's parts agree with its berths and ships. Each raises `ValueError` with the dotted key."""

from collections.abc import Iterable
from math import ceil, inf

from ...policies.errors import counted, suggest
from .keys import ScenarioKeys, crane_sets_for, traffic_scale_of, utc_offset_of
from .parts import ANCHORAGE, BOXES


def check_parts(scenario: ScenarioKeys) -> None:
    for key in ("tide", "fairway", "pools", "yards") if len(scenario.ports) > 1 else ():
        if getattr(scenario, key):
            raise ValueError(f"{key}: describes one port, and this scenario has several. Study that port alone.")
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
            raise ValueError(f"ships.{name}.{key}: needs the class's cargo_t. Add it.")
        for key in ("excepts", "always_excepts") if ships.laytime else ():
            place, named = f"ships.{name}.laytime.{key}", getattr(ships.laytime, key)
            _require_known(place, named, ["weather", "weekends", *scenario.stoppages])
            for own in set(named) - {"weather", "weekends"}:
                if scenario.stoppages[own].cranes:
                    raise ValueError(f"{place}: '{own}' takes out cranes, which slows the work and does not stop it.")
        if scenario.planning.weights == "demurrage" and not ships.laytime:
            raise ValueError(f"ships.{name}.laytime: is missing, and planning.weights asks for its demurrage rate.")


def check_tide_dates(scenario: ScenarioKeys) -> None:
    if not scenario.tide or not scenario.tide.is_published:
        return
    if scenario.start is None:
        raise ValueError("tide: Greenwich phases need the run's dates. Set run.start, as in start = 2025-01-01.")
    if utc_offset_of(scenario) is None:
        raise ValueError(
            "tide: Greenwich phases need the port's time zone. Set run.utc_offset_h, as in utc_offset_h = -3."
        )


def _require_known(key: str, names: Iterable[str], known: Iterable[str]) -> None:
    for name in (name for name in names if name not in known):
        raise ValueError(f"{key}: there is no '{name}'. {suggest(name, known)}")


def _check_fairway(scenario: ScenarioKeys) -> None:
    needs: dict[str, object] = {"tide": scenario.tide, "pools": scenario.pools}
    needs |= {f"ships.{name}.daylight_only": ships.daylight_only for name, ships in scenario.ships.items()}
    needs |= {f"stoppages.{name}.stops": part.stops != "work" for name, part in scenario.stoppages.items()}
    for key in (key for key, value in needs.items() if value and not scenario.fairway):
        raise ValueError(f"{key}: needs a passage to act on. Add [fairway.channel] with its passage_h and depth_m.")
    for name, pool in scenario.pools.items():
        _require_known(f"pools.{name}.need", pool.need if isinstance(pool.need, dict) else (), scenario.classes)
        for ships in (ships for ships in scenario.classes if pool.need_of(ships) > pool.count):
            raise ValueError(
                f"pools.{name}: a ship of '{ships}' needs {pool.need_of(ships)}, and the count is {pool.count}."
            )
    if [segment.between for segment in scenario.fairway.values()] in ([], [None]):
        return

    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from([ANCHORAGE, *scenario.places])
    for name, segment in scenario.fairway.items():
        if segment.between is None:
            raise ValueError(f"fairway.{name}.between: is missing. With several segments, each names its two ends.")
        graph.add_edge(*segment.between)
    for name, group in scenario.places.items():
        if group.count and (name == ANCHORAGE or not networkx.has_path(graph, ANCHORAGE, name)):
            raise ValueError(f"fairway: no segments lead from 'anchorage' to '{name}', which is cut off from the sea.")
    for point, ways in graph.degree:
        if ways == 1 and point not in (ANCHORAGE, *scenario.places):
            raise ValueError(f"fairway: '{point}' is a dead end, and no berth. {suggest(point, scenario.places)}")


def _check_cranes(scenario: ScenarioKeys) -> None:
    for name, cranes in scenario.cranes.items():
        _require_known(f"cranes.{name}.berths", cranes.berths or (), scenario.places)
        ports = {
            group.port for place, group in scenario.places.items() if cranes.berths is None or place in cranes.berths
        }
        if len(ports) > 1:
            raise ValueError(f"cranes.{name}.berths: lie in several ports. Name those of one.")
    for place, group in scenario.places.items():
        for cargo in {BOXES, *(ships.cargo for ships in scenario.ships.values())}:
            if len(found := crane_sets_for(scenario, place, cargo)) > 1:
                raise ValueError(f"cranes: {counted(len(found), 'set')} handle '{cargo}' at '{place}'. Leave one.")
        for name, ships in scenario.ships.items():
            can_lie = group.port == ships.port and group.fits(name, ships.length_m.extent[0], ships.draught_m.extent[0])
            if ships.needs_cranes and can_lie and not crane_sets_for(scenario, place, ships.cargo):
                raise ValueError(
                    f"ships.{name}: has no handling_h or {ships.rate_key}, and no cranes at '{place}' have a rate for "
                    f"'{ships.cargo}'. Add one or the other, or keep the class from there with accepts."
                )


def _check_yards(scenario: ScenarioKeys) -> None:
    for cargo, yard in scenario.yards.items():
        users = {name: ships for name, ships in scenario.ships.items() if ships.cargo == cargo}
        if not users:
            raise ValueError(f'yards.{cargo}: no ship class has cargo = "{cargo}". Add that key to one.')
        for name, ships in users.items():
            if not ships.gives("cargo_t"):
                raise ValueError(f"ships.{name}.cargo_t: is missing, and its yard counts tonnes. Add it.")
            loads = ships.operation == "load"
            flow, room_t = (
                (yard.inflow_t_per_h, yard.opening_t)
                if loads
                else (yard.outflow_t_per_h, yard.capacity_t - yard.opening_t)
            )
            has_partner = any(other.operation != ships.operation for other in users.values())
            most_t = ceil(traffic_scale_of(scenario, name)) * sum(ships.listed("cargo_t") or [inf])
            if not flow and not has_partner and most_t > room_t + 1e-6:
                raise ValueError(
                    f"yards.{cargo}: ships of '{name}' {ships.operation} it, and it can never be "
                    f"{'supplied. Add inflow_t_per_h' if loads else 'taken away. Add outflow_t_per_h'}."
                )
