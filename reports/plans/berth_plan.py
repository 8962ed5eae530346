"""A berth plan as a table, JSON and a page."""

import json
from math import isfinite, isnan
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...policies.berth.present.problem import PresentProblem
from ...policies.errors import counted
from ...scenarios.readers.lineups.lineup import Lineup, details_of
from ...sim.planning.outlook import Outlook, Ranges, Totals
from ...sim.studies.storage.files import writing
from ..common.csv_files import write_csv
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.numbers import number
from .berth_chart import plan_chart
from .berth_findings import (
    advice,
    against_fcfs,
    answer,
    currency_of,
    day_and_time,
    hours,
    on_replanning,
    on_risks,
    on_the_price,
    value_in_words,
    when,
)

_AS_EXACT = (
    "The plan takes the line-up's arrivals and handling times as exact. Any delay will move the later berthings."
)
_ON_RANGES = (
    "The large figures take the line-up as exact. Each range holds 8 in 10 outcomes once ETAs and handling times err."
)
_TALLEST = 350
"""Of the chart on the first screen, in pixels."""


def plan_summary(lineup: Lineup, outlook: Outlook, policy: str) -> dict[str, Any]:
    plan, problem, fcfs = outlook.plan, outlook.plan.problem, _totals(outlook.fcfs_totals)
    now_h, totals = problem.now_h if isinstance(problem, PresentProblem) else -np.inf, _totals(outlook.totals)
    return {
        "file": lineup.source,
        "policy": policy,
        "objective": problem.objective,
        "value": _tidy(plan.value),
        "bound": None if plan.bound is None else _tidy(plan.bound),
        "optimal": plan.optimal,
        "seconds": round(plan.seconds, 4),
        **({"hour_zero": lineup.start.isoformat(" ", "minutes")} if lineup.start else {}),
        **({"now": _tidy(now_h)} if isfinite(now_h) else {}),
        "totals": totals,
        "fcfs": {"value": _tidy(outlook.fcfs.value), **fcfs},
        "saved_against_fcfs": {key: _tidy(fcfs[key] - totals[key]) for key in totals},
        **({"played": _played(outlook.ranges)} if outlook.ranges else {}),
        "ships": _ships(lineup, outlook),
        "reading": lineup.reading,
        "warnings": lineup.warnings,
    }


def _ships(lineup: Lineup, outlook: Outlook) -> list[dict[str, Any]]:
    plan, problem, ranges, end_h, ships = outlook.plan, outlook.plan.problem, outlook.ranges, outlook.plan.end_h, []
    for at, (name, berth) in enumerate(zip(problem.ships, plan.berth.tolist(), strict=True)):
        times_h = {"start": plan.start_h[at], "end": end_h[at]}
        times_h |= {"start_low": ranges.start_low_h[at], "start_high": ranges.start_high_h[at]} if ranges else {}
        ship: dict[str, Any] = {"ship": name, "berth": berth + 1} | {key: _tidy(hour) for key, hour in times_h.items()}
        ship |= {"berth_name": problem.berths[berth], "wait": _tidy(plan.start_h[at] - problem.arrival_h[at])}
        if problem.quay_m[berth] and plan.position_m is not None:
            ship["position_m"] = _tidy(plan.position_m[at])
        if lineup.start:
            ship |= {f"{key}_time": when(lineup, hour) for key, hour in times_h.items()}
        if isinstance(problem, PresentProblem) and isfinite(problem.now_h):
            ship["alongside"] = bool(problem.is_alongside[at])
        if outlook.demurrage is not None:
            ship["demurrage"] = round(float(outlook.demurrage[at]), 2)
        if ranges:
            chances = {"late_chance": ranges.late_chance[at], "demurrage_chance": ranges.demurrage_chance[at]}
            ship |= {key: None if isnan(chance) else float(chance) for key, chance in chances.items()}
        ships.append(ship)
    return ships


def _totals(totals: Totals) -> dict[str, float]:
    return {key: _tidy(float(np.mean(values))) for key, values in totals._asdict().items() if values is not None}


def _played(ranges: Ranges) -> dict[str, Any]:
    kept = _totals(ranges.kept)
    return {
        "replications": ranges.replications,
        "assumed": ranges.assumed,
        "keeping_the_order": kept,
        "replanned_replications": len(ranges.replanned.wait_h),
        "saved_by_replanning": {key: ranges.gain_from_replanning(key) for key in kept},
    }


