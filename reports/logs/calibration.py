"""A calibration as a commented scenario file, and as a page that shows each fit."""

import textwrap
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import tomlkit

from ...policies.errors import counted
from ...sim.calibration.calibrate import BERTHS, COMPARED, WHAT_IF, Calibration, evidence_of
from ...sim.calibration.fits import Fitted
from ...sim.measures.kpis import KPIS
from ...sim.studies.study_warnings import is_far
from ..common.figures import Figure
from ..common.page import write_page
from ..common.table import Table
from ..common.wait_chart import OBSERVED, wait_chart
from ..common.wording import number

_COMMENTS = {
    "count": "as many as the log shows in use at once",
    "changeover_h": "from one ship leaving to a waiting one berthing",
    "downtime": "spells with a berth empty and a long queue",
    "readiness_h": "waiting that is not for a berth",
    "monthly_profile": "January first",
}
_KEYS = {"interarrival_h": "hours between arrivals", "handling_h": "hours at berth"}


def calibration_findings(calibration: Calibration) -> list[str]:
    summary = calibration.summary()
    observed_h, simulated = summary["observed"]["mean_wait_h"], summary["simulated"]
    wait_h, queue_h = simulated["mean_wait_h"]["mean"], simulated["mean_wait_berth_h"]["mean"]
    sentences = [
        f"With {counted(summary['berths'], 'berth')}, the scenario gives a mean wait of {number(wait_h, 'h')}, where "
        f"{number(observed_h, 'h')} was observed. A textbook queue gives "
        f"{number(summary['textbook_mean_wait_h'], 'h')}."
    ]
    if wait_h and is_far(wait_h, observed_h):
        sentences.append("That is too far off to say what more berths would do. See the warnings.")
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
            f"as the {number(most_h, 'h')} for which every berth was taken.",
        ]
    if abs(summary["regularity"] - 1) > 0.02:
        sentences.append(
            f"The spread of the gaps between arrivals is {summary['regularity']:.2f} times the log's, so that random "
            "arrivals queue as the real ones did."
        )
    if abs(summary["plain_mean_wait_h"] - observed_h) > 0.005:
        sentences.append(
            f"Read plainly, the log's mean wait is {number(summary['plain_mean_wait_h'], 'h', 2)}. The fit counts no "
            "second wait for a shift of berth, and no stale arrival."
        )
    return sentences


def comparison_table(calibration: Calibration) -> Table:
    summary = calibration.summary()
    rows = [
        [
            KPIS[kpi].label,
            *(number(value, KPIS[kpi].unit) for value in (summary["observed"][kpi], summary["simulated"][kpi]["mean"])),
        ]
        for kpi in COMPARED
    ]
    return Table.of_text(["", "Observed", "Simulated"], rows)


def fits_table(calibration: Calibration) -> Table:
    rows = [
        [name, _KEYS[key], f"{fit.distribution!s:.60}", f"{len(fit.sample):,}", f"{fit.misfit:.0%}"]
        for (name, key), fit in evidence_of(calibration).fits.items()
    ]
    scenario = calibration.scenario
    rows += [[name, "hours until ready", str(ships.readiness_h), "", ""] for name, ships in scenario.ships.items()]
    group = scenario.berths[BERTHS]
    rows.append(["berths", "hours of changeover", f"{group.changeover_h:g}", "", ""])
    if group.downtime:
        rows.append(
            ["berths", f"hours down, after {group.downtime.chance:.1%} of calls", str(group.downtime.lasts_h), "", ""]
        )
    return Table.of_text(["", "Quantity", "Fit", "Sample", "Widest miss"], rows, 3)


def scenario_text(calibration: Calibration) -> str:
    """The scenario as a file that a person can read and edit."""
    summary, keys = calibration.summary(), calibration.scenario.to_dict()
    calls = counted(summary["observed"]["calls"], "call")
    origin = f"Calibrated on {calls} from {summary['period']} in {Path(summary['source']).name}."
    preamble = [line for text in (origin, *calibration_findings(calibration)) for line in textwrap.wrap(text, 116)]
    lines = [f"# {''.join(filter(str.isprintable, line))}" for line in preamble]
    description = f"{origin} The log shows only roughly how much of the wait more berths could remove."
    lines += _lines({"format": keys["format"], "name": keys["name"], "description": description})
    lines += [*_lines({key: keys[key] for key in ("observed_mean_wait_h", "observed_days")}), "", "[run]"]
    lines += _lines(keys["run"] | {"policies": ["fcfs", "shortest-first"]})
    for section in ("berths", "ships"):
        for name, table in keys[section].items():
            lines += ["", f"[{section}.{tomlkit.key(name).as_string()}]", *_lines(table)]
    return "\n".join([*lines, "", f"[what_if.{WHAT_IF}]", f"berths.{BERTHS}.count = {summary['berths'] + 1}", ""])


def write_calibration(calibration: Calibration, path: Path) -> Path:
    return write_page(
        path,
        "fit.html",
        title=f"Calibration of {calibration.scenario.name}",
        description=Path(calibration.summary()["source"]).name,
        findings=calibration_findings(calibration),
        warnings=calibration.warnings,
        reading=calibration.summary()["reading"],
        tables={"Observed and simulated": comparison_table(calibration), "The fits": fits_table(calibration)},
        note="The widest miss is the largest gap between the two curves of a fit. Only the mean wait is tuned.",
        charts={"Waits": wait_chart({"simulated": calibration.study.calls, OBSERVED: evidence_of(calibration).calls})}
        | {f"{name}: {_KEYS[key]}": _fit_chart(fit) for (name, key), fit in evidence_of(calibration).fits.items()},
    )


def _fit_chart(fit: Fitted) -> Figure:
    samples = {"fitted": fit.distribution.quantile((np.arange(2000) + 0.5) / 2000), OBSERVED: fit.sample}
    runs = {name: pd.DataFrame({"wait_h": hours}) for name, hours in samples.items()}
    return wait_chart(runs, "Hours", "Share that is longer", 240)


def _lines(table: dict[str, Any]) -> list[str]:
    return [
        f"{key} = {_value(value)}" + f"    # {_COMMENTS.get(key)}" * (key in _COMMENTS) for key, value in table.items()
    ]


def _value(value: Any) -> str:
    if isinstance(value, dict):
        keys = sorted(value, key=lambda key: key != "dist")
        return "{ " + ", ".join(f"{key} = {_value(value[key])}" for key in keys) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return tomlkit.item(int(value) if isinstance(value, float) and value.is_integer() else value).as_string()
