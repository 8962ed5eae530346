"""The loop between breeding and the LP, and the integer solve that ends it."""

from dataclasses import replace
from math import inf

import numpy as np

from ....budget import Budget, clock
from ....compiled import dice_from
from ...encodings.cost_table import CostTable
from ...encodings.sequences import greedy_plan, plan_from
from ...encodings.time_grid import value_grain
from ...model.problem import BerthPlan
from .breeding import breed
from .master import Master
from .settings import Breeding

_DIVES, _INTEGER_COLUMNS = 30, 3000


class ColumnGeneration:
    def __init__(self, costs: CostTable, settings: Breeding, iterations: int, columns: int, budget: Budget) -> None:
        self._costs, self._settings, self._most_columns, self._budget = costs, settings, columns, budget
        self._per_run = settings.population + settings.generations
        self._births = (int(iterations * budget.effort) + 1) * self._per_run
        self._dice = dice_from(budget.seed)
        self._birth_s = inf
        self._gain = max(0.999 * value_grain(costs), 1e-6 * costs.typical_h * costs.typical_slope)
        self._best = _dealt_at_random(costs, budget.seed) if settings.as_printed else greedy_plan(costs)

    def solve(self) -> BerthPlan:
        costs, budget = self._costs, self._budget
        if costs.is_ideal(self._best):
            return self._best
        master, ships = Master(costs), len(self._best.berth)
        master.add_plan(self._best)
        if self._settings.as_printed:
            self._converge(master, self._births, budget.part(0.7))
        else:
            patience = int(2 + budget.effort * ships * ships / 20)
            self._converge(master, patience, budget.part(0.5))
            self._dive(master, 1 + patience // 10, budget.part(0.7))
        if master.solve_relaxed(budget.part(0.3)) and master.value <= self._target:
            most = int(min(_INTEGER_COLUMNS * budget.effort, 1000 * budget.left_s))
            self._offer(master.solve_whole(self._target, most, replace(budget.part(0.7), effort=budget.effort / 100)))
        return self._best

    @property
    def _target(self) -> float:
        late_h, value, _ = self._costs.rank(self._best)
        return inf if late_h else value - self._gain

    def _offer(self, plan: BerthPlan | None) -> None:
        self._best = min(self._best, plan or self._best, key=self._costs.rank)

    def _converge(self, master: Master, patience: int, budget: Budget) -> bool:
        """Breed and solve in turn, until `patience` populations in a row bring nothing. False if the LP gave up."""
        arrival_h, settings = self._costs.problem.arrival_h, self._settings
        wanted = 1 if settings.as_printed else len(arrival_h)
        rounds = 0
        while master.solve_relaxed(budget):
            self._offer(master.whole_plan())
            rounds += 1
            if not settings.as_printed and not rounds % 8:
                self._offer(master.rounded_plan())
            duals, elders, left, new = master.open_duals(), master.elders(), patience * self._per_run, np.empty(0)
            while not len(new):
                if min(left, self._births, self._most_columns - len(master), budget.left_s) <= 0:
                    return True
                in_time = inf if self._budget.seconds is None else 1 + self._budget.seconds / 100 / self._birth_s
                births, started = int(min(left, self._births, 10 * self._per_run, in_time)), clock()
                new, column_costs, births = breed(
                    master.table, master.kind_of, arrival_h, duals, elders, settings, births, wanted, self._dice
                )
                left, self._births, self._birth_s = left - births, self._births - births, (clock() - started) / births
            master.add_columns(new, column_costs)
        return False

    def _dive(self, master: Master, patience: int, budget: Budget) -> None:
        """Fix one column after another and breed for the ships left over, so that columns come to fit together."""
        rng = np.random.default_rng(budget.seed)
        for dive in range(int(_DIVES * budget.effort) + 1):
            if not master.solve_relaxed(budget) or master.value > self._target:
                break
            while master.value <= self._target and master.fix_one(0.5 * (dive > 0), rng):
                if not self._converge(master, patience, budget.part(0.4)):
                    break
            master.release()


def _dealt_at_random(costs: CostTable, seed: int) -> BerthPlan:
    berth = np.where(costs.allowed, np.random.default_rng(seed).random(costs.allowed.shape), -1).argmax(axis=0)
    return plan_from(costs, np.argsort(costs.problem.arrival_h, kind="stable"), berth)
