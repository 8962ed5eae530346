"""Times as people write them: dates in any usual spelling, or plain hours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ...policies.errors import refusal
from ...policies.limits import MAX_HOURS
from ...policies.notices import Place
from ..schema.distributions import Floats
from .formats.sheets import Cell, as_text
from .numbers import read_numbers
from .table import Table
from .values.cells import is_blank
from .values.column_kinds import date_text, is_number, kind_of
from .values.dates import Day, as_moment

_EXCEL_DAY_ZERO = datetime(1899, 12, 30)


@dataclass(frozen=True)
class Times:
    """Columns as hours from `start`. NaN where blank or unreadable."""

    hours: dict[str, Floats]
    start: datetime | None
    """Midnight of the earliest day; None if the table gave plain hours."""
    utc_offset_h: float | None = None
    """The time zone of `start`, where the times name theirs."""


def holds_dates(table: Table, columns: Sequence[str]) -> bool:
    sample = [cell for column in columns for cell in table.cells[column][:2000] if not is_blank(cell)]
    plain = sum(is_number(cell) and kind_of(cell) != "time" for cell in sample)
    return plain <= len(sample) / 2


def read_times(table: Table, columns: Sequence[str], plain: dict[str, Floats] | None = None) -> Times:
    """Read time columns together. `plain` has them as numbers already, if the caller read them so."""
    if holds_dates(table, columns):
        return _from_dates(table, columns)
    for column in columns if table.options.dates != "hours" else ():
        for row, cell in enumerate(table.cells[column][:2000]):
            if re.fullmatch(r"0\d[0-5]\d", as_text(cell)):
                raise refusal(
                    "time-of-day-without-date",
                    table.place(row, column),
                    remedy=table.options.hint("dates", "hours"),
                    cell=cell,
                )
    numbers = {column: (plain or {}).get(column) for column in columns}
    hours = read_numbers(table, columns) if plain is None else {k: v for k, v in numbers.items() if v is not None}
    known = np.concatenate(list(hours.values()))
    low, high = np.nanmin(known), np.nanmax(known)
    looks_serial = 29_000 < low <= high < 66_000  # 1979 to 2080
    if table.options.dates == "excel" and 0 < low <= high < 1e6:
        table.date_order = "Excel's day numbers"
        hours = {column: np.round((days - np.floor(low)) * 86_400) / 3600 for column, days in hours.items()}
        return Times(hours, _EXCEL_DAY_ZERO + timedelta(days=np.floor(low)))
    if looks_serial and table.options.dates != "hours":
        raise refusal(
            "hours-or-excel-days", table.source, remedy=table.options.hint("dates", "hours", "excel"), example=low
        )
    if max(-low, high) > MAX_HOURS / 2:
        raise refusal("hours-too-large", table.source, value=max(-low, high))
    table.date_order = "plain hours"
    return Times(hours, None)


def _from_dates(table: Table, columns: Sequence[str]) -> Times:
    days: dict[str, Day | None] = {}
    distinct = {cell: column for column in columns for cell in dict.fromkeys(table.cells[column])}
    moments = {cell: moment for cell in distinct if (moment := as_moment(date_text(cell), days))}

    def place(cell: Cell) -> Place:
        return table.place(table.cells[distinct[cell]].index(cell), distinct[cell])

    unreadable = [cell for cell in distinct if cell not in moments and not is_blank(cell)]
    readable = sum(cell in moments for column in columns for cell in table.cells[column]) if unreadable else 0
    if len(unreadable) > readable / 4:
        raise refusal("cell-not-a-date", place(unreadable[0]), cell=unreadable[0])
    if not moments:
        raise refusal("time-column-empty", table.source, title=table.headers[columns[0]])

    only_day_first = [cell for cell, moment in moments.items() if not moment.day.month_first]
    only_month_first = [cell for cell, moment in moments.items() if not moment.day.day_first]
    order = table.options.dates
    if order not in ("day-first", "month-first"):
        if only_day_first and only_month_first:
            cell, other = only_day_first[0], only_month_first[0]
            raise refusal("mixed-date-orders", place(cell), cell=cell, other=other, other_place=place(other))
        for cell, moment in moments.items() if not only_day_first and not only_month_first else ():
            if moment.day.day_first != moment.day.month_first:
                raise refusal(
                    "ambiguous-dates",
                    place(cell),
                    remedy=table.options.hint("dates", "day-first", "month-first"),
                    cell=cell,
                )
        order = "month-first" if only_month_first else "day-first"
    for cell in only_month_first if order == "day-first" else only_day_first:
        raise refusal(
            "date-not-day-first" if order == "day-first" else "date-not-month-first",
            place(cell),
            remedy=table.options.hint("dates"),
            cell=cell,
        )

    zoned = {cell: moment.offset_h for cell, moment in moments.items() if moment.offset_h is not None}
    for cell in (cell for cell in moments if zoned and cell not in zoned):
        other = next(iter(zoned))
        raise refusal("time-zone-on-some-times", place(cell), cell=cell, other=other, other_place=place(other))
    local_h = next(iter(zoned.values()), 0.0)
    side = order == "month-first"
    is_plain = all(moment.day.day_first == moment.day.month_first for moment in moments.values())
    table.date_order = table.date_order or ("unambiguous" if is_plain else order)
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
