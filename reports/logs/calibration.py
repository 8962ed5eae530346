"""A calibration in words, and as a page that shows each group and each fit."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

import numpy as np
import pandas as pd

from ...policies.errors import counted, listed
from ...scenarios.schema.calibration import Verdict
from ...scenarios.schema.ships import ShipClass
from ...sim.calibration.calibrate import COMPARED, WHAT_IF, Calibration, evidence_of
from ...sim.calibration.fits import Fitted
from ...sim.measures.kpis import KPIS
from ...sim.studies.study_warnings import is_far
from ..common.figures import GREY, Figure, colour, figure, rounded, rows_axis, rows_height, titled
from ..common.page import write_page
from ..common.table import Cell, Table
from ..common.wait_chart import OBSERVED, wait_chart
from ..common.wording import number

_MOST_CHARTS = 12
_KEYS = {"interarrival_h": "hours between arrivals", "handling_h": "hours at berth"}


def calibration_findings(calibration: Calibration) -> list[str]:
    summary = calibration.summary()
    observed_h, simulated = summary["observed"]["mean_wait_h"], summary["simulated"]
    wait_h = summary["simulated_calls"]["mean_wait_h"]
    queue_h = wait_h * simulated["mean_wait_berth_h"]["mean"] / max(simulated["mean_wait_h"]["mean"], 1e-9)
    groups = summary["groups"]
    size = counted(summary["berths"], "berth") + f" in {len(groups)} groups with their own queues" * (len(groups) > 1)
    sentences = [
        f"With {size}, the scenario gives a mean wait of {number(wait_h, 'h')}, where "
        f"{number(observed_h, 'h')} was observed. A textbook queue gives "
        f"{number(summary['textbook_mean_wait_h'], 'h')}."
    ]
    if wait_h and is_far(wait_h, observed_h):
        sentences.append("That is too far off to say what more berths would do. See the warnings.")
    elif wait_h and queue_h > 0.98 * wait_h:
        sentences.append("All of that wait is queueing, which more berths could remove.")
    elif wait_h and observed_h:
        least_h, most_h = sorted(
            (min(summary["textbook_mean_wait_h"], queue_h), max(summary["wait_while_full_h"], queue_h))
        )
        sentences += [
            f"About {number(queue_h, 'h')} of the wait ({queue_h / wait_h:.0%}) is queueing, which more berths could "
            f"remove. The other {number(wait_h - queue_h, 'h')} is ships not being ready (cargo, tide, papers), "
            "which they could not.",
            "The log supports this split only so far. It does not say why a ship waited, and one that was waiting "
            f"for a particular berth looks unready. Queueing could be as little as {number(least_h, 'h')}, or as much "
            f"as the {number(most_h, 'h')} for which every berth{' of their group' * (len(groups) > 1)} was taken.",
        ]
    sentences += _on_groups(groups) if len(groups) > 1 else _on_one_group(groups[0], summary["regularity"])
    if abs(summary["plain_mean_wait_h"] - observed_h) > 0.005:
        sentences.append(
            f"Read plainly, the log's mean wait is {number(summary['plain_mean_wait_h'], 'h', 2)}. The fit counts no "
            "second wait for a shift of berth, and no stale arrival."
        )
    return sentences


def _on_groups(groups: Sequence[Mapping[str, Any]]) -> list[str]:
    grades = [
        f"{verdict} for {counted(len(own), 'group')} with {sum(own) / sum(g['calls'] for g in groups):.0%} of the calls"
        for verdict in get_args(Verdict)
        if (own := [group["calls"] for group in groups if group["verdict"] == verdict])
    ]
    best = next(group for group in groups if group["what_if"] == WHAT_IF)
    return [
        f"In checks that were not tuned, the fit is {', and '.join(grades)}. Make sure that the groups are the "
        "port's real ones, and correct them with --group if they are not.",
        f"One more berth would save most in the group '{best['name']}'. Running the scenario ranks them all.",
    ]


def _on_one_group(group: Mapping[str, Any], regularity: float) -> list[str]:
    reasons = ", and ".join(group["doubts"])
    sentences = [f"In checks that were not tuned, the fit is {group['verdict']}{': ' * bool(reasons)}{reasons}."]
    if dispersion := group["monthly_dispersion"]:
        sentences.append(
            f"Ships are scheduled and then stray, so that monthly counts vary {dispersion:.2f} times as much as random "
            "ones would, and ships queue as the real ones did."
        )
    elif abs(regularity - 1) > 0.02:
        sentences.append(
            f"The spread of the gaps between arrivals is {regularity:.2f} times the log's, so that random arrivals "
            "queue as the real ones did."
        )
    return sentences


def leading_tables(calibration: Calibration) -> dict[str, Table]:
    if len(calibration.scenario.berths) == 1:
        return {"Observed and simulated": comparison_table(calibration), "The fits": fits_table(calibration)}
    return {
        "The groups of berths": groups_table(calibration),
        "Each group in the log, and in the model": checks_table(calibration),
        "The whole port": comparison_table(calibration),
    }


def groups_table(calibration: Calibration) -> Table:
    rows = [
        [own["name"], listed(own["berths"], most=8), str(own["count"]), f"{own['calls']:,}"]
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
        [(own["name"], ""), (own["verdict"], ""), *(both(own, kpi) for kpi in kpis)]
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
            name,
            _KEYS[key],
            _described(calibration.scenario.ships[name], key),
            f"{len(fit.sample):,}",
            f"{fit.misfit:.0%}",
        ]
        for (name, key), fit in evidence_of(calibration).fits.items()
    ]
    scenario = calibration.scenario
    rows += [[name, "hours until ready", str(ships.readiness_h), "", ""] for name, ships in scenario.ships.items()]
    for name, group in scenario.berths.items():
        name = name if len(scenario.berths) > 1 else "berths"
        rows.append([name, "hours of changeover", f"{group.changeover_h:g}", "", ""])
        if down := group.downtime:
            rows.append([name, f"hours down, after {down.chance:.1%} of calls", str(down.lasts_h), "", ""])
    return Table.of_text(["", "Quantity", "Fit", "Sample", "Widest miss"], rows, 3)


def _described(ships: ShipClass, key: str) -> str:
    if key == "interarrival_h" and (reach_h := ships.lateness_h.extent[1]):
        return f"due every {ships.interarrival_h} h, and up to {reach_h / 24:,.1f} days early or late"
    return f"{getattr(ships, key)!s:.60}"


def write_calibration(calibration: Calibration, path: Path) -> Path:
    fits = list(evidence_of(calibration).fits.items())
    return write_page(
        path,
        "fit.html",
        title=f"Calibration of {calibration.scenario.name}",
        description=Path(calibration.summary()["source"]).name,
        findings=calibration_findings(calibration),
        warnings=calibration.warnings,
        reading=calibration.summary()["reading"],
        tables=leading_tables(calibration) | {"The fits": fits_table(calibration)},
        note="The widest miss is the largest gap between the two curves of a fit. Only the mean wait is tuned.",
        charts={"Waits": wait_chart({"simulated": calibration.study.calls, OBSERVED: evidence_of(calibration).calls})}
        | {f"{name}: {_KEYS[key]}": _fit_chart(fit) for (name, key), fit in fits[:_MOST_CHARTS]},
    )


def _fit_chart(fit: Fitted) -> Figure:
    samples = {"fitted": fit.distribution.quantile((np.arange(2000) + 0.5) / 2000), OBSERVED: fit.sample}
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
    names = [own["name"] for own in groups]
    x = titled("Mean wait, h") | {"fixedrange": True}
    return figure(data, 90 + rows_height(names), x, rows_axis(names), showlegend=True)
