"""A workbook's XML counted, and its empty stretches closed up.

Calamine holds a sheet as a full rectangle, so one far-off cell would cost all the empty ones on the way to it.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from html import unescape
from xml.etree import ElementTree

from ....policies.limits import MAX_TABLE_COLUMNS
from .sizes import Tally

Merge = tuple[tuple[int, int], tuple[int, int]]
"""The first and last row and column of merged cells, from 0."""

_SMALL_AREA = 100_000
_XLSX_TAG = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s/>])([^<>]*)>")
_XLSX_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d*)["']""")
_ODS_TABLE = re.compile(rb"(<table:table\s[^<>]*(?<!/)>)(.*?)(</table:table>|\Z)", re.DOTALL)
_ODS_ROW = re.compile(rb"<table:table-row(?=[\s/>])([^<>]*?)(?:/>|>(.*?)(?:</table:table-row>|\Z))", re.DOTALL)
_ODS_CELL = re.compile(rb"<(table:(?:covered-)?table-cell)([^<>]*?)(?:/>|>.*?(?:</\1>|\Z))", re.DOTALL)
_ODS_COUNT = re.compile(rb"""table:number-(\w+-\w+)=["'](\d{1,18})["']""")


@dataclass
class Layout:
    """Where a packed sheet's rows and columns stood, from 0."""

    rows: list[int]
    columns: list[int]
    merges: list[Merge] = field(default_factory=list)


def packed_workbook(
    data: bytes, archive: zipfile.ZipFile, source: str, tally: Tally
) -> tuple[bytes, dict[str, Layout]]:
    """The workbook to parse, and the layout of each sheet that was packed."""
    if "content.xml" in archive.namelist():
        parts, layouts = _packed_ods(archive.read("content.xml"), source, tally)
    else:
        parts, layouts = _packed_xlsx(archive, source, tally)
    if not parts:
        return data, layouts
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name in dict.fromkeys(archive.namelist()):
            packed.writestr(name or "_", parts[name] if name in parts else archive.read(name))
    return buffer.getvalue(), layouts


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@cache
def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[:-9:-1])) - 1


def _layout(rows: Iterable[int], columns: set[int], source: str, tally: Tally) -> Layout:
    """One empty column stays of each gap, so that no columns become neighbours."""
    layout = Layout(sorted(rows), sorted(columns | {column - 1 for column in columns if column > min(columns)}))
    tally.add_rows(source, len(layout.rows), len(layout.columns))
    return layout


def _places(kept: list[int]) -> dict[int, int]:
    return {old: new for new, old in enumerate(kept)}


