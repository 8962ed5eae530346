"""Checks that a scenario's tables agree with one another. Each raises `ValueError` with the dotted key."""

import numpy as np

from ...policies.errors import suggest
from ...policies.limits import MAX_BERTHS
from .berths import EVERY_CLASS, BerthGroup, Quay
from .keys import ScenarioKeys, diverting_classes


def check_names(scenario: ScenarioKeys) -> None:
    for name in scenario.berths.keys() & scenario.quays.keys():
        raise ValueError(f"quays.{name}: a group of berths has this name too. Rename one.")
    for name in scenario.ships.keys() & scenario.services.keys():
        raise ValueError(f"services.{name}: a ship class has this name too. Rename one.")
    if not scenario.places:
        raise ValueError("berths: is missing. Add a table such as [berths.pier] or [quays.north].")
    if not scenario.classes:
        raise ValueError("ships: is missing. Add a table such as [ships.panamax].")
    count = sum(group.count for group in scenario.places.values())
    if not 1 <= count <= MAX_BERTHS:
        raise ValueError(f"berths: their count is {count}, and must be from 1 to {MAX_BERTHS}.")
    for name, group in scenario.places.items():
        for key, named in (("accepts", group.accepts or []), ("speed", set(group.speed) - {EVERY_CLASS})):
            for unknown in (word for word in named if word not in scenario.classes):
                cause = f"no ship class '{unknown}'. {suggest(unknown, scenario.classes)}"
                raise ValueError(f"{_key(name, group)}.{key}: {cause}")


def check_ports(scenario: ScenarioKeys) -> None:
    ports = scenario.ports
    owners = {_key(name, group): group.port for name, group in scenario.places.items()}
    owners |= {f"ships.{name}": ships.port for name, ships in scenario.ships.items()}
    for key in (key for key, port in owners.items() if port is None and ports):
        raise ValueError(f"{key}.port: is missing, and other tables name their port. {suggest('', ports)}")
    named = [(f"{key}.port", port) for key, port in owners.items() if port is not None]
    named += [(f"services.{name}.rotation", port) for name, line in scenario.services.items() for port in line.rotation]
    for key, port in named:
        if port not in ports:
            advice = suggest(port, ports) if ports else f'Give its berths the key port = "{port}".'
            raise ValueError(f"{key}: there is no berth in a port '{port}'. {advice}")


def check_closures(scenario: ScenarioKeys) -> None:
    for name, group in scenario.places.items():
        for number, closure in enumerate(group.closures, start=1):
            key, from_m = f"{_key(name, group)}.closures[{number}]", closure.from_m or 0
            if not closure.is_partial:
                continue
            if not isinstance(group, Quay):
                raise ValueError(f"{key}: from_m and to_m shut a stretch of a quay, and this is a berth. Remove them.")
            if not from_m < (closure.to_m or group.length_m) <= group.length_m:
                raise ValueError(
                    f"{key}: the stretch from {from_m:g} to {closure.to_m or group.length_m:g} m must run forwards and "
                    f"lie on the quay, which is {group.length_m:g} m long. Change from_m or to_m."
                )


def check_diversions(scenario: ScenarioKeys) -> None:
    diverting = diverting_classes(scenario)
    costed = [name for name, ships in diverting.items() if ships.lost_call_cost is not None]
    for name, ships in diverting.items():
        if costed and name not in costed:
            raise ValueError(
                f"ships.{name}.lost_call_cost: is missing, and '{costed[0]}' has one, so the total would leave out "
                "some lost calls. Give it for every class that diverts, as 0 if its calls are worth nothing."
            )
        if ships.voyage and scenario.just_in_time.enabled:
            raise ValueError(
                f"ships.{name}.diverts_after_h: does not go with just_in_time, where a ship with a voyage agrees its "
                "berthing time at sea and has no choice left on arrival. Remove this key, or the class's voyage."
            )


def check_sizes(scenario: ScenarioKeys) -> None:
    for name, ships in scenario.ships.items():
        length_m, draught_m = np.broadcast_arrays(
            ships.listed("length_m") or [ships.length_m.extent[1]],
            ships.listed("draught_m") or [ships.draught_m.extent[1]],
        )
        shortest_m = min(ships.listed("length_m") or [ships.length_m.extent[0]])
        _check_fit(scenario, f"ships.{name}", ships.port, length_m, draught_m, shortest_m, ships.listed("ship"))
    for name, service in scenario.services.items():
        for port in service.rotation:
            size = np.array([service.length_m]), np.array([service.draught_m])
            _check_fit(scenario, f"services.{name}", port, *size, service.length_m, None)


def _check_fit(
    scenario: ScenarioKeys,
    key: str,
    port: str | None,
    length_m: np.ndarray,
    draught_m: np.ndarray,
    shortest_m: float,
    names: list[str] | None,
) -> None:
    name, places = (
        key.partition(".")[2],
        {place: group for place, group in scenario.places.items() if group.port == port},
    )
    for place, group in places.items():
        if isinstance(group, Quay) and shortest_m <= 0 and group.fits(name, 0, 0):
            raise ValueError(f"{key}.length_m: must be above 0 for every ship, to lie on the quay '{place}'.")
    fits = np.any([group.fits(name, length_m, draught_m) for group in places.values()], axis=0)
    for at in np.flatnonzero(~fits):
        ship = f"ship '{names[at]}'" if names and len(fits) > 1 else "a ship"
        reasons = "; ".join(
            f"'{place}' {_misfit(group, name, length_m[at], draught_m[at])}" for place, group in places.items()
        )
        raise ValueError(f"{key}: {ship} of this class fits no berth: {reasons}. Change either.")


def _key(name: str, group: BerthGroup) -> str:
    return f"{'quays' if isinstance(group, Quay) else 'berths'}.{name}"


def _misfit(group: BerthGroup, ship_class: str, length_m: float, draught_m: float) -> str:
    if not group.count:
        return "has a count of 0"
    if not group.fits(ship_class, 0, 0):
        return "does not accept the class"
    if not group.fits(ship_class, length_m, 0):
        return f"has length_m {group.length_m:g} for a length of {length_m:g}"
    return f"has depth_m {group.depth_m:g} for a draught of {draught_m:g}"
