"""A calibration in words, and as a page that shows each group and each fit."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ...policies.notices import texts
from ...scenarios.schema.calibration import CalibrationKeys
from ...scenarios.schema.ships import ShipClass
from ...sim.calibration.calibrate import Calibration, Evidence, GroupComparison, evidence_of
from ...sim.calibration.fits import Fitted
from ...sim.measures.kpis import KPIS
from ..common.figures import GREY, Figure, colour, figure, rounded, rows_axis, rows_height, titled
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Cell, Table
from ..common.wait_chart import OBSERVED, wait_chart
from ..wording.doubts import sorted_out
from ..wording.marks import N_
from ..wording.numbers import number
from ..wording.translation import _, translate
from . import fit_findings as findings
from .operations_charts import on_one_line
from .sources import source_in_words

_MOST_CHARTS, _MOST_BARS = 12, 7
_COMPARED = ("mean_wait_h", "median_wait_h", "p95_wait_h", "mean_at_berth_h", "berth_occupancy")
_KEYS = {"interarrival_h": N_("hours between arrivals"), "handling_h": N_("hours at berth")}
_VERDICTS = {"good": N_("Good"), "fair": N_("Fair"), "poor": N_("Poor")}


def calibration_findings(calibration: Calibration) -> list[str]:
    evidence = evidence_of(calibration)
    return [
        findings.answer(evidence),
        *findings.more_findings(evidence),
        *texts(findings.doubts(evidence)),
        *findings.on_method(evidence),
    ]


def next_steps(calibration: Calibration, file: Path) -> list[str]:
    groups = [findings.on_correcting_groups()] * (len(calibration.scenario.berths) > 1)
    return [*groups, _("Wrote {file}. Next: portcall run {file}", file=file)]


def leading_tables(calibration: Calibration) -> list[Table]:
    tables = list(_comparisons(evidence_of(calibration)).values())
    return tables if len(calibration.scenario.berths) > 1 else [*tables, _fits_table(calibration)]


def _comparisons(evidence: Evidence) -> dict[str, Table]:
    sides = evidence.observed, evidence.simulated_calls
    rows = [[KPIS[kpi].label, *(number(getattr(side, kpi), KPIS[kpi].unit) for side in sides)] for kpi in _COMPARED]
    whole = Table.of_text(["", _("Observed"), _("Simulated")], rows)
    if len(evidence.groups) == 1:
        return {_("Observed and simulated"): whole}
    rows = [
        [group.title, _("{berths}", berths=group.berths), str(group.count), f"{group.calls:,}"]
        for group in evidence.groups
    ]
    return {
        _("The groups of berths"): Table.of_text([_("Group"), _("In the log"), _("Berths"), _("Calls")], rows, 2),
        _("Each group in the log, and in the model"): _checks_table(evidence.groups),
        _("The whole port"): whole,
    }


def _checks_table(groups: Sequence[GroupComparison]) -> Table:
    """Each observed figure has the model's beside it."""

    def both(group: GroupComparison, kpi: str) -> Cell:
        real, model = (number(getattr(side, kpi), KPIS[kpi].unit) for side in (group.observed, group.simulated))
        return real, f"({model})"

    kpis = [kpi for kpi in _COMPARED if kpi != "mean_at_berth_h"]
    rows = [
        [(group.title, ""), (translate(_VERDICTS[group.verdict]), ""), *(both(group, kpi) for kpi in kpis)]
        for group in groups
    ]
    return Table(
        [_("Group"), _("Fit"), _("Mean wait (model)"), _("Median"), _("95th percentile"), _("Occupancy")], rows, 2
    )


def _fits_table(calibration: Calibration) -> Table:
    scenario = calibration.scenario
    rows = [
        [
            name,
            translate(_KEYS[key]),
            _described(scenario.ships[name], key),
            f"{len(fit.sample):,}",
            f"{fit.misfit:.0%}",
        ]
        for (name, key), fit in evidence_of(calibration).fits.items()
    ]
    rows += [[name, _("hours until ready"), str(ships.readiness_h), "", ""] for name, ships in scenario.ships.items()]
    for name, group in scenario.berths.items():
        rows.append([name, _("hours of changeover"), f"{group.changeover_h:g}", "", ""])
        if down := group.downtime:
            rows.append(
                [name, _("hours down, after {share:.1%} of calls", share=down.chance), str(down.lasts_h), "", ""]
            )
    rows = [[_title(calibration, name), *cells] for name, *cells in rows]
    return Table.of_text(["", _("Quantity"), _("Fit"), _("Sample"), _("Widest miss")], rows, 3)


def _described(ships: ShipClass, key: str) -> str:
    if key == "interarrival_h" and (reach_h := ships.lateness_h.extent[1]):
        return _(
            "due every {hours} h, and up to {days:,.1f} days early or late",
            hours=ships.interarrival_h,
            days=reach_h / 24,
        )
    return f"{getattr(ships, key)!s:.60}"


