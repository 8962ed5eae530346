"""Optimisers in charge of the port, the cap on passing over, quays, and the hindsight bound."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import busy_port, erlang, exponential, kpi, listed
from portcall.policies import InputError, PolicyError
from portcall.policies.berth import BerthProblem
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import load_study, plan_berths, run_study, save_study
from portcall.sim.agents.finding import BERTH

OPTIMISERS = ["atp-lp", "anneal", "exact"]
ONCE = {"warmup_days": 0, "replications": 1}


def waits(ships, policy, **keys):
    places = {} if "quays" in keys else {"berths": {"pier": {}}}
    return run_study(Scenario(run=ONCE, ships={"ship": ships}, **places | keys), [policy]).calls.wait_h.tolist()


def sized(arrivals, handling, lengths, **keys):
    return {"table": {"arrival_h": arrivals, "handling_h": handling, "length_m": lengths}, **keys}


@pytest.mark.parametrize("policy", OPTIMISERS)
def test_a_berth_is_held_for_a_short_ship_only_if_it_is_announced(policy):
    assert waits(listed([0, 1], [20, 2], notice_h=5), policy) == [3, 0]
    assert waits(listed([0, 1], [20, 2]), policy) == [0, 19]


@pytest.mark.parametrize("policy", OPTIMISERS)
def test_an_agent_that_knows_all_ships_reaches_the_optimum(policy):
    ships = listed([12, 22, 27, 28, 11, 21, 5], [7, 22, 13, 6, 14, 7, 18], notice_h=100)
    assert sum(waits(ships, policy, berths={"pier": {"count": 2}})) == 32


@pytest.mark.slow
@pytest.mark.parametrize("policy", [*OPTIMISERS, "shortest-first"])
def test_the_cap_ends_passing_over(policy):
    ships = listed([0, 1, 2, 5, 9, 13], [4, 30, 4, 4, 4, 4])
    assert waits(ships, policy)[1] >= 11
    assert waits(ships, policy, planning={"max_passed_over_h": 6})[1] == 7


def test_the_cap_ends_a_hold():
    assert waits(listed([0, 4], [50, 1], notice_h=9), "exact", planning={"max_passed_over_h": 2}) == [2, 48]


def test_a_cap_of_zero_is_first_come_first_served():
    study = run_study(busy_port(planning={"max_passed_over_h": 0}), ["fcfs", "anneal"], replications=2)
    assert study.summary()["results"][1]["versus_baseline"]["mean_wait_h"]["mean"] == 0


def test_ships_share_a_quay_with_clearance_and_changeover():
    ships = sized([0, 0, 0], [10, 20, 5], [200, 200, 60])
    assert waits(ships, "fcfs", quays={"q": {"length_m": 500, "clearance_m": 20}}) == [0, 0, 0]
    assert waits(ships, "fcfs", quays={"q": {"length_m": 499, "clearance_m": 20, "changeover_h": 1}}) == [0, 0, 11]


def test_a_quay_for_two_ships_is_two_berths():
    ships = {"bulk": {"interarrival_h": exponential(10), "handling_h": erlang(2, 16), "length_m": 200}}
    what_if = {"quay": {"berths": {"pier": {"count": 0}}, "quays": {"q": {"length_m": 420, "clearance_m": 20}}}}
    study = run_study(busy_port(ships=ships, what_if=what_if), replications=3)
    assert kpi(study, "mean_wait_h", 1) == pytest.approx(kpi(study, "mean_wait_h"))
    assert kpi(study, "berth_occupancy", 1)["mean"] == pytest.approx(kpi(study, "berth_occupancy")["mean"] * 400 / 420)


def test_the_load_on_a_quay_sees_that_only_one_ship_fits():
    ships = {"bulk": {"interarrival_h": exponential(10), "handling_h": 12, "length_m": 260}}
    study = run_study(busy_port(berths={}, quays={"q": {"length_m": 500}}, ships=ships), replications=1)
    (case,) = study.summary()["cases"]
    assert (case["load"], case["overloaded"]) == (pytest.approx(1.2), True)


@pytest.mark.slow
def test_a_quay_that_jams_below_full_load_is_called_overloaded():
    scenario = load_scenario("container-quay").changed({"quays.main.length_m": 720})
    study = run_study(scenario, ["fcfs"], replications=3)
    base = study.summary()["cases"][0]
    assert base["overloaded"] and base["load"] < 1
    assert any(notice.code == "quay-queue-grows" and notice.text.startswith("As it is") for notice in study.notices)


def test_a_position_in_another_ships_way_is_refused():
    class Stacker:
        def choose(self, port):
            return port.waiting[0], port.berths[0], 0.0

    with pytest.raises(PolicyError, match=r"position 0\.0 is not free"):
        waits(sized([0, 0], [5, 5], [100, 100]), Stacker, quays={"q": {"length_m": 500}})


def test_a_policy_can_ask_to_be_asked_again():
    class Dawdler:
        def choose(self, port):
            ship = port.waiting[0]
            port.ask_again_at(ship.arrival_h + 2)
            return (ship, port.berths[0]) if port.now >= ship.arrival_h + 2 else None

    assert waits(listed([0, 10], [1, 1]), Dawdler) == [2, 2]


def test_what_cannot_work_is_refused_before_running():
    with pytest.raises(InputError, match="atp-lp needs separate berths"):
        run_study(load_scenario("container-quay"), ["atp-lp"])
    with pytest.raises(InputError, match=r"ships\.bulk\.length_m: It must be above 0"):
        busy_port(quays={"q": {"length_m": 500}})


@pytest.mark.slow
@settings(max_examples=12)
@given(st.integers(0, 999), st.booleans(), st.sampled_from([None, 15]), st.sampled_from(["wait", "max-wait"]))
def test_every_policy_passes_the_audit_and_stays_above_the_bound(seed, quay, cap_h, objective):
    noisy = {
        "interarrival_h": exponential(14),
        "notice_h": 20,
        "eta_error_h": {"dist": "normal", "mean": 0, "sd": 5},
        "handling_estimate_ratio": {"dist": "lognormal", "mean": 1, "cv": 0.4},
        "length_m": {"dist": "uniform", "min": 100, "max": 300},
    }
    rest = {"changeover_h": 1, "closures": [{"start_day": 1, "days": 0.5, "every_days": 3}]}
    scenario = Scenario(
        run={"days": 6, "warmup_days": 1, "replications": 1, "seed": seed},
        planning={"objective": objective, "max_passed_over_h": cap_h, "ships": 6},
        berths={"short": {"length_m": 200, "speed": 1.5}, "long": {"count": 0 if quay else 2, **rest}},
        quays={"q": {"count": int(quay), "length_m": 500, "clearance_m": 15, **rest}},
        ships={
            "a": noisy | {"handling_h": exponential(20), "readiness_h": exponential(2), "weight": 2},
            "b": noisy | {"handling_h": {"dist": "empirical", "values": [0, 9]}, "readiness_h": 1},
        },
    )
    policies = [name for name in BERTH.built_in if name != "atp-lp" or objective == "wait"]
    policies = [name for name in policies if not quay or name not in ("atp-lp", "jit-beam")]
    summary = run_study(scenario, policies, bound=True).summary()
    assert all(result["kpis"]["unfinished_calls"]["mean"] == 0 for result in summary["results"])
    assert min(room["mean"] for room in summary["bounds"][0]["above_bound_h"].values()) >= -1e-9


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 2])
def test_the_bound_is_just_under_the_optimum_with_hindsight(seed):
    rng = np.random.default_rng(seed)
    arrival_h, handling_h = rng.exponential(10, 50).cumsum(), rng.gamma(4, 4.5, 50)
    best_h = plan_berths(BerthProblem(arrival_h, handling_h, 2, objective="wait"), "exact").value / 50
    study = run_study(busy_port(run=ONCE, ships={"s": listed(arrival_h, handling_h, readiness_h=3)}), bound=True)
    assert 0.9 * best_h <= study.summary()["bounds"][0]["mean_wait_h"]["mean"] - 3 <= best_h


@pytest.mark.slow
def test_workers_give_the_same_numbers_and_the_bound_is_saved(tmp_path):
    one, two = (run_study(busy_port(), ["fcfs", *OPTIMISERS], replications=3, jobs=n, bound=True) for n in (1, 2))
    save_study(two, tmp_path)
    assert load_study(tmp_path).summary() == one.summary()
