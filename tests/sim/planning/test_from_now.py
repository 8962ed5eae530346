"""Plans from the present, against brute force and cases worked on paper."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
import tomlkit

from helpers import ROOT
from lineup_cases import NOW, best_value, port_of, random_lineup, share_in_range
from portcall.policies import InputError, PolicyError
from portcall.policies.berth.audit import audit_plan
from portcall.scenarios import read_lineup
from portcall.sim import plan_berths

pytestmark = [pytest.mark.xdist_group("compiling"), pytest.mark.slow]
TOMORROW = ROOT / "docs/samples/tomorrow.csv"
POLICIES = ("fcfs", "fcfs-load", "aloca-berco", "shortest-first", "priority", "anneal", "exact")


class LastFirst:
    def choose(self, port):
        return next(((ship, berth) for ship in reversed(port.waiting) for berth in port.free_berths(ship)), None)


@pytest.fixture
def lineup(tmp_path):
    def read(table, port=2, now=NOW, **options):
        (tmp_path / "ships.csv").write_text(table if isinstance(table, str) else table.to_csv(index=False), "utf-8")
        return read_lineup(tmp_path / "ships.csv", port, now=now, **options)

    return read


@pytest.mark.parametrize("closed", [None, (14, 19)])
@pytest.mark.parametrize("pins", [False, True])
@pytest.mark.parametrize("quay", [False, True])
def test_exact_equals_brute_force(lineup, quay, pins, closed):
    for seed in range(6):
        table, objective = (
            random_lineup(seed, 3 if quay else 4 + seed % 2, quay, pins),
            ("time-in-port", "max-wait", "makespan")[seed % 3],
        )
        try:
            problem = lineup(table, port_of(quay, closed), objective=objective).problem
        except InputError:
            assert best_value(table, quay, objective, closed) == np.inf
            continue
        plan = plan_berths(problem, "exact", time_limit_s=20)
        assert (plan.value, plan.optimal) == (pytest.approx(best_value(table, quay, objective, closed)), True)


@pytest.mark.parametrize("closed", [None, (14, 16)])
@pytest.mark.parametrize("quay", [False, True])
def test_every_policy_honours_the_present(lineup, quay, closed):
    for seed, pins in ((2, False), (4, True)):
        table = random_lineup(seed, 5, quay, pins).assign(due=25)
        here, fixed = table.berthed.notna(), table.berthed.fillna(table["pinned time"])
        runs = [(name, "time-in-port") for name in (*POLICIES[:-1], LastFirst)]
        runs += [] if quay else [("atp-lp", "wait"), ("jit-beam", "early-late"), ("exact", "early-late")]
        for policy, objective in runs:
            plan = plan_berths(lineup(table, port_of(quay, closed), objective=objective).problem, policy)
            assert here.any() and plan.start_h[~here].min() >= NOW
            assert plan.start_h[fixed.notna()] == pytest.approx(fixed.dropna())
            place, column = (plan.position_m, table.position) if quay else (plan.berth + 1, table.berth)
            assert place[column.notna()] == pytest.approx(column.dropna().to_numpy(float))


def test_the_audit_sees_a_start_in_the_past_a_moved_ship_and_a_closure(lineup):
    text = "ship,arrival,handling,berth,berthed\nA,0,12,1,2\nB,1,3,,\n"
    plan = plan_berths(lineup(text, port_of(closed=(14, 19))).problem)
    for berth, start_h, fault in (
        ([0, 1], [2, 9], "in the past"),
        ([0, 1], [1, 10], "a time other than"),
        ([0, 0], [2, 15], "closure"),
    ):
        with pytest.raises(PolicyError, match=fault):
            audit_plan(replace(plan, berth=np.array(berth), start_h=np.array(start_h, float)))


def test_tomorrow(portcall):
    """The berths come free on 24 December, at 08:00 and 16:00. Then the two shortest ships at anchor go in."""
    found = portcall("plan", "berths", TOMORROW, "--now", "23/12/2026 06:00", "--policy", "exact", "--json").json
    ships = {ship["ship"]: ship for ship in found["ships"]}
    assert [(ships[name]["berth"], ships[name]["wait"]) for name in ("Alongside A", "Alongside B")] == [(1, 0), (2, 0)]
    assert sorted(ship["start_time"] for ship in found["ships"])[2:4] == ["2026-12-24 08:00", "2026-12-24 16:00"]
    in_turn = portcall("plan", "berths", TOMORROW, "--now", "2026-12-23T06:00", "--policy", "fcfs", "--json").json
    rates = np.loadtxt(TOMORROW, delimiter=",", skiprows=1, usecols=6)
    saved = rates @ [
        (theirs["wait"] - ours["wait"]) / 24 for theirs, ours in zip(in_turn["ships"], found["ships"], strict=True)
    ]
    assert found["saved_against_fcfs"]["demurrage"] == pytest.approx(saved)
    assert found["saved_against_fcfs"]["in_port_h"] == in_turn["value"] - found["value"] > 0
    by_money = portcall("plan", "berths", TOMORROW, "--now", 126, "--weights", "demurrage", "--json").json
    assert by_money["totals"]["demurrage"] < found["totals"]["demurrage"]
    assert "Give the present with --now" in portcall("plan", "berths", TOMORROW, "--berths", 2).err


def test_a_ship_comes_in_and_leaves_on_the_tide(lineup):
    """The water is over 1 m from hour 10 to 14 of every 12, and the way in takes an hour."""
    tide = {"constituents": {"own": {"period_h": 12, "amplitude_m": 2, "phase_deg": 0}}}
    port = port_of(**{"tide": tide, "fairway.bar": {"passage_h": 1, "depth_m": 10}})
    text = "ship,arrival,handling,draught\nDeep,15,5,11\nLight,15,5,7\n"
    for policy in POLICIES:
        plan = plan_berths(lineup(text, port, now=12).problem, policy)
        assert (list(plan.start_h), list(plan.end_h)) == (
            pytest.approx([23, 16], abs=0.02),
            pytest.approx([34, 21], abs=0.02),
        )
    with pytest.raises(InputError, match="line 2: The ship is too deep"):
        lineup(text.replace("11", "13"), port)


def test_closures_follow_the_scenarios_dates(lineup):
    port = port_of(closed=(240, 264), **{"run.start": "2026-12-14", "berths.2.count": 0})
    read = lineup("ship,eta,handling\nA,2026-12-23 20:00,10\n", port, now=datetime(2026, 12, 23, 6))
    assert plan_berths(read.problem).end_h == pytest.approx([54])


def test_states_that_need_a_rule(lineup):
    text = (
        "ship,status,berth,eta,handling,deadline\nA,Working,N,0,8,9\nB,sailed,N,0,1,\nC,Expected,,3,2,\nD,awaiting "
        "berth,S,4,2,\n"
    )
    read = lineup(text, None)
    plan = plan_berths(read.problem, "fcfs")
    assert (read.problem.ships, read.problem.berths) == (["A", "C", "D"], ["N", "S"])
    assert (list(plan.end_h), list(read.problem.arrival_h)) == (pytest.approx([10.8, 12.8, 12]), [0, 10, 4])
    for words in (
        "are left out: B",
        "expected end has passed for 'A'",
        "ETA has passed for 'C'",
        "deadline can no longer",
    ):
        assert words in " ".join(read.warnings)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,0,20,1,1,\nB,0,20,1,2,", "line 2: 'A' and 'B' on line 3 are both alongside at '1'"),
        ("A,0,20,1,11,", "line 2, column 'berthed': 'A' berths after --now"),
        ("A,0,20,1,1,\nB,0,5,1,,15", "'B' cannot keep its pinned time: its place is then held by ship 'A'"),
        ("A,0,9,,,12\nB,0,9,,,13\nC,0,9,,,14", "'C' cannot keep its pinned time: .* ships 'A', 'B'"),
        ("A,20,5,,,15", "before it arrives"),
        ("A,0,5,,,5", "in the past"),
        ("A,0,5,7,1,", "There is no berth '7'"),
        ("A,0,5,,1,", "'A' is alongside or has a position, but no berth"),
    ],
)
def test_bad_input_is_named(lineup, rows, message):
    with pytest.raises(InputError, match=message):
        lineup(f"ship,arrival,handling,berth,berthed,pinned time\n{rows}\n", port_of())


@pytest.mark.parametrize(
    ("cells", "rates"), [(['"USD 20,000"', "1500"], [20000, 1500]), (["€ 12.000", ""], [12000, 0])]
)
def test_demurrage_as_planners_write_it(portcall, cells, rates):
    Path("a.csv").write_text(
        f"ship,arrival,handling,demurrage,laytime (days)\nA,0,48,{cells[0]},1\nB,1,24,{cells[1]},\n", "utf-8"
    )
    ships = portcall("plan", "berths", "a.csv", "--policy", "fcfs", "--json").json["ships"]
    assert [ship["demurrage"] for ship in ships] == pytest.approx([rates[0], rates[1] * 47 / 24])


def test_the_ranges_hold_four_berthings_in_five(portcall):
    table = random_lineup(2, 10)
    table.to_csv("a.csv", index=False)
    options = "--berths", 2, "--now", NOW, "--replications", 1000, "--eta-error", 2, "--handling-error", 0.2
    ships = portcall("plan", "berths", "a.csv", *options, "--policy", "fcfs", "--json").json["ships"]
    assert 0.77 < share_in_range(table, ships, 1, 400, 2, 0.2) < 0.83


def test_chances_and_ranges_on_paper(portcall):
    """B is alone, so it berths when it comes: uniformly within 10 h of its ETA."""
    Path("a.csv").write_text("ship,arrival,handling,deadline,demurrage,laytime\nB,50,10,65,1000,12\n")
    ships = "[ships.a]\ninterarrival_h = 99\nhandling_h = 1\nnotice_h = 48\nhandling_estimate_ratio = 1\n"
    Path("port.toml").write_text(f'[berths.pier]\n{ships}eta_error_h = {{ dist = "uniform", min = -10, max = 10 }}\n')
    found = portcall(
        "plan",
        "berths",
        "a.csv",
        "--port",
        "port.toml",
        "--now",
        0,
        "--replications",
        2000,
        "--policy",
        "fcfs",
        "--json",
    ).json
    (ship,) = found["ships"]
    assert (ship["start_low"], ship["start_high"]) == pytest.approx((42, 58), abs=0.5)
    assert (ship["late_chance"], ship["demurrage_chance"]) == pytest.approx((0.25, 0), abs=0.03)
    assert found["played"]["saved_by_replanning"]["in_port_h"]["mean"] == 0


@pytest.mark.parametrize("quay", [False, True])
@pytest.mark.parametrize("policy", ["fcfs", "anneal"])
def test_without_errors_the_week_goes_as_planned(portcall, quay, policy):
    random_lineup(4, 4, quay, pins=True).to_csv("a.csv", index=False)
    Path("port.toml").write_text(tomlkit.dumps(port_of(quay, (14, 16)).to_dict()))
    options = "--port", "port.toml", "--now", NOW, "--replications", 2, "--eta-error", 0, "--handling-error", 0
    found = portcall("plan", "berths", "a.csv", *options, "--policy", policy, "--json").json
    assert [ship["start_low"] for ship in found["ships"]] == pytest.approx([ship["start"] for ship in found["ships"]])
    assert policy != "fcfs" or found["played"]["saved_by_replanning"]["in_port_h"]["mean"] == pytest.approx(0)


def test_the_page_has_names_now_and_ranges(portcall, open_page):
    finished = portcall("plan", "berths", TOMORROW, "--now", "2026-12-23 06:00", "--replications", 20, "--out", "plans")
    assert "Planning again as things happen" in finished.out
    page = open_page("plans/tomorrow-plan.html")
    assert page.inner_text(".headline") == "Berth Anchor 5 next, on Thu 24 Dec 08:00, at berth 1."
    text = page.locator(".chart").text_content()
    assert all(words in text for words in ("Now", "80% range", "Dec", "Alongside A", "Due 8"))


def test_a_closed_stretch_is_kept_clear_and_pauses_the_ship_on_it(lineup):
    port = port_of(True, **{"quays.quay.closures": [{"start_day": 0.5, "days": 0.5, "from_m": 0, "to_m": 4}]})
    text = "ship,arrival,handling,length,berthed,position\nA,0,10,2,5,0\nB,11,3,4,,\nC,11,3,5,,\n"
    for policy in POLICIES:
        plan = plan_berths(lineup(text, port).problem, policy)
        assert plan.end_h[0] == 27 and plan.start_h[2] >= 24
        assert policy not in ("fcfs", "anneal", "exact") or (plan.start_h[1], plan.position_m[1]) == (11, 4)


def test_columns_of_the_present_may_come_twice_in_a_plain_lineup(lineup):
    read = lineup("ship,arrival,handling,status,status,berth,berth\nA,0,5,x,y,1,2\n", now=None)
    assert plan_berths(read.problem, "fcfs").value == 5
