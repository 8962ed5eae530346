"""Liner services, worked on paper."""

import pytest

from helpers import kpi, listed
from portcall.policies import InputError, PolicyError
from portcall.policies.stowage.methods import METHODS
from portcall.reports import write_report
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import load_study, run_study, save_study


def shuttle(**changes):
    """One ship, 10 h of sea each way by a waypoint, one move an hour, and a round trip of 48 h."""
    service = {"rotation": ["A", "B"], "every_h": 48, "ships": 1, "speed_kn": 10, "stacks": 2, "tiers": 3}
    service |= {"boxes": {"A": {"B": 6}, "B": {"A": 2}}, "boxes_cv": 0, "moves_per_h": 1, "on_time_h": 1}
    legs = [("A", "cape", 40), ("cape", "B", 60), ("A", "B", 500)]
    return Scenario(
        run={"days": 6, "warmup_days": 0, "replications": 1},
        berths={"a": {"port": "A"}, "b": {"port": "B"}},
        sea=[{"between": [one, other], "distance_nm": nm} for one, other, nm in legs],
        services={"line": service},
    ).changed(changes)


def test_moves_set_the_time_at_berth_and_the_ship_keeps_its_schedule():
    calls = run_study(shuttle()).calls
    assert calls.arrived_h.tolist() == [0, 24, 48, 72, 96, 120]
    assert (calls.departed_h - calls.berthed_h).tolist() == calls.moves.tolist() == [6, 8, 8, 8, 8, 8]
    assert (calls.port.tolist(), calls.voyage.tolist()) == (["A", "B"] * 3, [1, 1, 2, 2, 3, 3])


def test_a_delay_at_one_port_reaches_the_next():
    study = run_study(shuttle(**{"ships.tramp": listed([20], [19], port="B")}))
    liner = study.calls.query("ship_class == 'line'")
    assert (liner.wait_h.tolist(), liner.late_h.tolist()) == ([0, 15, 0, 0, 0, 0], [0, 0, 9, 3, 0, 0])
    assert kpi(study, "schedule_reliability")["mean"] == pytest.approx(4 / 6)
    assert study.table("port").mean_wait_h.tolist() == [0, 15 / 4]


def test_what_does_not_fit_is_rolled_and_counted():
    study = run_study(shuttle(**{"services.line.boxes.A.B": 8}))
    assert study.calls.query("port == 'A'").rolled_boxes.tolist() == [2, 4, 6]
    assert any("pile up" in warning for warning in study.warnings)


def test_rehandles_cost_two_moves():
    sea = [{"between": pair, "distance_nm": 10} for pair in (["A", "B"], ["B", "C"])]
    service = {"rotation": ["A", "B", "C"], "stacks": 1, "boxes": {"A": {"C": 1, "B": 0}, "B": {"A": 1}}}
    scenario = shuttle(**{"sea": sea, "berths.c.port": "C", "services.line": service})
    calls = run_study(scenario, stowage=["rule-1"]).calls.head(3)
    assert (calls.rehandles.tolist(), calls.moves.tolist()) == ([0, 0, 1], [1, 1, 3])


def test_the_agent_sees_real_boxes_here_and_only_the_forecast_later():
    seen = []

    class Spy:
        def plan(self, problem, budget):
            seen.append((problem.ports[0], problem.boxes[0, 1], problem.boxes[1, 2]))
            return METHODS["rule-1"].plan(problem, budget)

    changes = {"services.line.boxes_cv": 0.5, "services.line.stacks": 20, "run.days": 20}
    run_study(shuttle(**changes), stowage=[Spy])
    assert len({here for port, here, _ in seen if port == "A"}) > 2
    assert {later for port, _, later in seen if port == "A"} == {2}


def test_the_example_ranks_stowage_policies_on_the_same_cargo(tmp_path, open_page):
    scenario = load_scenario("liner-loop").changed({"run.days": 40})
    study = run_study(scenario, ["fcfs", "anneal"], replications=4)
    table = study.table().loc["base", "fcfs"]
    assert table.index.tolist() == ["rule-1", "beam", "anneal"]
    assert (table[["rehandles", "liner_at_berth_h"]].diff().dropna() < 0).all(axis=None)
    assert study.table().loaded_boxes.nunique() == 1
    save_study(study, tmp_path / "study")
    assert load_study(tmp_path / "study").summary() == study.summary()
    assert "“Stowage by annealing” cuts the rehandles" in open_page(
        write_report(study, tmp_path / "r.html")
    ).inner_text("#finding")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sea": []}, "no route from 'A' to 'B'"),
        ({"services.line.rotation": ["A", "B", "Bee"]}, "no berth in a port 'Bee'"),
        ({"services.line.boxes.A.Z": 1}, "'Z' is not in the rotation"),
        ({"services.line.boxes.A.B": -1}, r"services\.line\.boxes\.A\.B: It must be 0 or more"),
        ({"services.line.every_h": 24}, "Use 2 or more"),
        ({"berths.c.count": 1}, r"berths\.c\.port: It is missing"),
        ({"berths.b.length_m": 100, "services.line.length_m": 200}, "fits no berth"),
    ],
)
def test_bad_scenarios(changes, message):
    with pytest.raises(InputError, match=message):
        shuttle(**changes)


def test_a_failing_stowage_policy_is_named():
    with pytest.raises(PolicyError, match=r"replication 0.*policy 'Broken': It failed to plan.*ZeroDivisionError"):
        run_study(shuttle(), stowage=[type("Broken", (), {"plan": lambda *_: 1 / 0})])
