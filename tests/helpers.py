"""Small builders that many tests share."""

import sys
import time
from pathlib import Path

import pandas as pd

from portcall.scenarios import Scenario
from portcall.sim import run_study

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-c", "from portcall.cli import main; main()"]


def exponential(mean):
    return {"dist": "exponential", "mean": mean}


def erlang(k, mean):
    return {"dist": "erlang", "k": k, "mean": mean}


def listed(arrivals, handling, **keys):
    """A ship class whose ships are given one by one."""
    return {"table": {"arrival_h": list(arrivals), "handling_h": list(handling)}, **keys}


def paper_case(ships, berths=None, policy="fcfs", **run):
    """One replication without warm-up, for cases that can be worked on paper."""
    scenario = Scenario(
        run={"warmup_days": 0, "replications": 1, **run},
        berths=berths or {"pier": {}},
        ships={"ship": ships} if "table" in ships else ships,
    )
    return run_study(scenario, [policy])


def busy_port(**changes):
    """A small random port, at 80% load."""
    keys = {
        "run": {"days": 60, "warmup_days": 10, "replications": 12},
        "berths": {"pier": {"count": 2}},
        "ships": {"bulk": {"interarrival_h": exponential(10), "handling_h": erlang(2, 16)}},
    }
    return Scenario(**keys | changes)


def kpi(study, name, result=0):
    return study.summary()["results"][result]["kpis"][name]


def assert_same_study(one, other):
    assert one.summary() == other.summary()
    pd.testing.assert_frame_equal(one.calls, other.calls, check_exact=True)


def wait_until(holds, seconds=120):
    deadline = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)
