"""The short cut against the SimPy port, which is the model. A run audits both."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import busy_port, exponential, listed, run_of
from portcall.scenarios.scenario import Scenario
from portcall.sim.engine import short_cut
from portcall.sim.studies.runner import run_study

hours = st.sampled_from([0, 0, 1, 2, 6, 12, 0.1, 0.3])
amounts = hours | st.just(exponential(5))
berth_keys = {
    "speed": st.sampled_from([0.5, 2, {"class0": 3}]),
    "changeover_h": hours,
    "downtime": st.fixed_dictionaries({"chance": st.sampled_from([0.3, 1]), "lasts_h": amounts}),
}
class_keys = {
    "readiness_h": amounts,
    "length_m": st.just({"dist": "uniform", "min": 100, "max": 300}),
    "handling_estimate_ratio": st.just({"dist": "lognormal", "mean": 1, "cv": 0.4}),
    "weight": st.integers(0, 2),
    "notice_h": st.just(24),
    "diverts_after_h": hours,
}
ways_to_come = st.one_of(
    st.fixed_dictionaries({"interarrival_h": st.sampled_from([1, 6, exponential(6)]), "handling_h": amounts}),
    st.lists(st.tuples(st.integers(-30, 130), hours), min_size=1, max_size=30).map(
        lambda s: listed(*zip(*s, strict=True))
    ),
)
ports = st.builds(
    lambda main, short, classes, warmup_days: Scenario(
        run={"days": 4, "warmup_days": warmup_days},
        berths={"main": main, "short": short},
        ships={f"class{at}": way | keys for at, (way, keys) in enumerate(classes)},
    ),
    st.fixed_dictionaries({"count": st.integers(1, 3)}, optional=berth_keys),
    st.fixed_dictionaries({"count": st.integers(0, 2), "length_m": st.just(200)}, optional=berth_keys),
    st.lists(st.tuples(ways_to_come, st.fixed_dictionaries({}, optional=class_keys)), min_size=1, max_size=3),
    st.integers(0, 2),
)


def record_of(scenario, policy, use_short_cut):
    run = run_of(scenario, policy)
    run.replication.shortened = None
    record = run.to_end(may_cut=use_short_cut)
    assert (run.live is None) == use_short_cut
    return record


def assert_same_record(scenario, policy):
    short, long = (record_of(scenario, policy, way) for way in (True, False))
    assert (list(short.columns), short.labels) == (list(long.columns), long.labels)
    for name in short.columns.keys() - {"ship"}:
        np.testing.assert_allclose(short[name], long[name], rtol=0, atol=1e-8, err_msg=name)
    assert (short.diverted is None) == (long.diverted is None)
    if short.diverted is not None:
        np.testing.assert_array_equal(short.diverted["call"], long.diverted["call"])
    return short


@pytest.mark.slow
@pytest.mark.parametrize("compile_after", [np.inf, -1], ids=["plain", "compiled"])
@settings(max_examples=120)
@given(ports, st.sampled_from(["fcfs", "shortest-first", "priority"]))
def test_the_short_cut_gives_the_same_record(compile_after, scenario, policy):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(short_cut, "_WORTH_COMPILING_CALLS", compile_after)
        assert_same_record(scenario, policy)


def test_ships_that_never_berth_or_never_leave_are_recorded_alike():
    flood = {"interarrival_h": exponential(1), "handling_h": exponential(30)}
    record = assert_same_record(busy_port(ships={"bulk": flood}), "shortest-first")
    assert (record["berth"] < 0).sum() > 100
    assert np.isnan(record["departed_h"][record["berth"] >= 0]).sum() == 2


@pytest.mark.parametrize(
    ("changes", "policy"),
    [
        ({}, "aloca-berco"),
        ({"planning.max_passed_over_h": 10}, "priority"),
        ({"berths.pier.closures": [{"start_day": 1, "days": 1}]}, "fcfs"),
        ({"stoppages.nights.daily_h": [22, 6]}, "fcfs"),
        ({"quays.north.length_m": 300, "ships.bulk.length_m": 100}, "fcfs"),
    ],
)
def test_every_other_run_is_left_to_simpy(changes, policy):
    run = run_of(busy_port().changed(changes), policy)
    run.to_end()
    assert run.live


@pytest.mark.slow
@pytest.mark.parametrize("gap_h", [10, 7.5, 2], ids=["settled", "overloaded", "unfinished"])
def test_a_study_is_the_same_by_either_way(gap_h, monkeypatch):
    changes = {"ships.bulk.interarrival_h.mean": gap_h, "ships.bulk.monthly_profile": list(range(9, 21))}
    scenario = busy_port().changed(changes | {"berths.pier.downtime": {"chance": 0.2, "lasts_h": exponential(4)}})
    short = run_study(scenario, ["shortest-first", "fcfs"], jobs=1)
    monkeypatch.setattr(short_cut, "suits", lambda case, policy: False)
    long = run_study(scenario, ["shortest-first", "fcfs"], jobs=1)
    pd.testing.assert_frame_equal(short.calls, long.calls, rtol=0, atol=1e-8)
    pd.testing.assert_frame_equal(short.kpis, long.kpis, rtol=0, atol=1e-8)
