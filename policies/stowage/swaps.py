"""Annealing's inner loop: swap two runs of slots over a span of legs.

Any such swap is a valid plan, once boxes above an emptied slot have settled. A stack on a leg is a row of bytes, and
is read eight tiers at a time as machine words.
"""

from typing import NamedTuple

import numpy as np

from ..compiled import below, chance, kernel, step

_ONES, _HIGHS = np.uint64(0x0101010101010101), np.uint64(0x8080808080808080)
_SEVEN, _TOP_BYTE, _ONE = np.uint64(7), np.uint64(56), np.uint64(1)
_AIMED = 55
"""The share of moves, in percent, that start from the part of a stack where a rehandle was last seen."""


class StacksByLeg(NamedTuple):
    """Arrays by stack and then by leg or call. Leg 0 is the arriving ship, and call c leads from leg c-1 to leg c."""

    slots: np.ndarray
    words: np.ndarray
    """The same memory as `slots`."""
    lifted: np.ndarray
    kept: np.ndarray
    """How many tiers a call leaves untouched."""
    bay: np.ndarray
    bay_load: np.ndarray
    """By leg and bay."""


class Shape(NamedTuple):
    tiers: int
    has_gaps: bool
    balance: int
    """Negative for no limit."""


@step
def _count(flags: np.uint64) -> int:
    return np.int64(((flags >> _SEVEN) * _ONES) >> _TOP_BYTE)  # type: ignore[return-value]


@step
def call_at(words: np.ndarray, stack: int, call: int) -> tuple[int, int]:
    """The boxes that a call lifts from a stack, and the tiers that it keeps. A byte's high bit is its flag."""
    lifted, kept, stopped = 0, 0, False
    for word in range(words.shape[2]):
        before = words[stack, call - 1, word]
        sails_on = (before + np.uint64(127 - call) * _ONES) & _HIGHS
        changed = ((before ^ words[stack, call, word]) + np.uint64(127) * _ONES) & _HIGHS
        stops = (changed | ~sails_on) & _HIGHS
        under = np.uint64(0) if stopped else (stops - _ONE) & ~stops
        lifted, kept, stopped = lifted + _count(sails_on & ~under), kept + _count(_HIGHS & under), stopped or stops != 0
    return lifted, kept


@kernel
def recount(ship: StacksByLeg) -> None:
    for stack in range(len(ship.slots)):
        for call in range(1, ship.slots.shape[1]):
            ship.lifted[stack, call], ship.kept[stack, call] = call_at(ship.words, stack, call)


@kernel
def run(
    ship: StacksByLeg, shape: Shape, best: np.ndarray, fewest: int, moves: int, temperature: float, dice: np.ndarray
) -> int:
    """Make moves at one temperature. A plan with `fewest` rehandles or fewer goes to `best`; returns its count."""
    _, legs, size = ship.words.shape
    undo, shift = np.empty((2, legs, size), np.uint64), np.zeros(legs, np.int64)
    return _moves(ship, shape, best, fewest, moves, temperature, dice, undo, shift)


@step
def _moves(
    ship: StacksByLeg,
    shape: Shape,
    best: np.ndarray,
    fewest: int,
    moves: int,
    temperature: float,
    dice: np.ndarray,
    undo: np.ndarray,
    shift: np.ndarray,
) -> int:
    stacks, legs, size = ship.words.shape
    odds = np.exp(-1 / temperature)
    total, is_saved, sore, sore_leg = 0, False, 0, 1
    for count in ship.lifted.flat:
        total += count
    for _ in range(moves):
        one, other, leg = below(dice, stacks), below(dice, stacks), 1 + below(dice, legs - 2)
        if ship.lifted[one, leg + 1] or ship.lifted[one, leg]:
            sore, sore_leg = one, leg
        length = 1 if below(dice, 3) else 1 + below(dice, 1 + below(dice, shape.tiers))
        one_tier, other_tier = below(dice, shape.tiers - length + 1), below(dice, shape.tiers - length + 1)
        if below(dice, 100) < _AIMED:
            one, leg = sore, sore_leg
            kept = ship.kept[one, leg + 1 if ship.lifted[one, leg + 1] else leg]
            one_tier = min(kept + below(dice, 2) * below(dice, shape.tiers - kept), shape.tiers - length)
        if (one == other and abs(one_tier - other_tier) < length) or _alike(
            ship, leg, one, one_tier, other, other_tier, length
        ):
            continue
        first, last = _span(ship, leg, one, one_tier, other, other_tier, dice)
        rise, allowed, leg = 0, _allowed_rise(dice, odds), first
        for call in range(first, last + 2):
            rise -= ship.lifted[one, call] + ship.lifted[other, call] * (other != one)
        while leg <= last + 1 and rise <= allowed:  # Leg by leg, since most moves fail early.
            if leg <= last:
                shift[leg] = _swap(ship, shape, undo, leg, one, one_tier, other, other_tier, length)
            rise += call_at(ship.words, one, leg)[0] + call_at(ship.words, other, leg)[0] * (other != one)
            leg += 1
        if rise <= allowed and _keeps_balance(ship, shape, shift, first, last, one, other):
            for call in range(first, last + 2):
                ship.lifted[one, call], ship.kept[one, call] = call_at(ship.words, one, call)
                ship.lifted[other, call], ship.kept[other, call] = call_at(ship.words, other, call)
            total += rise
            if total < fewest or (total == fewest and not is_saved):
                fewest, is_saved = total, True
                _copy(ship.words, best)
                if not total:
                    break
        else:
            for at in range(first, min(leg, last + 1)):
                for word in range(size):
                    ship.words[one, at, word], ship.words[other, at, word] = undo[0, at, word], undo[1, at, word]
    return fewest


