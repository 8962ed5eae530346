"""The evidence that two berths share a queue, as log odds: above 0 for, and below 0 against."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....scenarios.schema.distributions import Floats

TRADE_COLUMNS = ("commodity", "ship_class")
_PRIOR = 1.0
"""Without evidence, berths are taken to share."""
_VETO = -3.0
_BLOCKS, _MOMENTS = 24, 400
_DRIFT = 0.12
"""Seasons and habits move the ratio of two queues by about this much, however long the log is."""


class Queue(NamedTuple):
    """Some ships, and the berths at which they lay."""

    ships: pd.DataFrame
    stays: pd.DataFrame
    """All stays at those berths."""
    berths: int


def odds_of_sharing(berths: Sequence[Queue]) -> Floats:
    """For each pair of berths, from every clue that the log has."""
    share, error = sharing_by_times(berths)
    odds = _PRIOR + (share - 0.5) / (error**2 + 0.25**2) + _unlike([berth.stays for berth in berths])
    stays = pd.concat([berth.stays for berth in berths], keys=range(len(berths)), names=["at", None]).reset_index("at")
    by_ships, are_apart = _by_ships(_counts(stays[~stays["is_shift"]], "ship", len(berths)))
    odds += by_ships
    for column in (*TRADE_COLUMNS, "facility"):
        counts = _counts(stays, column, len(berths))
        odds += _by_labels(counts)
        if column in TRADE_COLUMNS:
            are_apart |= _kept_out(counts) >= 0.15
    return np.where(are_apart, np.minimum(odds, _VETO), odds)


def sharing_by_times(queues: Sequence[Queue]) -> tuple[Floats, Floats]:
    """For each pair: 1 if they share and 0 if not, with its standard error.

    A queue is short whenever its own berth is idle. This measures how much of that holds when the other berth is.
    """
    ends_h = [(queue.stays["berthed_h"].min(), queue.stays["departed_h"].max()) for queue in queues]
    berthed_h = np.concatenate([queue.stays["berthed_h"] for queue in queues])
    first_h, last_h = np.quantile(berthed_h, [0.005, 0.98])
    moments_h = np.linspace(first_h, last_h, _BLOCKS * _MOMENTS)

    def present(from_h: pd.Series, to_h: pd.Series) -> np.ndarray:
        return np.searchsorted(np.sort(from_h), moments_h) - np.searchsorted(np.sort(to_h), moments_h)

    waiting, idle, is_open = np.zeros((3, len(queues), len(moments_h)))
    for at, (ships, stays, berths) in enumerate(queues):
        known, changeover_h = ships[ships["wait_h"].notna()], 0.1 * (stays["departed_h"] - stays["berthed_h"]).median()
        is_open[at] = (ends_h[at][0] <= moments_h) & (moments_h <= ends_h[at][1])
        waiting[at] = is_open[at] * present(known["berthed_h"] - known["wait_h"], known["berthed_h"])
        idle[at] = is_open[at] * (present(stays["berthed_h"], stays["departed_h"] + changeover_h) < berths)

    def together(mine: Floats, theirs: Floats) -> Floats:
        """Sums by pair, with each block of time left out in turn."""
        mine, theirs = (series.reshape(len(queues), _BLOCKS, -1).transpose(1, 0, 2) for series in (mine, theirs))
        by_block = mine @ theirs.transpose(0, 2, 1)
        return by_block.sum(axis=0) - by_block

    def shortening(queue: Floats, moments: Floats) -> Floats:
        expected = moments * together(waiting, is_open) / np.maximum(together(is_open, is_open), 1)
        found = (expected - queue) / (expected + 3)  # A few moments prove nothing.
        return found + found.transpose(0, 2, 1)

    across = shortening(together(waiting, idle), together(is_open, idle))
    within = shortening(together(waiting * idle, is_open), together(idle, is_open))
    scale = np.maximum(np.maximum(within.mean(axis=0), across.mean(axis=0)), 1e-3)
    error = np.sqrt((_BLOCKS - 1) * across.var(axis=0) + _DRIFT**2)
    return np.clip(across.mean(axis=0) / scale, -0.1, 1), error / scale


def difference_between(one: Floats, other: Floats) -> float:
    """The widest gap between two samples' cumulative distributions, less what chance explains."""
    one, other = np.sort(one[~np.isnan(one)]), np.sort(other[~np.isnan(other)])
    if not len(one) or not len(other):
        return 0.0
    at = np.concatenate([one, other])
    gap = np.abs(np.searchsorted(one, at, "right") / len(one) - np.searchsorted(other, at, "right") / len(other)).max()
    return float(max(gap - 0.9 * np.sqrt(1 / len(one) + 1 / len(other)), 0))


