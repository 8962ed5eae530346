"""Rounds of annealing, each from hot to cold."""

import numpy as np

from ...budget import Budget, clock, cooling
from ...compiled import dice_from
from ..problem import BerthPlan
from ..rectangles import layout_of, plan_of_layout
from ..sequences import greedy_plan
from ..terms import Terms
from .energy import Scales
from .on_berths import BerthSearch
from .on_quays import QuaySearch

_HOT, _COLD = 0.2, 0.01
"""Temperatures, as shares of what a typical ship's stay costs."""
_MOST_ROUNDS = 12
_MOST_MOVES_SHIPS = 250
"""Beyond this many ships the moves grow in proportion, not with the square."""


def first_plan(terms: Terms) -> BerthPlan:
    if terms.problem.has_quay:
        return plan_of_layout(terms, layout_of(terms, np.argsort(terms.problem.arrival_h, kind="stable")))
    return greedy_plan(terms)


def anneal(terms: Terms, budget: Budget, rounds: int | None = None, start: BerthPlan | None = None) -> BerthPlan:
    """The best plan found. It may miss windows, if no round met them all.

    By default there is one round, or as many as fit in the time.
    """
    best = start or first_plan(terms)
    ships = len(terms.problem.ships)
    kind = QuaySearch if terms.problem.has_quay else BerthSearch
    moves = budget.effort * kind.moves_per_pair * max(ships, 5) * min(max(ships, 5), _MOST_MOVES_SHIPS)
    dice, unit = dice_from(budget.seed), terms.typical_h * terms.typical_slope
    strictness, rounds = 1.0, rounds or (1 if budget.seconds is None else _MOST_ROUNDS)
    round_s, done = 0.0, 0
    while done < rounds and not terms.is_ideal(best) and budget.left_s > 0.2 * round_s:
        steepest = strictness * (terms.table["slope"].max() or 1.0)
        peak = 500.0 * ships * terms.is_peak
        scales = Scales(peak, (steepest + peak) * terms.typical_h, 10 * (steepest + strictness * peak))
        hot = _HOT * unit * (1 + peak / 4) * strictness**0.5
        started, search = clock(), kind(terms, best)
        search.run(0, hot, scales, dice)
        is_late = terms.rank(best)[0] > 0
        for batch, temperature in cooling(budget.part(0.3 if is_late else 0.98), moves, hot, _COLD * unit * (1 + 9 * terms.is_peak)):
            search.run(batch, temperature, scales, dice)
        found = search.best()
        best, round_s, done = min(best, found, key=terms.rank), clock() - started, done + 1
        if terms.rank(found)[0] and strictness < 1e4:
            strictness, rounds = 30 * strictness, rounds + 1
    return best
