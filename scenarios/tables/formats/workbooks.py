"""The visible sheets of a workbook, with merged cells filled and stray cells left out."""

import io
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import date, time, timedelta
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ....policies.errors import refusal
from ....policies.notices import Notice, doubt, term
from .sheet_rows import Cell, Row, Sheet
from .sizes import Tally
from .workbook_packing import Layout, Merge, column_name

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_FAR_ROWS, _FAR_COLUMNS = 20, 10
"""A cell after this many empty rows or columns is not part of the table."""
_FEW = 2
_VALUE = re.compile(r"\d[:/.-]\d|^[\d\s.,]+$")


def workbook_sheets(data: bytes, layouts: Mapping[str, Layout], source: str, tally: Tally) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _faults_reported(source):
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    every = [sheet for sheet in workbook.sheets_metadata if sheet.typ != SheetTypeEnum.ChartSheet]
    visible = [sheet.name for sheet in every if sheet.visible == SheetVisibleEnum.Visible]
    hidden = [sheet.name for sheet in every if sheet.visible != SheetVisibleEnum.Visible]
    skipped = [doubt("hidden-sheets-skipped", source, count=len(hidden), sheets=hidden)] if hidden else []
    for names, notes in ((visible, skipped), (hidden, [doubt("only-hidden-sheets", source)])):
        found = False
        for name in names:
            label = str(term("sheet-of-workbook", file=source, sheet=name)) if len(workbook.sheet_names) > 1 else source
            with _faults_reported(label):
                sheet = workbook.get_sheet_by_name(name)
                grid = _Grid(sheet, layouts.get(name)) if sheet.start is not None else None
            if grid and grid.filled:
                tally.add_rows(label, len(grid.filled), grid.width)
                of_sheet = [*([] if found else notes), *grid.describe_strays(label)]
                yield Sheet(label, _merged_down(grid, label, of_sheet), notes=of_sheet)
                found = True
        if found:
            return


@contextmanager
def _faults_reported(source: str) -> Iterator[None]:
    """Calamine panics at some damage. That is no ordinary exception, and it prints straight to the error stream."""
    from python_calamine import CalamineError

    saved = None
    with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
        saved = os.dup(2)
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    except BaseException as error:
        is_panic = type(error).__name__ == "PanicException"
        if not is_panic and not isinstance(error, CalamineError | OSError | ValueError | OverflowError | IndexError):
            raise
        raise refusal("workbook-damaged" if is_panic else "workbook-unreadable", source, cause=str(error)) from None
    finally:
        if saved is not None:
            os.dup2(saved, 2)
            os.close(saved)


class _Grid:
    """A sheet's filled rows. Rows and columns are numbered as in the workbook, from 0."""

    def __init__(self, sheet: "CalamineSheet", layout: Layout | None) -> None:
        self._sheet = sheet
        (_, left), (bottom, right) = sheet.start or (0, 0), sheet.end or (0, 0)
        self._lines: Sequence[int] = layout.rows if layout else range(bottom + 1)
        self.columns: Sequence[int] = layout.columns[left : right + 1] if layout else range(left, right + 1)
        self.merges: list[Merge] = (layout and layout.merges) or getattr(sheet, "merged_cell_ranges", None) or []
        self.filled = dict[int, int]()
        """How many cells each row has."""
        sparse: dict[int, list[int]] = {at: [] for at in range(sheet.width)}
        short = dict[int, list[int]]()
        for line, values in zip(self._lines, sheet.iter_rows(), strict=False):
            if count := len(values) - values.count(""):
                self.filled[line] = count
                if count <= _FEW:
                    short[line] = [at for at, value in enumerate(values) if value != ""]
                for at in [at for at in sparse if values[at] != ""]:
                    sparse[at].append(line)
                    if len(sparse[at]) > _FEW:
                        del sparse[at]
        self._strays = self._find_strays(sparse, short)
        kept = (at for at in range(sheet.width) if at not in sparse or {(n, at) for n in sparse[at]} - self._strays)
        self.width = max(kept, default=0) + 1

    def _find_strays(self, sparse: dict[int, list[int]], short: dict[int, list[int]]) -> set[tuple[int, int]]:
        """Cells far to the right of the table or far below it, or under it in a row and a column of their own."""
        used = [at for at in range(len(self.columns)) if sparse.get(at, True)]
        widest = max(self.filled.values(), default=0)
        end = max((line for line, count in self.filled.items() if count > _FEW or 2 * count > widest), default=0)
        edge = max((at for at in used if at not in sparse), default=used[0] if used else 0)
        gaps = (b for a, b in pairwise(used) if a >= edge and self.columns[b] - self.columns[a] > _FAR_COLUMNS)
        far_right = [at for at in used if at >= first] if (first := next(gaps, None)) else []
        strays = {(line, at) for at in far_right for line in sparse[at]} if len(far_right) <= _FEW else set()
        if 2 * len(strays) >= sum(self.filled.values()):
            strays = set()
        is_far = False
        for above, line in pairwise(line for line in self.filled if line >= end):
            is_far |= line - above > _FAR_ROWS
            strays |= {(line, at) for at in short[line] if is_far or sparse.get(at) == [line]}
        return strays

    def describe_strays(self, source: str) -> list[Notice]:
        names = [f"{column_name(self.columns[at])}{line + 1}" for line, at in sorted(self._strays)]
        return [doubt("stray-cells-left-out", source, cells=names)] if self._strays else []

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        strays = dict[int, list[int]]()
        for line, at in self._strays:
            strays.setdefault(line, []).append(at)
        for line, values in zip(self._lines, self._sheet.iter_rows(), strict=False):
            if self.filled.get(line, 0) > len(in_row := strays.get(line, ())):
                for at in in_row:
                    values[at] = ""
                yield line, [v if isinstance(v, (str, float)) else _cell(v) for v in values[: self.width]]


def _merged_down(grid: _Grid, source: str, notes: list[Notice]) -> Iterator[Row]:
    """A value merged down fills the rows of data beside it. A title merged over a header in two rows does not."""
    places = {column: at for at, column in enumerate(grid.columns[: grid.width])}
    starts = dict[int, list[tuple[int, int]]]()
    for (top, left), (bottom, _) in grid.merges:
        if bottom > top and left in places:
            starts.setdefault(top, []).append((places[left], bottom))
    running, is_noted = dict[int, tuple[Cell, int, bool]](), False
    for line, cells in grid.rows():
        if running or line in starts:
            is_data = any(isinstance(cell, float) or _VALUE.search(cell) for cell in cells)
            running = {at: merge for at, merge in running.items() if line <= merge[1]}
            for at, (value, _, began_in_data) in running.items():
                if cells[at] == "" and (is_data or began_in_data):
                    cells[at] = value
                    if isinstance(value, float) and not is_noted:
                        is_noted = True
                        notes.append(
                            doubt("merged-number-repeated", source, cell=f"{column_name(grid.columns[at])}{line + 1}")
                        )
            running |= {at: (cells[at], bottom, is_data) for at, bottom in starts.get(line, ())}
        yield line + 1, cells


def _cell(value: Any) -> Cell:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return value.total_seconds() / 3600
    return float(value) if isinstance(value, int | float) else str(value)
