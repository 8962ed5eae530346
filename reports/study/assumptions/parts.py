"""A scenario's tide, fairway, pools, cranes, stoppages, yards and charter terms, in sentences."""

from collections.abc import Iterator

from ....policies.errors import counted
from ....scenarios.scenario import Scenario
from ....scenarios.schema.parts import Laytime, Stoppage
from ....scenarios.schema.tide import Tide
from ....sim.studies.titles import joined
from ...wording.numbers import sentences

_STOPPED = {"work": "cargo work", "passage": "passages", "both": "cargo work and passages"}


def part_assumptions(scenario: Scenario) -> Iterator[tuple[str, str]]:
    if scenario.tide:
        yield "Tide", sentences(*_tide(scenario.tide))
    for name, part in scenario.fairway.items():
        text = sentences(
            f"A passage takes {part.passage_h:g} h, with ships {part.spacing_h:g} h apart.",
            "Ships pass one way at a time." if part.one_way else "Ships pass both ways at once.",
            "" if part.depth_m is None else f"The depth is {part.depth_m:g} m.",
        )
        yield f"Fairway: {name}", text
    for name, pool in scenario.pools.items():
        needs = joined([f"{pool.need_of(ships)} for {ships}" for ships in scenario.classes])
        text = f"It has {pool.count} in all. A passage needs {needs}. They are back {pool.return_h:g} h after it."
        yield f"Pool: {name}", text
    for name, gear in scenario.cranes.items():
        rates = joined([f"{rate:g} an hour of {cargo}" for cargo, rate in gear.rate_per_h.items()])
        text = sentences(
            f"The set has {counted(gear.count, 'crane')} at {rates}.",
            f"A ship gets up to {gear.most_per_ship or gear.count}, each doing {gear.efficiency:.0%} of the one "
            "before.",
            "A ship that would miss its window gets those that others can spare." if gear.dealt == "by-need" else "",
        )
        yield f"Cranes: {name}", text
    for name, stoppage in scenario.stoppages.items():
        yield f"Stoppage: {name}", sentences(*_what_stops(stoppage), _when_it_stops(stoppage))
    for cargo, yard in scenario.yards.items():
        text = (
            f"It holds {yard.capacity_t:,.0f} t, and starts with {yard.opening_t:,.0f} t. By land, "
            f"{yard.inflow_t_per_h:,g} t an hour come in and {yard.outflow_t_per_h:,g} t go out."
        )
        yield f"Yard: {cargo}", text
    for name, ships in scenario.ships.items():
        if ships.laytime:
            yield f"Laytime: {name}", sentences(*_laytime(ships.laytime, scenario.currency))


def _tide(tide: Tide) -> Iterator[str]:
    if tide.gauge:
        yield (
            f"The levels come from the gauge {tide.gauge.file}." if tide.gauge.file else "The levels come from a gauge."
        )
    elif tide.constituents:
        parts = joined([f"{name} {part.amplitude_m:g} m" for name, part in tide.constituents.items()])
        yield f"The mean level is {tide.mean_m:g} m, and the tide is made of {parts}."
        if tide.is_published:
            yield "It has published phases and nodal corrections."
    else:
        yield f"The level stays at {tide.mean_m:g} m."
    yield f"Ships keep {tide.clearance_m:g} m under the keel. A berth waits {tide.hold_h:g} h for a tide."


def _what_stops(stoppage: Stoppage) -> Iterator[str]:
    if not stoppage.cranes:
        yield f"It stops {_STOPPED[stoppage.stops]}."
    elif stoppage.is_widespread:
        yield f"It stops all of the {stoppage.cranes}."
    elif stoppage.every_h:
        yield f"It stops each of the {stoppage.cranes} separately."
    else:
        yield f"It stops one of the {stoppage.cranes}."
    if stoppage.berths:
        yield f"It affects only {joined(stoppage.berths)}."


def _when_it_stops(stoppage: Stoppage) -> str:
    if stoppage.every_h:
        return f"In hours, the time between starts is {stoppage.every_h}, and its length is {stoppage.lasts_h}."
    if stoppage.table:
        return f"A table lists {counted(len(stoppage.table.from_h), 'spell')}."
    from_h, to_h = stoppage.daily_h or (0, 24)
    if stoppage.weekdays:
        return f"It lasts from {from_h:g} to {to_h:g} h on {joined(list(stoppage.weekdays))}."
    return f"It lasts from {from_h:g} to {to_h:g} h every day."


def _laytime(terms: Laytime, currency: str) -> Iterator[str]:
    if terms.rate_t_per_day:
        yield f"It allows a day for every {terms.rate_t_per_day:,g} t."
    else:
        yield f"It allows {terms.allowed_h:g} h."
    yield f"It starts {terms.turn_h:g} h after notice at {terms.notice}."
    if terms.excepts:
        yield f"It excepts {joined(list(terms.excepts))}."
    if terms.always_excepts:
        yield f"It excepts {joined(list(terms.always_excepts))} even on demurrage."
    if not terms.excepts and not terms.always_excepts:
        yield "It excepts nothing."
    yield f"Demurrage is {currency} {terms.demurrage_per_day:,.0f} a day, and despatch {terms.despatch_per_day:,.0f}."
