"""A few ships: every line at every berth that costs less than a known plan, and then the best split."""

from dataclasses import replace
from math import inf

import numpy as np

from ....budget import Budget
from ....compiled import kernel
from ...encodings.cost_table import CostTable
from ...model.problem import BerthPlan, BerthProblem
from ..exact.subsets import best_split
from .annealing import anneal_windows
from .timing import MISSED, TimingBuffers, time_line, timed_plan, windows_of

_MOST_SHIPS = 14
_LINES_PER_EFFORT, _BATCH = 5e7, 20_000


def solve_windows(problem: BerthProblem, budget: Budget) -> BerthPlan:
    """If the search does not end, the bound is what each ship would cost with the port to itself."""
    table, buffers = windows_of(problem)
    berths, ships = table.shape
    ideal_h = np.clip(table["target"], table["release"], table["latest"])
    alone = np.maximum(table["early"] * (table["target"] - ideal_h), table["late"] * (ideal_h - table["target"]))
    least = np.where(np.isfinite(table["stay"]), alone, inf).min(axis=0)
    is_small = ships <= _MOST_SHIPS and berths * 3**ships * (berths > 2) < min(2e8 * budget.left_s, 1e9)
    plan = anneal_windows(problem, replace(budget.part(0.2), effort=min(budget.effort, 0.2)) if is_small else budget)
    ceiling = MISSED if plan.late.any() else plan.value
    if not is_small or ceiling <= least.sum() + 1e-7:
        return replace(plan, bound=ceiling if ceiling <= least.sum() + 1e-7 else float(least.sum()))

    cost, lines = np.full((berths, 2**ships), inf), np.zeros((berths, 2**ships, ships), np.int8)
    cost[:, 0], left, part = 0, _LINES_PER_EFFORT * budget.effort if budget.seconds is None else inf, budget.part(0.9)
    for first, *alike in CostTable.of(problem).kinds:
        line, depth = np.full(ships + 1, -1), 0
        while depth >= 0:
            if left <= 0 or not part.left_s:
                return replace(plan, bound=float(least.sum()))
            depth = _search(table[first], least, berths == 1, ceiling, line, depth, cost[first], lines[first], buffers)
            left -= _BATCH
        cost[alike], lines[alike] = cost[first], lines[first]
    value, subsets = best_split(cost, False)
    if value < ceiling:
        chosen = [lines[berth, subset, : int(subset).bit_count()].astype(int) for berth, subset in enumerate(subsets)]
        berth_of = np.empty(ships, int)
        berth_of[np.concatenate(chosen)] = np.repeat(np.arange(berths), list(map(len, chosen)))
        plan = timed_plan(problem, np.concatenate(chosen), berth_of)
    return replace(plan, bound=inf if plan.late.any() else plan.value)


@kernel
def _search(
    ships: np.ndarray,
    least: np.ndarray,
    is_only_berth: bool,
    ceiling: float,
    line: np.ndarray,
    depth: int,
    cost: np.ndarray,
    lines: np.ndarray,
    buffers: TimingBuffers,
) -> int:
    """A batch of depth-first steps from `line`. Returns the depth to go on from, which is negative at the end."""
    for _ in range(_BATCH):
        subset, free_h = 0, -np.inf
        for at in range(depth):
            subset, free_h = subset | 1 << line[at], max(free_h, ships[line[at]].release) + ships[line[at]].stay
        line[depth] += 1
        while line[depth] < len(ships) and (subset >> line[depth] & 1 or ships[line[depth]].stay == np.inf):
            line[depth] += 1
        if line[depth] >= len(ships):
            depth -= 1
            if depth < 0:
                break
            continue
        subset, free_h = subset | 1 << line[depth], max(free_h, ships[line[depth]].release) + ships[line[depth]].stay
        floor = so_far = time_line(ships, line, depth + 1, True, buffers)
        for ship in range(len(ships)):
            if not subset >> ship & 1:
                floor += max(least[ship], is_only_berth * ships[ship].late * (free_h - ships[ship].target))
        if floor < ceiling - 1e-9:
            if so_far < cost[subset]:
                cost[subset] = so_far
                for at in range(depth + 1):
                    lines[subset, at] = line[at]
            depth += 1
            line[depth] = -1
    return depth
