"""The one reader of users' tables: it finds the header, picks the columns and filters the rows."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, islice
from pathlib import Path
from typing import SupportsIndex

from ...policies.errors import InputError, listed, suggest
from .filters import Filters
from .headers import HOUR_UNITS, Headers
from .sheets import Cell, Row, Sheet, as_text, read_sheets
from .text import folded
from .time_of_day import clock_columns, with_clock, with_subtitles

DATE_FORMS = ("day-first", "month-first", "hours", "excel")
_TITLE_ROWS = 50
_TOTALS = {"total", "totals", "grand total", "sum", "total geral", "total general", "soma", "suma"}
_TOTALLED = ("loaded", "load", "discharged", "boxes", "containers", "teu", "out", "in", "calls", "hours", "ships")
Variants = Callable[[str], str | None]
"""Names the column that an unknown title stands for. A name that starts with a required one meets that need."""


@dataclass(frozen=True)
class TableOptions:
    """What a user can say about a table that the table does not settle."""

    where: Sequence[tuple[str, str]] = ()
    """Keep rows with these values. Values for one column are alternatives."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header for each of our column names, where it is not recognised. A sheet without it may use a usual one."""
    dates: str | None = None
    decimal: str | None = None

    @classmethod
    def of(
        cls,
        where: Mapping[str, str] | Iterable[tuple[str, str]] | None,
        columns: Mapping[str, str] | None,
        dates: str | None,
        decimal: str | None,
    ) -> "TableOptions":
        return cls(list(where.items() if isinstance(where, Mapping) else where or []), columns or {}, dates, decimal)

    def __post_init__(self) -> None:
        if self.dates not in (None, *DATE_FORMS):
            raise InputError(f"dates: '{self.dates}' is not known. {suggest(str(self.dates), DATE_FORMS)}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal: must be '.' or ',', not '{self.decimal}'.")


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
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    """The titles of the other columns."""
    totals: list[str] = field(default_factory=list)
    """The places of the rows of totals."""

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: SupportsIndex, column: str) -> str:
        return f"{self.files[row]}, line {self.lines[row]}, column '{self.headers[column]}'"

    def describe_unread(self) -> list[str]:
        if not self.unread:
            return []
        names = listed(f"'{title}'" for title in self.unread)
        return [f"{self.source}: these columns are not used: {names}. If one should be, rename it or map it."]

    def text(self, column: str) -> list[str]:
        clean = cache(as_text)
        return [clean(cell) for cell in self.cells.get(column, [""] * len(self))]


def read_table(
    paths: Sequence[Path],
    known: Headers,
    required: Sequence[str],
    options: TableOptions,
    variants: Variants | None = None,
) -> Table:
    """Read every sheet and file that has the `required` columns, as one table."""
    for column in options.columns:
        if column not in known.titles:
            raise InputError(f"--column {column}: there is no such column to map. {suggest(column, known.titles)}")
    table = Table(listed(paths, most=3), options)
    filters, seen = Filters(options.where), list[str]()
    for path in paths:
        refusals, found = [], list[str]()
        for sheet in read_sheets(path):
            try:
                titles, positions, rows = _find_header(sheet, known, required, options.columns, variants)
            except NoSuchTable as refusal:
                refusals.append(str(refusal))
                unread = f"{sheet.source} has no table with {listed(required)}, and was not read."
                table.notes.insert(0, f"A whole table was not read. {refusal}" if refusal.is_near else unread)
            else:
                keep = filters.bound_to(titles, positions, sheet.source)
                _append(table, sheet, rows, titles, positions, clock_columns(titles, positions, known.times), keep)
                found.append(sheet.source)
                seen += titles
                table.notes += _stand_ins(sheet, {name: titles[at] for name, at in positions.items()}, options.columns)
        if len(found) > 1:
            table.notes.append(f"These were read as one table: {listed(found)}.")
        if not found:
            raise NoSuchTable(refusals[0] if refusals else f"{path}: is empty.")
    for column, title in options.columns.items():
        if not any(_is_called(other, title) for other in seen):
            raise _missing(table.source, column, title, list(dict.fromkeys(seen)))
    table.notes += filters.unused()
    if table.totals:
        more = f" So were {len(table.totals) - 1} more like it." * (len(table.totals) > 1)
        table.notes.append(f"{table.totals[0]}: is a row of totals, and was left out.{more}")
    if not table:
        raise InputError(f"{table.source}: {filters.explain_nothing()}")
    return table


class NoSuchTable(InputError):
    """No row has the headers that are needed."""

    is_near = False
    """Whether one had several of them, so that it is likely the table that was meant."""


def is_total(cell: Cell) -> bool:
    words = folded(as_text(cell))
    return words in _TOTALS or words in {f"total {what}" for what in _TOTALLED}


