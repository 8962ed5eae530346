"""The set-partitioning problem over the columns bred so far: each ship in one column, each berth with one at most."""

from math import inf

import numpy as np

from ....budget import Budget
from ....highs import new_solver, require_ok, run, set_options
from ....linear import Program
from ...encodings.cost_table import CostTable
from ...encodings.sequences import order_of, plan_from, plan_in_order
from ...model.problem import BerthPlan
from .columns import KIND, LENGTH, SHIPS

_PRIMAL_SIMPLEX = 4


class Master:
    def __init__(self, costs: CostTable) -> None:
        table, counts = costs.by_kind
        self._costs, self._ships = costs, table.shape[1]
        self.table = table.copy()
        """Costs are shifted so that every ship's is above 0, which the ratio of cost to duals needs."""
        self._shift = table["slope"][0] * table["stay"].min(axis=0) + 1e-3 * costs.typical_h - costs.least
        self.table["fixed"] += self._shift
        self.kind_of = np.empty(len(costs.table), int)
        for kind, berths in enumerate(costs.kinds):
            self.kind_of[berths] = kind
        self._limits = np.append(np.ones(self._ships), 0 * counts), np.append(np.ones(self._ships), counts)
        self._solver = new_solver(presolve="off", simplex_strategy=_PRIMAL_SIMPLEX)
        nothing = np.array([], np.int32)
        require_ok(self._solver.addRows(len(self._limits[0]), *self._limits, 0, nothing, nothing, nothing), "addRows")
        self._rows: list[np.ndarray] = []  # For each column, its ships in order and then its kind's row.
        self._column_costs: list[float] = []
        self._fixed: list[int] = []
        self.values, self.duals, self.value = np.array([]), np.array([]), inf
        # The first columns leave one ship out each. They keep the LP feasible, at a cost that drives them out.
        prohibitive = 10 * (table["slope"].sum(axis=1)[0] + 1) * (costs.last_start_h - table["release"].min() + 1)
        self._add(list(np.arange(self._ships)[:, None]), np.full(self._ships, prohibitive))

    def __len__(self) -> int:
        return len(self._column_costs) - self._ships

    def add_plan(self, plan: BerthPlan) -> None:
        """Each berth's line becomes a column, without the ships that miss their windows."""
        order = order_of(plan)
        terms = self.table[self.kind_of[plan.berth], np.arange(self._ships)]
        cost, order = terms["slope"] * plan.start_h + terms["fixed"], order[(plan.start_h <= terms["latest"])[order]]
        lines = [order[plan.berth[order] == berth] for berth in range(len(self.kind_of))]
        rows = [np.append(line, self._ships + kind) for line, kind in zip(lines, self.kind_of, strict=True)]
        self._add(rows, np.array([cost[line].sum() for line in lines]))

    def add_columns(self, columns: np.ndarray, column_costs: np.ndarray) -> None:
        rows = np.roll(columns, -SHIPS, axis=1).astype(np.int32)
        rows[np.arange(len(rows)), columns[:, LENGTH]] = self._ships + columns[:, KIND]
        self._add(
            [row[: length + 1].copy() for row, length in zip(rows, columns[:, LENGTH], strict=True)], column_costs
        )

    def solve_relaxed(self, budget: Budget) -> bool:
        """False if the time ran out, or the fixed columns leave no solution."""
        set_options(self._solver, time_limit=self._solver.getRunTime() + budget.left_s)
        if run(self._solver) != "kOptimal":
            return False
        solution = self._solver.getSolution()
        self.values, self.duals = np.array(solution.col_value), np.array(solution.row_dual)
        self.value = self._solver.getObjectiveValue() - self._shift.sum()
        return True

    def open_duals(self) -> np.ndarray:
        """The duals, with no worth in the ships and berths that fixed columns have used up."""
        used = np.bincount(
            np.concatenate([[0], *(self._rows[at] + 1 for at in self._fixed)]), minlength=len(self.duals) + 1
        )
        return np.where(used[1:] >= self._limits[1], -1e12, self.duals)

    def elders(self) -> np.ndarray:
        """The columns of the LP's solution that are not fixed, or an empty one for each kind of berth."""
        used = [at for at in np.flatnonzero(self.values > 1e-9) if at >= self._ships and at not in self._fixed]
        lines = [self._rows[at] for at in used] or self._ships + np.unique(self.kind_of)[:, None]
        columns = np.zeros((len(lines), SHIPS + self._ships), np.int64)
        for column, rows in zip(columns, lines, strict=True):
            column[KIND], column[LENGTH] = rows[-1] - self._ships, len(rows) - 1
            column[SHIPS : SHIPS + len(rows) - 1] = rows[:-1]
        return columns

    def whole_plan(self) -> BerthPlan | None:
        """The LP's solution, if it splits no column and leaves no ship out."""
        used = np.flatnonzero(self.values > 1e-6)
        return self._plan_of(used) if used[0] >= self._ships and (self.values[used] > 1 - 1e-6).all() else None

    def rounded_plan(self) -> BerthPlan:
        """Ships in the order of their mean start in the LP's solution, each where it can leave soonest."""
        mean_h = self._costs.table["release"].min(axis=0) + 1e9 * self.values[: self._ships]
        for at in self._ships + np.flatnonzero(self.values[self._ships :] > 1e-6):
            line, kind = self._rows[at][:-1], self._rows[at][-1] - self._ships
            terms = self.table[kind, line]
            before_h = np.cumsum(terms["stay"]) - terms["stay"]
            start_h = before_h + np.maximum.accumulate(terms["release"] - before_h)
            mean_h[line] += self.values[at] * (start_h - terms["release"])
        return plan_in_order(self._costs, np.argsort(mean_h, kind="stable"))

    def fix_one(self, noise: float, rng: np.random.Generator) -> bool:
        """Make the split column with the largest share whole. False if there is none."""
        split = np.flatnonzero((self.values > 1e-6) & (self.values < 1 - 1e-6))
        split = split[split >= self._ships]
        if len(split):
            self._fixed.append(int(split[np.argmax(self.values[split] + noise * rng.random(len(split)))]))
            require_ok(self._solver.changeColBounds(self._fixed[-1], 1, inf), "changeColBounds")
        return len(split) > 0

    def release(self) -> None:
        while self._fixed:
            require_ok(self._solver.changeColBounds(self._fixed.pop(), 0, inf), "changeColBounds")

    def solve_whole(self, below: float, most: int, budget: Budget) -> BerthPlan | None:
        """The best plan under a value, from the `most` columns of lowest reduced cost that could be in one."""
        lengths = np.array([len(rows) for rows in self._rows])
        reduced = self._column_costs - np.add.reduceat(
            self.duals[np.concatenate(self._rows)], np.cumsum(lengths) - lengths
        )
        useful = self._ships + np.flatnonzero(reduced[self._ships :] <= below - self.value + 1e-6)
        useful = useful[np.argsort(reduced[useful], kind="stable")[:most]]
        if not len(useful):
            return None
        program = Program()
        used = program.columns(np.array(self._column_costs)[useful])
        rows = program.rows(*self._limits)
        program.add(rows[np.concatenate([self._rows[at] for at in useful])], np.repeat(used, lengths[useful]))
        values = program.solve(budget, below + self._shift.sum(), presolve="off").values
        return None if values is None else self._plan_of(useful[values > 0.5])

    def _add(self, rows: list[np.ndarray], column_costs: np.ndarray) -> None:
        count, entries = len(rows), np.concatenate(rows).astype(np.int32)
        starts = np.cumsum([0, *map(len, rows[:-1])], dtype=np.int32)
        ones = np.ones(len(entries))
        status = self._solver.addCols(
            count, column_costs, np.zeros(count), np.full(count, inf), len(entries), starts, entries, ones
        )
        require_ok(status, "addCols")
        self._rows += rows
        self._column_costs += column_costs.tolist()

    def _plan_of(self, columns: np.ndarray) -> BerthPlan:
        unused, berth = [list(berths) for berths in self._costs.kinds], np.empty(self._ships, int)
        for rows in (self._rows[at] for at in columns):
            berth[rows[:-1]] = unused[rows[-1] - self._ships].pop(0)
        return plan_from(self._costs, np.concatenate([self._rows[at][:-1] for at in columns]).astype(int), berth)
