"""`portcall plan stowage` on a real vessel."""

from collections.abc import Sequence
from pathlib import Path

from ..policies.notices import at
from ..reports.plans.baplie_report import ports_table
from ..reports.plans.loading_findings import loading_findings, loading_summary
from ..reports.plans.loading_plan import write_outcome
from ..scenarios.readers.vessels.load_lists import LoadList
from ..sim.agents.finding import LOADING, Agent, find_agents
from ..sim.planning.loading_outcome import LoadingOutcome, outcome_of
from ..sim.planning.plans import plan_loading
from .plan_files import Presentation, plan_each
from .terminal import warn

_PRESENTATION = Presentation(
    lambda _, outcome, label: loading_summary(outcome, label),
    lambda _, outcome, label: loading_findings(outcome, label),
    lambda _, outcome: ports_table(outcome.ports),
    lambda _, outcome, label, stem: write_outcome(outcome, label, stem),
)


def plan_load_lists(
    load_lists: Sequence[LoadList],
    policies: list[str],
    time_limit_s: float | None,
    seed: int,
    out: Path | None,
    as_json: bool,
) -> None:
    def plan(load_list: LoadList, agent: Agent) -> LoadingOutcome:
        outcome = outcome_of(load_list, plan_loading(load_list.problem, agent, time_limit_s=time_limit_s, seed=seed))
        said_first = bool(outcome.broken_limits) and not as_json
        warn(at(load_list.source, notice) for notice in outcome.notices[said_first:])
        return outcome

    plan_each(load_lists, find_agents(policies, LOADING), plan, _PRESENTATION, out, as_json)
