"""The costs that stacks share: those of a hatch, and of the longest crane."""

import numpy as np

from ....compiled import step
from ..costs import TERMINAL_COSTS
from .arrays import NO_PORT, Stow, VesselArrays
from .stacking import free_halves

_COVER_MOVES = int(TERMINAL_COSTS.hatch_covers)


@step
def price_block(ship: VesselArrays, stow: Stow, index: int) -> tuple[float, int]:
    """A hatch's cost, and the crane's moves there."""
    terms, block = ship.terms[0], stow.blocks[index]
    in_hold = on_deck = new_cells = moves = on_cover = overstows = hold_room = 0
    opens = NO_PORT
    for stack in range(block.first, block.first_on_deck):
        pile = stow.piles[stow.row[stack]]
        in_hold |= pile.ports
        opens = min(opens, pile.first_out[0], pile.first_out[1])
        new_cells += pile.new_cells
        hold_room += free_halves(ship, stow, stack)
        moves += pile.count
    for stack in range(block.first_on_deck, block.end):
        pile = stow.piles[stow.row[stack]]
        on_deck |= pile.ports
        on_cover += pile.aboard
        moves += pile.count
        overstows += stow.exposed[stow.row[stack], opens] if in_hold else 0
    if terms.is_benchmark:
        overstows += new_cells if on_cover else 0
        return terms.hatch_overstow * overstows + terms.block_port * (_size(in_hold) + _size(on_deck)), moves
    cost = terms.hatch_overstow * overstows + terms.cover * _size(in_hold)
    cost += _room_spoilt(terms, in_hold, on_deck, hold_room)
    if terms.stack_held:
        cost += _room_held(ship, stow, block)
    if new_cells:
        return cost + terms.cover + terms.restow_here * on_cover, moves + 2 * on_cover + _COVER_MOVES
    return cost, moves


@step
def _room_spoilt(terms: np.record, in_hold: int, on_deck: int, hold_room: int) -> float:
    """A guess at what later ports will pay for room under a loaded cover, and for the scraps left by mixed ports."""
    cost = terms.hold_mixing * max(_size(in_hold) - 1, 0) + terms.deck_mixing * max(_size(on_deck) - 1, 0)
    if in_hold:
        cost += terms.hatch_mixing * (_size(in_hold | on_deck) - 1)
    if on_deck:
        latest = 0
        while on_deck >> (latest + 1):
            latest += 1
        cost += hold_room * (terms.room_covered + terms.room_covered_long * latest / terms.ports)
    return cost


@step
def _room_held(ship: VesselArrays, stow: Stow, block: np.record) -> float:
    """Cells, times the calls at which they cannot take cargo for just any port without a restow.

    A box holds its whole stack until it leaves. One in the hold also holds the deck, and any box holds the hold.
    """
    terms, hold_calls, calls = ship.terms[0], 0, 0
    in_stacks = on_deck = hold_cells = 0
    for stack in range(block.first, block.end):
        cells, own_calls = ship.stacks[stack].tiers, max(stow.piles[stow.row[stack]].latest - 1, 0)
        in_stacks, calls = in_stacks + cells * own_calls, max(calls, own_calls)
        if stack < block.first_on_deck:
            hold_cells, hold_calls = hold_cells + cells, calls
        else:
            on_deck += cells * max(own_calls, hold_calls)
    return terms.stack_held * in_stacks + terms.deck_held * on_deck + terms.hold_held * hold_cells * calls


@step
def longest_crane(ship: VesselArrays, bay_moves: np.ndarray, least: int, most: int) -> int:
    """Its moves, which are known to lie in this range."""
    adjacent = bay_moves[0]
    for bay in range(1, len(bay_moves)):
        adjacent = max(adjacent, bay_moves[bay - 1] + bay_moves[bay])
    if ship.terms[0].is_benchmark:
        return adjacent
    least = max(least, adjacent)
    while least < most:
        middle = (least + most) // 2
        if _cranes_needed(bay_moves, middle) <= ship.terms[0].cranes:
            most = middle
        else:
            least = middle + 1
    return least


@step
def _cranes_needed(bay_moves: np.ndarray, most: int) -> int:
    cranes, total = 1, 0
    for bay in range(len(bay_moves)):
        is_full = total + bay_moves[bay] > most
        cranes += is_full
        total = bay_moves[bay] + (0 if is_full else total)
    return cranes


@step
def _size(ports: int) -> int:
    count = 0
    while ports:
        ports, count = ports & (ports - 1), count + 1
    return count
