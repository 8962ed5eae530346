"""For each resource of a port, one step that eases it."""

from collections.abc import Iterator
from math import ceil
from typing import Any

from ..schema.berths import EVERY_CLASS, BerthGroup, Quay
from ..schema.distributions import ZERO
from ..schema.keys import ScenarioKeys

Relaxation = tuple[str, dict[str, Any]]
"""Its name, and its keys as a what-if."""
_EXCEPTIONS = ("excepts", "always_excepts")
_MORE = 1.2
"""The step for what does not come in units."""


def relaxations_of(scenario: ScenarioKeys) -> dict[str, dict[str, Any]]:
    found = [*_of_fairway(scenario), *_of_gear(scenario), *_of_ships(scenario)]
    for name, group in (scenario.berths | scenario.quays).items():
        section = "quays" if isinstance(group, Quay) else "berths"
        found += [(f"{name}: {step}", {section: {name: keys}}) for step, keys in _of_place(group) if group.count]
    return dict(found)


def _of_place(group: BerthGroup) -> Iterator[Relaxation]:
    if isinstance(group, Quay):
        yield "20% longer", {"length_m": _MORE * group.length_m}
    else:
        yield "one more berth", {"count": group.count + 1}
        if group.length_m:
            yield "long enough for all", {"length_m": None}
    speeds = {EVERY_CLASS: 1.0} | group.speed
    yield "20% faster handling", {"speed": {ships: min(_MORE * speed, 1000) for ships, speed in speeds.items()}}
    steps = {
        "depth_m": "deep enough for all",
        "accepts": "open to all classes",
        "changeover_h": "no changeover",
        "closures": "no closures",
        "downtime": "no downtime",
    }
    yield from ((step, {key: None}) for key, step in steps.items() if getattr(group, key))


def _of_fairway(scenario: ScenarioKeys) -> Iterator[Relaxation]:
    segments = scenario.fairway.items()
    if shallow := {name: {"depth_m": None} for name, segment in segments if segment.depth_m is not None}:
        yield "fairway: deep enough at any tide", {"fairway": shallow}
    for name, segment in segments:
        if segment.one_way or segment.spacing_h:
            yield f"{name}: free passing", {"fairway": {name: {"one_way": False, "spacing_h": 0}}}


def _of_gear(scenario: ScenarioKeys) -> Iterator[Relaxation]:
    for name, pool in scenario.pools.items():
        if team := max(pool.need_of(ships) for ships in scenario.classes):
            yield f"{name}: {team} more", {"pools": {name: {"count": pool.count + team}}}
    for name, cranes in scenario.cranes.items():
        yield f"{name}: 1 more", {"cranes": {name: {"count": cranes.count + 1}}}
    for cargo, yard in scenario.yards.items():
        yield f"{cargo} yard: 20% larger", {"yards": {cargo: {"capacity_t": ceil(_MORE * yard.capacity_t)}}}
        if flows := {
            key: _MORE * rate for key in ("inflow_t_per_h", "outflow_t_per_h") if (rate := getattr(yard, key))
        }:
            yield f"{cargo} yard: 20% more by land", {"yards": {cargo: flows}}
    for name in scenario.stoppages:
        terms = {
            key: {"laytime": {own: [x for x in getattr(ships.laytime, own) if x != name] for own in _EXCEPTIONS}}
            for key, ships in scenario.ships.items()
            if ships.laytime
            and name in {*ships.laytime.excepts, *ships.laytime.always_excepts} - {"weather", "weekends"}
        }
        yield f"{name}: no stoppage", {"stoppages": {name: None}} | ({"ships": terms} if terms else {})


def _of_ships(scenario: ScenarioKeys) -> Iterator[Relaxation]:
    classes = scenario.ships.items()
    if by_day := {name: {"daylight_only": False} for name, ships in classes if ships.daylight_only}:
        yield "ships: passage at night", {"ships": by_day}
    if unready := {name: {"readiness_h": 0} for name, ships in classes if ships.readiness_h != ZERO}:
        yield "ships: ready on arrival", {"ships": unready}
