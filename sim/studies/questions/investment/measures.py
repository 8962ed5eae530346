"""What an investment case needs of a run: each class's totals, for each ship that wanted to call."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Floats
from .....scenarios.schema.keys import diverting_classes, has_harbour_parts
from .....scenarios.world.estimates.load import LoadPreview
from .....scenarios.world.layout import sites_of
from ....measures.intervals import estimate
from ....measures.kpis import KPIS, OVERALL
from ....measures.totals import HALVES
from ...analysis.overload import overloaded_classes
from ...analysis.savings import Accounts
from ...analysis.years import YEAR_DAYS, regular_calls_a_year
from ..capacity import USUAL_KPI

HIGHEST_LOAD = 0.95
"""Past this a queue takes years to settle, and then never does."""
_JAMMED_STAYS = 19
"""A single berth with random traffic waits this long at 95%. A longer wait that is still rising needs no test."""
_LONG_STAYS = 3


class PerCall(NamedTuple):
    """Each has a value by class and replication, or by year, class and replication."""

    hours: Floats
    time_cost: Floats
    """Nothing for a class whose time has no price. The gaps of a saving name those."""
    demurrage: Floats
    """Less despatch."""
    lost_call_cost: Floats
    diverted: Floats
    served: Floats
    waited_h: Floats
    """Of the ships that stayed."""
    service: Floats
    """The KPI that has a service limit."""


@dataclass(frozen=True, eq=False)
class Level:
    """The runs of one port at one level of traffic."""

    case: Scenario
    preview: LoadPreview
    kpis: pd.DataFrame
    accounts: Accounts
    per_call: PerCall

    @property
    def jammed(self) -> frozenset[str]:
        """The classes whose queues keep growing."""
        rows, leaving = _by_class(self.kpis), diverting_classes(self.case)
        is_port_jammed = is_jammed(self.case, self.kpis[self.kpis["by"] == OVERALL])
        return frozenset(overloaded_classes(self.case, self.preview, rows)) | {
            name
            for name, runs in rows.groupby("group")
            if name not in leaving and (is_jammed(self.case, runs) or (is_port_jammed and _waits(runs, _LONG_STAYS)))
        }

    @property
    def nearly_jammed(self) -> frozenset[str]:
        """Those whose load leaves a random queue no time to settle, if the runs show that queue."""
        load, sites = (self.preview.staying or self.preview).load, sites_of(self.case.places)
        return frozenset(
            name
            for name, runs in _by_class(self.kpis).groupby("group")
            if name not in diverting_classes(self.case)
            if min((load[site.name] for site in sites if site.group.fits(name, 0, 0)), default=0) > HIGHEST_LOAD
            if _waits(runs, _LONG_STAYS if self.case.fairway else 1)
        )


def level_of(
    case: Scenario, load: LoadPreview, kpis: pd.DataFrame, calls_a_year: Floats, ship_day: float | None, kpi: str
) -> Level:
    """Totals are divided by the expected calls. A run with more ships has longer waits, so its own count would bias."""
    rows, classes = _by_class(kpis), case.classes
    accounts = Accounts.of(case, rows, ship_day)
    names = list(dict.fromkeys(["calls", "mean_wait_h", "mean_at_berth_h", "net_demurrage", kpi]))
    table = rows.set_index(["replication", "group"]).reindex(columns=names).astype(float).unstack()

    def by_class(totals: pd.DataFrame) -> Floats:
        return np.nan_to_num(totals.reindex(columns=classes).to_numpy(float).T)

    counts = zip((regular_calls_a_year(case, name) for name in classes), by_class(accounts.ships), strict=True)
    to_a_year = [usual / ships.mean() if usual and ships.any() else YEAR_DAYS / case.days for usual, ships in counts]
    calls, lost, cost = by_class(table["calls"]), by_class(accounts.lost_calls), by_class(accounts.time_cost)
    totals = (
        by_class(accounts.hours),
        cost,
        cost if ship_day is None else by_class(table["net_demurrage"]),
        lost * np.array([accounts.lost_call_cost(name) or 0 for name in classes])[:, None],
        lost,
        calls,
        calls * by_class(table["mean_wait_h"]),
    )
    if kpi == "berth_occupancy":
        service = _occupancy(case, kpis)
    else:
        service = table[kpi].reindex(columns=classes).T.to_numpy(float)
        service = service_levels(kpi, service, calls, by_class(table["mean_at_berth_h"]))
    share = (to_a_year / np.maximum(calls_a_year, 1e-9))[:, None]
    return Level(case, load, kpis, accounts, PerCall._make([*(share * total for total in totals), service]))


def service_levels(kpi: str, values: Floats, calls: Floats, stay_h: Floats) -> Floats:
    """Weighted so that the mean over replications is a ratio of totals. Short runs with few ships would pull it down.

    A class that lacks the measure is within any limit.
    """
    weights = calls * stay_h if kpi == USUAL_KPI else calls if kpi.startswith("mean_") else np.ones(calls.shape)
    weights = weights * ~np.isnan(values)
    usual = weights.mean(axis=1, keepdims=True)
    return np.where(usual > 0, np.nan_to_num(values) * weights / np.maximum(usual, 1e-9), float(is_a_minimum(kpi)))


def is_a_minimum(kpi: str) -> bool:
    return KPIS[kpi].more_is_better and KPIS[kpi].unit == "%"


def is_jammed(case: Scenario, runs: pd.DataFrame) -> bool:
    """A quay with gaps, or a port with parts, can be overloaded at a load under 100%. Only the runs can tell."""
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
    return bool(second_h > max(1.12 * first_h, _LONG_STAYS * stay_h) and (rise["low"] or 0) > 0)


def _by_class(kpis: pd.DataFrame) -> pd.DataFrame:
    return kpis[kpis["by"] == "ship_class"]


def _waits(runs: pd.DataFrame, stays: float) -> bool:
    return bool(runs[HALVES[1]].mean() > stays * runs["mean_at_berth_h"].mean())


def _occupancy(case: Scenario, kpis: pd.DataFrame) -> Floats:
    """For each class, that of the busiest group of berths that takes it."""
    table = kpis[kpis["by"] == "berth"].pivot_table("berth_occupancy", "replication", "group", observed=True)
    groups = [
        (group, table[[site.name for site in sites_of({name: group})]].mean(axis=1).to_numpy(float))
        for name, group in case.places.items()
        if group.count
    ]
    fitting = ([shares for group, shares in groups if group.fits(name, 0, 0)] for name in case.classes)
    return np.array([max(found, key=np.mean, default=np.zeros(len(table))) for found in fitting])
