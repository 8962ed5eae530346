"""Some units of a study, run in one go and packed as tables. This is what workers do and what is saved."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ....policies.budget import clock
from ....policies.errors import InputError
from ...agents.finding import Agent
from ...engine.case import Case
from ...measures.tables import stacked, table_of
from ..lazy_tables import InMemory, Packed
from .replication import Outcome, run_case

TABLES = ("calls", "kpis", "trace", "stocks", "diverted")


@dataclass(frozen=True)
class Batch:
    units: range
    tables: Mapping[str, InMemory | Packed]
    seconds: float
    error: InputError | None = None
    """What stopped the unit after the last."""

    def packed(self) -> "Batch":
        return replace(self, tables={name: table.packed() for name, table in self.tables.items()})


@dataclass(frozen=True)
class Task:
    first_unit: int
    runs: list[tuple[Case, int]]
    """Each unit's case and replication."""
    agents: list[Agent]

    def __call__(self) -> Batch:
        started, error = clock(), None
        units: list[list[Outcome]] = []
        try:
            for case, replication in self.runs:
                runs = run_case(case, self.agents, replication)
                units.append([run if case.keeps_calls else _kpis_only(run) for run in runs])
        except InputError as raised:
            error = raised
        outcomes = [outcome for unit in units for outcome in unit]
        tables = {
            "calls": stacked([(run.key, run.calls) for run in outcomes]),
            "diverted": stacked([(run.key, gone) for run in outcomes if (gone := run.calls.diverted) is not None]),
            "kpis": table_of([run.key | row for run in outcomes for row in run.kpis]),
            "trace": stacked([(run.key, run.trace) for run in outcomes if run.trace is not None]),
            "stocks": stacked([(run.key, run.stocks) for run in outcomes if run.stocks is not None]),
        }
        done = range(self.first_unit, self.first_unit + len(units))
        kept = {name: InMemory(table) for name, table in tables.items() if table.num_columns}
        return Batch(done, kept, clock() - started, error)


def _kpis_only(run: Outcome) -> Outcome:
    return replace(run, calls=run.calls.only(np.zeros(len(run.calls), bool)), trace=None, stocks=None)
