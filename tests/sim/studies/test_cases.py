"""Grids, scaled traffic and rankings."""

import numpy as np
import pytest
from scipy import stats

from helpers import busy_port, exponential, kpi, listed
from portcall.scenarios import InputError, Scenario
from portcall.sim import run_study
from portcall.sim.studies.analysis.ranking import ranks_of


def test_each_point_of_a_grid_equals_its_own_study():
    port = busy_port(what_if={"quick": {"berths.pier.speed": 2}})
    grid = run_study(port.changed({"vary": {"berths.pier.count": [2, 3], "traffic_scale": [1, 1.1]}}), replications=3)
    waits = grid.estimates().query("by == 'all' and kpi == 'mean_wait_h'")
    assert (len(waits), waits.case.iloc[0]) == (8, "base")
    for _, row in waits.iterrows():
        keys = {key: row[key] for key in ("berths.pier.count", "traffic_scale")}
        alone = busy_port().changed(keys | {"berths.pier.speed": 2 if row.what_if == "quick" else 1})
        assert kpi(run_study(alone, replications=3), "mean_wait_h")["mean"] == row["mean"]


def test_a_what_if_keeps_a_key_that_it_sets_itself():
    port = busy_port(what_if={"third": {"berths.pier.count": 3}}, vary={"berths.pier.count": [1, 2]})
    counts = {name: case.berths["pier"].count for name, case in port.cases().items()}
    assert counts == {"base": 2, "berths.pier.count=1": 1, "third": 3}


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ({"berths.pier.cuont": [2, 3]}, "Did you mean 'count'"),
        ({"berths.peir.count": [2, 3]}, "Did you mean 'pier'"),
        ({"berths.pier.count": [2, -1]}, r"case berths.pier.count=-1: berths.pier.count: It must be 0 or more"),
        ({"run.days": [10, 20]}, "all cases share"),
        ({"traffic_scale": [1, 1.0]}, "twice"),
        ({"traffic_scale": list(range(1, 100)), "berths.pier.count": list(range(1, 100))}, "9,801 cases"),
    ],
)
def test_a_bad_grid_is_refused(grid, message):
    with pytest.raises(InputError, match=message):
        busy_port(vary=grid)


@pytest.mark.parametrize(
    "ships",
    [
        {"interarrival_h": exponential(10), "handling_h": 1},
        {"interarrival_h": exponential(10), "handling_h": 1, "monthly_profile": [1] * 6 + [3] * 6},
        {"timetable": {"every_h": 20, "at_h": [0, 5]}, "handling_h": 1},
        listed(range(0, 8760, 10), [1] * 876),
    ],
)
def test_one_key_scales_every_kind_of_arrival(ships):
    port = Scenario(berths={"pier": {}}, ships={"ship": ships}, vary={"traffic_scale": [0.5, 1, 2.3]})
    calls = run_study(port, replications=8).estimates().query("by == 'all' and kpi == 'calls'")
    assert list(calls["mean"] / calls.traffic_scale) == pytest.approx([876] * 3, rel=0.04)


def test_the_ranking_marks_those_that_cannot_be_told_from_the_best():
    study = run_study(busy_port(what_if={"third": {"berths.pier.count": 3}}), ["fcfs", "priority"])
    ranking = study.ranking()
    assert list(ranking.case) == ["third", "third", "base", "base"]
    assert list(ranking["rank"]) == [1, 1, 3, 3]
    assert list(ranking.as_good_as_best) == [True, True, False, False]
    means = study.calls.query("policy == 'fcfs'").groupby(["case", "replication"]).wait_h.mean()
    paired = stats.ttest_rel(means["base"], means["third"]).confidence_interval(1 - 0.05 / 3)
    assert (ranking.behind_low[2], ranking.behind_high[2]) == pytest.approx(tuple(paired))
    assert study.ranking("berthed_on_arrival").case[0] == "third"


def test_the_true_best_is_marked_at_least_95_times_in_100():
    rng = np.random.default_rng(1)
    trials = [rng.normal([[0], [0.01], [0.01], [0.01], [3]], 1, (5, 12)) for _ in range(400)]
    marked = np.array([[rank.as_good_as_best for rank in ranks_of(trial, [1] * 5)] for trial in trials])
    assert marked[:, 0].mean() >= 0.95
    assert marked[:, 4].mean() < 0.02


def test_less_traffic_does_not_win_the_ranking():
    ranking = run_study(busy_port(vary={"traffic_scale": [0.5, 1]}), replications=3).ranking()
    assert list(ranking["rank"]) == [1, 1]


def test_a_kpi_that_no_case_measures_is_refused_after_one_replication():
    done = []
    with pytest.raises(InputError, match="does not measure 'rehandles'"):
        run_study(busy_port(vary={"traffic_scale": [1, 0.9]}), kpi="rehandles", progress=lambda n, _: done.append(n))
    assert max(done) < 3
