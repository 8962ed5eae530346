"""Times as people write them: dates in any usual spelling, or plain hours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple

import numpy as np

from ...policies.errors import InputError
from ...policies.limits import MAX_HOURS
from ..schema.distributions import Floats
from .numbers import as_number, is_blank, read_numbers
from .sheets import Cell, as_text
from .table import Table
from .text import folded

_MONTH_NAMES = "jan ene gen,feb fev,mar,apr abr,may mai,jun,jul,aug ago,sep set,oct out,nov,dec dez dic des"
_MONTHS = {name: at + 1 for at, names in enumerate(_MONTH_NAMES.split(",")) for name in names.split()}
_CLOCK = re.compile(
    r"(?:,?\s+(?:at |às |-\s)?|T)(\d{1,2})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\.?|h|hrs|lt)?"
    r"\s*(z|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?)?$",
    re.IGNORECASE,
)
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)
_OPTION = "(in a scenario, the table's key dates)"


@dataclass(frozen=True)
class Times:
    """Columns as hours from `start`. NaN where blank or unreadable."""

    hours: dict[str, Floats]
    start: datetime | None
    """Midnight of the earliest day; None if the table gave plain hours."""
    utc_offset_h: float | None = None
    """The time zone of `start`, where the times name theirs."""


class _Day(NamedTuple):
    """A date's ordinal under each order of day and month, or 0 where that order is impossible."""

    day_first: int
    month_first: int


class _Moment(NamedTuple):
    day: _Day
    hour: float
    offset_h: float | None


def holds_dates(table: Table, columns: Sequence[str]) -> bool:
    sample = [cell for column in columns for cell in table.cells[column][:2000] if not is_blank(cell)]
    plain = sum(as_number(cell, ".") is not None or as_number(cell, ",") is not None for cell in sample)
    return plain <= len(sample) / 2


def read_times(table: Table, columns: Sequence[str], plain: dict[str, Floats] | None = None) -> Times:
    """Read time columns together. `plain` has them as numbers already, if the caller read them so."""
    if holds_dates(table, columns):
        return _from_dates(table, columns)
    for column in columns if table.options.dates != "hours" else ():
        for row, cell in enumerate(table.cells[column][:2000]):
            if re.fullmatch(r"0\d[0-5]\d", as_text(cell)):
                raise InputError(
                    f"{table.place(row, column)}: '{cell}' looks like a time of day. Write dates like "
                    f"2024-03-31 08:00, or if these are hours say --dates hours {_OPTION}."
                )
    numbers = {column: (plain or {}).get(column) for column in columns}
    hours = read_numbers(table, columns) if plain is None else {k: v for k, v in numbers.items() if v is not None}
    known = np.concatenate(list(hours.values()))
    low, high = np.nanmin(known), np.nanmax(known)
    looks_serial = 29_000 < low <= high < 66_000  # 1979 to 2080
    if table.options.dates == "excel" and 0 < low <= high < 1e6:
        hours = {column: np.round((days - np.floor(low)) * 86_400) / 3600 for column, days in hours.items()}
        return Times(hours, _EXCEL_DAY_ZERO + timedelta(days=np.floor(low)))
    if looks_serial and table.options.dates != "hours":
        raise InputError(
            f"{table.source}: times such as {low:g} could be hours, or Excel's day numbers. "
            f"Say which: --dates hours or --dates excel {_OPTION}."
        )
    if max(-low, high) > MAX_HOURS / 2:
        raise InputError(f"{table.source}: {max(-low, high):.15g} is too large for a time in hours. Write dates.")
    return Times(hours, None)


