"""What a study's report says about moves and berth windows."""

from collections.abc import Mapping
from typing import Any

from ...scenarios.scenario import Scenario
from ...sim.engine.case import Case
from ...sim.measures.intervals import size_of
from ...sim.measures.kpis import KPIS
from ...sim.studies.window_warnings import uses_template
from ..common.figures import Figure
from ..common.table import Cell, Table
from ..common.wording import in_words, is_significant, number
from .naming import baseline_name, is_against_baseline, names_of, overload_caution, pair_of, subject_of
from .tables import kpi_table
from .template_chart import template_chart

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
    for name, result in zip(names_of(results), results, strict=True):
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
    cases, charts = scenario.cases(), {}
    serves_windows = any(result["policy"] == "windows" for result in results)
    for name in dict.fromkeys(result["case"] for result in results):
        if (
            uses_template(cases[name], serves_windows)
            and (template := Case.of(name, cases[name]).berth_template).cycle_h
        ):
            charts[name] = template_chart(cases[name], template)
    return charts


def terminal_findings(summary: Mapping[str, Any]) -> list[str]:
    """The boxes handled, and what each other policy does for the ships that keep their windows."""
    results, sentences = summary["results"], []
    kpis = {name: found["mean"] for name, found in results[0]["kpis"].items()}
    if kpis.get("throughput_moves"):
        sentences.append(
            f"With {baseline_name(results)}, the port handles {number(kpis['throughput_moves'], 'moves', 0)} in the "
            f"period, or {number(kpis['throughput_teu'], 'TEU', 0)}, at {number(kpis['berth_productivity'])} moves "
            "for each hour that a ship is at berth."
        )
    for result in results:
        if result["judged"] != "policy" or not is_against_baseline(summary, result):
            continue
        change, late = (result["change"].get(kpi) for kpi in ("delay_by_others_h", "late_ship_wait_h"))
        if change and is_significant(change) and (result["policy"] == "windows" or change["mean"] < 0):
            before, after = (own["kpis"]["delay_by_others_h"]["mean"] for own in (pair_of(summary, result), result))
            sentence = (
                f"Under {subject_of(summary, result)}, ships that arrive in time for their window are delayed "
                f"{number(after, 'h')} by others, against {number(before, 'h')}."
            )
            if is_significant(late):
                sentence += (
                    f" Late ships wait {in_words(size_of(late), 'h')} {'longer' if late['mean'] > 0 else 'less'}."
                )
            sentences.append(sentence + overload_caution(summary, result))
    return sentences
