"""A calibration in words, and as a page that shows each group and each fit."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import counted, listed
from ...scenarios.schema.calibration import CalibrationKeys
from ...scenarios.schema.ships import ShipClass
from ...sim.calibration.calibrate import COMPARED, Calibration, evidence_of
from ...sim.calibration.fits import Fitted
from ...sim.measures.kpis import KPIS
from ..common.figures import GREY, Figure, colour, figure, rounded, rows_axis, rows_height, titled
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Cell, Table
from ..common.wait_chart import OBSERVED, wait_chart
from ..wording.doubts import sorted_out
from ..wording.numbers import number
from . import fit_findings as findings
from .operations_charts import on_one_line
from .sources import source_in_words

ON_CORRECTING_GROUPS = "If the groups are not the port's real ones, correct them with --group."
_ON_CHECKS = (
    "Only the mean wait is tuned. The fit is judged by the median wait, the longest waits, the occupancy and the "
    "number of calls."
)
_FITS = "The fits"
_MOST_CHARTS, _MOST_BARS = 12, 7
_KEYS = {"interarrival_h": "hours between arrivals", "handling_h": "hours at berth"}


def calibration_findings(calibration: Calibration) -> list[str]:
    summary = calibration.summary()
    return [
        findings.answer(summary),
        *findings.more_findings(summary),
        *findings.doubts(summary),
        *findings.on_method(summary),
    ]


def leading_tables(calibration: Calibration) -> dict[str, Table]:
    if len(calibration.scenario.berths) == 1:
        return {"Observed and simulated": comparison_table(calibration), _FITS: fits_table(calibration)}
    return {
        "The groups of berths": groups_table(calibration),
        "Each group in the log, and in the model": checks_table(calibration),
        "The whole port": comparison_table(calibration),
    }


def groups_table(calibration: Calibration) -> Table:
    rows = [
        [own["title"], listed(own["berths"], most=8), str(own["count"]), f"{own['calls']:,}"]
        for own in calibration.summary()["groups"]
    ]
    return Table.of_text(["Group", "In the log", "Berths", "Calls"], rows, 2)


def checks_table(calibration: Calibration) -> Table:
    """Each observed figure has the model's beside it."""

    def both(group: Mapping[str, Any], kpi: str) -> Cell:
        real, model = (number(group[side][kpi], KPIS[kpi].unit) for side in ("observed", "simulated"))
        return real, f"({model})"

    kpis = [kpi for kpi in COMPARED if kpi != "mean_at_berth_h"]
    rows = [
        [(own["title"], ""), (own["verdict"], ""), *(both(own, kpi) for kpi in kpis)]
        for own in calibration.summary()["groups"]
    ]
    labels = ["Mean wait (model)", "Median", "95th percentile", "Occupancy"]
    return Table(["Group", "Fit", *labels], rows, 2)


def comparison_table(calibration: Calibration) -> Table:
    summary = calibration.summary()
    rows = [
        [
            KPIS[kpi].label,
            *(number(value, KPIS[kpi].unit) for value in (summary["observed"][kpi], summary["simulated_calls"][kpi])),
        ]
        for kpi in COMPARED
    ]
    return Table.of_text(["", "Observed", "Simulated"], rows)


def fits_table(calibration: Calibration) -> Table:
    rows = [
        [
            _title(calibration, name),
            _KEYS[key],
            _described(calibration.scenario.ships[name], key),
            f"{len(fit.sample):,}",
            f"{fit.misfit:.0%}",
        ]
        for (name, key), fit in evidence_of(calibration).fits.items()
    ]
    scenario = calibration.scenario
    rows += [
        [_title(calibration, name), "hours until ready", str(ships.readiness_h), "", ""]
        for name, ships in scenario.ships.items()
    ]
    for name, group in scenario.berths.items():
        name = _title(calibration, name)
        rows.append([name, "hours of changeover", f"{group.changeover_h:g}", "", ""])
        if down := group.downtime:
            rows.append([name, f"hours down, after {down.chance:.1%} of calls", str(down.lasts_h), "", ""])
    return Table.of_text(["", "Quantity", "Fit", "Sample", "Widest miss"], rows, 3)


def _described(ships: ShipClass, key: str) -> str:
    if key == "interarrival_h" and (reach_h := ships.lateness_h.extent[1]):
        return f"due every {ships.interarrival_h} h, and up to {reach_h / 24:,.1f} days early or late"
    return f"{getattr(ships, key)!s:.60}"


