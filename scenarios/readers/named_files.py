"""Reads the files that a scenario's keys name, so that the scenario stands alone."""

from collections.abc import Mapping
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import numpy as np

from ...policies.errors import InputError
from ..schema.overlay import flattened, nested


def with_tables_read(keys: Mapping[str, Any], folder: Path = Path()) -> dict[str, Any]:
    """`keys` with each table that names a file, relative to `folder`, replaced by its columns."""
    keys = dict(keys)
    for section in ("ships", "stoppages"):
        if isinstance(keys.get(section), Mapping):
            tables = keys[section].items()
            keys[section] = {name: _with_file_read(f"{section}.{name}", own, "table", folder) for name, own in tables}
    if "tide" in keys:
        keys["tide"] = _with_file_read("tide", keys["tide"], "gauge", folder)
    if isinstance(keys.get("what_if"), Mapping):
        keys["what_if"] = {
            name: with_tables_read(_undotted(changes), folder) if isinstance(changes, Mapping) else changes
            for name, changes in keys["what_if"].items()
        }
    if isinstance(keys.get("vary"), Mapping):
        keys["vary"] = {key: _values_read(key, values, folder) for key, values in flattened(keys["vary"])}
    return keys


def _values_read(key: str, values: Any, folder: Path) -> Any:
    if not isinstance(values, list | tuple | range | np.ndarray):
        return values
    values = [value.item() if isinstance(value, np.generic) else value for value in values]
    if not key.endswith((".table", ".gauge")):
        return values
    return [reduce(getitem, key.split("."), with_tables_read(nested({key: value}), folder)) for value in values]


def _undotted(changes: Mapping[str, Any]) -> Mapping[str, Any]:
    return nested(changes) if all(isinstance(key, str) for key in changes) else changes


def _with_file_read(place: str, owner: Any, key: str, folder: Path) -> Any:
    table = owner.get(key) if isinstance(owner, Mapping) else None
    if isinstance(table, str | Path):
        table = {"file": str(table)}
    if not isinstance(table, Mapping) or "file" not in table or {"arrival_h", "from_h", "level_m"} & set(table):
        return owner

    from .part_tables import read_gauge, read_spells
    from .ship_tables import read_ship_table

    read = {"ships": read_ship_table, "stoppages": read_spells, "tide": read_gauge}[place.partition(".")[0]]
    try:
        return {**owner, key: read(table, folder)}
    except InputError as error:
        raise InputError(f"{place}.{key}: {error}") from None
