"""What every kind of table file is turned into: sheets of rows of cells."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ....policies.notices import Notice

Cell = str | float
"""Text, or a number that a workbook or JSON stored as one."""
Row = tuple[int, list[Any]]
"""A line number and its cells."""


@dataclass(frozen=True)
class Sheet:
    """One file or sheet. Its rows can be read once."""

    source: str
    rows: Iterator[Row]
    separator: str | None = None
    notes: list[Notice] = field(default_factory=list)
    """What a user should know about the reading. It may grow while the rows are read."""


def as_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if cell.isascii():
        return " ".join(cell.strip("\x1a").split())
    return unicodedata.normalize("NFC", " ".join(cell.replace("\u200b", "").strip("\ufeff\x1a").split()))
