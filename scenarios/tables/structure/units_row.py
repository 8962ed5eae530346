"""A row of units under the header, as scientific services and some spreadsheets have."""

from collections.abc import Iterator
from itertools import chain
from typing import get_args

from ....policies.errors import refusal
from ....policies.notices import Place
from ..formats.sheets import Row, as_text
from ..table import Table
from ..values.column_kinds import kind_of
from ..values.units import Quantity, unit_in


def without_units_row(rows: Iterator[Row], titles: list[str], table: Table, source: str) -> Iterator[Row]:
    """What such a row says goes into `table.units_row`."""
    first = next(rows, None)
    if first is None:
        return rows
    line, cells = first
    named = {
        title: text
        for title, text in zip(titles, map(as_text, cells), strict=False)
        if any(unit_in(text, quantity) for quantity in get_args(Quantity))
    }
    if not named or any(kind_of(cell) in ("number", "time", "clock") or as_text(cell)[:1].isdigit() for cell in cells):
        return chain([first], rows)
    if any(table.units_row.setdefault(title, text) != text for title, text in named.items()):
        raise refusal("sheets-differ-in-units", Place(source, line))
    return rows
