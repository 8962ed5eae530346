"""A port's log of calls."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from ...policies.errors import InputError, counted, listed
from ..tables.cells import is_blank
from ..tables.numbers import read_numbers
from ..tables.options import TableOptions
from ..tables.table import Table
from ..tables.table_reader import read_table
from ..tables.text import folded
from ..tables.times import holds_dates, read_times
from .headers import LOG, REMARKS
from .stays import ANCHORAGE, calls_of, join_anchorages, mark_shifts, overlong, set_aside_stale, strays

_YEARS_STALE_H = 2 * 365 * 24
_CANCELLED = re.compile(r"(call |visit )?(cancell?ed|cancelad[ao]|anulad[ao])( call| visit| by \w+)?\W*", re.IGNORECASE)
WRONG_DATES = {
    "a departure far too late, since other ships used its berth meanwhile": "stops at the next ship's berthing in",
    "a date far from all the others, perhaps a wrong year": "leaves out",
}
"""Each fault, and what the corrected reading does with its rows."""
_SAME_STAY = ["ship", "terminal", "berth", "arrived_h", "berthed_h", "departed_h"]


@dataclass(frozen=True, eq=False)
class CorrectedLog:
    """The reading of a log that counts one wait for each call, and sets doubtful dates aside."""

    stays: pd.DataFrame
    """Each stay at a berth. Those of one call share `call`, and only its first has a `wait_h`."""
    corrections: pd.DataFrame
    """Like a log's `left_out`, for rows that only this reading leaves out, or whose wait it does."""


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
    warnings: list[str]
    _corrected: CorrectedLog = field(repr=False)

    @property
    def has_arrivals(self) -> bool:
        return bool(self.calls["arrived_h"].notna().any())


def corrected(log: Log) -> CorrectedLog:
    return log._corrected  # noqa: SLF001


def unused_rows(log: Log) -> pd.DataFrame:
    """Every row that the corrected reading leaves out, in whole or in part."""
    return pd.concat([log.left_out, corrected(log).corrections], ignore_index=True)


def require_arrivals(log: Log, purpose: str) -> None:
    if not log.has_arrivals:
        raise InputError(
            f"{log.source}: has no arrival times, which {purpose} needs. If a column holds them, pass "
            "--column arrived=HEADER. `portcall report` works without them."
        )


