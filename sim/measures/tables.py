"""Records as Arrow tables, which is how a study keeps its calls."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from .record import Record

Key = dict[str, Any]
_WORTH_A_CHUNK = 10_000
"""Rows. A longer run's columns are used where they lie, and shorter ones are copied together."""


def table_of(rows: list[Key]) -> pa.Table:
    names = dict.fromkeys(name for row in rows for name in row)
    return pa.table({name: [row.get(name) for row in rows] for name in names})


def stacked(runs: Sequence[tuple[Key, Record]]) -> pa.Table:
    """All records in one table, with the run that each row belongs to."""
    if not runs:
        return pa.table({})
    records = [record for _, record in runs]
    table = table_of([key for key, _ in runs]).take(
        np.repeat(np.arange(len(runs)), [len(record) for record in records])
    )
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
