"""What an investment case needs of a run, for each ship that wanted to call."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Floats
from .....scenarios.schema.keys import diverting_classes, has_harbour_parts
from ....measures.intervals import estimate
from ....measures.kpis import DIVERTED, LOST_CALL_COST, OVERALL
from ....measures.totals import HALVES
from ..capacity import USUAL_KPI

_JAMMED_STAYS = 19
"""A single berth with random traffic waits this long at 95%. A longer wait that is still rising needs no test."""


class PerCall(NamedTuple):
    """Each has a value by replication, or by year and replication."""

    wait_h: Floats
    """Of the ships that stayed."""
    in_port_h: Floats
    """A ship that goes elsewhere counts as waiting up to its limit, and then being handled like the rest."""
    demurrage: Floats
    """Less despatch. A ship that goes elsewhere counts as on demurrage up to its limit."""
    lost_call_cost: Floats
    diverted: Floats
    service: Floats
    """The KPI that has a service limit."""


def per_call(case: Scenario, kpis: pd.DataFrame, expected_calls: float, service_kpi: str) -> PerCall:
    """Totals are divided by the expected calls. A run with more ships has longer waits, so its own count would bias."""

    def column(name: str, by: str = OVERALL, group: str = OVERALL) -> Floats:
        rows = kpis[(kpis["by"] == by) & (kpis["group"] == group)]
        return np.nan_to_num(rows[name].to_numpy(float)) if name in rows else np.zeros(len(rows))

    calls, diverted, expected_calls = column("calls"), column(DIVERTED), max(expected_calls, 1e-9)
    waited_h, demurrage, stay_h = column("mean_wait_h") * calls, column("net_demurrage"), column("mean_at_berth_h")
    lost_h = np.zeros(len(calls))
    for name, ships in diverting_classes(case).items():
        given_up_h = column(DIVERTED, "ship_class", name) * (ships.diverts_after_h or 0)
        lost_h += given_up_h
        demurrage = demurrage + given_up_h / 24 * (ships.laytime.demurrage_per_day if ships.laytime else 0)
    stay_h = np.where(calls > 0, stay_h, stay_h.sum() / max(np.count_nonzero(calls), 1))
    return PerCall(
        wait_h=waited_h / max(expected_calls - diverted.mean(), calls.mean() / 2, 1e-9),
        in_port_h=(waited_h + lost_h) / expected_calls + stay_h,
        demurrage=demurrage / expected_calls,
        lost_call_cost=column(LOST_CALL_COST) / expected_calls,
        diverted=diverted / expected_calls,
        service=column(service_kpi) * _shares(service_kpi, calls, stay_h),
    )


def _shares(kpi: str, calls: Floats, stay_h: Floats) -> Floats:
    """Weights that make the mean over replications a ratio of totals. Short runs with few ships would pull it down."""
    weights = calls * stay_h if kpi == USUAL_KPI else calls if kpi.startswith("mean_") else np.ones(len(calls))
    return weights / max(float(weights.mean()), 1e-9)


def is_jammed(case: Scenario, kpis: pd.DataFrame) -> bool:
    """A quay with gaps, or a port with parts, can be overloaded at a load under 100%. Only the runs can tell."""
    runs = kpis[kpis["by"] == OVERALL]
    if runs["unfinished_calls"].sum() > 0.02 * runs["calls"].sum():
        return True
    varies = any(ships.table or (ships.monthly_profile and case.days < 700) for ships in case.ships.values())
    if HALVES[0] not in runs or varies or (halves := runs[list(HALVES)].dropna()).empty:
        return False
    first_h, second_h = halves.mean()
    stay_h = runs["mean_at_berth_h"].mean()
    if (case.quays or has_harbour_parts(case)) and second_h > max(1.2 * first_h, _JAMMED_STAYS * stay_h):
        return True
    rise = estimate((halves[HALVES[1]] - halves[HALVES[0]]).to_numpy(), comparisons=10)
    return bool(second_h > max(1.12 * first_h, 3 * stay_h) and (rise["low"] or 0) > 0)
