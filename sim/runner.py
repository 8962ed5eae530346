"""Runs a scenario's cases under several policies, on common random numbers."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ..policies.errors import InputError
from ..scenarios.limits import MAX_CALLS_PER_STUDY
from ..scenarios.preview import Preview, preview
from ..scenarios.schema import BASE_CASE, Scenario
from . import cautions
from .agents import STOWAGE, PolicyLike, StowageLike, find_agents, refuse_unsuited
from .executor import run_replications
from .replication import Case, Outcome
from .study import Study

Policies = Iterable[PolicyLike] | Mapping[str, PolicyLike]


def run_study(
    scenario: Scenario,
    policies: Policies | None = None,
    *,
    stowage: Iterable[StowageLike] | Mapping[str, StowageLike] | None = None,
    replications: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    bound: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Study:
    """Simulate every case under every policy. The base case under the first policy is the baseline.

    A policy is a name, `"file.py:Name"`, a class or an instance; a mapping gives each a label.
    Each `stowage` policy for liner ships is run with each berth policy. Arguments
    left out come from the scenario, and `jobs` defaults to all cores. `bound` adds the least mean wait that any
    policy could reach with hindsight. `progress` gets the replications done and their total.
    """
    if not isinstance(scenario, Scenario):
        raise TypeError("run_study needs a Scenario. Get one from load_scenario().")
    given = {"run.replications": replications, "run.seed": seed}
    scenario = scenario.changed({key: value for key, value in given.items() if value is not None})
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs: must be 1 or more, not {jobs}.")
    agents = find_agents(scenario.run.policies if policies is None else policies)
    scenarios, count = scenario.cases(), scenario.run.replications
    has_liners = any(case.services for case in scenarios.values())
    if stowage is not None and not has_liners:
        raise InputError("stowage policies need liner ships, and this scenario has no services. See liner-loop.")
    if bound and has_liners:
        raise InputError("there is no hindsight bound with liner services, whose arrivals depend on the policy.")
    if bound and any(case.cranes for case in scenarios.values()):
        raise InputError("there is no hindsight bound with shared cranes, since handling times depend on the policy.")
    stowers = find_agents(scenario.run.stowage if stowage is None else stowage, STOWAGE) if has_liners else []
    runs = len(agents) * max(len(stowers), 1)
    previews = preview_cases(scenarios)
    refuse_unsuited(agents, scenarios)
    size = sum(sum(found.calls.values()) for found in previews.values()) * runs * count
    if size > MAX_CALLS_PER_STUDY:
        raise InputError(
            f"this study would record about {size:,.0f} calls; the limit is {MAX_CALLS_PER_STUDY:,}. "
            "Use fewer replications, days, policies or what-ifs."
        )

    cases = [Case.of(name, case, bound, stowers) for name, case in scenarios.items()]
    outcomes: list[Outcome] = []
    for done, replication in enumerate(run_replications(cases, agents, count, jobs), start=1):
        outcomes += replication
        if progress:
            progress(done, count)

    stocks = [run.stocks.assign(**run.key) for run in outcomes if run.stocks is not None]
    facts = {
        "cases": [
            {"case": name, "load": found.peak_load, "overloaded": cautions.is_overloaded(scenarios[name], found)}
            | ({"yearly_cost": scenarios[name].yearly_cost} if scenarios[name].yearly_cost else {})
            for name, found in previews.items()
        ],
        "days": scenario.days,
    }
    study = Study(
        scenario=scenario,
        calls=_stacked([replace(run, calls=run.calls.measured(cases[0].period.end_h)) for run in outcomes]),
        kpis=pd.DataFrame([outcome.key | row for outcome in outcomes for row in outcome.kpis]),
        warnings=[],
        _trace=_stacked(outcomes[: len(cases) * runs]),
        _facts=facts,
        _stocks=pd.concat(stocks, ignore_index=True) if stocks else None,
    )
    warnings = [*cautions.before_running(scenarios, previews), *cautions.after_running(scenario, study._results)]
    warnings += cautions.growing_queues(scenarios, previews, study.calls)
    return replace(study, warnings=warnings)


def preview_cases(cases: Mapping[str, Scenario]) -> dict[str, Preview]:
    previews = {}
    for name, case in cases.items():
        try:
            previews[name] = preview(case)
        except InputError as error:
            raise InputError(f"{'' if name == BASE_CASE else f'what_if.{name}: '}{error}") from None
    return previews


def _stacked(outcomes: list[Outcome]) -> pd.DataFrame:
    """All calls in one table, with the run that each belongs to."""
    run = np.repeat(np.arange(len(outcomes)), [len(outcome.calls) for outcome in outcomes])
    calls = pd.DataFrame([outcome.key for outcome in outcomes]).take(run).reset_index(drop=True)
    for column in dict.fromkeys(column for outcome in outcomes for column in outcome.calls.columns):
        if any(column in outcome.calls.labels for outcome in outcomes):
            calls[column] = _names(outcomes, column)
        elif column != "ship" or any(outcome.calls["ship"].any() for outcome in outcomes):
            calls[column] = np.concatenate([outcome.calls.column(column) for outcome in outcomes])
    return calls


def _names(outcomes: list[Outcome], column: str) -> pd.Series:
    """A column of indices as names, without making an object for each call."""
    names: list[str | None] = []
    places = []
    for calls in (outcome.calls for outcome in outcomes):
        places.append(len(names) + 1 + np.nan_to_num(calls.column(column), nan=-1).astype(int))
        names += [None, *calls.labels.get(column, ())]
    return pd.Series(names).take(np.concatenate(places)).reset_index(drop=True)
