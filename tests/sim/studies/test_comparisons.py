"""Each result is judged against the one that differs from it in one thing."""

import numpy as np
import pytest
from scipy import stats

from helpers import FEATURES, ROOT, busy_port, exponential, listed, port_with
from portcall.reports.study.capacity import capacity_findings
from portcall.reports.study.findings.overview import findings_of
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import find_capacity, run_study
from portcall.sim.studies.analysis.pairing import Pairing
from portcall.sim.studies.questions import capacity
from portcall.sim.studies.study import summary_of

LAYTIME = {"ships.bulk.laytime": {"allowed_h": 20, "demurrage_per_day": 1e4}}
THIRD = {"berths.pier.count": 3}


def answer(name):
    study = run_study(load_scenario(ROOT / f"tests/cases/answers/{name}.toml"), jobs=1)
    return study, {result["case"]: result for result in study.summary()["results"]}


def told(study):
    findings = findings_of(summary_of(study))
    return [f"{findings.answer} {findings.more[0]}", *findings.more[1:], *map(str, findings.doubts)]


def pairs(port):
    cases = list(port.cases())
    found = Pairing(port).pairs([{"case": case, "policy": "fcfs"} for case in cases])
    return {case: pair and cases[pair.other] for case, pair in zip(cases, found, strict=True)}


@pytest.mark.slow
def test_fewer_ships_are_no_gain():
    study, results = answer("fewer-ships-pay")
    half = results["half-the-ships"]
    assert (half["net_gain"], half["savings"], half["compared_with"]["case"]) == (None, None, "base")
    assert half["change"]["mean_wait_h"]["high"] < -30
    assert 2e6 < results["third"]["net_gain"]["mean"] < 5e6
    assert list(study.ranking().case) == ["third", "base", "half-the-ships"]
    assert told(study)[0].startswith("The option “Third” pays")
    about_half = " ".join(sentence for sentence in told(study) if "half the ships" in sentence.lower())
    assert "from 219 calls to 110 calls" in about_half
    assert not any(word in about_half for word in ("pays", "saves", "best", "cuts"))


@pytest.mark.slow
def test_a_berth_loses_today_and_gains_under_growth():
    study, results = answer("money-under-growth")
    assert -6e6 < results["third-berth"]["net_gain"]["mean"] < -5e6
    demurrage = study.calls.groupby(["case", "replication"]).demurrage.sum()
    gains = demurrage["traffic_scale=2"] - demurrage["third-berth, traffic_scale=2"] - 6e6
    low, high = stats.ttest_1samp(gains, 0).confidence_interval(1 - 0.05 / 5)
    gain = results["third-berth, traffic_scale=2"]["net_gain"]
    assert gain == pytest.approx({"mean": gains.mean(), "low": low, "high": high})
    assert gain["mean"] > 1e7
    assert results["traffic_scale=2"]["net_gain"] is None
    assert any(sentence.startswith("The option “Third berth” with traffic +100% pays") for sentence in told(study))


@pytest.mark.slow
def test_paint_loses_its_cost_at_every_point_of_the_grid():
    study, results = answer("useless-cost-in-a-grid")
    for case in ("paint", "paint, berths.pier.count=3"):
        assert results[case]["net_gain"] == {"mean": -1e6, "low": -1e6, "high": -1e6}
    assert [
        sentence.partition(":")[0] for sentence in findings_of(summary_of(study)).paragraphs if " pay:" in sentence
    ] == [
        "The option “Paint” does not pay",
        "The option “Paint” with one more berth does not pay",
    ]
    assert list(study.changes().query("kpi == 'net_gain' and what_if == 'paint'")["mean"]) == [-1e6, -1e6]


