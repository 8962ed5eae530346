"""Whether a folder's tables belong with its summary and with each other.

Fingerprints settle it where the files have them. Those of version 0.1.0 have none, so the contents are compared too.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ....policies.notices import Term, term
from ....scenarios.scenario import Scenario
from ...measures.kpis import DIVERTED, OVERALL
from ..analysis.result_types import KEYS
from ..lazy_tables import InParquet, LazyTable
from .fingerprints import STUDY, fingerprints_of

_TIMES = ["arrived_h", "berthed_h", "departed_h"]
_COLUMNS = {
    "kpis": ["by", "group", "calls", "mean_wait_h", "mean_at_berth_h"],
    "calls": ["call", "wait_h", *_TIMES],
    "trace": ["call", *_TIMES],
    "stocks": ["cargo", "time_h", "stock_t"],
    "diverted": ["call", "arrived_h"],
}
_TEXTS = {*KEYS, "by", "group", "cargo"}


def foreign_files(summary: Mapping[str, Any], files: Mapping[str, InParquet]) -> Iterator[Term]:
    found = {f"{name}.parquet": file.metadata.get(STUDY) for name, file in files.items()}
    expected = fingerprints_of(summary)[STUDY]
    if len(set(found.values())) == 1 and expected not in found.values() and any(found.values()):
        yield term("summary-edited")
    for name, fingerprint in found.items() if any(found.values()) else ():
        if fingerprint != expected:
            yield term("file-of-another-study" if fingerprint else "file-without-fingerprint", file=name)


def disagreements(
    summary: Mapping[str, Any], scenario: Scenario, tables: Mapping[str, LazyTable], read_calls: bool
) -> Iterator[Term]:
    """Take only the first: each check relies on those before it."""
    keys = [key for key in KEYS if key in summary["results"][0]]
    yield from _wrong_columns(tables, keys)
    kpis = tables["kpis"].frame()
    overall = kpis[kpis["by"] == OVERALL].set_index([*keys, "replication"])
    yield from _kpis_against_summary(overall, summary["results"], keys)
    if read_calls:
        yield from _calls_against_kpis(tables["calls"], overall)
    yield from _trace_against_calls(tables["trace"], tables["calls"], overall, 24 * summary["traced_days"])
    if "stocks" in tables:
        yield from _stocks_against_yards(tables["stocks"].frame(), scenario, overall)
    if "diverted" in tables and read_calls:
        yield from _diverted_against_kpis(tables["diverted"], overall)
    if "observed" in tables:
        waits_h, observed = tables["observed"].frame().get("wait_h", pd.Series()), summary["observed"]
        if len(waits_h) != observed["calls"] or not _agree(waits_h.mean(), observed["mean_wait_h"]):
            yield term("other-observed-calls")


def _wrong_columns(tables: Mapping[str, LazyTable], keys: list[str]) -> Iterator[Term]:
    for name in (name for name in _COLUMNS if name in tables):
        types = {column.name: column.type for column in tables[name].schema}
        for column in (*keys, "replication", *_COLUMNS[name]):
            if column not in types:
                yield term("saved-column-missing", file=f"{name}.parquet", column=column)
            elif (pa.types.is_integer(types[column]) or pa.types.is_floating(types[column])) == (column in _TEXTS):
                yield term("saved-column-mistyped", file=f"{name}.parquet", column=column)


def _kpis_against_summary(overall: pd.DataFrame, results: list[dict[str, Any]], keys: list[str]) -> Iterator[Term]:
    runs = dict(iter(overall.groupby(keys, sort=False)))
    expected = [tuple(result.get(key) for key in keys) for result in results]
    if list(runs) != expected:
        yield term("other-results", found=list(map(_name, runs)), expected=list(map(_name, expected)))
    for (run, rows), result in zip(runs.items(), results, strict=True):
        count = result["replications"]
        if len(rows) != count or set(rows.index.get_level_values("replication")) != set(range(count)):
            yield term("other-replications", count=count, run=_name(run))
        means = rows.mean(numeric_only=True)
        for kpi, saved in result["kpis"].items():
            if kpi not in means or not _agree(means[kpi], saved["mean"]):
                yield term("other-mean", kpi=kpi, run=_name(run))


def _calls_against_kpis(calls: LazyTable, overall: pd.DataFrame) -> Iterator[Term]:
    keys, totals = list(overall.index.names), []
    for piece in calls.pieces([*keys, "wait_h", "berthed_h", "departed_h"]):
        rows = piece.to_pandas()
        runs = rows.assign(calls=1, at_berth_h=rows["departed_h"] - rows["berthed_h"]).groupby(keys)
        totals.append(runs[["calls", "wait_h", "at_berth_h"]].agg(["sum", "count"]))
    total = pd.concat(totals).groupby(keys).sum()
    for run in total.index.difference(overall.index):
        yield term("calls-of-unknown-run", file="calls.parquet", **_replication(run))
    total = total.reindex(overall.index).astype(float)
    found = {f"mean_{name}": total[name, "sum"] / total[name, "count"] for name in ("wait_h", "at_berth_h")}
    for kpi, values in ({"calls": total["calls", "sum"].fillna(0)} | found).items():
        for run in overall.index[~_agree(values, overall[kpi])]:
            yield term("tables-differ", file="calls.parquet", kpi=kpi, **_replication(run))


def _diverted_against_kpis(diverted: LazyTable, overall: pd.DataFrame) -> Iterator[Term]:
    keys = list(overall.index.names)
    counts = diverted.frame(columns=keys).groupby(keys).size().reindex(overall.index, fill_value=0)
    for run in overall.index[~_agree(counts, overall.get(DIVERTED, 0))]:
        yield term("tables-differ", file="diverted.parquet", kpi=DIVERTED, **_replication(run))


def _trace_against_calls(trace: LazyTable, calls: LazyTable, overall: pd.DataFrame, traced_h: float) -> Iterator[Term]:
    keys = list(overall.index.names)
    traced, first = (table.frame(columns=[*keys, *_COLUMNS["trace"]], replications=1) for table in (trace, calls))
    for run in pd.MultiIndex.from_frame(traced[keys]).difference(overall.index):
        yield term("calls-of-unknown-run", file="trace.parquet", **_replication(run))
    first = first[(first["arrived_h"] < traced_h - 1e-6) & ~(first["departed_h"] < 0)]
    if len(first.merge(traced.drop_duplicates())) != len(first):
        yield term("other-traced-calls")


def _stocks_against_yards(stocks: pd.DataFrame, scenario: Scenario, overall: pd.DataFrame) -> Iterator[Term]:
    yards = {name: case.yards for name, case in scenario.cases().items()}
    for (*run, cargo), rows in stocks.groupby([*overall.index.names, "cargo"]):
        yard = yards[run[0]].get(cargo) if tuple(run) in overall.index else None
        if yard is None or rows["stock_t"].max() > yard.capacity_t * (1 + 1e-6):
            yield term("stock-fits-no-yard", cargo=cargo, **_replication(tuple(run)))


def _agree(one: Any, other: Any) -> Any:
    return np.isclose(np.asarray(one, float), np.asarray(other, float), rtol=1e-9, atol=1e-9, equal_nan=True)


def _name(run: tuple[Any, ...]) -> str:
    return " · ".join(map(str, run))


def _replication(run: tuple[Any, ...]) -> dict[str, Any]:
    return {"replication": run[-1], "run": _name(run[:-1])}
