"""Ships that keep their window go first, and the rest take the gaps."""

from math import inf

from ...model.bookings import Booking
from ...model.problem import SLACK
from ...model.ships_and_berths import Berth, Ship, has_room
from ...model.view import Choice, PortView, state_of
from ..rules import FirstComeFirstServed
from .space_time import Block, Claim, blocks_in_use, gaps_at, is_own_place, scheduled

_LOOK_AHEAD_H = 72
"""Windows are planned this far beyond the longest stay that could begin now."""


class KeepWindows(FirstComeFirstServed):
    """Ships that arrive in time for their berth window go first, and the rest take the gaps between windows.

    At each change it lays out in space and time the ships that have waited too long, then the windows ahead, and
    then the other waiting ships in order of arrival. No ship berths if that would delay one laid out before it.
    Where no class has a berth window, it is first come, first served.
    """

    def choose(self, port: PortView) -> Choice | None:
        state, now = state_of(port), port.now
        if state.bookings_until is None:
            return super().choose(port)
        has_a_place = [ship for ship in state.queue if port.free_berths(ship)]
        if not has_a_place:
            return None
        longest_h = max(ship.handling_at(berth) for ship in has_a_place for berth in ship.speeds)
        bookings = state.bookings_until(now + longest_h + _LOOK_AHEAD_H)
        ships, claims, agreed = _turns(port, bookings)
        blocks = blocks_in_use(port)
        plan = list(scheduled(claims, blocks))
        turns = [(turn, ship) for turn, ship in enumerate(ships) if ship in has_a_place and ship]
        for turn, ship in turns:
            if (block := plan[turn]) and block.from_h <= now + SLACK and (choice := _choice(ship, block)):
                return choice
        is_booked = [ship is None or any(ship is booking.ship for booking in bookings) for ship in ships]
        for turn, ship in turns:
            ahead = [at for at in range(len(ships)) if at < turn or (at > turn and is_booked[at])]
            for gap in gaps_at(claims[turn], now, blocks):
                trial = scheduled([claims[at] for at in ahead], [*blocks, gap])
                keeps_all = all(
                    _is_no_worse(claims[at], plan[at], new, agreed[at]) for at, new in zip(ahead, trial, strict=True)
                )
                if keeps_all and (choice := _choice(ship, gap)):
                    return choice
        news_h = [booking.lapses_h for booking in bookings] + [
            block.from_h for turn, _ in turns if (block := plan[turn])
        ]
        news_h += [ship.ready_h + state.planning.windows_yield_after_h for ship in state.queue]
        port.ask_again_at(min((hour for hour in news_h if hour > now + SLACK), default=inf))
        # A ship for which no gap will ever be long enough must take one in which a closure will hold it up.
        return next(((ship, port.free_berths(ship)[0]) for turn, ship in turns if plan[turn] is None), None)


def _turns(port: PortView, bookings: list[Booking]) -> tuple[list[Ship | None], list[Claim], list[bool]]:
    """In order of precedence: each ship if it is known, the room that it needs, and whether its place is agreed."""
    state, now = state_of(port), port.now
    booked = {booking.ship: booking for booking in bookings if booking.ship}
    starved_since_h = now - state.planning.windows_yield_after_h + SLACK
    starved = [
        ship
        for ship in state.queue
        if max(ship.ready_h, booked[ship].opens_h if ship in booked else -inf) <= starved_since_h
    ]
    others = [ship for ship in state.queue if ship not in booked and ship not in starved]
    most = state.planning.ships
    first, last = starved[:most], others[: max(most - len(starved), 0)]
    kept = [booking for booking in bookings if booking.ship not in starved]
    ships: list[Ship | None] = [*first, *(booking.ship for booking in kept), *last]
    claims = [*(_claim_of(ship, now) for ship in first), *(_booked_claim(booking, now) for booking in kept)]
    claims += [_claim_of(ship, now) for ship in last]
    return ships, claims, [False] * len(first) + [booking.is_agreed_place for booking in kept] + [False] * len(last)


def _stays_h(ship: Ship) -> dict[Berth, float]:
    return {berth: ship.handling_at(berth) for berth in ship.speeds}


def _claim_of(ship: Ship, now: float) -> Claim:
    return Claim(now, ship.length_m, _stays_h(ship), -inf)


def _booked_claim(booking: Booking, now: float) -> Claim:
    """The whole window is kept until its ship is ready. From then on, it needs only its expected stay."""
    ship, from_h, place = booking.ship, max(booking.opens_h, now), None
    if booking.place:
        berth, from_m = booking.place
        to_m = from_m + booking.length_m * bool(berth.quay_m)
        place = Block(berth, from_m, to_m, booking.opens_h, booking.closes_h + berth.changeover_h)
    if ship is None:
        return Claim(from_h, booking.length_m, booking.stay_h, booking.closes_h, place)
    is_here = ship.ready_h <= now
    until_h = -inf if is_here else booking.closes_h
    return Claim(
        max(from_h, ship.ready_h if ship.ready_h < inf else ship.arrival_h),
        ship.length_m,
        _stays_h(ship),
        until_h,
        place,
    )


def _is_no_worse(claim: Claim, before: Block | None, after: Block | None, is_agreed_place: bool) -> bool:
    """A ship may be moved to another place, unless its place is agreed. It may not berth or leave later."""
    if before is None or after is None:
        return before is None
    if is_agreed_place and is_own_place(claim, before) and not is_own_place(claim, after):
        return False
    return after.from_h <= before.from_h + SLACK and after.to_h <= before.to_h + SLACK


def _choice(ship: Ship, block: Block) -> Choice | None:
    berth = block.berth
    if not berth.quay_m:
        return (ship, berth) if berth.free else None
    return (ship, berth, block.from_m) if berth.free and has_room(berth, ship, block.from_m) else None
