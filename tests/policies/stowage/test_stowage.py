"""The stowage methods, against the papers' figures, brute force and published optima."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from portcall.policies import Budget, InputError, PolicyError
from portcall.policies.stowage import Beam, Grasp, Ils, StowagePlan, StowageProblem, random_boxes, rules
from portcall.policies.stowage.audit import audit_stowage
from portcall.policies.stowage.beam import beam_search
from portcall.policies.stowage.best_fit import best_fit
from portcall.policies.stowage.exact import improve_exactly
from portcall.policies.stowage.generators import KINDS
from portcall.policies.stowage.methods import METHODS
from portcall.scenarios import read_cargo
from portcall.sim import plan_stowage
from stowage_cases import FIGURE_3, brute_force, rehandles_at, tiny_problem

NO_CARGO = np.zeros((6, 6), int)


def figure(text):
    """A hold from the paper's rows, top first."""
    return np.array([list(row.ljust(4, "0")) for row in text.split()[::-1]], np.int8).T.copy()


@pytest.mark.parametrize(
    ("rule", "left", "lifted"),
    [(rules.BLOCKERS, "0 0 0035 0334", [3, 5, 5]), (rules.WHOLE_STACKS, "0 0 0 0", [3, 3, 3, 3, 4, 5, 5, 5])],
)
def test_figures_4_and_5_unloading(rule, left, lifted):
    hold, quay, count = rules.unloaded(figure("0 5522 3235 2334"), NO_CARGO, 2, rule)
    assert (hold.tolist(), np.repeat(range(6), quay).tolist(), count) == (figure(left).tolist(), lifted, len(lifted))


@pytest.mark.parametrize("mirrored", [False, True])
def test_figures_6_and_7_loading(mirrored):
    side, cargo = -1 if mirrored else 1, StowageProblem(FIGURE_3, stacks=4, tiers=4).cargo
    by_rows = rules.loaded(figure("0 0 0 0"), cargo[1], 7, rules.ROWS + 2 * mirrored)
    assert by_rows[::side].tolist() == figure("0 0 322 3333").tolist()
    by_columns = rules.loaded(figure("0 0 3 3333")[::side].copy(), cargo[2], 11, rules.COLUMNS + 2 * mirrored)
    assert by_columns[::side].tolist() == figure("0 543 3433 3333").tolist()


def test_the_papers_example_takes_42_moves_with_rules_1_and_3():
    problem = StowageProblem(FIGURE_3, stacks=4, tiers=4)
    holds = beam_search(problem, [(rules.BLOCKERS, rules.ROWS), (rules.BLOCKERS, rules.COLUMNS)], 8, Budget())
    assert StowagePlan(problem, holds).moves == 42


@pytest.mark.slow
def test_the_balance_rule_on_the_legible_part_of_its_papers_table():
    boxes = np.array([[0, 2, 4, 2, 4], [5, 0, 0, 4, 0], [0, 2, 0, 2, 6], [6, 0, 0, 0, 0], [0, 6, 0, 4, 0]])
    route = [0, 2, 4, 1, 3]
    plan = plan_stowage(StowageProblem(boxes[np.ix_(route, route)], bays=2, stacks=3, tiers=3, circular=True), "greedy")
    assert [[route[port - 1] + 1 for port in stack] for stack in plan.legs[0]] == [
        [4, 5],
        [4, 5],
        [2, 3],
        [2, 3],
        [5, 3],
        [5, 3],
    ]
    assert plan.lifted.sum(axis=(1, 2))[:3].tolist() == [0, 0, 2]


def test_beam_is_at_or_under_the_printed_moves(data):
    printed = {10: (1366, 1050, 2282), 15: (1730, 980, 3024), 20: (2204, 962, 4880)}
    for ports, row in printed.items():
        for kind, moves in enumerate(row, start=1):
            problem = read_cargo(data / f"stowage/azevedo/inst_{ports}_6_50_{kind}.txt").problem
            assert plan_stowage(problem, "beam").moves <= moves


def test_exact_meets_published_optima(data):
    optima = pd.read_csv(data / "stowage/parreno-small.csv").query("optimum > 0 and file.str.match('N[46]_')")
    for row in optima.iloc[::12].itertuples():
        plan = plan_stowage(read_cargo(data / "stowage/parreno-small" / row.file).problem, "exact")
        assert (row.file, plan.rehandles, plan.optimal) == (row.file, row.optimum, True)


@pytest.mark.parametrize("seed", range(24))
def test_exact_and_anneal_equal_brute_force(seed):
    problem = tiny_problem(seed)
    optimum, start = brute_force(problem), StowagePlan(problem, best_fit(problem)[1:])
    audit_stowage(plan := improve_exactly(start, Budget()))
    assert (plan.rehandles, plan.bound) == (optimum, optimum)
    assert plan_stowage(problem, "anneal").rehandles == optimum


