"""The berths and quays over the coming hours, and the search for a gap in them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...model.problem import SLACK
from ...model.quay_gaps import quay_gaps
from ...model.ships_and_berths import Berth, occupancy_of, shut_within
from ...model.view import PortView
from ...planner import SOON_H, expected_free_h, expected_release_h


class Block(NamedTuple):
    """A berth, or a stretch of a quay, from a berthing to the end of the changeover after it."""

    berth: Berth
    from_m: float
    to_m: float
    from_h: float
    to_h: float


class Claim(NamedTuple):
    """The room that a ship needs."""

    from_h: float
    length_m: float
    stay_h: Mapping[Berth, float]
    """At each berth that it fits, fastest first."""
    until_h: float
    """Its room is kept at least this long."""
    place: Block | None = None
    """Its window in the template."""


def blocks_in_use(port: PortView) -> list[Block]:
    now, blocks = port.now, []
    for berth in port.berths:
        if not berth.free:
            free_h = max(expected_free_h(port, berth), now + SOON_H)
            blocks.append(Block(berth, 0, berth.quay_m, now, free_h))
        for moored in occupancy_of(berth).moorings:
            free_h = max(expected_release_h(now, berth, moored), now + SOON_H)
            blocks.append(Block(berth, moored.position_m, moored.position_m + moored.ship.length_m, now, free_h))
    return blocks


def gaps_at(claim: Claim, time_h: float, blocks: list[Block]) -> Iterator[Block]:
    """The places that it could take then: its own first if that is free, and then both ends of each gap.

    It keeps off any stretch of quay that would shut during its stay.
    """
    for berth, stay_h in claim.stay_h.items():
        if berth.closures.ends:
            if berth.closures.open_from(time_h) > time_h:
                continue
            stay_h = berth.closures.stretch(time_h, stay_h)
        to_h = max(time_h + max(stay_h, 10 * SLACK), claim.until_h) + berth.changeover_h
        in_the_way = [
            block[1:3]
            for block in blocks
            if block.berth is berth and block.from_h < to_h - SLACK and time_h < block.to_h - SLACK
        ]
        if not berth.quay_m:
            yield from () if in_the_way else (Block(berth, 0, 0, time_h, to_h),)
            continue
        shut = shut_within(berth, time_h, stay_h)
        ranges_m = quay_gaps(sorted(in_the_way), claim.length_m, berth.quay_m, berth.clearance_m, shut)
        positions_m = [end_m for ends_m in sorted(ranges_m, key=lambda ends: ends[1] - ends[0]) for end_m in ends_m]
        window = claim.place
        if (
            window
            and window.berth is berth
            and any(low - SLACK <= window.from_m <= high + SLACK for low, high in ranges_m)
        ):
            positions_m.insert(0, window.from_m)
        yield from (Block(berth, at_m, at_m + claim.length_m, time_h, to_h) for at_m in dict.fromkeys(positions_m))


def scheduled(claims: list[Claim], blocks: list[Block]) -> Iterator[Block | None]:
    """In turn, each gets the earliest gap. Of several it takes its own place, or that least in later windows' way."""
    blocks = list(blocks)
    for turn, claim in enumerate(claims):
        gaps = next(filter(None, (list(gaps_at(claim, hour, blocks)) for hour in _moments_h(claim, blocks))), [])
        block = next((gap for gap in gaps if is_own_place(claim, gap)), None)
        if gaps and not block:
            later = [other.place for other in claims[turn + 1 :] if other.place]
            block = min(gaps, key=lambda gap: (sum(_overlap_h(gap, other) for other in later), gap.to_h, _inset_m(gap)))
        yield block
        blocks += [block] if block else []


def is_own_place(claim: Claim, block: Block) -> bool:
    return claim.place is not None and claim.place[:2] == block[:2]


def _moments_h(claim: Claim, blocks: list[Block]) -> Iterator[float]:
    """At which room could come free for it, in order."""
    yield claim.from_h
    moments_h = {claim.from_h, *(block.to_h for block in blocks if block.to_h > claim.from_h)}
    for berth, stay_h in claim.stay_h.items():
        for stretch in occupancy_of(berth).stretch_closures:
            moments_h |= {stretch.closures.clear_from(hour, stay_h) for hour in moments_h}
        if berth.closures.ends:
            moments_h |= {berth.closures.open_from(hour) for hour in moments_h}
    yield from sorted(moments_h)[1:]


def _overlap_h(one: Block, other: Block) -> float:
    gap_m = max(one.from_m - other.to_m, other.from_m - one.to_m)
    if one.berth is not other.berth or (one.berth.quay_m and gap_m >= one.berth.clearance_m - SLACK):
        return 0.0
    return max(min(one.to_h, other.to_h) - max(one.from_h, other.from_h), 0.0)


def _inset_m(block: Block) -> float:
    """A ship at either end of a quay leaves the rest of it in one piece."""
    return min(block.from_m, block.berth.quay_m - block.to_m)
