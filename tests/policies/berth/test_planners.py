"""The heuristics and rules as planners, against proven optima and recomputed totals."""

from math import inf

import numpy as np
import pandas as pd
import pytest

from berth_cases import OBJECTIVES, SEVEN, brute_force, random_problem
from helpers import ROOT
from portcall.policies import InputError, PolicyError
from portcall.policies.berth import AtpLp, BerthPlan, BerthProblem, Planner
from portcall.policies.berth.dispatch.rules import RULES
from portcall.scenarios import read_lineup
from portcall.sim import plan_berths


def barbosa(name):
    return read_lineup(ROOT / "tests/data/barbosa" / name, 2, objective="wait").problem


@pytest.mark.parametrize(("policy", "wait"), [("aloca-berco", 35), ("fcfs-load", 43), ("atp-lp", 32)])
def test_the_seven_ships_of_the_thesis(policy, wait):
    plan = plan_berths(BerthProblem(**SEVEN, objective="wait"), policy)
    assert (plan.value, plan.bound) == (wait, None)


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["exact", "anneal", "atp-lp"])
@pytest.mark.parametrize(("name", "optimum"), [("n10-01.csv", 82), ("n40-01.csv", 2072)])
def test_proven_optima(policy, name, optimum):
    assert plan_berths(barbosa(name), policy).value == pytest.approx(optimum, rel=0 if policy == "exact" else 0.002)


@pytest.mark.slow
def test_the_rules_give_the_recomputed_totals(data):
    for row in pd.read_csv(data / "berth/barbosa.csv").itertuples():
        totals = [plan_berths(barbosa(row.file), rule).value for rule in ("aloca-berco", "fcfs-load")]
        assert totals == [row.aloca_berco, row.fcfs_load]


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["exact", "atp-lp"])
def test_cordeau(data, policy):
    for row in pd.read_csv(data / "berth/cordeau-i3.csv").head(3).itertuples():
        assert plan_berths(read_lineup(data / "berth/cordeau-i3" / row.file).problem, policy).value == row.optimum


@pytest.mark.parametrize(("name", "ships", "berths"), [("lalla-ruiz/f30x3-01", 30, 3), ("kramer/f200x15-01", 200, 15)])
def test_large_instances_are_read(data, name, ships, berths):
    problem = read_lineup(data / f"berth/{name}.txt").problem
    assert (problem.handling_h.shape, set(problem.weight), set(problem.deadline_h)) == ((ships, berths), {1}, {600})


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("quay", [False, True])
def test_anneal_finds_small_optima(objective, quay):
    for seed in range(10):
        problem = random_problem(seed, 4, objective, quay)
        if (optimum := brute_force(problem)) < inf:
            assert (seed, plan_berths(problem).value) == (seed, pytest.approx(optimum))


def test_atp_lp_finds_small_optima_within_windows():
    for seed in range(20):
        problem = random_problem(seed, 5, "wait")
        if (optimum := brute_force(problem)) < inf:
            assert (seed, plan_berths(problem, "atp-lp").value) == (seed, pytest.approx(optimum))


def test_atp_lp_works_with_the_printed_operators_alone():
    assert plan_berths(BerthProblem(**SEVEN, objective="wait"), AtpLp(as_printed=True, iterations=500)).value <= 35


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("quay", [False, True])
def test_rules_make_legal_plans(rule, quay):
    for seed in range(15):
        problem = random_problem(seed, 4, "wait", quay, windows=False)
        if not problem.taken:
            assert plan_berths(problem, rule).value >= brute_force(problem) - 1e-9


def test_a_seed_fixes_the_plan():
    problem = random_problem(2, 25, "wait", windows=False)
    assert np.array_equal(plan_berths(problem, seed=5).start_h, plan_berths(problem, seed=5).start_h)


@pytest.mark.parametrize("policy", ["exact", "anneal", "atp-lp", "fcfs", "aloca-berco"])
def test_an_infeasible_problem_names_its_ships(policy):
    problem = BerthProblem([0, 1, 50], [10, 10, 10], 1, ships=["Ada", "Bea", "Cy"], deadline_h=[12, 12, inf])
    with pytest.raises(InputError, match=r"(?s)(?=.*'Ada')(?=.*'Bea')(?!.*'Cy')"):
        plan_berths(problem, policy)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"deadline_h": [20, 3]}, "Ship '2' cannot be served: even if served first"),
        ({"quay_m": 200, "length_m": [250, 100]}, "Ship '1' cannot be served: too long"),
        ({"weight": [1, -1]}, r"weight\[2\]"),
        ({"opens_h": [1, 2, 3]}, "opens_h: It must be"),
        ({"objective": "makespam"}, "Did you mean 'makespan'"),
    ],
)
def test_bad_problems(keys, message):
    with pytest.raises(InputError, match=message):
        BerthProblem([0, 0], [5, 5], 1, **keys)


@pytest.mark.parametrize("keys", [{"objective": "makespan"}, {"quay_m": 300, "length_m": 100}])
def test_atp_lp_says_what_it_cannot_serve(keys):
    with pytest.raises(InputError, match=r"atp-lp .* cannot"):
        plan_berths(BerthProblem([0], [5], 1, **keys), "atp-lp")


@pytest.mark.parametrize(
    ("start_h", "position_m", "fault"),
    [([0, 1], [0, 105], "in the way"), ([-1, 9], [0, 0], "too soon"), ([0, 0], [0, 201], "off the quay")],
)
def test_the_audit_refuses_an_illegal_plan(start_h, position_m, fault):
    class Careless(Planner):
        def plan(self, problem, budget):
            return BerthPlan(problem, [0, 0], start_h, position_m)

    with pytest.raises(PolicyError, match=f"Careless.*{fault}"):
        plan_berths(BerthProblem([0, 0], [5, 5], 1, quay_m=300, clearance_m=10, length_m=100), Careless)
