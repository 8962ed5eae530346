from math import inf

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
        (lambda port: 1 / 0, r"ZeroDivisionError.*test_own_policies.py, line \d+"),
    ],
)
def test_an_illegal_decision_is_an_error_that_names_the_policy(choose, message):
    berths = {"long": {}, "short": {"length_m": 100}}
    with pytest.raises(PolicyError, match=f"policy 'Mine' .*{message}.*replication 0, seed 1"):
        paper_case(listed([0, 0, 5], [9, 9, 9], length_m=200, notice_h=10), berths, policy_that(choose))


def test_a_policy_that_tampers_with_the_view_fails_the_audit():
    def choose(port):
        ship = port.waiting[0]
        ship.speeds[port.berths[0]] = 10
        return ship, port.berths[0]

    with pytest.raises(PolicyError, match="failed the audit"):
        paper_case(listed([0], [9]), policy=policy_that(choose))


def test_a_policy_sees_estimates_and_no_eta_in_the_past():
    seen = []

    def choose(port):
        seen.extend((port.now, ship.call, ship.arrival_h, ship.ready_h) for ship in port.expected)
        handling_h[port.waiting[0].call] = port.waiting[0].handling_h
        assert all(port.free_at(berth) >= port.now for berth in port.berths)
        return port.waiting[0], port.free_berths(port.waiting[0])[0]

    handling_h = {}
    guesses = {
        "notice_h": 48,
        "eta_error_h": {"dist": "normal", "mean": 0, "sd": 10},
        "handling_estimate_ratio": 0.5,
        "readiness_h": exponential(2),
    }
    scenario = busy_port().changed({"ships.bulk": guesses, "run.warmup_days": 0})
    calls = run_study(scenario, [policy_that(choose)], replications=1).calls.set_index("call")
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
