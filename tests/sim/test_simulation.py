"""One engine: however a port is run, its calls are the same."""

import numpy as np
import pandas as pd
import pytest

from helpers import busy_port, listed, run_of
from portcall.policies import InputError, PolicyError
from portcall.policies.berth import Anneal, DispatchRule
from portcall.policies.berth.dispatch.rules import RULES
from portcall.scenarios import Scenario, read_lineup
from portcall.sim import Simulation, plan_berths, run_study
from random_ports import random_port, with_shared_parts


def stepped(run, policy):
    while (port := run.next_decision()) is not None:
        assert any(port.free_berths(ship) for ship in port.waiting)
        run.apply(policy.choose(port))
    return run.calls


def assert_same_calls(one, other):
    pd.testing.assert_frame_equal(one.drop(columns="policy"), other.drop(columns="policy"), rtol=0, atol=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_stepping_by_hand_gives_the_studys_calls(seed):
    port, name = with_shared_parts(random_port(seed), seed), ["fcfs", "shortest-first", "aloca-berco"][seed % 3]
    study = run_study(port, [name], replications=2, jobs=1)
    second = study.calls[study.calls.replication == 1].reset_index(drop=True)
    assert len(second) > 5
    assert_same_calls(stepped(Simulation(port, replication=1), RULES[name]()), second)
    pd.testing.assert_frame_equal(Simulation(port, name, replication=1).calls, second, check_exact=True)


def test_an_optimiser_that_is_stepped_meets_the_same_luck():
    port = busy_port().changed({"run.days": 15, "ships.bulk.notice_h": 20})
    assert_same_calls(stepped(Simulation(port, "anneal"), Anneal()), run_study(port, ["anneal"], replications=1).calls)


def lineup_of(port, run, file):
    """Every ship of a run, as a planner would list it who knew all."""
    traffic, came = run.draw.traffic, run.record["call"]
    classes, handling_h = np.array(port.classes)[traffic.ship_class[came]], traffic.handling_h[came]
    for gear in port.cranes.values():
        handling_h = np.where(classes == "bulk", traffic.cargo_t[came] / 500 / gear.worth(gear.count), handling_h)
    columns = {"ship": came, "class": classes, "arrival": traffic.arrival_h[came], "ready": traffic.ready_h[came]}
    columns |= {"handling": handling_h, "length": traffic.length_m[came], "draught": traffic.draught_m[came]}
    pd.DataFrame(columns | {"cargo t": np.nan_to_num(traffic.cargo_t[came])}).to_csv(file, index=False)
    return read_lineup(file, port, now=0)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_a_plan_from_hour_0_without_errors_gives_the_studys_calls(seed, tmp_path):
    port = random_port(seed, never=["liners", "weather", "downtime"])
    port = with_shared_parts(port, seed, never=["slowing"]).changed({"run.warmup_days": 0})
    port = Scenario(
        **port.to_dict() | {"stoppages": {n: s for n, s in port.to_dict()["stoppages"].items() if n != "faults"}}
    )
    run = run_of(port)
    calls = run.to_end()
    plan, left = plan_berths(lineup_of(port, run, tmp_path / "lineup.csv").problem, "fcfs"), calls["departed_h"] > 0
    assert left.sum() > 5
    assert plan.berth[left].tolist() == calls["berth"][left].tolist()
    assert plan.start_h[left] == pytest.approx(calls["berthed_h"][left], abs=1e-6)
    assert plan.end_h[left] == pytest.approx(calls["departed_h"][left], abs=1e-6)


@pytest.mark.parametrize("policy", ["fcfs", "aloca-berco", "anneal", "exact"])
def test_one_tug_brings_two_ships_in_one_after_the_other(policy, tmp_path):
    keys = {"berths": {"pier": {"count": 2}}, "fairway": {"bar": {"passage_h": 3}}, "pools": {"tugs": {"count": 1}}}
    port = Scenario(**keys, ships={"ship": listed([0, 0], [10, 10])}, run={"warmup_days": 0})
    (tmp_path / "two.csv").write_text("ship,arrival,handling\nA,0,10\nB,0,10")
    plan = plan_berths(read_lineup(tmp_path / "two.csv", port, now=0).problem, policy)
    assert sorted(plan.start_h) == Simulation(port).calls.berthed_h.tolist() == [3, 6]
    assert sorted(plan.end_h) == [13, 16] and not plan.optimal


def test_a_run_starts_from_the_ships_alongside_at_anchor_and_announced(tmp_path):
    (tmp_path / "now.csv").write_text("ship,arrival,handling,berth,berthed\nIn,0,30,1,4\nWaits,5,6,,\nComes,50,2,,")
    run = Simulation(read_lineup(tmp_path / "now.csv", 1, now=20))
    port = run.next_decision()
    assert (port.now, [ship.arrival_h for ship in (*port.waiting, *port.expected)]) == (34, [5, 50])
    calls = run.run().calls
    assert calls[["berthed_h", "departed_h", "wait_h"]].to_numpy().tolist() == [[4, 34, 4], [34, 40, 29], [50, 52, 0]]


def test_an_illegal_choice_leaves_the_decision_open_and_holding_is_booked_to_the_policy():
    run = Simulation(Scenario(berths={"pier": {}}, ships={"ship": listed([0, 2], [5, 5])}, run={"warmup_days": 0}))
    with pytest.raises(InputError, match="No decision is open"):
        run.apply(None)
    port = run.next_decision()
    with pytest.raises(PolicyError, match="illegal choice"):
        run.apply("pier")
    with pytest.raises(InputError, match="has not ended"):
        _ = run.calls
    assert run.next_decision().now == 0
    run.apply(None)
    assert len(run.next_decision().waiting) == 2
    run.apply((port.waiting[1], port.berths[0]))
    calls = run.run().calls
    assert (calls.berthed_h.tolist(), calls.wait_policy_h.tolist(), run.kpis["mean_wait_h"]) == ([7, 2], [2, 0], 3.5)


def test_a_policy_that_hands_on_to_a_rule_gets_that_rules_order():
    class Longest(DispatchRule):
        def rank(self, ship):
            return -ship.handling_h

    class HandsOn:
        def choose(self, port):
            return Longest().choose(port)

    assert_same_calls(Simulation(busy_port(), HandsOn).calls, Simulation(busy_port(), Longest).calls)


def test_a_policy_sees_cargo_laytime_stock_cranes_and_the_tide_table():
    """High water is at hour 0, and the ship needs the 1 m that lasts for 2 h either side of it."""
    ships = {"table": {"arrival_h": [0, 3], "cargo_t": [6000, 2400]}, "cargo": "ore", "draught_m": 11}
    ships["laytime"] = {"rate_t_per_day": 4800, "demurrage_per_day": 9000}
    port = Scenario(
        run={"warmup_days": 0},
        berths={"pier": {"count": 2}},
        ships={"bulk": ships},
        cranes={"grabs": {"count": 3, "most_per_ship": 2, "rate_per_h": {"ore": 100}}},
        yards={"ore": {"capacity_t": 50_000, "initial_t": 1000, "outflow_t_per_h": 50}},
        fairway={"bar": {"passage_h": 0.5, "depth_m": 10}},
        tide={"mean_m": 0, "clearance_m": 0, "constituents": {"M2": {"amplitude_m": 2, "period_h": 12}}},
    )
    run = Simulation(port)
    run.apply(RULES["fcfs"]().choose(run.next_decision()))
    view = run.next_decision()
    (ship,) = view.waiting
    assert (ship.cargo, ship.cargo_t, ship.laytime_h, ship.demurrage_per_day) == ("ore", 2400, 12, 9000)
    assert (view.free_cranes, view.stock_t) == ({"grabs": 1}, {"ore": pytest.approx(1000 + 2.5 * 200 - 3 * 50)})
    assert view.water_level_m(6) == pytest.approx(-2)
    assert view.next_passage(ship, view.berths[1]) == pytest.approx((10, 10.5), abs=0.01)


def test_a_line_up_has_no_other_case(tmp_path):
    (tmp_path / "one.csv").write_text("ship,arrival,handling\nA,0,10")
    with pytest.raises(InputError, match="no case 'dredge'"):
        Simulation(read_lineup(tmp_path / "one.csv", 1, now=0), case="dredge")
