"""Nested records as flat rows. A list of objects within a record gives a row for each of them."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import Any, NamedTuple

Record = dict[str, Any]

_TIME = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d|\d\d?[-/. ]\w{1,3}[-/. ]\d{4}|\d\d?/\d\d?/\d\d|\d:\d\d|/Date\(")
_EPOCH_SECONDS = 6e8, 4e9
_SAMPLE = 200


class FlatRow(NamedTuple):
    number: int
    """Of the outermost record, from 1."""
    innermost: Record
    parts: tuple[Record, ...]
    """The fields of each level, which rows share with their siblings."""

    def joined(self) -> Record:
        return self.parts[0] if len(self.parts) == 1 else {k: v for part in self.parts for k, v in part.items()}


def is_records(node: Any) -> bool:
    return (
        isinstance(node, list)
        and all(item is None or isinstance(item, dict) for item in node)
        and any(item is not None for item in node)
    )


def count_times(node: Any) -> int:
    """How many values look like a date or a time, in a sample of them."""
    if isinstance(node, dict | list):
        return sum(map(count_times, islice(node.values() if isinstance(node, dict) else node, _SAMPLE)))
    if isinstance(node, float):
        return any(_EPOCH_SECONDS[0] < node / scale < _EPOCH_SECONDS[1] for scale in (1, 1000))
    return isinstance(node, str) and len(node) < 50 and bool(_TIME.search(node))


def flat_rows(records: list[Record]) -> tuple[list[FlatRow], list[str]]:
    """Also the names of the lists that were not followed."""
    level = [_flattened(_feature_fields(record), "") for record in records]
    rows = [FlatRow(at + 1, records[at], (fields,)) for at, (fields, _) in enumerate(level)]
    lists, dropped = [inner for _, inner in level], list[str]()
    while names := list(dict.fromkeys(name for inner in lists for name in inner)):
        chosen = _list_to_follow(names, lists, rows)
        dropped += [name for name in names if name != chosen]
        if chosen is None:
            break
        outer, rows, lists = zip(rows, lists, strict=True), [], []
        for row, branches in outer:
            for item in branches.get(chosen) or [row.innermost]:
                fields, inner = _flattened(item, f"{chosen}.") if chosen in branches else ({}, {})
                rows.append(FlatRow(row.number, item, (*row.parts, fields)))
                lists.append(inner)
    return rows, dropped


def _list_to_follow(names: list[str], lists: list[dict[str, list[Record]]], rows: list[FlatRow]) -> str | None:
    """The one with most times in each object. One without any would only repeat a record that has them."""
    samples: dict[str, list[Record]] = {name: [] for name in names}
    for branches in lists:
        for name, items in branches.items():
            samples[name] += items[: _SAMPLE - len(samples[name])]
    times = {name: count_times(items) for name, items in samples.items()}
    best = max(names, key=lambda name: (times[name] / len(samples[name]), len(samples[name])))
    return best if times[best] or not _has_times(rows[:_SAMPLE]) else None


def _has_times(rows: Iterable[FlatRow]) -> bool:
    return any(count_times(list(row.parts)) for row in rows)


def _feature_fields(record: Record) -> Record:
    """A map's feature, in GeoJSON or ArcGIS's form, is its properties. Its shape is no part of the table."""
    for key in ("properties", "attributes"):
        is_feature = record.get("type") == "Feature" or record.keys() <= {key, "geometry"}
        if key in record and is_feature and isinstance(fields := record[key] or {}, dict):
            others = {k: v for k, v in record.items() if k not in (key, "type", "geometry", "bbox", *fields)}
            return fields | others
    return record


def _flattened(record: Record, prefix: str) -> tuple[Record, dict[str, list[Record]]]:
    """The plain fields under `parent.child` names, and apart from them the lists of objects."""
    if not prefix and not {dict, list} & set(map(type, record.values())):
        return record, {}
    fields, lists = dict[str, Any](), dict[str, list[Record]]()
    for key, value in record.items():
        if isinstance(value, dict):
            inner_fields, inner_lists = _flattened(value, f"{prefix}{key}.")
            fields |= inner_fields
            lists |= inner_lists
        elif isinstance(value, list) and (items := [item for item in value if isinstance(item, dict)]):
            lists[prefix + key] = items
        elif value != []:
            fields[prefix + key] = value
    return fields, lists
