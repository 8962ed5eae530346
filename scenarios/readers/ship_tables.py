"""A table of ships, for a scenario's class."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from ...policies.errors import InputError
from ..schema.distributions import Floats
from ..schema.fields import Section, explain
from ..schema.time_zones import UtcOffset
from ..tables.cells import is_blank
from ..tables.headers import Headers
from ..tables.numbers import read_numbers, require_amounts
from ..tables.options import TableOptions
from ..tables.table import Table
from ..tables.table_reader import read_table
from ..tables.times import Times, holds_dates, read_times
from .column_units import check_given_units, release_misnamed, unit_factors, without_units_row
from .headers import SHIP_TABLE

_KEYS = {"handling": "handling_h", "cargo": "cargo_t", "weight": "weight", "length": "length_m", "draught": "draught_m"}


class _TableFile(Section):
    file: str
    where: dict[str, str] = {}
    columns: dict[str, str] = {}
    units: dict[str, str] = {}
    dates: str | None = None
    decimal: str | None = None
    utc_offset_h: UtcOffset | None = None


def read_named_table(keys: Mapping[str, Any], folder: Path, known: Headers, required: list[str]) -> Table:
    """The file that a scenario names, with the options that stand beside its name."""
    try:
        given = _TableFile.model_validate(keys)
    except ValidationError as error:
        raise InputError(explain(error)) from None
    check_given_units(given.units, list(known.titles))
    options = TableOptions.of(given.where, given.columns, given.dates, given.decimal, in_scenario=True)
    table = without_units_row(read_table([folder / given.file], known, required, options))
    release_misnamed(table)
    return table


def date_keys(keys: Mapping[str, Any], times: Times) -> dict[str, Any]:
    """The keys of a `DatedTable`. The zone is the file's own, or else the one that stands beside its name."""
    given_h = keys.get("utc_offset_h")
    if given_h is not None and times.utc_offset_h not in (None, given_h):
        raise InputError(f"utc_offset_h: the times in {keys['file']} name another time zone themselves. Remove it.")
    offset_h = given_h if times.utc_offset_h is None else times.utc_offset_h
    found = {"start": times.start and times.start.isoformat(), "utc_offset_h": offset_h}
    return {key: value for key, value in found.items() if value is not None}


def read_ship_table(keys: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The columns of the file that a scenario's `table` names, as the keys of a `ShipTable`."""
    table = read_named_table(keys, folder, SHIP_TABLE, ["arrival"])
    times, amounts = read_times_and_amounts(
        table, ["arrival"], [name for name in _KEYS if name in table.cells], keys.get("units")
    )
    for name, values in amounts.items():
        require_amounts(table, name, values)
    columns = {"file": keys["file"], "arrival_h": times.hours["arrival"].tolist()}
    columns |= {_KEYS[name]: values.tolist() for name, values in amounts.items()}
    columns |= {"ship": table.text("ship")} if "ship" in table.cells else {}
    columns |= {"notes": notes} if (notes := table.notes + table.describe_unread()) else {}
    return columns | date_keys(keys, times)


def read_times_and_amounts(
    table: Table, times: list[str], amounts: list[str], units: Mapping[str, str] | None = None
) -> tuple[Times, dict[str, Floats]]:
    """Time columns and number columns under one decimal mark, in hours, metres and tonnes. Only `arrival` may have no gaps."""
    filled = [name for name in times if name == "arrival" or not all(map(is_blank, table.cells[name]))]
    numbers = amounts if not filled or holds_dates(table, filled) else filled + amounts
    factors = unit_factors(table, amounts if table.options.dates == "excel" else numbers, units or {})
    plain = {name: values * factors.get(name, 1) for name, values in read_numbers(table, numbers).items()}
    read = read_times(table, filled, plain) if filled else Times({}, None)
    if any(table.units.get(name, "hours") != "hours" for name in filled):
        table.date_order = "plain numbers"
    for name, hours in read.hours.items():
        for row in np.flatnonzero(np.isnan(hours)):
            if name == "arrival" or not is_blank(table.cells[name][row]):
                raise InputError(
                    f"{table.place(row, name)}: '{table.cells[name][row]}' is not a time. "
                    "Write hours, or a date like 2024-03-31 14:30."
                )
    return read, {name: plain[name] for name in amounts}
