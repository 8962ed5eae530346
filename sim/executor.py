"""Runs replications here or on all cores. Either way they come back in order, with the same numbers."""

import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from time import perf_counter

from .agents import Agent
from .replication import Case, Outcome, replicate

_WORKER_START_S = 2.0


def run_replications(cases: list[Case], agents: list[Agent], count: int, jobs: int | None) -> Iterator[list[Outcome]]:
    """The first runs here, so that a faulty policy fails at once. A short study stays here unless `jobs` is given."""
    import joblib

    started = perf_counter()
    yield replicate(cases, agents, 0)
    if jobs is None:
        jobs = joblib.cpu_count() if (perf_counter() - started) * (count - 1) > _WORKER_START_S else 1
    jobs = min(jobs, count - 1)
    if jobs <= 1:
        yield from (replicate(cases, agents, replication) for replication in range(1, count))
    else:
        tasks = (joblib.delayed(_in_worker)(cases, agents, replication) for replication in range(1, count))
        yield from joblib.Parallel(jobs, return_as="generator")(tasks)


def _in_worker(cases: list[Case], agents: list[Agent], replication: int) -> list[Outcome]:
    with redirect_stdout(sys.stderr):  # What a policy prints must not end up in the caller's JSON.
        return replicate(cases, agents, replication)
