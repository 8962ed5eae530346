"""Linear and integer programs in HiGHS."""

from dataclasses import dataclass
from math import inf
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from .budget import Budget
from .highs import new_solver, require_ok, run, set_options

_NODES_PER_EFFORT = 20_000


@dataclass(frozen=True)
class Solved:
    values: np.ndarray | None
    """The best solution found."""
    bound: float
    """No solution costs less. Infinite if there is none."""


class Program:
    """A mixed integer program to minimise, built in blocks of columns and rows."""

    def __init__(self) -> None:
        self._columns: list[list[np.ndarray]] = []
        self._rows: list[list[np.ndarray]] = []
        self._entries: list[list[np.ndarray]] = []
        self._column_count = self._row_count = 0

    def columns(self, cost: Any, low: Any = 0.0, high: Any = 1.0, *, whole: bool = True) -> np.ndarray:
        """Add a column for each cost, and return their numbers in the same shape."""
        numbers = self._column_count + np.arange(np.size(cost)).reshape(np.shape(cost))
        self._columns.append(_flat(cost, low, high, whole))
        self._column_count += numbers.size
        return numbers

    def rows(self, low: Any, high: Any, *terms: tuple[Any, Any]) -> np.ndarray:
        """Add a row for each pair of limits. A term is columns with their factors, one for each row."""
        shape = np.broadcast_shapes(np.shape(low), np.shape(high), *(np.shape(columns) for columns, _ in terms))
        numbers = self._row_count + np.arange(int(np.prod(shape))).reshape(shape)
        self._rows.append(_flat(numbers, low, high)[1:])
        self._row_count += numbers.size
        for columns, factors in terms:
            self.add(numbers, columns, factors)
        return numbers

    def add(self, rows: Any, columns: Any, factors: Any = 1.0) -> None:
        """Add entries to the matrix. The three are broadcast together."""
        self._entries.append(_flat(rows, columns, factors))

    def solve(self, budget: Budget, cutoff: float = inf, **options: Any) -> Solved:
        """Solutions that cost more than `cutoff` are of no interest, so the bound is never above it."""
        solver = new_solver(mip_rel_gap=0.0, objective_bound=cutoff, **options)
        require_ok(solver.passModel(self._model()), "passModel")
        if budget.seconds is None:
            set_options(solver, mip_max_nodes=int(min(_NODES_PER_EFFORT * budget.effort, 1e9)) + 1)
        elif not budget.left_s:
            return Solved(None, -inf)
        else:
            set_options(solver, time_limit=budget.left_s)
        status = run(solver)
        info = solver.getInfo()
        values = np.array(solver.getSolution().col_value) if info.primal_solution_status == 2 else None
        if status in ("kInfeasible", "kObjectiveBound"):
            return Solved(values, cutoff)
        trusted = status in ("kOptimal", "kTimeLimit", "kSolutionLimit")
        return Solved(values, min(info.mip_dual_bound, cutoff) if trusted else -inf)

    def _model(self) -> Any:
        cost, low, high, whole = (np.concatenate(part) for part in zip(*self._columns, strict=True))
        rows, columns, factors = (np.concatenate(part) for part in zip(*self._entries, strict=True))
        matrix = sparse.csc_array((factors.astype(float), (rows, columns)), (self._row_count, self._column_count))
        matrix.eliminate_zeros()
        model = highspy.HighsLp()
        model.num_row_, model.num_col_ = matrix.shape
        model.col_cost_, model.col_lower_, model.col_upper_ = cost, low, high
        model.row_lower_, model.row_upper_ = (np.concatenate(part) for part in zip(*self._rows, strict=True))
        model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
        model.a_matrix_.value_ = matrix.data
        kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
        model.integrality_ = [kinds[flag] for flag in whole.tolist()]
        return model


def _flat(*arrays: Any) -> list[np.ndarray]:
    return [array.ravel() for array in np.broadcast_arrays(*arrays)]
