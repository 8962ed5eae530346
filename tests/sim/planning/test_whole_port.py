"""Plans know the whole port. Each case is worked on paper."""

import numpy as np
import pytest

from helpers import ROOT
from portcall.scenarios import Scenario, read_lineup
from portcall.sim import plan_berths
from portcall.sim.planning.outlook import outlook_of
from portcall.sim.planning.uncertainty import ErrorOptions

CASES = ROOT / "tests/cases/answers"
NO_ERRORS = ErrorOptions(0, 0)


def planned(portcall, lineup, port, now, *more):
    return portcall(
        "plan", "berths", CASES / f"{lineup}.csv", "--port", CASES / f"{port}.toml", "--now", now, "--json", *more
    ).json


def lineup(tmp_path, text, now=0, **keys):
    (tmp_path / "lineup.csv").write_text(text)
    port = {"berths": {"pier": {}}, "ships": {"ship": {"interarrival_h": 100, "handling_h": 4}}} | keys
    return read_lineup(tmp_path / "lineup.csv", Scenario(**port), now=now)


@pytest.mark.parametrize("policy", ["fcfs", "anneal", "exact"])
def test_laytime_and_deadlines_end_with_the_work(policy, portcall):
    plan = planned(portcall, "tide-wait-is-work", "tide-wait-is-work", 0, "--policy", policy, "--replications", 20)
    assert plan["ships"][0]["end"] == pytest.approx(10, abs=0.05) and plan["ships"][0]["demurrage"] == 0
    assert (
        planned(portcall, "tide-wait-deadline", "tide-wait-is-work", 0, "--policy", policy)["ships"][0]["start"] == 0.5
    )


@pytest.mark.parametrize("policy", ["fcfs", "anneal", "exact"])
def test_a_ship_berths_once_it_is_ready(policy, portcall):
    plan = planned(portcall, "plan-drops-readiness", "plan-drops-readiness", 0, "--policy", policy)
    assert [ship["start"] for ship in plan["ships"]] == [24, 34]
    assert [notice["code"] for notice in plan["notices"]] == ["readiness-assumed"]


@pytest.mark.parametrize("policy", ["fcfs", "anneal"])
def test_the_changeover_after_a_ship_that_has_sailed_is_kept(policy, portcall):
    name = "changeover-after-sailing"
    plan = planned(portcall, name, name, "2027-01-02 06:00", "--policy", policy, "--replications", 10)
    assert [plan["ships"][0][key] for key in ("start", "start_low", "start_high")] == [35, 35, 35]
    assert not [warning for warning in plan["warnings"] if "ATD" in warning]


def test_the_error_in_a_stay_applies_to_the_work_that_is_left(tmp_path):
    text = "ship,arrival,handling,berth,berthed\nIn,0,302,pier,0\nNext,1,5,,"
    ranges = outlook_of(lineup(tmp_path, text, now=300), "fcfs", replications=400).ranges
    assert (ranges.start_low_h[1], ranges.start_high_h[1]) == pytest.approx((301.63, 302.39), abs=0.08)


@pytest.mark.parametrize("policy", ["fcfs", "anneal"])
def test_two_ships_share_one_crane_in_the_plan_and_in_its_ranges(policy, tmp_path):
    ships = {"ship": {"interarrival_h": 100, "cargo": "ore", "cargo_t": 500}}
    port = {"berths": {"pier": {"count": 2}}, "cranes": {"grab": {"count": 1, "rate_per_h": {"ore": 100}}}}
    week = lineup(tmp_path, "ship,arrival,handling\nA,0,10\nB,0,10\nC,1,3", ships=ships, **port)
    outlook = outlook_of(week, policy, replications=3, errors=NO_ERRORS)
    assert outlook.plan.end_h.max() == pytest.approx(23)
    assert outlook.ranges.start_low_h == pytest.approx(outlook.plan.start_h)


def test_planning_again_lets_a_shallow_ship_use_the_berth_while_a_deep_one_has_no_tide(tmp_path):
    """The tide serves from 10 h to 14 h. On the mean wait for a tide, the deep ship's short stay would go first."""
    tide = {"mean_m": 0, "clearance_m": 0, "hold_h": 24, "constituents": {"M2": {"amplitude_m": 2, "period_h": 12}}}
    port = {"fairway": {"bar": {"passage_h": 0.1, "depth_m": 10}}, "tide": tide}
    week = lineup(tmp_path, "ship,arrival,handling,draught\nDeep,2,0.2,11\nShallow,2,7.5,5", now=2, **port)
    ranges = outlook_of(week, "anneal", replications=3, errors=NO_ERRORS).ranges
    assert ranges.replanned.wait_h == pytest.approx(np.full(3, 8.1 + 0.1), abs=0.02)


def test_a_pinned_time_that_the_tug_cannot_keep_is_said_to_slip(tmp_path):
    port = {"berths": {"pier": {"count": 2}}, "fairway": {"bar": {"passage_h": 3}}, "pools": {"tugs": {"count": 1}}}
    outlook = outlook_of(lineup(tmp_path, "ship,arrival,handling,pinned time\nA,0,9,4\nB,0,9,5", **port), "fcfs")
    assert outlook.plan.start_h.tolist() == [4, 7]
    assert [(notice.code, notice.values["ships"]) for notice in outlook.notices] == [("pinned-time-slips", ["B"])]


def test_a_ship_alongside_keeps_the_shore_power(tmp_path):
    port = {"berths": {"pier": {"count": 2}}, "pools": {"power": {"count": 1, "held": "stay"}}}
    week = lineup(tmp_path, "ship,arrival,handling,berth,berthed\nIn,0,10,pier-1,0\nNext,1,5,,", now=2, **port)
    assert plan_berths(week.problem, "anneal").start_h.tolist() == [0, 10]
