"""Joins a date to a time of day that has a column of its own."""

import re

from .grids import Cell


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
