"""A berth plan as a table, JSON and a page."""

import json
from math import isfinite, isnan
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...policies.berth.model.problem import BerthPlan
from ...policies.berth.present.problem import PresentProblem
from ...policies.notices import Severity, doubt, texts
from ...policies.plain_data import notices_as_json
from ...scenarios.readers.lineups.lineup import Lineup, details_of
from ...sim.planning.outlook import Outlook, Ranges, Totals
from ...sim.studies.storage.files import writing
from ..common.csv_files import write_csv
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.notices import words
from ..wording.numbers import number
from ..wording.translation import _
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

_TALLEST = 350
"""Of the chart on the first screen, in pixels."""


def plan_summary(lineup: Lineup, outlook: Outlook, policy: str) -> dict[str, Any]:
    plan, problem, fcfs = outlook.plan, outlook.plan.problem, _totals(outlook.fcfs_totals)
    now_h, totals = _now_h(outlook), _totals(outlook.totals)
    risks = on_risks(outlook, outlook.ranges) if outlook.ranges else ()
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
        "reading": list(map(str, lineup.reading)),
        **notices_as_json([*outlook.notices, *lineup.notices, *on_the_price(outlook), *advice(outlook), *risks]),
    }


def _now_h(outlook: Outlook) -> float:
    return outlook.plan.problem.now_h if isinstance(outlook.plan.problem, PresentProblem) else -np.inf


def _finished_h(plan: BerthPlan) -> np.ndarray | None:
    """When the work ends, if some ship leaves later than that."""
    finished_h = plan.finished_h
    return finished_h if (finished_h < plan.end_h - 1e-6).any() else None


def _ships(lineup: Lineup, outlook: Outlook) -> list[dict[str, Any]]:
    plan, problem, ranges, end_h, ships = outlook.plan, outlook.plan.problem, outlook.ranges, outlook.plan.end_h, []
    finished_h = _finished_h(plan)
    for at, (name, berth) in enumerate(zip(problem.ships, plan.berth.tolist(), strict=True)):
        finished = {} if finished_h is None else {"finished": finished_h[at]}
        times_h = {"start": plan.start_h[at], **finished, "end": end_h[at]}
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
        "assumed": " ".join(texts(ranges.assumed)),
        "keeping_the_order": kept,
        "replanned_replications": len(ranges.replanned.wait_h) if ranges.replanned else 0,
        "saved_by_replanning": {key: ranges.gain_from_replanning(key) for key in kept},
    }


def plan_table(lineup: Lineup, outlook: Outlook) -> Table:
    """In order of berthing."""
    plan, problem, ranges, end_h = outlook.plan, outlook.plan.problem, outlook.ranges, outlook.plan.end_h
    present = problem if isinstance(problem, PresentProblem) else PresentProblem(problem)
    time = day_and_time if isfinite(present.now_h) and lineup.start else when
    columns = {} if ranges else {_("Arrives"): [time(lineup, hour) for hour in problem.arrival_h]}
    columns[_("Starts")] = [time(lineup, hour) for hour in plan.start_h]
    if ranges:
        spans_h = ranges.start_low_h - plan.start_h, ranges.start_high_h - plan.start_h
        columns[_("80% range, h")] = list(map(_range_in_words, *spans_h))
    if (finished_h := _finished_h(plan)) is not None:
        columns[_("Work ends")] = [time(lineup, hour) for hour in finished_h]
    columns[_("Ends") if finished_h is None else _("Leaves")] = [time(lineup, hour) for hour in end_h]
    columns[_("Wait, h")] = [hours(wait_h) for wait_h in plan.start_h - problem.arrival_h]
    if outlook.demurrage is not None:
        title = _("Demurrage, {currency}", currency=currency_of(lineup)) if currency_of(lineup) else _("Demurrage")
        columns[title] = [f"{money:,.0f}" for money in outlook.demurrage]
    for title, chances in (
        ((_("Chance of it"), ranges.demurrage_chance), (_("Chance late"), ranges.late_chance)) if ranges else ()
    ):
        columns |= {} if np.isnan(chances).all() else {title: [number(chance, "%") for chance in chances]}
    rows = []
    for at in np.lexsort((plan.berth, plan.start_h)):
        place = problem.berths[plan.berth[at]]
        if problem.quay_m[plan.berth[at]] and plan.position_m is not None:
            from_m, to_m = plan.position_m[at], plan.position_m[at] + problem.length_m[at]
            place = _("{quay}, {from_m:.0f} to {to_m:.0f} m", quay=place, from_m=from_m, to_m=to_m)
        state = _("(alongside)") if present.is_alongside[at] else _("(pinned)") * bool(present.is_timed[at])
        rows.append([(problem.ships[at], state), (place, ""), *((cells[at], "") for cells in columns.values())])
    return Table([_("Ship"), _("Berth"), *columns], rows, 2)


