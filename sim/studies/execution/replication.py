"""One replication: draw the ships, then run each policy on them, audit and measure."""

import gc
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from ....scenarios.schema.keys import has_harbour_parts
from ....scenarios.world.streams import Streams
from ...agents.finding import Agent
from ...engine.audit import AuditError
from ...engine.case import Case
from ...engine.hindsight_bound import least_mean_wait_h
from ...measures.kpis import BOUND, RESOURCE, waits_by_half
from ...measures.record import Record
from ...measures.tables import Key
from ...run import Replication, Run

_LONG_RUN_CALLS = 100_000


@dataclass(frozen=True)
class Outcome:
    """One run: a case under a policy in one replication."""

    key: Key
    calls: Record
    """The measured calls."""
    kpis: list[dict[str, object]]
    trace: Record | None
    """In the first replication, every call from the end of the warm-up on."""
    stocks: Record | None


def run_case(case: Case, agents: list[Agent], number: int) -> Iterator[Outcome]:
    scenario, end_h = case.scenario, case.period.end_h
    replication = Replication(case, Streams(scenario.run.seed, number))
    draw = replication.whole if case.bound else None
    least_h = least_mean_wait_h(draw.traffic, draw.fit, case.sites, case.period) if draw else None
    stowers: Sequence[Agent | None] = [*case.stowage] or [None]
    for agent, stower in product(agents, stowers):
        run = Run(replication, agent, stower)
        with run.named_in_errors():
            calls = run.to_end()
            kpis = run.kpis()
        if case.diversion_kpis and calls.diverted is None:
            zeros = dict.fromkeys(case.diversion_kpis, 0.0)
            kpis = [row if row["by"] in ("berth", RESOURCE) else row | zeros for row in kpis]
        if least_h is not None:
            kpis[0][BOUND] = least_h
            if kpis[0]["mean_wait_h"] < least_h * (1 - 1e-6) - 1e-6:  # type: ignore[operator]
                raise AuditError(f"{agent.label} beat the hindsight bound in case {case.name}, replication {number}.")
        measured, trace, stocks = calls.measured(end_h), None, None
        if scenario.quays or scenario.pools or case.parts or has_harbour_parts(scenario):
            kpis[0] |= waits_by_half(measured, end_h)
        if not number:
            trace = calls.only((calls["arrived_h"] <= case.traced_h) & ~(calls["departed_h"] < 0))
            stocks = next(filter(None, (part.stocks() for part in run.parts)), None)
        yield Outcome(run.key, measured, kpis, trace, stocks)
        if run.live and len(run.draw.traffic) > _LONG_RUN_CALLS:
            del calls, run
            gc.collect()  # A run's objects refer to each other, and hold its arrays until collected.
