"""Ports of several trades: their groups of berths, and what a berth saves in each."""

import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from helpers import ROOT, erlang, exponential, listed, paper_case
from portcall.policies import InputError
from portcall.scenarios import read_log
from portcall.sim import backtest, calibrate, operations_of, replay, run_study
from portcall.sim.calibration.structure.groups import groups_of
from trade_cases import calls_of, days_saved, log_of, port_of_trades, true_days_saved, true_groups

pytestmark = pytest.mark.slow

TWO_TRADES = ROOT / "tests/cases/two-trades.csv"


def found_groups(log):
    return {frozenset(group.berths): group.count for group in groups_of(log)}


@pytest.mark.parametrize("known_by", ["class", "ships", "times"])
@pytest.mark.parametrize(("trades", "unready"), [(2, False), (3, True), (5, False)])
def test_the_true_groups_are_found(tmp_path, trades, unready, known_by):
    calls = calls_of(port_of_trades(10 + trades, trades, unready=unready))
    expected = {frozenset(berths): len(berths) for berths in true_groups(calls).values()}
    assert found_groups(log_of(calls, tmp_path, known_by)) == expected


@pytest.mark.parametrize(("known_by", "shared"), [("times", False), ("class", True), ("ships", True)])
def test_a_berth_saves_what_it_truly_would(tmp_path, known_by, shared):
    port = port_of_trades(21, 3, shared=shared)
    calls = calls_of(port)
    calibration = calibrate(log_of(calls, tmp_path, known_by))
    found, berths = days_saved(calibration), true_groups(calls)
    truth = {frozenset(labels): true_days_saved(port, name) for name, labels in berths.items()}
    assert found == pytest.approx(truth, rel=0.25, abs=0.1 * max(truth.values()))
    best = next(group for group in calibration.summary()["groups"] if group["what_if"] == "one-more-berth")
    assert frozenset(best["berths"]) == max(found, key=found.get)
    accepted = [name for group in calibration.scenario.berths.values() for name in group.accepts]
    assert (len(accepted) > len(set(accepted))) == shared


def test_two_trades_from_the_log_to_the_ranking(portcall, open_page):
    groups = portcall("calibrate", TWO_TRADES, "--out", "port.toml", "--json").json["groups"]
    assert [(group["name"], group["berths"], group["count"], group["calls"], group["what_if"]) for group in groups] == [
        ("container", ["C1", "C2"], 2, 812, "one-more-berth-at-container"),
        ("grain", ["G1", "G2"], 2, 419, "one-more-berth"),
    ]
    tables = open_page(Path("port-calibration.html").resolve()).locator("table").all_inner_texts()
    assert not any("In the log" in text and "Median" in text for text in tables), "too wide for the page"
    study = portcall("run", "port.toml", "--policy", "fcfs", "--json").json
    grain = next(result for result in study["results"] if result["case"] == "one-more-berth")
    assert grain["savings"]["ship_days_a_year"]["mean"] == pytest.approx(945, rel=0.25)
    page = open_page(study["report"])
    assert page.inner_text(".headline").startswith("One more berth helps most in the group “Grain”")
    assert "the forecast for its next two years" in page.inner_text("#warnings")


def test_a_stated_number_of_berths_makes_one_group(portcall, tmp_path):
    assert portcall("calibrate", TWO_TRADES, "--berths", 4, "--out", "port.toml").code == 0
    keys = tomllib.loads((tmp_path / "port.toml").read_text("utf-8"))
    assert (list(keys["berths"]), keys["what_if"]) == (["main"], {"one-more-berth": {"berths": {"main": {"count": 5}}}})
    notices = portcall("run", "port.toml", "--replications", 2, "--json").json["notices"]
    assert next(notice for notice in notices if notice["code"] == "mostly-unready")["values"]["unready"] > 0.75


def test_the_report_the_replay_and_the_backtest_use_the_groups():
    log = read_log(TWO_TRADES)
    by_group = operations_of(log).tables["group"]
    assert by_group["wait_while_free"].max() < 0.001
    assert by_group["berth_occupancy"].to_dict() == pytest.approx({"container": 0.42, "grain": 0.82}, abs=0.01)
    replayed = replay(log).summary()
    assert replayed["results"][0]["kpis"]["mean_wait_h"]["mean"] == pytest.approx(44.38, abs=0.01)
    found = backtest(log, "2023-01-01")
    assert found["predicted_mean_wait_h"]["mean"] == pytest.approx(found["observed_mean_wait_h"], rel=0.02)


