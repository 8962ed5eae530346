"""Works out a whole plan's totals afresh, and saves the best plan."""

from typing import NamedTuple

import numpy as np

from ....compiled import kernel, step
from .arrays import QUAY, Stow, VesselArrays
from .ballast import tank_moment
from .hatches import longest_crane, price_block
from .ship_limits import adopt_trial, weigh
from .stacking import lay, put


class Saved(NamedTuple):
    counts: np.ndarray
    entries: np.ndarray
    ballast_t: np.ndarray


@step
def save(stow: Stow, saved: Saved) -> None:
    for stack in range(len(saved.counts)):
        row = stow.row[stack]
        saved.counts[stack] = stow.piles[row].count
        for place in range(saved.counts[stack]):
            saved.entries[stack, place] = stow.entries[row, place]
    for tank in range(len(saved.ballast_t)):
        saved.ballast_t[tank] = stow.ballast_t[tank]


@kernel
def arrive(ship: VesselArrays, stow: Stow, aboard: np.ndarray) -> None:
    """Takes in the boxes on board, as rows of box, stack, tier and half, from the bottom up."""
    for at in range(len(aboard)):
        put(ship, stow, aboard[at, 1], aboard[at, 1], aboard[at, 0], aboard[at, 2], aboard[at, 3])


@kernel
def restore(ship: VesselArrays, stow: Stow, saved: Saved, lightship_t: np.ndarray, lightship_tm: float) -> None:
    """Makes this the plan. Afterwards the cells show where each box stands."""
    terms, totals = ship.terms[0], stow.totals[0]
    totals.cost, totals.transverse_tm, totals.vertical_tm = terms.moment * lightship_tm, 0.0, lightship_tm
    for bay in range(len(ship.bays)):
        stow.bay_t[bay], stow.bay_moves[bay] = lightship_t[bay], 0
    for box in range(len(stow.stack_of)):
        stow.stack_of[box] = QUAY
    for stack in range(len(ship.stacks)):
        _restore_stack(ship, stow, saved, stack)
    for tank in range(len(ship.tanks)):
        stow.ballast_t[tank] = ballast_t = saved.ballast_t[tank]
        totals.cost += terms.ballast * ballast_t
        totals.transverse_tm += ballast_t * ship.tanks[tank].tcg_m
        totals.vertical_tm += tank_moment(ship, stow, tank)
        for bay in range(len(ship.bays)):
            stow.bay_t[bay] += ballast_t * ship.tank_shares[tank, bay]
    totals.ashore = all_moves = 0
    for box in range(len(stow.stack_of)):
        if stow.stack_of[box] == QUAY:
            stow.quay[totals.ashore] = box
            totals.ashore += 1
    for index in range(len(stow.blocks)):
        block = stow.blocks[index]
        block.cost, block.moves = price_block(ship, stow, index)
        totals.cost += block.cost
        stow.bay_moves[block.bay] += block.moves
        all_moves += block.moves
    totals.crane_moves = longest_crane(ship, stow.bay_moves, 0, all_moves)
    totals.cost += terms.ashore * totals.ashore + terms.crane_move * totals.crane_moves
    adopt_trial(stow, weigh(ship, stow, totals.transverse_tm, totals.vertical_tm))


@step
def _restore_stack(ship: VesselArrays, stow: Stow, saved: Saved, stack: int) -> None:
    totals, row = stow.totals[0], stow.row[stack]
    pile = stow.piles[row]
    pile.count = saved.counts[stack]
    for place in range(pile.count):
        stow.entries[row, place] = saved.entries[stack, place]
        stow.stack_of[saved.entries[stack, place] >> 1] = stack
    lay(ship, stow, stack, row)
    totals.cost += pile.cost
    totals.transverse_tm += pile.weight_t * ship.stacks[stack].tcg_m
    totals.vertical_tm += pile.moment_tm
    stow.bay_t[ship.stacks[stack].bay] += pile.weight_t