def write_calibration(calibration: Calibration, path: Path) -> Path:
    summary, evidence = calibration.summary(), evidence_of(calibration)
    doubts, groups = (
        sorted_out([*summary["doubts"], *findings.doubts(summary)], calibration.warnings),
        summary["groups"],
    )
    waits = wait_chart({"Simulated": calibration.study.calls, OBSERVED: evidence.calls}, height=290)
    if len(groups) == 1:
        chart, caption = waits, "The share of ships that wait longer than a given time, in the log and in the model"
    elif len(groups) <= _MOST_BARS:
        chart, caption = group_chart(groups), "Mean wait by group of berths"
    else:
        chart = group_chart(sorted(groups, key=lambda own: -own["calls"])[:_MOST_BARS])
        caption = f"Mean wait by group of berths, for the {_MOST_BARS} with the most calls"
    method = [*findings.on_method(summary), _ON_CHECKS, *([ON_CORRECTING_GROUPS] if len(groups) > 1 else [])]
    return write_page(
        path,
        "calibration.html",
        title=calibration.scenario.name,
        description=(
            f"Calibration on {counted(summary['observed']['calls'], 'call')} of {summary['period']}, from "
            f"{source_in_words(summary['source'])}."
        ),
        page=SummaryPage(
            question="Does the model behave enough like the real port to test changes on it?",
            answer=findings.answer(summary),
            more=findings.more_findings(summary),
            figures=_key_figures(summary),
            doubts=doubts.shown,
            chart=chart,
            caption=caption,
        ),
        doubts=doubts,
        tables={heading: table for heading, table in leading_tables(calibration).items() if heading != _FITS},
        waits=waits if len(groups) > 1 else None,
        fits=fits_table(calibration),
        fit_charts=[
            (f"{_title(calibration, name)}: {_KEYS[key]}", _fit_chart(fit))
            for (name, key), fit in list(evidence.fits.items())[:_MOST_CHARTS]
        ],
        method=method,
        reading=summary["reading"],
    )


def _key_figures(summary: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    model_h, observed_h = findings.waits_h(summary)
    figures = [
        ("Mean wait in the log", number(observed_h, "h"), f"at {counted(summary['berths'], 'berth')}"),
        ("Mean wait in the model", number(model_h, "h"), "tuned to the log, so no test"),
    ]
    if queueing := findings.queueing_of(summary):
        least, most = number(queueing.least_h, "h"), number(queueing.most_h, "h")
        reach = "all of the wait" if queueing.mean_h == model_h else f"the log allows {least} to {most}"
        figures.append(("Queueing for a berth", number(queueing.mean_h, "h"), reach))
    verdict, share = max(findings.shares_by_verdict(summary).items(), key=lambda own: own[1])
    if not findings.is_too_far(summary):
        figures.append(
            (
                "Fit",
                verdict.capitalize(),
                "in every check" if verdict == "good" and share == 1 else f"for {share:.0%} of the calls",
            )
        )
    return figures


def _title(calibration: Calibration, name: str) -> str:
    """Of a group of berths or a class of ships, which is often named after its group."""
    return (calibration.scenario.calibration or CalibrationKeys()).title_of(name)


def _fit_chart(fit: Fitted) -> Figure:
    samples = {"Fitted": fit.distribution.quantile((np.arange(2000) + 0.5) / 2000), OBSERVED: fit.sample}
    runs = {name: pd.DataFrame({"wait_h": hours}) for name, hours in samples.items()}
    return wait_chart(runs, "Hours", "Share that is longer", 240)


def group_chart(groups: Sequence[Mapping[str, Any]]) -> Figure:
    """Each group's mean wait in the log and in the model, the busiest first."""
    groups = sorted(groups, key=lambda own: -own["calls"])
    data = [
        {"type": "bar", "orientation": "h", "name": name, "x": rounded([own[key] for own in groups], 1)}
        | {"marker": {"color": shade}, "hovertemplate": "%{x} h"}
        for name, key, shade in (
            ("In the log", "observed_mean_wait_h", GREY),
            ("In the model", "simulated_mean_wait_h", colour(0)),
        )
    ]
    names = [on_one_line(own["title"]) for own in groups]
    x = titled("Mean wait, h") | {"fixedrange": True}
    return figure(data, 90 + rows_height(names), x, rows_axis(names), showlegend=True)
