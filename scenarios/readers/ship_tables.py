"""A table of ships, for a scenario's class."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..tables.numbers import require_amounts
from ..tables.table import Table
from ..tables.table_reader import NoSuchTable
from .common.headers import SHIP_TABLE
from .common.named_tables import date_keys, read_named_table, read_times_and_amounts, reading_keys
from .common.schedules import describe_handling, scheduled_handling_h, stay_columns, take_berthing_as_arrival
from .common.table_doubts import on_midnights, on_stays

_KEYS = {
    "handling": "handling_h",
    "cargo": "cargo_t",
    "moves": "moves",
    "weight": "weight",
    "length": "length_m",
    "draught": "draught_m",
}


def read_ship_table(keys: Mapping[str, Any], folder: Path, ship_class: Mapping[str, Any]) -> dict[str, Any]:
    """The columns of the file that a scenario's `table` names, as the keys of a `ShipTable`.

    A schedule's stays are the handling, unless the other keys of the class give that.
    """
    table = _read(keys, folder)
    given = {key for key, value in ship_class.items() if value is not None}
    uses_cranes = "cargo" in given and ("cargo_t" in given or "cargo" in table.cells)
    uses_cranes = uses_cranes or "moves" in given or ("moves" in table.cells and "moves_per_h" in given)
    stay = stay_columns(table, needs_handling=not uses_cranes and not given & {"handling_h", "rate_t_per_h"})
    measured = [name for name in _KEYS if name in table.cells]
    if "moves" in measured and ("cargo" in measured or given & {"cargo_t", "rate_t_per_h"}):
        measured.remove("cargo" if "moves_per_h" in given and "cargo" in measured else "moves")
    times, amounts = read_times_and_amounts(table, ["arrival", *stay], measured, keys.get("units"))
    for name, values in amounts.items():
        require_amounts(table, name, values)
    if stay:
        amounts["handling"] = scheduled_handling_h(table, times)
    doubts = [*table.describe_unread(), *on_midnights(table, times)]
    doubts += on_stays(table, amounts["handling"]) if "handling" in amounts else ()
    columns = {"file": keys["file"], "arrival_h": times.hours["arrival"].tolist()}
    columns |= {_KEYS[name]: values.tolist() for name, values in amounts.items()}
    columns |= {"ship": table.text("ship")} if "ship" in table.cells else {}
    return columns | date_keys(keys, times) | reading_keys(table, doubts, describe_handling(table))


def _read(keys: Mapping[str, Any], folder: Path) -> Table:
    try:
        return read_named_table(keys, folder, SHIP_TABLE, ["arrival"])
    except NoSuchTable:
        with suppress(NoSuchTable):
            table = read_named_table(keys, folder, SHIP_TABLE, ["berthing"])
            take_berthing_as_arrival(table)
            return table
        raise
