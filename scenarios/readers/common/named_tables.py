"""What the readers of ships, stoppages and tides share: a file's keys, and its columns of times and amounts."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from ....policies.errors import InputError, refusal
from ....policies.notices import Notice, Place
from ...schema.distributions import Floats
from ...schema.fields import Section, explain
from ...schema.time_zones import UtcOffset
from ...tables.headers import Headers
from ...tables.numbers import read_numbers
from ...tables.options import TableOptions
from ...tables.table import Table
from ...tables.table_reader import read_table
from ...tables.times import Times, holds_dates, read_times
from ...tables.values.cells import is_blank
from .column_units import check_given_units, release_misnamed, unit_factors
from .file_access import named_file


class _TableFile(Section):
    file: str
    where: dict[str, str] = {}
    columns: dict[str, str] = {}
    units: dict[str, str] = {}
    dates: str | None = None
    decimal: str | None = None
    utc_offset_h: UtcOffset | None = None


def read_named_table(keys: Mapping[str, Any], folder: Path, known: Headers, required: Sequence[str]) -> Table:
    """The file that a scenario names, with the options that stand beside its name."""
    try:
        given = _TableFile.model_validate(keys)
    except ValidationError as error:
        raise InputError(explain(error)) from None
    check_given_units(given.units, list(known.titles))
    options = TableOptions.of(given.where, given.columns, given.dates, given.decimal, in_scenario=True)
    table = read_table([named_file(folder, given.file)], known, required, options)
    release_misnamed(table)
    return table


def date_keys(keys: Mapping[str, Any], times: Times) -> dict[str, Any]:
    """The keys of a `DatedTable`. The zone is the file's own, or else the one that stands beside its name."""
    given_h = keys.get("utc_offset_h")
    if given_h is not None and times.utc_offset_h not in (None, given_h):
        raise refusal("time-zone-given-twice", Place(key="utc_offset_h"), file=keys["file"])
    offset_h = given_h if times.utc_offset_h is None else times.utc_offset_h
    found = {"start": times.start and times.start.isoformat(), "utc_offset_h": offset_h}
    return {key: value for key, value in found.items() if value is not None}


def reading_keys(table: Table, doubts: Sequence[Notice], remarks: Sequence[Notice] = ()) -> dict[str, Any]:
    """The keys of a `DatedTable` that say how its file was read."""
    notes = list(map(str, [*table.notes, *doubts]))
    return {"reading": [*table.reading().sentences(), *map(str, remarks)]} | ({"notes": notes} if notes else {})


def read_times_and_amounts(
    table: Table, times: list[str], amounts: list[str], units: Mapping[str, str] | None = None, lenient: bool = False
) -> tuple[Times, dict[str, Floats]]:
    """Times and amounts under one decimal mark, in hours, metres and tonnes. Only `arrival` may have no gaps."""
    filled = [name for name in times if name == "arrival" or not all(map(is_blank, table.cells[name]))]
    numbers = amounts if not filled or holds_dates(table, filled) else filled + amounts
    factors = unit_factors(table, amounts if table.options.dates == "excel" else numbers, units or {})
    plain = {
        name: values * factors.get(name, 1) for name, values in read_numbers(table, numbers, lenient=lenient).items()
    }
    read = read_times(table, filled, plain) if filled else Times({}, None)
    if any(table.units.get(name, "hours") != "hours" for name in filled):
        table.date_order = "plain numbers"
    for name, hours in read.hours.items():
        for row in np.flatnonzero(np.isnan(hours)):
            if name == "arrival" or not is_blank(table.cells[name][row]):
                raise refusal("cell-not-a-time", table.place(row, name), cell=table.cells[name][row])
    return read, {name: plain[name] for name in amounts}