@pytest.mark.slow
@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("kind", KINDS)
def test_every_method_delivers_every_box_and_is_counted_right(name, kind):
    boxes = random_boxes(kind, 6, 60, circular=True)
    boxes[4, 2] = 3  # These stay aboard past the first port.
    aboard = [[4, 1, 6], [2, 2]] + [[]] * 13
    problem = StowageProblem(boxes, bays=3, stacks=5, tiers=5, circular=True, aboard=aboard)
    audit_stowage(plan := METHODS[name].plan(problem, Budget(effort=0.002)))
    holds = pairwise([aboard, *plan.legs, [[]] * 15])
    assert plan.rehandles == sum(rehandles_at(port + 1, *pair) for port, pair in zip(problem.route, holds, strict=True))
    assert plan.moves == 2 * (boxes.sum() + plan.rehandles) + 5


@pytest.mark.parametrize("balance", [1, 7])
def test_anneal_keeps_the_balance_on_a_big_ship(balance):
    problem = StowageProblem(random_boxes("long", 9, 400), bays=8, stacks=5, tiers=10, balance=balance)
    audit_stowage(plan := METHODS["anneal"].plan(problem, Budget(effort=0.03)))
    assert np.ptp((plan.holds > 0).reshape(8, 8, -1).sum(axis=2), axis=1).max() <= balance
    assert plan.rehandles < StowagePlan(problem, best_fit(problem)[1:]).rehandles
    with pytest.raises(PolicyError, match="does not keep the balance"):
        plan_stowage(problem, "rule-3")


@pytest.mark.parametrize("method", ["grasp", "ils", Grasp(iterations=2, as_printed=True), Ils(1, as_printed=True)])
def test_searching_sequences_cuts_greedys_rehandles(method):
    problem = StowageProblem(random_boxes("full", 8, 120, circular=True), bays=4, stacks=5, tiers=6, circular=True)
    assert plan_stowage(problem, method).rehandles <= 0.75 * plan_stowage(problem, "greedy").rehandles


def test_generators_favour_their_distances_and_fit():
    def mean_ride(kind):
        boxes = sum(random_boxes(kind, 12, 300, seed=seed) for seed in range(5))
        return np.average(np.arange(12) - np.arange(12)[:, None], weights=boxes)

    assert mean_ride("short") < mean_ride("mixed") < mean_ride("long")
    assert set(
        StowageProblem(random_boxes("full", 12, 300, circular=True), stacks=30, tiers=10, circular=True).loads
    ) == {300}


def test_the_beam_uses_a_users_unloading_rule():
    class EmptyTheShip:
        def keep(self, stack, call):
            return 0

    class Lowest:
        def place(self, box, stacks, tiers):
            return min(range(len(stacks)), key=lambda at: len(stacks[at]))

    problem = StowageProblem(random_boxes("full", 10, 8, seed=3), stacks=1, tiers=8)
    with_rules = plan_stowage(problem, Beam([EmptyTheShip(), Lowest()]))
    assert with_rules.rehandles <= plan_stowage(problem, "rule-1").rehandles
    with pytest.raises(PolicyError, match=r"Wrong.*keep\(\) returned None"):
        plan_stowage(problem, type("Wrong", (), {"keep": lambda *_: None}))
    with pytest.raises(PolicyError, match=r"Wrong.*place\(\) returned 5"):
        plan_stowage(problem, type("Wrong", (), {"place": lambda *_: 5}))


@pytest.mark.parametrize(("slot", "box", "fault"), [((0, 0, 0), 2, "boxes booked"), ((0, 3, 0), 0, "boxes booked")])
def test_the_audit_refuses_a_changed_plan(slot, box, fault):
    plan = plan_stowage(StowageProblem(FIGURE_3, stacks=4, tiers=4), "rule-1")
    holds = plan.holds.copy()
    holds[slot] = box
    with pytest.raises(PolicyError, match=fault):
        audit_stowage(replace(plan, holds=holds))
    with pytest.raises(PolicyError, match="hangs above"):
        audit_stowage(replace(plan, holds=plan.holds[:, :, ::-1]))


@pytest.mark.parametrize(
    ("boxes", "message"),
    [
        ([[0, 3, 3], [0, 0, 4], [0, 0, 0]], "The leg from port 2 to port 3 carries 7 boxes"),
        ([[0, -1], [0, 0]], "row 1, column 2"),
        ([[0, 1], [0]], "all of one length"),
        ([[0, 1], [1, 0]], "make the route circular"),
    ],
)
def test_bad_problems(boxes, message):
    with pytest.raises(InputError, match=message):
        StowageProblem(boxes, stacks=2, tiers=3)
