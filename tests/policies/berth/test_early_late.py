"""Idle time against a linear program, and the early-late methods against brute force."""

from itertools import permutations, product
from math import inf

import numpy as np
import pytest
from scipy.optimize import linprog

from portcall.policies import InputError
from portcall.policies.berth import BerthProblem, JitBeam
from portcall.policies.berth.optimisers.early_late.beam import exp_et
from portcall.policies.berth.optimisers.early_late.timing import timed_plan
from portcall.sim import plan_berths


def random_problem(seed, ships, berths=1, arrivals=True):
    rng = np.random.default_rng(seed)
    arrival_h, due_h = rng.uniform(0, 4 * ships, ships) * arrivals, rng.uniform(0, 7 * ships, ships)
    early_cost, late_cost = rng.integers(0, 6, (2, ships))
    deadline_h = np.where(rng.random(ships) < 0.3 * (seed % 2), arrival_h + 7 * ships, inf)
    keys = {"due_h": due_h, "early_cost": early_cost, "late_cost": late_cost, "deadline_h": deadline_h}
    return BerthProblem(
        arrival_h, rng.uniform(0, 8, (ships, berths)), objective="early-late", changeover_h=seed % 3, **keys
    )


def by_linear_program(problem):
    """The ships in their own order at one berth. The variables are the starts, the hours early and the hours late."""
    work_h, count = problem.handling_h[:, 0], len(problem.ships)
    one, none = np.eye(count), np.zeros((count, count))
    result = linprog(
        np.concatenate([np.zeros(count), problem.early_cost, problem.late_cost]),
        A_ub=np.hstack([one - np.eye(count, k=1), none, none])[:-1],
        b_ub=-(work_h + problem.changeover_h[0])[:-1],
        A_eq=np.hstack([one, one, -one]),
        b_eq=problem.due_h - work_h,
        bounds=[*zip(problem.arrival_h, problem.deadline_h - work_h, strict=True), *[(0, inf)] * 2 * count],
    )
    return result.fun if result.success else inf


def value_of(plan):
    return inf if plan.late.any() else plan.value


@pytest.mark.slow
@pytest.mark.parametrize("arrivals", [False, True])
def test_idle_time_equals_the_linear_programs_optimum(arrivals):
    for seed in range(150):
        problem = random_problem(seed, 2 + seed % 20, arrivals=arrivals)
        plan = timed_plan(problem, np.arange(len(problem.ships)), np.zeros(len(problem.ships), int))
        assert (seed, value_of(plan)) == (seed, pytest.approx(by_linear_program(problem), abs=1e-5))


@pytest.mark.parametrize("berths", [1, 2])
def test_the_methods_against_brute_force(berths):
    for seed in range(6):
        problem = random_problem(seed, 6 - berths, berths)
        ships = len(problem.ships)
        choices = product(permutations(range(ships)), product(range(berths), repeat=ships))
        optimum = min(value_of(timed_plan(problem, np.array(order), np.array(berth))) for order, berth in choices)
        exact = plan_berths(problem, "exact")
        assert (exact.value, exact.optimal) == (pytest.approx(optimum), True)
        assert plan_berths(problem, "anneal").value == pytest.approx(optimum)
        assert (
            optimum - 1e-9
            <= plan_berths(problem, "jit-beam").value
            <= plan_berths(problem, JitBeam(idle=False)).value + 1e-9
        )


def test_the_exact_search_mends_a_poor_start(monkeypatch):
    from portcall.policies.berth.optimisers.early_late import exact

    problem = random_problem(2, 8, 2)
    annealed = plan_berths(problem, "anneal")
    monkeypatch.setattr(exact, "anneal_windows", lambda *_: timed_plan(problem, np.arange(8), np.zeros(8, int)))
    assert plan_berths(problem, "exact").value == pytest.approx(annealed.value)


def test_the_priority_falls_from_late_to_minus_early_over_work():
    priorities = [exp_et(slack_h, 2.0, 3.0, 5.0, 10.0, 4.0) for slack_h in (-9.0, 0.0, 10.0, 30.0, 40.0, 99.0)]
    assert priorities[:2] + priorities[-2:] == pytest.approx([2.5, 2.5, -1.5, -1.5])
    assert priorities == sorted(priorities, reverse=True)


@pytest.mark.parametrize(
    ("policy", "keys"),
    [("atp-lp", {}), ("jit-beam", {"objective": "wait"}), ("anneal", {"quay_m": 300, "length_m": 99})],
)
def test_a_method_says_what_it_cannot_serve(policy, keys):
    with pytest.raises(InputError, match="cannot"):
        plan_berths(BerthProblem(0, [1, 2], 1, **{"objective": "early-late", "due_h": 5} | keys), policy)
