"""One terminal without some options and with them, year by year."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from .....scenarios.schema.distributions import Floats
from ....measures.intervals import difference
from ...analysis.savings import Saving, saving_between
from .curves import TOLERANCE, Curve
from .growth import CENTRAL, TrafficForecast
from .measures import Level, PerCall
from .run_lengths import Length, direct_length, like_a_year
from .runs import Run, Runs

_WIDEST_GAP, _NEAR = 0.15, 0.03
"""Between direct runs, as log ratios of traffic."""


class Saved(NamedTuple):
    """By year and replication. A `Contrast` has them by year, class and replication."""

    ship_days: Floats
    time_cost: Floats
    demurrage: Floats
    lost_calls: Floats
    """Their cost."""

    def money(self, factor: float = 1) -> Floats:
        """`factor` multiplies the value of time."""
        return factor * self.time_cost + self.lost_calls


@dataclass(frozen=True)
class Check:
    """A year's saving by replication."""

    estimated: Floats
    direct: Floats

    @property
    def is_miss(self) -> bool:
        miss = difference(self.estimated - self.direct)
        size, noise = abs(miss["mean"] or 0), (miss["high"] or miss["mean"] or 0) - (miss["mean"] or 0)
        return size > max(TOLERANCE * abs(float(self.direct.mean())), noise, 1e-6)


