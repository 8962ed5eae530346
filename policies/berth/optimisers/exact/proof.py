"""The state of a search for the optimum: the best plan so far, and a value that no plan can beat."""

from math import ceil, inf

import numpy as np

from ...encodings.cost_table import CostTable
from ...encodings.time_grid import value_grain
from ...model.problem import BerthPlan


class Proof:
    def __init__(self, costs: CostTable, plan: BerthPlan) -> None:
        self.costs, self.plan = costs, plan
        self.bound = costs.floor
        """Infinite once it is proven that no plan keeps the windows."""
        self._grain = value_grain(costs)
        self._noise = 1e-6 * costs.typical_slope * max(costs.typical_h, 1.0)
        latest_h = np.minimum(costs.table["latest"], costs.last_start_h)
        if costs.is_peak:
            self._worst = float((latest_h + costs.table["peak"])[costs.allowed].max())
        else:
            dearest = np.where(costs.allowed, costs.table["slope"] * latest_h + costs.table["fixed"], -inf)
            self._worst = float(dearest.max(axis=0).sum())

    @property
    def value(self) -> float:
        """The best plan's value, or infinity while it misses a window."""
        late_h, value, _ = self.costs.rank(self.plan)
        return inf if late_h else value

    @property
    def target(self) -> float:
        """A better plan has this value or less."""
        if (value := self.value) == inf:
            return self._worst + self._noise
        return value - max(self._grain - self._noise, self._noise)

    @property
    def is_done(self) -> bool:
        return self.bound >= self.value

    def offer(self, plan: BerthPlan) -> None:
        self.plan = min(self.plan, plan, key=self.costs.rank)
        self.raise_bound(self.bound)

    def raise_bound(self, bound: float) -> None:
        if bound >= self.target:
            bound = self.value
        elif self._grain > 10 * self._noise and bound > self.bound:
            floor = self.costs.floor
            bound = floor + self._grain * ceil((bound - floor - self._noise / 2) / self._grain)
        self.bound = min(max(self.bound, bound), self.value)
