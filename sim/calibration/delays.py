"""Why ships in a log waited while a berth stood empty: changeover, downtime, or not being ready.

A ship that is passed over, or waits beside an empty berth, is taken as not yet ready. That brackets each ship's
readiness delay, and a gamma distribution is fitted to the brackets. Where a berth stays empty for far longer than
it would take one of the waiting ships to become ready, the berth is taken to be down.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from ...scenarios.schema.distributions import Floats

_MINUTE_H = 1.01 / 60
_UNLIKELY = 5.0
"""A spell in which this many ships should have become ready, and none did, is downtime."""
_FEW = 5
_LONGEST = 0.2
"""Unless it is the same every time, a changeover is at most this share of a stay. Longer gaps have other causes."""


@dataclass(frozen=True)
class Readiness:
    mean_h: float
    cv: float

    def log_still_unready(self, hours: Floats) -> Floats:
        shape = self.cv**-2
        return np.log(np.maximum(special.gammaincc(shape, np.maximum(hours, 0) * shape / self.mean_h), 1e-300))


@dataclass(frozen=True)
class Delays:
    changeover_h: float
    readiness: dict[str, Readiness]
    """By ship class."""
    downtime_chance: float
    """That a berth goes down when a ship leaves it."""
    downtime_h: float

    @property
    def mean_gap_h(self) -> float:
        return self.changeover_h + self.downtime_chance * self.downtime_h

    def shortened(self, share: float) -> "Delays":
        """With the berths' own delays cut to this share."""
        return replace(self, changeover_h=share * self.changeover_h, downtime_chance=share * self.downtime_chance)


def estimate_delays(calls: pd.DataFrame, berths: int, *, suspect_berths: bool) -> Delays:
    """The fit can settle in two ways. It starts by blaming the ships for every empty berth, or else the berths."""
    calls = calls.sort_values(["berthed_h", "arrived_h"], kind="stable")
    arrived_h, berthed_h = calls["arrived_h"].to_numpy(), calls["berthed_h"].to_numpy()
    freed_h = np.concatenate([np.full(berths, -np.inf), np.sort(calls["departed_h"].to_numpy())])[: len(calls)]
    changeover_h, margin_h = _changeover(arrived_h, berthed_h, freed_h)
    changeover_h = min(changeover_h, max(_LONGEST * calls["at_berth_h"].mean(), changeover_h * (margin_h < 0.1)))
    # Before each berthing, since when a berth had been there for the taking and no ship had taken one.
    idle_from_h = np.maximum(freed_h + changeover_h, np.append(arrived_h.min(), berthed_h[:-1]))
    is_idle = berthed_h > np.maximum(freed_h + changeover_h + margin_h, arrived_h.min())

    ship, turn = _waiting_at_each_berthing(arrived_h, berthed_h)
    kind = calls["trade"].to_numpy()
    names, is_down = calls["trade"].value_counts().index, is_idle & suspect_berths
    passed = arrived_h[turn] > arrived_h[ship] + _MINUTE_H
    waited_h, waiting = berthed_h[turn] - arrived_h[ship], np.bincount(turn)

    def unready_until_h(shown: np.ndarray) -> Floats:
        least_h = np.zeros(len(calls))
        np.maximum.at(least_h, ship[shown], waited_h[shown])
        return least_h

    # How long each ship is granted to have been unready, when asking how likely it is to be so still.
    granted_h = (
        np.minimum(unready_until_h(passed)[ship], waited_h) if suspect_berths else idle_from_h[turn] - arrived_h[ship]
    )
    for _ in range(4):
        least_h = unready_until_h((is_idle & ~is_down)[turn] | passed)
        readiness = {name: _fit(least_h[kind == name], (berthed_h - arrived_h)[kind == name]) for name in names}
        surprise = np.zeros(len(calls))
        for name, fitted in readiness.items():
            mine = kind[ship] == name
            np.add.at(
                surprise,
                turn[mine],
                fitted.log_still_unready(granted_h[mine]) - fitted.log_still_unready(waited_h[mine]),
            )
        is_down = is_idle & (surprise > _UNLIKELY + suspect_berths * (waiting - 1))
        if is_down.sum() < 3 + 2 * np.exp(-_UNLIKELY) * is_idle.sum():
            is_down[:] = False
            break
    spells = np.count_nonzero(is_down & ~np.append(False, is_down[:-1]))
    first_h = np.full(len(calls), np.inf)
    np.minimum.at(first_h, turn, arrived_h[ship])
    down_h = (berthed_h - np.maximum(idle_from_h, first_h))[is_down].sum()
    return Delays(changeover_h, readiness, spells / len(calls), down_h / max(spells, 1))


def _changeover(arrived_h: Floats, berthed_h: Floats, freed_h: Floats) -> tuple[float, float]:
    """The usual gap between two ships when the second was already waiting, and how much longer is still usual."""
    gaps_h = np.sort((berthed_h - freed_h)[(arrived_h < freed_h) & (freed_h <= berthed_h + _MINUTE_H)])
    if len(gaps_h) < _FEW:
        return 0.0, _MINUTE_H
    if np.sum(gaps_h <= gaps_h[0] + 2 * _MINUTE_H) >= max(0.15 * len(gaps_h), 3):
        return max(float(np.median(gaps_h[gaps_h <= gaps_h[0] + 2 * _MINUTE_H])), 0.0), 2 * _MINUTE_H
    lower_h, median_h = np.quantile(gaps_h, [0.25, 0.5])
    return float(min(median_h, 1.5 * lower_h)), float(lower_h)


def _waiting_at_each_berthing(arrived_h: Floats, berthed_h: Floats) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a ship and a berthing that it waited through, its own included. At most its last 100 count."""
    turns = np.arange(len(arrived_h))
    count = np.clip(turns + 1 - np.searchsorted(berthed_h, arrived_h), 1, 100)
    ship = np.repeat(turns, count)
    return ship, ship - (np.arange(len(ship)) - np.repeat(np.cumsum(count) - count, count))


def _fit(least_h: Floats, most_h: Floats) -> Readiness:
    """Maximum likelihood. Each bracket is widened a little, since a log's times are rounded."""
    low_h, high_h = np.maximum(0.98 * least_h - 0.05, 0), 1.02 * most_h + 0.05

    def misfit(logs: Floats) -> float:
        trial = Readiness(*np.exp(logs))
        inside = np.exp(trial.log_still_unready(low_h)) - np.exp(trial.log_still_unready(high_h))
        return -float(np.log(np.maximum(inside, 1e-12)).sum())

    start = np.log([max(least_h.mean(), 0.01), 1.0])
    bounds = [(np.log(1e-3), np.log(max(high_h.max(), 1))), (np.log(0.05), np.log(4))]
    from scipy import optimize  # Slow to load, and a study's workers never need it.

    found = optimize.minimize(misfit, start, method="Nelder-Mead", bounds=bounds, options={"xatol": 0.01, "fatol": 0.1})
    return Readiness(*np.exp(found.x).tolist())
