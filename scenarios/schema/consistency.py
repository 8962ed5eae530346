"""Checks that a scenario's tables agree with one another. Each refusal carries its dotted key."""

import numpy as np

from ...policies.errors import refusal, suggest
from ...policies.limits import MAX_BERTHS
from ...policies.notices import Place, Term, note, term
from .berths import EVERY_CLASS, BerthGroup, Quay, dotted_key
from .keys import ScenarioKeys, diverting_classes


def check_names(scenario: ScenarioKeys) -> None:
    for name in scenario.berths.keys() & scenario.quays.keys():
        raise refusal("quay-named-as-berths", Place(key=f"quays.{name}"))
    for name in scenario.ships.keys() & scenario.services.keys():
        raise refusal("service-named-as-class", Place(key=f"services.{name}"))
    if not scenario.places:
        raise refusal("missing-scenario-table", Place(key="berths"), examples=["[berths.pier]", "[quays.north]"])
    if not scenario.classes:
        raise refusal("missing-scenario-table", Place(key="ships"), examples=["[ships.panamax]"])
    count = sum(group.count for group in scenario.places.values())
    if not 1 <= count <= MAX_BERTHS:
        raise refusal("berth-count-out-of-range", Place(key="berths"), count=count, most=MAX_BERTHS)
    for name, group in scenario.places.items():
        for key, named in (("accepts", group.accepts or []), ("speed", set(group.speed) - {EVERY_CLASS})):
            for unknown in (word for word in named if word not in scenario.classes):
                hint = suggest(unknown, scenario.classes)
                raise refusal(
                    "no-such-ship-class", Place(key=f"{dotted_key(name, group)}.{key}"), name=unknown, hint=hint
                )


def check_ports(scenario: ScenarioKeys) -> None:
    ports = scenario.ports
    owners = {dotted_key(name, group): group.port for name, group in scenario.places.items()}
    owners |= {f"ships.{name}": ships.port for name, ships in scenario.ships.items()}
    for key in (key for key, port in owners.items() if port is None and ports):
        raise refusal("missing-port", Place(key=f"{key}.port"), hint=suggest("", ports))
    named = [(f"{key}.port", port) for key, port in owners.items() if port is not None]
    named += [(f"services.{name}.rotation", port) for name, line in scenario.services.items() for port in line.rotation]
    for key, port in named:
        if port not in ports:
            hint = suggest(port, ports) if ports else note("name-the-port", port=port)
            raise refusal("port-without-berths", Place(key=key), port=port, hint=hint)


def check_closures(scenario: ScenarioKeys) -> None:
    for name, group in scenario.places.items():
        for number, closure in enumerate(group.closures, start=1):
            key, from_m = f"{dotted_key(name, group)}.closures[{number}]", closure.from_m or 0
            if not closure.is_partial:
                continue
            if not isinstance(group, Quay):
                raise refusal("stretch-of-a-berth", Place(key=key))
            if not from_m < (to_m := closure.to_m or group.length_m) <= group.length_m:
                raise refusal("stretch-off-the-quay", Place(key=key), from_m=from_m, to_m=to_m, quay_m=group.length_m)


def check_diversions(scenario: ScenarioKeys) -> None:
    diverting = diverting_classes(scenario)
    costed = [name for name, ships in diverting.items() if ships.lost_call_cost is not None]
    for name, ships in diverting.items():
        if costed and name not in costed:
            raise refusal("missing-lost-call-cost", Place(key=f"ships.{name}.lost_call_cost"), other=costed[0])
        if ships.voyage and scenario.just_in_time.enabled:
            raise refusal("diversion-with-just-in-time", Place(key=f"ships.{name}.diverts_after_h"))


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
    name = key.partition(".")[2]
    places = {place: group for place, group in scenario.places.items() if group.port == port}
    for place, group in places.items():
        if isinstance(group, Quay) and shortest_m <= 0 and group.fits(name, 0, 0):
            raise refusal("quay-needs-ship-lengths", Place(key=f"{key}.length_m"), quay=place)
    fits = np.any([group.fits(name, length_m, draught_m) for group in places.values()], axis=0)
    for at in np.flatnonzero(~fits):
        reasons = [_misfit(place, group, name, length_m[at], draught_m[at]) for place, group in places.items()]
        if names and len(fits) > 1:
            raise refusal("listed-ship-fits-no-berth", Place(key=key), ship=names[at], reasons=reasons)
        raise refusal("class-fits-no-berth", Place(key=key), reasons=reasons)


def _misfit(place: str, group: BerthGroup, ship_class: str, length_m: float, draught_m: float) -> Term:
    if not group.count:
        return term("misfit-count", place=place)
    if not group.fits(ship_class, 0, 0):
        return term("misfit-class", place=place)
    if not group.fits(ship_class, length_m, 0):
        return term("misfit-length", place=place, most_m=group.length_m, length_m=length_m)
    return term("misfit-depth", place=place, most_m=group.depth_m, draught_m=draught_m)
