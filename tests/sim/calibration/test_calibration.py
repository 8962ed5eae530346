"""Calibration and the backtest, on logs simulated from known scenarios."""

import tomllib

import numpy as np
import pandas as pd
import pytest

from helpers import erlang, exponential, kpi, listed, paper_case
from portcall.policies import InputError
from portcall.reports.logs.scenario_file import scenario_text
from portcall.scenarios import Scenario, read_log
from portcall.sim import backtest, calibrate, run_study
from portcall.sim.calibration.arrival_fits import fit_arrivals, scheduled_dispersion, straying_h

SHIPS = {"interarrival_h": exponential(15), "handling_h": erlang(3, 19)}
PORTS = {
    "plain": ({"count": 2}, SHIPS),
    "unready": ({"count": 2, "changeover_h": 2}, SHIPS | {"readiness_h": exponential(20)}),
    "down": ({"count": 2, "downtime": {"chance": 0.04, "lasts_h": exponential(60)}}, SHIPS),
}


def port(name, **run):
    berths, ships = PORTS[name]
    return Scenario(run=run, berths={"p": berths}, ships={"s": ships}, what_if={"more": {"berths.p.count": 3}})


def simulated_calls(name, days):
    calls = run_study(port(name, days=days, replications=1).cases()["base"]).calls
    times = {
        key: pd.Timestamp("2001-01-01") + pd.to_timedelta(calls[f"{key}_h"], "h").dt.round("s")
        for key in ("arrived", "berthed", "departed")
    }
    return pd.DataFrame({"ship": "S" + calls.call.astype(str), "berth": "one label", **times})


def log_of(calls, tmp_path):
    calls.to_csv(tmp_path / "log.csv", index=False)
    return read_log(tmp_path / "log.csv")


def saving_h(scenario):
    return -run_study(scenario, ["fcfs"], jobs=1).differences().query("kpi == 'mean_wait_h'")["mean"].item()


@pytest.mark.slow
@pytest.mark.parametrize("name", PORTS)
def test_a_simulated_log_gives_back_its_scenario_and_its_what_if(name, tmp_path):
    text = scenario_text(calibrate(log_of(simulated_calls(name, 4000), tmp_path)))
    found, true = Scenario(**tomllib.loads(text)), port(name)
    (berths,), (ships,) = found.berths.values(), found.ships.values()
    assert (berths.count, berths.changeover_h) == (2, true.berths["p"].changeover_h)
    assert berths.mean_gap_h == pytest.approx(true.berths["p"].mean_gap_h, rel=0.3)
    assert (ships.interarrival_h.average, ships.handling_h.average) == pytest.approx((15, 19), rel=0.04)
    assert ships.readiness_h.average == pytest.approx(true.ships["s"].readiness_h.average, abs=1.5)
    assert ships.monthly_profile is None
    assert saving_h(found) == pytest.approx(saving_h(true), rel=0.2)


def test_seasons_are_found():
    profile = np.array([1.5] * 6 + [0.5] * 6)
    scenario = port("plain", days=1460, replications=1).changed({"ships.s.monthly_profile": profile.tolist()})
    found = fit_arrivals(run_study(scenario.cases()["more"]).calls.arrived_h.to_numpy(), (0, 1460 * 24), None)
    assert found.profile == pytest.approx(profile, abs=0.25)
    assert found.gaps.keys == {"dist": "exponential", "mean": pytest.approx(15, rel=0.05)}


@pytest.mark.parametrize("dispersion", [0.2, 0.55])
def test_ships_that_are_scheduled_and_stray_look_random_but_keep_their_monthly_counts(dispersion):
    reach_h = straying_h(dispersion) / 2
    ships = {"interarrival_h": 15, "lateness_h": {"dist": "uniform", "min": -reach_h, "max": reach_h}, "handling_h": 1}
    scenario = Scenario(run={"days": 15_000, "warmup_days": 0, "replications": 1}, berths={"p": {}}, ships={"s": ships})
    arrived_h = run_study(scenario).calls.arrived_h.to_numpy()
    counts = np.histogram(arrived_h, np.arange(0, 15_000 * 24, 730.5))[0]
    assert counts.var() / counts.mean() == pytest.approx(dispersion, rel=0.15)
    assert counts[0] == pytest.approx(730.5 / 15, rel=0.25)
    assert np.diff(arrived_h).std() == pytest.approx(15, rel=0.05)
    assert scheduled_dispersion(arrived_h, (0, 15_000 * 24)) == pytest.approx(dispersion, rel=0.2)
    assert scheduled_dispersion(np.random.default_rng(1).uniform(0, 9e4, 6000), (0, 9e4)) is None
    assert scenario.changed({"ships.s.interarrival_h": 12}).ships["s"].lateness_h == scenario.ships["s"].lateness_h


