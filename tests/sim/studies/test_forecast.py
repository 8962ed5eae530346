"""The forecast of a calibrated port, and the doubts that travel with its scenario."""

from dataclasses import replace
from math import exp, log, tanh

import pytest

from helpers import FEATURES, ROOT, busy_port, kpi, port_with
from portcall.reports import write_report
from portcall.reports.study.findings.calibrated import berth_findings, forecast_doubts, forecast_table
from portcall.scenarios import Scenario, read_log
from portcall.sim import load_study, run_study
from portcall.sim.studies.analysis.result_types import OneMoreBerth, Savings
from portcall.sim.studies.study import summary_of

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def port(calibrate_once):
    return calibrate_once(read_log(ROOT / "docs/samples/calls.csv")).scenario


def results(port, **options):
    return {own["case"]: own for own in run_study(port, jobs=1, **options).summary()["results"]}


def test_with_no_change_the_forecast_is_the_past_whatever_the_seed(port):
    for seed in (1, 2):
        found = results(port, seed=seed, replications=20)["base"]["forecast"]
        assert found["mean_wait_h"]["mean"] == pytest.approx(port.observed_mean_wait_h, rel=0.001)
        assert found["change_h"]["low"] < 0 < found["change_h"]["high"]


def test_a_change_is_tempered_and_the_range_reaches_the_models_own(port):
    changes = {"traffic_scale": 1.2, "handling_scale": 1.1}
    base, *_, later = results(port.changed({"what_if.later": changes})).values()
    by_model = log(later["kpis"]["mean_wait_h"]["mean"] / base["kpis"]["mean_wait_h"]["mean"])
    expected_h = port.observed_mean_wait_h * exp((0.5 * tanh(by_model / 0.5) + 0.5 * log(1.2) + log(1.1)) / 2)
    found = later["forecast"]["mean_wait_h"]
    assert found["mean"] == pytest.approx(expected_h, rel=0.01)
    assert found["low"] < port.observed_mean_wait_h < port.observed_mean_wait_h * exp(by_model) < found["high"]
    assert results(port.changed(changes))["base"]["forecast"]["mean_wait_h"] == pytest.approx(found, rel=0.001)


def test_only_a_calibrated_scenario_has_a_forecast(port):
    assert "forecast" not in results(busy_port())["base"]
    without_groups = Scenario(**{key: value for key, value in port.to_dict().items() if key != "calibration"})
    for case, result in results(port).items():
        found = results(without_groups)[case]["forecast"]["mean_wait_h"]
        assert found == pytest.approx(result["forecast"]["mean_wait_h"], rel=0.01)


def test_a_case_whose_ships_go_elsewhere_has_no_forecast(port, tmp_path):
    limits = {f"ships.{name}.diverts_after_h": 1 for name in port.ships}
    study = run_study(port.changed({"what_if.impatient": limits}), replications=5, jobs=1)
    assert {own["case"] for own in study.summary()["results"] if "forecast" not in own} == {"impatient"}
    assert "holds only ships that stayed" in write_report(study, tmp_path / "report.html").read_text("utf-8")
    assert "forecast" not in results(port.changed(limits), replications=5)["base"]


def test_doubts_stand_in_every_study_and_stay_text(port, tmp_path, portcall, open_page):
    doubted = {"calibration.doubts": ["The <b>tide</b> is left out."], "calibration.groups.main.verdict": "poor"}
    study = run_study(port.changed(doubted), replications=10, out=tmp_path / "study", jobs=1)
    assert load_study(tmp_path / "study").summary() == study.summary()
    assert portcall("report", "study").code == 0
    shown = open_page(tmp_path / "study/report.html").inner_text(".first-screen #warnings")
    assert shown.startswith("The model of this port is a poor fit")
    assert "The <b>tide</b> is left out." in shown


def test_a_changed_baseline_is_not_called_the_port_as_it_is(port):
    for scale in (1, 0.8):
        summary = summary_of(run_study(port.changed({"handling_scale": scale}), replications=10, jobs=1))
        codes = [notice.code for notice in forecast_doubts(summary, summary.results[1])]
        assert ("baseline-not-as-fitted" in codes) == (scale != 1)


def test_a_long_table_of_forecasts_keeps_the_what_ifs_and_says_what_it_leaves_out(port):
    grid = {"vary": {"traffic_scale": [1, 2, *(1 + step / 100 for step in range(1, 6))]}}
    summary = summary_of(run_study(port.changed(grid), replications=2, jobs=1))
    names = dict(row[0] for row in forecast_table(summary).rows)
    assert {"As it is", "One more berth", "and 2 more"} <= set(names)
    assert names["Traffic +100%"] == "(overloaded)"


def test_a_what_if_that_no_longer_adds_one_berth_is_not_ranked(port):
    assert "one_more_berth" in results(port, replications=2)["one-more-berth"]
    for key, count in (("berths.main.count", 3), ("what_if.one-more-berth.berths.main.count", 4)):
        assert "one_more_berth" not in results(port.changed({key: count}), replications=2)["one-more-berth"]


def test_an_unclear_leader_does_not_deny_the_clear_savings_of_other_groups(port):
    def ranked(group, mean, low, high):
        savings = Savings(ship_days_a_year={"mean": mean, "low": low, "high": high})
        return replace(summary.results[1], one_more_berth=OneMoreBerth(group, "good", 9, 3), savings=savings)

    summary = summary_of(run_study(port, replications=2, jobs=1))
    groups = dict.fromkeys(("ore", "cars", "oil"), port.calibration.groups["main"].model_copy(update={"title": None}))
    scenario = port.model_copy(update={"calibration": port.calibration.model_copy(update={"groups": groups})})
    found = [ranked("ore", 900, -100, 1900), ranked("cars", 400, 300, 500)]
    sentence = " ".join(berth_findings(replace(summary, scenario=scenario, results=[summary.results[0], *found])))
    assert sentence.startswith("One more berth may help most in the group “Ore”")
    assert "The ranking leaves out “Oil”" in sentence


@pytest.mark.parametrize("feature", FEATURES)
def test_handling_scale_is_the_same_as_slower_work(feature):
    port = port_with(feature)
    places = {f"{section}.{name}.speed": 0.8 for section in ("berths", "quays") for name in getattr(port, section)}
    plain, scaled, slowed = (run_study(port.changed(own)) for own in ({}, {"handling_scale": 1.25}, places))
    assert scaled.calls.equals(slowed.calls)
    assert kpi(scaled, "mean_at_berth_h")["mean"] > 1.1 * kpi(plain, "mean_at_berth_h")["mean"]
    assert scaled.summary()["cases"][0]["load"] > 1.1 * plain.summary()["cases"][0]["load"]
