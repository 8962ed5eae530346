"""A schedule gives each ship's times and not its handling, which is then its planned stay."""

from collections.abc import Callable, Sequence

import numpy as np

from ....policies.errors import refusal
from ....policies.notices import Notice, blocking, doubt, note
from ...schema.distributions import Floats
from ...tables.headers import match_titles
from ...tables.options import TableOptions
from ...tables.table import Table
from ...tables.table_reader import NoSuchTable
from ...tables.times import Times
from ...tables.values.cells import is_blank
from .headers import ESTIMATES

STAY = ("berthing", "departure")


def read_handling_or_schedule(read: Callable[[Sequence[str]], Table], options: TableOptions) -> Table:
    """`read` takes the required columns."""
    try:
        return read(["handling"])
    except NoSuchTable as error:
        try:
            return read(["departure"])
        except NoSuchTable:
            if error.notice.code != "column-missing":
                raise error from None
            hint = options.hint_columns({"arrival": "HEADER", "departure": "HEADER"})
            raise NoSuchTable(blocking("handling-column-missing", remedy=hint, cause=error.notice)) from None


def stay_columns(table: Table, needs_handling: bool) -> list[str]:
    """The columns of times from which handling follows. Where it is known otherwise, they are left unused."""
    has_handling = any(column.startswith("handling") for column in table.cells)
    is_schedule = needs_handling and not has_handling and "departure" in table.cells
    for column in (column for column in STAY if column in table.cells):
        is_time = table.kinds[table.headers[column]] != "text" or column == "departure"
        if not is_schedule or not is_time:
            table.release(column)
    if not is_schedule:
        return []
    if "arrival" not in table.cells:
        if "berthing" not in table.cells:
            hint = table.options.hint_columns({"arrival": "HEADER"})
            raise refusal("departures-without-arrivals", table.source, remedy=hint)
        take_berthing_as_arrival(table)
    _fill_from_estimates(table)
    return [column for column in STAY if column in table.cells]


def take_berthing_as_arrival(table: Table) -> None:
    title = table.headers["berthing"]
    table.release("berthing")
    table.take("arrival", title)


def scheduled_handling_h(table: Table, times: Times) -> Floats:
    """From the berthing, or else the arrival, to the departure."""
    unknown = np.full(len(table), np.nan)
    arrival_h, berthing_h, departure_h = (times.hours.get(name, unknown) for name in ("arrival", *STAY))
    from_h = np.where(np.isnan(berthing_h), arrival_h, berthing_h)
    stay_h = departure_h - from_h
    if table.headers["departure"] in table.shares_date:  # An earlier time of day is on the next day.
        stay_h %= 24
    for row in np.flatnonzero(~(stay_h >= 0)):
        place, start = (
            table.place(row, "departure"),
            table.headers["arrival" if np.isnan(berthing_h[row]) else "berthing"],
        )
        if np.isnan(stay_h[row]):
            raise refusal("scheduled-departure-empty", place)
        raise refusal("scheduled-departure-too-early", place, cell=table.cells["departure"][row], start=start)
    return stay_h


def describe_handling(table: Table) -> list[Notice]:
    if "departure" not in table.cells:
        return []
    arrival, berthing, departure = map(table.headers.get, ("arrival", *STAY))
    code = "handling-from-berthing" if "berthing" in table.headers else "handling-from-arrival"
    return [note(code, arrival=arrival, berthing=berthing, departure=departure)]


def _fill_from_estimates(table: Table) -> None:
    """A ship that has not come or gone yet has only its estimated times."""
    titles = list(table.others)
    for column, at in match_titles(titles, ESTIMATES, {}).items():
        actual, spare = table.cells.get(column, []), table.others[titles[at]]
        if rows := [row for row, cell in enumerate(actual) if is_blank(cell) and not is_blank(spare[row])]:
            for row in rows:
                actual[row] = spare[row]
            table.unread = [title for title in table.unread if title != titles[at]]
            table.notes.append(
                doubt(
                    "estimate-stands-in",
                    table.source,
                    estimate=titles[at],
                    title=table.headers[column],
                    count=len(rows),
                )
            )
