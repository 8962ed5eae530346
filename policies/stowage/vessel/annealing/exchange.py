"""The one change that every move makes: two places, each a stack or the quay, exchange some boxes."""

import numpy as np

from ....compiled import step
from .arrays import QUAY, Stow, VesselArrays
from .hatches import longest_crane, price_block
from .ship_limits import adopt_trial, is_less_safe, weigh
from .stacking import lay


@step
def spare_row(stow: Stow, side: int) -> int:
    return stow.row[len(stow.row) - 2 + side]


@step
def take(stow: Stow, side: int, stack: int, chosen: int) -> None:
    """Starts one side's trial. The boxes at the places in the set `chosen` go into its hand, and the rest stay."""
    stow.hands[side, 0] = 0
    if stack != QUAY:
        row, spare, kept = stow.row[stack], spare_row(stow, side), 0
        for place in range(stow.piles[row].count):
            if chosen >> min(place, 62) & 1:
                hold(stow, side, stow.entries[row, place] >> 1)
            else:
                stow.entries[spare, kept] = stow.entries[row, place]
                kept += 1
        stow.piles[spare].count = kept


@step
def hold(stow: Stow, side: int, box: int) -> None:
    stow.hands[side, 0] += 1
    stow.hands[side, stow.hands[side, 0]] = box


@step
def usual_place(ship: VesselArrays, stow: Stow, side: int, box: int, reefers_first: bool) -> int:
    """Where a box goes among those of a side's trial."""
    row, lifted = spare_row(stow, side), ship.boxes[box]
    place = stow.piles[row].count
    while place:
        under = ship.boxes[stow.entries[row, place - 1] >> 1]
        if under.reefer_rank <= lifted.reefer_rank if reefers_first else under.rank <= lifted.rank:
            break
        place -= 1
    return place


@step
def insert(stow: Stow, side: int, place: int, entry: int) -> None:
    row = spare_row(stow, side)
    for above in range(stow.piles[row].count, place, -1):
        stow.entries[row, above] = stow.entries[row, above - 1]
    stow.entries[row, place] = entry
    stow.piles[row].count += 1


@step
def attempt(ship: VesselArrays, stow: Stow, one: int, other: int, most: float, keeps: bool) -> float:
    """The rise in cost and penalty if both sides take their trial contents, or infinity if it would be over `most`.

    `one` may be the quay. So may `other`, which with nothing in the hands stands for no place.
    """
    terms, totals = ship.terms[0], stow.totals[0]
    rise = transverse_tm = vertical_tm = 0.0
    for side in range(1, -1, -1):
        stack = other if side else one
        if stack == QUAY:
            rise += terms.ashore * (stow.hands[1 - side, 0] - stow.hands[side, 0])
            continue
        if not lay(ship, stow, stack, spare_row(stow, side)):
            return np.inf
        new, old = stow.piles[spare_row(stow, side)], stow.piles[stow.row[stack]]
        rise += new.cost - old.cost
        transverse_tm += (new.weight_t - old.weight_t) * ship.stacks[stack].tcg_m
        vertical_tm += new.moment_tm - old.moment_tm
    _switch(ship, stow, one, other)
    first = stow.blocks[ship.stacks[other if one == QUAY else one].block]
    second_index = ship.stacks[one if other == QUAY else other].block
    second = stow.blocks[second_index]
    first_cost, first_moves = price_block(ship, stow, ship.stacks[other if one == QUAY else one].block)
    second_cost, second_moves = second.cost, second.moves
    if second.first != first.first:
        second_cost, second_moves = price_block(ship, stow, second_index)
    rise += first_cost - first.cost + second_cost - second.cost
    first_more, second_more = first_moves - first.moves, second_moves - second.moves
    fewest = totals.crane_moves + min(first_more, 0) + min(second_more, 0)
    if rise + terms.crane_move * (fewest - totals.crane_moves) - totals.penalty > most:
        _switch(ship, stow, one, other)
        return np.inf

    stow.bay_moves[first.bay] += first_more
    stow.bay_moves[second.bay] += second_more
    crane_moves = totals.crane_moves
    if first_more or second_more:
        crane_moves = longest_crane(
            ship, stow.bay_moves, fewest, crane_moves + max(first_more, 0) + max(second_more, 0)
        )
    rise += terms.crane_move * (crane_moves - totals.crane_moves)
    penalty = np.inf
    if rise - totals.penalty <= most:
        penalty = weigh(ship, stow, totals.transverse_tm + transverse_tm, totals.vertical_tm + vertical_tm)
    change = rise + penalty - totals.penalty
    if change > most or (totals.is_strict and is_less_safe(stow)):
        change = np.inf
    if change == np.inf or not keeps:
        stow.bay_moves[first.bay] -= first_more
        stow.bay_moves[second.bay] -= second_more
        _switch(ship, stow, one, other)
        return change

    second.cost, second.moves = second_cost, second_moves
    first.cost, first.moves = first_cost, first_moves
    totals.cost += rise
    totals.transverse_tm += transverse_tm
    totals.vertical_tm += vertical_tm
    totals.crane_moves = crane_moves
    adopt_trial(stow, penalty)
    _hand_over(stow, 0, one, other)
    _hand_over(stow, 1, other, one)
    return change


@step
def _switch(ship: VesselArrays, stow: Stow, one: int, other: int) -> None:
    """Swaps each side's contents with its trial. A second call swaps them back."""
    for side in range(2):
        stack, spare = other if side else one, len(stow.row) - 2 + side
        if stack != QUAY:
            old, new = stow.row[stack], stow.row[spare]
            stow.bay_t[ship.stacks[stack].bay] += stow.piles[new].weight_t - stow.piles[old].weight_t
            stow.row[stack], stow.row[spare] = new, old


@step
def _hand_over(stow: Stow, side: int, source: int, target: int) -> None:
    totals = stow.totals[0]
    for held in range(1, stow.hands[side, 0] + 1):
        box = stow.hands[side, held]
        stow.stack_of[box] = target
        if source == QUAY:
            totals.ashore -= 1
            place = totals.ashore
            while stow.quay[place] != box:
                place -= 1
            stow.quay[place] = stow.quay[totals.ashore]
        if target == QUAY:
            stow.quay[totals.ashore] = box
            totals.ashore += 1
