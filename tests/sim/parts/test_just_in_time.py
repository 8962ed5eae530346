"""Agreed windows in the simulation, and ships that slow down."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import busy_port, exponential, kpi, listed
from portcall.reports import write_report
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import run_study

ONCE = {"warmup_days": 0, "replications": 1}
VOYAGE = {"distance_nm": 300, "speed_kn": 20, "engine_t_per_day": 48, "auxiliary_t_per_day": 2.4, "berth_t_per_day": 0}


def second_ship(free_at_h, ratio=1, buffer_h=0):
    """It is announced at hour 0, 300 nautical miles out at 20 knots."""
    ships = {
        "first": listed([0], [free_at_h], handling_estimate_ratio=ratio),
        "second": listed([15], [5], notice_h=15, voyage=VOYAGE),
    }
    scenario = Scenario(
        run=ONCE, berths={"pier": {}}, ships=ships, just_in_time={"enabled": True, "buffer_h": buffer_h}
    )
    return run_study(scenario).calls.iloc[1]


def test_a_ship_whose_berth_frees_in_21_hours_sails_at_14_3_knots():
    call = second_ship(21)
    assert (call.berthed_h, call.anchor_h, call.wait_h) == pytest.approx((21, 0, 6))
    assert 300 / (15 + call.slowed_h) == pytest.approx(14.3, abs=0.05)
    assert call.fuel_t == pytest.approx(2 * 21 * (300 / 21 / 20) ** 3 + 0.1 * 21)
    assert call.co2_t == pytest.approx(3.114 * call.fuel_t)


def test_it_anchors_for_what_its_lowest_speed_cannot_absorb_or_for_the_buffer():
    assert (second_ship(40).anchor_h, second_ship(21, buffer_h=2).anchor_h) == pytest.approx((10, 2))


def test_a_berth_that_frees_early_idles_while_the_ship_speeds_up():
    call = second_ship(15, ratio=2)  # It has done 150 miles at 10 knots, and does the rest at 20.
    assert (call.berthed_h, call.wait_slowing_h) == pytest.approx((22.5, 7.5))


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["fcfs", "fcfs-load"])
def test_with_perfect_information_berthing_is_unchanged_and_fuel_falls(policy):
    changes = {"ships.bulk": {"voyage": VOYAGE, "notice_h": 15}, "berths.pier.changeover_h": 1}
    scenario = busy_port().changed(changes | {"what_if.jit.just_in_time.enabled": True})
    study = run_study(scenario, [policy], replications=2)
    base, jit = (calls for _, calls in study.calls.groupby("case"))
    np.testing.assert_allclose(jit.berthed_h, base.berthed_h, atol=1e-6)
    assert (jit.fuel_t.to_numpy() <= base.fuel_t.to_numpy() + 1e-9).all()
    assert kpi(study, "fuel_t", 1)["mean"] < 0.9 * kpi(study, "fuel_t")["mean"]


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["jit-beam", "anneal", "exact"])
def test_an_agent_leaves_the_berth_idle_to_meet_a_window(policy):
    ships = listed([0], [5], window={"slack_h": 7, "early_cost": 2, "late_cost": 3})
    scenario = Scenario(run=ONCE, berths={"pier": {}}, ships={"ship": ships}, planning={"objective": "early-late"})
    eager, patient = run_study(scenario, ["fcfs", policy]).calls.itertuples()
    assert (eager.earliness_h, eager.window_cost, eager.in_window) == (7, 14, 0)
    assert (patient.berthed_h, patient.window_cost, patient.in_window) == pytest.approx((7, 0, 1))


@pytest.mark.slow
@settings(max_examples=15)
@given(
    st.integers(0, 999), st.sampled_from(["fcfs", "shortest-first", "aloca-berco", "anneal", "jit-beam"]), st.booleans()
)
def test_any_policy_passes_the_audit_with_errors_and_parts(seed, policy, with_parts):
    ships = {"voyage": VOYAGE, "notice_h": 20, "eta_error_h": {"dist": "normal", "mean": 0, "sd": 3}, "length_m": 200}
    ships |= {"handling_estimate_ratio": exponential(1), "window": {"slack_h": 5, "early_cost": 0.5}}
    changes = {"ships.bulk": ships, "just_in_time.enabled": True, "run.days": 8, "run.warmup_days": 1}
    changes["berths.pier.closures"] = [{"start_day": 1, "days": 0.3, "every_days": 2}]
    if with_parts:
        changes |= {"fairway.channel": {"passage_h": 1, "one_way": True}, "ships.bulk.daylight_only": True}
        changes |= {"quays.q.length_m": 450} if policy != "jit-beam" else {"berths.pier.count": 4}
    calls = run_study(busy_port().changed(changes), [policy], replications=1, seed=seed).calls
    assert calls.departed_h.notna().all()
    np.testing.assert_allclose(calls.filter(regex="^wait_.+_h").sum(axis=1), calls.wait_h, atol=1e-6)


def test_the_example_shows_the_trade_off(tmp_path, open_page):
    study = run_study(load_scenario("just-in-time").changed({"run.days": 20, "run.warmup_days": 5}), replications=20)
    steps = study.table()[["fuel_t", "mean_anchor_h", "mean_wait_slowing_h"]].diff().dropna()
    assert (np.sign(steps) == [-1, -1, 1]).all(axis=None)
    assert "to the sea, not saved" in open_page(write_report(study, tmp_path / "r.html")).inner_text("#finding")
