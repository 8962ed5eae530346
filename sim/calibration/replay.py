"""A log's own ships, run again under each policy and set beside what really happened."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...policies.notices import Notice, doubt, note, setting, term
from ...scenarios.readers.logs.log import (
    Log,
    corrected,
    misdated_lines,
    name_of,
    on_rows_left_out,
    reading_of,
    require_arrivals,
    stale_lines,
)
from ...scenarios.scenario import Scenario
from ...scenarios.world.reporting_periods import LogClock
from ..measures.kpis import KPIS, measure
from ..measures.record import Record
from ..studies.design import Policies
from ..studies.runner import run_study
from ..studies.study import Study, data_of
from ..studies.study_data import StudyData
from .structure.groups import Group, describe_changes, groups_of
from .structure.trades import trades_of
from .usable_calls import calls_by_group


def replay(
    log: Log,
    policies: Policies = ("fcfs",),
    *,
    berths: int | None = None,
    notice_h: float = 0,
    planning: Mapping[str, Any] | None = None,
    bound: bool = False,
) -> Study:
    """Run the log's arrivals and times at berth under each policy, each ship in its own group of berths.

    With `berths`, the port is one group of that many. `notice_h` and `planning` are as in a
    scenario, and `bound` as in `run_study`.
    """
    require_arrivals(log, term("a-replay"))
    calls = log.calls.copy()
    first_h = 24 * (calls.arrived_h.min() // 24) if log.start else min(calls.arrived_h.min(), 0.0)
    calls[["arrived_h", "berthed_h", "departed_h"]] -= first_h
    calls["wait_h"] = calls.berthed_h - calls.arrived_h
    groups = groups_of(log, berths)
    in_use = sum(group.most for group in (groups if berths is None else groups_of(log)))
    places: dict[str, Any] = {"berth": {"count": in_use if berths is None else berths}}
    if len(groups) > 1:
        places, calls["ship_class"] = _by_group(log, groups)
    end_h = max(calls.departed_h.max(), calls.arrived_h.max() + 1e-6)
    run = {"days": end_h / 24, "warmup_days": 0, "replications": 1}
    scenario = Scenario(
        name=str(term("replay-of-port", port=name_of(log))),
        observed_mean_wait_h=calls.wait_h.mean(),
        run=run | ({"start": log.start + pd.Timedelta(hours=first_h)} if log.start else {}),
        berths=places,
        planning=dict(planning or {}),
        ships={
            name: {"table": _ship_table(ships)} | ({"notice_h": notice_h} if notice_h else {})
            for name, ships in calls.groupby("ship_class", sort=False)
        },
    )
    changes = describe_changes(groups, LogClock(log.start))
    notices = [doubt("replay-ignores-change", change=change) for change in changes]
    notices += [*log.notices, *on_rows_left_out(log), *_on_wrong_dates(log)]
    if len(groups) > 1:
        sizes = [term("group-with-berths", title=group.title, berths=group.most) for group in groups]
        notices.append(note("replay-groups", remedy=setting("group"), berths=in_use, count=len(groups), groups=sizes))
    elif berths is None:
        notices.append(note("replay-berths", remedy=setting("berths"), berths=in_use))
    elif berths != in_use:
        # A different port is meant to give different waits.
        scenario = Scenario(**{k: v for k, v in scenario.to_dict().items() if k != "observed_mean_wait_h"})
        notices.insert(0, _not_the_same_port(log, berths, in_use))

    study = run_study(scenario, policies, jobs=1, bound=bound)
    overall = measure(Record.of(calls), end_h, [None] * in_use)[0]
    observed: dict[str, Any] = {name: overall[name] for name in KPIS if not np.isnan(overall.get(name, np.nan))}  # type: ignore[call-overload]
    observed |= {"calls": len(calls), "berths": in_use, "rows_left_out": len(log.left_out)}
    reading = reading_of(log)
    facts = replace(
        data_of(study).facts,
        observed=observed,
        reading=reading.pop("reading"),
        more=data_of(study).facts.more | reading,
    )
    return replace(study, notices=study.notices + notices, _data=StudyData(data_of(study).tables, facts, calls))


def _on_wrong_dates(log: Log) -> Iterator[Notice]:
    if lines := stale_lines(log):
        yield doubt("stale-arrival-replayed", lines=lines, corrected_h=corrected(log).stays["wait_h"].mean())
    if lines := misdated_lines(log):
        yield doubt("wrong-date-replayed", lines=lines)


def _by_group(log: Log, groups: list[Group]) -> tuple[dict[str, Any], pd.Series]:
    """The keys of the berths, and each call's class."""
    trades = trades_of(groups, calls_by_group(groups, corrected(log).stays))
    classes = trades.of(groups, corrected(log).plain)["trade"]
    accepts = {group.name: sorted(set(trades.accepted_by(group.name)) & set(classes)) for group in groups}
    return {group.name: {"count": group.most, "accepts": accepts[group.name]} for group in groups}, classes


def _ship_table(ships: pd.DataFrame) -> dict[str, list[float]]:
    columns = {"ship": ships.ship, "arrival_h": ships.arrived_h, "handling_h": ships.departed_h - ships.berthed_h}
    columns["turn"] = ships.index
    if ships.cargo_t.notna().any():
        columns["cargo_t"] = ships.cargo_t.fillna(0).clip(lower=0)
    return {key: column.tolist() for key, column in columns.items()}


def _not_the_same_port(log: Log, berths: int, in_use: int) -> Notice:
    actual = replay(log)
    is_far = any(notice.code == "far-from-observed" for notice in actual.notices)
    return doubt(
        "far-replay-of-other-berths" if is_far else "replay-of-other-berths",
        berths=berths,
        in_use=in_use,
        replayed_h=data_of(actual).results[0].mean("mean_wait_h"),
        observed_h=actual.scenario.observed_mean_wait_h,
    )
