"""How a table was read, for the user to check."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ...policies.notices import Notice, Term, note, term, texts
from .values.units import unit_terms

_TIMES = {
    "day-first": "read-day-first",
    "month-first": "read-month-first",
    "unambiguous": "read-dates-one-way",
    "plain hours": "read-plain-hours",
    "plain numbers": "read-plain-numbers",
    "Excel's day numbers": "read-excel-days",
}
"""The code of the notice for each `date_order`."""


@dataclass(frozen=True)
class Reading:
    source: str
    columns: dict[str, list[str]]
    """For each of our columns, the titles that it came from: a date and its time of day are two."""
    unused_columns: list[str]
    units: dict[str, str]
    date_order: str | None

    def notices(self) -> list[Notice]:
        columns = paired("columns-in-turn", [self._origin(column) for column in self.columns])
        times = note(_TIMES[self.date_order]) if self.date_order else ""
        read = note("table-read", file=Path(self.source).name, columns=columns, times=times)
        return [read, note("read-without-columns", titles=self.unused_columns)] if self.unused_columns else [read]

    def sentences(self) -> list[str]:
        return texts(self.notices())

    def as_data(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key != "source"}

    def _origin(self, column: str) -> Term:
        titles = [term("column-title", title=title) for title in self.columns[column]]
        joined = paired("column-with-column", titles)
        if column in self.units:
            return term("column-origin-in-unit", column=column, titles=joined, units=unit_terms(self.units[column]))
        return term("column-origin", column=column, titles=joined)


def paired(code: str, parts: Sequence[Term | Notice]) -> Term | Notice:
    """Joined by a term with a `first` and a `last`. It goes by halves, so that hundreds nest only a few deep."""
    half = len(parts) // 2
    return term(code, first=paired(code, parts[:half]), last=paired(code, parts[half:])) if half else parts[0]
