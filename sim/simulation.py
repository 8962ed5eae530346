"""The one way to run a port: to the end, or from one decision to the next."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import Any, Self

import numpy as np
import pandas as pd

from ..policies.berth.model.view import Choice, PortView
from ..policies.berth.present.problem import PresentProblem
from ..policies.errors import refusal, suggest
from ..policies.notices import Place
from ..scenarios.readers.lineups.lineup import Lineup, details_of
from ..scenarios.scenario import Scenario
from ..scenarios.schema.keys import BASE_CASE
from ..scenarios.world.streams import Streams
from .agents.finding import PolicyLike, StowageLike, find_agents, find_stowers
from .engine.case import Case
from .measures.tables import stacked
from .parts.user_part import PartLike, find_parts
from .port_now import PortNow
from .run import Replication, Run


class Simulation:
    """One run of one case, with the ships and the luck that a study's replication of that number has.

    `port` is a scenario, or a line-up from `read_lineup`, whose ships alongside, at anchor and announced are then
    the state that it starts from. `policy` is in charge of `run`, and is by default the scenario's first.
    """

    def __init__(
        self,
        port: Scenario | Lineup,
        policy: PolicyLike | None = None,
        *,
        replication: int = 0,
        case: str = BASE_CASE,
        stowage: StowageLike | None = None,
        parts: Sequence[PartLike] = (),
    ) -> None:
        replication = _checked(replication)
        self._is_declared, self._port_now = policy is not None, None
        if isinstance(port, Lineup):
            if case != BASE_CASE:
                raise refusal("unknown-case", name=case, suggestion=suggest(case, [BASE_CASE]))
            self._port_now = _port_now(port)
            draw = self._port_now.expected()
            drawn = Replication.of(
                replace(draw, case=replace(draw.case, parts=find_parts(parts, [draw.case.scenario])))
            )
        else:
            drawn = Replication(case_of(port, case, parts), Streams(port.run.seed, replication))
        scenario = drawn.case.scenario
        (agent,) = find_agents([scenario.run.policies[0] if policy is None else policy])
        agent.refuse_unsuited(scenario)
        stowers = find_stowers([scenario.run.stowage[0] if stowage is None else stowage], [scenario])
        self._run = Run(drawn, agent, next(iter(stowers), None))
        self._decision: PortView | None = None

    def next_decision(self) -> PortView | None:
        """Run on until a waiting ship has a free berth, and return the port then, or None once the run has ended.

        It stays at a decision until `apply` has answered it.
        """
        self._decision = self._run.next_decision(ranks_queue=self._is_declared)
        return self._decision

    def apply(self, choice: Choice | None) -> None:
        """Berth a ship as a policy's `choose` would, or with None, wait for the next change.

        An illegal choice raises `PolicyError`, and leaves the decision open.
        """
        if self._decision is None:
            raise refusal("no-decision-open")
        self._run.apply(choice)
        self._decision = None

    def run(self) -> Self:
        """Leave all the decisions that remain to the policy."""
        with self._run.named_in_errors():
            self._run.to_end()
        self._decision = None
        return self

    @cached_property
    def calls(self) -> pd.DataFrame:
        """One row for each measured call, as in `Study.calls`. A run that has not begun is run first."""
        record = self._ended().to_end()
        if not (now := self._port_now):
            return stacked([(self._run.key, record.measured(self._run.draw.case.period.end_h))]).to_pandas()
        calls = stacked([(self._run.key, record)]).to_pandas().drop(columns="due_h")
        calls[["announced_h", "arrived_h", "ready_h", "berthed_h", "departed_h"]] -= now.shift_h
        rows = self._run.draw.traffic.draw[record["call"]]
        before_h = (calls["berthed_h"] - now.problem.pins.start_h[rows]).where(now.problem.is_alongside[rows], 0)
        for column in {"berthed_h", "wait_h", "wait_berth_h"}:  # A ship that was alongside had berthed before the run.
            calls[column] -= before_h
        if "at_berth_work_h" in calls:
            calls["at_berth_work_h"] += before_h
        return calls

    @cached_property
    def kpis(self) -> dict[str, float]:
        """The KPIs of all measured calls, by name. A line-up has no measured period, and so has none."""
        if self._port_now:
            raise refusal("lineup-has-no-kpis")
        return {name: value for name, value in self._ended().kpis()[0].items() if isinstance(value, float)}

    def _ended(self) -> Run:
        if self._run.live and self._run.record is None:
            raise refusal("run-not-ended")
        return self.run()._run  # noqa: SLF001


def run_of(simulation: Simulation) -> Run:
    return simulation._run  # noqa: SLF001


def with_replication(simulation: Simulation, replication: int) -> Simulation:
    """Another run of a scenario's case, not yet begun, which saves working the case out again."""
    run, other = run_of(simulation), copy(simulation)
    case = run.replication.case
    drawn = Replication(case, Streams(case.scenario.run.seed, _checked(replication)))
    for result in ("calls", "kpis"):
        vars(other).pop(result, None)
    other._run, other._decision = Run(drawn, run.agent, run.stower), None  # noqa: SLF001
    return other


def _checked(replication: Any) -> int:
    is_number = isinstance(replication, int | float | np.integer | np.floating) and not isinstance(replication, bool)
    if not is_number or not 0 <= replication < inf or replication % 1:
        raise refusal("bad-replication", Place(key="replication"), given=repr(replication))
    return int(replication)


def case_of(scenario: Scenario, name: str, parts: Sequence[PartLike] = ()) -> Case:
    if not isinstance(scenario, Scenario):
        raise TypeError("a simulation needs a Scenario. Get one from load_scenario().")
    cases = scenario.cases()
    if name not in cases:
        raise refusal("unknown-case", name=name, suggestion=suggest(name, cases))
    return replace(Case.of(name, cases[name]), priced_by=scenario, parts=find_parts(parts, [cases[name]]))


def _port_now(lineup: Lineup) -> PortNow:
    problem, details = lineup.problem, details_of(lineup)
    if details is None:
        raise refusal("ranges-need-a-table", lineup.source)
    problem = problem if isinstance(problem, PresentProblem) else PresentProblem(problem)
    if problem.is_timed.any() or (problem.pins.position_m[problem.open_ships] >= 0).any():
        raise refusal("pins-need-a-plan", lineup.source)
    return PortNow(problem, details.port)
