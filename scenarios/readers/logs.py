"""A port's log of calls."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd

from ...policies.errors import InputError, listed
from .headers import LOG
from .numbers import is_blank, read_numbers
from .tables import Table, TableOptions, read_table
from .times import holds_dates, read_times

_TIMES = ("arrived", "berthed", "departed")


@dataclass(frozen=True, eq=False)
class Log:
    """The calls of a real port, in order of arrival. Ties keep the order of the file."""

    source: str
    calls: pd.DataFrame
    """ship, ship_class, berth, arrived_h, berthed_h, departed_h and cargo_t."""
    start: datetime | None
    """The date of hour 0, if the log has dates."""
    left_out: pd.DataFrame
    """The file, line and reason of each row that is not among the calls."""
    warnings: list[str]


def read_log(
    files: str | Path | Sequence[str | Path],
    *,
    where: Mapping[str, str] | Iterable[tuple[str, str]] = (),
    columns: Mapping[str, str] | None = None,
    dates: str | None = None,
    decimal: str | None = None,
) -> Log:
    """Read a log from CSV, Excel or zip files.

    `where` keeps the rows with these values, and `columns` names headers that are not recognised.
    `dates` and `decimal` settle what the file leaves ambiguous.
    """
    paths = [Path(files)] if isinstance(files, str | Path) else [Path(file) for file in files]
    table = read_table(paths, LOG, _TIMES, TableOptions.of(where, columns, dates, decimal))
    times = read_times(table, _TIMES)
    calls = pd.DataFrame(
        {
            "ship": table.text("ship"),
            "ship_class": [label or "ship" for label in table.text("class")],
            "berth": [label or "unnamed" for label in table.text("berth")],
            **{f"{column}_h": hours for column, hours in times.hours.items()},
            "cargo_t": _tonnes(table),
        }
    )
    reason = _reasons_to_leave_out(table, calls)
    left_out = pd.DataFrame({"file": table.files, "line": table.lines, "reason": reason})[reason != ""]
    warnings = table.notes + _describe(left_out, len(table))
    if len(left_out) == len(table):
        raise InputError(f"{table.source}: no row is a usable call. {' '.join(warnings)}")
    terminals = sorted(set(table.text("terminal")) - {""})
    if len(terminals) > 1:
        header = table.headers["terminal"]
        warnings.append(
            f"The log mixes {len(terminals)} terminals ({listed(terminals, most=5)}), which are treated as one. "
            f"Pick one with --where {header}={terminals[0]}."
        )
    calls = calls[reason == ""].sort_values("arrived_h", kind="stable", ignore_index=True)
    source = table.source + "".join(f", {column}={value}" for column, value in table.options.where)
    return Log(source, calls, times.start, left_out.reset_index(drop=True), warnings)


def _tonnes(table: Table) -> np.ndarray | float:
    """A column called cargo may hold the kind of cargo instead."""
    if "cargo" not in table.cells or holds_dates(table, ["cargo"]):
        return np.nan
    return read_numbers(table, ["cargo"])["cargo"]


def _reasons_to_leave_out(table: Table, calls: pd.DataFrame) -> np.ndarray:
    reason = np.full(len(table), "", dtype=object)
    reason[pd.Series(table.fingerprints).duplicated().to_numpy() & (calls.ship != "").to_numpy()] = "a duplicate"
    reason[calls.departed_h < calls.berthed_h] = "departed before it berthed"
    reason[calls.berthed_h < calls.arrived_h] = "berthed before it arrived"
    for column in _TIMES:
        for row in np.flatnonzero(calls[f"{column}_h"].isna()):
            blank = is_blank(table.cells[column][row])
            reason[row] = f"{'no' if blank else 'an unreadable'} time in '{table.headers[column]}'"
    return reason


def _describe(left_out: pd.DataFrame, rows: int) -> list[str]:
    return [
        f"Left out {len(group):,} of {rows:,} rows: {reason} "
        f"({Path(file).name}, line{'s' * (len(group) > 1)} {listed(group.line, most=5)})."
        for (file, reason), group in left_out.groupby(["file", "reason"])
    ]
