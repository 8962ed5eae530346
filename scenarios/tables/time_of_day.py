"""Joins a date to a time of day that has a column of its own."""

import re
from itertools import zip_longest

from .headers import HOUR_UNITS
from .sheets import Cell
from .text import folded

_CLOCK_WORDS = {"time", "hour", "hora", "horario", "hr"}
_FILLERS = {"date", "day", "data", "fecha", "dia", "of", "de", "da", "do", "at", *HOUR_UNITS} - _CLOCK_WORDS

_SUBTITLES = {"date", "time", "data", "hora", "fecha"}


def clock_columns(titles: list[str], positions: dict[str, int], times: tuple[str, ...]) -> dict[int, int]:
    """For each column of dates, that of its times: one for the same event, or a plain `time` right after it."""
    words = [set(folded(title).split()) for title in titles]
    events = [{word[:5] for word in mine - _CLOCK_WORDS - _FILLERS} for mine in words]
    spare = [at for at, mine in enumerate(words) if mine & _CLOCK_WORDS and at not in positions.values()]
    return {
        day_at: at
        for column, day_at in positions.items()
        for at in spare
        if column in times and (events[at] == events[day_at] or (at == day_at + 1 and not events[at]))
    }


def with_clock(day: Cell, clock: Cell) -> Cell:
    """A date that has its own time, or is no date, stays as it is. One whose time is missing becomes unreadable."""
    if not isinstance(day, str) or not re.search(r"\d[-/. ]\w+[-/. ]\d|[a-z]{3}", day, re.IGNORECASE):
        return day
    bare = re.sub(r"[T ]0?0:00(:00)?$", "", day.strip())
    if ":" in bare:
        return day
    if isinstance(clock, float):  # A share of a day, or a number such as 830.
        minutes = round(1440 * clock) if clock < 1 else int(clock // 100 * 60 + clock % 100)
        clock = f"{minutes // 60}:{minutes % 60:02}"
    clock = re.sub(r"^(\d?\d)\.?(\d\d)$", r"\1:\2", clock.strip())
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
