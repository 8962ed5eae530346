"""For each resource of a port, one step that eases it."""

from collections.abc import Iterator
from math import ceil
from typing import Any

from ...policies.notices import Term, term
from ..schema.berths import EVERY_CLASS, BerthGroup, Quay
from ..schema.distributions import ZERO
from ..schema.keys import ScenarioKeys

Relaxation = tuple[Term, dict[str, Any]]
"""Its title, and its keys as a what-if."""
_EXCEPTIONS = ("excepts", "always_excepts")
_MORE = 1.2
"""The step for what does not come in units."""


def relaxations_of(scenario: ScenarioKeys) -> dict[str, dict[str, Any]]:
    """The keys of each step, under the name that its what-if takes."""
    found = [*_of_fairway(scenario), *_of_gear(scenario), *_of_ships(scenario)]
    for name, group in (scenario.berths | scenario.quays).items():
        section = "quays" if isinstance(group, Quay) else "berths"
        found += [(term(code, name=name), {section: {name: keys}}) for code, keys in _of_place(group) if group.count]
    return {str(title): keys for title, keys in found}


def _of_place(group: BerthGroup) -> Iterator[tuple[str, dict[str, Any]]]:
    """The code of each step's term, and the group's keys."""
    if isinstance(group, Quay):
        yield "relax-longer", {"length_m": _MORE * group.length_m}
    else:
        yield "relax-one-more-berth", {"count": group.count + 1}
        if group.length_m:
            yield "relax-length", {"length_m": None}
    speeds = {EVERY_CLASS: 1.0} | group.speed
    yield "relax-handling", {"speed": {ships: min(_MORE * speed, 1000) for ships, speed in speeds.items()}}
    steps = {
        "depth_m": "relax-depth",
        "accepts": "relax-accepts",
        "changeover_h": "relax-changeover",
        "closures": "relax-closures",
        "downtime": "relax-downtime",
    }
    yield from ((step, {key: None}) for key, step in steps.items() if getattr(group, key))


def _of_fairway(scenario: ScenarioKeys) -> Iterator[Relaxation]:
    segments = scenario.fairway.items()
    if shallow := {name: {"depth_m": None} for name, segment in segments if segment.depth_m is not None}:
        yield term("relax-fairway-depth"), {"fairway": shallow}
    for name, segment in segments:
        if segment.one_way or segment.spacing_h:
            yield term("relax-passing", name=name), {"fairway": {name: {"one_way": False, "spacing_h": 0}}}


def _of_gear(scenario: ScenarioKeys) -> Iterator[Relaxation]:
    for name, pool in scenario.pools.items():
        if team := max(pool.need_of(ships) for ships in scenario.classes):
            yield term("relax-more", name=name, count=team), {"pools": {name: {"count": pool.count + team}}}
    for name, cranes in scenario.cranes.items():
        yield term("relax-more", name=name, count=1), {"cranes": {name: {"count": cranes.count + 1}}}
    for cargo, yard in scenario.yards.items():
        yield term("relax-yard-size", cargo=cargo), {"yards": {cargo: {"capacity_t": ceil(_MORE * yard.capacity_t)}}}
        if flows := {
            key: _MORE * rate for key in ("inflow_t_per_h", "outflow_t_per_h") if (rate := getattr(yard, key))
        }:
            yield term("relax-yard-flow", cargo=cargo), {"yards": {cargo: flows}}
    for name in scenario.stoppages:
        terms = {
            key: {
                "laytime": {
                    terms_key: [x for x in getattr(ships.laytime, terms_key) if x != name] for terms_key in _EXCEPTIONS
                }
            }
            for key, ships in scenario.ships.items()
            if ships.laytime
            and name in {*ships.laytime.excepts, *ships.laytime.always_excepts} - {"weather", "weekends"}
        }
        yield term("relax-stoppage", name=name), {"stoppages": {name: None}} | ({"ships": terms} if terms else {})


def _of_ships(scenario: ScenarioKeys) -> Iterator[Relaxation]:
    classes = scenario.ships.items()
    if by_day := {name: {"daylight_only": False} for name, ships in classes if ships.daylight_only}:
        yield term("relax-daylight"), {"ships": by_day}
    if unready := {name: {"readiness_h": 0} for name, ships in classes if ships.readiness_h != ZERO}:
        yield term("relax-readiness"), {"ships": unready}
