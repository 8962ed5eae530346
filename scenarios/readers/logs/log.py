"""A port's log of calls."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ....policies.errors import InputError, counted, listed, suggest
from ....policies.limits import MAX_BERTHS
from ....policies.notices import Notice, Severity, as_given, texts
from ...tables.formats.text import folded
from ...tables.options import TableOptions
from ...tables.reading import Reading
from ...tables.table import Table
from ...tables.table_reader import read_table
from ...tables.times import read_times
from ..common.headers import LOG
from .anchorages import is_anchorage
from .columns import find_anchorage_column, find_berths, find_ships, time_columns
from .events import stays_from_events
from .misreadings import misreadings
from .port_names import names_by_code, port_name
from .rows import PLANNED, reasons_to_leave_out, repeats, rows_of
from .stays import calls_of, join_anchorages, mark_shifts, overlong, selected_calls, set_aside_stale, strays

WRONG_DATES = {
    "a departure far too late, since other ships used its berth meanwhile": "stops at the next ship's berthing in",
    "a date far from all the others, perhaps a wrong year": "leaves out",
}
"""Each fault, and what the corrected reading does with its rows."""
_MOST_LEFT_OUT = 0.05
_ONLY_ANCHORED = "a call that only anchored"
_NO_CALLS = (_ONLY_ANCHORED, PLANNED, "cancelled", "a duplicate")
"""A row that is left out for one of these reasons takes no work away from the berths."""


@dataclass(frozen=True, eq=False)
class CorrectedLog:
    """The reading of a log that counts one wait for each call, and sets doubtful dates aside."""

    stays: pd.DataFrame
    """Each stay at a berth. Those of one call share `call`, and only its first has a `wait_h`."""
    corrections: pd.DataFrame
    """Like a log's `left_out`, for rows that only this reading leaves out, or whose wait it does."""
    reading: Reading
    plain: pd.DataFrame
    """The log's `calls`, with all their columns."""
    doubts: list[Notice]
    """The warnings that cast doubt on any model of the log."""
    groups: Mapping[str, Sequence[str]]
    group_counts: Mapping[str, int]
    terminal_names: Mapping[str, str]
    """By their codes, where the log has both."""
    routine_notes: list[str]
    """The warnings that only count the rows left out. Any other may mean that the file was misread."""


@dataclass(frozen=True, eq=False)
class Log:
    """The calls of a real port, in order of arrival. Ties keep the order of the file."""

    source: str
    calls: pd.DataFrame
    """The plain reading: ship, ship_class, berth, arrived_h, berthed_h, departed_h and cargo_t."""
    start: datetime | None
    """The date of hour 0, if the log has dates."""
    left_out: pd.DataFrame
    """The file, line and reason of each row that is not among the calls."""
    notices: list[Notice]
    """What a user should know about the reading. A doubt may mean that the file was misread."""
    _corrected: CorrectedLog = field(repr=False)

    @property
    def warnings(self) -> list[str]:
        """The text of each notice."""
        return texts(self.notices)

    @property
    def has_arrivals(self) -> bool:
        return bool(self.calls["arrived_h"].notna().any())


def corrected(log: Log) -> CorrectedLog:
    return log._corrected  # noqa: SLF001


def name_of(log: Log) -> str:
    """What people call its port."""
    return port_name(log.source, set(corrected(log).stays["terminal"]), corrected(log).terminal_names)


def possible_misreadings(log: Log) -> list[str]:
    return [warning for warning in log.warnings if warning not in corrected(log).routine_notes]


def on_rows_left_out(log: Log) -> list[str]:
    """A doubt, if they are enough to change the figures."""
    reasons = log.left_out["reason"][~log.left_out["reason"].isin(_NO_CALLS)]
    if len(reasons) <= _MOST_LEFT_OUT * (len(reasons) + len(corrected(log).stays)):
        return []
    return [
        f"{counted(len(reasons), 'row')} of the log could not be used, and the commonest reason is: "
        f"{reasons.mode()[0]}. If those were real calls, the port was busier than it looks here."
    ]


def unused_rows(log: Log) -> pd.DataFrame:
    """Every row that the corrected reading leaves out, in whole or in part."""
    return pd.concat([log.left_out, corrected(log).corrections], ignore_index=True)


