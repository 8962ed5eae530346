"""How a class's ships arrive: at random, or scheduled and then straying, and with or without seasons."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np
from scipy import special

from ...scenarios.schema.distributions import Floats
from ...scenarios.world.period import UNDATED_START
from ...scenarios.world.reporting_periods import LogClock
from .fits import Fitted, rounded, spread

MONTH_H = 730.5
_SCHEDULED_BELOW = 0.75
"""Halfway, as a ratio, between random arrivals and the 0.55 that is usual at real terminals."""
_USUAL_DISPERSION, _USUAL_MONTHS = 0.55, 12


@dataclass(frozen=True, eq=False)
class ArrivalFit:
    gaps: Fitted
    """Between arrivals, on a clock that runs at the seasons' pace."""
    profile: list[float] | None
    dispersion: float | None = None
    """For scheduled ships: the variance of their monthly counts, as a share of that of random ones."""

    def keys(self) -> dict[str, Any]:
        keys = {"interarrival_h": self.gaps.keys} | ({"monthly_profile": self.profile} if self.profile else {})
        if self.dispersion is None:
            return keys
        reach_h = rounded(straying_h(self.dispersion) / 2, 3)
        lateness = {"dist": "uniform", "min": -reach_h, "max": reach_h}
        return keys | {"interarrival_h": rounded(self.gaps.distribution.average), "lateness_h": lateness}

    def with_spread(self, factor: float) -> "ArrivalFit":
        """With the gaps' spread multiplied, or for scheduled ships that of the monthly counts."""
        if self.dispersion is not None:
            return replace(self, dispersion=float(np.clip(self.dispersion * factor**2, 0.01, 0.92)))
        cv = self.gaps.keys.get("cv", 1.0) if isinstance(self.gaps.keys, dict) else 0.0
        keys = self.gaps.keys if factor == 1 else spread(self.gaps.distribution.average, factor * cv)
        return replace(self, gaps=replace(self.gaps, keys=keys))


def straying_h(dispersion: float) -> float:
    """The width of the window in which evenly scheduled ships must stray, for their monthly counts to vary so."""
    if dispersion <= 1 / 3:
        return 3 * dispersion * MONTH_H
    return float(MONTH_H / (1.5 - np.sqrt(3 * dispersion - 0.75)))


def scheduled_dispersion(arrived_h: Floats, span_h: tuple[float, float]) -> float | None:
    """How much monthly counts vary, if gaps look random but the counts vary clearly less than random ones would.

    Counts are set against their own year's mean, so that slow growth does not hide a schedule.
    """
    inside_h = np.sort(arrived_h[(arrived_h >= span_h[0]) & (arrived_h <= span_h[1])])
    months, gaps_h = int((span_h[1] - span_h[0]) // MONTH_H), np.diff(inside_h)
    if months < 6 or len(inside_h) < 2 * months or gaps_h.std() < 0.7 * gaps_h.mean():
        return None
    ratios = []
    for shift in np.arange(4) / 4:
        edges_h = span_h[0] + MONTH_H * (shift + np.arange(months + (not shift)))
        years = np.array_split(np.histogram(inside_h, edges_h)[0], max(round(months / 12), 1))
        squares = sum(np.sum((counts - counts.mean()) ** 2) / max(counts.mean(), 1) for counts in years)
        ratios.append(squares / (len(edges_h) - 1 - len(years)))
    if (found := float(np.mean(ratios))) >= _SCHEDULED_BELOW:
        return None
    return (months * found + _USUAL_MONTHS * _USUAL_DISPERSION) / (months + _USUAL_MONTHS)


def fit_arrivals(arrived_h: Floats, span_h: tuple[float, float], start: datetime | None) -> ArrivalFit:
    """As a renewal process. Whether ships are scheduled is judged for their whole group."""
    inside_h = np.sort(arrived_h[(arrived_h >= span_h[0]) & (arrived_h <= span_h[1])])
    inside_h = inside_h if len(inside_h) > 2 else np.sort(arrived_h)
    calendar = LogClock(start or UNDATED_START)
    months = calendar.months(calendar.between(*span_h))
    edges_h = np.array([months[0].from_h, *(month.to_h for month in months)])
    which = np.array([calendar.moment((month.from_h + month.to_h) / 2).month - 1 for month in months])
    profile = _seasons(np.histogram(inside_h, edges_h)[0], np.diff(edges_h), which)
    pace = np.ones(len(months)) if profile is None else profile[which]
    paced_h = np.concatenate([[0], np.cumsum(pace * np.diff(edges_h))])
    gaps_h = np.diff(np.interp(inside_h, edges_h, paced_h))
    mean_h = paced_h[-1] / len(inside_h)
    cv = gaps_h.std(ddof=1) / gaps_h.mean() if gaps_h.any() and len(gaps_h) > 1 else 1.0
    is_poisson = abs(cv - 1) < 2 / np.sqrt(max(len(gaps_h), 1))
    keys = (
        {"dist": "exponential", "mean": rounded(mean_h)}
        if is_poisson
        else spread(gaps_h.mean() if cv < 0.01 else mean_h, cv)
    )
    return ArrivalFit(Fitted(keys, gaps_h), None if profile is None else profile.round(2).tolist())


def _seasons(counts: np.ndarray, hours: Floats, which: np.ndarray) -> Floats | None:
    """Each calendar month's pace, if the months differ by more than chance and than one year does from another."""
    seen_h = np.bincount(which, hours, 12)
    if seen_h.min() < 24 * 10 or not counts.sum():
        return None
    rate, by_month = counts.sum() / hours.sum(), np.bincount(which, counts, 12) / seen_h
    between, spare = ((by_month - rate) ** 2 * seen_h).sum() / rate, len(counts) - 12
    within = ((counts - by_month[which] * hours) ** 2 / (rate * hours)).sum()
    chance = special.fdtrc(11, spare, between / 11 / max(within / spare, 1e-9)) if spare >= 6 else 0.0
    return by_month / rate if max(chance, special.chdtrc(11, between)) < 0.01 else None