def read_log(
    files: str | Path | Sequence[str | Path],
    *,
    where: Mapping[str, str] | Iterable[tuple[str, str]] = (),
    columns: Mapping[str, str] | None = None,
    dates: str | None = None,
    decimal: str | None = None,
) -> Log:
    """Read a log from CSV, Excel or zip files.

    `where` keeps the rows with these values, or drops them if the name ends in "!". `columns` names headers that
    are not recognised. `dates` and `decimal` settle what the file leaves ambiguous.
    """
    paths = [Path(files)] if isinstance(files, str | Path) else [Path(file) for file in files]
    table = read_table(paths, LOG, ["departed"], TableOptions.of(where, columns, dates, decimal))
    berth = np.array(_labels(table, "berth", "unnamed"), object)
    at_anchor = np.array(list(map(cache(lambda label: bool(ANCHORAGE.search(folded(label)))), berth)))
    meaning = _time_columns(table, bool(at_anchor.any()))
    times = read_times(table, list(meaning.values()))
    rows = pd.DataFrame(
        {
            "ship": [
                name or other for name, other in zip(_names(table, "ship"), _names(table, "registry"), strict=True)
            ],
            "ship_class": _labels(table, "class", "ship"),
            "berth": berth,
            "arrived_h": np.nan,
            **{f"{name}_h": times.hours[column] for name, column in meaning.items()},
            "cargo_t": _tonnes(table),
            "working_h": _working_h(table),
            "terminal": table.text("terminal"),
            "file": table.files,
            "line": table.lines,
        }
    )
    reason = _reasons_to_leave_out(table, rows, meaning)
    is_by_stay = "arrived" not in meaning and at_anchor.any()
    if is_by_stay:
        stays = join_anchorages(rows.assign(at_anchor=at_anchor, call=table.text("call"))[reason == ""])
        reason[(reason == "") & ~rows.index.isin(stays.index)] = "a call that only anchored"
        stays = stays[~stays.pop("at_anchor")]
    else:
        stays = mark_shifts(rows[reason == ""])
    left_out = rows.loc[reason != "", ["file", "line"]].assign(reason=reason[reason != ""]).reset_index(drop=True)
    warnings = table.notes + _describe(left_out, len(table))
    if at_anchor.any() and not is_by_stay:
        warnings.append(
            f"A place such as '{berth[at_anchor][0]}' sounds like an anchorage, but its rows have a berthing time, so "
            f"they count as stays at a berth ({counted(at_anchor.sum(), 'row')}). Remove them if ships only wait there."
        )
    if stays.empty:
        raise InputError(f"{table.source}: no row is a usable call. {' '.join(warnings)}")
    stays = set_aside_stale(
        stays.sort_values("arrived_h" if len(meaning) + is_by_stay == 3 else "berthed_h", kind="stable")
    )
    is_repeat = _repeats(stays) & stays["is_shift"]
    stays.loc[is_repeat, "correction"] = "a stay that is entered twice, and counts once"
    calls = calls_of(stays[~is_repeat]) if is_by_stay else stays
    is_overlong, next_h = overlong(stays)
    stays = stays.assign(departed_h=next_h.fillna(stays["departed_h"]))
    is_stray = strays(stays).reindex(stays.index) & (times.start is not None)
    stays.loc[next_h.notna(), "correction"], stays.loc[is_stray, "correction"] = WRONG_DATES
    is_dropped = is_repeat | is_stray
    doubtful = stays[(stays["correction"] != "") & ~(is_by_stay & stays["is_shift"] & ~is_dropped)]
    warnings += [
        f"Check the dates of {counted(len(rows), 'stay')} far longer than the rest ({_lines(file, rows)}). A wrong "
        "one makes the berths look busier, and can pass for another berth."
        for file, rows in stays[is_overlong & next_h.isna() & ~is_dropped].groupby("file")
    ]
    stays = stays[~is_dropped]
    return Log(
        table.source + "".join(f", {column}={value}" for column, value in table.options.where),
        calls[["ship", "ship_class", "berth", "arrived_h", "berthed_h", "departed_h", "cargo_t"]].reset_index(
            drop=True
        ),
        times.start,
        left_out,
        warnings,
        CorrectedLog(
            stays.reset_index(drop=True),
            doubtful[["file", "line", "correction"]].rename(columns={"correction": "reason"}).sort_index(),
        ),
    )


def describe_corrections(log: Log) -> list[str]:
    return [
        f"The corrected reading {WRONG_DATES.get(reason, 'counts no wait for')} "
        f"{counted(len(rows), 'row')}: {reason} ({_lines(file, rows)})."
        for (file, reason), rows in corrected(log).corrections.groupby(["file", "reason"])
    ]


def describe_terminals(log: Log) -> list[str]:
    """For work that treats the log as one set of berths."""
    terminals = sorted(set(corrected(log).stays["terminal"]) - {""})
    if len(terminals) < 2:
        return []
    return [
        f"The log mixes {len(terminals)} terminals ({listed(terminals, most=5)}), which are treated as one. "
        f"Pick one with --where 'terminal={terminals[0]}'."
    ]


def _time_columns(table: Table, has_anchorage: bool) -> dict[str, str]:
    """The column that holds each time. In a log of stays, the only time before departure is the stay's start."""
    filled = [
        name
        for name in ("arrived", "entered", "berthed", "started")
        if not all(map(is_blank, table.cells.get(name, [])))
    ]
    starts = ["berthed", "started", "entered", *["arrived"] * has_anchorage]
    berthed = next((name for name in starts if name in filled), None)
    if berthed is None:
        found = listed([*table.headers.values(), *table.unread], most=30)
        raise InputError(
            f"{table.source}: no filled column 'berthed' among the headers {found}. "
            "Rename the right one, or pass --column berthed=HEADER."
        )
    arrived = next((name for name in ("arrived", "entered") if name in filled and name != berthed), None)
    return ({"arrived": arrived} if arrived else {}) | {"berthed": berthed, "departed": "departed"}


