"""A KPI of some classes together, by replication. The tables are those of one result."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from ....scenarios.schema.distributions import Floats
from ...measures.kpis import DIVERSION_KPIS, DIVERTED, DIVERTED_SHARE, KPIS, OVERALL, Sample

OCCUPANCY = "berth_occupancy"
_SUMMED = (*DIVERSION_KPIS, OCCUPANCY, "mean_queue", "throughput_calls", "throughput_t", "throughput_moves")
_LEVELS = ("wait_over_handling", "queue_over_handling", "mean_queue", "max_queue", "rehandles_per_call")


def can_be_split(kpi: str) -> bool:
    """Whether it can be measured for any classes together. What a user's part measures cannot."""
    return bool(KPIS[kpi].measure) or kpi in DIVERSION_KPIS


def is_level_of_service(kpi: str) -> bool:
    """Whether it says how ships are served at their berths, and so is no total of the whole port."""
    return can_be_split(kpi) and (KPIS[kpi].unit in ("h", "%", "moves/h") or kpi in _LEVELS)


def of_classes(
    kpi: str, classes: Sequence[str], kpis: pd.DataFrame, calls: Callable[[], pd.DataFrame], end_h: float
) -> Floats:
    """`calls` is asked only if the classes' own KPIs do not add up to it."""
    rows = kpis[(kpis["by"] == "ship_class") & kpis["group"].isin(classes)]
    if len(classes) == 1:
        return rows[kpi].to_numpy(float)
    if kpi == DIVERTED_SHARE:
        totals = rows.groupby("replication")[[DIVERTED, "calls"]].sum()
        return (totals[DIVERTED] / totals.sum(axis=1)).to_numpy(float)
    if kpi in (*_SUMMED, "throughput_teu"):
        return rows.groupby("replication")[kpi].sum().to_numpy(float)
    table = calls()
    return of_calls(kpi, table[table["ship_class"].isin(classes)], int((kpis["by"] == OVERALL).sum()), end_h)


def of_calls(kpi: str, calls: pd.DataFrame, replications: int, end_h: float) -> Floats:
    measure, values = KPIS[kpi].measure, np.full(replications, np.nan)
    assert measure
    columns = {str(key): column.to_numpy(float) for key, column in calls.select_dtypes("number").items()}
    columns.setdefault("weight", np.ones(len(calls)))
    for number, rows in calls.groupby("replication").indices.items():
        values[number] = measure(Sample({key: column[rows] for key, column in columns.items()}, end_h, 1))
    return values


def occupancy_of(berths: Sequence[str], kpis: pd.DataFrame) -> Floats:
    rows = kpis[(kpis["by"] == "berth") & kpis["group"].isin(berths)]
    return rows.groupby("replication")[OCCUPANCY].mean().to_numpy(float)
