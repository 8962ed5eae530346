"""What a search for a port's capacity found."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.intervals import scaled
from ...sim.measures.kpis import DIVERSION_KPIS, KPIS
from ...sim.studies.capacity import PIANC_LIMITS, USUAL_KPI, Capacity
from ...sim.studies.results import Result
from ..common.figures import BAD, Figure, curves
from ..common.page import write_page
from ..common.table import Cell, Table
from ..common.wording import in_words, interval, is_significant, lowered, number
from .assumptions import inputs_of
from .naming import (
    baseline_name,
    is_against_baseline,
    name_cell,
    names_of,
    pair_note,
    pair_of,
    traffic_by_case,
    unpaired_cell,
)


def write_capacity(capacity: Capacity, path: Path) -> Path:
    summary, run = capacity.summary(), capacity.scenario.run
    method = (
        f"All traffic is scaled by one factor until the mean of {run.replications:,} runs of {summary['days']:g} days "
        f"meets the limit, with seed {run.seed} and {run.warmup_days:g} days of warm-up. Intervals are 95%, and cover "
        "chance, not errors in the inputs. A single period can do worse than the mean."
    )
    return write_page(
        path,
        "fit.html",
        title=f"Capacity of {capacity.scenario.name}",
        description=capacity.scenario.description,
        findings=capacity_findings(summary),
        warnings=capacity.warnings,
        tables={"Where the limit is reached": capacity_table(summary)},
        charts={"The search. Points far from the dashed limit come from fewer runs.": _chart(summary)},
        note=method,
        reading_heading="How the tables were read",
        reading=summary["reading"],
        assumptions=inputs_of(capacity.scenario),
    )


def capacity_findings(summary: Mapping[str, Any]) -> list[str]:
    results, kpi = summary["results"], KPIS[summary["kpi"]]
    first, label, limit = results[0], lowered(kpi.label), _amount(summary["limit"], kpi.unit)
    today = traffic_by_case(summary)[BASE_CASE]
    if first["outcome"] == "found":
        tonnes = (
            f", or {number(first['tonnes_a_year']['mean'] / 1e6)} million tonnes"
            if first["tonnes_a_year"]["mean"]
            else ""
        )
        teu = first["teu_a_year"]["mean"]
        boxes = f"{' and' if tonnes else ', or'} {number(round(teu, -2), 'TEU')}" if teu else ""
        share = in_words(scaled(first["traffic_scale"], 1 / today), "%")
        calls = number(first["calls_a_year"]["mean"], places=0)
        lead = (
            f"the port can take {share} of the scenario's traffic before "
            f"the {label} passes {limit}. That is {calls} calls a year{tonnes}{boxes}"
        )
    elif first["outcome"] == "not reached" and first["saturates_at"] is None:
        lead = f"the {label} does not pass {limit} even with nearly twice the work that the port can do"
    elif first["outcome"] == "not reached":
        lead = (
            f"the {label} does not pass {limit} before the port is nearly full. It is overloaded at "
            f"{first['saturates_at'] / today:.0%} of the scenario's traffic"
        )
    else:
        lead = f"the {label} is past {limit} even in a nearly empty port, so traffic is not the cause"
        lead += f". For queueing alone, use --kpi {USUAL_KPI}" * (summary["kpi"] not in (USUAL_KPI, *DIVERSION_KPIS))
    sentences = [f"With {baseline_name(results)}, {lead}."]
    scale, high = first["traffic_scale"], first["traffic_scale"]["high"]
    if scale["mean"] and (high or scale["mean"]) < today:
        sentences[0] = f"The port is past the limit already. {sentences[0]}"
    sentences.append(f"At the scenario's traffic it is {in_words(first['today'], kpi.unit)}.")
    if summary["kpi"].endswith("_over_handling"):
        usual = [f", PIANC's usual limit for {kind}" for kind, own in PIANC_LIMITS.items() if own == summary["limit"]]
        waiting = "queue" if summary["kpi"] == USUAL_KPI else "wait"
        sentences[-1] += (
            f" At {limit}, ships {waiting} for {summary['limit']:.0%} of their time at berth{''.join(usual)}."
        )
    others = [pair for pair in zip(names_of(results)[1:], results[1:], strict=True) if pair[1]["outcome"] == "found"]
    others.sort(key=lambda pair: (not pair[1]["same_traffic"], -(pair[1]["calls_a_year"]["mean"] or 0)))
    return sentences + [_gain(summary, *pair, today) for pair in others[:5] if first["outcome"] == "found"]


def capacity_table(summary: Mapping[str, Any]) -> Table:
    results = summary["results"]
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(results), results, strict=True):
        is_found = result["outcome"] == "found"
        change = ("–", "") if result["compared_with"] else unpaired_cell(summary, result)
        rows.append(
            [
                name_cell(summary, name, result),
                interval(result["traffic_scale"], places=3) if is_found else (result["outcome"], ""),
                interval(result["change"], sign="+") if result["change"] else change,
                (number(result["calls_a_year"]["mean"], places=0), ""),
                (number(result["berth_occupancy"]["mean"], "%"), ""),
                (number(result["saturates_at"], places=2), ""),
            ]
        )
    return Table(["", "Traffic scale", "Change", "Calls a year", "In use", "Queue never clears at"], rows)


def _gain(summary: Mapping[str, Any], name: str, result: Result, today: float) -> str:
    if not result["same_traffic"]:
        calls = number(result["calls_a_year"]["mean"], places=0)
        caution = " Its ships or cargo differ, so its traffic scale is not compared." * bool(result["compared_with"])
        return f"With {name}, it can take {calls} calls a year.{caution}"
    share, other = in_words(scaled(result["traffic_scale"], 1 / today), "%"), pair_of(summary, result)
    whose = " of that case's own traffic" * (not result["scales_base_traffic"])
    if other["outcome"] != "found":
        return f"With {name}, it can take {share}{whose}."
    against = "" if is_against_baseline(summary, result) else f" {pair_note(summary, result)}"
    if not any(result["change"].values()):
        return f"With {name}, the capacity is unchanged{against}."
    if not is_significant(result["change"]):
        return f"With {name}, any change in capacity{against} cannot be told from noise."
    without = f", {against.strip()} with {number(other['traffic_scale']['mean'] / today, '%')}" * bool(against)
    return f"With {name}, it can take {share}{whose}{without}."


def _amount(value: float, unit: str) -> str:
    return f"{100 * value:g}%" if unit == "%" else f"{value:,.10g} {unit}".strip()


def _chart(summary: Mapping[str, Any]) -> Figure:
    named = list(zip(names_of(summary["results"]), summary["results"], strict=True))[:10]
    lines = {name: [(point["traffic_scale"], point, False) for point in result["curve"]] for name, result in named}
    chart, limit = curves(lines, "traffic_scale", KPIS[summary["kpi"]]), summary["limit"]
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": limit, "y1": limit}
    chart["layout"]["shapes"] = [across | {"line": {"color": BAD, "dash": "dash", "width": 1.5}}]
    return chart
