"""`exact` and each of its parts, against brute force and against one another."""

import os
from math import inf

import numpy as np
import pytest

from berth_cases import OBJECTIVES, SEVEN, brute_force, random_problem
from portcall.policies import Budget, InputError
from portcall.policies.berth import BerthProblem
from portcall.policies.berth.audit import audit_plan
from portcall.policies.berth.bounds.room_prices import price_room
from portcall.policies.berth.bounds.ship_prices import price_ships
from portcall.policies.berth.encodings.cost_table import CostTable
from portcall.policies.berth.encodings.time_grid import TimeGrid
from portcall.policies.berth.model.problem import PEAKS
from portcall.policies.berth.optimisers.annealing.search import first_plan
from portcall.policies.berth.optimisers.exact.flow import prove_by_flow
from portcall.policies.berth.optimisers.exact.pairs import prove_by_pairs
from portcall.policies.berth.optimisers.exact.proof import Proof
from portcall.policies.berth.optimisers.exact.search import _lower_the_peak
from portcall.policies.berth.optimisers.exact.subsets import best_by_subsets
from portcall.sim import plan_berths

SEEDS = range(int(os.environ.get("PORTCALL_SEEDS", 12)))
every_objective = pytest.mark.parametrize("objective", OBJECTIVES)


def check(proof, optimum, seed):
    assert (seed, proof.value, proof.bound) == pytest.approx((seed, optimum, optimum), abs=1e-4)
    if optimum < inf:
        audit_plan(proof.plan)


@pytest.mark.parametrize(
    ("objective", "optimum"), [("makespan", 52), ("departures", 245), ("max-wait", 11), ("wait", 32)]
)
@pytest.mark.parametrize("policy", ["exact", "anneal"])
def test_the_seven_ships_of_the_thesis(policy, objective, optimum):
    plan = plan_berths(BerthProblem(**SEVEN, objective=objective), policy)
    assert (plan.value, plan.optimal) == (optimum, policy == "exact")


@pytest.mark.slow
@every_objective
@pytest.mark.parametrize("quay", [False, True])
def test_exact_equals_brute_force(objective, quay):
    for seed in SEEDS:
        problem = random_problem(seed, 4 if quay else 5, objective, quay)
        if (optimum := brute_force(problem)) == inf:
            with pytest.raises(InputError, match=r"No plan can serve every ship in time.* Ships? '\d'"):
                plan_berths(problem, "exact")
        else:
            plan = plan_berths(problem, "exact")
            assert (seed, plan.value, plan.optimal) == (seed, pytest.approx(optimum), True)


@pytest.mark.slow
@every_objective
@pytest.mark.parametrize("quay", [False, True])
def test_the_rectangle_model_finds_the_optimum_from_a_poor_start(objective, quay):
    for seed in SEEDS:
        costs = CostTable.of(random_problem(seed + 1000, 4, objective, quay))
        proof = Proof(costs, first_plan(costs))
        prove_by_pairs(proof, Budget())
        check(proof, brute_force(costs.problem), seed)


@pytest.mark.slow
@every_objective
def test_the_flow_model_finds_the_optimum_from_a_poor_start(objective):
    for seed in SEEDS:
        costs = CostTable.of(random_problem(seed, 6 if objective in PEAKS else 8, objective))
        proof, best = Proof(costs, first_plan(costs)), best_by_subsets(costs)
        (_lower_the_peak if costs.is_peak else prove_by_flow)(proof, Budget())
        check(proof, best.value if best else inf, seed)


@pytest.mark.slow
@pytest.mark.parametrize("step_h", [0.13, 1, 4])
@pytest.mark.parametrize("quay", [False, True])
def test_bounds_are_true_on_any_grid(quay, step_h):
    reached = []
    for seed in SEEDS:
        costs = CostTable.of(random_problem(seed, 4 if quay else 5, "time-in-port", quay, windows=False))
        plan, optimum = first_plan(costs), brute_force(costs.problem)
        grid = TimeGrid.of(costs, step_h, plan.end_h.max() * (0.6 if seed % 3 == 0 else 1))
        bounds = [price_room(costs, grid, plan.value + 5, 300, Budget())]
        bounds += [] if quay else [price_ships(costs, grid, plan, plan.value + 5, inf, 300, Budget()).bound]
        assert max(bounds) <= optimum + 1e-6
        reached.append((max(bounds) - costs.floor, optimum - costs.floor))
    gained, possible = np.sum(reached, axis=0)
    assert step_h > 0.2 or gained > (0.3 if quay else 0.7) * possible


def test_a_cut_off_search_gives_a_true_bound():
    problem = random_problem(3, 28, "wait", windows=False)
    hasty, full = plan_berths(problem, "exact", time_limit_s=1e-4), plan_berths(problem, "exact")
    assert full.optimal
    assert not hasty.optimal
    assert hasty.bound <= full.value <= hasty.value


@pytest.mark.parametrize("quay_m", [0, 300])
def test_ships_without_handling_time(quay_m):
    problem = BerthProblem([0, 0, 1, 1], [0, 5, 0, 2], 1, quay_m=quay_m, length_m=200, objective="wait")
    assert plan_berths(problem, "exact").value == 3
