"""Rows and columns of totals, which are no data."""

from collections.abc import Iterator

from ....policies.notices import Place
from ..formats.sheets import Cell, Row, as_text
from ..formats.text import folded

_TOTALS = {"total", "totals", "grand total", "sum", "total geral", "total general", "soma", "suma"}


_TOTALLED = ("loaded", "load", "discharged", "boxes", "containers", "teu", "out", "in", "calls", "hours", "ships")


def is_total(cell: Cell) -> bool:
    words = folded(as_text(cell))
    return words in _TOTALS or words in {f"total {what}" for what in _TOTALLED}


def without_total(rows: Iterator[Row], source: str, totals: list[Place]) -> Iterator[Row]:
    last = next(rows, None)
    for row in rows:
        yield last  # type: ignore[misc]
        last = row
    if last and is_total(next(filter(None, map(as_text, last[1])), "")):
        totals.append(Place(source, last[0]))
    elif last:
        yield last
