"""Simulated waits against formulas and exact tables."""

from math import factorial

import numpy as np
import pandas as pd
import pytest

from helpers import erlang, exponential, kpi
from portcall.scenarios import Scenario
from portcall.sim import run_study

pytestmark = pytest.mark.slow


def simulated(ships, berths=1, policy="fcfs", days=100, replications=20, seed=1):
    run = {"days": days, "warmup_days": 10, "replications": replications, "seed": seed}
    return run_study(Scenario(run=run, berths={"pier": {"count": berths}}, ships=ships), [policy], jobs=1)


def assert_agrees(found, truth):
    """Within twice the interval, about four standard errors, and that interval is narrow enough to tell."""
    margin = found["high"] - found["mean"]
    assert abs(found["mean"] - truth) < 2 * margin
    assert margin < 0.15 * truth


def erlang_c_wait(berths, load):
    offered = berths * load
    full = offered**berths / factorial(berths) / (1 - load)
    return full / (full + sum(offered**k / factorial(k) for k in range(berths))) / (berths - offered)


@pytest.mark.parametrize(("berths", "load"), [(1, 0.5), (2, 0.7), (5, 0.8)])
def test_erlang_c(berths, load):
    study = simulated({"s": {"interarrival_h": exponential(1 / berths / load), "handling_h": exponential(1)}}, berths)
    assert_agrees(kpi(study, "mean_wait_h"), erlang_c_wait(berths, load))
    assert_agrees(kpi(study, "berth_occupancy"), load)
    assert_agrees(kpi(study, "mean_queue"), erlang_c_wait(berths, load) * berths * load)


@pytest.mark.parametrize(("handling", "cv"), [(1, 0), ({"dist": "lognormal", "mean": 1, "cv": 0.6}, 0.6)])
def test_pollaczek_khinchine(handling, cv):
    study = simulated({"s": {"interarrival_h": exponential(1 / 0.6), "handling_h": handling}})
    assert_agrees(kpi(study, "mean_wait_h"), 0.6 / 0.4 * (1 + cv**2) / 2)


def test_cobham_priority_waits():
    ships = {"interarrival_h": exponential(1 / 0.35), "handling_h": 1}
    study = simulated({"low": ships, "high": ships | {"weight": 2}}, policy="priority")
    by_class = study.summary()["results"][0]["by_ship_class"]
    assert_agrees(by_class["high"]["mean_wait_h"], 0.35 / 0.65)
    assert_agrees(by_class["low"]["mean_wait_h"], 0.35 / 0.65 / 0.3)


@pytest.mark.parametrize("cell", range(12))
def test_exact_erlang_tables(data, cell):
    cells = pd.read_csv(data / "queueing.csv").query("0.6 <= occupancy <= 0.8 and berths <= 4")
    arrival_k, handling_k, berths, load, truth = cells.sample(12, random_state=1).iloc[cell]
    ships = {"interarrival_h": erlang(arrival_k, 1 / berths / load), "handling_h": erlang(handling_k, 1)}
    assert_agrees(kpi(simulated({"s": ships}, berths), "mean_wait_h"), truth)


def test_intervals_cover_the_truth_about_95_times_in_100():
    ships = {"s": {"interarrival_h": exponential(4), "handling_h": 2}}
    found = [kpi(simulated(ships, days=40, replications=6, seed=seed), "mean_wait_h") for seed in range(150)]
    assert 0.89 <= np.mean([interval["low"] <= 1 <= interval["high"] for interval in found]) < 0.99
