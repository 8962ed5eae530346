"""Ships that go elsewhere, against queueing theory and cases worked on paper."""

from math import exp

import pytest

from helpers import busy_port, erlang, exponential, kpi, listed, paper_case, port_with
from portcall.policies import InputError
from portcall.scenarios import Scenario
from portcall.sim import load_study, run_study
from random_ports import random_port


def share_balking(load, limit):
    """M/M/1 where a ship stays if the work ahead of it is at most `limit` mean stays, by level crossing."""
    tail = exp((load - 1) * limit)
    within = limit if load == 1 else load * (1 - tail) / (1 - load)
    return load * tail / (1 + within + load * tail)


def single_berth(load, limit_h, **keys):
    ships = {"interarrival_h": exponential(10 / load), "handling_h": exponential(10), "diverts_after_h": limit_h}
    return Scenario(run={"days": 1000, "replications": 20}, berths={"pier": {}}, ships={"bulk": ships | keys})


def diverted(study):
    return study.diverted["arrived_h"].tolist()


@pytest.mark.slow
@pytest.mark.parametrize("load", [0.5, 0.9, 1, 1.5, 3])
def test_the_share_diverted_at_one_berth_is_that_of_a_queue_with_balking(load):
    study = run_study(single_berth(load, 20), jobs=1)
    found = kpi(study, "diverted_share")
    assert found["low"] < share_balking(load, 2) < found["high"] < found["low"] + 0.015
    assert study.calls["wait_h"].max() == pytest.approx(20, abs=0.02)
    assert study.warnings == []


@pytest.mark.slow
@pytest.mark.parametrize("place", [{"berths": {"pier": {"count": 3}}}, {"quays": {"north": {"length_m": 350}}}])
def test_ships_that_never_wait_are_lost_as_erlang_b_says(place):
    ships = {"interarrival_h": exponential(5), "handling_h": erlang(3, 10), "length_m": 100, "diverts_after_h": 0}
    study = run_study(Scenario(run={"days": 200, "replications": 10}, ships={"bulk": ships}, **place), jobs=1)
    found = kpi(study, "diverted_share")
    assert found["low"] < (8 / 6) / (1 + 2 + 2 + 8 / 6) < found["high"] < found["low"] + 0.03
    assert kpi(study, "max_wait_h")["mean"] == 0


def test_a_diverted_ship_is_no_call_and_holds_nobody_up():
    study = paper_case(listed([0, 1, 2, 10, 11], [10] * 5, diverts_after_h=10, lost_call_cost=500))
    assert diverted(study) == [2, 11]
    assert study.calls["wait_h"].tolist() == [0, 9, 10]
    found = {name: kpi(study, name)["mean"] for name in ("calls", "diverted_calls", "diverted_share", "lost_call_cost")}
    assert found == {"calls": 3, "diverted_calls": 2, "diverted_share": 0.4, "lost_call_cost": 1000}


def test_the_kpis_are_there_only_with_the_keys():
    assert "diverted_calls" not in paper_case(listed([0], [1], lost_call_cost=5)).kpis
    assert "lost_call_cost" not in paper_case(listed([0], [1], diverts_after_h=5)).kpis


@pytest.mark.parametrize(("ratio", "gone"), [(0.25, []), (1, [1]), (4, [1, 15])])
def test_a_ship_goes_by_the_estimate_and_not_by_the_truth(ratio, gone):
    assert (
        diverted(paper_case(listed([0, 1, 15], [20, 4, 4], diverts_after_h=8, handling_estimate_ratio=ratio))) == gone
    )


def test_only_the_berths_that_a_ship_fits_count():
    ships = {"big": listed([0, 1], [20, 20], length_m=300, diverts_after_h=5)}
    ships["small"] = listed([2], [20], length_m=100, diverts_after_h=5)
    study = paper_case(ships, {"long": {}, "short": {"length_m": 150}})
    assert study.table("ship_class")["diverted_share"].tolist() == [0.5, 0]


def test_a_closure_on_the_calendar_counts():
    closed = {"pier": {"closures": [{"start_day": 1, "days": 1}]}}
    assert diverted(paper_case(listed([20, 22, 44], [6, 1, 1], diverts_after_h=10), closed, days=3)) == [22]


def test_getting_ready_is_not_waiting_for_a_berth():
    study = paper_case(listed([0, 1, 2], [10] * 3, readiness_h=50, diverts_after_h=10), days=5)
    assert (diverted(study), study.calls["wait_h"].tolist()) == ([2], [50, 59])


@pytest.mark.parametrize(("policy", "gone"), [("fcfs", [2]), ("priority", []), ("anneal", [2])])
def test_a_ship_counts_those_ahead_of_it_in_the_order_of_the_rule(policy, gone):
    ships = {"tramp": listed([0, 1], [10, 10]), "urgent": listed([2], [10], weight=5, diverts_after_h=12)}
    assert diverted(paper_case(ships, policy=policy)) == gone


