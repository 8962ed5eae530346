"""A scenario's tide, fairway, pools, cranes, stoppages, yards and charter terms, and a user's parts, in sentences."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....scenarios.scenario import Scenario
from ....scenarios.schema.parameter_grid import shown
from ....scenarios.schema.parts import Laytime, Stoppage
from ....scenarios.schema.tide import Tide
from ...wording.marks import N_
from ...wording.numbers import sentences
from ...wording.titles import joined
from ...wording.translation import _, fill, ngettext, translate

_STOPPED = {
    "work": N_("It stops cargo work."),
    "passage": N_("It stops passages."),
    "both": N_("It stops cargo work and passages."),
}
_HELD = {
    "passage": N_("It has {count} in all. A passage needs {needs}. They are back {return_h:g} h after it."),
    "stay": N_(
        "It has {count} in all. A stay needs {needs}. A ship waits at anchor until they are free, and holds them from "
        "when it is given its berth. They are back {return_h:g} h after it leaves."
    ),
}
_NOTICE = {
    "arrival": N_("It starts {hours:g} h after notice at arrival."),
    "ready": N_("It starts {hours:g} h after notice, given when the ship is ready."),
    "berth": N_("It starts {hours:g} h after notice at berth."),
}


def part_assumptions(scenario: Scenario) -> Iterator[tuple[str, str]]:
    if scenario.tide:
        yield _("Tide"), sentences(*_tide(scenario.tide))
    for name, part in scenario.fairway.items():
        text = sentences(
            _(
                "A passage takes {passage_h:g} h, with ships {spacing_h:g} h apart.",
                passage_h=part.passage_h,
                spacing_h=part.spacing_h,
            ),
            _("Ships pass one way at a time.") if part.one_way else _("Ships pass both ways at once."),
            "" if part.depth_m is None else _("The depth is {depth_m:g} m.", depth_m=part.depth_m),
        )
        yield _("Fairway: {name}", name=name), text
    for name, pool in scenario.pools.items():
        needs = joined([_("{count} for {ships}", count=pool.need_of(ships), ships=ships) for ships in scenario.classes])
        text = fill(_HELD[pool.held], {"count": pool.count, "needs": needs, "return_h": pool.return_h})
        yield _("Pool: {name}", name=name), text
    for name, gear in scenario.cranes.items():
        rates = joined(
            [_("{rate:g} an hour of {cargo}", rate=rate, cargo=cargo) for cargo, rate in gear.rate_per_h.items()]
        )
        text = sentences(
            _("The set has {cranes:#crane} at {rates}.", cranes=gear.count, rates=rates),
            _(
                "A ship gets up to {most}, each doing {efficiency:.0%} of the one before.",
                most=gear.most_per_ship or gear.count,
                efficiency=gear.efficiency,
            ),
            _("A ship that would miss its window gets those that others can spare.") if gear.dealt == "by-need" else "",
        )
        yield _("Cranes: {name}", name=name), text
    for name, stoppage in scenario.stoppages.items():
        yield _("Stoppage: {name}", name=name), sentences(*_what_stops(stoppage), _when_it_stops(stoppage))
    for cargo, yard in scenario.yards.items():
        text = _(
            "It holds {capacity_t:,.0f} t, and starts with {opening_t:,.0f} t. By land, {inflow_t_per_h:,g} t an hour "
            "come in and {outflow_t_per_h:,g} t go out.",
            capacity_t=yard.capacity_t,
            opening_t=yard.opening_t,
            inflow_t_per_h=yard.inflow_t_per_h,
            outflow_t_per_h=yard.outflow_t_per_h,
        )
        yield _("Yard: {cargo}", cargo=cargo), text
    for name, ships in scenario.ships.items():
        if ships.laytime:
            yield _("Laytime: {name}", name=name), sentences(*_laytime(ships.laytime, scenario.currency))
    for name in dict.fromkeys(name for case in scenario.cases().values() for name in case.parts):
        yield _("Part: {name}", name=name), _user_part(scenario.parts.get(name, {}))


def _user_part(keys: Mapping[str, Any]) -> str:
    given = [f"{key} = {shown(value)}" for key, value in keys.items()]
    return sentences(
        _("It is a part of your own, which acts in every case."),
        _("The scenario sets {keys}.", keys=joined(given)) if given else "",
        _("The load and the policies' estimates do not allow for it."),
    )


def _tide(tide: Tide) -> Iterator[str]:
    if tide.gauge:
        yield (
            _("The levels come from the gauge {file}.", file=tide.gauge.file)
            if tide.gauge.file
            else _("The levels come from a gauge.")
        )
    elif tide.constituents:
        parts = joined([f"{name} {part.amplitude_m:g} m" for name, part in tide.constituents.items()])
        yield _("The mean level is {mean_m:g} m, and the tide is made of {parts}.", mean_m=tide.mean_m, parts=parts)
        if tide.is_published:
            yield _("It has published phases and nodal corrections.")
    else:
        yield _("The level stays at {mean_m:g} m.", mean_m=tide.mean_m)
    yield _(
        "Ships keep {clearance_m:g} m under the keel. A berth waits {hold_h:g} h for a tide.",
        clearance_m=tide.clearance_m,
        hold_h=tide.hold_h,
    )


def _what_stops(stoppage: Stoppage) -> Iterator[str]:
    if not stoppage.cranes:
        yield translate(_STOPPED[stoppage.stops])
    elif stoppage.is_widespread:
        yield _("It stops all of the cranes in the set “{cranes}”.", cranes=stoppage.cranes)
    elif stoppage.every_h:
        yield _("It stops each of the cranes in the set “{cranes}” separately.", cranes=stoppage.cranes)
    else:
        yield _("It stops one of the cranes in the set “{cranes}”.", cranes=stoppage.cranes)
    if stoppage.berths:
        yield _("It affects only {berths}.", berths=joined(stoppage.berths))


def _when_it_stops(stoppage: Stoppage) -> str:
    if stoppage.every_h:
        return _(
            "In hours, the time between starts is {every_h}, and its length is {lasts_h}.",
            every_h=stoppage.every_h,
            lasts_h=stoppage.lasts_h,
        )
    if stoppage.table:
        return ngettext("A table lists {count:,} spell.", "A table lists {count:,} spells.", len(stoppage.table.from_h))
    from_h, to_h = stoppage.daily_h or (0, 24)
    if stoppage.weekdays:
        return _(
            "It lasts from {from_h:g} to {to_h:g} h on {weekdays}.",
            from_h=from_h,
            to_h=to_h,
            weekdays=joined(stoppage.weekdays),
        )
    return _("It lasts from {from_h:g} to {to_h:g} h every day.", from_h=from_h, to_h=to_h)


def _laytime(terms: Laytime, currency: str) -> Iterator[str]:
    if terms.rate_t_per_day:
        yield _("It allows a day for every {rate_t_per_day:,g} t.", rate_t_per_day=terms.rate_t_per_day)
    else:
        yield _("It allows {allowed_h:g} h.", allowed_h=terms.allowed_h)
    yield fill(_NOTICE[terms.notice], {"hours": terms.turn_h})
    if terms.excepts:
        yield _("It excepts {excepts}.", excepts=joined(terms.excepts))
    if terms.always_excepts:
        yield _("It excepts {always_excepts} even on demurrage.", always_excepts=joined(terms.always_excepts))
    if not terms.excepts and not terms.always_excepts:
        yield _("It excepts nothing.")
    yield _(
        "Demurrage is {currency} {demurrage_per_day:,.0f} a day, and despatch {despatch_per_day:,.0f}.",
        currency=currency,
        demurrage_per_day=terms.demurrage_per_day,
        despatch_per_day=terms.despatch_per_day,
    )