def require_arrivals(log: Log, purpose: str) -> None:
    if not log.has_arrivals:
        raise InputError(
            f"{log.source}: has no arrival times, which {purpose} needs. If a column holds them, pass "
            "--column arrived=HEADER, or name a place at which ships wait with --anchorage NAME. "
            "`portcall report` works without them."
        )


def read_log(
    files: str | Path | Sequence[str | Path],
    *,
    where: Mapping[str, str] | Iterable[tuple[str, str]] = (),
    columns: Mapping[str, str] | None = None,
    dates: str | None = None,
    decimal: str | None = None,
    anchorage: str | Sequence[str] = (),
    groups: Mapping[str, Sequence[str]] | None = None,
    group_counts: Mapping[str, int] | None = None,
) -> Log:
    """Read a log from CSV, Excel, JSON or zip files.

    `where` keeps the calls with these values, or drops them if the name ends in "!". `columns` names headers that
    are not recognised. `dates` and `decimal` settle what the file leaves ambiguous. `anchorage` names the places at
    which ships only wait, where their names do not show it. `groups` lists berths that share a queue, by the group's
    name, and `group_counts` says how many ships a group takes at once. What these two leave open is found from the log.
    """
    paths = [Path(files)] if isinstance(files, str | Path) else [Path(file) for file in files]
    anchorages = [anchorage] if isinstance(anchorage, str) else list(anchorage)
    table = stays_from_events(read_table(paths, LOG, ["departed"], TableOptions.of(where, columns, dates, decimal)))
    if not {"arrived", "berthed"} <= table.cells.keys():
        find_anchorage_column(table, anchorages)
    at_anchor, by_name = _at_anchor(table, anchorages), set(table.cells)
    meaning = time_columns(table, bool(at_anchor.any()))
    is_by_stay = "arrived" not in meaning and bool(at_anchor.any())
    if not is_by_stay and not all(table.selected):
        table, at_anchor = table.only(table.selected), at_anchor[table.selected]
    times = read_times(table, list(meaning.values()))
    if is_by_stay or set(meaning.values()) - by_name or {"berthed", "departed"} <= table.options.columns.keys():
        find_ships(table)
        find_berths(table, times.hours[meaning["berthed"]], times.hours["departed"])
    rows = rows_of(table, meaning, times)
    reason, is_selected = reasons_to_leave_out(table, rows, meaning), pd.Series(table.selected)
    if is_by_stay:
        stays = join_anchorages(rows.assign(at_anchor=at_anchor, call=table.text("call"))[reason == ""])
        reason[(reason == "") & ~rows.index.isin(stays.index)] = _ONLY_ANCHORED
        stays = selected_calls(stays, is_selected).drop(columns="at_anchor")
    else:
        stays = mark_shifts(rows[reason == ""])
    left_out = rows[["file", "line"]].assign(reason=reason)[(reason != "") & is_selected]
    misshapen = [(*place, "more cells than headers, and out of place") for place in table.misshapen]
    left_out = pd.DataFrame([*left_out.itertuples(index=False), *misshapen], columns=["file", "line", "reason"])
    routine = _describe(left_out, sum(table.selected) + len(misshapen))
    warnings = table.notes + routine
    if at_anchor.any() and not is_by_stay:
        warnings.append(
            f"A place such as '{rows['berth'][at_anchor].iloc[0]}' sounds like an anchorage, but its rows have a "
            f"berthing time, so they count as stays at a berth ({counted(at_anchor.sum(), 'row')}). Remove them if "
            "ships only wait there."
        )
    if stays.empty:
        raise InputError(f"{table.source}: no row is a usable call. {' '.join(warnings)}")
    stays = stays.sort_values("arrived_h" if len(meaning) + is_by_stay == 3 else "berthed_h", kind="stable")
    calls, stays, corrections, doubts = _correct(stays, is_by_stay, times.start is not None)
    doubts += misreadings(table, meaning, stays, times.start is not None)
    calls, stays = calls.reset_index(drop=True), stays.reset_index(drop=True)
    stated = {name: [str(berth) for berth in berths] for name, berths in (groups or {}).items()}
    for name, count in (group_counts or {}).items():
        if not 1 <= count <= MAX_BERTHS:
            raise InputError(f"--group-count {name}: must be from 1 to {MAX_BERTHS}, not {count}.")
    return Log(
        table.source + "".join(f", {column}={value}" for column, value in table.options.where),
        calls[["ship", "ship_class", "berth", "arrived_h", "berthed_h", "departed_h", "cargo_t"]],
        times.start,
        left_out,
        [as_given(str(text), Severity.NOTE if text in routine else Severity.DOUBT) for text in warnings + doubts],
        CorrectedLog(
            stays,
            corrections,
            _reading(table, meaning),
            calls,
            [as_given(text) for text in doubts],
            stated,
            group_counts or {},
            names_by_code(table),
            routine,
        ),
    )


