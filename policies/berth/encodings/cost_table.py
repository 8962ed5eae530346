"""A problem in the one form that the optimisers' loops read, whatever its objective."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.problem import PEAKS, SLACK, BerthPlan, BerthProblem

COST = np.dtype([(name, float) for name in ("release", "stay", "latest", "slope", "fixed", "peak", "width")])
"""A ship at a berth. It starts between `release` and `latest`, and blocks `width` of the berth for `stay` hours,
which are infinite where it is not allowed. Starting at t adds `slope * t + fixed` to the total, and gives a
peak of `t + peak`."""


@dataclass(frozen=True, eq=False)
class CostTable:
    problem: BerthProblem
    table: np.ndarray
    """A `COST` for each berth and ship."""
    is_peak: bool
    """Whether the objective is the highest peak. The total then only settles ties."""

    @classmethod
    def of(cls, problem: BerthProblem) -> "CostTable":
        handling_h, arrival_h, objective = problem.handling_h.T, problem.arrival_h, problem.objective
        allowed = np.isfinite(handling_h)
        work_h = np.where(allowed, handling_h, 0)
        table = np.empty(handling_h.shape, COST)
        table["release"] = np.maximum(arrival_h, problem.opens_h[:, None])
        table["latest"] = np.minimum(problem.deadline_h, problem.closes_h[:, None]) - work_h + SLACK
        table["latest"] = np.minimum(table["latest"], problem.latest_start_h + SLACK)
        table["stay"] = np.where(
            table["release"] <= table["latest"], handling_h + problem.changeover_h[:, None], np.inf
        )
        table["slope"] = problem.weight if objective in ("time-in-port", "wait") else 1.0
        table["fixed"] = table["slope"] * (work_h * (objective != "wait") - arrival_h * (objective != "departures"))
        table["peak"] = work_h if objective == "makespan" else -arrival_h
        table["width"] = np.where(problem.quay_m[:, None] > 0, problem.length_m + problem.clearance_m[:, None], 1.0)
        return cls(problem, table, objective in PEAKS)

    @cached_property
    def span(self) -> np.ndarray:
        """Each berth's width. A quay gains one clearance, since every ship's width includes one."""
        return np.where(self.problem.quay_m > 0, self.problem.quay_m + self.problem.clearance_m, 1.0)

    @cached_property
    def allowed(self) -> np.ndarray:
        return np.isfinite(self.table["stay"])

    @cached_property
    def kinds(self) -> list[list[int]]:
        """The berths, in groups that are alike for every ship. Each quay is a kind of its own."""
        alike: dict[bytes | int, list[int]] = {}
        for berth, row in enumerate(self.table):
            alike.setdefault(berth if self.problem.quay_m[berth] else row.tobytes(), []).append(berth)
        return list(alike.values())

    @cached_property
    def by_kind(self) -> tuple[np.ndarray, np.ndarray]:
        """A row of the table for each kind, and how many berths it has."""
        return self.table[[kind[0] for kind in self.kinds]], np.array([len(kind) for kind in self.kinds])

    @cached_property
    def least(self) -> np.ndarray:
        """What each ship adds to the total if it has the port to itself."""
        table = self.table
        return np.where(self.allowed, table["slope"] * table["release"] + table["fixed"], np.inf).min(axis=0)

    @cached_property
    def floor(self) -> float:
        """The objective's value if no ship were in another's way."""
        if not self.is_peak:
            return float(self.least.sum())
        return float(np.where(self.allowed, self.table["release"] + self.table["peak"], np.inf).min(axis=0).max())

    @cached_property
    def typical_h(self) -> float:
        return float(self.table["stay"].min(axis=0).mean()) or 1.0

    @cached_property
    def typical_slope(self) -> float:
        return float(self.table["slope"][0].mean()) or 1.0

    @cached_property
    def last_start_h(self) -> float:
        """No ship starts later than this in a plan that leaves no needless gap."""
        from_h = max([self.table["release"].max(), *(held.until_h for held in self.problem.taken)])
        return float(from_h + np.where(self.allowed, self.table["stay"], 0).max(axis=0).sum())

    def capped(self, peak: float) -> "CostTable":
        """The total as the objective, among plans whose peak is no higher than this."""
        table = self.table.copy()
        table["latest"] = np.minimum(table["latest"], peak - table["peak"] + SLACK)
        table["stay"][table["release"] > table["latest"]] = np.inf
        return CostTable(self.problem, table, False)

    def rank(self, plan: BerthPlan) -> tuple[float, float, float]:
        """A sort key, best first: the hours past the windows, the objective, and the total."""
        terms = self.table[plan.berth, np.arange(len(plan.berth))]
        total = float((terms["slope"] * plan.start_h + terms["fixed"]).sum())
        value = round(float((plan.start_h + terms["peak"]).max()), 9) if self.is_peak else total
        return float(np.maximum(plan.start_h - terms["latest"], 0).sum()), value, total

    def is_ideal(self, plan: BerthPlan) -> bool:
        """Whether every ship does as well as if it had the port to itself."""
        late_h, value, total = self.rank(plan)
        return not late_h and value <= self.floor + SLACK and total <= self.least.sum() + SLACK
