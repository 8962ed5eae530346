"""A scenario's berths, ships and what-ifs, in sentences that a reader can check."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....policies.errors import counted
from ....scenarios.scenario import Scenario
from ....scenarios.schema.berths import EVERY_CLASS, BerthGroup, Closure, Quay
from ....scenarios.schema.distributions import ZERO
from ....scenarios.schema.overlay import flattened
from ....scenarios.schema.parameter_grid import shown
from ....scenarios.schema.ships import ShipClass
from ....scenarios.world.traffic.rotations import Rotation, rotations_of
from ....sim.studies.titles import Titles, joined, key_title, quoted
from ...wording.numbers import sentences
from ..findings.fuel_and_windows import sailing_assumptions
from .parts import part_assumptions
from .vessels import vessel_assumptions

_SHIP_KEYS = {
    "immersion_t_per_cm": "A centimetre of draught takes {} t.",
    "interarrival_h": "The time between arrivals, in hours, is {}.",
    "traffic_scale": "Their traffic is scaled by {}.",
    "lateness_h": "Their lateness, in hours, is {}.",
    "handling_h": "The handling time, in hours, is {}.",
    "cargo_t": "The cargo, in tonnes, is {}.",
    "rate_t_per_h": "The handling rate, in tonnes an hour, is {}.",
    "moves": "The number of moves is {}.",
    "moves_per_h": "The number of moves an hour is {}.",
    "readiness_h": "The time until a ship is ready to berth, in hours, is {}.",
    "length_m": "The length, in metres, is {}.",
    "draught_m": "The draught, in metres, is {}.",
    "weight": "Their priority weight is {}.",
    "diverts_after_h": "They go elsewhere if they expect to wait over {} h for a berth.",
    "lost_call_cost": "A lost call costs {}.",
    "notice_h": "They give {} h of notice.",
    "eta_error_h": "The error in the ETA, in hours, is {}.",
    "handling_estimate_ratio": "The estimated handling time over the true one is {}.",
}


def inputs_of(scenario: Scenario) -> list[tuple[str, str]]:
    """Pairs of a topic and what the scenario says about it."""
    titles = Titles.of(scenario)
    return [
        *((f"Berths: {titles.group(name)}", sentences(*_berths(own, titles))) for name, own in scenario.berths.items()),
        *((f"Quay: {name}", sentences(*_berths(own, titles))) for name, own in scenario.quays.items()),
        *((f"Ships: {titles.member(name)}", sentences(*_ships(own))) for name, own in scenario.ships.items()),
        *((f"Service: {rotation.name}", sentences(*_service(rotation))) for rotation in rotations_of(scenario)),
        *vessel_assumptions(scenario),
        *[("Traffic", f"All of it is scaled by {scenario.traffic_scale:g}.")] * (scenario.traffic_scale != 1),
        *[("Handling", f"All its times are scaled by {scenario.handling_scale:g}.")] * (scenario.handling_scale != 1),
        *part_assumptions(scenario),
        *sailing_assumptions(scenario),
        *((f"What-if: {titles.what_if(name)}", _changes(name, keys)) for name, keys in scenario.what_if.items()),
        *(
            (f"Varied: {key_title(key)[0]}", f"The key {key} takes the values {joined(list(map(shown, values)))}.")
            for key, values in scenario.vary.items()
        ),
    ]


def _berths(group: BerthGroup, titles: Titles) -> Iterator[str]:
    yield f"It has {counted(group.count, 'quay' if isinstance(group, Quay) else 'berth')}."
    if group.port:
        yield f"It is in {group.port}."
    if group.length_m:
        yield f"The length is {group.length_m:g} m."
    if isinstance(group, Quay):
        yield f"Ships lie {group.clearance_m:g} m apart or more."
    if group.depth_m:
        yield f"The depth is {group.depth_m:g} m."
    if group.accepts is not None:
        classes = joined([quoted(titles.member(name)) for name in group.accepts])
        yield f"It takes only {classes}." if classes else "It takes no ships."
    for name, speed in group.speed.items():
        if name == EVERY_CLASS:
            yield f"It works at {speed:g} times the usual speed."
        else:
            yield f"It works {quoted(titles.member(name))} at {speed:g} times the usual speed."
    if group.changeover_h:
        yield f"Changing ships takes {group.changeover_h:g} h."
    if group.downtime:
        yield f"A berth is down after {group.downtime.chance:.1%} of calls."
        yield f"Its time down, in hours, is {group.downtime.lasts_h}."
    for closure in group.closures:
        yield from _closure(closure, group)


def _closure(closure: Closure, group: BerthGroup) -> Iterator[str]:
    yield f"It is closed for {counted(closure.days, 'day')} from day {closure.start_day:g}."
    if closure.is_partial:
        yield f"That closes only the stretch from {closure.from_m or 0:g} to {closure.to_m or group.length_m:g} m."
    if closure.every_days:
        yield f"That closure comes back every {counted(closure.every_days, 'day')}."


def _ships(ships: ShipClass) -> Iterator[str]:
    if ships.port:
        yield f"They call at {ships.port}."
    if ships.table:
        yield f"The table {ships.table.file or 'in the scenario'} lists {counted(len(ships.table.arrival_h), 'ship')}."
    if ships.timetable:
        hours = joined([f"{hour:g}" for hour in ships.timetable.at_h])
        yield f"They are due at hour {hours} of every {ships.timetable.every_h:g}."
    if ships.monthly_profile:
        ratio = " : ".join(f"{share:.3g}" for share in ships.monthly_profile)
        yield f"Their traffic by month is in the ratio {ratio}."
    if ships.gives("moves"):
        yield f"A move is {ships.teu_per_move:g} TEU."
    elif ships.cargo:
        yield f"They {ships.operation} {ships.cargo}."
    if ships.daylight_only:
        yield "They make their passage only by daylight."
    for key, sentence in _SHIP_KEYS.items():
        if key in ships.model_fields_set and (value := getattr(ships, key)) not in (None, ZERO):
            yield sentence.format(f"{value:,.10g}" if isinstance(value, float) else value)


def _service(rotation: Rotation) -> Iterator[str]:
    service, vessel = rotation.service, rotation.vessel
    size = f"{vessel.teu:,} TEU" if vessel else f"{rotation.slots:,} slots"
    yield f"It has {counted(rotation.ships, 'ship')} of {size} at {service.speed_kn:g} knots."
    yield f"One sails every {service.every_h:g} h round {', '.join(service.rotation)}."
    yield f"A round trip needs {rotation.needed_h:,.0f} h of the {rotation.ships * service.every_h:,.0f} h scheduled."
    yield f"The time lost on a passage, in hours, is {service.sea_delay_h}."
    boxes = rotation.forecast.sum()
    yield f"{boxes:,.0f} boxes are forecast for a voyage, and each booking varies by {service.boxes_cv:.0%}."
    if vessel:
        yield (
            f"A call takes {service.fixed_h:g} h plus its busiest crane's moves, with "
            f"{counted(service.cranes, 'crane')} at {service.moves_per_h / service.cranes:.3g} an hour."
        )
        yield "Stowage knows the port's own bookings, and nothing of those ahead."
    else:
        yield f"A call takes {service.fixed_h:g} h plus its moves at {service.moves_per_h:g} an hour."
        yield "Stowage knows the port's own bookings, and the forecast for the rest."
    yield f"A call is on time within {service.on_time_h:g} h."


def _changes(name: str, changes: Mapping[str, Any]) -> str:
    keys = [f"no {key}" if value is None else f"{key} = {shown(value):.80}" for key, value in flattened(changes)]
    return sentences(f"It has {'; '.join(keys)}." if keys else "It changes nothing.", f"Its key is {name}.")