def _at_anchor(table: Table, names: list[str]) -> np.ndarray:
    places = table.text("berth")
    found = {place: is_anchorage(place, names) for place in set(places)}
    for name in (name for name in names if folded(name) not in map(folded, found)):
        advice = (
            suggest(name, found) if "berth" in table.cells else "Name the column of places with --column berth=HEADER."
        )
        raise InputError(f"{table.source}: --anchorage {name}: there is no such place. {advice}")
    return np.array([found[place] for place in places], bool)


def _correct(
    stays: pd.DataFrame, is_by_stay: bool, has_dates: bool
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame, list[str]]:
    """The calls of the plain reading, the stays of the corrected one, its corrections, and the doubts that remain."""
    stays = set_aside_stale(stays)
    is_repeat = repeats(stays) & stays["is_shift"]
    stays.loc[is_repeat, "correction"] = "a stay that is entered twice, and counts once"
    calls = calls_of(stays[~is_repeat]) if is_by_stay else stays
    is_overlong, next_h = overlong(stays)
    stays = stays.assign(departed_h=next_h.fillna(stays["departed_h"]))
    is_stray = strays(stays).reindex(stays.index) & has_dates
    stays.loc[next_h.notna(), "correction"], stays.loc[is_stray, "correction"] = WRONG_DATES
    is_dropped = is_repeat | is_stray
    doubtful = stays[(stays["correction"] != "") & ~(is_by_stay & stays["is_shift"] & ~is_dropped)]
    doubts = [
        f"Check the dates of {counted(len(rows), 'stay')} far longer than the rest ({_lines(file, rows)}). A wrong "
        "one makes the berths look busier, and can pass for another berth."
        for file, rows in stays[is_overlong & next_h.isna() & ~is_dropped].groupby("file")
    ]
    corrections = doubtful[["file", "line", "correction"]].rename(columns={"correction": "reason"}).sort_index()
    return calls, stays[~is_dropped], corrections, doubts


def _reading(table: Table, meaning: dict[str, str]) -> Reading:
    """Each time goes by what it was taken for."""
    reading, times = table.reading(), LOG.times
    idle = [
        title
        for name, titles in reading.columns.items()
        if name in times and name not in meaning.values()
        for title in titles
    ]
    columns = {role: reading.columns[name] for role, name in meaning.items()}
    columns |= {name: titles for name, titles in reading.columns.items() if name not in times}
    used = {title for titles in columns.values() for title in titles}
    return replace(
        reading, columns=columns, unused_columns=[t for t in (*idle, *reading.unused_columns) if t not in used]
    )


def describe_corrections(log: Log) -> list[str]:
    return [
        f"The corrected reading {WRONG_DATES.get(reason, 'counts no wait for')} "
        f"{counted(len(rows), 'row')}: {reason} ({_lines(file, rows)})."
        for (file, reason), rows in corrected(log).corrections.groupby(["file", "reason"])
    ]


def _describe(left_out: pd.DataFrame, rows: int) -> list[str]:
    return [
        f"Left out {len(group):,} of {rows:,} rows: {reason} ({_lines(file, group)})."
        for (file, reason), group in left_out.groupby(["file", "reason"])
    ]


def _lines(file: str, rows: pd.DataFrame) -> str:
    return f"{Path(file).name}, line{'s' * (len(rows) > 1)} {listed(rows['line'], most=5)}"


def reading_of(log: Log) -> dict[str, Any]:
    """The entries of a summary that say how its log was read."""
    reading = corrected(log).reading
    return reading.as_data() | {"reading": reading.sentences()}
