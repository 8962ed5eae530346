"""A scenario's berths, ships and what-ifs, in sentences that a reader can check."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....scenarios.scenario import Scenario
from ....scenarios.schema.berths import EVERY_CLASS, BerthGroup, Closure, Quay
from ....scenarios.schema.distributions import ZERO
from ....scenarios.schema.overlay import flattened
from ....scenarios.schema.parameter_grid import shown
from ....scenarios.schema.ships import ShipClass
from ....scenarios.world.traffic.rotations import Rotation, rotations_of
from ...wording.marks import N_
from ...wording.numbers import sentences
from ...wording.titles import Titles, joined, key_title, quoted
from ...wording.translation import _, fill, ngettext
from ..findings.fuel_and_windows import sailing_assumptions
from .parts import part_assumptions
from .vessels import vessel_assumptions

_SHIP_KEYS = {
    "immersion_t_per_cm": N_("A centimetre of draught takes {value} t."),
    "interarrival_h": N_("The time between arrivals, in hours, is {value}."),
    "traffic_scale": N_("Their traffic is scaled by {value}."),
    "lateness_h": N_("Their lateness, in hours, is {value}."),
    "handling_h": N_("The handling time, in hours, is {value}."),
    "cargo_t": N_("The cargo, in tonnes, is {value}."),
    "rate_t_per_h": N_("The handling rate, in tonnes an hour, is {value}."),
    "moves": N_("The number of moves is {value}."),
    "moves_per_h": N_("The number of moves an hour is {value}."),
    "readiness_h": N_("The time until a ship is ready to berth, in hours, is {value}."),
    "length_m": N_("The length, in metres, is {value}."),
    "draught_m": N_("The draught, in metres, is {value}."),
    "weight": N_("Their priority weight is {value}."),
    "diverts_after_h": N_("They go elsewhere if they expect to wait over {value} h for a berth."),
    "lost_call_cost": N_("A lost call costs {value}."),
    "notice_h": N_("They give {value} h of notice."),
    "eta_error_h": N_("The error in the ETA, in hours, is {value}."),
    "handling_estimate_ratio": N_("The estimated handling time over the true one is {value}."),
}


def inputs_of(scenario: Scenario) -> list[tuple[str, str]]:
    """Pairs of a topic and what the scenario says about it."""
    titles = Titles.of(scenario)
    return [
        *(
            (_("Berths: {name}", name=titles.group(name)), sentences(*_berths(group, titles)))
            for name, group in scenario.berths.items()
        ),
        *((_("Quay: {name}", name=name), sentences(*_berths(group, titles))) for name, group in scenario.quays.items()),
        *(
            (_("Ships: {name}", name=titles.member(name)), sentences(*_ships(ships)))
            for name, ships in scenario.ships.items()
        ),
        *(
            (_("Service: {name}", name=rotation.name), sentences(*_service(rotation)))
            for rotation in rotations_of(scenario)
        ),
        *vessel_assumptions(scenario),
        *[(_("Traffic"), _("All of it is scaled by {traffic_scale:g}.", traffic_scale=scenario.traffic_scale))]
        * (scenario.traffic_scale != 1),
        *[(_("Handling"), _("All its times are scaled by {handling_scale:g}.", handling_scale=scenario.handling_scale))]
        * (scenario.handling_scale != 1),
        *part_assumptions(scenario),
        *sailing_assumptions(scenario),
        *(
            (_("What-if: {name}", name=titles.what_if(name)), _changes(name, keys))
            for name, keys in scenario.what_if.items()
        ),
        *(
            (
                _("Varied: {key}", key=key_title(key)[0]),
                _("The key {key} takes the values {values}.", key=key, values=joined(list(map(shown, values)))),
            )
            for key, values in scenario.vary.items()
        ),
    ]


def _berths(group: BerthGroup, titles: Titles) -> Iterator[str]:
    if isinstance(group, Quay):
        yield ngettext("It has {count:,} quay.", "It has {count:,} quays.", group.count)
    else:
        yield _("It has {berths:#berth}.", berths=group.count)
    if group.port:
        yield _("It is in {port}.", port=group.port)
    if group.length_m:
        yield _("The length is {length_m:g} m.", length_m=group.length_m)
    if isinstance(group, Quay):
        yield _("Ships lie {clearance_m:g} m apart or more.", clearance_m=group.clearance_m)
    if group.depth_m:
        yield _("The depth is {depth_m:g} m.", depth_m=group.depth_m)
    if group.accepts is not None:
        classes = joined([quoted(titles.member(name)) for name in group.accepts])
        yield _("It takes only {classes}.", classes=classes) if classes else _("It takes no ships.")
    for name, speed in group.speed.items():
        if name == EVERY_CLASS:
            yield _("It works at {speed:g} times the usual speed.", speed=speed)
        else:
            yield _("It works “{name}” at {speed:g} times the usual speed.", name=titles.member(name), speed=speed)
    if group.changeover_h:
        yield _("Changing ships takes {changeover_h:g} h.", changeover_h=group.changeover_h)
    if group.downtime:
        yield _("A berth is down after {chance:.1%} of calls.", chance=group.downtime.chance)
        yield _("Its time down, in hours, is {lasts_h}.", lasts_h=group.downtime.lasts_h)
    for closure in group.closures:
        yield from _closure(closure, group)


def _closure(closure: Closure, group: BerthGroup) -> Iterator[str]:
    yield _("It is closed for {days:#day} from day {start_day:g}.", days=closure.days, start_day=closure.start_day)
    if closure.is_partial:
        yield _(
            "That closes only the stretch from {from_m:g} to {to_m:g} m.",
            from_m=closure.from_m or 0,
            to_m=closure.to_m or group.length_m,
        )
    if closure.every_days:
        yield _("That closure comes back every {days:#day}.", days=closure.every_days)


def _ships(ships: ShipClass) -> Iterator[str]:
    if ships.port:
        yield _("They call at {port}.", port=ships.port)
    if ships.table and ships.table.file:
        yield _("The table {file} lists {ships:#ship}.", file=ships.table.file, ships=len(ships.table.arrival_h))
    elif ships.table:
        yield _("The table in the scenario lists {ships:#ship}.", ships=len(ships.table.arrival_h))
    if ships.timetable:
        hours = joined([f"{hour:g}" for hour in ships.timetable.at_h])
        yield _("They are due at hour {hours} of every {every_h:g}.", hours=hours, every_h=ships.timetable.every_h)
    if ships.monthly_profile:
        ratio = " : ".join(f"{share:.3g}" for share in ships.monthly_profile)
        yield _("Their traffic by month is in the ratio {ratio}.", ratio=ratio)
    if ships.gives("moves"):
        yield _("A move is {teu_per_move:g} TEU.", teu_per_move=ships.teu_per_move)
    elif ships.cargo:
        yield (
            _("They load {cargo}.", cargo=ships.cargo)
            if ships.operation == "load"
            else _("They discharge {cargo}.", cargo=ships.cargo)
        )
    if ships.daylight_only:
        yield _("They make their passage only by daylight.")
    for key, sentence in _SHIP_KEYS.items():
        if key in ships.model_fields_set and (value := getattr(ships, key)) not in (None, ZERO):
            yield fill(sentence, {"value": f"{value:,.10g}" if isinstance(value, float) else value})


def _service(rotation: Rotation) -> Iterator[str]:
    service, vessel = rotation.service, rotation.vessel
    size = _("{teu:,} TEU", teu=vessel.teu) if vessel else _("{slots:#slot}", slots=rotation.slots)
    yield _(
        "It has {ships:#ship} of {size} at {speed_kn:g} knots.",
        ships=rotation.ships,
        size=size,
        speed_kn=service.speed_kn,
    )
    yield _(
        "One sails every {every_h:g} h round {rotation}.", every_h=service.every_h, rotation=", ".join(service.rotation)
    )
    yield _(
        "A round trip needs {needed_h:,.0f} h of the {scheduled_h:,.0f} h scheduled.",
        needed_h=rotation.needed_h,
        scheduled_h=rotation.ships * service.every_h,
    )
    yield _("The time lost on a passage, in hours, is {sea_delay_h}.", sea_delay_h=service.sea_delay_h)
    boxes = rotation.forecast.sum()
    yield _(
        "{boxes:,.0f} boxes are forecast for a voyage, and each booking varies by {boxes_cv:.0%}.",
        boxes=boxes,
        boxes_cv=service.boxes_cv,
    )
    if vessel:
        yield _(
            "A call takes {fixed_h:g} h plus its busiest crane's moves, with {cranes:#crane} at {rate:.3g} an hour.",
            fixed_h=service.fixed_h,
            cranes=service.cranes,
            rate=service.moves_per_h / service.cranes,
        )
        yield _("Stowage knows the port's own bookings, and nothing of those ahead.")
    else:
        yield _(
            "A call takes {fixed_h:g} h plus its moves at {moves_per_h:g} an hour.",
            fixed_h=service.fixed_h,
            moves_per_h=service.moves_per_h,
        )
        yield _("Stowage knows the port's own bookings, and the forecast for the rest.")
    yield _("A call is on time within {on_time_h:g} h.", on_time_h=service.on_time_h)


def _changes(name: str, changes: Mapping[str, Any]) -> str:
    keys = [
        _("no {key}", key=key) if value is None else f"{key} = {shown(value):.80}" for key, value in flattened(changes)
    ]
    return sentences(
        _("It has {keys}.", keys="; ".join(keys)) if keys else _("It changes nothing."),
        _("Its key is {name}.", name=name),
    )
