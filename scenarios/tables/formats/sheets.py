"""The sheets in a CSV, TSV, JSON, workbook or zip file. All of a file is counted before any of it is parsed."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import ParseError

from ....policies.errors import InputError, refusal
from ....policies.limits import MAX_LINE_BYTES, MAX_TABLE_BYTES
from .delimited import counted_lines, delimited_sheet
from .json_tables import json_sheets
from .json_text import JSON_SUFFIXES, counted_values, is_json
from .sheet_rows import Cell, Row, Sheet, as_text
from .sizes import Tally
from .text import opened
from .workbook_packing import packed_workbook
from .workbooks import workbook_sheets

__all__ = ["Cell", "Row", "Sheet", "as_text", "check_total_size", "is_packed", "read_sheets"]

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", *JSON_SUFFIXES)
_OLD_EXCEL, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, RuntimeError, EOFError, OSError, ValueError, ParseError)
_CHUNK_BYTES = 2 * MAX_LINE_BYTES
_Parser = Callable[[Tally], Iterator[Sheet]]
"""Its tally takes the sizes that show only in parsing."""


def read_sheets(path: Path) -> Iterator[Sheet]:
    parsers, parsed = _counted_file(path, Tally()), Tally()
    while parsers:
        yield from parsers.pop(0)(parsed)


def check_total_size(paths: Sequence[Path]) -> None:
    """Refuse files that are over a limit together. `read_sheets` sees only one of them."""
    tally = Tally()
    if len(paths) > 1:
        for path in filter(Path.is_file, paths):  # A pipe can be read only once.
            _counted_file(path, tally)


def is_packed(data: bytes) -> bool:
    return data.startswith((_OLD_EXCEL, _ZIP))


def _counted_file(path: Path, tally: Tally) -> list[_Parser]:
    with opened(path, MAX_TABLE_BYTES) as file:
        tally.add_file(str(path))
        return _counted(file, str(path), tally, in_zip=False)


def _counted(file: IO[bytes], source: str, tally: Tally, in_zip: bool) -> list[_Parser]:
    """What will parse each table in the file."""
    head = file.read(_CHUNK_BYTES)
    chunks = filter(None, chain([head], iter(partial(file.read, _CHUNK_BYTES), b"")))

    def whole(parts: Iterator[bytes]) -> bytes:
        buffer = io.BytesIO()
        for part in parts:
            tally.add_bytes(source, 0 if in_zip else len(part))
            buffer.write(part)
        return buffer.getvalue()

    if head.startswith(_OLD_EXCEL):
        data = whole(chunks)
        tally.add_workbook_bytes(source, len(data))
        return [partial(workbook_sheets, data, {}, source)]
    if head.startswith(_ZIP):
        try:
            return _unzipped(whole(chunks), source, tally, in_zip)
        except InputError:
            raise
        except _ZIP_FAULTS as error:
            raise refusal("zip-damaged", source, cause=str(error)) from None
    if is_json(head, source):
        return [partial(json_sheets, whole(counted_values(chunks, source, tally)), source)]
    data = whole(counted_lines(chunks, source, tally))
    return [lambda _: iter([delimited_sheet(data, source)])]


def _unzipped(data: bytes, source: str, tally: Tally, in_zip: bool) -> list[_Parser]:
    # Listing a great many members is itself slow, so the entries of the zip's directory are counted first.
    Tally().add_file(source, data.count(b"PK\x01\x02") // 10)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        tally.add_bytes(source, size)
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            tally.add_workbook_bytes(source, size)
            return [partial(workbook_sheets, *packed_workbook(data, archive, source, tally), source)]
        names = sorted(filter(_is_table, archive.namelist()))
        if in_zip or not names:
            raise refusal("zip-without-tables", source)
        tally.add_file(source, len(names) - 1)
        parsers = []
        for name in names:
            with archive.open(name) as member:
                parsers += _counted(member, f"{source}/{name}", tally, in_zip=True)
        return parsers


def _is_table(name: str) -> bool:
    return name.lower().endswith(_TABLE_SUFFIXES) and not Path(name).name.startswith((".", "~$"))
