"""Simulated annealing of a stowage plan. A big ship is annealed a few stacks at a time."""

import numpy as np

from ..budget import Budget, cooling
from ..compiled import dice_from
from .best_fit import best_fit
from .counter import lifted_boxes
from .problem import StowageProblem, blocked_boxes
from .swaps import Shape, StacksByLeg, recount, run

_HOT, _COLD = 0.27, 0.15
_FEW_STACKS_HEAT = 0.9
"""With few stacks a way out of a poor plan costs more, so it is hotter by this over their number."""
_GROUP = 14
_MOVES, _MOST_MOVES = 5e6, 2e7
"""Without a time limit, for a small ship and for a big one."""
_FIRST_GROUP_MOVES, _GROWTH = 1e4, 1.004
_PURE = 0.1
"""The share of a group that comes from stacks of one destination."""
_STARTS = 20


def anneal(problem: StowageProblem, budget: Budget) -> np.ndarray:
    floor, dice, rng = blocked_boxes(problem.hold), dice_from(budget.seed), np.random.default_rng(budget.seed)
    holds = _first_plan(problem, floor, dice, budget.part(0.15))
    stacks, tiers = problem.hold.shape
    slots = np.zeros((stacks, problem.calls + 1, -(-tiers // 8) * 8), np.int8)
    slots[:, :-1, :tiers] = holds.transpose(1, 0, 2)
    has_gaps = bool((problem.loads < problem.hold.size).any())
    shape = Shape(int(tiers), has_gaps, -1 if problem.balance is None or not has_gaps else int(problem.balance))
    ship = _ship(slots, np.arange(stacks) // problem.stacks, problem.bays)
    if stacks <= _GROUP:
        moves = _MOVES * budget.effort * min(1, (problem.hold.size * problem.calls / 400) ** 2) + 1000
        for _ in range(1 if budget.seconds is None else 20):
            _anneal_group(ship, shape, np.arange(stacks), floor, moves, budget.part(0.98), dice)
    else:
        left = budget.effort * _MOST_MOVES if budget.seconds is None else np.inf
        moves = _FIRST_GROUP_MOVES
        while (before := ship.lifted.sum()) > floor and left > 0 and budget.left_s:
            _anneal_group(ship, shape, _group(ship, tiers, rng), 0, min(moves, left), budget.part(0.98), dice)
            left -= moves
            moves = min(moves * (_GROWTH if ship.lifted.sum() == before else 1), _MOVES)
    return ship.slots[:, 1:-1, :tiers].transpose(1, 0, 2).copy()


def _first_plan(problem: StowageProblem, floor: int, dice: np.ndarray, budget: Budget) -> np.ndarray:
    """The best of a snug fit and some loose ones."""
    fewest, best = np.inf, np.empty(0)
    for start in range(2 + int(_STARTS * min(budget.effort, 1))):
        holds = best_fit(problem, dice if start else None, noise=3.0 * (start > 1))
        if (rehandles := lifted_boxes(problem.hold, holds[1:]).sum()) < fewest:
            fewest, best = rehandles, holds
        if fewest <= floor or not budget.left_s:
            break
    return best


def _ship(slots: np.ndarray, bay: np.ndarray, bays: int) -> StacksByLeg:
    lifted, kept = np.zeros((2, *slots.shape[:2]), np.int64)
    bay_load = np.count_nonzero(slots, axis=2).reshape(bays, -1, slots.shape[1]).sum(axis=1).T.copy()
    ship = StacksByLeg(slots, slots.view(np.uint64), lifted, kept, bay, bay_load)
    recount(ship)
    return ship


def _anneal_group(
    ship: StacksByLeg, shape: Shape, group: np.ndarray, floor: int, moves: float, budget: Budget, dice: np.ndarray
) -> None:
    """Anneal these stacks among themselves, and keep the result if it is no worse."""
    slots = ship.slots[group]
    part = StacksByLeg(
        slots, slots.view(np.uint64), ship.lifted[group], ship.kept[group], ship.bay[group], ship.bay_load.copy()
    )
    best, fewest = part.words.copy(), int(part.lifted.sum())
    heat = 0.95 + _FEW_STACKS_HEAT / max(len(group), 2)
    for batch, temperature in cooling(budget, moves, heat * _HOT, heat * _COLD):
        if fewest <= floor:
            break
        fewest = run(part, shape, best, fewest, batch, temperature, dice)
    part.words[:] = best
    recount(part)
    if shape.balance >= 0:
        gained = np.count_nonzero(slots, axis=2) - np.count_nonzero(ship.slots[group], axis=2)
        np.add.at(ship.bay_load.T, part.bay, gained)
    ship.slots[group], ship.lifted[group], ship.kept[group] = slots, part.lifted, part.kept


def _group(ship: StacksByLeg, tiers: int, rng: np.random.Generator) -> np.ndarray:
    """A stack with a rehandle, and others, most of which hold several destinations or a gap around that call."""
    stacks, calls = np.nonzero(ship.lifted)
    pick = rng.integers(len(stacks))
    near = ship.slots[:, calls[pick] - 1 : calls[pick] + 1]
    is_mixed = (near[:, :, 0] != near[:, :, tiers - 1]).any(axis=1)
    weight = np.where(is_mixed, (1 - _PURE) / max(is_mixed.sum(), 1), _PURE / len(near))
    turn = rng.exponential(size=len(near)) / weight
    turn[stacks[pick]] = 0
    return np.argpartition(turn, _GROUP)[:_GROUP]
