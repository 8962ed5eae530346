import numpy as np
import pytest
from scipy import stats

from helpers import exponential
from portcall.scenarios import Scenario
from portcall.scenarios.world.period import period_of
from portcall.scenarios.world.streams import Streams
from portcall.scenarios.world.traffic.ships import draw_traffic


def drawn(days=365, start=None, **ships):
    run = {"days": days, "warmup_days": 0} | ({"start": start} if start else {})
    scenario = Scenario(run=run, berths={"pier": {}}, ships={"ship": {"handling_h": 1} | ships})
    return draw_traffic(scenario, period_of(scenario), Streams(1, 0))


@pytest.mark.parametrize(
    ("keys", "truth"),
    [
        ({"dist": "exponential", "mean": 3}, stats.expon(scale=3)),
        ({"dist": "erlang", "k": 4, "mean": 8}, stats.erlang(4, scale=2)),
        ({"dist": "gamma", "mean": 8, "cv": 0.5}, stats.gamma(4, scale=2)),
        ({"dist": "lognormal", "mean": 2**0.5, "sd": 2**0.5}, stats.lognorm(np.log(2) ** 0.5)),
        ({"dist": "weibull", "shape": 2, "mean": np.pi**0.5}, stats.weibull_min(2, scale=2)),
        ({"dist": "normal", "mean": 10, "sd": 2}, stats.norm(10, 2)),
        ({"dist": "uniform", "min": 2, "max": 5}, stats.uniform(2, 3)),
        ({"dist": "triangular", "min": 1, "mode": 2, "max": 5}, stats.triang(0.25, 1, 4)),
    ],
)
def test_distributions_match_scipy(keys, truth):
    assert stats.kstest(drawn(interarrival_h=2, handling_h=keys).handling_h, truth.cdf).pvalue > 0.001


def test_an_empirical_distribution_follows_its_weights():
    values = drawn(interarrival_h=2, handling_h={"dist": "empirical", "values": [9, 1, 5], "weights": [3, 1, 0]})
    assert set(values.handling_h) == {1, 9}
    assert np.mean(values.handling_h == 9) == pytest.approx(0.75, abs=0.02)


def test_a_monthly_profile_repeats_for_as_long_as_the_run_and_keeps_the_yearly_total():
    profile = [3, 0] + [1] * 10
    arrival_h = drawn(3 * 365, "2021-07-01", interarrival_h=exponential(1), monthly_profile=profile).arrival_h
    dates = np.datetime64("2021-07-01T00") + arrival_h[arrival_h < 3 * 8760].astype("m8[h]")
    by_month = np.bincount(dates.astype("M8[M]").astype(int) % 12)
    assert by_month.sum() == pytest.approx(3 * 8760, rel=0.02)
    assert by_month[1] == 0
    assert by_month[0] / by_month[2] == pytest.approx(3, rel=0.08)


def test_a_timetable_with_lateness():
    traffic = drawn(14, timetable={"every_h": 168, "at_h": [78, 6]}, lateness_h=2)
    assert traffic.arrival_h[:4].tolist() == [8, 80, 176, 248]
