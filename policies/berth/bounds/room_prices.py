"""A lower bound for quays. Room has a price at each step of time, and each ship takes its cheapest stay."""

import numpy as np

from ...budget import Budget
from ...compiled import kernel
from ..encodings.cost_table import CostTable
from ..encodings.time_grid import TimeGrid
from ..model.packing import quay_shares
from .ascent import ascend


def price_room(costs: CostTable, grid: TimeGrid, ceiling: float, steps: int, budget: Budget) -> float:
    table, counts = costs.by_kind
    blocks = []
    for row, kind, count in zip(table, costs.kinds, counts, strict=True):
        if costs.problem.quay_m[kind[0]]:
            blocks.append(quay_shares(np.minimum(row["width"] / costs.span[kind[0]], 1)))
        else:
            blocks.append(np.full((1, len(row)), 1 / count))
    shares, first_row = np.vstack(blocks), np.cumsum([0, *map(len, blocks)])

    def relax(prices: np.ndarray) -> tuple[float, np.ndarray]:
        return _relax(grid.table, grid.off_grid, shares, first_row, prices)

    return ascend(relax, np.zeros((len(shares), grid.steps)), (0.0, np.inf), ceiling, ceiling - 1e-9, steps, budget)[0]


@kernel
def _relax(
    table: np.ndarray, off_grid: np.ndarray, shares: np.ndarray, first_row: np.ndarray, prices: np.ndarray
) -> tuple[float, np.ndarray]:
    rows, steps = prices.shape
    so_far, excess = np.zeros((steps + 1, rows)), np.full((rows, steps), -1.0)
    bound = 0.0
    for row in range(rows):
        for at in range(steps):
            so_far[at + 1, row] = so_far[at, row] + prices[row, at]
        bound -= so_far[steps, row]
    for ship in range(len(off_grid)):
        lowest, chosen, start = off_grid[ship], -1, 0
        for kind in range(len(table)):
            term = table[kind, ship]
            for at in range(term.first, term.last + 1):
                cost, end = max(term.rate * at + term.cost, term.least), min(at + term.length, steps)
                if cost >= lowest:
                    break
                for row in range(first_row[kind], first_row[kind + 1]):
                    cost += shares[row, ship] * (so_far[end, row] - so_far[at, row])
                if cost < lowest:
                    lowest, chosen, start = cost, kind, at
        bound += lowest
        for row in range(first_row[chosen], first_row[chosen + 1] if chosen >= 0 else 0):
            for at in range(start, min(start + table[chosen, ship].length, steps)):
                excess[row, at] += shares[row, ship]
    return bound, excess
