"""Some units of a study, run in one go and packed as tables. This is what workers do and what is saved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from ....policies.budget import clock
from ....policies.errors import InputError
from ...agents.finding import Agent
from ...engine.case import Case
from ...measures.record import Record
from ..lazy_tables import InMemory, Packed
from .replication import Key, Outcome, run_case

TABLES = ("calls", "kpis", "trace", "stocks", "diverted")
_WORTH_A_CHUNK = 10_000
"""Rows. A longer run's columns are used where they lie, and shorter ones are copied together."""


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
            "calls": _stacked([(run.key, run.calls) for run in outcomes]),
            "diverted": _stacked([(run.key, gone) for run in outcomes if (gone := run.calls.diverted) is not None]),
            "kpis": _rows([run.key | row for run in outcomes for row in run.kpis]),
            "trace": _stacked([(run.key, run.trace) for run in outcomes if run.trace is not None]),
            "stocks": _stacked([(run.key, run.stocks) for run in outcomes if run.stocks is not None]),
        }
        done = range(self.first_unit, self.first_unit + len(units))
        kept = {name: InMemory(table) for name, table in tables.items() if table.num_columns}
        return Batch(done, kept, clock() - started, error)


def _kpis_only(run: Outcome) -> Outcome:
    return replace(run, calls=run.calls.only(np.zeros(len(run.calls), bool)), trace=None, stocks=None)


def _rows(rows: list[Key]) -> pa.Table:
    names = dict.fromkeys(name for row in rows for name in row)
    return pa.table({name: [row.get(name) for row in rows] for name in names})


def _stacked(runs: Sequence[tuple[Key, Record]]) -> pa.Table:
    """All records in one table, with the run that each row belongs to."""
    if not runs:
        return pa.table({})
    records = [record for _, record in runs]
    table = _rows([key for key, _ in runs]).take(np.repeat(np.arange(len(runs)), [len(record) for record in records]))
    for name in dict.fromkeys(name for record in records for name in record.columns):
        table = table.append_column(name, _column(records, name))
    return table


def _column(records: list[Record], name: str) -> pa.Array | pa.ChunkedArray:
    if any(name in record.labels for record in records):
        names: list[str | None] = []
        places = []
        for record in records:
            places.append(len(names) + 1 + np.nan_to_num(record.column(name), nan=-1).astype(int))
            names += [None, *record.labels.get(name, ())]
        return pa.array(names, pa.string()).take(np.concatenate(places))
    kind = {"ship": pa.string(), "call": pa.int64()}.get(name, pa.float64())
    chunks = [record.column(name) for record in records]
    if len(records[0]) < _WORTH_A_CHUNK:
        chunks = [np.concatenate(chunks)]
    typed = (values.astype(float, copy=False) if kind == pa.float64() else values for values in chunks)
    return pa.chunked_array([pa.array(values, kind, from_pandas=True) for values in typed])
