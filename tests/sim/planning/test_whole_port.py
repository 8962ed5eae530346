"""Plans know the whole port. Each case is worked on paper."""

from datetime import datetime
from itertools import count
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

from helpers import ROOT
from portcall.policies import PolicyError, budget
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


@pytest.mark.slow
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


TIDE = {"mean_m": 0, "clearance_m": 0, "constituents": {"M2": {"amplitude_m": 2, "period_h": 12}}}
"""A ship of 11 m has the water for a bar of 10 m from 10 h to 14 h of every 12."""


def quay_with_closure(from_h, hours):
    closure = {"start_day": from_h / 24, "days": hours / 24, "from_m": 0, "to_m": 100}
    ships = {"ship": {"interarrival_h": 100, "handling_h": 4, "length_m": 100}}
    return {"berths": {}, "quays": {"quay": {"length_m": 300, "closures": [closure]}}, "ships": ships}


def as_planned(week, policy):
    """The plan, once it is known that the replications without errors equal it."""
    outlook = outlook_of(week, policy, replications=2, errors=NO_ERRORS)
    assert outlook.ranges.start_high_h == pytest.approx(outlook.plan.start_h)
    assert outlook.ranges.kept.in_port_h == pytest.approx(np.full(2, outlook.totals.in_port_h))
    return outlook.plan


def test_a_ship_on_a_closed_stretch_leaves_on_the_first_tide_after_its_paused_work(tmp_path):
    port = quay_with_closure(3, 5) | {"fairway": {"bar": {"passage_h": 0.1, "depth_m": 10}}, "tide": TIDE}
    week = lineup(tmp_path, "ship,arrival,handling,length,draught,berthed,position\nIn,0,4,200,11,0,0", now=1, **port)
    plan = as_planned(week, "fcfs")
    assert (plan.finished_h[0], plan.end_h[0]) == pytest.approx((9, 10), abs=0.02)


@pytest.mark.parametrize(("cells", "now", "end_h"), [("4,", 6, 9), ("4,12", 1, 12), ("4,7", 1, 7), ("2,", 4, 8.2)])
def test_a_ship_alongside_meets_a_closed_stretch(cells, now, end_h, tmp_path):
    """It shuts from 3 h to 8 h. Only the last ship is overdue, and a stated end holds even within the closure."""
    text = f"ship,arrival,length,berthed,position,handling,ETC\nIn,0,200,0,0,{cells}"
    assert as_planned(lineup(tmp_path, text, now=now, **quay_with_closure(3, 5)), "fcfs").end_h == pytest.approx(
        [end_h]
    )


@pytest.mark.parametrize(("policy", "start_h"), [("fcfs", 0), ("anneal", 8)])
def test_the_ranges_meet_a_closed_stretch_as_the_plan_does(policy, start_h, tmp_path):
    week = lineup(tmp_path, "ship,arrival,handling,length\nLong,0,4,250", **quay_with_closure(3, 5))
    assert as_planned(week, policy).start_h == pytest.approx([start_h])


def test_a_policy_that_fails_in_planning_again_is_named(tmp_path):
    class Brittle:
        def choose(self, port):
            assert port.now in (0, 5)
            return port.waiting[0], port.berths[0]

    week = lineup(tmp_path, "ship,arrival,handling\nA,0,5\nB,0,5")
    with pytest.raises(PolicyError, match="Brittle"):
        outlook_of(week, Brittle, replications=2)


def test_the_time_limit_cuts_the_ranges_and_says_so(portcall, monkeypatch):
    """The clock moves on by a second each time that it is read."""
    monkeypatch.setattr(budget, "perf_counter", count().__next__)
    Path("a.csv").write_text("ship,arrival,handling\nA,0,5\nB,1,5\n")
    command = "plan", "berths", "a.csv", "--policy", "fcfs", "--replications", 500, "--time-limit", 30
    played = portcall(*command, "--json").json["played"]
    assert 5 < played["replications"] < 35 and played["replanned_replications"] == 0
    assert f"room for only {played['replications']} replications" in portcall(*command).out


def test_the_end_of_the_work_is_shown_where_a_ship_leaves_later(portcall):
    name = CASES / "tide-wait-is-work"
    done = portcall(
        "plan", "berths", f"{name}.csv", "--port", f"{name}.toml", "--now", 0, "--policy", "fcfs", "--out", "."
    )
    assert "Work ends" in done.out and "start,finished,end" in Path("tide-wait-is-work-plan.csv").read_text("utf-8")


@pytest.mark.parametrize(("cells", "ends_h"), [(("300", ""), [30, 80]), (("ore", "62% fines"), [50, 100])])
def test_ships_load_as_fast_as_an_empty_yard_fills(cells, ends_h, tmp_path):
    ships = {"ship": {"interarrival_h": 100, "handling_h": 5, "cargo": "ore", "cargo_t": 500, "operation": "load"}}
    yards = {"ore": {"capacity_t": 1000, "initial_t": 0, "inflow_t_per_h": 10}}
    week = lineup(tmp_path, "ship,arrival,handling,cargo\nA,0,5,{}\nB,0,5,{}".format(*cells), ships=ships, yards=yards)
    assert as_planned(week, "fcfs").end_h == pytest.approx(ends_h)


def test_a_closure_is_on_the_ports_clock_and_a_ship_on_its_own(tmp_path):
    """The berth reopens at midnight in the port, which is 03:00 UTC."""
    port = {
        "run": {"start": "2027-01-01", "utc_offset_h": -3},
        "berths": {"pier": {"closures": [{"start_day": 2, "days": 1}]}},
    }
    week = lineup(tmp_path, "ship,eta,handling\nA,2027-01-03T04:00Z,2", now="2027-01-03T01:00Z", **port)
    assert as_planned(week, "fcfs").start_h == pytest.approx([27])


def test_several_ports_are_said_to_be_planned_as_one(portcall):
    Path("a.csv").write_text("ship,arrival,handling\nA,0,5\n")
    assert "several ports" in portcall("plan", "berths", "a.csv", "--port", "liner-loop", "--policy", "fcfs").err


def test_a_workbook_gives_the_changeover_after_a_ship_that_has_sailed(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        sheet, eta = book.add_worksheet(), datetime(2027, 1, 1, 1)
        sheet.write_row(0, 0, ["Vessel", "Status", "Berth", "ETA", "Handling", "ATD"])
        sheet.write_row(1, 0, ["Gone", "sailed", "pier", eta, 5, datetime(2027, 1, 1, 9, 30)])
        sheet.write_row(2, 0, ["Next", "at anchor", None, eta, 5, None])
    port = Scenario(berths={"pier": {"changeover_h": 4}}, ships={"ship": {"interarrival_h": 100, "handling_h": 4}})
    assert as_planned(read_lineup(tmp_path / "a.xlsx", port, now="2027-01-01 10:00"), "fcfs").start_h.tolist() == [13.5]