def test_the_user_can_state_groups_and_counts():
    log = read_log(TWO_TRADES, groups={"Odd pair": ["g1", "C1"]}, group_counts={"odd pair": 3})
    assert found_groups(log) == {frozenset({"G1", "C1"}): 3, frozenset({"G2"}): 1, frozenset({"C2"}): 1}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"groups": {"a": ["G3"]}}, "--group a: The log has no berth 'G3'"),
        ({"groups": {"a": ["G1"], "b": ["G1"]}}, "'G1' is in the group 'a' too"),
        ({"group_counts": {"grian": 2}}, "no such group. Did you mean 'grain'"),
        ({"group_counts": {"grain": 0}}, "must be from 1"),
    ],
)
def test_bad_groups(options, message):
    with pytest.raises(InputError, match=message):
        groups_of(read_log(TWO_TRADES, **options))


def test_classes_part_the_berths_of_a_log_that_names_none(tmp_path):
    pd.read_csv(TWO_TRADES).drop(columns="berth").to_csv(tmp_path / "log.csv", index=False)
    log = read_log(tmp_path / "log.csv")
    assert {group.name: group.count for group in groups_of(log)} == {"container": 2, "grain": 2}
    assert replay(log).summary()["results"][0]["kpis"]["mean_wait_h"]["mean"] == pytest.approx(44.38, abs=0.01)


def pier_with_a_third_berth(tmp_path, closures, has_labels):
    """Four years at two berths that are 85% full, and a third that is shut for some of the time."""
    luck = np.random.default_rng(3)
    arrived_h = np.sort(luck.uniform(0, 1460 * 24, 1500))
    berths = {"old": {"count": 2}, "new": {"closures": [{"start_day": a, "days": b - a} for a, b in closures]}}
    calls = paper_case(listed(arrived_h, luck.gamma(4, 10, 1500)), berths).calls
    times = {
        key: pd.Timestamp("2020-01-01") + pd.to_timedelta(calls[f"{key}_h"], "h").dt.round("min")
        for key in ("arrived", "berthed", "departed")
    }
    table = pd.DataFrame({"berth": calls.berth if has_labels else "pier", **times})
    return log_of(table[calls.departed_h - calls.berthed_h < 500], tmp_path, "times")


@pytest.mark.parametrize("has_labels", [True, False])
@pytest.mark.parametrize(
    ("closures", "count", "said"),
    [
        ([(0, 900)], 3, "from 2 berths to 3 in about J"),
        ([(900, 2000)], 2, "from 3 berths to 2 in about J"),
        ([(0, 600), (640, 2000)], 2, ""),
    ],
    ids=["opens", "closes", "a short spell"],
)
def test_the_port_is_modelled_as_it_stands_at_the_end(tmp_path, closures, count, said, has_labels):
    found = calibrate(pier_with_a_third_berth(tmp_path, closures, has_labels))
    assert {name: group.count for name, group in found.scenario.berths.items()} == {"main": count}
    assert said in " ".join(found.warnings)
    truth = {"berths": {"p": {"count": count}}, "run": {"replications": 30}}
    truth["ships"] = {"s": {"interarrival_h": exponential(1460 * 24 / 1500), "handling_h": erlang(4, 40)}}
    waits_h = [
        run_study(port, jobs=1).table()["mean_wait_h"].iloc[0]
        for port in (found.scenario, type(found.scenario)(**truth))
    ]
    assert waits_h[0] == pytest.approx(waits_h[1], rel=0.45)


def test_paranaguas_trades_come_apart(data):
    groups = groups_of(read_log(data / "calls/2024Atracacao.zip", where={"CDTUP": "BRPNG"}))
    found = [{int(label.split()[1]) for label in group.berths} for group in groups]
    assert all(berths in found for berths in ({216, 218}, {141, 142}, {212, 213, 214}))
    assert any(berths >= {200, 202, 208, 209, 211} for berths in found)
