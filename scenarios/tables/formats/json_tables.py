"""The tables in a JSON document, wherever they are wrapped and however they are laid out."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

from ....policies.errors import refusal
from ....policies.notices import Notice, at, doubt, term
from .json_records import Record, count_times, flat_rows, is_records
from .json_text import Document, parse_json
from .sheet_rows import Cell, Row, Sheet
from .sizes import Tally

_HEADER_KEY = re.compile(r"field|col|head|title|schema|key|name|var", re.IGNORECASE)
_UNIT_KEY = re.compile(r"(?:^|[\W_])(?:[Uu]nits?|uom|UOM)$|[a-z]Units?$")
_NAME_KEYS = ("name", "id", "label", "title", "field", "text")
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass
class _Found:
    path: str
    records: list[Record] = field(default_factory=list)
    arrays: list[list[Any]] = field(default_factory=list)
    """Rows that have no keys, the titles first."""
    notes: list[Notice] = field(default_factory=list)


def json_sheets(data: bytes, source: str, tally: Tally) -> Iterator[Sheet]:
    try:
        document = parse_json(data, source)
        root = document.root
        tables = list(_tables(root, "", {}))
        if isinstance(root, dict) and _is_one_record(root, tables):
            tables = [_Found("", [root])]
        if not tables:
            return
        tally.add_file(source, len(tables) - 1)
        tables.sort(key=lambda table: (not count_times(table.records or table.arrays), -len(table.records)))
        for table in tables:
            yield _sheet(table, f"{source}, '{_cell(table.path)}'" if len(tables) > 1 else source, document, tally)
    except RecursionError:
        raise refusal("json-nested-too-deeply", source) from None


def _is_one_record(root: Record, tables: list[_Found]) -> bool:
    """JSON Lines of one line. A wrapper has at most the time at which it was made."""
    plain = [value for value in root.values() if not isinstance(value, dict | list)]
    inner = any(count_times(table.records or table.arrays) for table in tables)
    return not tables or (count_times(plain) >= 2 and not inner)


def _tables(node: Any, path: str, units: Record) -> Iterator[_Found]:
    if is_records(node):
        yield _Found(path, _with(units, [record for record in node if record is not None]))
    elif _is_arrays(node):
        if all(is_records(page) or not page for page in node):
            yield from _tables(list(chain.from_iterable(node)), path, units)
        else:
            yield _Found(path, arrays=node)
    elif isinstance(node, list) and any(isinstance(item, dict) for item in node):
        records = [item for item in node if isinstance(item, dict)]
        left_out = doubt("json-entries-left-out", count=len(node) - len(records))
        yield _Found(path, _with(units, records), notes=[left_out])
    elif isinstance(node, dict):
        units = units | _units(node)
        if table := _under_header(node, path) or _keyed(node, path) or _from_columns(node, path):
            table.records = _with(units, table.records)
            yield table
        else:
            for key, value in node.items():
                if not (key == "fields" and "features" in node):
                    yield from _tables(value, f"{path}.{key}".lstrip("."), units)


def _units(wrapper: Record) -> Record:
    """A unit that is stated once, beside the table or in its metadata, holds for every row."""
    beside = [value for value in wrapper.values() if isinstance(value, dict)]
    return {
        key: value
        for part in (*(beside if len(beside) <= 3 else ()), wrapper)
        for key, value in part.items()
        if isinstance(value, str) and _UNIT_KEY.search(key)
    }


def _with(extra: Record, records: list[Record]) -> list[Record]:
    for key, value in extra.items():
        for record in records:
            record.setdefault(key, value)
    return records


def _is_arrays(node: Any) -> bool:
    return isinstance(node, list) and bool(node) and all(isinstance(item, list) for item in node)


def _is_column(node: Any) -> bool:
    return isinstance(node, list) and bool(node) and not any(isinstance(item, dict | list) for item in node)


def _under_header(node: Record, path: str) -> _Found | None:
    """An array of titles beside an array of rows."""
    tables = [rows for rows in node.values() if _is_arrays(rows) and not is_records(rows[0])]
    if len(tables) != 1:
        return None
    widths = {len(row) for row in tables[0]}
    headers = [(len(titles) in widths, is_named, titles) for is_named, titles in _headers(node, depth=2)]
    fits, is_named, titles = max(headers, key=lambda header: header[:2], default=(False, False, []))
    return _Found(path, arrays=[titles, *tables[0]]) if fits or is_named else None


def _headers(node: Record, depth: int) -> Iterator[tuple[bool, list[str]]]:
    for key, value in node.items():
        is_named = bool(_HEADER_KEY.search(key))
        if isinstance(value, dict) and depth:
            yield from _headers(value, depth - 1)
        elif is_records(value):
            name = next((name for name in _NAME_KEYS if all(item and name in item for item in value)), None)
            if name and is_named:
                yield True, [item[name] for item in value]
        elif _is_column(value) and all(isinstance(title, str) for title in value):
            yield is_named, value


def _keyed(node: Record, path: str) -> _Found | None:
    """Like records, or lists of them, each under its own key. The keys become a column."""
    parts = {key: value for key, value in node.items() if value and isinstance(value, dict | list)}
    groups = {key: [value] if isinstance(value, dict) else value for key, value in parts.items()}
    if len(groups) < 2 or not all(map(is_records, groups.values())):
        return None
    keys = [set(next(filter(None, group), ())) for group in groups.values()]
    usual = {key for key, count in Counter(chain.from_iterable(keys)).items() if 2 * count > len(keys)}
    if sum(2 * len(names & usual) > len(names) for names in keys) < 0.75 * len(keys):
        return None
    if all(key.isdecimal() for key in usual) and all(isinstance(part, dict) for part in parts.values()):
        columns = [column for (column,) in groups.values()]  # Each is keyed by the number of the row.
        index = dict.fromkeys(chain.from_iterable(columns))
        return _Found(path, arrays=[list(parts), *([column.get(row) for column in columns] for row in index)])
    title = "key" if "key" not in usual else "outer key"
    records = [_with({title: key}, [*filter(None, group)]) for key, group in groups.items()]
    lists = [_cell(key) for key, part in parts.items() if isinstance(part, list)]
    notes = [doubt("json-lists-joined", lists=lists, title=title)] if lists else []
    return _Found(path, list(chain.from_iterable(records)), notes=notes)


def _from_columns(node: Record, path: str) -> _Found | None:
    columns = {key: value for key, value in node.items() if _is_column(value)}
    length, _ = max(Counter(map(len, columns.values())).items(), key=lambda pair: pair[::-1], default=(0, 0))
    if len(columns) < 2 or _holds_table(node):
        return None
    even = {key: column for key, column in columns.items() if len(column) == length}
    uneven = [_cell(key) for key in columns if key not in even]
    notes = [doubt("json-columns-uneven", titles=uneven, length=length)] if uneven else []
    return _Found(path, arrays=[list(even), *map(list, zip(*even.values(), strict=True))], notes=notes)


def _holds_table(node: Record) -> bool:
    return any(is_records(value) or (isinstance(value, dict) and _holds_table(value)) for value in node.values())


def _sheet(table: _Found, source: str, document: Document, tally: Tally) -> Sheet:
    notes, by_line = table.notes, False
    rows: Iterator[Row]
    if table.arrays:
        tally.add_rows(source, len(table.arrays), max(map(len, table.arrays)))
        rows = ((number, [*map(_cell, values)]) for number, values in enumerate(table.arrays))
    else:
        flat, dropped = flat_rows(table.records)
        if dropped:
            notes.append(doubt("json-lists-not-read", lists=list(map(_cell, dropped))))
        titles = list(dict.fromkeys(key for row in flat for part in row.parts for key in part))
        tally.add_rows(source, len(flat), len(titles))
        lines = [document.lines[id(row.innermost)] for row in flat]
        by_line = len(lines) < 2 or len(set(lines)) > 1
        numbers = lines if by_line else [row.number for row in flat]
        body = ([_cell(value) for value in map(row.joined().get, titles)] for row in flat)
        rows = chain([(1, [*map(_cell, titles)])], zip(numbers, body, strict=True))
    label = source if by_line else str(term("file-counted-by-record", file=source))
    return Sheet(label, rows, notes=[at(source, notice) for notice in notes])


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value if value.isascii() else _SURROGATE.sub("\ufffd", value)
    if isinstance(value, float):
        return value if abs(value) != float("inf") else str(value)
    if isinstance(value, list | dict):
        items = value.values() if isinstance(value, dict) else value
        return ", ".join(f"{cell:.15g}" if isinstance(cell, float) else cell for cell in map(_cell, islice(items, 100)))
    return "" if value is None else str(value).lower()
