"""What a study's report says about moves and berth windows."""

from ....scenarios.scenario import Scenario
from ....sim.engine.case import Case
from ....sim.measures.intervals import size_of
from ....sim.measures.kpis import KPIS
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.checks.berth_windows import uses_template
from ....sim.studies.summary import StudySummary
from ...common.figures import Figure
from ...common.table import Cell, Table
from ...wording.numbers import in_words, is_significant, number, sentences
from ...wording.titles import Titles
from ...wording.translation import _
from ..charts.berth_template import template_chart
from ..naming import names_of, pair_of
from ..signs import mean_of
from ..tables import kpi_table

_BY_SERVICE = (
    "calls",
    "arrived_in_window",
    "berthed_on_arrival",
    "left_on_time",
    "delay_by_others_h",
    "late_ship_wait_h",
)


def moves_table(summary: StudySummary) -> Table | None:
    columns = {
        "berth_productivity": _("Berth productivity"),
        "throughput_moves": _("Moves"),
        "throughput_teu": _("TEU"),
    }
    return kpi_table(summary, columns | {"mean_at_berth_h": _("At berth")})


def berth_window_table(summary: StudySummary) -> Table | None:
    columns = {"delay_by_others_h": _("Delay caused by others"), "late_ship_wait_h": _("Wait of late ships")}
    return kpi_table(summary, columns | {"arrived_in_window": _("Arrived in time"), "left_on_time": _("Left on time")})


def service_table(summary: StudySummary) -> Table | None:
    """For each class or liner service that holds a berth window."""
    results, rows = summary.results, list[list[Cell]]()
    for name, result in zip(names_of(summary), results, strict=True):
        by_class = result.by_ship_class.items()
        services = [
            (group, kpis)
            for group, kpis in by_class
            if "arrived_in_window" in kpis and kpis["arrived_in_window"]["mean"] is not None
        ]
        for at, (service, kpis) in enumerate(services):
            values = (
                (number(kpis[kpi]["mean"], KPIS[kpi].unit, 0 if kpi == "calls" else None), "") for kpi in _BY_SERVICE
            )
            rows.append([("" if at else name, ""), (service, ""), *values])
    return Table(["", _("Service"), *(KPIS[kpi].label for kpi in _BY_SERVICE)], rows, 2) if rows else None


def template_charts(scenario: Scenario, results: list[Result]) -> dict[str, Figure]:
    """By case, for the cases of these results that have one."""
    cases, titles, charts = scenario.cases(), Titles.of(scenario), {}
    serves_windows = any(result.policy == "windows" for result in results)
    for name in dict.fromkeys(result.case for result in results):
        if (
            uses_template(cases[name], serves_windows)
            and (template := Case.of(name, cases[name]).berth_template).cycle_h
        ):
            charts[titles.case(name)] = template_chart(cases[name], template)
    return charts


def on_throughput(summary: StudySummary) -> list[str]:
    kpis = {name: found["mean"] for name, found in summary.baseline.kpis.items()}
    if not kpis.get("throughput_moves"):
        return []
    return [
        _(
            "The port handles {moves} in the period, or {teu}, at {rate} moves for each hour that a ship is at berth.",
            moves=number(kpis["throughput_moves"], _("moves"), 0),
            teu=number(kpis["throughput_teu"], "TEU", 0),
            rate=number(kpis["berth_productivity"]),
        )
    ]


def on_windows_kept(summary: StudySummary, result: Result) -> str:
    """What another policy does for the ships that keep their windows, and what the late ones pay for that."""
    change, late = (result.change.get(kpi) for kpi in ("delay_by_others_h", "late_ship_wait_h"))
    if result.judged != "policy" or not change or not is_significant(change):
        return ""
    if result.policy != "windows" and mean_of(change) > 0:
        return ""
    before, after = (number(run.mean("delay_by_others_h"), "h") for run in (pair_of(summary, result), result))
    told = _(
        "Ships that arrive in time for their window are delayed {after} by others, against {before}.",
        after=after,
        before=before,
    )
    if not late or not is_significant(late):
        return told
    if mean_of(late) > 0:
        return sentences(told, _("Late ships wait {amount} longer.", amount=in_words(late, "h")))
    return sentences(told, _("Late ships wait {amount} less.", amount=in_words(size_of(late), "h")))
