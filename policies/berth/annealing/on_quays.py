"""Annealing on quays: change the order in which ships are laid, and the berth and side that each asks for."""

import numpy as np

from ...compiled import below, chance, kernel, step
from ..problem import BerthPlan
from ..rectangles import ANYWHERE, LOOKBACK, carry, greedy_layouts, lay, plan_of_layout
from ..terms import Terms
from .energy import Scales, energy_of


class QuaySearch:
    moves_per_pair = 200
    hot = 0.2

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._layout = min(greedy_layouts(terms), key=lambda layout: terms.rank(plan_of_layout(terms, layout)))
        self._best = self._layout.copy()
        self._lowest = np.array([np.inf])

    def run(self, moves: int, temperature: float, scales: Scales, dice: np.ndarray) -> None:
        terms = self._terms
        _run(terms.table, terms.span, scales, self._layout, self._best, self._lowest, moves, temperature, dice)

    def best(self) -> BerthPlan:
        return plan_of_layout(self._terms, self._best)


@kernel
def _run(
    table: np.ndarray,
    span: np.ndarray,
    scales: Scales,
    layout: np.ndarray,
    best: np.ndarray,
    lowest: np.ndarray,
    moves: int,
    temperature: float,
    dice: np.ndarray,
) -> None:
    turns = len(layout)
    first_ship = turns - table.shape[1]
    trial, nearby = layout.copy(), np.empty(turns, np.int64)
    energy = _energy(table, scales, layout, first_ship)
    for _ in range(moves + 1):
        if energy < lowest[0] - 1e-9:
            lowest[0] = energy
            _copy(layout, best, first_ship, turns)
        first, last = _change(table, layout, trial, first_ship, dice)
        last = _lay_again(table, span, layout, trial, first, last, nearby)
        new_energy = _energy(table, scales, trial, first_ship)
        if new_energy <= energy - temperature * np.log(chance(dice)):
            energy = new_energy
            _copy(trial, layout, first, last)
        else:
            _copy(layout, trial, first, last)


@step
def _change(
    table: np.ndarray, layout: np.ndarray, trial: np.ndarray, first_ship: int, dice: np.ndarray
) -> tuple[int, int]:
    """Alter the trial a little. Returns the range of turns that it touched."""
    ships = len(layout) - first_ship
    at = to = first_ship + below(dice, ships)
    kind = below(dice, 10)
    if kind < 7:
        reach = 1 + below(dice, 4 if below(dice, 4) else min(ships, 30))
        to = min(max(at + (reach if below(dice, 2) else -reach), first_ship), len(layout) - 1)
        if kind < 3:
            trial[at] = layout[to]
        else:
            way = 1 if to > at else -1
            for turn in range(at, to, way):
                trial[turn] = layout[turn + way]
        trial[to] = layout[at]
    if kind >= 7 or not below(dice, 3):
        berth = below(dice, len(table))
        if len(table) > 1 and below(dice, 2):
            trial[to].wish = berth if table[berth, trial[to].ship].stay < np.inf and below(dice, 2) else ANYWHERE
        else:
            trial[to].far_side = 1 - trial[to].far_side
    return min(at, to), max(at, to) + 1


@step
def _lay_again(
    table: np.ndarray,
    span: np.ndarray,
    layout: np.ndarray,
    trial: np.ndarray,
    first: int,
    last: int,
    nearby: np.ndarray,
) -> int:
    """Lay the changed turns, and the later ships that could meet one that moved. Returns the end of the range."""
    changed, stirred_until_h = last, -np.inf
    for turn in range(first, len(layout)):
        old, new = layout[turn], trial[turn]
        if turn < changed or _release(table, new.ship) < stirred_until_h:
            lay(table, span, trial, turn, LOOKBACK, nearby)
            last = max(last, turn + 1)
            if new.ship != old.ship or new.start != old.start or new.low != old.low or new.berth != old.berth:
                stirred_until_h = max(stirred_until_h, old.clear, new.clear)
        elif turn <= last:
            carry(trial, turn)
            if new.last_start != old.last_start or new.last_clear != old.last_clear:
                last = turn + 1
    return last


@step
def _release(table: np.ndarray, ship: int) -> float:
    release_h = np.inf
    for berth in range(len(table)):
        release_h = min(release_h, table[berth, ship].release)
    return release_h


@step
def _energy(table: np.ndarray, scales: Scales, layout: np.ndarray, first_ship: int) -> float:
    total, peak = 0.0, -np.inf
    for turn in range(first_ship, len(layout)):
        laid = layout[turn]
        term = table[laid.berth, laid.ship]
        total, peak = total + energy_of(term, laid.start, scales), max(peak, laid.start + term.peak)
    return total + scales.peak * peak


@step
def _copy(source: np.ndarray, target: np.ndarray, first: int, last: int) -> None:
    for turn in range(first, last):
        target[turn] = source[turn]
