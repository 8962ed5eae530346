"""A port's log of calls."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ....policies.errors import refusal, suggest
from ....policies.limits import MAX_BERTHS
from ....policies.notices import Notice, Place, Severity, Term, doubt, note, setting, term, texts
from ...tables.formats.text import folded
from ...tables.options import TableOptions
from ...tables.reading import Reading, paired
from ...tables.table import Table, line_numbers
from ...tables.table_reader import read_table
from ...tables.times import read_times
from ..common.headers import LOG
from .anchorages import is_anchorage
from .columns import find_anchorage_column, find_berths, find_ships, time_columns
from .events import stays_from_events
from .misreadings import misreadings
from .port_names import names_by_code, port_name
from .rows import CANCELLED, DUPLICATE, PLANNED, reasons_to_leave_out, repeats, rows_of
from .stays import STALE, calls_of, join_anchorages, mark_shifts, overlong, selected_calls, set_aside_stale, strays

_TOO_LATE, _STRAY = term("row-departed-too-late"), term("row-far-from-other-dates")
_CORRECTIONS = {_TOO_LATE: "log-stays-cut-short", _STRAY: "log-stays-set-aside"}
"""The code of the notice on what the corrected reading does with such rows."""
_MOST_LEFT_OUT = 0.05
_ONLY_ANCHORED = term("row-only-anchored")
_NO_CALLS = (_ONLY_ANCHORED, PLANNED, CANCELLED, DUPLICATE)
"""A row that is left out for one of these reasons takes no work away from the berths."""


@dataclass(frozen=True, eq=False)
class CorrectedLog:
    """The reading of a log that counts one wait for each call, and sets doubtful dates aside."""

    stays: pd.DataFrame
    """Each stay at a berth. Those of one call share `call`, and only its first has a `wait_h`."""
    corrections: pd.DataFrame
    """Like a log's `left_out`, for rows that only this reading leaves out, or whose wait it does.

    `cause` has each reason as a term."""
    reading: Reading
    plain: pd.DataFrame
    """The log's `calls`, with all their columns."""
    doubts: list[Notice]
    """The notices that cast doubt on any model of the log."""
    groups: Mapping[str, Sequence[str]]
    group_counts: Mapping[str, int]
    terminal_names: Mapping[str, str]
    """By their codes, where the log has both."""


@dataclass(frozen=True, eq=False)
class Log:
    """The calls of a real port, in order of arrival. Ties keep the order of the file."""

    source: str
    """Its files, and any filters."""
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
        """Whether it says when ships arrived, without which their waits are unknown."""
        return bool(self.calls["arrived_h"].notna().any())


def corrected(log: Log) -> CorrectedLog:
    return log._corrected  # noqa: SLF001


def name_of(log: Log) -> str:
    """What people call its port."""
    return port_name(log.source, set(corrected(log).stays["terminal"]), corrected(log).terminal_names)


def possible_misreadings(log: Log) -> list[Notice]:
    return [notice for notice in log.notices if notice.severity == Severity.DOUBT]


def on_rows_left_out(log: Log) -> list[Notice]:
    """A doubt, if they are enough to change the figures."""
    lost = Counter[Term]()
    for notice in log.notices:
        if notice.code == "log-rows-left-out" and notice.values["reason"] not in _NO_CALLS:
            lost[notice.values["reason"]] += notice.values["count"]
    if lost.total() <= _MOST_LEFT_OUT * (lost.total() + len(corrected(log).stays)):
        return []
    return [
        doubt("many-log-rows-unusable", count=lost.total(), reason=max(sorted(lost, key=str), key=lost.__getitem__))
    ]


def unused_rows(log: Log) -> pd.DataFrame:
    """Every row that the corrected reading leaves out, in whole or in part."""
    return pd.concat([log.left_out, corrected(log).corrections.drop(columns="cause")], ignore_index=True)


def misdated_lines(log: Log) -> list[int]:
    return _corrected_lines(log, _TOO_LATE, _STRAY)


def stale_lines(log: Log) -> list[int]:
    """Those whose arrival is too early to be believed."""
    return _corrected_lines(log, STALE)


def _corrected_lines(log: Log, *causes: Term) -> list[int]:
    corrections = corrected(log).corrections
    return [
        line for line, cause in zip(corrections["line"].tolist(), corrections["cause"], strict=True) if cause in causes
    ]


