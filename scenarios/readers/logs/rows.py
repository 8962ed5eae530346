"""A log's rows as values, and the reasons to leave one out."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
import pandas as pd

from ....policies.errors import InputError
from ....policies.notices import Term, doubt, term
from ...schema.distributions import Floats
from ...tables.formats.sheets import Cell, as_text
from ...tables.formats.text import folded
from ...tables.numbers import read_numbers
from ...tables.table import Table
from ...tables.times import Times, holds_dates, read_times
from ...tables.values.cells import is_blank
from ...tables.values.units import TONNES, unit_in
from ..common.headers import REMARKS

_YEARS_STALE_H = 2 * 365 * 24
_CANCELLED = re.compile(r"(call |visit )?(cancell?ed|cancelad[ao]|anulad[ao])( call| visit| by \w+)?\W*", re.IGNORECASE)
_SAME_STAY = ["ship", "terminal", "berth", "arrived_h", "berthed_h", "departed_h"]
_PLANNED = re.compile(
    r"(plan\w*|expected|scheduled|forecast|announced|booked|due|upcoming|previst[oa]s?|programad[oa]s?|esperad[oa]s?|"
    r"anunciad[oa]|geplant|erwartet|prevue?|attendue?|verwacht)( \w+)?|.*("
    + "|".join(map(folded, ("예정", "予定", "预计")))
    + ")"
)
PLANNED, CANCELLED, DUPLICATE = term("row-planned"), term("row-cancelled"), term("row-duplicate")
_COMING = re.compile(r"inbound|incoming|arriving|en route|under ?way|to come")
_IN_PORT = re.compile(
    r"arrived|berthed|moored|docked|alongside|at berth|in port|working|in progress|atracad[oa]|operando|a quai"
)
_DONE = re.compile(r"sailed|departed|complet\w*|finished|closed|actual|done|finaliz\w*|desatracad\w*|realiz\w*|zarp\w*")


def labels(table: Table, column: str, blank: str) -> list[str]:
    """One spelling for each label, whatever its width of characters or a full stop at its end.

    None has the bollards that a berth's name may end in.
    """
    spelling: dict[str, str] = {}

    @cache
    def label(text: str) -> str:
        text = re.sub(r"\s*\(\D*\d+\D+\d+\D*\)$", "", text) or blank
        return spelling.setdefault(_plain(text).casefold(), text)

    return [label(text) for text in table.text(column)]


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).rstrip(".。 ")


def rows_of(table: Table, meaning: dict[str, str], times: Times) -> pd.DataFrame:
    hours = {f"{name}_h": times.hours[column] for name, column in meaning.items()}
    if any(table.headers[column] in table.shares_date for column in meaning.values()):
        for earlier, later in pairwise(hours):
            hours[later] = hours[later] + 24 * np.ceil(np.fmax(hours[earlier] - hours[later], 0) / 24)
        table.notes.append(doubt("one-date-for-each-row"))
    ships = zip(_names(table, "ship"), _names(table, "registry"), strict=True)
    return pd.DataFrame(
        {
            "ship": [name or other for name, other in ships],
            "ship_class": labels(table, "class", "ship"),
            "berth": labels(table, "berth", "unnamed"),
            "arrived_h": np.nan,
            **hours,
            "cargo_t": _tonnes(table),
            "working_h": _working_h(table),
            "terminal": labels(table, "terminal", ""),
            "facility": labels(table, "facility", ""),
            "commodity": labels(table, "commodity", ""),
            "file": table.files,
            "line": table.lines,
        }
    )


def _names(table: Table, column: str) -> list[str]:
    spelling: dict[str, str] = {}
    known = cache(lambda name: "" if is_blank(name) or not name.strip("0") else spelling.setdefault(_plain(name), name))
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
    pieces.notes, unit = table.notes, unit_in(table.headers["cargo"], "mass") or TONNES
    if holds_dates(pieces, ["cargo"]):
        title = table.headers["cargo"]
        table.release("cargo")
        if "commodity" not in table.cells:
            table.take("commodity", title)
        return np.nan
    table.units["cargo"] = unit.name
    return (
        pd.Series(unit.factor * read_numbers(pieces, ["cargo"], lenient=True)["cargo"])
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
        table.notes.append(doubt("work-times-not-read", cause=error.notice))
        return np.nan
    return np.where(ended_h >= began_h, ended_h - began_h, np.nan)


def reasons_to_leave_out(table: Table, rows: pd.DataFrame, meaning: dict[str, str]) -> np.ndarray:
    """A term for each row that is no usable call, and "" for the rest."""
    reason = np.full(len(table), "", dtype=object)
    is_named = (rows["ship"] != "").to_numpy() | bool(table.unread or table.cells.keys() & REMARKS)
    is_repeat = pd.Series(table.fingerprints).duplicated() & is_named
    is_repeat |= repeats(rows) & ~rows.duplicated(["file", *_SAME_STAY])  # As where two exports overlap.
    reason[is_repeat] = DUPLICATE
    reason[rows["berthed_h"] - rows["arrived_h"] > _YEARS_STALE_H] = term("row-arrived-years-before")
    reason[rows["departed_h"] < rows["berthed_h"]] = term("row-departed-before-berthing")
    reason[rows["berthed_h"] < rows["arrived_h"]] = term("row-berthed-before-arrival")
    for name, column in meaning.items():
        title = table.headers[column]
        event = "arrived" if column == "arrived" else name
        if_blank = term(f"row-never-{event}") if "event" in table.cells else term("row-without-time", title=title)
        unreadable = term("row-with-unreadable-time", title=title)
        for row in np.flatnonzero(rows[f"{name}_h"].isna()):
            reason[row] = if_blank if is_blank(table.cells[column][row]) else unreadable
    for title, cells in _statuses(table, rows["berthed_h"].to_numpy()).items():
        said = {cell: _status(cell) for cell in set(cells)}
        if title == table.headers.get("status"):
            for at, why in _unfinished(table, rows).items():
                reason[at] = why if why == PLANNED else reason[at] or why
        if set(said.values()) == {PLANNED}:
            table.notes.append(doubt("every-call-planned", title=title))
        elif any(said.values()):
            status = np.array([said[cell] for cell in cells], object)
            reason = np.where(status != "", status, reason)
    return reason


@lru_cache(maxsize=1000)
def _status(cell: Cell) -> Term | str:
    text = as_text(cell)
    return CANCELLED if _CANCELLED.fullmatch(text) else PLANNED if _PLANNED.fullmatch(folded(text)) else ""


def _unfinished(table: Table, rows: pd.DataFrame) -> dict[int, Term]:
    """Where a status marks some calls as over, the last of those dates the log, and shows which are still to end."""
    texts, title = table.text("status"), table.headers["status"]
    words = {text: folded(text) for text in set(texts)}
    status = pd.Series([words[text] for text in texts])
    is_done = status.isin([word for word in words.values() if _DONE.fullmatch(word)])
    now_h = rows["berthed_h"][is_done].max()
    found: dict[int, Term] = {}
    for word, alike in rows[~is_done & (status != "")].groupby(status) if is_done.any() else ():
        if _IN_PORT.fullmatch(word):
            found |= dict.fromkeys(alike.index[alike["departed_h"] > now_h], term("row-still-in-port"))
        elif _COMING.fullmatch(word):
            found |= dict.fromkeys(alike.index, PLANNED)
        elif (
            not _status(text := texts[alike.index[0]])
            and len(alike) >= 3
            and (alike["berthed_h"] > now_h).mean() >= 0.8
        ):
            table.notes.append(
                doubt(
                    "calls-perhaps-planned",
                    remedy=table.options.hint_where(f"{title}!", text),
                    count=len(alike),
                    status=text,
                    title=title,
                )
            )
    return found


def _statuses(table: Table, berthed_h: Floats) -> dict[str, list[Cell]]:
    """Under another title, a word such as "scheduled" may name a kind of service, so it needs a further sign."""
    for title, cells in list(table.others.items()):
        distinct = set(cells) if table.kinds[title] == "text" and "status" not in table.cells else set()
        words = [folded(as_text(cell)) for cell in distinct] if len(distinct) <= 20 else []
        if any(map(_DONE.fullmatch, words)) and any(
            _COMING.fullmatch(word) or _IN_PORT.fullmatch(word) for word in words
        ):
            table.take("status", title)
        elif 1 < len(distinct) <= 20 and any(said := {cell: _status(cell) for cell in distinct}.values()):
            is_planned = np.array([_status(cell) == PLANNED for cell in cells])
            are_last = np.nanmin(berthed_h[is_planned], initial=np.inf) >= np.nanquantile(
                [*berthed_h[~is_planned], -1e9], 0.8
            )
            if CANCELLED in said or are_last or any(_DONE.fullmatch(folded(as_text(cell))) for cell in distinct):
                table.take("status", title)
    return {table.headers[column]: table.cells[column] for column in REMARKS if column in table.cells}


def repeats(rows: pd.DataFrame) -> pd.Series:
    return rows.duplicated(_SAME_STAY) & (rows["ship"] != "")
