"""A table of boxes with origins down the side and destinations along the top."""

import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....policies.errors import refusal
from ....policies.limits import MAX_PORTS
from ....policies.notices import Notice, Place, doubt
from ...tables.formats.sheets import Row, Sheet, as_text, read_sheets
from ...tables.formats.text import folded
from ...tables.numbers import read_counts
from ...tables.options import TableOptions
from ...tables.structure.header_row import filled_rows
from ...tables.structure.totals import is_total
from ...tables.table import Table
from ...tables.values.cells import as_number, is_blank


class _Found(NamedTuple):
    sheet: Sheet
    head: Row
    body: list[Row]

    def holds_numbers(self) -> bool:
        """A schedule also names ports across and down, but holds words and dates."""
        inner = [as_text(cell) for _, cells in self.body for cell in cells[1:]]
        numbers = [text for text in inner if is_blank(text) or re.fullmatch(r"[xX]|-?[\d.,\s]+", text)]
        return len(numbers) > 0.7 * len(inner)

    def is_symmetric(self) -> bool:
        """As a table of distances is."""
        values = {
            (folded(as_text(cells[0])), folded(as_text(top))): as_number(cell, ".")
            for _, cells in self.body
            for top, cell in zip(self.head[1][1:], cells[1:], strict=False)
        }
        return all(values.get((top, side)) == value for (side, top), value in values.items())


def read_matrix(
    path: Path, options: TableOptions, not_a_list: Notice, notices: list[Notice]
) -> tuple[list[str], np.ndarray]:
    """The ports in order, and the boxes. A blank cell is 0. The first origin and last destination may be left out."""
    found = list[_Found]()
    for sheet in read_sheets(path):
        found += filter(None, [_find(sheet)])
        notices += sheet.notes
    if not found:
        raise refusal("no-cargo-table", cause=not_a_list)
    best, *others = sorted(found, key=lambda matrix: (not matrix.holds_numbers(), matrix.is_symmetric()))
    if unread := [other.sheet.source for other in others if other.holds_numbers()]:
        notices.append(doubt("several-matrices", read=best.sheet.source, unread=unread))
    return _matrix(*best, options)


def _find(sheet: Sheet) -> _Found | None:
    """From the first row whose names come again down the side."""
    rows = [row for row in islice(filled_rows(sheet.rows), 200) if any(map(as_text, row[1]))]
    rows = [row for row in rows if sum(bool(as_text(cell)) for cell in row[1]) > 1 or len(row[1]) > 2]
    for at in range(len(rows) - 1):
        margin = min(_indent(row) for row in rows[at:])
        head, *body = [(line, cells[margin:]) for line, cells in rows[at:]]
        tops, sides = ({folded(as_text(cell)) for cell in cells} for cells in (head[1][1:], (r[1][0] for r in body)))
        if len(tops & sides - {""}) >= max(len(sides) - 2, 1) and not all(map(_is_number, head[1])):
            return _Found(sheet, head, body)
    return None


def _indent(row: Row) -> int:
    return next(at for at, cell in enumerate(row[1]) if as_text(cell))


def _is_number(cell: str | float) -> bool:
    return as_number(cell, ".") is not None


def _matrix(sheet: Sheet, head: Row, body: list[Row], options: TableOptions) -> tuple[list[str], np.ndarray]:
    titles = [as_text(cell) for cell in head[1]]
    while not titles[-1]:
        titles.pop()
    body = [row for row in body if not is_total(row[1][0])]
    for line, cells in body:
        if len(cells) < len(titles) or not all(map(is_blank, cells[len(titles) :])):
            raise refusal("matrix-row-uneven", Place(sheet.source, line), count=len(cells) - 1, ports=len(titles) - 1)
    wanted = {
        at: title
        for at, title in enumerate(titles)
        if at and not is_total(title) and folded(title).split()[:1] != ["total"]
    }
    origins, destinations = [as_text(cells[0]) for _, cells in body], list(wanted.values())
    for names in (origins, destinations):
        if len({*map(folded, names)} - {""}) != len(names) or len(names) > MAX_PORTS:
            raise refusal(
                "matrix-origins" if names is origins else "matrix-destinations", sheet.source, limit=MAX_PORTS
            )
    tops, sides = [*map(folded, destinations)], [*map(folded, origins)]
    lacks_first = sides[0] not in tops and (tops[0] in sides or len(tops) == 1)
    ports = [origins[0]] * lacks_first + destinations
    index = {folded(port): at for at, port in enumerate(ports)}
    for (line, _), origin in zip(body, origins, strict=True):
        if folded(origin) not in index:
            raise refusal("matrix-port-unknown", Place(sheet.source, line), port=origin)
    table = Table(
        sheet.source,
        options,
        cells={
            title: [0.0 if is_blank(cells[at]) or as_text(cells[at]) in "xX" else cells[at] for _, cells in body]
            for at, title in wanted.items()
        },
        headers={title: title for title in destinations},
        files=[sheet.source] * len(body),
        lines=[line for line, _ in body],
        separators={sheet.separator},
    )
    boxes = np.zeros((len(ports), len(ports)))
    boxes[np.ix_([index[side] for side in sides], [index[top] for top in tops])] = np.array(
        list(read_counts(table, destinations).values())
    ).T
    return ports, boxes
