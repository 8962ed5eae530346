"""Finds the times and the levels in a tide file, by their names or else by their contents."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from ....policies.errors import InputError, refusal
from ....policies.notices import doubt
from ...tables.formats.sheets import as_text
from ...tables.headers import match_titles, words_of
from ...tables.structure.time_of_day import as_clocks
from ...tables.table import Table
from ...tables.table_reader import NoSuchTable, missing_column
from ...tables.values.cells import is_blank
from ...tables.values.column_kinds import kind_of
from ...tables.values.units import unit_in
from ..common.headers import DATE_PARTS, GAUGE

_NO_LEVELS = {"lat", "latitude", "lon", "long", "longitude", "id", "no", "index", "flag", "qc", "quality", "sigma"}
_LEVEL_WORDS = {"height", "level", "ht", "altura", "hauteur", "hohe", "hoogte", "h", "z", "wl", "ssh", "elev"}
_ABBREVIATION = re.compile("[A-Za-z]{1,4}")


def read_gauge_table(read: Callable[[Sequence[str]], Table]) -> Table:
    """The selected rows, with the columns `time` and `level`. `read` takes the required columns."""
    table = _first_that_fits(read)
    table = table.only(table.selected)
    _join_date_parts(table)
    if pairs := _tides_of_a_day(table):
        table = _stacked(table, pairs)
    _release_unfitting(table)
    if "time" not in table.cells:
        titles = [title for title in table.others if table.kinds[title] == "time"]
        named = match_titles(titles, GAUGE, {}).get("time")
        table.take("time", _only_one(table, "time", titles) if named is None else titles[named])
    if "level" not in table.cells:
        table.take("level", title := _only_one(table, "level", _possible_levels(table)))
        hint = table.options.hint_columns({"level": title})
        if _ABBREVIATION.fullmatch(title) and not _LEVEL_WORDS & set(words_of(title)):
            raise refusal("level-column-unclear", table.source, remedy=hint, title=title)
        table.notes.append(doubt("level-column-guessed", table.source, remedy=hint, title=title))
    elif " (column " in (title := table.headers["level"]) and "level" not in table.options.columns:
        raise refusal("column-title-repeated", table.source, title=title.partition(" (column ")[0])
    rows = zip(table.cells["time"], table.cells["level"], strict=True)
    return table.only(not is_blank(level) or kind_of(time) not in ("text", "blank") for time, level in rows)


def _release_unfitting(table: Table) -> None:
    """A "T" of numbers beside a column of dates is no time, and a column of levels may be still empty."""
    unmapped = table.cells.keys() - table.options.columns.keys()
    has_other_dates = any(table.kinds[title] == "time" for title in table.others)
    is_letter = "time" in unmapped and table.headers["time"].lower() == "t"
    if is_letter and has_other_dates and table.kinds[table.headers["time"]] != "time":
        table.release("time")
    if "level" in unmapped and table.kinds[table.headers["level"]] in ("blank", "text"):
        titles = _possible_levels(table)
        if (named := match_titles(titles, GAUGE, {}).get("level")) is not None:
            table.release("level")
            table.take("level", titles[named])


def _first_that_fits(read: Callable[[Sequence[str]], Table]) -> Table:
    try:
        return read(["time", "level"])
    except NoSuchTable:
        for required in (["year", "day"], ["time"]):
            with suppress(NoSuchTable):
                return read(required)
        with suppress(NoSuchTable):
            if _take_unnamed_date_parts(table := read([])):
                return table
        raise


def _take_unnamed_date_parts(table: Table) -> bool:
    """Whether the table opens with a year, a month, a day and an hour, and perhaps minutes before its last column."""
    titles, bounds = list(table.kinds), [(1950, 2099), (1, 12), (1, 31), (0, 24), (0, 59)]
    cells = table.others | {title: table.cells[column] for column, title in table.headers.items()}
    parts = {}
    for part, title, (low, high) in zip(DATE_PARTS, titles[:-1], bounds, strict=False):
        if not all(text.isdecimal() and low <= int(text) <= high for text in map(as_text, set(cells.get(title, "?")))):
            break
        parts[part] = title
    if len(parts) < 4:
        return False
    for column in [column for column, title in table.headers.items() if title in parts.values()]:
        table.release(column)
    for part, title in parts.items():
        table.take(part, title)
    return True


def _join_date_parts(table: Table) -> None:
    if "year" in table.cells:  # The first "MM" is the month, and one after the hour is the minute.
        twins = [title for title in table.others if words_of(title)[:1] == ["mm"]]
        for part, title in zip([part for part in ("month", "minute") if part not in table.cells], twins, strict=False):
            table.take(part, title)
    has_dates = table.kinds.get(table.headers.get("time", "")) == "time"
    if has_dates or not table.cells.keys() >= set(DATE_PARTS[:3]):
        for part in [part for part in DATE_PARTS if part in table.cells]:
            table.release(part)
        return
    if "time" in table.cells:
        title = table.headers["time"]
        table.release("time")
        if "hour" not in table.cells:
            table.take("hour", title)
    clock = as_clocks(list(set(table.cells.get("hour", []))))
    years, months, days, hours, minutes = map(table.text, DATE_PARTS)
    clocks = (f"{h}:{m:0>2}" if m else clock(h) for h, m in zip(hours, minutes, strict=True))
    table.cells["time"] = [
        f"{_full_year(year)}-{month}-{day} {time}" if year else ""
        for year, month, day, time in zip(years, months, days, clocks, strict=True)
    ]
    titles = [table.headers.pop(part) for part in DATE_PARTS if table.cells.pop(part, None) is not None]
    table.headers = {"time": titles[0]} | table.headers
    table.parts[titles[0]] = titles


def _full_year(year: str) -> str:
    return ("20" if year < "70" else "19") * (len(year) == 2) + year


def _tides_of_a_day(table: Table) -> list[tuple[str, str]]:
    """In a table with a row for each day, the titles of each time and of the height beside it."""
    pairs = [
        (time, level)
        for time, level in pairwise(table.kinds)
        if time in table.shares_date and (_LEVEL_WORDS & set(words_of(level)) or unit_in(level, "length"))
    ]
    return pairs if len(pairs) > 1 else []


def _stacked(table: Table, pairs: list[tuple[str, str]]) -> Table:
    """A row for each of the day's tides."""
    for column in [column for column in ("time", "level") if column in table.cells]:
        table.release(column)
    times, levels = zip(*pairs, strict=True)
    if len({unit_in(title, "length") for title in levels} - {None}) > 1:
        raise refusal("level-columns-differ-in-units", table.source, titles=levels)
    cells = {column: by_day * len(pairs) for column, by_day in table.cells.items()}
    cells["time"], cells["level"] = ([cell for at in titles for cell in table.others[at]] for titles in (times, levels))
    time_parts = dict.fromkeys(part for title in times for part in table.parts[title])
    return replace(
        table,
        cells=cells,
        others={title: by_day * len(pairs) for title, by_day in table.others.items() if title not in times + levels},
        headers={"time": times[0], "level": levels[0]} | table.headers,
        parts=table.parts | {times[0]: list(time_parts), levels[0]: list(levels)},
        unread=[title for title in table.unread if title not in times + levels],
        **{key: getattr(table, key) * len(pairs) for key in ("files", "lines", "fingerprints", "selected")},
    )


def _possible_levels(table: Table) -> list[str]:
    return [
        title
        for title, cells in table.others.items()
        if table.kinds[title] == "number" or (table.kinds[title] != "time" and _has_unit_in_cells(cells[0]))
        if len(set(cells)) > 1 and not _NO_LEVELS & set(words_of(title))
    ]


def _has_unit_in_cells(cell: object) -> bool:
    text = str(cell).strip()
    return text[:1] in set("-0123456789") and bool(unit_in(text.lstrip("-0123456789.,"), "length"))


def _only_one(table: Table, column: str, titles: list[str]) -> str:
    if len(titles) == 1:
        return titles[0]
    hints = table.options.hint_columns(*({column: title} for title in titles[:6] or ["HEADER"]))
    raise InputError(missing_column(table.source, column, table.kinds, hints))
