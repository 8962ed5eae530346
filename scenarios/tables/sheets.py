"""The rows of cells in a CSV, TSV, workbook or zip file."""

import csv
import io
import re
import unicodedata
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from ...policies.errors import InputError
from ...policies.limits import MAX_TABLE_BYTES
from .text import encoding_of, read_bytes

Cell = str | float
"""Text, or a number that a workbook stored as one."""
Row = tuple[int, list[Any]]
"""A line number and its cells."""

_SEPARATORS = "\t;|,"
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_OLD_EXCEL, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


@dataclass(frozen=True)
class Sheet:
    """One file or sheet. Its rows can be read once."""

    source: str
    rows: Iterator[Row]
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    """What a user should know about the reading. It may grow while the rows are read."""


def read_sheets(path: Path) -> Iterator[Sheet]:
    return _sheets(read_bytes(path, MAX_TABLE_BYTES), str(path), MAX_TABLE_BYTES, in_zip=False)


def is_packed(data: bytes) -> bool:
    return data.startswith((_OLD_EXCEL, _ZIP))


def _sheets(data: bytes, source: str, room: int, in_zip: bool) -> Iterator[Sheet]:
    if data.startswith(_OLD_EXCEL):
        yield from _workbook(data, source)
    elif data.startswith(_ZIP):
        try:
            yield from _unzipped(data, source, room, in_zip)
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, UnicodeDecodeError) as error:
            raise InputError(f"{source}: cannot be unpacked: {error}. Save it again.") from None
    else:
        yield _delimited(data, source)


def _unzipped(data: bytes, source: str, room: int, in_zip: bool) -> Iterator[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > room:
            raise InputError(f"{source}: unpacks past the limit of {MAX_TABLE_BYTES / 1e6:,.0f} MB. Split it.")
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            yield from _workbook(data, source)
            return
        names = [
            name
            for name in sorted(archive.namelist())
            if name.lower().endswith(_TABLE_SUFFIXES) and not Path(name).name.startswith((".", "~$"))
        ]
        if in_zip or not names:
            raise InputError(f"{source}: this zip holds no CSV or Excel file at its own level.")
        for name in names:
            yield from _sheets(archive.read(name), f"{source}/{name}", (room - size) // len(names), in_zip=True)


def _workbook(data: bytes, source: str) -> Iterator[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            if sheet.start is not None:
                rows = ([_cell(value) for value in row] for row in sheet.iter_rows())
                label = f"{source}, sheet '{name}'" if len(workbook.sheet_names) > 1 else source
                yield Sheet(label, enumerate(rows, start=1))
    except (CalamineError, OSError) as error:
        raise InputError(f"{source}: cannot be read as a workbook: {error}. Save it again.") from None


def _cell(value: Any) -> Cell:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return value.total_seconds() / 3600
    return float(value) if isinstance(value, int | float) else str(value)


def _delimited(data: bytes, source: str) -> Sheet:
    encoding = encoding_of(data, source)

    def lines() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace", newline="")

    head = list(islice(lines(), 200))
    declared = re.fullmatch(r'"?sep=([^\r\n"])"?\s*', head[0], re.IGNORECASE) if head else None
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _evenness(head, mark))

    def rows() -> Iterator[Row]:
        reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
        line = 1
        try:
            for cells in reader:
                if reader.line_num > line and any(_swallowed_rows(cell, separator) for cell in cells):
                    raise csv.Error("a quotation mark opens here and is not closed")
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"{source}, line {line}: {error}. Check its quotation marks.") from None

    return Sheet(source, islice(rows(), 1 if declared else 0, None), separator)


def _swallowed_rows(cell: str, separator: str) -> bool:
    return any(part.count(separator) >= 2 for part in cell.splitlines()[1:])


def _evenness(lines: list[str], separator: str) -> int:
    """How many lines this separator splits into the same number of cells."""
    try:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator) if len(row) > 1)
    except csv.Error:
        return 0
    return max(widths.values(), default=0)


def as_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return unicodedata.normalize("NFC", " ".join(cell.replace("\u200b", "").strip("\ufeff\x1a").split()))
