"""What a study's report says about moves and berth windows."""

from collections.abc import Mapping
from typing import Any

from ....scenarios.scenario import Scenario
from ....sim.engine.case import Case
from ....sim.measures.intervals import size_of
from ....sim.measures.kpis import KPIS
from ....sim.studies.analysis.results import Result
from ....sim.studies.checks.berth_windows import uses_template
from ....sim.studies.titles import Titles
from ...common.figures import Figure
from ...common.table import Cell, Table
from ...wording.numbers import in_words, is_significant, number
from ..charts.berth_template import template_chart
from ..naming import names_of, pair_of
from ..tables import kpi_table

_BY_SERVICE = (
    "calls",
    "arrived_in_window",
    "berthed_on_arrival",
    "left_on_time",
    "delay_by_others_h",
    "late_ship_wait_h",
)


def moves_table(summary: Mapping[str, Any]) -> Table | None:
    columns = {"berth_productivity": "Berth productivity", "throughput_moves": "Moves", "throughput_teu": "TEU"}
    return kpi_table(summary, columns | {"mean_at_berth_h": "At berth"})


def berth_window_table(summary: Mapping[str, Any]) -> Table | None:
    columns = {"delay_by_others_h": "Delay caused by others", "late_ship_wait_h": "Wait of late ships"}
    return kpi_table(summary, columns | {"arrived_in_window": "Arrived in time", "left_on_time": "Left on time"})


def service_table(summary: Mapping[str, Any]) -> Table | None:
    """For each class or liner service that holds a berth window."""
    results, rows = summary["results"], list[list[Cell]]()
    for name, result in zip(names_of(summary), results, strict=True):
        by_class = result["by_ship_class"].items()
        services = [pair for pair in by_class if pair[1].get("arrived_in_window", {}).get("mean") is not None]
        for at, (service, kpis) in enumerate(services):
            values = (
                (number(kpis[kpi]["mean"], KPIS[kpi].unit, 0 if kpi == "calls" else None), "") for kpi in _BY_SERVICE
            )
            rows.append([("" if at else name, ""), (service, ""), *values])
    return Table(["", "Service", *(KPIS[kpi].label for kpi in _BY_SERVICE)], rows, 2) if rows else None


def template_charts(scenario: Scenario, results: list[Any]) -> dict[str, Figure]:
    """By case, for the cases of these results that have one."""
    cases, titles, charts = scenario.cases(), Titles.of(scenario), {}
    serves_windows = any(result["policy"] == "windows" for result in results)
    for name in dict.fromkeys(result["case"] for result in results):
        if (
            uses_template(cases[name], serves_windows)
            and (template := Case.of(name, cases[name]).berth_template).cycle_h
        ):
            charts[titles.case(name)] = template_chart(cases[name], template)
    return charts


def on_throughput(summary: Mapping[str, Any]) -> list[str]:
    kpis = {name: found["mean"] for name, found in summary["results"][0]["kpis"].items()}
    if not kpis.get("throughput_moves"):
        return []
    return [
        f"The port handles {number(kpis['throughput_moves'], 'moves', 0)} in the period, or "
        f"{number(kpis['throughput_teu'], 'TEU', 0)}, at {number(kpis['berth_productivity'])} moves for each hour "
        "that a ship is at berth."
    ]


def on_windows_kept(summary: Mapping[str, Any], result: Result) -> str:
    """What another policy does for the ships that keep their windows, and what the late ones pay for that."""
    change, late = (result["change"].get(kpi) for kpi in ("delay_by_others_h", "late_ship_wait_h"))
    if result["judged"] != "policy" or not change or not is_significant(change):
        return ""
    if result["policy"] != "windows" and change["mean"] > 0:
        return ""
    before, after = (
        number(own["kpis"]["delay_by_others_h"]["mean"], "h") for own in (pair_of(summary, result), result)
    )
    told = f"Ships that arrive in time for their window are delayed {after} by others, against {before}."
    if not is_significant(late):
        return told
    if late["mean"] > 0:
        return f"{told} Late ships wait {in_words(late, 'h')} longer."
    return f"{told} Late ships wait {in_words(size_of(late), 'h')} less."
