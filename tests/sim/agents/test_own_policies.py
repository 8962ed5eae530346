from math import inf
from pathlib import Path

import pytest

from helpers import busy_port, exponential, listed, paper_case
from portcall.policies import PolicyError
from portcall.policies.berth import DispatchRule
from portcall.scenarios import InputError
from portcall.sim import run_study


def policy_that(choose):
    return type("Mine", (), {"choose": staticmethod(choose)})


def test_a_rule_needs_only_a_rank():
    class LongestFirst(DispatchRule):
        def rank(self, ship):
            return -ship.handling_h

    assert paper_case(listed([0, 0, 0], [1, 3, 2]), policy=LongestFirst).calls.berthed_h.tolist() == [5, 0, 3]


@pytest.mark.parametrize(
    ("choose", "message"),
    [
        (lambda port: 3, "it returned 3"),
        (lambda port: (port.berths[0], port.waiting[0]), "Return a ship and a berth"),
        (lambda port: (port.waiting[0], port.berths[0]), "berth 'long' is not free"),
        (lambda port: (port.waiting[0], port.berths[1]), "does not fit"),
        (lambda port: (port.expected[0], port.berths[0]), "is not waiting"),
        (lambda port: None, "has berthed no ship"),
        (lambda port: 1 / 0, r"test_own_policies.py, line \d+: ZeroDivisionError"),
    ],
)
def test_an_illegal_decision_is_an_error_that_names_the_policy(choose, message):
    berths = {"long": {}, "short": {"length_m": 100}}
    with pytest.raises(PolicyError, match=f"replication 0, seed 1: policy 'Mine': .*{message}"):
        paper_case(listed([0, 0, 5], [9, 9, 9], length_m=200, notice_h=10), berths, policy_that(choose))


@pytest.mark.parametrize(
    "tampering",
    [
        "ship.speeds[berth] = 10",
        "ship.handling_h = 0",
        "berth.free = False",
        "berth.changeover_h = 0",
        "berth.closures.ends = ()",
        "port.now = 5",
        "port.berths = ()",
        "port.waiting.clear()",
    ],
)
def test_the_view_is_read_only(tampering):
    def choose(port):
        exec(tampering, {"port": port, "ship": port.waiting[0], "berth": port.berths[0]})
        return port.waiting[0], port.berths[0]

    with pytest.raises(PolicyError, match=r"failed at hour 0.0\. .*: (Type|Attribute|FrozenInstance)Error"):
        paper_case(listed([0], [9]), policy=policy_that(choose))


def test_a_policy_sees_estimates_and_no_eta_in_the_past():
    seen = []

    def choose(port):
        seen.extend((port.now, ship.call, ship.arrival_h, ship.ready_h) for ship in port.expected)
        numbers[round(port.waiting[0].arrival_h, 6)] = port.waiting[0].call
        handling_h[port.waiting[0].call] = port.waiting[0].handling_h
        assert all(port.free_at(berth) >= port.now for berth in port.berths)
        return port.waiting[0], port.free_berths(port.waiting[0])[0]

    handling_h, numbers = {}, {}
    guesses = {
        "notice_h": 48,
        "eta_error_h": {"dist": "normal", "mean": 0, "sd": 10},
        "handling_estimate_ratio": 0.5,
        "readiness_h": exponential(2),
    }
    scenario = busy_port().changed({"ships.bulk": guesses, "run.warmup_days": 0})
    calls = run_study(scenario, [policy_that(choose)], replications=1).calls
    calls.index = [numbers[round(arrived_h, 6)] for arrived_h in calls.arrived_h]
    at_sea = [(now, call, eta) for now, call, eta, _ in seen if call in calls.index and now < calls.arrived_h[call]]
    assert len(at_sea) > 100
    assert all(now <= eta != calls.arrived_h[call] for now, call, eta in at_sea)
    assert {ready_h for *_, ready_h in seen} == {inf}
    assert [handling_h[call] for call in calls.index] == pytest.approx(list((calls.departed_h - calls.berthed_h) / 2))


@pytest.mark.parametrize(
    ("policy", "message"),
    [("fcsf", "Did you mean 'fcfs'"), ("nowhere.py:X", "cannot read nowhere.py"), (object, "no choose")],
)
def test_a_policy_that_cannot_be_found(policy, message):
    with pytest.raises(InputError, match=message):
        run_study(busy_port(), [policy])


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        ("BerthPlan(problem, [0] * len(problem.ships), problem.arrival_h)", "made an illegal plan"),
        ("[0], [0]", "Return a BerthPlan"),
    ],
)
def test_a_planners_illegal_plan_stops_a_run(portcall, returned, message):
    Path("mine.py").write_text(
        "from portcall.policies.berth import BerthPlan, Planner\n"
        f"class Bad(Planner):\n    def plan(self, problem, budget):\n        return {returned}\n"
    )
    assert message in portcall("run", "praia-mole", "--policy", "mine.py:Bad").err


@pytest.mark.slow
def test_saved_runs_of_a_file_that_now_decides_otherwise_are_not_reused(portcall, monkeypatch):
    Path("mine.py").write_text(
        "import os\nfrom portcall.policies.berth import DispatchRule\n"
        "class R(DispatchRule):\n    def rank(self, ship):\n        return int(os.environ['SIGN']) * ship.handling_h\n"
    )
    codes = []
    for sign in ("1", "1", "-1"):
        monkeypatch.setenv("SIGN", sign)
        finished = portcall("run", "praia-mole", "--policy", "mine.py:R", "--replications", 2, "--out", "study")
        codes.append(finished.code)
    assert codes == [0, 0, 2]
    assert "gave other numbers" in finished.err


def test_a_sweep_may_be_labelled_with_numbers():
    assert list(run_study(busy_port(), {0: "fcfs", 0.5: "priority"}).ranking().policy) == ["0", "0.5"]


def test_a_stowage_rule_in_the_beam_is_pointed_out_and_can_run_alone(portcall):
    """In the first stack with room, B's box for D lies on A's box for C."""
    Path("mine.py").write_text(
        "from portcall.policies.stowage import Beam\n"
        "class First:\n    def place(self, box, stacks, tiers):\n"
        "        return next(at for at, stack in enumerate(stacks) if len(stack) < tiers)\n"
        "Alone = Beam([First()], alone=True)\n"
    )
    Path("cargo.csv").write_text("origin,destination,boxes\nA,C,1\nA,B,0\nB,D,1\nC,D,0\n")
    policies = ("--policy", "mine.py:First", "--policy", "mine.py:Alone")
    finished = portcall("plan", "stowage", "cargo.csv", "--stacks", 2, "--tiers", 2, "--route", "A,B,C,D", *policies)
    assert "First stowage needs 0 rehandles" in finished.out
    assert "Alone stowage needs 1 rehandle" in finished.out
    assert finished.err.count("is a rule") == 1