def test_downtime_keeps_the_next_ship_waiting():
    study = paper_case(listed([0, 1], [5, 5]), {"pier": {"changeover_h": 1, "downtime": {"chance": 1, "lasts_h": 10}}})
    assert (kpi(study, "max_wait_h")["mean"], kpi(study, "mean_at_berth_h")["mean"]) == (15, 5)


@pytest.mark.slow
def test_the_backtest_predicts_without_seeing_later_berthing_times(tmp_path):
    calls = simulated_calls("unready", 1095)
    first = backtest(log_of(calls, tmp_path), "2003-01-01")
    assert first["predicted_mean_wait_h"]["mean"] == pytest.approx(first["observed_mean_wait_h"], rel=0.1)
    assert first["textbook_mean_wait_h"] < 0.5 * first["observed_mean_wait_h"]
    delay = pd.to_timedelta(np.random.default_rng(1).integers(0, 9000, len(calls)), "h") * (
        calls.berthed >= "2003"
    ).astype(int)
    moved = backtest(
        log_of(calls.assign(berthed=calls.berthed + delay, departed=calls.departed + delay), tmp_path), "2003-01-01"
    )
    assert moved["observed_mean_wait_h"] > 10 * first["observed_mean_wait_h"]
    assert moved["predicted_mean_wait_h"] == pytest.approx(first["predicted_mean_wait_h"], rel=1e-9)


@pytest.mark.slow
def test_the_backtest_follows_growth_where_the_model_has_followed_the_past(tmp_path):
    plain = port("plain", days=730, replications=1).cases()["base"]
    arrived_h = [run_study(plain.changed({"traffic_scale": scale})).calls.arrived_h for scale in (1, 1.3)]
    arrived_h = np.concatenate([arrived_h[0], 730 * 24 + arrived_h[1]])
    calls = paper_case(
        listed(arrived_h, np.random.default_rng(1).gamma(3, 19 / 3, len(arrived_h))), {"p": {"count": 2}}
    )
    times = calls.calls[["arrived_h", "berthed_h", "departed_h"]].rename(columns=lambda key: key[:-2])
    found = backtest(log_of(times, tmp_path), str(730 * 24))
    assert found["observed_mean_wait_h"] > 2 * found["past_mean_wait_h"]
    assert found["predicted_mean_wait_h"]["mean"] == pytest.approx(found["observed_mean_wait_h"], rel=0.05)


@pytest.mark.slow
def test_too_little_to_go_on_is_refused(tmp_path):
    calls = simulated_calls("plain", 60)
    with pytest.raises(InputError, match="needs 30 or more"):
        calibrate(log_of(calls.head(20), tmp_path))
    with pytest.raises(InputError, match="0 after it"):
        backtest(log_of(calls, tmp_path), "2030-01-01")
    with pytest.raises(InputError, match="has no arrival times"):
        calibrate(log_of(calls.drop(columns="arrived"), tmp_path))


def test_the_commands_write_their_files_and_keep_a_users_edits(
    portcall, tmp_path, open_page, monkeypatch, calibrate_once
):
    monkeypatch.setattr("portcall.sim.calibrate", calibrate_once)
    simulated_calls("unready", 200).assign(**{"class": '=1+1 "<b>x</b>"'}).to_csv("log.csv", index=False)
    found = portcall("calibrate", "log.csv", "--out", "port.toml", "--json").json
    assert found["simulated"]["mean_wait_h"]["mean"] == pytest.approx(found["observed"]["mean_wait_h"], rel=0.06)
    assert portcall("check", "port.toml").code == 0
    page = open_page("port-calibration.html")
    assert "more berths could remove" in page.inner_text("#finding")
    assert page.locator("main b").count() == 0
    (tmp_path / "port.toml").write_text("# mine")
    assert "--overwrite" in portcall("calibrate", "log.csv", "--out", "port.toml").err
    assert (tmp_path / "port.toml").read_text() == "# mine"
    assert "90% range" in open_page(
        portcall("backtest", "log.csv", "--split", "2001-05", "--json").json["report"]
    ).inner_text("#finding")
