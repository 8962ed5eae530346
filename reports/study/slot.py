"""The report on where a service's window fits best."""

from pathlib import Path
from typing import Any

from ...policies.errors import capitalised, counted, listed
from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.intervals import size_of
from ...sim.measures.kpis import KPIS
from ...sim.studies.questions.slot import WindowSearch
from ...sim.studies.titles import name_in_words, policy_title, quoted
from ..common.figures import Figure, curves
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Cell, Table
from ..wording.doubts import of_a_study
from ..wording.numbers import as_change, in_words, interval, is_significant, lowered, number
from .assumptions.port import inputs_of
from .charts.berth_template import hour_in_words, template_chart


def write_window_search(search: WindowSearch, path: Path) -> Path:
    summary, scenario = search.summary, search.scenario
    service, kpi, best = summary["service"], KPIS[summary["kpi"]], _entry(search, "best_h")
    answer, *more = search_findings(search)
    doubts = of_a_study(summary["warnings"], search_doubts(search))
    page = SummaryPage(
        question=f"When should {service} call at {scenario.name}?",
        answer=answer,
        more=more,
        figures=[
            (f"{kpi.label} of all ships", *interval(best["kpis"][summary["kpi"]], kpi.unit)),
            (f"Mean wait of {service}", *interval(best["service_kpis"]["mean_wait_h"], "h")),
            ("Ships that leave on time", *interval(best["kpis"]["left_on_time"], "%")),
        ],
        range_note="These are at the best hour. Brackets are 95% ranges for chance, and leave out errors in the model.",
        doubts=doubts.shown,
        chart=_chart(search),
        caption=f"{kpi.label} by the hour of its call. At a hollow point, the berth template does not fit.",
    )
    charts = {}
    if search.template.cycle_h:
        charts[f"The berth template with {service} at its best hour"] = template_chart(
            scenario, search.template, service
        )
    return write_page(
        path,
        "search.html",
        title=f"A window for {service} at {scenario.name}",
        description=scenario.description,
        page=page,
        doubts=doubts,
        tables={"The hours tried": search_table(search)},
        charts=charts,
        method=(
            f"Each hour has {counted(summary['replications'], 'run')} of {scenario.days:g} days under "
            f"{quoted(policy_title(summary['policy']))}, with the same luck. The other services keep their hours. "
            "★ marks the first in rank, and those that paired 95% intervals cannot tell from it."
        ),
        reading=[],
        assumptions=inputs_of(scenario),
    )


def search_findings(search: WindowSearch) -> list[str]:
    summary, kpi = search.summary, KPIS[search.summary["kpi"]]
    best, stated, service, label = (
        _entry(search, "best_h"),
        _entry(search, "stated_h"),
        summary["service"],
        lowered(kpi.label),
    )

    def when(hour: float) -> str:
        return hour_in_words(search.scenario, hour, summary["every_h"])

    value = in_words(best["kpis"][summary["kpi"]], kpi.unit)
    told = [f"The service {service} fits best at {when(best['hour'])}. The {label} of all ships is then {value}."]
    if summary["case"] != BASE_CASE:
        told.append(
            f"That is with the rest of the what-if {quoted(capitalised(name_in_words(summary['case'])))}, which adds "
            "it."
        )
    alike = [f"{entry['hour']:g}" for entry in summary["hours"] if entry["as_good_as_best"] and entry is not best]
    if len(alike) == len(summary["hours"]) - 1:
        told[0] = f"No hour is clearly better than another for the service {service}."
        told.insert(1, f"At {when(best['hour'])}, which ranks first, the {label} of all ships is {value}.")
    else:
        if len(alike) == 1:
            told.append(f"Hour {alike[0]} cannot be told from it by the {label}.")
        elif alike:
            told.append(f"Hours {listed(alike, most=8)} cannot be told from it by the {label}.")
        if not stated["as_good_as_best"] and is_significant(summary["stated_less_best"]):
            behind = in_words(*as_change(size_of(summary["stated_less_best"]), kpi.unit))
            told.append(f"At {when(stated['hour'])}, where the scenario has it, the {label} is {behind} worse.")
    if best["rank"] and best["rank"] > 1:
        told.append("It is preferred to those that rank above it because it leaves fewer windows without room.")
    if without := summary["without"]:
        change, before = without["change"], number(without["estimate"]["mean"], kpi.unit)
        amount = in_words(*as_change(size_of(change), kpi.unit))
        if not is_significant(change):
            told.append(
                f"Without {service} the {label} is {before}, and at its best hour it makes no clear difference."
            )
        elif change["mean"] > 0:
            told.append(f"Without {service} the {label} is {before}, and at its best hour it adds {amount}.")
        else:
            told.append(f"Without {service} the {label} is {before}, and at its best hour it takes off {amount}.")
    return told


def search_doubts(search: WindowSearch) -> list[str]:
    if not (best := _entry(search, "best_h"))["clashes"]:
        return []
    clash = f"This is what happens at hour {best['hour']:g}. {best['clashes'][0]}"
    if fitting := [f"{entry['hour']:g}" for entry in search.summary["hours"] if not entry["clashes"]]:
        return [f"The berth template fits only at hour {listed(fitting, most=8)}. {clash}"]
    return [f"The berth template fits at none of the hours tried. {clash}"]


def _entry(search: WindowSearch, key: str) -> dict[str, Any]:
    return next(entry for entry in search.summary["hours"] if entry["hour"] == search.summary[key])


def search_table(search: WindowSearch) -> Table:
    summary, kpi = search.summary, KPIS[search.summary["kpi"]]
    rows: list[list[Cell]] = [
        [
            (hour_in_words(search.scenario, entry["hour"], summary["every_h"]), "★" * bool(entry["as_good_as_best"])),
            interval(entry["kpis"][summary["kpi"]], kpi.unit),
            (number(entry["service_kpis"]["mean_wait_h"]["mean"], "h"), ""),
            (number(entry["kpis"]["delay_by_others_h"]["mean"], "h"), ""),
            (number(entry["kpis"]["left_on_time"]["mean"], "%"), ""),
            (str(len(entry["clashes"])), ""),
        ]
        for entry in summary["hours"]
    ]
    headers = ["Due at", kpi.label, f"Wait of {summary['service']}", "Delay by others", "Left on time"]
    return Table([*headers, "Windows without room"], rows)


def _chart(search: WindowSearch) -> Figure:
    summary = search.summary
    lines = {
        name: [(entry["hour"], entry[key][summary["kpi"]], bool(entry["clashes"])) for entry in summary["hours"]]
        for name, key in (("All ships", "kpis"), (summary["service"], "service_kpis"))
    }
    known = {name: [point for point in points if point[1]["mean"] is not None] for name, points in lines.items()}
    across = f"The hour at which {summary['service']} is due"
    return curves({name: points for name, points in known.items() if points}, across, KPIS[summary["kpi"]], 280)
