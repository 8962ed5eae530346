"""Properties of random ports. Every run also passes the audit, or it would raise."""

import heapq

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import exponential, listed, paper_case
from portcall.policies.berth.dispatch.rules import RULES
from portcall.scenarios import Scenario
from portcall.sim import run_study

pytestmark = pytest.mark.slow

hours = st.integers(0, 30) | st.floats(0, 30).map(lambda value: round(value, 3))
closures = st.fixed_dictionaries(
    {"start_day": st.integers(0, 9), "days": st.sampled_from([0.25, 1, 3])}, optional={"every_days": st.just(7)}
)
berth_keys = {"speed": st.sampled_from([0.5, 2]), "changeover_h": hours, "closures": st.lists(closures, max_size=2)}
ship_classes = st.fixed_dictionaries(
    {
        "interarrival_h": st.sampled_from([24, exponential(24)]),
        "handling_h": hours | st.just(exponential(12)),
        "notice_h": st.sampled_from([1, 48]),
    },
    optional={
        "readiness_h": hours | st.just(exponential(5)),
        "length_m": st.just({"dist": "uniform", "min": 100, "max": 300}),
        "eta_error_h": st.just({"dist": "normal", "mean": 0, "sd": 8}),
        "handling_estimate_ratio": st.just({"dist": "lognormal", "mean": 1, "cv": 0.4}),
        "weight": st.integers(0, 3),
    },
)


@given(
    st.fixed_dictionaries({"count": st.integers(1, 3)}, optional=berth_keys),
    st.fixed_dictionaries({"count": st.integers(0, 2), "length_m": st.just(200)}, optional=berth_keys),
    st.lists(ship_classes, min_size=1, max_size=3),
)
def test_causes_sum_to_the_wait_and_no_ship_is_lost(main, short, classes):
    scenario = Scenario(
        run={"days": 10, "warmup_days": 2, "replications": 1},
        berths={"main": main, "short": short},
        ships={f"class{at}": ships for at, ships in enumerate(classes)},
    )
    calls = run_study(scenario, list(RULES)).calls
    np.testing.assert_allclose(calls.filter(regex="wait_.+_h").sum(axis=1), calls.wait_h, atol=1e-6)
    assert len({tuple(run.call) for _, run in calls.groupby("policy")}) == 1
    assert not calls.query("policy == 'fcfs'").wait_policy_h.any()


@given(st.lists(st.tuples(hours, hours), min_size=1, max_size=25), st.integers(1, 4))
def test_fcfs_equals_the_kiefer_wolfowitz_recursion(ships, berths):
    free_h, waits_h = [0] * berths, []
    for arrival_h, handling_h in sorted(ships, key=lambda ship: ship[0]):
        start_h = max(arrival_h, heapq.heappop(free_h))
        heapq.heappush(free_h, start_h + handling_h)
        waits_h.append(start_h - arrival_h)
    study = paper_case(listed(*zip(*ships, strict=True)), {"pier": {"count": berths}})
    assert study.calls.wait_h.tolist() == pytest.approx(waits_h, abs=1e-6)
