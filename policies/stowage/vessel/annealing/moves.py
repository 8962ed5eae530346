"""The annealing loop, and how it chooses the boxes to exchange."""

from typing import NamedTuple

import numpy as np

from ....compiled import below, chance, kernel, step
from .arrays import LIMITS, QUAY, Stow, VesselArrays
from .ballast import pump
from .exchange import attempt, hold, insert, spare_row, take, usual_place
from .restows import list_restows
from .ship_limits import fine
from .stacking import free_halves
from .tally import Saved, save

_NOTHING, _BOX, _CELL, _PORT, _TOP, _ALL = range(6)
"""What is taken from a stack, given one of its boxes."""
_MOVES_A_LIST = 128
"""So often, the boxes that cause restows are listed afresh."""


class Choices(NamedTuple):
    stacks: np.ndarray
    """Those that arrived with room."""
    port_starts: np.ndarray
    """Each port's first box to load, and then their number."""
    by_weight: np.ndarray
    """The boxes in order of length and weight."""
    weight_place: np.ndarray
    """Each box's place in that order."""
    restows: np.ndarray
    """Room for a list of the boxes that cause them."""


class Fining(NamedTuple):
    """Every so many moves, the fine for a broken limit rises and that for a kept one falls."""

    every: int
    rise: float
    fall: float
    least: float
    most: float


@kernel
def run(
    ship: VesselArrays,
    stow: Stow,
    choices: Choices,
    best: Saved,
    moves: int,
    heat: float,
    fining: Fining,
    dice: np.ndarray,
) -> None:
    """Saves the cheapest plan that keeps the ship's limits."""
    totals, next_save, restows = stow.totals[0], 0, 0
    for start in range(0, moves, fining.every):
        _adjust_fines(stow, fining)
        for move in range(start, min(start + fining.every, moves)):
            if ship.terms[0].focus and not move % _MOVES_A_LIST:
                restows = list_restows(ship, stow, choices.restows)
            most = -heat * np.log(chance(dice))
            if ship.terms[0].uses_ballast and not below(dice, 3 if totals.penalty else 16):
                pump(ship, stow, most / 10, dice)
            elif len(stow.stack_of) and len(choices.stacks):
                one, other = _propose(ship, stow, choices, restows, dice)
                if one != other:
                    attempt(ship, stow, one, other, most, True)
            if (
                not totals.penalty
                and totals.cost < totals.best_cost - 1e-9
                and (move >= next_save or move == moves - 1)
            ):
                totals.best_cost, next_save = totals.cost, move + len(stow.stack_of) // 4
                save(stow, best)


@step
def _adjust_fines(stow: Stow, fining: Fining) -> None:
    for limit in range(LIMITS):
        factor = fining.rise if stow.excess[0, limit] else fining.fall
        stow.fines[limit] = min(max(stow.fines[limit] * factor, fining.least), fining.most)
    stow.totals[0].penalty = fine(stow, 0)


@step
def _propose(ship: VesselArrays, stow: Stow, choices: Choices, restows: int, dice: np.ndarray) -> tuple[int, int]:
    """Sets out a trial, and returns its two places. They are the same if there is nothing to try."""
    totals = stow.totals[0]
    from_quay = totals.ashore and below(dice, 100) < min(2 + totals.ashore, 20)
    box = stow.quay[below(dice, totals.ashore)] if from_quay else below(dice, len(stow.stack_of))
    if restows and not from_quay and chance(dice) < ship.terms[0].focus:
        box = choices.restows[below(dice, restows)]
    one, kind = stow.stack_of[box], below(dice, 100)
    if kind < 3 and one != QUAY:
        _reorder(stow, one, box, dice)
        return one, QUAY
    other, partner = _partner(ship, stow, choices, box, dice)
    if kind < 4:
        other, partner = QUAY, -1
    if one == other:
        return QUAY, QUAY
    gives, gets = _shares(ship, stow, box, other, partner, dice)
    for side in range(2):
        _pick(ship, stow, side, other if side else one, partner if side else box, gets if side else gives, dice)
    if not totals.may_unload and min(one, other) == QUAY:
        side = int(other == QUAY)
        if stow.hands[1 - side, 0] > stow.hands[side, 0]:
            return QUAY, QUAY
    for side in range(2):
        if (other if side else one) != QUAY:
            _receive(ship, stow, side, dice)
    return one, other


