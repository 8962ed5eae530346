"""Reads the files that a scenario's keys name, so that the scenario stands alone."""

from collections.abc import Callable, Mapping
from functools import partial, reduce
from operator import getitem
from pathlib import Path
from typing import Any

import numpy as np

from ...policies.errors import within
from ...policies.notices import Place
from ..schema.overlay import check_depth, flattened, nested


def with_tables_read(
    keys: Mapping[str, Any], folder: Path = Path(), base: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """`keys` with each table that names a file, relative to `folder`, replaced by its columns.

    If they are a what-if's, `base` has the keys that they are laid over.
    """
    check_depth(keys)
    keys = dict(keys)
    for section in ("ships", "stoppages"):
        if isinstance(keys.get(section), Mapping):
            tables = keys[section].items()
            keys[section] = {
                name: _with_file_read(f"{section}.{name}", owner, "table", folder, _at(base, section, name))
                for name, owner in tables
            }
    if isinstance(keys.get("services"), Mapping):
        keys["services"] = {
            name: _with_vessel_read(name, service, folder) for name, service in keys["services"].items()
        }
    if "tide" in keys:
        keys["tide"] = _with_file_read("tide", keys["tide"], "gauge", folder, {})
    if isinstance(keys.get("what_if"), Mapping):
        keys["what_if"] = {
            name: with_tables_read(_undotted(changes), folder, keys) if isinstance(changes, Mapping) else changes
            for name, changes in keys["what_if"].items()
        }
    if isinstance(keys.get("vary"), Mapping):
        keys["vary"] = {key: _values_read(key, values, folder, keys) for key, values in flattened(keys["vary"])}
    return keys


def _values_read(key: str, values: Any, folder: Path, base: Mapping[str, Any]) -> Any:
    if not isinstance(values, list | tuple | range | np.ndarray):
        return values
    values = [value.item() if isinstance(value, np.generic) else value for value in values]
    if not key.endswith((".table", ".gauge", ".vessel")):
        return values
    return [reduce(getitem, key.split("."), with_tables_read(nested({key: value}), folder, base)) for value in values]


def _at(keys: Any, *path: str) -> Mapping[str, Any]:
    for key in path:
        keys = keys.get(key) if isinstance(keys, Mapping) else None
    return keys if isinstance(keys, Mapping) else {}


def _undotted(changes: Mapping[str, Any]) -> Mapping[str, Any]:
    return nested(changes) if all(isinstance(key, str) for key in changes) else changes


def _with_vessel_read(name: str, service: Any, folder: Path) -> Any:
    source = service.get("vessel") if isinstance(service, Mapping) else None
    if isinstance(source, Mapping) and set(source) == {"file"}:
        source = source["file"]
    if not isinstance(source, str | Path):
        return service

    from .vessels.vessel_files import read_vessel_keys

    with within(Place(key=f"services.{name}.vessel")):
        return {**service, "vessel": read_vessel_keys(source, folder)}


def _with_file_read(place: str, owner: Any, key: str, folder: Path, inherited: Mapping[str, Any]) -> Any:
    table = owner.get(key) if isinstance(owner, Mapping) else None
    if isinstance(table, str | Path):
        table = {"file": str(table)}
    if not isinstance(table, Mapping) or "file" not in table or {"arrival_h", "from_h", "level_m"} & set(table):
        return owner

    from .ship_tables import read_ship_table
    from .stoppage_tables import read_spells
    from .tides.gauges import read_gauge

    readers: dict[str, Callable[[Mapping[str, Any], Path], dict[str, Any]]] = {
        "ships": partial(read_ship_table, ship_class={**inherited, **owner}),
        "stoppages": read_spells,
        "tide": read_gauge,
    }
    with within(Place(key=f"{place}.{key}")):
        return {**owner, key: readers[place.partition(".")[0]](table, folder)}
