"""What a search for a port's capacity found."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.intervals import scaled
from ...sim.measures.kpis import DIVERSION_KPIS, KPIS
from ...sim.studies.analysis.results import Result
from ...sim.studies.questions.capacity import PIANC_LIMITS, USUAL_KPI, Capacity
from ...sim.studies.titles import joined, quoted
from ..common.figures import BAD, Figure, curves
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Cell, Table
from ..wording.doubts import of_a_study
from ..wording.numbers import (
    as_change,
    in_words,
    interval,
    is_significant,
    lowered,
    number,
    port_in_sentence,
    sentences,
)
from .assumptions.port import inputs_of
from .naming import (
    is_against_baseline,
    name_cell,
    names_of,
    pair_name,
    pair_of,
    traffic_by_case,
    unpaired_cell,
    with_baseline,
)

_MOST_ANSWERS = 5


def titled_summary(capacity: Capacity) -> dict[str, Any]:
    """With the scenario, from which its cases get their titles."""
    return capacity.summary() | {"scenario": capacity.scenario.to_dict()}


def write_capacity(capacity: Capacity, path: Path) -> Path:
    summary, scenario, run = titled_summary(capacity), capacity.scenario, capacity.scenario.run
    answer, *more = capacity_findings(summary)
    kpi, doubts = KPIS[summary["kpi"]], of_a_study(capacity.warnings)
    page = SummaryPage(
        question=(
            f"How much traffic can {port_in_sentence(scenario.name)} take before the {_label(summary)} passes "
            f"{_amount(summary['limit'], kpi.unit)}?"
        ),
        answer=answer,
        more=more,
        figures=_figures(summary),
        range_note=(
            "Brackets are 95% ranges for chance. They leave out errors in the model, and one period can do worse "
            "than the mean."
        ),
        doubts=doubts.shown,
        chart=_chart(summary),
        caption=f"{kpi.label} as the traffic grows. The dashed line is the limit.",
    )
    method = (
        f"All traffic is scaled by one factor until the mean of {run.replications:,} runs of {summary['days']:g} days "
        f"meets the limit, with seed {run.seed} and {run.warmup_days:g} days of warm-up. In the chart, points far "
        "from the limit come from fewer runs."
    )
    return write_page(
        path,
        "search.html",
        title=f"Capacity of {scenario.name}",
        description=scenario.description,
        page=page,
        doubts=doubts,
        tables={"Where the limit is reached": capacity_table(summary)},
        charts={},
        method=method,
        reading=summary["reading"],
        assumptions=inputs_of(scenario),
    )


def capacity_findings(summary: Mapping[str, Any]) -> list[str]:
    results, kpi, today = summary["results"], KPIS[summary["kpi"]], traffic_by_case(summary)[BASE_CASE]
    first, label, limit = results[0], _label(summary), _amount(summary["limit"], kpi.unit)
    opening, told = with_baseline(summary), []
    if first["outcome"] == "found":
        share = in_words(scaled(first["traffic_scale"], 1 / today), "%")
        answer = f"{opening}, the port can take {share} of the scenario's traffic before the {label} passes {limit}."
        told.append(f"That is {joined(_amounts(first))} a year.")
    elif first["outcome"] == "not reached" and first["saturates_at"] is None:
        answer = f"{opening}, the {label} does not pass {limit} even with nearly twice the work that the port can do."
    elif first["outcome"] == "not reached":
        answer = f"{opening}, the {label} does not pass {limit} before the port is nearly full."
        told.append(f"It is overloaded at {first['saturates_at'] / today:.0%} of the scenario's traffic.")
    else:
        answer = f"{opening}, the {label} is past {limit} even in a nearly empty port, so traffic is not the cause."
        if summary["kpi"] not in (USUAL_KPI, *DIVERSION_KPIS):
            told.append("To judge queueing alone, leave out the option --kpi.")
    scale, high = first["traffic_scale"], first["traffic_scale"]["high"]
    if scale["mean"] and (high or scale["mean"]) < today:
        answer = f"The port is past the limit already. {answer}"
    told.append(f"At the scenario's traffic, the {label} is {in_words(first['today'], kpi.unit)}.")
    if summary["kpi"] == USUAL_KPI:
        told.append(f"At {limit}, ships queue for {summary['limit']:.0%} of their time at berth.")
    elif summary["kpi"].endswith("_over_handling"):
        told.append(f"At {limit}, ships wait for {summary['limit']:.0%} of their time at berth.")
    if summary["kpi"].endswith("_over_handling"):
        told += [
            f"That is PIANC's usual limit for {kind}." for kind, own in PIANC_LIMITS.items() if own == summary["limit"]
        ]

    def effect(pair: tuple[str, Result]) -> tuple[bool, bool, float]:
        change = (pair[1]["change"] or {}).get("mean") or 0
        return not is_against_baseline(summary, pair[1]), pair[1]["outcome"] != "found", -abs(change)

    others = sorted(zip(names_of(summary)[1:], results[1:], strict=True), key=effect)
    gains = [_gain(summary, quoted(name), result, today) for name, result in others[:_MOST_ANSWERS]]
    if others[_MOST_ANSWERS:]:
        gains.append(f"The table has all {len(results):,} results.")
    return [answer, sentences(*told), *gains]


def _label(summary: Mapping[str, Any]) -> str:
    ratios = {
        USUAL_KPI: "ratio of queueing to handling time",
        "wait_over_handling": "ratio of waiting to handling time",
    }
    return ratios.get(summary["kpi"]) or lowered(KPIS[summary["kpi"]].label)


def _amounts(result: Result) -> list[str]:
    tonnes, teu = result["tonnes_a_year"]["mean"], result["teu_a_year"]["mean"]
    amounts = [number(result["calls_a_year"]["mean"], "calls", 0)]
    amounts += [number(tonnes / 1e6, "million tonnes")] if tonnes else []
    return amounts + ([number(round(teu, -2), "TEU")] if teu else [])


def _figures(summary: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    first, today = summary["results"][0], traffic_by_case(summary)[BASE_CASE]
    if first["outcome"] != "found":
        return [(KPIS[summary["kpi"]].label, *interval(first["today"], KPIS[summary["kpi"]].unit))]
    return [
        ("Capacity, against the scenario's traffic", *interval(scaled(first["traffic_scale"], 1 / today), "%")),
        ("Calls a year at capacity", *interval(first["calls_a_year"], places=0)),
        ("Berths in use at capacity", *interval(first["berth_occupancy"], "%")),
    ]


def capacity_table(summary: Mapping[str, Any]) -> Table:
    results = summary["results"]
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(summary), results, strict=True):
        is_found = result["outcome"] == "found"
        change = ("–", "") if result["compared_with"] else unpaired_cell(summary, result)
        rows.append(
            [
                name_cell(summary, name, result),
                interval(result["traffic_scale"], "%") if is_found else (result["outcome"], ""),
                interval(*as_change(result["change"], "%"), "+") if result["change"] else change,
                (number(result["calls_a_year"]["mean"], places=0), ""),
                (number(result["berth_occupancy"]["mean"], "%"), ""),
                (number(result["saturates_at"], "%"), ""),
            ]
        )
    return Table(["", "Traffic", "Change", "Calls a year", "Berths in use", "Queue never clears at"], rows)


def _gain(summary: Mapping[str, Any], name: str, result: Result, today: float) -> str:
    if result["outcome"] == "not reached":
        return f"With {name}, the limit is not reached before the port is nearly full."
    if result["outcome"] != "found":
        return f"With {name}, the port is past the limit even when it is nearly empty."
    if not result["same_traffic"]:
        told = f"With {name}, it can take {number(result['calls_a_year']['mean'], places=0)} calls a year."
        return (
            f"{told} Its ships or cargo differ, so its traffic scale is not compared."
            if result["compared_with"]
            else told
        )
    share, other = in_words(scaled(result["traffic_scale"], 1 / today), "%"), pair_of(summary, result)
    if result["scales_base_traffic"]:
        told = f"With {name}, it can take {share}."
    else:
        told = f"With {name}, it can take {share} of that case's own traffic."
    if other["outcome"] != "found":
        return told
    without = "without it" if is_against_baseline(summary, result) else f"with {quoted(pair_name(summary, result))}"
    if not any(result["change"].values()):
        return f"With {name}, the capacity is the same as {without}."
    if not is_significant(result["change"]):
        return f"With {name}, the capacity does not clearly differ from that {without}."
    if is_against_baseline(summary, result):
        return told
    return f"{told} It is {number(other['traffic_scale']['mean'] / today, '%')} {without}."


def _amount(value: float, unit: str) -> str:
    return f"{100 * value:g}%" if unit == "%" else f"{value:,.10g} {unit}".strip()


def _chart(summary: Mapping[str, Any]) -> Figure:
    named = list(zip(names_of(summary), summary["results"], strict=True))[: 1 + _MOST_ANSWERS]
    today = traffic_by_case(summary)[BASE_CASE]
    lines = {
        name: [(point["traffic_scale"] / today, point, False) for point in result["curve"]] for name, result in named
    }
    chart, limit = curves(lines, "Share of the scenario's traffic", KPIS[summary["kpi"]], 270), summary["limit"]
    chart["layout"]["xaxis"]["tickformat"] = ".0%"
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": limit, "y1": limit}
    chart["layout"]["shapes"] = [across | {"line": {"color": BAD, "dash": "dash", "width": 1.5}}]
    return chart
