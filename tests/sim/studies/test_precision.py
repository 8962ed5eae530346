import numpy as np
import pandas as pd
import pytest

from helpers import busy_port, exponential, kpi
from portcall.reports.study.findings.overview import findings_of
from portcall.scenarios import InputError, Scenario
from portcall.sim import run_study
from portcall.sim.measures.intervals import given_a_sample
from portcall.sim.studies.study import summary_of

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("asked", "reach_h"), [(3, lambda mean: 3), ("15%", lambda mean: 0.15 * mean)])
def test_it_replicates_until_the_interval_is_narrow_enough(asked, reach_h):
    study = run_study(busy_port(), precision=asked)
    wait, count = kpi(study, "mean_wait_h"), study.scenario.run.replications
    assert 0.5 * reach_h(wait["mean"]) < wait["high"] - wait["mean"] <= reach_h(wait["mean"])
    assert count > 20
    pd.testing.assert_frame_equal(study.kpis, run_study(busy_port(), replications=count).kpis)


def test_a_share_is_of_each_figure_itself_and_a_change_near_zero_is_named():
    what_if = {"fourth": {"berths.pier.count": 4}, "quick": {"berths.pier.speed": 1.2}}
    port = busy_port(what_if=what_if | {"shuffled": {"ships.bulk.handling_h.k": 3, "ships.bulk.handling_h.mean": 16.3}})
    study = run_study(port, precision="20%", jobs=1)
    summary = study.summary()
    base, fourth, quick, shuffled = summary["results"]
    claimed = [result["kpis"] for result in summary["results"]] + [fourth["change"], quick["change"]]
    for wait in (kpis["mean_wait_h"] for kpis in claimed):
        assert wait["high"] - wait["mean"] <= 0.2 * abs(wait["mean"])
    assert summary["precision"]["small_changes"] == [{"case": "shuffled", "policy": "fcfs"}]
    assert max(map(abs, shuffled["change"]["mean_wait_h"].values())) <= 0.2 * base["kpis"]["mean_wait_h"]["mean"]
    assert (
        findings_of(summary_of(study))
        .context[-1]
        .endswith("the change is shown only to be under 20% of the figure compared with.")
    )


def test_the_cap_stops_it_with_a_warning():
    study = run_study(busy_port(), precision=0.01, max_replications=25)
    assert study.summary()["results"][0]["replications"] == 25
    assert "was not reached" in study.warnings[0]


@pytest.mark.parametrize("asked", [0, "-5%", "soon", "nan"])
def test_a_bad_precision_is_refused(asked):
    with pytest.raises(InputError, match="precision: It must be"):
        run_study(busy_port(), precision=asked)


def test_a_warm_up_that_biases_the_wait_is_called_short_and_the_advice_mends_it():
    """M/M/1 at 85% waits 5.67 times its handling, or 136 h here."""
    ships = {"ship": {"interarrival_h": exponential(24 / 0.85), "handling_h": exponential(24)}}
    port = Scenario(run={"days": 120, "warmup_days": 0, "replications": 400}, berths={"pier": {}}, ships=ships)
    cold = run_study(port)
    assert kpi(cold, "mean_wait_h")["high"] < 136 * 0.85
    (warning,) = cold.warnings
    warm = run_study(port.changed({"run.warmup_days": int(warning.split("run.warmup_days = ")[1].rstrip("."))}))
    assert kpi(warm, "mean_wait_h")["low"] < 136 < kpi(warm, "mean_wait_h")["high"]
    assert warm.warnings == []


def test_the_range_for_a_logs_luck_holds_the_truth_about_95_times_in_100():
    """A model fitted to a log of two periods takes that log's mean for the truth, which is 1."""
    luck = np.random.default_rng(1)
    fitted = luck.gamma(9, 1 / 9, (400, 2)).mean(axis=1)
    ranges = [given_a_sample(-mean * luck.gamma(9, 1 / 9, 100), 2) for mean in fitted]
    assert 0.92 < np.mean([found["low"] < -1 < found["high"] for found in ranges]) < 0.98
    assert given_a_sample(np.array([-1.0, 1.0, 0.5]), 2) is None


def test_no_warm_up_of_decades_is_proposed():
    ships = {"ship": {"interarrival_h": exponential(24 / 0.995), "handling_h": exponential(24)}}
    warnings = run_study(Scenario(run={"replications": 10}, berths={"pier": {}}, ships=ships), jobs=1).warnings
    assert "too near overload to settle" in warnings[-1] and "warmup_days" not in " ".join(warnings)


def test_a_calibrated_port_that_was_changed_is_not_called_far_from_the_real_one():
    ships = {"ship": {"interarrival_h": exponential(24), "handling_h": exponential(24)}}
    waits = {"observed_mean_wait_h": 40, "simulated_mean_wait_h": 40}
    port = Scenario(
        run={"replications": 2},
        berths={"pier": {"count": 2}},
        ships=ships,
        observed_mean_wait_h=40,
        calibration={"groups": {"pier": {"classes": ["ship"], "calls_a_year": 365, "load": 0.5, **waits}}},
    )
    for changes in ({}, {"berths.pier.count": 3}, {"ships.ship.handling_h.mean": 12}):
        warnings = run_study(port.changed(changes), jobs=1).warnings
        assert any("far from the real port" in note for note in warnings) == (not changes)
