"""One call's story: its saved row, and the spells that running its replication again shows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from math import inf, isclose, isnan
from typing import Any

import numpy as np

from ....policies.errors import InputError
from ....policies.notices import Notice, doubt, note
from ....policies.plain_data import HIDDEN, INLINE, OPTIONAL
from ....scenarios.world.streams import Streams
from ...agents.finding import BERTH, STOWAGE, find_agents, find_stowers
from ...engine.case import Case
from ...measures.record import Record
from ...parts.user_part import find_parts
from ...run import Replication, Run
from ..rerun import SavedStudy
from ..study import data_of
from .choosing import Row, chosen_row, rows_of
from .spells import TOLERANCE_H, BerthUse, Caller, FinishedRun, WaitSpell

_TIMES = ("announced_h", "arrived_h", "ready_h", "berthed_h", "departed_h", "wait_h")
_BY_CAUSE = re.compile(r"(wait|at_berth)_(.+)_h")


@dataclass(frozen=True)
class PortOnArrival:
    """What a ship that went elsewhere found."""

    berths: list[BerthUse]
    waiting: list[Caller]


@dataclass(frozen=True, kw_only=True)
class Story:
    """Times are hours from `start`, and None for what did not happen."""

    case: str
    policy: str
    stowage: str | None = field(metadata=OPTIONAL)
    replication: int
    caller: Caller = field(metadata=INLINE)
    outcome: str
    """`sailed`, `alongside` or `waiting` when the run ended, or `diverted`."""
    start: datetime | None
    berth: str | None
    announced_h: float | None
    arrived_h: float
    ready_h: float | None
    berthed_h: float | None
    departed_h: float | None
    wait_h: float | None
    wait_by_cause_h: dict[str, float]
    at_berth_by_cause_h: dict[str, float]
    overtaken_by: list[Caller] = field(default_factory=list)
    """From the saved table alone, it has only those at the berth that the ship got."""
    spells: list[WaitSpell] | None = None
    """None if the run could not be repeated."""
    found: PortOnArrival | None = field(default=None, metadata=OPTIONAL)
    notices: list[Notice] = field(default_factory=list, metadata=HIDDEN)


def story_of(saved: SavedStudy, call: int | None = None, **wanted: Any) -> Story:
    """`wanted` may have the `case`, `policy`, `stowage` and `replication`."""
    data = data_of(saved.study)
    row = chosen_row(data, call, wanted)
    story = _from_row(row, saved.study.scenario.cases()[row["case"]].start)
    try:
        run = _run_again(saved, story)
        if _gives_row(run.to_end(may_cut=False), row):
            return _with_spells(story, FinishedRun(run))
        notices = [doubt("story-differs"), *saved.on_versions()]
    except InputError as error:
        notices = [doubt("story-not-run", cause=error.notice)]
    others = rows_of(data, {key: row[key] for key in (*data.keys, "replication")}) if story.berth else []
    ahead = (one for one in others if one["berth"] == story.berth and one["berthed_h"] < row["berthed_h"])
    return replace(story, overtaken_by=[_caller(o) for o in ahead if o["arrived_h"] > story.arrived_h], notices=notices)


def _from_row(row: Row, start: datetime | None) -> Story:
    times: dict[str, Any] = {key: _known(row.get(key)) for key in _TIMES}
    unfinished = {"diverted": "wait_h", "waiting": "berthed_h", "alongside": "departed_h"}
    return Story(
        **{key: row.get(key) for key in ("case", "policy", "stowage", "replication", "berth")},  # type: ignore[arg-type]
        caller=_caller(row),
        outcome=next((outcome for outcome, key in unfinished.items() if times[key] is None), "sailed"),
        start=start,
        **times,
        wait_by_cause_h=_by_cause(row, "wait"),
        at_berth_by_cause_h=_by_cause(row, "at_berth"),
    )


def _run_again(saved: SavedStudy, story: Story) -> Run:
    """Only the code that this one run needs is loaded."""
    cases = saved.study.scenario.cases()
    agent = find_agents(saved.policies(BERTH, [story.policy]))[0]
    stowers = find_stowers(saved.policies(STOWAGE, [story.stowage]), cases.values()) if story.stowage else []
    parts = find_parts(saved.parts(), list(cases.values()))
    case = replace(Case.of(story.case, cases[story.case], stowage=stowers), parts=parts)
    run = Run(Replication(case, Streams(case.scenario.run.seed, story.replication)), agent, *stowers)
    with run.named_in_errors():
        run.to_end(may_cut=False)
    return run


def _gives_row(record: Record, row: Row) -> bool:
    table = record if "wait_h" in row else record.diverted
    if table is None or not len(at := np.flatnonzero(table["call"] == row["call"])):
        return False
    again = {key: column[at[0]] for key, column in table.columns.items()}
    names = {key: labels[again[key]] if again[key] >= 0 else None for key, labels in table.labels.items()}

    def agrees(key: str) -> bool:
        blank = inf if key in _TIMES else 0.0
        old, new = (blank if (value := _known(one.get(key))) is None else value for one in (row, again))
        return isclose(old, new, rel_tol=0, abs_tol=TOLERANCE_H)

    figures = [key for key in row if key in _TIMES or _BY_CAUSE.fullmatch(key)]
    return all(map(agrees, figures)) and all(row.get(key, name) == name for key, name in names.items())


def _with_spells(story: Story, run: FinishedRun) -> Story:
    call = story.caller.call
    if story.outcome == "diverted":
        uses = run.berth_uses(call, story.arrived_h, story.arrived_h + TOLERANCE_H)
        at_once = [replace(use, to_h=use.from_h) for use in uses]
        return replace(story, spells=[], found=PortOnArrival(at_once, run.waiting_at(story.arrived_h)))
    spells, stay_h = run.spells_of(call), story.at_berth_by_cause_h
    if not stay_h and story.berthed_h is not None and story.departed_h is not None:
        closed_h = run.closed_alongside_h(call)
        stay_h = _without_zeros({"work": story.departed_h - story.berthed_h - closed_h, "closure": closed_h})
    moved_h = story.wait_by_cause_h.get("closure", 0) - sum(one.hours for one in spells if one.cause == "closure")
    return replace(
        story,
        spells=spells,
        at_berth_by_cause_h=stay_h,
        overtaken_by=[caller for spell in spells for caller in spell.overtaken_by],
        notices=[note("closure-during-other-delay", hours=moved_h)] if moved_h > 10 * TOLERANCE_H else [],
    )


def _caller(row: Row) -> Caller:
    return Caller(row["call"], row.get("ship") or None, row["ship_class"])


def _by_cause(row: Row, prefix: str) -> dict[str, float]:
    found = ((_BY_CAUSE.fullmatch(key), hours) for key, hours in row.items())
    return _without_zeros({match[2]: hours or 0.0 for match, hours in found if match and match[1] == prefix})


def _without_zeros(hours: Mapping[str, float]) -> dict[str, float]:
    return {cause: float(spent_h) for cause, spent_h in hours.items() if spent_h > TOLERANCE_H / 10}


def _known(value: float | None) -> float | None:
    return None if value is None or isnan(value) else float(value)
