"""Rounds of annealing, each from hot to cold."""

from ....budget import Budget, clock, cooling
from ....compiled import dice_from
from ...encodings.cost_table import CostTable
from ...encodings.rectangles import greedy_layouts, plan_of_layout
from ...encodings.sequences import greedy_plan
from ...model.problem import BerthPlan
from .energy import Scales
from .on_berths import BerthSearch
from .on_quays import QuaySearch

_COLD = 0.01
_MOVES_TO_MELT = 3000
"""With time for fewer moves per ship than this, a round starts cooler, so as not to lose its first plan."""
_QUAY_WORK = 2e8
_MOST_ROUNDS = 12
_MOST_MOVES_SHIPS = 250
"""Beyond this many ships the moves grow in proportion, not with the square."""


def first_plan(costs: CostTable) -> BerthPlan:
    if costs.problem.has_quay:
        return min((plan_of_layout(costs, layout) for layout in greedy_layouts(costs)), key=costs.rank)
    return greedy_plan(costs)


def anneal(costs: CostTable, budget: Budget, rounds: int | None = None, start: BerthPlan | None = None) -> BerthPlan:
    """The best plan found. It may miss windows, if no round met them all.

    By default there is one round, or as many as fit in the time.
    """
    best = start or first_plan(costs)
    ships = len(costs.problem.ships)
    kind = QuaySearch if costs.problem.has_quay else BerthSearch
    moves = budget.effort * kind.moves_per_pair * max(ships, 5) * min(max(ships, 5), _MOST_MOVES_SHIPS)
    if costs.problem.has_quay and budget.seconds is None:  # A move on a quay takes longer the more ships there are.
        moves = min(moves, budget.effort * _QUAY_WORK / ships)
    dice, unit = dice_from(budget.seed), costs.typical_h * costs.typical_slope
    strictness, rounds = 1.0, rounds or (1 if budget.seconds is None else _MOST_ROUNDS)
    round_s, done = 0.0, 0
    while done < rounds and not costs.is_ideal(best) and budget.left_s > 0.2 * round_s:
        steepest = strictness * (costs.table["slope"].max() or 1.0)
        peak = 500.0 * ships * costs.is_peak
        scales = Scales(peak, (steepest + peak) * costs.typical_h, 10 * (steepest + strictness * peak))
        started, search = clock(), QuaySearch(costs) if costs.problem.has_quay else BerthSearch(costs, best)
        hot, cold = kind.hot * unit * (1 + peak / 4) * strictness**0.5, _COLD * unit * (1 + 9 * costs.is_peak)
        part, probed = budget.part(0.3 if costs.rank(best)[0] else 0.98), clock()
        probe = 30 if costs.problem.has_quay or ships <= 50 else 5000
        search.run(probe, cold, scales, dice)
        if budget.seconds is not None and ships > 50:
            hot *= min(max(probe * part.left_s / (clock() - probed) / ships / _MOVES_TO_MELT, 0.05), 1)
        for batch, temperature in cooling(part, moves, hot, cold):
            search.run(batch, temperature, scales, dice)
        found = search.best()
        best, round_s, done = min(best, found, key=costs.rank), clock() - started, done + 1
        if costs.rank(found)[0] and strictness < 1e4:
            strictness, rounds = 30 * strictness, rounds + 1
    return best