def _packed_xlsx(archive: zipfile.ZipFile, source: str, tally: Tally) -> tuple[dict[str, bytes], dict[str, Layout]]:
    sheets = list(_xlsx_sheets(archive))
    tally.add_file(source, max(len(sheets) - 1, 0))
    counted = []
    for name, part in sheets:  # The quick count of every sheet comes before the slower work on any.
        xml = archive.read(part)
        filled = xml.count(b"</c>") or xml.count(b":c>")
        tally.add_workbook_cells(source, filled)
        counted.append((name, part, xml, filled))
    parts, layouts = _without_false_counts(archive), {}
    for name, part, xml, filled in counted:
        height, width = _xlsx_extent(xml)
        is_sparse = height * width > max(_SMALL_AREA // len(sheets), 2 * filled)
        if is_sparse or width > MAX_TABLE_COLUMNS or not height * width:
            parts[part], layouts[name] = _packed_sheet(xml, source, tally)
            height, width = len(layouts[name].rows), len(layouts[name].columns)
        else:
            tally.add_rows(source, height, width)
        tally.add_workbook_cells(source, max(height * width // 4 - filled, 0))  # An empty cell costs less.
    return parts, layouts


def _without_false_counts(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """Calamine sets room aside for the stated number of strings, and ends the process if it gets none."""
    parts = {}
    for part in (part for part in archive.namelist() if part.lower().endswith("sharedstrings.xml")):
        strings = archive.read(part)
        if (stated := re.search(rb'uniqueCount="(\d+)"', strings)) and float(stated[1]) > len(strings):
            parts[part] = strings.replace(stated[0], b"", 1)
    return parts


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and its file in the zip."""
    files = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    book = next((name for name in files if re.fullmatch(r"([^/]*/)?workbook\.xml", name)), "")
    folder = book.removesuffix("workbook.xml")
    if not book or (links := f"{folder}_rels/workbook.xml.rels") not in files:
        return
    targets = {link.get("Id"): link.get("Target", "").lower() for link in _parsed(archive, files[links])}
    for sheet in _parsed(archive, files[book]).iterfind(".//{*}sheet"):
        target = targets.get(next((link for key, link in sheet.items() if key.endswith("}id")), None), "")
        if part := files.get(folder + target) or files.get(target.lstrip("/")):
            yield sheet.get("name", ""), part


def _parsed(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    return ElementTree.fromstring(re.sub(rb"^[^<]*(<\?xml[^>]*>)?", b"", archive.read(part)))


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    """The rows and columns up to the last cell, or 0 if the cells do not all open with their place."""
    height = width = placed = 0
    for start in range(0, len(xml), 10_000_000):
        end = xml.find(b">", start + 10_000_000) + 1 or len(xml)
        places = re.findall(rb'<c r="([A-Z]+\d{1,18})"', xml[xml.find(b">", start) + 1 : end])
        text = b" ".join(places)
        placed += len(places)
        height = max([height, *map(int, set(text.translate(None, bytes(range(65, 91))).split()))])
        width = max([width, *(_column_number(name) + 1 for name in set(text.translate(None, b"0123456789").split()))])
    return (height, width) if placed == xml.count(b"<c ") and b"<c>" not in xml else (0, 0)


def _xlsx_cells(xml: bytes) -> Iterator[tuple[re.Match[bytes], int, int]]:
    """The opening tag, row and column of every cell. One that states no place follows the one before."""
    row = column = -1
    for tag in _XLSX_TAG.finditer(xml):
        letters, digits = place.groups() if (place := _XLSX_PLACE.search(tag[2])) else (b"", b"")
        if tag[1] == b"row":
            row, column = int(digits) - 1 if digits else row + 1, -1
        else:
            column = _column_number(letters) if letters else column + 1
            yield tag, int(digits) - 1 if digits else row, column


def _packed_sheet(xml: bytes, source: str, tally: Tally) -> tuple[bytes, Layout]:
    rows, columns = set(), set()
    for tag, row, column in _xlsx_cells(xml):
        if not tag[2].endswith(b"/"):
            rows.add(row)
            columns.add(column)
    layout = _layout(rows, columns, source, tally)
    new_rows, names = _places(layout.rows), {old: column_name(new).encode() for new, old in enumerate(layout.columns)}
    packed, done = io.BytesIO(), 0
    for tag, row, column in _xlsx_cells(xml):
        packed.write(xml[done : tag.start()])
        done = tag.end()
        if not tag[2].endswith(b"/"):
            opening, others = xml[tag.start() : tag.end(1)], _XLSX_PLACE.sub(b"", tag[2])
            packed.write(b'%b r="%b%d"%b>' % (opening, names[column], new_rows[row] + 1, others))
    packed.write(xml[done:])
    return re.sub(rb"<(?:\w+:)?dimension\s[^<>]*/>", b"", packed.getvalue(), count=1), layout


def _packed_ods(xml: bytes, source: str, tally: Tally) -> tuple[dict[str, bytes], dict[str, Layout]]:
    layouts = {}
    tally.add_workbook_cells(source, stated := xml.count(b"office:value-type"))
    Tally().add_rows(source, xml.count(b"</table:table-row>"), 1)

    def packed(table: re.Match[bytes]) -> bytes:
        nonlocal stated
        tally.add_file(source)
        rows, merges = _ods_rows(table[2], source, tally)
        layout = _layout(rows, {column for cells in rows.values() for column in cells}, source, tally)
        area = len(layout.rows) * len(layout.columns)
        tally.add_workbook_cells(source, max(area - stated, 0))
        stated = max(stated - area, 0)
        name = re.search(rb"""table:name=(["'])(.*?)\1""", table[1])
        layouts[unescape(name[2].decode()) if name else ""] = Layout(layout.rows, layout.columns, merges)
        lines = (b"".join(cells.get(at, b"<table:table-cell/>") for at in layout.columns) for cells in rows.values())
        return table[1] + b"".join(b"<table:table-row>%b</table:table-row>" % line for line in lines) + table[3]

    return {"content.xml": _ODS_TABLE.sub(packed, xml)}, layouts


def _ods_rows(xml: bytes, source: str, tally: Tally) -> tuple[dict[int, dict[int, bytes]], list[Merge]]:
    """The XML of each filled cell by row and column, with repeats written out."""
    rows, merges, row, written = dict[int, dict[int, bytes]](), list[Merge](), 0, Tally()
    for line in _ODS_ROW.finditer(xml):
        height, cells, column = int(dict(_ODS_COUNT.findall(line[1])).get(b"rows-repeated", 1)), {}, 0
        for cell in _ODS_CELL.finditer(line[2] or b""):
            counts = dict(_ODS_COUNT.findall(cell[2]))
            width = int(counts.get(b"columns-repeated", 1))
            if b"office:" in cell[2]:
                if width * height > 1:
                    Tally().add_rows(source, height, width)
                    written.add_workbook_cells(source, width * height)
                    tally.add_workbook_bytes(source, len(cell[0]) * (width * height - 1))
                single = _ODS_COUNT.sub(b"", cell[0]) if counts else cell[0]
                cells.update(dict.fromkeys(range(column, column + width), single))
                if (span := int(counts.get(b"rows-spanned", 1))) > 1:
                    merges += [((row, at), (row + span - 1, at)) for at in range(column, column + width)]
            column += width
        if cells:
            rows.update(dict.fromkeys(range(row, row + height), cells))
        row += height
    return rows, merges