def plan_table(lineup: Lineup, outlook: Outlook) -> Table:
    """In order of berthing."""
    plan, problem, ranges, end_h = outlook.plan, outlook.plan.problem, outlook.ranges, outlook.plan.end_h
    present = problem if isinstance(problem, PresentProblem) else PresentProblem(problem)
    time = day_and_time if isfinite(present.now_h) and lineup.start else when
    columns = {
        "Arrives": [time(lineup, hour) for hour in problem.arrival_h],
        "Starts": [time(lineup, hour) for hour in plan.start_h],
    }
    if ranges:
        del columns["Arrives"]
        spans = zip(ranges.start_low_h - plan.start_h, ranges.start_high_h - plan.start_h, strict=True)
        columns["80% range, h"] = [
            " to ".join(number(end, places=0, sign="+") for end in own) * bool(own[1] - own[0] > 1e-6) for own in spans
        ]
    columns["Ends"] = [time(lineup, hour) for hour in end_h]
    columns["Wait, h"] = [hours(wait_h) for wait_h in plan.start_h - problem.arrival_h]
    if outlook.demurrage is not None:
        title = f"Demurrage, {currency_of(lineup)}" if currency_of(lineup) else "Demurrage"
        columns[title] = [f"{money:,.0f}" for money in outlook.demurrage]
    for title, chances in (
        (("Chance of it", ranges.demurrage_chance), ("Chance late", ranges.late_chance)) if ranges else ()
    ):
        columns |= {} if np.isnan(chances).all() else {title: [number(chance, "%") for chance in chances]}
    rows = []
    for at in np.lexsort((plan.berth, plan.start_h)):
        place = problem.berths[plan.berth[at]]
        if problem.quay_m[plan.berth[at]] and plan.position_m is not None:
            place += f", {plan.position_m[at]:.0f} to {plan.position_m[at] + problem.length_m[at]:.0f} m"
        state = "(alongside)" if present.is_alongside[at] else "(pinned)" * bool(present.is_timed[at])
        rows.append([(problem.ships[at], state), (place, ""), *((cells[at], "") for cells in columns.values())])
    return Table(["Ship", "Berth", *columns], rows, 2)


def write_berth_plan(lineup: Lineup, outlook: Outlook, policy: str, stem: Path) -> Path:
    """Write JSON, CSV and the page, whose path is returned."""
    plan, problem, summary = outlook.plan, outlook.plan.problem, plan_summary(lineup, outlook, policy)
    with writing(Path(f"{stem}.json")) as partial:
        partial.write_text(json.dumps(summary, indent=1), encoding="utf-8")
    write_csv(pd.DataFrame(summary["ships"]), Path(f"{stem}.csv"))
    ranges, chart = outlook.ranges, plan_chart(lineup, outlook)
    risks = [*on_risks(outlook, ranges)] if ranges else [_AS_EXACT]
    doubts = sorted_out([*on_the_price(outlook), *lineup.warnings[:1], *risks, *lineup.warnings[1:]], lines=5)
    is_tall = chart["layout"]["height"] > _TALLEST
    return write_page(
        Path(f"{stem}.html"),
        "berth_plan.html",
        title=f"Berth plan from {day_and_time(lineup, summary['now'])}"
        if "now" in summary and lineup.start
        else "Berth plan",
        description=f"For the {counted(len(problem.ships), 'ship')} in {Path(lineup.source).name}.",
        page=SummaryPage(
            question="Which ship should berth where, and when?",
            answer=answer(lineup, plan),
            more=[*against_fcfs(lineup, outlook), *([value_in_words(plan, policy)] if plan.optimal else [])],
            figures=_key_figures(lineup, outlook),
            range_note=_ON_RANGES if ranges else "",
            doubts=doubts.shown,
            chart=chart | {"layout": chart["layout"] | {"height": _TALLEST}} if is_tall else chart,
            caption=_caption(lineup, problem.has_quay),
        ),
        doubts=doubts,
        whole_chart=chart if chart["layout"]["height"] > 1.3 * _TALLEST else None,
        table=plan_table(lineup, outlook),
        on_ranges=[*on_replanning(lineup, ranges), ranges.assumed] if ranges else [],
        method=[value_in_words(plan, policy), *advice(outlook)],
        reading=lineup.reading + _on_money(lineup),
    )


def _caption(lineup: Lineup, has_quay: bool) -> str:
    if has_quay:
        sentences = ["Each box is a ship's stretch of quay and its time there, and thin bars are waits at anchor."]
    else:
        sentences = ["Thick bars are stays at a berth, and thin bars are waits at anchor."]
    if (details := details_of(lineup)) and details.calendar:
        sentences.append("Any closures are grey.")
    return " ".join(sentences)


def _key_figures(lineup: Lineup, outlook: Outlook) -> list[tuple[str, str, str]]:
    plan, fcfs, arrival_h = outlook.plan, outlook.fcfs, outlook.plan.problem.arrival_h
    figures = [
        (label, *(number(float(pick(own.start_h - arrival_h)), "h") for own in (plan, fcfs)))
        for label, pick in (("Mean wait", np.mean), ("Longest wait", np.max))
    ]
    if outlook.totals.demurrage is not None and outlook.fcfs_totals.demurrage is not None:
        currency, sums = currency_of(lineup), (outlook.totals.demurrage, outlook.fcfs_totals.demurrage)
        label = "Demurrage" if currency else "Demurrage, in the line-up's currency"
        figures.append((label, *(f"{currency} {float(own):,.0f}".strip() for own in sums)))
    return [(label, own, f"{other} if served in turn") for label, own, other in figures]


def _on_money(lineup: Lineup) -> list[str]:
    details = details_of(lineup)
    if not details or not details.charters:
        return []
    return [
        "Demurrage is a rate a day. It runs once a ship has been in port for its laytime, or where the line-up gives "
        "none, for its handling time."
    ]


def _tidy(value: float) -> float | int:
    value = round(float(value), 9)
    return int(value) if value.is_integer() else value
