"""How a table was read, for the user to check."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ...policies.errors import listed


@dataclass(frozen=True)
class Reading:
    source: str
    columns: dict[str, list[str]]
    """For each of our columns, the titles that it came from: a date and its time of day are two."""
    unused_columns: list[str]
    units: dict[str, str]
    date_order: str | None

    def sentences(self) -> list[str]:
        taken = "; ".join(
            f"{name} from "
            + " with ".join(f"'{title}'" for title in titles)
            + f" in {self.units.get(name)}" * (name in self.units)
            for name, titles in self.columns.items()
        )
        times = _TIMES.get(self.date_order or "", f" Times are {self.date_order}." * bool(self.date_order))
        unused = listed((f"'{title}'" for title in self.unused_columns), most=12)
        return [
            f"{Path(self.source).name} was read with {taken}.{times}",
            *[f"Not used: {unused}."] * bool(unused and self.unused_columns),
        ]

    def as_data(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key != "source"}


_TIMES = {
    "day-first": " Dates have the day first.",
    "month-first": " Dates have the month first.",
    "unambiguous": " The dates can be read only one way.",
}
