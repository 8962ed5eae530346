"""A berth plan as words, a table, JSON and a page with its chart."""

import json
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...policies.berth.problem import EARLY_LATE, OBJECTIVES, BerthPlan
from ...scenarios.readers.lineups import Lineup
from ...sim.studies.storage.files import writing
from ..common.csv_files import write_csv
from ..common.figures import TimeAxis
from ..common.gantt import gantt_chart
from ..common.page import write_page
from ..common.table import Table


def plan_summary(lineup: Lineup, plan: BerthPlan, policy: str) -> dict[str, Any]:
    problem, end_h = plan.problem, plan.end_h
    ships = []
    for at, (name, berth) in enumerate(zip(problem.ships, plan.berth.tolist(), strict=True)):
        ship = {"ship": name, "berth": berth + 1, "start": _tidy(plan.start_h[at]), "end": _tidy(end_h[at])}
        ship |= {"berth_name": problem.berths[berth], "wait": _tidy(plan.start_h[at] - problem.arrival_h[at])}
        if problem.quay_m[berth] and plan.position_m is not None:
            ship["position_m"] = _tidy(plan.position_m[at])
        if lineup.start:
            ship |= {"start_time": _when(lineup, plan.start_h[at]), "end_time": _when(lineup, end_h[at])}
        ships.append(ship)
    return {
        "file": lineup.source,
        "policy": policy,
        "objective": problem.objective,
        "value": _tidy(plan.value),
        "bound": None if plan.bound is None else _tidy(plan.bound),
        "optimal": plan.optimal,
        "seconds": round(plan.seconds, 4),
        **({"hour_zero": lineup.start.isoformat(" ", "minutes")} if lineup.start else {}),
        "ships": ships,
        "reading": lineup.reading,
        "warnings": lineup.warnings,
    }


def plan_finding(plan: BerthPlan, policy: str) -> str:
    problem = plan.problem
    weighted = ", weighted," * bool(problem.objective in ("time-in-port", "wait") and (problem.weight != 1).any())
    unit = "" if problem.objective == EARLY_LATE else " h"
    sentence = f"{OBJECTIVES[problem.objective]}{weighted} is {_hours(plan.value)}{unit} with {policy}"
    if plan.optimal:
        return f"{sentence}, and no plan is better."
    if plan.bound is None:
        return f"{sentence}."
    floor = _hours(np.floor(plan.bound * 100) / 100)
    return f"{sentence}. No plan is below {floor}{unit}; the search stopped before closing that gap."


def plan_table(lineup: Lineup, plan: BerthPlan) -> Table:
    """In order of berthing."""
    problem, end_h = plan.problem, plan.end_h
    rows = []
    for at in np.lexsort((plan.berth, plan.start_h)):
        place = problem.berths[plan.berth[at]]
        if problem.quay_m[plan.berth[at]] and plan.position_m is not None:
            place += f", {plan.position_m[at]:.0f} to {plan.position_m[at] + problem.length_m[at]:.0f} m"
        times = (_when(lineup, hour) for hour in (problem.arrival_h[at], plan.start_h[at], end_h[at]))
        rows.append([problem.ships[at], place, *times, _hours(plan.start_h[at] - problem.arrival_h[at])])
    return Table.of_text(["Ship", "Berth", "Arrives", "Starts", "Ends", "Wait, h"], rows, 2)


def write_berth_plan(lineup: Lineup, plan: BerthPlan, policy: str, stem: Path) -> Path:
    """Write JSON, CSV and the page, whose path is returned."""
    problem, summary = plan.problem, plan_summary(lineup, plan, policy)
    with writing(Path(f"{stem}.json")) as partial:
        partial.write_text(json.dumps(summary, indent=1), encoding="utf-8")
    write_csv(pd.DataFrame(summary["ships"]), Path(f"{stem}.csv"))
    wait_h = plan.start_h - problem.arrival_h
    calls = pd.DataFrame(
        {
            "ship": problem.ships,
            "ship_class": "ship",
            "berth": np.array(problem.berths)[plan.berth],
            "arrived_h": problem.arrival_h,
            "berthed_h": plan.start_h,
            "departed_h": plan.end_h,
            "wait_h": wait_h,
            "position_m": np.nan if plan.position_m is None else plan.position_m,
            "length_m": problem.length_m,
        }
    ).sort_values("arrived_h")
    window_h = problem.arrival_h.min(), max(plan.end_h.max(), problem.arrival_h.min() + 1)
    places = dict(zip(problem.berths, problem.quay_m.tolist(), strict=True))
    return write_page(
        Path(f"{stem}.html"),
        "berth_plan.html",
        title=f"Berth plan for {Path(lineup.source).name}",
        description="",
        finding=plan_finding(plan, policy),
        context=f"Ships wait {_hours(wait_h.mean())} h on average, and {_hours(wait_h.max())} h at most. "
        "The plan takes the line-up's arrivals and handling times as exact.",
        reading=lineup.reading,
        warnings=lineup.warnings,
        chart=gantt_chart(calls, places, ["ship"], TimeAxis(lineup.start, *window_h, days=False), window_h, named=True),
        has_quay=problem.has_quay,
        table=plan_table(lineup, plan),
    )


def _tidy(value: float) -> float | int:
    value = round(float(value), 9)
    return int(value) if value.is_integer() else value


def _hours(value: float) -> str:
    return f"{round(value, 2) + 0.0:,.2f}".rstrip("0").rstrip(".")


def _when(lineup: Lineup, hour: float) -> str:
    if lineup.start is None:
        return _hours(hour)
    return (lineup.start + timedelta(minutes=round(60 * min(hour, 6e7)))).isoformat(" ", "minutes")
