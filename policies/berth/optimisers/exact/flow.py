"""Many ships on separate berths: an arc-flow model, after Kramer, Lalla-Ruiz, Iori and Voß.

A berth is a unit of flow through time, and an arc is a ship's stay. Prices give a bound, and rule out every
arc that cannot be in a better plan. HiGHS solves what is left. Arcs keep real times: only the prices use a grid.
"""

from heapq import heappop, heappush
from math import inf

import numpy as np

from ....budget import Budget
from ....compiled import kernel
from ....linear import Program
from ...bounds.ship_prices import Priced, price_ships
from ...encodings.cost_table import CostTable
from ...encodings.sequences import plan_from
from ...encodings.time_grid import TimeGrid, time_grain_h
from ...model.problem import BerthPlan
from .proof import Proof

_ARC = np.dtype([("kind", int), ("ship", int), ("start", float), ("end", float)])
_GRID_WORK = 6e6
"""Steps times ships times kinds of berth."""
_FIRST_ARCS, _ARCS_PER_SECOND, _MOST_ARCS = 3_000, 8_000, 400_000
_SAME_H = 1e-8


def prove_by_flow(proof: Proof, budget: Budget, *, any_plan: bool = False) -> None:
    """Close the gap, as far as the budget goes. With `any_plan`, stop at the first that keeps the windows."""
    costs = proof.costs
    grid = _grid_for(costs, proof.plan)
    ceiling = min(proof.value, proof.target + 0.05 * abs(proof.target - costs.floor) + costs.typical_h)
    steps = int(min(3000, 300 + 10_000 * budget.effort))
    priced = price_ships(costs, grid, proof.plan, ceiling, proof.target, steps, budget.part(0.4))
    proof.raise_bound(priced.bound)
    if (costs.table["stay"] < grid.step_h * (1 - 1e-7)).any():
        return  # A stay that is shorter than a step has no price, and could be repeated without end.
    most, covered = _FIRST_ARCS, -inf
    while not proof.is_done and not (any_plan and proof.value < inf) and budget.left_s:
        limit = min(_MOST_ARCS, _ARCS_PER_SECOND * (20 * budget.effort if budget.seconds is None else budget.left_s))
        arcs, margin = _arcs_within(costs, grid, priced, proof.target - priced.bound, int(min(most, limit)), budget)
        if margin > covered:
            plan, bound = _solve(costs, arcs, proof.target, budget.part(0.9), any_plan)
            if plan:
                proof.offer(plan)
            proof.raise_bound(min(bound, priced.bound + margin + 1e-9))
            covered = margin
        if most >= limit:
            break
        most *= 3


def _grid_for(costs: CostTable, plan: BerthPlan) -> TimeGrid:
    table = costs.by_kind[0]
    until_h = min(plan.end_h.max() + 3 * costs.typical_h, costs.last_start_h + costs.typical_h)
    finest_h = max((until_h - table["release"].min()) * table.size / _GRID_WORK, costs.typical_h / 1000)
    grain_h = time_grain_h(costs)
    return TimeGrid.of(costs, grain_h * np.ceil(finest_h / grain_h) if grain_h else finest_h, until_h)


def _arcs_within(
    costs: CostTable, grid: TimeGrid, priced: Priced, margin: float, most: int, budget: Budget
) -> tuple[np.ndarray, float]:
    """The arcs of all plans within a margin above the bound. The margin shrinks until they are few enough."""
    arcs = np.empty(most, _ARC)
    for _ in range(40):
        count = _find_arcs(
            costs.by_kind[0], priced.prices, priced.to_go, grid.origin_h, grid.step_h, costs.last_start_h, margin, arcs
        )
        if count >= 0:
            return arcs[:count], margin
        if not budget.left_s:
            break
        margin *= 0.7
    return arcs[:0], -inf


@kernel
def _find_arcs(
    table: np.ndarray,
    prices: np.ndarray,
    to_go: np.ndarray,
    origin_h: float,
    step_h: float,
    last_start_h: float,
    margin: float,
    arcs: np.ndarray,
) -> int:
    """Walk forward in time. A ship starts at its release, or as another leaves. Returns -1 if `arcs` overflows."""
    count = 0
    for kind in range(len(table)):
        moments = [(-np.inf, np.inf)]  # A time, and the least cost net of prices of a stay that ends then.
        for ship in range(len(prices)):
            heappush(moments, (table[kind, ship].release, np.inf))
        idle_cost = 0.0
        while moments:
            now_h, busy_cost = heappop(moments)
            while moments and moments[0][0] <= now_h + _SAME_H:
                busy_cost = min(busy_cost, heappop(moments)[1])
            idle_cost = min(idle_cost, busy_cost)
            for ship in range(len(prices)):
                term = table[kind, ship]
                if term.stay == np.inf or not term.release - _SAME_H <= now_h <= min(term.latest, last_start_h):
                    continue
                cost = idle_cost if now_h <= term.release + _SAME_H else busy_cost
                cost += term.slope * now_h + term.fixed - prices[ship]
                end_h = now_h + term.stay
                rest = to_go[kind, int(min((end_h - origin_h) / step_h + 1e-7, to_go.shape[1] - 1))]
                if cost + rest - to_go[kind, 0] <= margin + 1e-7:
                    if count == len(arcs):
                        return -1
                    arcs[count].kind, arcs[count].ship, arcs[count].start, arcs[count].end = kind, ship, now_h, end_h
                    heappush(moments, (end_h, cost))
                    count += 1
    return count


def _solve(
    costs: CostTable, arcs: np.ndarray, target: float, budget: Budget, any_plan: bool
) -> tuple[BerthPlan | None, float]:
    table, counts = costs.by_kind
    if len(np.unique(arcs["ship"])) < table.shape[1]:
        return None, inf
    program, own = Program(), table[arcs["kind"], arcs["ship"]]
    used = program.columns(own["slope"] * arcs["start"] + own["fixed"] - costs.least[arcs["ship"]])
    program.add(program.rows(np.ones(table.shape[1]), 1)[arcs["ship"]], used)
    for kind in np.unique(arcs["kind"]):
        mine = arcs["kind"] == kind
        # Only a start can break the limit, so the nodes are the starts and an arc ends at the next one.
        starts_h = np.unique(arcs["start"][mine])
        nodes = program.rows(*[counts[kind] * (starts_h == starts_h[0])] * 2)
        idle = program.columns(np.zeros(len(nodes)), 0, counts[kind], whole=False)
        leaves, enters = np.searchsorted(starts_h, [arcs["start"][mine], arcs["end"][mine] - 2 * _SAME_H])
        inside = enters < len(nodes)
        program.add(nodes[leaves], used[mine])
        program.add(nodes[enters[inside]], used[mine][inside], -1)
        program.add(nodes, idle)
        program.add(nodes[1:], idle[:-1], -1)
    options = {"mip_max_improving_sols": 1} if any_plan else {}
    solved = program.solve(budget, target - costs.floor + 1e-9, presolve="off", **options)
    plan = None if solved.values is None else _plan_of(costs, arcs[solved.values[used] > 0.5])
    return plan, solved.bound + costs.floor


def _plan_of(costs: CostTable, stays: np.ndarray) -> BerthPlan:
    stays = np.sort(stays, order="start")
    free_h, berth_of = np.full(len(costs.table), -inf), np.empty(len(stays), int)
    for kind, ship, _, end_h in stays.tolist():
        berth_of[ship] = berth = min(costs.kinds[kind], key=lambda berth: free_h[berth])
        free_h[berth] = end_h
    return plan_from(costs, stays["ship"].copy(), berth_of)