def _labels(table: Table, column: str, blank: str) -> list[str]:
    """One spelling for each label, and none of the bollards that a berth's name may end in."""
    spelling: dict[str, str] = {}

    @cache
    def label(text: str) -> str:
        text = re.sub(r"\s*\(\D*\d+\D+\d+\D*\)$", "", text) or blank
        return spelling.setdefault(text.casefold(), text)

    return [label(text) for text in table.text(column)]


def _names(table: Table, column: str) -> list[str]:
    known = cache(lambda name: "" if is_blank(name) or not name.strip("0") else name)
    return [known(name) for name in table.text(column)]


def _tonnes(table: Table) -> np.ndarray | float:
    """A cell may hold a number for each cargo, one a line. A column called cargo may hold its kind instead."""
    if "cargo" not in table.cells:
        return np.nan
    parts = [
        (row, part)
        for row, cell in enumerate(table.cells["cargo"])
        for part in (cell.splitlines() if isinstance(cell, str) else [cell])
    ]
    rows = [row for row, _ in parts]
    pieces = Table(table.source, table.options, {"cargo": [part for _, part in parts]}, table.headers)
    pieces.files, pieces.lines = [table.files[row] for row in rows], [table.lines[row] for row in rows]
    pieces.separators = table.separators
    if holds_dates(pieces, ["cargo"]):
        return np.nan
    return (
        pd.Series(read_numbers(pieces, ["cargo"])["cargo"])
        .groupby(rows)
        .sum(min_count=1)
        .reindex(range(len(table)))
        .to_numpy()
    )


def _working_h(table: Table) -> np.ndarray | float:
    if not {"work began", "work ended"} <= table.cells.keys():
        return np.nan
    try:
        began_h, ended_h = read_times(table, ["work began", "work ended"]).hours.values()
    except InputError as error:
        table.notes.append(f"The times of work were not read. {error}")
        return np.nan
    return np.where(ended_h >= began_h, ended_h - began_h, np.nan)


def _reasons_to_leave_out(table: Table, rows: pd.DataFrame, meaning: dict[str, str]) -> np.ndarray:
    reason = np.full(len(table), "", dtype=object)
    is_named = (rows["ship"] != "").to_numpy() | bool(table.unread or table.cells.keys() & REMARKS)
    is_repeat = pd.Series(table.fingerprints).duplicated() & is_named
    is_repeat |= _repeats(rows) & ~rows.duplicated(["file", *_SAME_STAY])  # As where two exports overlap.
    reason[is_repeat] = "a duplicate"
    reason[rows["berthed_h"] - rows["arrived_h"] > _YEARS_STALE_H] = "a stale arrival, over two years before berthing"
    reason[rows["departed_h"] < rows["berthed_h"]] = "departed before it berthed"
    reason[rows["berthed_h"] < rows["arrived_h"]] = "berthed before it arrived"
    for name, column in meaning.items():
        for row in np.flatnonzero(rows[f"{name}_h"].isna()):
            blank = is_blank(table.cells[column][row])
            reason[row] = f"{'no' if blank else 'an unreadable'} time in '{table.headers[column]}'"
    for column in table.cells.keys() & REMARKS:
        reason[[bool(_CANCELLED.fullmatch(text)) for text in table.text(column)]] = "cancelled"
    return reason


def _repeats(rows: pd.DataFrame) -> pd.Series:
    return rows.duplicated(_SAME_STAY) & (rows["ship"] != "")


def _describe(left_out: pd.DataFrame, rows: int) -> list[str]:
    return [
        f"Left out {len(group):,} of {rows:,} rows: {reason} ({_lines(file, group)})."
        for (file, reason), group in left_out.groupby(["file", "reason"])
    ]


def _lines(file: str, rows: pd.DataFrame) -> str:
    return f"{Path(file).name}, line{'s' * (len(rows) > 1)} {listed(rows['line'], most=5)}"
