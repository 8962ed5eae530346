"""Loads boxes from the quay one after another, each where it costs least."""

import numpy as np

from ....compiled import kernel, step
from .arrays import QUAY, Stow, VesselArrays
from .exchange import attempt, hold, insert, spare_row, take, usual_place
from .stacking import free_halves


@kernel
def load_in_turn(
    ship: VesselArrays, stow: Stow, lifts: np.ndarray, stacks: np.ndarray, looks: int, is_thorough: bool
) -> int:
    """Each lift is a box with a second 20 ft box or -1. Returns how many were loaded.

    A lift follows the last one if that costs no more. Otherwise it takes the best of `looks` stacks that it fits.
    A thorough search tries the top of each stack as well as the usual place in it, and loads at any cost.
    """
    loaded, last, last_rise = 0, 0, -np.inf
    for lift in range(len(lifts)):
        box, mate = lifts[lift, 0], lifts[lift, 1]
        if stow.stack_of[box] != QUAY or (mate >= 0 and stow.stack_of[mate] != QUAY):
            continue
        if lift and ship.boxes[box].port != ship.boxes[lifts[lift - 1, 0]].port:
            last_rise = -np.inf
        halves = 2 if mate >= 0 or ship.boxes[box].is_long else 1
        least, best, best_way, seen = np.inf if is_thorough else 0.0, -1, 0, 0
        for turn in range(len(stacks)):
            at = (last + turn) % len(stacks)
            if free_halves(ship, stow, stacks[at]) < halves or not _may_bear(ship, stow, stacks[at], box):
                continue
            for way in range(4 - ship.boxes[box].is_long if is_thorough else 1 + ship.boxes[box].is_reefer):
                rise = _try_lift(ship, stow, box, mate, stacks[at], way, least, False)
                if rise < least:
                    least, best, best_way = rise, at, way
            seen += best >= 0
            if seen >= looks or (turn == 0 and best >= 0 and least <= last_rise + 0.5):
                break
        if best >= 0:
            last, last_rise = best, least if seen > 1 else last_rise
            loaded += _try_lift(ship, stow, box, mate, stacks[best], best_way, np.inf, True) < np.inf
    return loaded


@step
def _may_bear(ship: VesselArrays, stow: Stow, stack: int, index: int) -> bool:
    """A quick test, which passes more than the rules do."""
    limits, pile, box = ship.stacks[stack], stow.piles[stow.row[stack]], ship.boxes[index]
    return (
        min(pile.height_m[0], pile.height_m[1]) + box.height_m < limits.max_height_m + 0.01
        and pile.long_t + box.weight_t * (1 if box.is_long else 0.5) < limits.max_40_t + 0.01
    )


@step
def _try_lift(
    ship: VesselArrays, stow: Stow, box: int, mate: int, stack: int, way: int, most: float, keeps: bool
) -> float:
    """Ways 0 and 1 are the usual places, without and with reefers first. Ways 2 and 3 are the top's halves."""
    take(stow, 0, QUAY, 0)
    take(stow, 1, stack, 0)
    for turn in range(1 + (mate >= 0)):
        lifted = mate if turn else box
        hold(stow, 0, lifted)
        if way < 2:
            insert(stow, 1, usual_place(ship, stow, 1, lifted, way == 1), 2 * lifted)
        else:
            insert(stow, 1, stow.piles[spare_row(stow, 1)].count, 2 * lifted + (0 if turn else way & 1))
    return attempt(ship, stow, QUAY, stack, most, keeps)