def _unlike(berths: Sequence[pd.DataFrame]) -> Floats:
    """Ships in one queue wait alike. Their stays may differ more, since berths differ in speed."""
    waits_h = [stays["wait_h"].to_numpy() for stays in berths]
    stays_h = [(stays["departed_h"] - stays["berthed_h"]).to_numpy() for stays in berths]
    odds = np.zeros((len(berths), len(berths)))
    for a, b in combinations(range(len(berths)), 2):
        odds[a, b] -= 15 * max(difference_between(waits_h[a], waits_h[b]) - 0.1, 0)
        odds[a, b] -= 10 * max(difference_between(stays_h[a], stays_h[b]) - 0.3, 0)
    return odds + odds.T


def _counts(stays: pd.DataFrame, column: str, berths: int) -> Floats:
    """Stays by berth and by the column's value."""
    named = stays[stays[column] != ""]
    values, names = pd.factorize(named[column])
    cells = np.bincount(named["at"].to_numpy() * len(names) + values, minlength=berths * len(names))
    return cells.reshape(berths, len(names)).astype(float)


def _by_ships(counts: Floats) -> tuple[Floats, np.ndarray]:
    """A ship that comes back to a shared queue lands at either berth. Also, the pairs whose fleets clearly differ."""
    calls, counts = np.maximum(counts.sum(axis=1), 1), counts[:, counts.sum(axis=0) > 1]
    odds, coverage, loyal = np.zeros((3, len(counts), len(counts)))
    for at, mine in enumerate(counts):
        both, share = mine + counts, calls[at] / (calls[at] + calls)
        returns = np.maximum(both - 1, 0).sum(axis=1)
        expected = np.maximum(2 * share * (1 - share) * returns, 1e-9)
        switches = (2 * mine * counts / np.maximum(both, 1)).sum(axis=1)
        coverage[at] = returns / (calls[at] + calls)
        weight = np.sqrt(coverage[at]) / (2 / expected + 0.25**2)
        odds[at] = np.minimum((np.minimum(switches / expected, 1) - 0.45) * weight, 2.5)
        by_chance = (both * share[:, None] ** both).sum(axis=1)  # Calls by ships that were never at the other berth.
        loyal[at] = ((counts == 0) @ mine - by_chance) / np.maximum(mine.sum() - by_chance, 30)
    return odds, (coverage > 0.6) & (np.maximum(loyal, loyal.T) >= 0.25)


def _by_labels(counts: Floats) -> Floats:
    """The same label counts for more, the more it sets the two apart from the rest of the port."""
    calls = counts.sum(axis=1)
    shares = counts / np.maximum(calls, 1)[:, None]
    overlap = np.array([np.minimum(mine, shares).sum(axis=1) for mine in shares])
    variety = 1 - np.mean(overlap)
    weight = np.minimum(np.minimum.outer(calls, calls) / 8, 1)
    return weight * (2 * min(2 * variety, 1) * overlap**2 - 3.5 * (1 - overlap) ** 2)


def _kept_out(counts: Floats) -> Floats:
    """The larger share, of either berth's stays, by trades that stay away from the other beyond chance."""
    calls, found = np.maximum(counts.sum(axis=1), 1), np.zeros((len(counts), len(counts)))
    for at, mine in enumerate(counts):
        expected = (mine + counts) * (calls / (calls[at] + calls))[:, None]
        found[at] = ((expected >= 5) & (counts < 0.1 * expected)) @ mine / calls[at]
    return np.maximum(found, found.T)
