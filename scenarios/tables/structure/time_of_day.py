"""Joins a date to a time of day that has a column of its own."""

import re
from collections.abc import Callable, Container
from functools import cache
from itertools import product, zip_longest

from ..formats.sheets import Cell, as_text
from ..formats.text import folded
from ..headers import HOUR_UNITS, words_of
from ..values.cells import is_blank
from ..values.column_kinds import kind_of, kind_of_column, lacks_time_of_day
from ..values.dates import as_moment

_CLOCK_WORDS = {"time", "hour", "hora", "horario", "hr", "heure", "zeit", "uhrzeit", "ora", "tijd", "hhmm"}
_DURATIONS = {"duration", "duracao", "duracion", "dauer", "duree", "stay", "wait", "waiting", "handling", "delay"}
_FILLERS = {"date", "day", "data", "fecha", "dia", "of", "de", "da", "do", "at", *HOUR_UNITS} - _CLOCK_WORDS

_DAY_NUMBER = re.compile(r"[3-6]\d{4}")
_SUBTITLES = {"date", "time", "data", "hora", "fecha"}


def clock_columns(
    titles: list[str], samples: list[list[Cell]], taken: Container[int], numbered: Container[int] = ()
) -> dict[int, int]:
    """For each column of dates without times, that of its times: one for the same event, or else one beside it.

    `taken` has the columns that hold something else, such as a duration, and `numbered` those that may hold
    Excel's day numbers.
    """
    words = [set(words_of(title)) for title in titles]
    events = [{word[:5] for word in mine - _CLOCK_WORDS - _FILLERS} for mine in words]
    days = [
        at
        for at, cells in enumerate(samples)
        if (kind_of_column(cells) == "time" and lacks_time_of_day(cells))
        or (at in numbered and _holds_day_numbers(cells))
    ]
    spare = [at for at, cells in enumerate(samples) if at not in taken and _holds_clocks(cells, words[at])]
    side = -1 if days and spare and days[0] - 1 in spare and days[-1] + 1 not in spare else 1
    tests = (
        lambda day, at: bool(events[day]) and events[at] == events[day],
        lambda day, at: at == day + side and not words[at] & _DURATIONS,
        lambda day, at: at == day - side and not words[at] & _DURATIONS,
        lambda day, at: events[at] == events[day],
    )
    pairs: dict[int, int] = {}
    for test, day, at in product(tests, days, spare):
        if day not in pairs and at not in pairs.values() and test(day, at):
            pairs[day] = at
    return pairs


def _holds_day_numbers(cells: list[Cell]) -> bool:
    return kind_of_column(map(as_text, cells)) == "number" and all(
        is_blank(cell) or _DAY_NUMBER.fullmatch(as_text(cell)) for cell in cells
    )


def _holds_clocks(cells: list[Cell], words: set[str]) -> bool:
    """Numbers such as 830, or shares of a day, count where a title or a leading zero shows what they are."""
    kind, texts = kind_of_column(cells), [as_text(cell) for cell in cells if not is_blank(cell)]
    if kind != "number":
        return kind == "clock"
    fits = all(re.fullmatch(r"(([01]?\d|2[0-4])\.?[0-5])?\d|0\.\d+", text) for text in texts)
    return fits and bool(words & _CLOCK_WORDS or any(re.fullmatch(r"0\d\.?\d\d", text) for text in texts))


def as_clocks(cells: list[Cell]) -> Callable[[Cell], str]:
    """How to write one of these as a time of day. Whole numbers up to 24 are hours if all are."""
    are_hours = all(is_blank(cell) or re.fullmatch(r"[01]?\d|2[0-4]", as_text(cell)) for cell in cells)

    @cache
    def clock(cell: Cell) -> str:
        text = as_text(cell)
        if re.fullmatch(r"0\.\d+", text) and (isinstance(cell, float) or len(text) > 4):  # A share of a day.
            return "{}:{:02}".format(*divmod(round(1440 * float(text)), 60))
        if text.isdigit():
            return f"{text}:00" if are_hours else f"{text.zfill(3)[:-2]}:{text.zfill(3)[-2:]}"
        return re.sub(r"^(\d?\d)\.(\d\d)$", r"\1:\2", text)

    return clock


def with_clock(day: Cell, clock: str) -> Cell:
    """A date that has its own time, or is no date, stays as it is. One whose time is missing becomes unreadable."""
    bare = re.sub(r"[T ]0?0:00(:00(\.0+)?)?$|\s12:00(:00)? AM$", "", as_text(day))
    if _DAY_NUMBER.fullmatch(bare):
        moment = as_moment(f"2000-01-01 {clock}", {})
        return int(bare) + moment.hour / 24 if moment else ""
    if ":" in bare or kind_of(bare) != "time":
        return day
    return f"{bare} {clock if re.match('[0-9]+[:h][0-9]', clock) else '?:?'}"


def with_subtitles(titles: list[str], below: list[str]) -> list[str] | None:
    """The titles of a header in two rows, such as "Arrived" merged over "Date" and "Time". None if it has one row."""
    kinds = [next((word for word in folded(text).split() if word in _SUBTITLES), "") for text in below]
    if not any(kinds) or re.search(r"\d[-/.:]\d|^\d+$", "\n".join(below), re.MULTILINE):
        return None
    joined, above = [], ""
    for title, text, kind in zip_longest(titles, below, kinds, fillvalue=""):
        above = title or above
        joined.append(f"{above} {kind}" if kind else title or text)
    return joined
