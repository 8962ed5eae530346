"""Numbers as people write them. The decimal mark is settled from the whole table."""

import re
from collections.abc import Sequence

import numpy as np

from ...policies.errors import refusal
from ...policies.notices import Place, doubt
from ..schema.distributions import Floats
from .formats.sheets import Cell, as_text
from .table import Table
from .values.cells import as_number, is_blank


def _duration(cell: Cell, column: str) -> float | None:
    """Handling written as 12:30."""
    found = re.fullmatch(r"(\d+):([0-5]\d)(?::([0-5]\d))?", as_text(cell)) if column.startswith("handling") else None
    return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600 if found else None


def read_numbers(table: Table, columns: Sequence[str], *, lenient: bool = False) -> dict[str, Floats]:
    """The columns as numbers, NaN where blank. If `lenient`, a few cells that are no number are too, with a note."""
    distinct = {cell: column for column in columns for cell in dict.fromkeys(table.cells[column])}
    durations = {cell: hours for cell, column in distinct.items() if (hours := _duration(cell, column)) is not None}
    filled = [cell for cell in distinct if not is_blank(cell) and cell not in durations]
    marks = [table.options.decimal] if table.options.decimal else [".", ","]
    readings = {mark: {cell: as_number(cell, mark) for cell in filled} for mark in marks}
    failures = {mark: [cell for cell in filled if readings[mark][cell] is None] for mark in marks}

    def place(cell: Cell) -> Place:
        return table.place(table.cells[distinct[cell]].index(cell), distinct[cell])

    mark = min(marks, key=lambda mark: len(failures[mark]))
    bad = set(failures[mark])
    count = sum(cell in bad for column in columns for cell in table.cells[column]) if bad else 0
    if lenient and 0 < count <= len(table) / 10:
        first = failures[mark][0]
        table.notes.append(doubt("cells-taken-as-blank", place(first), cell=first, more=count - 1))
    for cell in () if lenient and count <= len(table) / 10 else failures[mark]:
        raise refusal("cell-not-a-number", place(cell), cell=cell, mark=mark)
    if mark == "." and failures.get(",") == failures["."]:
        # Between commas, an unquoted point can only be a decimal point.
        for cell in filled:
            if readings["."][cell] != readings[","][cell] and ("," in str(cell) or table.separators != {","}):
                raise refusal(
                    "ambiguous-decimal-mark",
                    place(cell),
                    remedy=table.options.hint("decimal", ".", ","),
                    cell=cell,
                    with_point=readings["."][cell],
                    with_comma=readings[","][cell],
                )
    values = readings[mark] | durations
    return {column: np.array([values.get(cell) for cell in table.cells[column]], dtype=float) for column in columns}


def require_amounts(table: Table, column: str, values: Floats, *, blank_ok: bool = False) -> None:
    """Refuse negative and, unless allowed, blank cells."""
    for row in np.flatnonzero((values < 0) | (np.isnan(values) & (not blank_ok))):
        if np.isnan(values[row]):
            raise refusal("amount-cell-empty", table.place(row, column))
        raise refusal("amount-cell-negative", table.place(row, column), value=values[row])


def read_counts(table: Table, columns: Sequence[str]) -> dict[str, np.ndarray]:
    """Whole numbers of 0 or more."""
    numbers = read_numbers(table, columns)
    for column, values in numbers.items():
        require_amounts(table, column, values)
        for row in np.flatnonzero((values % 1 != 0) | (values > 1e9)):
            raise refusal("cell-not-a-count", table.place(row, column), value=values[row])
    return {column: values.astype(int) for column, values in numbers.items()}
