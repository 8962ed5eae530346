"""The columns of a user's table, with the place that each row came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress
from typing import Any, SupportsIndex

from ...policies.notices import Notice, Place, Term, doubt, term
from .formats.sheets import Cell, as_text
from .options import TableOptions
from .reading import Reading
from .values.column_kinds import Kind


@dataclass
class Table:
    """The recognised columns of one or more files, with the place that each row came from."""

    source: str
    options: TableOptions
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    fingerprints: list[int] = field(default_factory=list)
    """Equal for rows that are the same in every column, read or not."""
    separators: set[str | None] = field(default_factory=set)
    notes: list[Notice] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    """The titles of the other columns."""
    totals: list[Place] = field(default_factory=list)
    """The places of the rows of totals."""
    others: dict[str, list[Cell]] = field(default_factory=dict)
    """The cells of the other columns, by title. A large table that is complete by name keeps only its labels."""
    kinds: dict[str, Kind] = field(default_factory=dict)
    """What every column holds, by title."""
    parts: dict[str, list[str]] = field(default_factory=dict)
    """For the title of a column that is joined from several, all their titles."""
    shares_date: set[str] = field(default_factory=set)
    """The titles of times of day that took the row's one date."""
    selected: list[bool] = field(default_factory=list)
    """Which rows meet the filters. The rest are here only where the reader has to join rows first."""
    misshapen: list[tuple[str, int]] = field(default_factory=list)
    """The file and line of each row that was skipped, since its cells are out of place."""
    units: dict[str, str] = field(default_factory=dict)
    units_row: dict[str, str] = field(default_factory=dict)
    """What a row of units under the header says, by title."""
    assumed_units: set[str] = field(default_factory=set)
    """The columns whose unit nothing names."""
    date_order: str | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: SupportsIndex, column: str) -> Place:
        return Place(self.files[row], self.lines[row], self.headers[column])

    def describe_unread(self) -> list[Notice]:
        return [doubt("columns-not-used", self.source, titles=list(self.unread))] if self.unread else []

    def text(self, column: str) -> list[str]:
        clean = cache(as_text)
        return [clean(cell) for cell in self.cells.get(column, [""] * len(self))]

    def take(self, column: str, title: str) -> None:
        """Make one of the other columns ours."""
        self.cells[column], self.headers[column] = self.others.pop(title), title
        self.unread = [other for other in self.unread if other != title]

    def release(self, column: str) -> None:
        """The reverse, for a column that turns out to be of no use."""
        title = self.headers.pop(column)
        self.others[title] = self.cells.pop(column)
        self.unread.append(title)

    def only(self, wanted: Iterable[Any]) -> "Table":
        """The rows that a mask picks."""
        mask = list(wanted)
        by_row = {
            key: list(compress(getattr(self, key), mask)) for key in ("files", "lines", "fingerprints", "selected")
        }
        cells, others = (
            {key: list(compress(column, mask)) for key, column in by.items()} for by in (self.cells, self.others)
        )
        return replace(self, cells=cells, others=others, **by_row)  # type: ignore[arg-type]

    def reading(self) -> Reading:
        columns = {column: self.parts.get(title, [title]) for column, title in self.headers.items()}
        unused = [part for title in self.unread for part in self.parts.get(title, [title])]
        return Reading(self.source, columns, list(dict.fromkeys(unused)), dict(self.units), self.date_order)


def line_numbers(lines: Sequence[int], most: int = 5) -> Term:
    """Only the first few, since a notice is saved and a large file may have thousands."""
    if len(lines) > most:
        return term("first-table-lines", lines=list(lines[:most]), more=len(lines) - most)
    return term("table-lines", count=len(lines), lines=list(lines))