def with_liners(port):
    boxes = {"Home": {"Away": 10}, "Away": {"Home": 8}}
    line = {"rotation": ["Home", "Away"], "every_h": 48, "stacks": 6, "tiers": 4, "moves_per_h": 5, "length_m": 150}
    return port.changed(
        {f"{kind}.{name}.port": "Home" for kind in ("berths", "quays", "ships") for name in getattr(port, kind)}
        | {f"cranes.{name}.berths": list(port.places) for name in port.cranes}
        | {"berths.away.port": "Away", "sea": [{"between": ["Home", "Away"], "distance_nm": 200}]}
        | {"services.loop": line | {"boxes": boxes}, "run.stowage": ["rule-1", "rule-2"]}
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_what_if_that_changes_nothing_loses_its_cost_everywhere(seed):
    rng = np.random.default_rng(seed)
    port = port_with(*(name for name in FEATURES if rng.random() < 0.5 and not (name == "tide" and seed % 2)))
    port = with_liners(port) if seed % 2 else port
    grids = {"traffic_scale": [1, 0.7], "ships.bulk.cargo_t.mean": [12_000, 14_000], "berths.pier.speed": [1.3, 1]}
    grid = {key: grids[key] for key in map(str, rng.permutation(list(grids))[:2])}
    cost, own_cost = 1000 * int(rng.integers(1, 1000)), 1000 * int(rng.integers(2))
    changes = {"vary": grid, "yearly_cost": own_cost, "what_if.paint.yearly_cost": own_cost + cost, "run.seed": seed}
    study = run_study(port.changed(LAYTIME | changes), ["fcfs", "shortest-first"], jobs=1)
    painted = [result for result in study.summary()["results"] if result["case"].startswith("paint")]
    assert len(painted) >= 8
    for result in painted:
        assert {end for change in result["change"].values() for end in change.values()} <= {0, None}
        assert result["net_gain"] == {"mean": -cost, "low": -cost, "high": -cost}


def test_a_what_if_is_undone_first_then_the_policy_then_the_stowage():
    runs = [{"case": c, "policy": p, "stowage": s} for c in ("base", "third") for p in "ab" for s in "xy"]
    found = Pairing(busy_port(what_if={"third": THIRD})).pairs(runs)
    assert [pair and pair.other for pair in found] == [None, 0, 0, 1, 0, 1, 2, 3]


@pytest.mark.parametrize("order", [1, -1])
def test_a_point_of_the_grid_keeps_its_traffic_if_it_can(order):
    grid = dict([("ships.bulk.interarrival_h.mean", [12, 10]), ("berths.pier.count", [3, 2])][::order])
    port = busy_port(vary=grid)
    points = {name: (c.ships["bulk"].interarrival_h.mean, c.berths["pier"].count) for name, c in port.cases().items()}
    found = {points[case]: other and points[other] for case, other in pairs(port).items()}
    assert found == {(10, 2): None, (10, 3): (10, 2), (12, 2): (10, 2), (12, 3): (12, 2)}


def test_a_grid_without_the_bases_values_leaves_some_without_a_pair():
    assert pairs(busy_port(vary={"berths.pier.count": [3, 4]}))["berths.pier.count=4"] == "base"
    port = busy_port(vary={"berths.pier.count": [3, 4], "traffic_scale": [1.1, 1.2]}, what_if={"third": THIRD})
    found, name = pairs(port), "berths.pier.count={}, traffic_scale={}".format
    assert (found[name(4, 1.2)], found[name(3, 1.2)], found[name(3, 1.1)]) == (name(3, 1.2), name(3, 1.1), None)
    assert (found["third"], found["third, traffic_scale=1.2"]) == ("base", None)
    assert any("Add the base case's own values" in sentence for sentence in told(run_study(port, replications=2)))


def test_a_varied_key_that_a_what_if_sets_is_part_of_it_unless_it_is_the_traffic():
    what_if = {"third": THIRD, "growth": {"traffic_scale": 1.2}, "both": THIRD | {"traffic_scale": 1.2}}
    found = pairs(busy_port(vary={"berths.pier.count": [3, 2], "traffic_scale": [1, 1.2]}, what_if=what_if))
    grown = "berths.pier.count=2, traffic_scale=1.2"
    assert [found[case] for case in ("third", "third, traffic_scale=1.2", "growth", "both")] == [
        "base",
        grown,
        "base",
        grown,
    ]


@pytest.mark.parametrize(
    ("changes", "is_same"),
    [
        ({"traffic_scale": 1.01}, False),
        ({"ships.bulk.interarrival_h.mean": 17}, False),
        ({"ships.bulk.cargo_t.mean": 14_000}, False),
        ({"ships.bulk.cargo_t.mean": 30_000, "ships.bulk.interarrival_h.mean": 32}, False),
        ({"ships.tramp": {"port": "Home", "interarrival_h": exponential(500), "handling_h": 5}}, False),
        ({"ships.listed": None}, False),
        ({"ships.listed.table": {"arrival_h": [1], "handling_h": [5]}}, False),
        ({"services.loop.every_h": 50}, False),
        ({"services.loop.boxes.Home.Away": 9}, False),
        ({"ships.bulk.monthly_profile": [1] + [2] * 11, "run.days": 30}, False),
        ({"ships.bulk.monthly_profile": [1] + [2] * 11}, True),
        ({"ships.bulk.timetable": {"every_h": 32, "at_h": [0, 5]}}, True),
        ({"ships.listed.table": {"arrival_h": [7, 9], "handling_h": [1, 1]}}, True),
        ({"ships.bulk.rate_t_per_h": 500, "berths.pier.count": 3, "services.loop.moves_per_h": 9}, True),
    ],
)
def test_traffic_is_the_expected_ships_and_cargo(changes, is_same):
    changes = dict(changes)
    port = port_with().changed({"run.days": changes.pop("run.days", 365), "ships.listed": listed([1, 2], [5, 5])})
    port = Scenario(**with_liners(port).to_dict(), what_if={"other": changes})
    assert (Pairing(port).leagues["other"] == 0) == is_same


def test_keys_that_cancel_leave_the_traffic_as_it_was():
    port = busy_port(what_if={"same": {"traffic_scale": 1.5, "ships.bulk.interarrival_h.mean": 15}})
    assert Pairing(port).leagues == {"base": 0, "same": 0}


@pytest.mark.slow
def test_missing_ships_fuel_is_not_credited_to_slowing_down():
    port = load_scenario("just-in-time").changed({"run.days": 40, "run.warmup_days": 10, "run.replications": 4})
    study = run_study(port.changed({"vary.traffic_scale": [0.7, 1]}), jobs=1)
    alone = run_study(port.changed({"traffic_scale": 0.7}), jobs=1).table().fuel_t
    results = {result["case"]: result for result in study.summary()["results"]}
    saved_t = results["whole-voyage, traffic_scale=0.7"]["savings"]["fuel_t"]["mean"]
    assert saved_t == pytest.approx(alone["base", "fcfs"] - alone["whole-voyage", "fcfs"])
    assert 0 < saved_t < results["whole-voyage"]["savings"]["fuel_t"]["mean"]
    assert "traffic" not in next(text for text in findings_of(summary_of(study)).more if "fuel" in text)


@pytest.mark.slow
def test_a_saving_against_an_overloaded_port_is_a_floor():
    port = busy_port(what_if={"third": THIRD | {"yearly_cost": 1000}}, vary={"traffic_scale": [1, 1.5]})
    sentences = findings_of(summary_of(run_study(port.changed(LAYTIME)))).paragraphs
    today, *_, grown = (sentence for sentence in sentences if " pays" in sentence)
    assert "at least" not in today
    assert "gains at least" in grown and "stops the queue of 'bulk' from growing" in grown


@pytest.mark.slow
def test_a_logs_luck_widens_the_gain_against_the_pair():
    port = busy_port(what_if={"third": THIRD | {"yearly_cost": 1000}}, vary={"traffic_scale": [1, 0.9]})
    plain, fitted = (
        run_study(port.changed(LAYTIME | keys)).summary()["results"][-1]["net_gain"]
        for keys in ({}, {"observed_days": 60})
    )
    assert fitted["mean"] == pytest.approx(plain["mean"])
    assert fitted["low"] < plain["low"] < plain["high"] < fitted["high"]


@pytest.mark.slow
def test_fewer_ships_do_not_raise_a_ports_capacity():
    port = busy_port(what_if={"half": {"ships.bulk.interarrival_h.mean": 20}})
    found = find_capacity(port, "bulk", replications=3, jobs=1)
    base, half = found.summary()["results"]
    assert half["change"] is None
    assert half["calls_a_year"]["mean"] == pytest.approx(base["calls_a_year"]["mean"], rel=0.05)
    assert capacity_findings(capacity.findings_of(found))[-1].endswith("so its traffic scale is not compared.")