def require_arrivals(log: Log, purpose: Term) -> None:
    if not log.has_arrivals:
        column, anchorage = setting("column", {"arrived": "HEADER"}), setting("anchorage", "NAME")
        raise refusal("log-without-arrivals", log.source, remedy=column, purpose=purpose, anchorage=anchorage)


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
    misshapen = [(*place, term("row-out-of-place")) for place in table.misshapen]
    left_out = _worded(pd.DataFrame([*left_out.itertuples(index=False), *misshapen], columns=["file", "line", "cause"]))
    total = sum(table.selected) + len(misshapen)
    notices = table.notes + [
        note("log-rows-left-out", count=count, rows=total, reason=why, lines=lines)
        for why, count, lines in _by_reason(left_out)
    ]
    if at_anchor.any() and not is_by_stay:
        notices.append(
            doubt("anchorage-with-berthing", place=rows["berth"][at_anchor].iloc[0], count=int(at_anchor.sum()))
        )
    if stays.empty:
        raise refusal(
            "log-without-calls", table.source, causes=paired("log-faults-in-turn", notices) if notices else ""
        )
    stays = stays.sort_values("arrived_h" if len(meaning) + is_by_stay == 3 else "berthed_h", kind="stable")
    calls, stays, corrections, doubts = _correct(stays, is_by_stay, times.start is not None)
    doubts += misreadings(table, meaning, stays, times.start is not None)
    calls, stays = calls.reset_index(drop=True), stays.reset_index(drop=True)
    stated = {name: [str(berth) for berth in berths] for name, berths in (groups or {}).items()}
    for name, count in (group_counts or {}).items():
        if not 1 <= count <= MAX_BERTHS:
            raise refusal("group-count-out-of-range", setting("group-count"), group=name, most=MAX_BERTHS, count=count)
    return Log(
        table.source + "".join(f", {column}={value}" for column, value in table.options.where),
        calls[["ship", "ship_class", "berth", "arrived_h", "berthed_h", "departed_h", "cargo_t"]],
        times.start,
        left_out.drop(columns="cause"),
        notices + doubts,
        CorrectedLog(
            stays,
            corrections,
            _reading(table, meaning),
            calls,
            doubts,
            stated,
            group_counts or {},
            names_by_code(table),
        ),
    )


def _at_anchor(table: Table, names: list[str]) -> np.ndarray:
    places = table.text("berth")
    found = {place: is_anchorage(place, names) for place in set(places)}
    for name in (name for name in names if folded(name) not in map(folded, found)):
        where = Place(table.source, setting=setting("anchorage", name))
        if "berth" in table.cells:
            raise refusal("anchorage-unknown", where, suggestion=suggest(name, found))
        raise refusal("anchorage-without-places", where, remedy=table.options.hint_columns({"berth": "HEADER"}))
    return np.array([found[place] for place in places], bool)


def _correct(
    stays: pd.DataFrame, is_by_stay: bool, has_dates: bool
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame, list[Notice]]:
    """The calls of the plain reading, the stays of the corrected one, its corrections, and the doubts that remain."""
    stays = set_aside_stale(stays)
    is_repeat = repeats(stays) & stays["is_shift"]
    stays.loc[is_repeat, "correction"] = "row-entered-twice"
    calls = calls_of(stays[~is_repeat]) if is_by_stay else stays
    is_overlong, next_h = overlong(stays)
    stays = stays.assign(departed_h=next_h.fillna(stays["departed_h"]))
    is_stray = strays(stays).reindex(stays.index) & has_dates
    stays.loc[next_h.notna(), "correction"], stays.loc[is_stray, "correction"] = _TOO_LATE.code, _STRAY.code
    is_dropped = is_repeat | is_stray
    doubtful = stays[(stays["correction"] != "") & ~(is_by_stay & stays["is_shift"] & ~is_dropped)]
    doubts = [
        doubt("overlong-stays", count=len(rows), lines=_lines(file, rows))
        for file, rows in stays[is_overlong & next_h.isna() & ~is_dropped].groupby("file")
    ]
    corrections = _worded(doubtful[["file", "line"]].assign(cause=doubtful["correction"].map(term)).sort_index())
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


def describe_corrections(log: Log) -> list[Notice]:
    return [
        note(_CORRECTIONS.get(reason, "log-waits-not-counted"), count=count, reason=reason, lines=lines)
        for reason, count, lines in _by_reason(corrected(log).corrections)
    ]


def _by_reason(rows: pd.DataFrame) -> list[tuple[Term, int, Term]]:
    """For each file and reason, how many rows have it, and which."""
    groups = rows.groupby(["file", "reason"])
    return [(alike["cause"].iloc[0], len(alike), _lines(file, alike)) for (file, _), alike in groups]


def _worded(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(reason=rows["cause"].map(cache(str)))


def _lines(file: str, rows: pd.DataFrame) -> Term:
    return term("lines-of-log", file=Path(file).name, lines=line_numbers(rows["line"].tolist()))


def reading_of(log: Log) -> dict[str, Any]:
    """The entries of a summary that say how its log was read."""
    reading = corrected(log).reading
    return reading.as_data() | {"reading": reading.sentences()}