def _from_dates(table: Table, columns: Sequence[str]) -> Times:
    days: dict[str, _Day | None] = {}
    distinct = {cell: column for column in columns for cell in dict.fromkeys(table.cells[column])}
    moments = {cell: moment for cell in distinct if (moment := _moment(as_text(cell), days))}

    def quote(cell: Cell) -> str:
        return f"{table.place(table.cells[distinct[cell]].index(cell), distinct[cell])}: '{cell}'"

    unreadable = [cell for cell in distinct if cell not in moments and not is_blank(cell)]
    if len(unreadable) > len(moments) / 4:
        raise InputError(f"{quote(unreadable[0])} is not a date or a number. Write it like 2024-03-31 14:30.")
    if not moments:
        raise InputError(f"{table.source}: the column '{table.headers[columns[0]]}' is empty.")

    only_day_first = [cell for cell, moment in moments.items() if not moment.day.month_first]
    only_month_first = [cell for cell, moment in moments.items() if not moment.day.day_first]
    order = table.options.dates
    if order not in ("day-first", "month-first"):
        if only_day_first and only_month_first:
            raise InputError(
                f"{quote(only_day_first[0])} has the day first, but {quote(only_month_first[0])} has the "
                "month first. Write them one way."
            )
        for cell, moment in moments.items() if not only_day_first and not only_month_first else ():
            if moment.day.day_first != moment.day.month_first:
                raise InputError(
                    f"{quote(cell)} could have the day or the month first, and no other date settles it. "
                    f"Say which: --dates day-first or --dates month-first {_OPTION}."
                )
        order = "month-first" if only_month_first else "day-first"
    for cell in only_month_first if order == "day-first" else only_day_first:
        raise InputError(f"{quote(cell)} is not a {order} date. Correct it, or drop the dates option.")

    zoned = {cell: moment.offset_h for cell, moment in moments.items() if moment.offset_h is not None}
    for cell in (cell for cell in moments if zoned and cell not in zoned):
        raise InputError(f"{quote(cell)} has no time zone, but {quote(next(iter(zoned)))} has. Use one form.")
    local_h = next(iter(zoned.values()), 0.0)
    side = order == "month-first"
    first_day = min(moment.day[side] for moment in moments.values())
    hours = {
        cell: 24 * (moment.day[side] - first_day) + moment.hour + local_h - zoned.get(cell, 0.0)
        for cell, moment in moments.items()
    }
    return Times(
        {column: np.array([hours.get(cell) for cell in table.cells[column]], dtype=float) for column in columns},
        datetime.fromordinal(first_day),
        local_h if zoned else None,
    )


def _moment(text: str, days: dict[str, _Day | None]) -> _Moment | None:
    clock = _CLOCK.search(text)
    day_text = text[: clock.start()] if clock else text
    if day_text not in days:
        days[day_text] = _day(day_text)
    day = days[day_text]
    if day is None or clock is None:
        return day and _Moment(day, 0.0, None)
    hour_text, minute, second, half, utc, sign, zone_h, zone_min = clock.groups()
    hour, seconds = int(hour_text), float((second or "0").replace(",", "."))
    if hour > (12 if half else 24) or int(minute) > 59 or seconds >= 61:
        return None
    if half:
        hour = hour % 12 + 12 * (half.lower() == "p")
    offset_h = (int(zone_h) + int(zone_min or 0) / 60) * (-1 if sign == "-" else 1) if sign else None
    return _Moment(day, hour + int(minute) / 60 + seconds / 3600, 0.0 if utc and not sign else offset_h)


def _day(text: str) -> _Day | None:
    if ":" in text:
        return None
    words = re.findall(r"\d+|[a-z]+", folded(text))
    numbers = [word for word in words if word.isdigit()]
    named = [_MONTHS[word[:3]] for word in words if word[:3] in _MONTHS]
    if len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    if any(len(number) > 4 for number in numbers):
        return None
    if len(numbers) == 2 and named:
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        readings = [(year, named[-1], day)] * 2  # The last name, since a Spanish Tuesday reads as March.
    elif len(numbers) == 3 and len(numbers[0]) == 4:
        readings = [(numbers[0], int(numbers[1]), numbers[2])] * 2
    elif len(numbers) == 3:
        readings = [(numbers[2], int(numbers[1]), numbers[0]), (numbers[2], int(numbers[0]), numbers[1])]
    else:
        return None
    ordinals = _Day(*(_ordinal(year, month, int(day)) for year, month, day in readings))
    return ordinals if any(ordinals) else None


def _ordinal(year: str, month: int, day: int) -> int:
    full_year = int(year) + (len(year) == 2) * (2000 if int(year) < 70 else 1900)
    try:
        return date(full_year, month, day).toordinal() if 1950 <= full_year < 2100 else 0
    except ValueError:
        return 0
