"""How many ships a group of berths takes at once, and whether that changed during the log."""

from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from ...measures.berth_use import berths_in_use, found_alongside, share_of_time_with

_FEWEST_STAYS, _SHORTEST_H = 15, 45 * 24
"""A spell with fewer stays or hours than this is no lasting change."""
_CLEAR = 10.0
"""The log likelihood ratio at which a change is looked into."""
_MOST_DOUBLED = 1.15
"""A berth that now and then takes two ships can show this much use."""


class BerthCountChange(NamedTuple):
    at_h: float
    before: int
    after: int


def capacity_of(stays: pd.DataFrame) -> int:
    """No more than its berths show one by one, and enough to hold the work that was done."""
    count, labels = berths_in_use(stays), stays["berth"].nunique()
    if count > labels > 1:
        count = min(count, sum(berths_in_use(rows) for _, rows in stays.groupby("berth")))
    from_h, to_h = stays["berthed_h"].quantile([0.05, 0.95])
    busy_h = (stays["departed_h"].clip(from_h, to_h) - stays["berthed_h"].clip(from_h, to_h)).sum()
    most_load = 1 if count < labels else _MOST_DOUBLED
    return max(count, ceil(busy_h / max(to_h - from_h, 1e-9) / most_load - 1e-6) * (len(stays) >= _FEWEST_STAYS))


def last_change(stays: pd.DataFrame) -> BerthCountChange | None:
    """The last time at which berths opened or closed for good."""
    stays, change = stays.sort_values("berthed_h", kind="stable"), None
    while later := _clearest_change(stays):
        stays, change = stays[stays["berthed_h"] >= later.at_h], later
    return change


def _clearest_change(stays: pd.DataFrame) -> BerthCountChange | None:
    """A berth that opens shows as ships that now berth beside more others than any did before."""
    others, berthed_h, candidates = found_alongside(stays), stays["berthed_h"].to_numpy(), []
    for level in range(1, others.max() + 1):
        chances = np.flatnonzero(others >= level - 1)
        if len(chances) >= 2 * _FEWEST_STAYS:
            strength, at = _break_in(others[chances] >= level)
            candidates += [(strength, chances[at], level)] * (strength > _CLEAR)
    for _, at, level in sorted(candidates, reverse=True):
        before, after = stays.iloc[:at], stays.iloc[at:]
        if min(at, len(after)) < _FEWEST_STAYS or min(np.ptp(berthed_h[:at]), np.ptp(berthed_h[at:])) < _SHORTEST_H:
            continue
        change = BerthCountChange(float(berthed_h[at]), capacity_of(before), capacity_of(after))
        small, large = (before, after) if change.before < change.after else (after, before)
        lulls_h = np.diff(large["berthed_h"].to_numpy()[found_alongside(large) >= level])
        is_a_lull = np.ptp(small["berthed_h"].to_numpy()) < 1.5 * lulls_h.max(initial=0)
        if change.before != change.after and not is_a_lull and _is_limited(small, large, *sorted(change[1:])):
            return change
    return None


def _break_in(happened: np.ndarray) -> tuple[float, int]:
    """Where a run of trials is best split into two rates, and the log likelihood ratio of that."""

    def likelihood(count: np.ndarray, trials: np.ndarray) -> np.ndarray:
        return special.xlogy(count, count / trials) + special.xlogy(trials - count, 1 - count / trials)

    so_far, trials, total = np.cumsum(happened)[:-1], np.arange(1, len(happened)), np.sum(happened)
    split = likelihood(so_far, trials) + likelihood(total - so_far, len(happened) - trials)
    return float(split.max() - likelihood(total, np.array(len(happened)))), int(split.argmax()) + 1


def _is_limited(small: pd.DataFrame, large: pd.DataFrame, fewer: int, more: int) -> bool:
    """Whether the spell with fewer ships at once had fewer berths, and not only less traffic."""
    few, many = (spell["berth"].value_counts(normalize=True) for spell in (small, large))
    if len(many) >= more:
        return bool(((many > 0.2 / more) & (few.reindex(many.index, fill_value=0) < 0.15 * many)).any())
    return share_of_time_with(small, fewer) > 0.2