def test_on_a_quay_a_short_ship_finds_room_where_a_long_one_does_not():
    table = {"arrival_h": [0, 1, 2, 3], "handling_h": [20, 20, 4, 4], "length_m": [200, 200, 100, 100]}
    ships = {"ship": {"table": table, "diverts_after_h": 5}}
    port = Scenario(run={"warmup_days": 0, "replications": 1}, quays={"north": {"length_m": 330}}, ships=ships)
    study = run_study(port)
    assert (diverted(study), study.calls["wait_h"].tolist()) == ([1], [0, 0, 3])


def test_with_true_estimates_nobody_waits_past_the_limit_and_a_high_limit_changes_nothing():
    port = random_port(3, 1.3, always=["speeds", "closures"], never=["quay", *_UNCERTAIN])
    limited = run_study(port.changed({f"ships.{name}.diverts_after_h": 30 for name in port.ships}))
    assert 28 < limited.calls["wait_h"].max() <= 30
    patient = run_study(port.changed({"ships.bulk.diverts_after_h": 5000}))
    assert patient.calls.equals(run_study(port).calls)


_UNCERTAIN = ["downtime", "cranes", "nights", "weather", "maintenance", "tide", "liners"]


@pytest.mark.slow
@pytest.mark.parametrize("part", ["quay", *_UNCERTAIN])
def test_with_any_part_a_port_with_too_much_traffic_settles(part):
    port = random_port(5, 1.5, always=[part]).changed({"run.days": 120})
    study = run_study(port.changed({f"ships.{name}.diverts_after_h": 24 for name in port.ships}))
    assert 0.2 < study.table("ship_class")["diverted_share"].iloc[0] < 0.7
    assert kpi(study, "mean_wait_berth_h")["mean"] < 36
    assert not study.summary()["cases"][0]["overloaded"]
    assert set(study.diverted["ship_class"]) == {"bulk", "small"}


@pytest.mark.parametrize(("gap_h", "is_overloaded"), [(20, False), (9, True)])
def test_a_port_is_overloaded_only_by_the_ships_that_must_stay(gap_h, is_overloaded):
    staying = {"interarrival_h": exponential(gap_h), "handling_h": exponential(10)}
    study = run_study(single_berth(2, 20).changed({"ships.own": staying, "run.days": 200}), jobs=1)
    assert study.summary()["cases"][0]["overloaded"] == is_overloaded
    assert any(one.code == "overloaded" and "never go elsewhere" in one.text for one in study.notices) == is_overloaded


def test_ships_that_are_starved_by_those_that_may_divert_are_pointed_out():
    staying = {"interarrival_h": exponential(20), "handling_h": exponential(10), "weight": 0.5}
    port = single_berth(1.5, 20).changed({"ships.own": staying, "run.days": 200})
    (note,) = (note for note in run_study(port, ["fcfs", "priority"], jobs=1).warnings if "overloaded" in note)
    assert note.startswith("Under “Highest priority first”")


@pytest.mark.slow
def test_a_queue_that_is_still_growing_towards_the_limit_needs_a_longer_warm_up():
    port = single_berth(1.2, 600).changed({"run.days": 200, "run.warmup_days": 0})
    (note,) = run_study(port, jobs=1).warnings
    days = int(note.removesuffix(".").rpartition("warmup_days = ")[2])
    assert 600 / 0.2 / 24 < days < 1000
    assert run_study(port.changed({"run.warmup_days": days}), jobs=1).warnings == []


def test_ships_that_slow_down_share_a_port_with_ships_that_go_elsewhere():
    tramps = {"interarrival_h": exponential(8), "handling_h": 10, "diverts_after_h": 3}
    study = run_study(port_with("slowing").changed({"ships.tramp": tramps}), jobs=1)
    assert set(study.diverted["ship_class"]) == {"tramp"}
    assert kpi(study, "mean_slowed_h")["mean"] > 0


def test_a_study_keeps_its_diverted_ships_and_can_be_extended(tmp_path):
    port = busy_port(what_if={"impatient": {"ships.bulk.diverts_after_h": 5, "ships.bulk.lost_call_cost": 9}})
    run_study(port, replications=2, out=tmp_path, jobs=1)
    run_study(port, replications=3, out=tmp_path, jobs=1)
    study = load_study(tmp_path)
    assert study.diverted.equals(run_study(port, replications=3, jobs=1).diverted)
    base, impatient = study.table()[["calls", "diverted_calls", "lost_call_cost"]].to_numpy()
    assert list(base) == pytest.approx([impatient[0] + impatient[1], 0, 0])
    assert 3 * impatient[2] == pytest.approx(9 * len(study.diverted))


def test_combinations_that_make_no_sense_are_refused():
    with pytest.raises(InputError, match="no hindsight bound with diverts_after_h"):
        run_study(single_berth(1, 5), bound=True)
    with pytest.raises(InputError, match="diverts_after_h: It does not go with just_in_time"):
        port_with("slowing").changed({"ships.bulk.diverts_after_h": 5})
    with pytest.raises(InputError, match=r"ships\.other\.lost_call_cost: It is missing"):
        single_berth(1, 5, lost_call_cost=1).changed({"ships.other": listed([0], [1], diverts_after_h=3)})
