"""Dated tables, each in its own time zone, and their place on the port's one clock."""

from collections.abc import Iterable
from datetime import datetime, time, timedelta
from typing import Annotated, Self

from pydantic import Field, NaiveDatetime, model_validator

from ...policies.errors import refusal
from .fields import Number, Section

UtcOffset = Annotated[Number, Field(ge=-12, le=14)]


class DatedTable(Section):
    """Rows whose times are hours from one moment."""

    file: str | None = None
    start: NaiveDatetime | None = None
    """The moment from which its hours count, where the file held dates."""
    utc_offset_h: UtcOffset | None = None
    """The time zone of `start`. Without one, it is in the port's own time."""
    reading: list[str] | None = None
    """Sentences on how the file was read."""
    notes: list[str] | None = None
    """What reading the file left out, or left in doubt."""

    @property
    def first_h(self) -> float:
        """The time of its earliest row."""
        return 0.0

    def local_start(self, port_offset_h: float | None) -> datetime | None:
        """`start` on the port's clock."""
        if self.start is None or self.utc_offset_h is None or port_offset_h is None:
            return self.start
        return self.start + timedelta(hours=port_offset_h - self.utc_offset_h)

    def first_day(self, port_offset_h: float | None) -> datetime | None:
        """Where a run that takes its date from this table begins, whichever zone the table was written in."""
        start = self.local_start(port_offset_h)
        if start is None or self.utc_offset_h is None:
            return start
        return datetime.combine(start + timedelta(seconds=round(3600 * self.first_h)), time())

    def shift_h(self, hour_zero: datetime | None, port_offset_h: float | None) -> float:
        """What to add to its hours to count them from `hour_zero` on the port's clock."""
        start = self.local_start(port_offset_h)
        return (start - hour_zero) / timedelta(hours=1) if start and hour_zero else 0.0

    @model_validator(mode="after")
    def _zone_needs_dates(self) -> Self:
        if self.utc_offset_h is None:
            return self
        if self.start is None:
            raise refusal("zone-without-dates")
        if not 1000 < self.start.year + self.first_h / 8766 < 9000 or not 1000 < self.start.year < 9000:
            raise refusal("table-outside-calendar")
        return self


def likely_offset_h(offsets_h: Iterable[float | None]) -> float | None:
    """The first that is not UTC, since files are written in UTC wherever the port is."""
    return min((offset_h for offset_h in offsets_h if offset_h is not None), key=lambda h: h == 0, default=None)


def zone_name(offset_h: float) -> str:
    hours, minutes = divmod(round(60 * abs(offset_h)), 60)
    return f"UTC{'-' if offset_h < 0 else '+'}{hours:02}:{minutes:02}" if offset_h else "UTC"
