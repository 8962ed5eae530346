"""Barbosa's rectangle model: of two ships at one berth, one leaves before the other comes or lies beside it."""

from math import inf

import numpy as np

from ....budget import Budget
from ....linear import Program
from ...encodings.cost_table import CostTable
from ...model.problem import SLACK, BerthPlan
from .proof import Proof

_MOST_PAIRS = 1500
_PAIRS_PER_SECOND = 600


def prove_by_pairs(proof: Proof, budget: Budget) -> None:
    """Close the gap, as far as the budget goes. It serves any problem, and suits about ten ships."""
    costs = proof.costs
    table, allowed = costs.table, costs.allowed
    stay_h, width = np.where(allowed, table["stay"], 0), table["width"]
    latest_h = _latest_starts(proof)
    allowed = allowed & (latest_h >= table["release"])
    if not allowed.any(axis=0).all():
        proof.raise_bound(inf)
        return
    from_h, to_h = np.where(allowed, table["release"], inf).min(axis=0), np.where(allowed, latest_h, -inf).max(axis=0)
    clear_h = to_h + stay_h.max(axis=0)
    may_meet = (from_h < clear_h[:, None]) & (from_h[:, None] < clear_h) & (allowed.T @ allowed)
    one, other = np.nonzero(np.triu(may_meet, 1))
    if len(one) > min(
        _MOST_PAIRS * budget.effort / 3 if budget.seconds is None else _MOST_PAIRS, _PAIRS_PER_SECOND * budget.left_s
    ):
        return

    # Starts count from each ship's earliest, which keeps the numbers small.
    program, ships, widest = Program(), len(from_h), costs.span.max()
    on_time = table["slope"] * from_h + table["fixed"] - costs.least
    lies_at = program.columns(on_time * (not costs.is_peak), 0, allowed)
    delay = program.columns(table["slope"][0] * (not costs.is_peak), 0, to_h - from_h, whole=False)
    position = program.columns(np.zeros(ships), 0, widest, whole=False)
    program.add(program.rows(np.ones(ships), 1), lies_at)
    program.add(program.rows(0, inf, (delay, 1)), lies_at, (from_h - table["release"]) * allowed)
    program.add(program.rows(-inf, 0, (delay, 1)), lies_at, (from_h - latest_h) * allowed)
    program.add(program.rows(-inf, SLACK, (position, 1)), lies_at, width - costs.span[:, None])
    if costs.is_peak:
        peak = program.columns(1.0, 0, inf, whole=False)
        program.add(program.rows(-inf, costs.floor - from_h, (delay, 1), (peak, -1)), lies_at, table["peak"])

    first, second = np.array([one, other]), np.array([other, one])
    side_by_side = (
        allowed[:, one] & allowed[:, other] & (width[:, one] + width[:, other] <= costs.span[:, None] + SLACK)
    )
    before = program.columns(np.zeros(first.shape))
    beside = program.columns(np.zeros(first.shape), 0, side_by_side.any(axis=0))
    reach_h = clear_h[first] - from_h[second]
    in_time = program.rows(
        -inf, reach_h + from_h[second] - from_h[first], (delay[first], 1), (delay[second], -1), (before, reach_h)
    )
    program.add(in_time, lies_at[:, first], stay_h[:, first])
    in_space = program.rows(
        -inf, widest + SLACK, (position[first], 1), (position[second], -1), (beside, widest + SLACK)
    )
    program.add(in_space, lies_at[:, first], width[:, first])
    apart = program.rows(-1, inf, (lies_at[:, one], -1), (lies_at[:, other], -1))
    program.add(apart[:, None], np.vstack([before, beside]))
    for berth, low_m, length_m, until_h in costs.problem.taken:
        after, under, over = program.columns(np.zeros((3, ships)))
        program.rows(0, inf, (after, 1), (under, 1), (over, 1), (lies_at[berth], -1))
        program.rows(0, inf, (delay, 1), (after, from_h - until_h))
        program.rows(-inf, low_m - width[berth] + 2 * widest, (position, 1), (under, 2 * widest))
        program.rows(0, inf, (position, 1), (over, -(low_m + length_m + costs.problem.clearance_m[berth])))

    solved = program.solve(budget.part(0.93), proof.target - costs.floor + 1e-9, mip_feasibility_tolerance=1e-8)
    if (values := solved.values) is not None:
        proof.offer(_tidied(costs, values[lies_at].argmax(axis=0), from_h + values[delay], values[position]))
    proof.raise_bound(solved.bound + costs.floor)


def _latest_starts(proof: Proof) -> np.ndarray:
    """A ship that starts later is in no better plan."""
    costs, table = proof.costs, proof.costs.table
    if costs.is_peak:
        useful_h = proof.target - table["peak"]
    else:
        spare = proof.target - costs.floor + costs.least - table["fixed"]
        useful_h = np.divide(spare, table["slope"], out=np.full(table.shape, inf), where=table["slope"] > 0)
    return np.minimum(np.minimum(table["latest"], costs.last_start_h), useful_h)


def _tidied(costs: CostTable, berth: np.ndarray, start_h: np.ndarray, low_m: np.ndarray) -> BerthPlan:
    """Rid the solver's answer of its rounding: each ship moves to the quay's start, then as early as it can."""
    terms, clearance_m = costs.table[berth, np.arange(len(berth))], costs.problem.clearance_m
    fixed = [(at, -inf, until_h, m, m + length_m + clearance_m[at]) for at, m, length_m, until_h in costs.problem.taken]
    boxes = np.array(
        [*zip(berth, start_h, start_h + terms["stay"], low_m, low_m + terms["width"], strict=True), *fixed]
    )
    place, time, space = boxes[:, 0], boxes[:, 1:3], boxes[:, 3:5]
    for along, across, walls in ((space, time, np.zeros(len(berth))), (time, space, terms["release"])):
        middle = along.mean(axis=1)
        for ship in np.argsort(middle[: len(berth)], kind="stable"):
            meets = (place == place[ship]) & (across[:, 0] < across[ship, 1] - 1e-5)
            meets &= (across[ship, 0] < across[:, 1] - 1e-5) & (middle < middle[ship])
            edge = along[meets, 1].max(initial=walls[ship])
            along[ship] = edge, edge + along[ship, 1] - along[ship, 0]
    return BerthPlan(costs.problem, berth, time[: len(berth), 0].copy(), space[: len(berth), 0].copy())