def _find_header(
    sheet: Sheet, known: Headers, required: Sequence[str], mapped: Mapping[str, str], variants: Variants | None
) -> tuple[list[str], dict[str, int], Iterator[Row]]:
    """The titles, the place of each column among them, and the rows below."""
    rows = filled_rows(sheet.rows)
    best: tuple[list[str], dict[str, int]] = [], {}
    for line, cells in islice(rows, _TITLE_ROWS):
        titles = [as_text(cell) for cell in cells]
        positions = _match(titles, known, mapped)
        for at, title in enumerate(titles if variants else ()):
            if variants and at not in positions.values() and (column := variants(title)):
                positions.setdefault(column, at)
        if all(any(found.startswith(column) for found in positions) for column in required):
            for at in (at for column, at in positions.items() if column not in known.repeatable):
                if [folded(title) for title in titles].count(folded(titles[at])) > 1:
                    raise InputError(f"{sheet.source}, line {line}: two columns are called '{titles[at]}'. Rename one.")
            below = list(islice(rows, 1))
            if below and (joined := with_subtitles(titles, [as_text(cell) for cell in below[0][1]])):
                return joined, _match(joined, known, mapped) | positions, rows
            return titles, positions, chain(below, rows)
        if (len(positions), len(titles)) > (len(best[1]), len(best[0])):
            best = titles, positions
    if not best[0]:
        raise NoSuchTable(f"{sheet.source}: is empty.")
    missing = next(column for column in required if column not in best[1])
    refusal = _missing(sheet.source, missing, mapped.get(missing, missing), best[0])
    refusal.is_near = len(best[1]) >= 3
    raise refusal


def _missing(source: str, column: str, title: str, titles: list[str]) -> NoSuchTable:
    return NoSuchTable(
        f"{source}: no column '{title}' among the headers {listed(titles, most=30)}. "
        f"Rename the right one, or pass --column {column}=HEADER."
    )


def _match(titles: list[str], known: Headers, mapped: Mapping[str, str]) -> dict[str, int]:
    plain = {_squeezed(title): at for at, title in enumerate(titles)}
    positions = {column: plain[_squeezed(title)] for column, title in mapped.items() if _squeezed(title) in plain}
    for column, names in known.titles.items():
        found = (plain[name] for name in _spellings(names) if name in plain and plain[name] not in positions.values())
        if column not in positions and (at := next(found, None)) is not None:
            positions[column] = at
    return positions


def _is_called(title: str, wanted: str) -> bool:
    """Under a header in two rows, the upper title will do."""
    return _squeezed(title) in [_squeezed(wanted) + word for word in ("", "date", "data", "fecha")]


def _stand_ins(sheet: Sheet, titles: Mapping[str, str], mapped: Mapping[str, str]) -> list[str]:
    return [
        f"{sheet.source} has no column '{wanted}', so '{titles[column]}' is read in its place."
        for column, wanted in mapped.items()
        if column in titles and not _is_called(titles[column], wanted)
    ]


def _squeezed(title: str) -> str:
    return folded(title).replace(" ", "")


@cache
def _spellings(names: tuple[str, ...]) -> list[str]:
    return [name.replace(" ", "") + unit for name in names for unit in ("", *HOUR_UNITS)]


def filled_rows(rows: Iterator[Row]) -> Iterator[Row]:
    return (row for row in rows if any(str(cell).strip(" \t\xa0\x1a") for cell in row[1]))


def _without_total(rows: Iterator[Row], source: str, totals: list[str]) -> Iterator[Row]:
    last = next(rows, None)
    for row in rows:
        yield last  # type: ignore[misc]
        last = row
    if last and is_total(next(filter(None, map(as_text, last[1])), "")):
        totals.append(f"{source}, line {last[0]}")
    elif last:
        yield last


def _append(
    table: Table,
    sheet: Sheet,
    rows: Iterator[Row],
    titles: list[str],
    positions: dict[str, int],
    clocks: dict[int, int],
    keep: Callable[[list[Cell]], bool],
) -> None:
    for column, at in positions.items():
        table.headers.setdefault(column, titles[at])
        table.cells.setdefault(column, [""] * len(table))
    filtered = {folded(titles[at]) for at in clocks.values()} | {folded(column) for column, _ in table.options.where}
    others = [
        title for at, title in enumerate(titles) if at not in positions.values() and folded(title) not in filtered
    ]
    table.unread += [title for title in others if title and title not in table.unread]
    width = len(titles)
    targets = [(cells, positions.get(column, width)) for column, cells in table.cells.items()]
    table.separators.add(sheet.separator)
    first_at = min(positions.values())
    shared: dict[Cell, Cell] = {}  # Logs repeat their labels, and one copy of each saves much memory.
    for line, row in _without_total(rows, sheet.source, table.totals):
        if any(as_text(cell) for cell in row[width:]):
            raise InputError(
                f"{sheet.source}, line {line}: has {len(row)} cells under {width} headers. "
                f"Put quotation marks around any value that holds a '{sheet.separator}'."
            )
        row = row[:width] + [""] * (width + 1 - min(len(row), width))
        is_header = titles[first_at] in str(row[first_at]) and [as_text(cell) for cell in row[:width]] == titles
        if not is_header and keep(row):
            for day_at, clock_at in clocks.items():
                row[day_at] = with_clock(row[day_at], row[clock_at])
            for cells, at in targets:
                cells.append(shared.setdefault(row[at], row[at]))
            table.files.append(sheet.source)
            table.lines.append(line)
            table.fingerprints.append(hash(tuple(row)))
