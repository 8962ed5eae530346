"""The move that pumps ballast."""

import numpy as np

from ....compiled import below, chance, step
from .arrays import Stow, VesselArrays
from .ship_limits import adopt_trial, is_less_safe, weigh


@step
def pump(ship: VesselArrays, stow: Stow, most: float, dice: np.ndarray) -> None:
    """Fills or drains one tank, or two, unless that would raise the cost and penalty by more than `most`."""
    totals, one, other = stow.totals[0], below(dice, len(ship.tanks)), below(dice, len(ship.tanks))
    one_t = _within(ship, stow, one, ship.tanks[one].capacity_t * (2 * chance(dice) - 1) ** 3)
    other_t = 0.0 if one == other else _within(ship, stow, other, one_t * (below(dice, 3) - 1))
    if not one_t:
        return
    before_t = stow.ballast_t[one], stow.ballast_t[other]
    transverse_tm = totals.transverse_tm + one_t * ship.tanks[one].tcg_m + other_t * ship.tanks[other].tcg_m
    vertical_tm = totals.vertical_tm + _fill(ship, stow, one, one_t) + _fill(ship, stow, other, other_t)
    penalty, rise = weigh(ship, stow, transverse_tm, vertical_tm), ship.terms[0].ballast * (one_t + other_t)
    if rise + penalty - totals.penalty > most or (totals.is_strict and is_less_safe(stow)):
        _fill(ship, stow, one, -one_t)
        _fill(ship, stow, other, -other_t)
        stow.ballast_t[one], stow.ballast_t[other] = before_t
    else:
        totals.cost += rise
        totals.transverse_tm, totals.vertical_tm = transverse_tm, vertical_tm
        adopt_trial(stow, penalty)


@step
def tank_moment(ship: VesselArrays, stow: Stow, index: int) -> float:
    """About the keel."""
    tank, ballast_t = ship.tanks[index], stow.ballast_t[index]
    return ballast_t * (tank.vcg_empty_m + (tank.vcg_full_m - tank.vcg_empty_m) * ballast_t / tank.capacity_t)


@step
def _within(ship: VesselArrays, stow: Stow, tank: int, more_t: float) -> float:
    return min(max(more_t, -stow.ballast_t[tank]), ship.tanks[tank].capacity_t - stow.ballast_t[tank])


@step
def _fill(ship: VesselArrays, stow: Stow, tank: int, more_t: float) -> float:
    """Returns the rise in the moment about the keel."""
    before_tm = tank_moment(ship, stow, tank)
    stow.ballast_t[tank] += more_t
    for bay in range(len(ship.bays)):
        stow.bay_t[bay] += more_t * ship.tank_shares[tank, bay]
    return tank_moment(ship, stow, tank) - before_tm
