"""Stretches of a log's time as people name them: a month, a year, or from one date to another."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np
import pandas as pd

from ...policies.errors import refusal
from ...policies.notices import Term, setting, term

_MONTH_H = 730.0
"""On a clock without dates."""


@dataclass(frozen=True)
class Span:
    from_h: float
    to_h: float
    title: Term
    is_part: bool = False
    """Whether it is a month that is cut by over two days."""

    @property
    def name(self) -> str:
        return str(self.title)


@dataclass(frozen=True)
class LogClock:
    start: datetime | None
    """The date of hour 0, if there is one."""

    def hour_of(self, text: str, option: str) -> float:
        """A year, a month or a date, written with the year first. Without dates, a number of hours."""
        try:
            if self.start is None:
                return float(timedelta(hours=float(text)) / timedelta(hours=1))
            moment = datetime.fromisoformat(text + {4: "-01-01", 7: "-01"}.get(len(text), "")).replace(tzinfo=None)
        except (ValueError, OverflowError):
            raise refusal("period-not-a-date" if self.start else "period-not-an-hour", setting(option, text)) from None
        if not 1900 < moment.year < 2200:
            raise refusal("period-too-far-off", setting(option, text))
        return self._hour(moment)

    def span_of(self, text: str) -> Span:
        """`2024`, `2024-03` or `2024-Q1`; or `FIRST..LAST`, with both ends taken in."""
        first, _, last = text.strip().partition("..")
        from_h, to_h = self._edges(first)[0], self._edges(last or first)[1]
        if to_h <= from_h:
            raise refusal("period-is-empty", setting("period", text))
        return self.between(from_h, to_h)

    def between(self, from_h: float, to_h: float) -> Span:
        if self.start is None:
            is_month = not from_h % _MONTH_H and to_h - from_h == _MONTH_H
            month = term("span-numbered-month", number=from_h / _MONTH_H + 1)
            return Span(from_h, to_h, month if is_month else term("span-of-hours", from_h=from_h, to_h=to_h))
        first, last = self.moment(from_h), self.moment(to_h - 1e-3)
        months = self._whole_months(from_h, to_h)
        if months == 1 or (months == 12 and first.month == 1):
            return Span(from_h, to_h, term("span-month" if months == 1 else "span-year", first=first))
        return Span(from_h, to_h, term("span-of-dates", first_day=first.day, first=first, last_day=last.day, last=last))

    def before(self, span: Span) -> Span:
        """The stretch of the same length that ends where this one begins."""
        if months := self.start and self._whole_months(span.from_h, span.to_h):
            return self.between(self._hour(self.moment(span.from_h) - pd.DateOffset(months=months)), span.from_h)
        return self.between(2 * span.from_h - span.to_h, span.from_h)

    def months(self, span: Span) -> list[Span]:
        """The months that `span` touches, cut to it."""
        if self.start is None:
            edges_h = _MONTH_H * np.arange(span.from_h // _MONTH_H, -(-span.to_h // _MONTH_H) + 1)
        else:
            first, last = (np.datetime64(self.moment(hour), "M") for hour in (span.from_h, span.to_h - 1e-3))
            edges_h = np.array([self._hour(month) for month in np.arange(first, last + 2).astype("M8[s]").tolist()])
        found = []
        for from_h, to_h in pairwise(edges_h.tolist()):
            inside = max(from_h, span.from_h), min(to_h, span.to_h)
            title = (
                term("span-short-month", first=self.moment(from_h)) if self.start else self.between(from_h, to_h).title
            )
            is_part = bool(inside[1] - inside[0] < to_h - from_h - 48)
            found.append(Span(*inside, term("span-part", month=title) if is_part else title, is_part))
        return found

    def moment(self, hour: float) -> datetime:
        assert self.start is not None
        return self.start + timedelta(seconds=round(3600 * hour))

    def _hour(self, moment: datetime) -> float:
        assert self.start is not None
        return (moment - self.start) / timedelta(hours=1)

    def _edges(self, text: str) -> tuple[float, float]:
        quarter = re.fullmatch(r"(\d{4})-?Q([1-4])", text, re.IGNORECASE)
        from_h = self.hour_of(f"{quarter[1]}-{3 * int(quarter[2]) - 2:02}" if quarter else text, "period")
        if self.start is None:
            return from_h, from_h
        length = pd.DateOffset(months=3 if quarter else 12 if len(text) == 4 else 1)
        return from_h, from_h + 24 if len(text) > 7 else self._hour(self.moment(from_h) + length)

    def _whole_months(self, from_h: float, to_h: float) -> int:
        first, end = self.moment(from_h), self.moment(to_h)
        is_whole = all(edge == datetime(edge.year, edge.month, 1) for edge in (first, end))
        return is_whole * (12 * (end.year - first.year) + end.month - first.month)