def write_calibration(calibration: Calibration, path: Path) -> Path:
    evidence = evidence_of(calibration)
    doubts = sorted_out([*evidence.misreadings, *calibration.notices, *findings.doubts(evidence)])
    groups, (caption, chart) = evidence.groups, _leading_chart(calibration)
    on_checks = _(
        "Only the mean wait is tuned. The fit is judged by the median wait, the longest waits, the occupancy and the "
        "number of calls."
    )
    return write_page(
        path,
        "calibration.html",
        title=calibration.scenario.name,
        description=_(
            "Calibration on {calls:#call} of {period}, from {source}.",
            calls=evidence.observed.calls,
            period=evidence.period,
            source=source_in_words(evidence.source),
        ),
        page=SummaryPage(
            question=_("Does the model behave enough like the real port to test changes on it?"),
            answer=findings.answer(evidence),
            more=findings.more_findings(evidence),
            figures=_key_figures(evidence),
            doubts=doubts.shown,
            chart=chart,
            caption=caption,
        ),
        doubts=doubts,
        tables=_comparisons(evidence),
        waits=waits_chart(calibration, height=290) if groups[1:] else None,
        fits=_fits_table(calibration),
        fit_charts=[
            (f"{_title(calibration, name)}: {translate(_KEYS[key])}", _fit_chart(fit))
            for (name, key), fit in list(evidence.fits.items())[:_MOST_CHARTS]
        ],
        method=[*findings.on_method(evidence), on_checks, *[findings.on_correcting_groups()] * (len(groups) > 1)],
        reading=evidence.reading["reading"],
    )


def _leading_chart(calibration: Calibration) -> tuple[str, Figure]:
    """With its caption."""
    groups = evidence_of(calibration).groups
    if len(groups) == 1:
        caption = _("The share of ships that wait longer than a given time, in the log and in the model")
        return caption, waits_chart(calibration, height=290)
    if len(groups) <= _MOST_BARS:
        return _("Mean wait by group of berths"), group_chart(groups)
    caption = _("Mean wait by group of berths, for the {count} with the most calls", count=_MOST_BARS)
    return caption, group_chart(groups, _MOST_BARS)


def _key_figures(evidence: Evidence) -> list[tuple[str, str, str]]:
    model_h, observed_h = findings.waits_h(evidence)
    figures = [
        (_("Mean wait in the log"), number(observed_h, "h"), _("at {berths:#berth}", berths=evidence.berths)),
        (_("Mean wait in the model"), number(model_h, "h"), _("tuned to the log, so no test")),
    ]
    if queueing := findings.queueing_of(evidence):
        mean, least, most = (number(hours, "h") for hours in queueing)
        reach = _("the log allows {least} to {most}", least=least, most=most)
        figures.append((_("Queueing for a berth"), mean, _("all of the wait") if queueing.mean_h == model_h else reach))
    verdict, share = max(findings.shares_by_verdict(evidence).items(), key=lambda item: item[1])
    if not findings.is_too_far(evidence):
        reach = (
            _("in every check") if verdict == "good" and share == 1 else _("for {share:.0%} of the calls", share=share)
        )
        figures.append((_("Fit"), translate(_VERDICTS[verdict]), reach))
    return figures


def _title(calibration: Calibration, name: str) -> str:
    """Of a group of berths or a class of ships, which is often named after its group."""
    return (calibration.scenario.calibration or CalibrationKeys()).title_of(name)


def _fit_chart(fit: Fitted) -> Figure:
    samples = {_("Fitted"): fit.distribution.quantile((np.arange(2000) + 0.5) / 2000), OBSERVED: fit.sample}
    runs = {name: pd.DataFrame({"wait_h": hours}) for name, hours in samples.items()}
    return wait_chart(runs, _("Hours"), _("Share that is longer"), 240)


def waits_chart(calibration: Calibration, height: int) -> Figure:
    return wait_chart(
        {_("Simulated"): calibration.study.calls, OBSERVED: evidence_of(calibration).calls}, height=height
    )


def group_chart(groups: Sequence[GroupComparison], most: int | None = None) -> Figure:
    """Each group's mean wait in the log and in the model, the busiest first."""
    groups = sorted(groups, key=lambda group: -group.calls)[:most]
    data = [
        {"type": "bar", "orientation": "h", "name": name, "x": rounded(waits_h, 1)}
        | {"marker": {"color": shade}, "hovertemplate": "%{x} h"}
        for name, shade, waits_h in (
            (_("In the log"), GREY, [group.observed_mean_wait_h for group in groups]),
            (_("In the model"), colour(0), [group.simulated_mean_wait_h for group in groups]),
        )
    ]
    names = [on_one_line(group.title) for group in groups]
    x = titled(_("Mean wait, h")) | {"fixedrange": True}
    return figure(data, 90 + rows_height(names), x, rows_axis(names), showlegend=True)