class Contrast:
    """Where both queues settle, a year lies on their curves. Elsewhere both ports are run directly, for one period."""

    def __init__(self, before: Curve, after: Curve, runs: Runs, traffic: TrafficForecast) -> None:
        self.before, self.after, self._runs, self._traffic = before, after, runs, traffic
        self.classes, self.checks = before.port.classes, dict[float, Check]()
        self._years = sorted(set(before.rounded(traffic.paths[CENTRAL])))
        self._direct: dict[float, tuple[Run, Run]] = {}
        self._taken_in: dict[float, Floats] = {}
        """How far the curves missed the direct runs, for each call."""
        self._sides, self._between = cache(self._sides_at), cache(saving_between)
        self._changes = cache(lambda one, other: _differences(one.per_call, other.per_call))

    def is_settled(self, positions: Floats) -> np.ndarray:
        return np.asarray(self.before.covers(positions) & self.after.covers(positions))

    def wanted(self) -> list[Run]:
        """Direct runs: first a few, and then enough to find the year in which a class becomes overloaded."""
        positions = self._first_positions() if not self._direct else list(self._onsets())
        self._direct |= {x: self._pair(x, self._direct_length) for x in positions}
        return [run for x in positions for run in self._direct[x]]

    def sides(self, positions: Floats) -> list[PerCall]:
        """Before and after, by position, class and replication."""
        return self._sides(tuple(positions.tolist()), tuple(self._nodes()))

    def _sides_at(self, years: tuple[float, ...], nodes: tuple[float, ...]) -> list[PerCall]:
        positions = np.array(years)
        is_settled, found = self.is_settled(positions), []
        for side, curve in enumerate((self.before, self.after)):
            parts = []
            if is_settled.any():
                parts.append(np.array(curve.at(positions)))
            if not is_settled.all():
                known = list(nodes) or sorted(self._direct)
                values = np.array([self._runs.levels[self._direct[x][side]].per_call for x in known])
                parts.append(np.einsum("pl,lfcr->fpcr", linear_weights(known, positions), values))
            found.append(PerCall(*np.where(is_settled[:, None, None], parts[0], parts[-1])))
        return found

    def saved(self, positions: Floats) -> Saved:
        """Exactly nothing for a class that the runs show to be untouched."""
        per_call = _differences(*self.sides(positions))
        if self._taken_in:
            knots = sorted({*self.before.measured, *self._taken_in})
            misses = np.array([self._taken_in.get(x, np.zeros_like(per_call[:, 0])) for x in knots])
            weights = linear_weights(knots, positions) * self.is_settled(positions)[:, None]
            per_call = per_call + np.einsum("pl,lfcr->fpcr", weights, misses)
        return Saved(*per_call * (self.before.calls_a_year(positions) * self.touched())[:, :, None])

    def overloaded(self, positions: Floats) -> list[np.ndarray]:
        """Before and after, by position and class."""
        if not (nodes := self._nodes()):
            return [np.zeros((len(positions), len(self.classes)), bool)] * 2
        nearest, flags = linear_weights(nodes, positions).argmax(axis=1), np.array([self._flags(x) for x in nodes])
        return [flags[nearest, side] & ~self.is_settled(positions)[:, None] for side in (0, 1)]

    def touched(self) -> np.ndarray:
        """By class."""
        changes = [self._changes(before, after) for _, before, after in self._alike()]
        return np.asarray(np.any(changes, axis=(0, 1, 3)))

    def findings(self) -> list[tuple[float, Saving]]:
        """What a study would say in the busiest year, in those that were checked, and at the quietest shared level."""
        alike = {x: sides for x, *sides in self._alike() if self._years[0] <= x <= self._years[-1]}
        positions = dict.fromkeys([self.busiest()[0], *self.checks, min(alike, key=self.before.load)])
        return [(x, self._between(*(level.accounts for level in alike[x]))) for x in positions]

    def busiest(self) -> tuple[float, Level]:
        """The position of the busiest year, and the direct runs of the port after."""
        position = max((x for x in self._years if x in self._direct), key=self.before.load)
        return position, self._runs.levels[self._direct[position][1]]

    def days_saved(self, position: float) -> pd.DataFrame:
        """By replication and class."""
        return pd.DataFrame(self.saved(np.array([position])).ship_days[0].T, columns=self.classes)

    def to_check(self, position: float) -> tuple[Run, Run]:
        if not self.is_settled(np.array([position]))[0]:
            return self._pair(position, self._direct_length)
        return self._pair(position, max(curve.length_at(position) for curve in (self.before, self.after)))

    def check(self, position: float) -> None:
        """Once its runs are made. A level that the curves missed is taken in, and so is any that does not settle."""
        here, runs = np.array([position]), self.to_check(position)
        before, after = (self._runs.levels[run] for run in runs)
        estimated, direct = self.saved(here), self._between(before.accounts, after.accounts).money
        money = estimated.money()[0].sum(axis=0)
        self.checks[position] = Check(money, np.zeros(len(money)) if direct is None else direct)
        if not self.is_settled(here)[0]:
            self._direct[position] = runs
        elif self.checks[position].is_miss:
            on_curves = _differences(*self.sides(here))[:, 0]
            self._taken_in[position] = _differences(before.per_call, after.per_call) - on_curves

    @cached_property
    def _direct_length(self) -> Length:
        return direct_length([self.before.port, self.after.port], self.before.is_clockwork and self.after.is_clockwork)

    def _pair(self, position: float, length: Length) -> tuple[Run, Run]:
        length = like_a_year([curve.scenario_at(position) for curve in (self.before, self.after)], length)
        return Run(self.before, position, length), Run(self.after, position, length)

    def _nodes(self) -> list[float]:
        positions = np.array(sorted(self._direct))
        return list(positions[~self.is_settled(positions)].tolist())

    def _flags(self, position: float) -> list[list[bool]]:
        found = (run.curve.overloaded_in(position, self._runs.levels[run]) for run in self._direct[position])
        return [[name in classes for name in self.classes] for classes in found]

    def _alike(self) -> Iterator[tuple[float, Level, Level]]:
        levels = self._runs.levels
        for run in [run for run in levels if run.curve is self.after and not run.closures]:
            twin = run._replace(curve=self.before)
            is_ours = run.position in {*self._direct, *self.checks} or run.position in self.after.measured
            if is_ours and twin in levels:
                yield run.position, levels[twin], levels[run]

    def _first_positions(self) -> list[float]:
        """The waits bend most where the overload begins, so the runs lie closest there."""
        years = np.array(self._years)
        years = years[np.argsort(self.before.load(years), kind="stable")]
        unsettled, pace, picked = years[~self.is_settled(years)].tolist(), self.before.pace, list[float]()
        is_cheap = self.before.is_clockwork and self.after.is_clockwork
        for x in unsettled:
            gap = min(max(pace * abs(picked[-1] - picked[0]), _NEAR), _WIDEST_GAP) if picked else 0
            if is_cheap or not picked or pace * abs(x - picked[-1]) >= gap or x == unsettled[-1]:
                picked.append(x)
        others = np.array(self.before.rounded(np.concatenate([*self._traffic.paths.values(), self.before.extent])))
        others = others[~self.is_settled(others)].tolist()
        for x in (min(others), max(others)) if others else ():
            if all(pace * abs(x - known) > _NEAR for known in picked):
                picked.append(x)
        return list(dict.fromkeys([*picked, float(years[-1])]))

    def _onsets(self) -> Iterator[float]:
        for below, above in pairwise(self._nodes()):
            between = [x for x in self._years if below < x < above and x not in self._direct]
            if between and self._flags(below) != self._flags(above):
                yield between[len(between) // 2]


def linear_weights(levels: list[float], positions: Floats) -> Floats:
    """By position and level."""
    return np.array([np.interp(positions, levels, unit) for unit in np.eye(len(levels))]).T


def _differences(before: PerCall, after: PerCall) -> Floats:
    """In the order of `Saved`. Sums taken in another order differ a little, which is no change."""
    old, new = (np.array([s.hours / 24, s.time_cost, s.demurrage, s.lost_call_cost]) for s in (before, after))
    return np.where(np.isclose(old, new, rtol=1e-11, atol=1e-11), 0, old - new)
