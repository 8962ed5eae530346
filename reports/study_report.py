"""The report of a study."""

from pathlib import Path
from typing import Any

import pandas as pd

from ..scenarios.layout import sites_in
from ..sim.kpis import KPIS
from ..sim.study import KEYS, Study
from .assumptions import assumptions_of
from .charts import OBSERVED, cause_chart, difference_chart, queue_chart, wait_chart
from .figures import Figure, TimeAxis
from .findings import findings_of
from .gantt import gantt_chart, lanes
from .page import write_page
from .parts import at_berth_chart, cost_table, resource_table, stock_charts
from .sailing import fuel_table, window_table
from .tables import full_table, group_table, liner_table, main_table
from .wording import names_of

_MOST_CHARTED = 10
_GANTT_CALLS_PER_BERTH = 14


def write_report(study: Study, path: str | Path) -> Path:
    """Write the study's report as one HTML file that works offline."""
    summary, scenario = study.summary(), study.scenario
    results, end_h = summary["results"], 24 * scenario.days
    charted = _charted(results)
    measured, traces = _by_result(study.calls, charted), _by_result(study._trace, charted)
    stocks = {} if study._stocks is None else _by_result(study._stocks, charted)
    gantts = _gantts(study, charted, traces)
    if study._observed is not None:
        measured[OBSERVED] = traces[OBSERVED] = study._observed
    compared = ["mean_wait_h", "p95_wait_h", "max_wait_h"] if len(results) > 1 else []
    compared = ["rehandles"] * (len({result.get("stowage") for result in results}) > 1) + compared
    return write_page(
        Path(path),
        "study.html",
        title=scenario.name,
        description=scenario.description,
        findings=findings_of(summary),
        warnings=study.warnings,
        is_replay=study._observed is not None,
        has_intervals=results[0]["replications"] > 1,
        left_uncharted=len(results) - len(charted),
        main_table=main_table(summary),
        differences={KPIS[kpi].label: difference_chart(results, kpi) for kpi in compared},
        waits=wait_chart(measured),
        causes=cause_chart(results),
        at_berth=at_berth_chart(results),
        resources=resource_table(results),
        stocks=stock_charts(stocks, TimeAxis(scenario.start, 0, end_h), end_h),
        costs=cost_table(summary),
        gantts=gantts,
        queue=queue_chart(traces, TimeAxis(scenario.start, 0, end_h), end_h),
        by_class=group_table(summary, "ship_class"),
        by_berth=group_table(summary, "berth"),
        by_port=group_table(summary, "port"),
        topics={
            "Liner calls": liner_table(summary),
            "Fuel and hours": fuel_table(summary),
            "Agreed windows": window_table(summary),
        },
        full_table=full_table(summary),
        assumptions=assumptions_of(scenario, summary),
    )


def _charted(results: list[Any]) -> dict[str, Any]:
    """The results that charts have room for, by name: the baseline and the best."""
    ranked = sorted(range(1, len(results)), key=lambda at: results[at]["kpis"]["mean_wait_h"]["mean"] or 0.0)
    names = names_of(results)
    return {names[at]: results[at] for at in [0, *sorted(ranked[: _MOST_CHARTED - 1])]}


def _by_result(calls: pd.DataFrame, results: dict[str, Any]) -> dict[str, pd.DataFrame]:
    keys = [key for key in KEYS if key in calls]
    rows = calls.groupby(keys).indices
    return {name: calls.iloc[rows.get(tuple(result[key] for key in keys), [])] for name, result in results.items()}


def _gantts(study: Study, results: dict[str, Any], traces: dict[str, pd.DataFrame]) -> dict[str, Figure]:
    """The same stretch of the first replication under each result: the first few dozen ships."""
    baseline, first = next(iter(results.values())), next(iter(traces.values()))
    cases = study.scenario.cases()
    places = {case: {site.name: site.quay_m for site in sites_in(cases[case].places)} for case in cases}
    abreast = sum(3 if quay_m else 1 for quay_m in places[baseline["case"]].values())
    shown = first[first["arrived_h"] >= 0].head(min(_GANTT_CALLS_PER_BERTH * abreast, 200))
    if shown.empty:
        return {}
    from_h = shown["arrived_h"].min()
    window_h = from_h, max(from_h + 1, shown["arrived_h"].max(), shown["departed_h"].fillna(0).max())
    axis = TimeAxis(study.scenario.start, *window_h)
    others = sorted(list(results.items())[1:], key=lambda item: item[1]["kpis"]["mean_wait_h"]["mean"] or 0.0)
    best_first = [next(iter(results.items())), *others]
    charts = {
        name: gantt_chart(traces[name], places[result["case"]], list(result["by_ship_class"]), axis, window_h)
        for name, result in best_first
    }
    if study._observed is not None:
        # Several ships can lie under one label, so the real stays are laid out by overlap.
        real = study._observed.sort_values("berthed_h")
        real = real[(real["arrived_h"] <= window_h[1]) & (real["departed_h"] >= window_h[0])]
        real = real.assign(berth=[f"place {at + 1}" for at in lanes(real["berthed_h"], real["departed_h"])])
        used = dict.fromkeys(sorted(set(real["berth"]), key=lambda place: (len(place), place)), 0.0)
        classes = list(baseline["by_ship_class"])
        charts = {OBSERVED: gantt_chart(real.sort_values("arrived_h"), used, classes, axis, window_h)} | charts
    return charts
