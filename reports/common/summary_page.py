"""What the first screen of every report holds. It prints as one page."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .figures import Figure
    from .table import Table


@dataclass(frozen=True, kw_only=True)
class SummaryPage:
    question: str
    answer: str
    more: list[str] = field(default_factory=list)
    """The answers to whatever else was asked, the largest effect first."""
    table: "Table | None" = None
    """The options that were weighed."""
    figures: list[tuple[str, str, str]] = field(default_factory=list)
    """Each is a label, a large value and a note, such as its range."""
    range_note: str = ""
    """One line on what the ranges cover."""
    doubts: list[str] = field(default_factory=list)
    """Only those that could change the decision."""
    chart: "Figure | None" = None
    caption: str = ""