@step
def _alike(ship: StacksByLeg, leg: int, one: int, one_tier: int, other: int, other_tier: int, length: int) -> bool:
    alike = True
    for offset in range(length):
        alike &= ship.slots[one, leg, one_tier + offset] == ship.slots[other, leg, other_tier + offset]
    return alike


@step
def _span(
    ship: StacksByLeg, leg: int, one: int, one_tier: int, other: int, other_tier: int, dice: np.ndarray
) -> tuple[int, int]:
    """Reach out both ways until a call changes the box in both slots. Now and then one slot will do."""
    first, last, kind = leg, leg, below(dice, 16)
    while first > 1:
        changes = (one_tier >= ship.kept[one, first]) + (other_tier >= ship.kept[other, first])
        if changes >= (1 if kind == 0 else 2):
            break
        first -= 1
    while last < ship.slots.shape[1] - 2:
        changes = (one_tier >= ship.kept[one, last + 1]) + (other_tier >= ship.kept[other, last + 1])
        if changes >= (1 if kind == 1 else 2):
            break
        last += 1
    return (leg, last) if kind == 2 else (first, leg) if kind == 3 else (first, last)


@step
def _allowed_rise(dice: np.ndarray, odds: float) -> int:
    """Metropolis's rule, drawn beforehand. Each rehandle more is accepted at these odds."""
    rise, luck = 0, chance(dice)
    while luck < odds:
        rise, luck = rise + 1, luck / odds
    return rise


@step
def _swap(
    ship: StacksByLeg,
    shape: Shape,
    undo: np.ndarray,
    leg: int,
    one: int,
    one_tier: int,
    other: int,
    other_tier: int,
    length: int,
) -> int:
    """Returns the boxes that the first stack gains."""
    slots, gained = ship.slots, 0
    for word in range(ship.words.shape[2]):
        undo[0, leg, word], undo[1, leg, word] = ship.words[one, leg, word], ship.words[other, leg, word]
    if not shape.has_gaps and max(one_tier & 7, other_tier & 7) + length <= 8:  # Each run lies within one word.
        mine_at, theirs_at = np.uint64(8 * (one_tier & 7)), np.uint64(8 * (other_tier & 7))
        differs = (ship.words[one, leg, one_tier >> 3] >> mine_at) ^ (
            ship.words[other, leg, other_tier >> 3] >> theirs_at
        )
        differs &= ~np.uint64(0) >> np.uint64(64 - 8 * length)
        ship.words[one, leg, one_tier >> 3] ^= differs << mine_at
        ship.words[other, leg, other_tier >> 3] ^= differs << theirs_at
        return 0
    for offset in range(length):
        mine, theirs = slots[one, leg, one_tier + offset], slots[other, leg, other_tier + offset]
        slots[one, leg, one_tier + offset], slots[other, leg, other_tier + offset] = theirs, mine
        gained += (theirs > 0) - (mine > 0)
    if shape.has_gaps:
        _settle(slots[one, leg], shape.tiers)
        _settle(slots[other, leg], shape.tiers)
    return gained


@step
def _settle(stack: np.ndarray, tiers: int) -> None:
    height = 0
    for tier in range(tiers):
        box, stack[tier] = stack[tier], 0
        stack[height] = box
        height += box > 0


@step
def _keeps_balance(
    ship: StacksByLeg, shape: Shape, shift: np.ndarray, first: int, last: int, one: int, other: int
) -> bool:
    """If so, it also books the boxes that changed bay."""
    gains, loses = ship.bay[one], ship.bay[other]
    if shape.balance < 0 or gains == loses:
        return True
    for leg in range(first, last + 1):
        fewest, most = 1 << 30, 0
        for bay in range(ship.bay_load.shape[1] if shift[leg] else 0):
            load = ship.bay_load[leg, bay] + shift[leg] * ((bay == gains) - (bay == loses))
            fewest, most = min(fewest, load), max(most, load)
        if most - fewest > shape.balance:
            return False
    for leg in range(first, last + 1):
        ship.bay_load[leg, gains] += shift[leg]
        ship.bay_load[leg, loses] -= shift[leg]
    return True


@step
def _copy(words: np.ndarray, best: np.ndarray) -> None:
    for stack in range(words.shape[0]):
        for leg in range(words.shape[1]):
            for word in range(words.shape[2]):
                best[stack, leg, word] = words[stack, leg, word]
