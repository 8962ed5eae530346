"""The report of a study."""

from dataclasses import replace
from math import ceil
from pathlib import Path
from typing import Any

import pandas as pd

from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.kpis import KPIS
from ...sim.studies.analysis.lost_calls import MORE
from ...sim.studies.analysis.result_types import Result
from ...sim.studies.design import BOTTLENECKS
from ...sim.studies.study import Study, data_of, summary_of
from ...sim.studies.summary import StudySummary
from ..common.figures import TimeAxis
from ..common.page import write_page
from ..common.table import Table
from ..common.wait_chart import OBSERVED, wait_chart
from ..wording.doubts import of_a_study
from ..wording.numbers import lowered
from ..wording.translation import _
from .assumptions.method import method_of
from .assumptions.port import inputs_of
from .charts.berths import berth_charts
from .charts.comparisons import cause_chart, difference_chart, queue_chart
from .charts.parts import at_berth_chart, resource_table, stock_charts
from .charts.playback import playback_of
from .findings.bottlenecks import bottleneck_table
from .findings.calibrated import berth_table, forecast_table
from .findings.container_terminals import berth_window_table, moves_table, service_table, template_charts
from .findings.fuel_and_windows import fuel_table, window_table
from .findings.lost_calls import diversion_table
from .findings.money import cost_table
from .findings.overview import by_effect, findings_of
from .findings.ranking import ranking_table
from .findings.sweeps import sweep_charts
from .naming import chart_rows, has_base_traffic, league_of, leaves_cargo, names_of
from .summary_page import range_note, summary_page
from .tables import full_table, group_table, liner_table, main_table

_MOST_CHARTED, _MOST_LISTED, _MOST_COMPARED = 10, 12, 30
_MOST_WAITS = 300_000


def write_report(study: Study, path: str | Path) -> Path:
    """Write the study's report as one HTML file that works offline."""
    summary, scenario = summary_of(study), study.scenario
    results, end_h = summary.results, 24 * summary.traced_days
    charted, compared = _best(summary, _MOST_CHARTED), _compared(summary)
    brief = replace(summary, results=list(charted.values()))
    measured = _waits(study, charted)
    traces = _by_result(study, "trace", charted)
    gantts, playback = berth_charts(study, charted, traces), playback_of(study, charted, traces)
    if data_of(study).observed is not None:
        measured[OBSERVED] = traces[OBSERVED] = data_of(study).observed
    tails = ["mean_wait_h", "p95_wait_h", "max_wait_h"] * (len(results) <= _MOST_LISTED)
    kpis = [summary.kpi, *tails] if compared else []
    kpis = ["rehandles"] * (len({result.stowage for result in results}) > 1) + kpis
    findings, tables = findings_of(summary), leading_tables(summary)
    return write_page(
        Path(path),
        "study.html",
        title=scenario.name,
        description=scenario.description,
        page=summary_page(summary),
        findings=findings,
        doubts=of_a_study(study.notices, findings.doubts),
        range_note=range_note(summary),
        reading=summary.reading or [],
        is_replay=data_of(study).observed is not None,
        has_intervals=results[0].replications > 1,
        uncompared=len(results) - 1 - len(compared),
        uncharted=len(results) - len(charted),
        kpi=lowered(KPIS[summary.kpi].label),
        has_leagues=summary.has_leagues,
        ranks_by_losses=any(result.loses_more_ships for result in results),
        loses_ships=any(result.diversions == MORE or leaves_cargo(result) for result in results),
        tables={name: table for name, table in tables.items() if name != _("Ranking")},
        ranking=None if summary.question else ranking_table(summary),
        sweeps=sweep_charts(summary),
        differences={KPIS[kpi].label: difference_chart(compared, kpi) for kpi in kpis},
        waits=wait_chart(measured),
        causes=cause_chart(brief),
        at_berth=at_berth_chart(brief),
        resources=resource_table(brief),
        stocks=stock_charts(_by_result(study, "stocks", charted), TimeAxis(scenario.start, 0, end_h), end_h),
        playback=playback,
        gantts=gantts,
        queue=queue_chart(traces, TimeAxis(scenario.start, 0, end_h), end_h),
        templates=template_charts(scenario, brief.results),
        by_service=service_table(brief),
        by_class=group_table(brief, "ship_class"),
        by_berth=group_table(brief, "berth"),
        by_port=group_table(brief, "port"),
        full_table=full_table(brief),
        assumptions=[*inputs_of(scenario), *method_of(scenario, summary)],
    )


def leading_tables(summary: StudySummary) -> dict[str, Table]:
    """Those under the finding, by their captions. Many results or levels of traffic, or a chosen KPI, go by rank."""
    if summary.question == BOTTLENECKS:
        return {"": bottleneck_table(summary)}
    are_many = len(summary.results) > _MOST_LISTED or _is_growth_study(summary)
    ranking = ranking_table(summary) if are_many or summary.kpi != "mean_wait_h" else None
    by_group = berth_table(summary)
    says_all = by_group is not None and len(by_group.rows) == len(summary.results) - 1
    tables = {
        _("Where one more berth helps most"): by_group,
        "": None if ranking and are_many else main_table(summary),
        _("Ranking"): None if says_all else ranking,
        _("Mean wait, as simulated and as forecast for the real port's next two years"): forecast_table(summary),
        _("Ships that go elsewhere"): diversion_table(summary),
        _("Money"): cost_table(summary),
        _("Liner calls"): liner_table(summary),
        _("Fuel and hours"): fuel_table(summary),
        _("Containers"): moves_table(summary),
        _("Berth windows"): berth_window_table(summary),
        _("Agreed windows"): window_table(summary),
    }
    return {caption: table for caption, table in tables.items() if table}


def _is_growth_study(summary: StudySummary) -> bool:
    return len(set(map(league_of, summary.results))) > 2


def _compared(summary: StudySummary) -> dict[str, Result]:
    """The changes to chart, by what is judged. Those of growth itself would dwarf the rest, and have their curves."""
    is_growth, best = _is_growth_study(summary), _best(summary, _MOST_COMPARED).values()
    return chart_rows(summary, by_effect(summary, [result for result in best if result.same_traffic or not is_growth]))


def _best(summary: StudySummary, most: int) -> dict[str, Result]:
    """The results that there is room for, by name: the base case's, and then the best at its traffic."""
    results = summary.results

    def distance(at: int) -> tuple[bool, bool, int]:
        return results[at].case != BASE_CASE, not has_base_traffic(results[at]), results[at].rank or 0

    ranked = sorted(range(1, len(results)), key=distance)
    names = names_of(summary)
    return {names[at]: results[at] for at in [0, *sorted(ranked[: most - 1])]}


def _waits(study: Study, results: dict[str, Result]) -> dict[str, pd.DataFrame]:
    """Of a large study, only the first replications."""
    calls = max(sum(result.mean("calls") or 0 for result in results.values()), 1)
    columns, every = [*data_of(study).keys, "replication", "wait_h"], 1 + int(calls // _MOST_WAITS)
    return _by_result(study, "calls", results, columns=columns, replications=ceil(_MOST_WAITS / calls), every=every)


def _by_result(study: Study, table: str, results: dict[str, Result], **sample: Any) -> dict[str, pd.DataFrame]:
    if table not in data_of(study).tables:
        return {}
    frame = data_of(study).tables[table].frame([result.key for result in results.values()], **sample)
    rows = frame.groupby(data_of(study).keys).indices
    return {name: frame.iloc[rows.get(tuple(result.key.values()), [])] for name, result in results.items()}
