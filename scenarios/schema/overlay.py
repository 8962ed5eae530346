"""Work on a scenario's raw keys: laying changes over them, and reading the files that they name."""

from collections.abc import Iterator, Mapping
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import numpy as np

from ...policies.errors import InputError

_ALTERNATIVES = (
    {"sd": {"cv"}, "cv": {"sd"}}
    | {"handling_h": {"rate_t_per_h"}, "rate_t_per_h": {"handling_h"}}
    | {"interarrival_h": {"timetable", "table", "lateness_h"}}
    | {"timetable": {"interarrival_h", "monthly_profile", "table"}}
    | {"table": {"interarrival_h", "monthly_profile", "timetable"}}
)
"""For a key, the others that say the same thing in another way, and give way to it."""


def nested(dotted: Mapping[str, Any]) -> dict[str, Any]:
    """`{"a.b": 1}` as `{"a": {"b": 1}}`."""
    tree: dict[str, Any] = {}
    for key, value in dotted.items():
        for part in reversed(key.split(".")):
            value = {part.strip(): value}
        tree = overlaid(tree, value)
    return tree


def flattened(tree: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The dotted keys of `tree` with their values."""
    for key, value in tree.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def overlaid(base: Mapping[str, Any], changes: Mapping[str, Any], depth: int = 0) -> dict[str, Any]:
    """`changes` laid over `base`, key by key. Another kind of distribution, or a ship table, goes in whole.

    A value of None removes its key.
    """
    in_class = depth >= 2  # Higher up, keys are the user's own names.
    replaced = {other for key in changes for other in _ALTERNATIVES.get(key, ())} if in_class else set()
    merged = {key: value for key, value in base.items() if key not in replaced}
    for key, new in changes.items():
        old = merged.get(key)
        for name in base if depth == 1 and key not in base and isinstance(new, Mapping) else ():
            if _is_slip(str(key), name):
                raise InputError(f"'{key}' would be added beside '{name}'. Did you mean '{name}'? If not, rename it.")
        if isinstance(old, Mapping) and isinstance(new, Mapping):
            whole = (depth == 1 and key == "gauge") or (
                in_class and (key == "table" or new.get("dist", old.get("dist")) != old.get("dist"))
            )
            new = new if whole else overlaid(old, new, depth + 1)
        merged[key] = new
        if new is None and old is not None:
            del merged[key]
    return merged


def _is_slip(new: str, old: str) -> bool:
    """Whether a name is another with letters swapped, or one lost or added. A new number or last letter is meant."""
    short, long = sorted((new.lower(), old.lower()), key=len)
    if len(long) < 4 or any(char.isdigit() for char in new + old):
        return False
    return sorted(short) == sorted(long) or any(long[:at] + long[at + 1 :] == short for at in range(len(long) - 1))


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

    from ..readers.part_tables import read_gauge, read_spells
    from ..readers.ship_tables import read_ship_table

    read = {"ships": read_ship_table, "stoppages": read_spells, "tide": read_gauge}[place.partition(".")[0]]
    try:
        return {**owner, key: read(table, folder)}
    except InputError as error:
        raise InputError(f"{place}.{key}: {error}") from None