def _range_in_words(low_h: float, high_h: float) -> str:
    low, high = (number(end_h, places=0, sign="+") for end_h in (low_h, high_h))
    return _("{low} to {high}", low=low, high=high) if high_h - low_h > 1e-6 else ""


def write_berth_plan(lineup: Lineup, outlook: Outlook, policy: str, stem: Path, *, on_page: bool = False) -> Path:
    """Write JSON, CSV and the page, whose path is returned. With `on_page`, advice names the web page's controls."""
    plan, problem, summary = outlook.plan, outlook.plan.problem, plan_summary(lineup, outlook, policy)
    with writing(Path(f"{stem}.json")) as partial:
        partial.write_text(json.dumps(summary, indent=1), encoding="utf-8")
    write_csv(pd.DataFrame(summary["ships"]), Path(f"{stem}.csv"))
    ranges, chart = outlook.ranges, plan_chart(lineup, outlook)
    risks = on_risks(outlook, ranges) if ranges else [doubt("line-up-taken-as-exact")]
    first_doubt = [notice for notice in lineup.notices if notice.severity != Severity.NOTE][:1]
    doubts = sorted_out([*on_the_price(outlook), *first_doubt, *outlook.notices, *risks, *lineup.notices], lines=5)
    range_note = _(
        "The large figures take the line-up as exact. Each range holds 8 in 10 outcomes once ETAs and handling times "
        "err."
    )
    is_dated = lineup.start and isfinite(_now_h(outlook))
    is_tall = chart["layout"]["height"] > _TALLEST
    return write_page(
        Path(f"{stem}.html"),
        "berth_plan.html",
        title=_("Berth plan from {now}", now=day_and_time(lineup, _now_h(outlook))) if is_dated else _("Berth plan"),
        description=_("For the {ships:#ship} in {file}.", ships=len(problem.ships), file=Path(lineup.source).name),
        page=SummaryPage(
            question=_("Which ship should berth where, and when?"),
            answer=answer(lineup, plan),
            more=[*against_fcfs(lineup, outlook), *([value_in_words(plan, policy)] if plan.optimal else [])],
            figures=_key_figures(lineup, outlook),
            range_note=range_note if ranges else "",
            doubts=doubts.shown,
            chart=chart | {"layout": chart["layout"] | {"height": _TALLEST}} if is_tall else chart,
            caption=_caption(lineup, problem.has_quay),
        ),
        doubts=doubts,
        whole_chart=chart if chart["layout"]["height"] > 1.3 * _TALLEST else None,
        table=plan_table(lineup, outlook),
        on_ranges=[*on_replanning(lineup, ranges), " ".join(texts(ranges.assumed))] if ranges else [],
        method=[value_in_words(plan, policy), *(words(notice, on_page) for notice in advice(outlook))],
        reading=[*map(str, lineup.reading), *_on_money(lineup)],
    )


def _caption(lineup: Lineup, has_quay: bool) -> str:
    if has_quay:
        sentences = [_("Each box is a ship's stretch of quay and its time there, and thin bars are waits at anchor.")]
    else:
        sentences = [_("Thick bars are stays at a berth, and thin bars are waits at anchor.")]
    if (details := details_of(lineup)) and details.calendar:
        sentences.append(_("Any closures are grey."))
    return " ".join(sentences)


def _key_figures(lineup: Lineup, outlook: Outlook) -> list[tuple[str, str, str]]:
    plan, fcfs, arrival_h = outlook.plan, outlook.fcfs, outlook.plan.problem.arrival_h
    figures = [
        (label, *(number(float(pick(compared.start_h - arrival_h)), "h") for compared in (plan, fcfs)))
        for label, pick in ((_("Mean wait"), np.mean), (_("Longest wait"), np.max))
    ]
    if outlook.totals.demurrage is not None and outlook.fcfs_totals.demurrage is not None:
        currency, sums = currency_of(lineup), (outlook.totals.demurrage, outlook.fcfs_totals.demurrage)
        label = _("Demurrage") if currency else _("Demurrage, in the line-up's currency")
        figures.append((label, *(f"{currency} {float(total):,.0f}".strip() for total in sums)))
    return [(label, planned, _("{value} if served in turn", value=in_turn)) for label, planned, in_turn in figures]


def _on_money(lineup: Lineup) -> list[str]:
    details = details_of(lineup)
    if not details or not details.charters:
        return []
    return [
        _(
            "Demurrage is a rate a day. It runs once a ship has been in port for its laytime, or where the line-up "
            "gives none, for its handling time."
        )
    ]


def _tidy(value: float) -> float | int:
    value = round(float(value), 9)
    return int(value) if value.is_integer() else value