@step
def _partner(ship: VesselArrays, stow: Stow, choices: Choices, box: int, dice: np.ndarray) -> tuple[int, int]:
    """Another place, and a box in it or -1."""
    kind, count, port = below(dice, 100), len(stow.stack_of), ship.boxes[box].port
    if kind < 25:
        reach = count // 12 + 2
        place = choices.weight_place[box] + below(dice, 2 * reach + 1) - reach
        partner = choices.by_weight[min(max(place, 0), count - 1)]
        return stow.stack_of[partner], partner
    first = choices.port_starts[port]
    partner = first + below(dice, choices.port_starts[port + 1] - first)
    stack = stow.stack_of[partner]
    if kind < 45:
        return stack, partner
    if kind < 75 and stack != QUAY:
        block = stow.blocks[ship.stacks[stack].block]
        first, end = (
            (block.first_on_deck, block.end) if ship.stacks[stack].on_deck else (block.first, block.first_on_deck)
        )
        stack = first + below(dice, end - first)
    else:
        stack = choices.stacks[below(dice, len(choices.stacks))]
    row = stow.row[stack]
    return stack, stow.entries[row, below(dice, stow.piles[row].count)] >> 1 if stow.piles[row].count else -1


@step
def _shares(ship: VesselArrays, stow: Stow, box: int, other: int, partner: int, dice: np.ndarray) -> tuple[int, int]:
    """What each side gives."""
    kind, is_long = below(dice, 100), ship.boxes[box].is_long
    has_room = other == QUAY or free_halves(ship, stow, other) > is_long
    if partner < 0 or (has_room and below(dice, 100) < 40):
        return _CELL if kind < 55 else _BOX if kind < 65 else _PORT if kind < 85 else _TOP, _NOTHING
    if kind < 35 and is_long == ship.boxes[partner].is_long:
        return _BOX, _BOX
    if kind < 70:
        return _CELL, _CELL
    if kind < 80:
        return _PORT, _PORT
    if kind < 88:
        return _ALL, _ALL
    return _TOP if kind < 97 else _CELL, _TOP


@step
def _pick(ship: VesselArrays, stow: Stow, side: int, stack: int, box: int, share: int, dice: np.ndarray) -> None:
    chosen = _chosen(ship, stow, stow.row[stack], box, share, dice) if stack != QUAY and share != _NOTHING else 0
    take(stow, side, stack, chosen)
    if stack == QUAY and share != _NOTHING:
        hold(stow, side, box)
        for _ in range(4 if share != _BOX and not ship.boxes[box].is_long else 0):
            mate = stow.quay[below(dice, stow.totals[0].ashore)]
            if mate != box and not ship.boxes[mate].is_long:
                hold(stow, side, mate)
                break


@step
def _chosen(ship: VesselArrays, stow: Stow, row: int, box: int, share: int, dice: np.ndarray) -> int:
    """The set of places to take from a row."""
    if share == _ALL:
        return -1
    box_at = shorts = of_port = 0
    for place in range(min(stow.piles[row].count, 62)):
        other = stow.entries[row, place] >> 1
        box_at = place if other == box else box_at
        shorts += not ship.boxes[other].is_long
        of_port |= (ship.boxes[other].port == ship.boxes[box].port) << place
    if share == _PORT:
        return of_port
    if share == _TOP:
        return -1 << (box_at & ~1 if box_at < shorts else box_at)
    if share == _CELL and box_at < shorts:
        return 1 << box_at | 1 << (
            min(box_at ^ 1, shorts - 1) if below(dice, 2) else (box_at + 1 + below(dice, shorts - 1)) % shorts
        )
    return 1 << box_at


@step
def _receive(ship: VesselArrays, stow: Stow, side: int, dice: np.ndarray) -> None:
    """Puts the other side's hand into this side's trial."""
    way = below(dice, 32)
    for held in range(1, stow.hands[1 - side, 0] + 1):
        box = stow.hands[1 - side, held]
        if way < (8 if ship.boxes[box].is_reefer else 1):
            place = below(dice, stow.piles[spare_row(stow, side)].count + 1)
            insert(stow, side, place, 2 * box + (way & 1 if way else below(dice, 2)))
        else:
            insert(stow, side, usual_place(ship, stow, side, box, way >= 20), 2 * box)


@step
def _reorder(stow: Stow, stack: int, box: int, dice: np.ndarray) -> None:
    """Sets out a trial with a box at another place in its own stack."""
    row, place = stow.row[stack], 0
    while stow.entries[row, place] >> 1 != box:
        place += 1
    take(stow, 0, stack, 1 << place if place < 62 else 0)
    if stow.hands[0, 0]:
        insert(stow, 0, below(dice, stow.piles[row].count), 2 * box + (not below(dice, 4)))
    stow.hands[0, 0] = stow.hands[1, 0] = 0
