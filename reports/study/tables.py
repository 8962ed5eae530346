"""The tables of a study's KPIs."""

from collections.abc import Mapping
from typing import Any

from ...sim.measures.kpis import DIVERTED_SHARE, KPIS
from ...sim.studies.analysis.comparisons import widest
from ...sim.studies.analysis.results import Result
from ..common.table import Cell, Table
from ..wording.numbers import LOG_PLACES, as_change, interval, number
from .naming import name_cell, names_of, titles_of, unpaired_cell

_MAIN = ("mean_wait_h", "p95_wait_h", "max_wait_h", "berth_occupancy")
_BY_GROUP = {
    "ship_class": ("calls", "mean_wait_h", "p95_wait_h", "max_wait_h", "mean_in_port_h", "berthed_on_arrival"),
    "berth": ("calls", "berth_occupancy", "mean_wait_h", "p95_wait_h", "mean_at_berth_h"),
    "port": ("calls", "berth_occupancy", "mean_wait_h", "rehandles_per_call", "schedule_reliability", "rolled_boxes"),
}


def main_table(summary: Mapping[str, Any]) -> Table:
    results = summary["results"]
    observed = summary.get("observed")
    places = LOG_PLACES if observed else None
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(summary), results, strict=True):
        mean = interval(result["kpis"]["mean_wait_h"], "h", places=places)
        change = change_cell(summary, result, "mean_wait_h", places)
        tails = (_cell(result["kpis"], kpi, False) for kpi in _MAIN[1:])
        rows.append([name_cell(summary, name, result), mean, change, *tails])
    if observed:
        rest = ((number(observed.get(kpi), KPIS[kpi].unit), "") for kpi in _MAIN[1:])
        rows.append([("Observed", ""), (number(observed["mean_wait_h"], "h", places), ""), ("", ""), *rest])
    return Table(["", "Mean wait", "Change", "1 in 20 waits over", "Worst wait", "Berths in use"], rows)


def change_cell(summary: Mapping[str, Any], result: Result, kpi: str, places: int | None = None) -> Cell:
    if not result["change"]:
        return unpaired_cell(summary, result)
    return interval(*as_change(widest(result, kpi), KPIS[kpi].unit), "+", places)


def full_table(summary: Mapping[str, Any]) -> Table:
    """Every KPI that has something to say."""
    results, observed = summary["results"], summary.get("observed")
    rows = [
        [(KPIS[kpi].label, ""), *(_cell(result["kpis"], kpi) for result in results)]
        + ([(number(observed.get(kpi), KPIS[kpi].unit), "")] if observed else [])
        for kpi in results[0]["kpis"]
        if kpi in _MAIN or any(result["kpis"][kpi]["mean"] for result in results)
    ]
    return Table(["", *names_of(summary), *["Observed"] * bool(observed)], rows)


def group_table(summary: Mapping[str, Any], by: str) -> Table | None:
    """KPIs by class, berth or port, unless there is only one."""
    results = summary["results"]
    if all(len(result.get(f"by_{by}", ())) < 2 for result in results):
        return None
    shown = [kpi for kpi in (*_BY_GROUP[by], *[DIVERTED_SHARE] * (by != "berth")) if kpi in results[0]["kpis"]]
    titles = titles_of(summary)
    rows = [
        [
            (name if not at else "", ""),
            (titles.member(group), ""),
            *(_cell(kpis, kpi, kpi == "mean_wait_h") for kpi in shown),
        ]
        for name, result in zip(names_of(summary), results, strict=True)
        for at, (group, kpis) in enumerate(result[f"by_{by}"].items())
    ]
    return Table(["", by.removeprefix("ship_").capitalize(), *(KPIS[kpi].label for kpi in shown)], rows, 2)


def liner_table(summary: Mapping[str, Any]) -> Table | None:
    columns = {"rehandles": "Rehandles", "liner_at_berth_h": "At berth", "schedule_reliability": "On time"}
    return kpi_table(summary, columns | {"mean_late_h": "Late by", "rolled_boxes": "Boxes rolled"})


def kpi_table(summary: Mapping[str, Any], columns: dict[str, str]) -> Table | None:
    """These KPIs under these titles, the first with its interval. None if the study lacks them."""
    results, first = summary["results"], next(iter(columns))
    if first not in results[0]["kpis"]:
        return None
    rows = [
        [(name, ""), *(_cell(result["kpis"], kpi, kpi == first) for kpi in columns)]
        for name, result in zip(names_of(summary), results, strict=True)
    ]
    return Table(["", *columns.values()], rows)


def _cell(kpis: Mapping[str, Any], kpi: str, with_interval: bool = True) -> Cell:
    return interval(kpis[kpi], KPIS[kpi].unit) if with_interval else (number(kpis[kpi]["mean"], KPIS[kpi].unit), "")
