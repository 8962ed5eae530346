"""A table as text, which the terminal and the reports both lay out."""

from collections.abc import Iterable
from dataclasses import dataclass

Cell = tuple[str, str]
"""A value, and a smaller note beside it."""


@dataclass(frozen=True)
class Table:
    headers: list[str]
    rows: list[list[Cell]]
    labels: int = 1
    """How many columns, from the left, hold text rather than numbers."""
    note: str = ""
    """A line under it, such as what it leaves out."""

    @classmethod
    def of_text(cls, headers: list[str], rows: Iterable[Iterable[str]], labels: int = 1) -> "Table":
        return cls(headers, [[(text, "") for text in row] for row in rows], labels)
