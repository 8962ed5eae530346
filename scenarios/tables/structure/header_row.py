"""Finds a sheet's header by its contrast with the rows under it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from statistics import median_high

from ..formats.sheets import Cell, Row, Sheet, as_text
from ..headers import Headers, match_titles
from ..values.column_kinds import Kind, kind_of, kind_of_column
from .time_of_day import with_subtitles

_TITLE_ROWS, _SAMPLE_ROWS = 50, 200

Variants = Callable[[str], str | None]
"""Names the column that an unknown title stands for. A name that starts with a required one meets that need."""


@dataclass(frozen=True)
class HeaderRow:
    line: int
    titles: list[str]
    positions: dict[str, int]
    """Of the columns that are known by name."""
    samples: list[list[Cell]]
    """The first cells of each column."""
    rows: Iterator[Row]
    """All rows below it."""

    def has(self, columns: Iterable[str]) -> bool:
        return all(any(found.startswith(column) for found in self.positions) for column in columns)

    @cached_property
    def kinds(self) -> list[Kind]:
        return [kind_of_column(cells) for cells in self.samples]


def filled_rows(rows: Iterator[Row]) -> Iterator[Row]:
    return (row for row in rows if any(str(cell).strip(" \t\xa0\x1a") for cell in row[1]))


def find_header(
    sheet: Sheet, known: Headers, required: Sequence[str], mapped: Mapping[str, str], variants: Variants | None
) -> HeaderRow | None:
    """None if the sheet is empty. A row that holds a date is never the header.

    Of the others, it is the first that has the required titles over fitting cells, or else the widest above the
    first row of values. A sheet with no header gets numbered titles.
    """
    rest = filled_rows(sheet.rows)
    head = list(islice(rest, _TITLE_ROWS + _SAMPLE_ROWS))
    if not head:
        return None
    kinds = [Counter(map(kind_of, cells[:500])) for _, cells in head[:_TITLE_ROWS]]
    widths = [counts.total() - counts["blank"] for counts in kinds]

    def headed_by(at: int, titles: list[str] | None = None) -> HeaderRow:
        line, titles, below = head[max(at, 0)][0], titles or [as_text(cell) for cell in head[at][1]], head[at + 1 :]
        positions = match_titles(titles, known, mapped)
        if below and at >= 0 and (joined := with_subtitles(titles, [as_text(cell) for cell in below[0][1]])):
            titles, positions, below = joined, match_titles(joined, known, mapped) | positions, below[1:]
        for place, title in enumerate(titles if variants else ()):
            if variants and place not in positions.values() and (column := variants(title)):
                positions.setdefault(column, place)
        spread = below[:: 1 + len(below) // 100]
        samples = [[cells[place] for _, cells in spread if place < len(cells)] for place in range(len(titles))]
        return HeaderRow(line, titles, positions, samples, chain(below, rest))

    wordy = [
        at
        for at, counts in enumerate(kinds)
        if not counts["time"] + counts["clock"] and counts["text"] > counts["number"] / 2
    ]
    named = (header for at in (wordy if required else ()) if (header := headed_by(at)).has(required))
    first = next(named, None)
    for header in chain([first], named) if first else ():
        if all(
            header.kinds[at] != "text"
            for column, at in header.positions.items()
            if column in known.times and column in required
        ):
            is_legend = len(header.positions) < 3 and 2 * sum(map(bool, header.titles)) < max(widths)
            if not is_legend:
                return header
    usual = median_high(widths)
    values = next((at for at in range(len(kinds)) if widths[at] >= 0.6 * usual and _holds_values(kinds[at])), None)
    above = [at for at in wordy if values is None or at < values]
    if not above and values is not None:
        return first or headed_by(
            values - 1, [f"column {at + 1}" for at in range(max(len(cells) for _, cells in head))]
        )
    wide = [at for at in above if widths[at] >= 0.6 * max(widths[at] for at in above)] or [0]
    best = max(map(headed_by, wide), key=lambda header: (len(header.positions), sum(map(bool, header.titles))))
    return first if first and not best.has(required) and (values is None or first.line >= best.line) else best


def _holds_values(kinds: Counter[Kind]) -> bool:
    return bool(kinds["time"] + kinds["clock"]) or kinds["number"] > kinds["text"] / 4
