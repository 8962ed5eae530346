"""The report on where a service's window fits best."""

from pathlib import Path

from ...policies.errors import counted, listed
from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.intervals import size_of
from ...sim.measures.kpis import KPIS
from ...sim.studies.window_search import WindowSearch
from ..common.figures import Figure, curves
from ..common.page import write_page
from ..common.table import Cell, Table
from ..common.wording import in_words, interval, is_significant, lowered, number
from .assumptions import inputs_of
from .template_chart import hour_in_words, template_chart


def write_window_search(search: WindowSearch, path: Path) -> Path:
    summary, scenario = search.summary, search.scenario
    charts = {"Through the cycle. At a hollow point, the berth template does not fit.": _chart(search)}
    if search.template.cycle_h:
        caption = f"The berth template with {summary['service']} at its best hour"
        charts[caption] = template_chart(scenario, search.template, summary["service"])
    return write_page(
        path,
        "fit.html",
        title=f"A window for {summary['service']} at {scenario.name}",
        description=scenario.description,
        findings=search_findings(search),
        warnings=summary["warnings"],
        tables={"The hours tried": search_table(search)},
        charts=charts,
        note=(
            f"Each hour has {counted(summary['replications'], 'run')} of {scenario.days:g} days under "
            f"{summary['policy']}, with the same luck. The other services keep their hours. ★ marks the first in "
            "rank, and those that paired 95% intervals cannot tell from it."
        ),
        assumptions=inputs_of(scenario),
    )


def search_findings(search: WindowSearch) -> list[str]:
    summary, kpi = search.summary, KPIS[search.summary["kpi"]]
    by_hour, label = {entry["hour"]: entry for entry in summary["hours"]}, lowered(kpi.label)
    best, stated, service = by_hour[summary["best_h"]], by_hour[summary["stated_h"]], summary["service"]
    where = f" in case {summary['case']}" * (summary["case"] != BASE_CASE)

    def when(hour: float) -> str:
        return hour_in_words(search.scenario, hour, summary["every_h"])

    value = f"The {label} of all ships is then {in_words(best['kpis'][summary['kpi']], kpi.unit)}"
    alike = [f"{hour:g}" for hour, entry in by_hour.items() if entry["as_good_as_best"] and entry is not best]
    if len(alike) == len(by_hour) - 1:
        sentences = [
            f"{service} fits best at {when(best['hour'])}{where}. {value}.",
            f"No other hour can be told from it by the {label}.",
        ]
    else:
        sentences = [f"{service} fits best at {when(best['hour'])}{where}. {value}."]
        if alike:
            sentences.append(
                f"Hour{'s' * (len(alike) > 1)} {listed(alike, most=8)} cannot be told from it by the {label}."
            )
        if not stated["as_good_as_best"] and is_significant(summary["stated_less_best"]):
            behind = in_words(size_of(summary["stated_less_best"]), kpi.unit)
            sentences.append(f"At {when(stated['hour'])}, where the scenario has it, the {label} is {behind} worse.")
    if best["rank"] and best["rank"] > 1:
        sentences.append("It is preferred to those that rank above it because it leaves fewer windows without room.")
    if without := summary["without"]:
        change, before = without["change"], number(without["estimate"]["mean"], kpi.unit)
        effect = "any change that it makes at its best hour cannot be told from noise"
        if is_significant(change):
            effect = (
                f"at its best hour it {'adds' if change['mean'] > 0 else 'takes off'} "
                f"{in_words(size_of(change), kpi.unit)}"
            )
        sentences.append(f"Without {service} the {label} is {before}, and {effect}.")
    if best["clashes"]:
        fitting = [f"{hour:g}" for hour, entry in by_hour.items() if not entry["clashes"]]
        scope = f"fits only at hour {listed(fitting, most=8)}" if fitting else "fits at none of the hours tried"
        sentences.append(
            f"The berth template {scope}. This is what happens at hour {best['hour']:g}. {best['clashes'][0]}"
        )
    return sentences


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
    return curves({name: points for name, points in known.items() if points}, across, KPIS[summary["kpi"]])
