"""The tables of a study's KPIs."""

from ...sim.measures.kpis import DIVERTED_SHARE, KPIS
from ...sim.studies.analysis.result_types import Estimates, Result
from ...sim.studies.summary import StudySummary
from ..common.table import Cell, Table
from ..wording.numbers import LOG_PLACES, as_change, interval, number
from ..wording.translation import _
from .naming import name_cell, names_of, overloaded_classes, titles_of, unpaired_cell

_MAIN = ("mean_wait_h", "p95_wait_h", "max_wait_h", "berth_occupancy")
_BY_GROUP = {
    "ship_class": ("calls", "mean_wait_h", "p95_wait_h", "max_wait_h", "mean_in_port_h", "berthed_on_arrival"),
    "berth": ("calls", "berth_occupancy", "mean_wait_h", "p95_wait_h", "mean_at_berth_h"),
    "port": ("calls", "berth_occupancy", "mean_wait_h", "rehandles_per_call", "schedule_reliability", "rolled_boxes"),
}


def main_table(summary: StudySummary) -> Table:
    results = summary.results
    observed = summary.observed
    places = LOG_PLACES if observed else None
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(summary), results, strict=True):
        mean = interval(result.kpis["mean_wait_h"], "h", places=places)
        change = change_cell(summary, result, "mean_wait_h", places)
        tails = (_cell(result.kpis, kpi, False) for kpi in _MAIN[1:])
        growing = _("overloaded") * bool(overloaded_classes(summary, result))
        rows.append([name_cell(summary, name, result, growing), mean, change, *tails])
    if observed:
        rest = ((number(observed.get(kpi), KPIS[kpi].unit), "") for kpi in _MAIN[1:])
        rows.append([(_("Observed"), ""), (number(observed["mean_wait_h"], "h", places), ""), ("", ""), *rest])
    return Table(["", _("Mean wait"), _("Change"), _("1 in 20 waits over"), _("Worst wait"), _("Berths in use")], rows)


def change_cell(summary: StudySummary, result: Result, kpi: str, places: int | None = None) -> Cell:
    if not result.change:
        return unpaired_cell(summary, result)
    return interval(*as_change(result.widest(kpi), KPIS[kpi].unit), "+", places)


def full_table(summary: StudySummary) -> Table:
    """Every KPI that has something to say."""
    results, observed = summary.results, summary.observed
    rows = [
        [(KPIS[kpi].label, ""), *(_cell(result.kpis, kpi) for result in results)]
        + ([(number(observed.get(kpi), KPIS[kpi].unit), "")] if observed else [])
        for kpi in results[0].kpis
        if kpi in _MAIN or any(result.kpis[kpi]["mean"] for result in results)
    ]
    return Table(["", *names_of(summary), *[_("Observed")] * bool(observed)], rows)


def group_table(summary: StudySummary, by: str) -> Table | None:
    """KPIs by class, berth or port, unless there is only one."""
    results = summary.results
    if all(len(result.groups(by) or ()) < 2 for result in results):
        return None
    shown = [kpi for kpi in (*_BY_GROUP[by], *[DIVERTED_SHARE] * (by != "berth")) if kpi in results[0].kpis]
    titles, header = titles_of(summary), {"ship_class": _("Class"), "berth": _("Berth"), "port": _("Port")}[by]
    rows = [
        [
            (name if not at else "", ""),
            (titles.member(group), ""),
            *(_cell(kpis, kpi, kpi == "mean_wait_h") for kpi in shown),
        ]
        for name, result in zip(names_of(summary), results, strict=True)
        for at, (group, kpis) in enumerate((result.groups(by) or {}).items())
    ]
    return Table(["", header, *(KPIS[kpi].label for kpi in shown)], rows, 2)


def liner_table(summary: StudySummary) -> Table | None:
    columns = {"rehandles": _("Rehandles"), "liner_at_berth_h": _("At berth"), "schedule_reliability": _("On time")}
    return kpi_table(summary, columns | {"mean_late_h": _("Late by"), "rolled_boxes": _("Boxes rolled")})


def kpi_table(summary: StudySummary, columns: dict[str, str]) -> Table | None:
    """These KPIs under these titles, the first with its interval. None if the study lacks them."""
    results, first = summary.results, next(iter(columns))
    if first not in results[0].kpis:
        return None
    rows = [
        [(name, ""), *(_cell(result.kpis, kpi, kpi == first) for kpi in columns)]
        for name, result in zip(names_of(summary), results, strict=True)
    ]
    return Table(["", *columns.values()], rows)


def _cell(kpis: Estimates, kpi: str, with_interval: bool = True) -> Cell:
    return interval(kpis[kpi], KPIS[kpi].unit) if with_interval else (number(kpis[kpi]["mean"], KPIS[kpi].unit), "")
