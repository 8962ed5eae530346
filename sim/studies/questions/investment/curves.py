"""How one terminal with some options open answers to traffic: a few simulated levels, and a curve through them."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from math import ceil, floor, log
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from .....policies.errors import within
from .....policies.notices import term
from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Floats
from .....scenarios.world.estimates.load import LoadPreview, preview
from ....measures.intervals import estimate
from ....measures.kpis import KPIS
from ...analysis.years import YEAR_DAYS
from .closures import NO_CLOSURES, Dated, close
from .growth import CENTRAL, TrafficForecast
from .measures import HIGHEST_LOAD, Level, PerCall
from .run_lengths import Length, is_clockwork, like_a_year, settled_length, settling_days

_PAIRED_UP_TO = 0.88
"""A port under this load lends its period, and so its ships, to those with more options. Busier ones run alone."""
_WIDEST_STEP, _NARROWEST_STEP = 0.2, 0.03
_SAFE_ON_A_QUAY, _RUNG = 0.75, 0.06
"""A run on a jammed quay takes a hundred times as long, so from this load on a quay's levels are tried one by one."""
_SLOW_TO_SETTLE, _HEADROOM = 0.85, 0.005
_REFINEMENTS = 3
TOLERANCE = 0.03
"""How far the curve may miss a level that it was not given, as a share of the time in port."""


class Curve:
    """Positions are those of `TrafficForecast`. It covers those at which the queue settles, and none of clockwork."""

    def __init__(
        self,
        port: Scenario,
        traffic: TrafficForecast,
        extent: tuple[float, float],
        service_kpi: str,
        lesser: Sequence["Curve"] = (),
        has_parts: bool = False,
    ) -> None:
        """`lesser` are the same terminal with only some of these options, and with none first.

        A user's own parts may leave anything to chance.
        """
        self.port, self._traffic, self._service_kpi, self._lesser = port, traffic, service_kpi, lesser
        self.base: Curve = lesser[0] if lesser else self
        self.pace = max(abs(traffic.pace.get(name, 0)) for name in port.classes)
        """How much of a change of position reaches its fastest class."""
        self.is_clockwork, self.extent = is_clockwork(port) and not has_parts, np.array(self.rounded(extent))
        self._preview, self.scenario_at = cache(self._preview_at), cache(self._scenario_at)
        self._unit, (low, high) = 1 / (self.pace or 1), self.extent.tolist()
        step = min(_WIDEST_STEP * self._unit, (high - low) / 3)
        lattice = self.rounded(step * at for at in range(floor(low / step), ceil(high / step) + 1)) if step else []
        self._lattice = sorted({low, high, *(x for x in lattice if low + step / 3 < x < high - step / 3)})
        self._loads = [self._load_at(x) for x in self._lattice]
        self._way = -1 if self._loads[-1] < self._loads[0] else 1
        """A terminal that shrinks while others grow is busiest at the lowest position."""
        years, margin = traffic.paths[CENTRAL], extent[1] - traffic.extent[1]
        busiest = max(map(self._load_at, self.rounded([years.min() - margin, years.max() + margin])))
        is_timetabled = bool(port.quays) and all(ships.timetable for ships in port.ships.values())
        self._top_load = (
            _SLOW_TO_SETTLE if is_timetabled else min(max(busiest + _HEADROOM, _SLOW_TO_SETTLE), HIGHEST_LOAD)
        )
        """The longest runs are not spent on traffic that only the test of growth reaches, nor on a timetabled quay."""
        is_exact = self.is_clockwork and self.base.is_clockwork
        self.wanted, self._rungs = self._climb([] if is_exact else self._first_levels(step))
        """The positions to simulate next, and those that follow one by one unless the port jams."""
        self._refinements = _REFINEMENTS
        self.measured: dict[float, PerCall] = {}
        self._jammed_from = np.inf
        """A position times `_way`."""
        self._jams: dict[float, frozenset[str]] = {}
        self._overloads: dict[Level, frozenset[str]] = {}

    def rounded(self, positions: Iterable[float]) -> list[float]:
        """So that the same traffic is the same position."""
        return [round(float(x), 12) + 0.0 if self.pace else 0.0 for x in positions]

    def load(self, positions: Any) -> Floats:
        """Of the busiest resource, without the ships that may go elsewhere."""
        return np.exp(np.interp(positions, self._lattice, np.log(self._loads)))

    def covers(self, positions: Floats) -> np.ndarray:
        if not self.measured:
            return np.zeros(len(positions), bool)
        within_reach = np.clip(positions, self.extent[0], self.extent[1])
        return np.asarray((within_reach > min(self.measured) - 1e-9) & (within_reach < max(self.measured) + 1e-9))

    def overloaded_in(self, position: float, level: Level) -> frozenset[str]:
        """The classes whose queues do not settle in a direct run, or did not in a longer one with no more traffic."""
        if level not in self._overloads:
            earlier = (classes for x, classes in self._jams.items() if self._way * (position - x) > -1e-9)
            found = level.jammed.union(*earlier, () if self.is_clockwork else level.nearly_jammed)
            self._overloads[level] = frozenset() if self.covers(np.array([position]))[0] else found
        return self._overloads[level]

    def calls_a_year(self, positions: Floats) -> Floats:
        """By position and class. A service that grows carries more boxes in the same calls."""
        today, classes = self._preview(0.0).calls, self.port.classes
        pace = np.array([self._traffic.pace.get(name, 0) * (name in self.port.ships) for name in classes])
        return np.exp(np.outer(positions, pace)) * [today[name] * YEAR_DAYS / self.port.days for name in classes]

    def length_at(self, position: float) -> Length:
        curves = [self, *(other for other in self._lesser if other.load(position) <= _PAIRED_UP_TO)]
        settling = max(settling_days(curve.port, curve._preview(position)) for curve in curves)  # noqa: SLF001
        return like_a_year([curve.scenario_at(position) for curve in curves], settled_length(self.port, settling))

    def take(self, position: float, level: Level) -> None:
        if jammed := level.jammed:
            self._jammed_from, self._jams[position] = min(self._jammed_from, self._way * position), jammed
        self.measured[position] = level.per_call

    def refine(self) -> None:
        """Drop the levels that jam, and ask for more wherever the curve misses."""
        if self._rungs and np.isinf(self._jammed_from):
            self.wanted = [self._rungs.pop(0)]
            return
        self.measured = {x: found for x, found in self.measured.items() if self._way * x < self._jammed_from}
        self._refinements -= 1
        missed = {x for x, (_, is_real) in self.misses().items() if is_real and self._refinements >= 0}
        gaps = [gap for gap in pairwise(sorted(self.measured)) if missed & set(gap)]
        self.wanted = [(below + above) / 2 for below, above in gaps if above - below > _NARROWEST_STEP * self._unit]

    def at(self, positions: Floats) -> PerCall:
        """By position, class and replication."""
        levels = sorted(self.measured)
        steep, level = (self._weights(levels, positions, soars) for soars in (True, False))
        values = PerCall(*np.array([self.measured[x] for x in levels]).swapaxes(0, 1))
        weights = dict.fromkeys(PerCall._fields, steep) | dict.fromkeys(("diverted", "served", "lost_call_cost"), level)
        weights["service"] = level if KPIS[self._service_kpi].unit == "%" else steep
        return PerCall(*(np.tensordot(weights[name], by_level, 1) for name, by_level in values._asdict().items()))

    def misses(self) -> dict[float, tuple[float, bool]]:
        """How far each inner level lies from the curve through the others, and whether that is more than noise."""
        levels, found = sorted(self.measured), {}
        for left_out in levels[1:-1]:
            others = [x for x in levels if x != left_out]
            guess = self._weights(others, np.array([left_out]), True) @ self._pooled(others)
            truth = self._pooled([left_out])[0]
            miss = estimate((guess[0] - truth) / max(truth.mean(), 1e-9), comparisons=10)
            size, noise = abs(miss["mean"] or 0), (miss["high"] or 0) - (miss["mean"] or 0)
            found[left_out] = size, size > max(TOLERANCE, noise)
        return found

    def _pooled(self, levels: list[float], field: str = "hours") -> Floats:
        """By level and replication, with today's mix of classes."""
        calls = self.calls_a_year(np.zeros(1))[0] + 1e-12
        return np.array([calls @ getattr(self.measured[x], field) / calls.sum() for x in levels])

    def _climb(self, levels: list[float]) -> tuple[list[float], list[float]]:
        if not (self.port.quays and levels):
            return levels, []
        first, rungs = [], []
        levels = sorted(levels, key=lambda x: self._way * x)
        for below, above in pairwise(levels):
            if self.load(above) <= _SAFE_ON_A_QUAY:
                first.append(above)
            else:
                steps = max(ceil(abs(log(self.load(above) / self.load(below))) / _RUNG), 1)
                between = np.linspace(below, above, steps + 1)[1:-1].tolist()
                rungs += [*(x for x in between if self.load(x) > _SAFE_ON_A_QUAY), above]
        return [levels[0], *first], rungs

    def _weights(self, levels: list[float], positions: Floats, soars: bool) -> Floats:
        """A wait times the spare capacity is a smooth function of the traffic, so the spline goes through that.

        The curve is linear in the simulated values, which keeps each replication's own curve unbiased. Waits
        that soar before the load is full make a spline swing wildly, and then only the nearest two levels are used.
        """
        if len(levels) == 1:
            return np.ones((len(positions), 1))
        clipped = np.clip(positions, levels[0], levels[-1])
        hours = self._pooled(levels).mean(axis=1)
        probes = np.linspace(levels[:-1], levels[1:], 7)[1:-1]
        found = (self._spline(levels, probes.ravel(), True) @ hours).reshape(probes.shape)
        least, most = np.minimum(hours[:-1], hours[1:]), np.maximum(hours[:-1], hours[1:])
        if np.isfinite(self._jammed_from) or (np.abs(found - np.clip(found, least, most)) > TOLERANCE * least).any():
            waits_h = self._pooled(levels, "waited_h").mean(axis=1)
            return _between_neighbours(levels, clipped, waits_h if soars else None)
        return self._spline(levels, clipped, soars)

    def _spline(self, levels: list[float], clipped: Floats, soars: bool) -> Floats:
        weights = CubicSpline(np.exp(self.pace * np.array(levels)), np.eye(len(levels)))(np.exp(self.pace * clipped))
        spare = [1 - np.minimum(self.load(x), HIGHEST_LOAD) for x in (levels, clipped)]
        return weights * spare[0] / spare[1][:, None] if soars else weights

    def _first_levels(self, step: float) -> list[float]:
        """Points of a lattice that all curves share, so that they meet the same luck, and the edge of overload."""
        points = list(zip(self._lattice, self._loads, strict=True))
        edges = [
            self._edge(*pair)
            for pair in pairwise(points)
            if (pair[0][1] > self._top_load) != (pair[1][1] > self._top_load)
        ]
        sound = [x for x, load in points if load <= self._top_load]
        narrowest = _NARROWEST_STEP * self._unit
        levels = sorted({*edges, *(x for x in sound if x == 0 or all(abs(x - edge) > step / 3 for edge in edges))})
        levels = [x for x in levels if x in edges or all(abs(x - edge) > narrowest / 3 for edge in edges)]
        if len(levels) == 2 and levels[1] - levels[0] > narrowest:
            levels.insert(1, sum(levels) / 2)
        return levels

    def _edge(self, one: tuple[float, float], other: tuple[float, float]) -> float:
        """Where the load passes the highest, by false position. It joins the points that the load is read from."""
        for _ in range(6):
            position = one[0] + (other[0] - one[0]) * log(self._top_load / one[1]) / log(other[1] / one[1])
            load = self._load_at(position)
            if abs(load - self._top_load) < 1e-3:
                break
            one, other = (
                ((position, load), other)
                if (load > self._top_load) == (one[1] > self._top_load)
                else (one, (position, load))
            )
        at = int(np.searchsorted(self._lattice, position))
        self._lattice.insert(at, position)
        self._loads.insert(at, self._top_load)
        return position

    def _load_at(self, position: float) -> float:
        return max(self._preview(position).unavoidable_load, 1e-9)

    def _preview_at(self, position: float) -> LoadPreview:
        with within(term("at-traffic-level", times=float(np.exp(position)))):
            return preview(self.scenario_at(position))

    def _scenario_at(self, position: float, length: Length | None = None, closures: Dated = NO_CLOSURES) -> Scenario:
        keys, scales = self.port.to_dict(), self._traffic.scales(position)
        for section in ("ships", "services"):
            for name, entry in keys.get(section, {}).items():
                entry["traffic_scale"] = max(entry.get("traffic_scale", 1) * round(scales.get(name, 1), 10), 0.001)
        if length and length != (self.port.run.warmup_days, self.port.days):
            keys["run"] = keys.get("run", {}) | length._asdict()
        close(keys, closures, length.days - self.port.days if length else 0)
        return Scenario(**keys)


def _between_neighbours(levels: list[float], positions: Floats, waits_h: Floats | None) -> Floats:
    """Weights on the two nearest levels. They follow a monotone curve through the logs of the waits, if given."""
    below = np.clip(np.searchsorted(levels, positions) - 1, 0, len(levels) - 2)
    share = (positions - np.array(levels)[below]) / np.diff(levels)[below]
    if waits_h is not None:
        known = np.maximum(waits_h, 0) + 0.1
        found, rise = np.exp(PchipInterpolator(levels, np.log(known))(positions)), np.diff(known)[below]
        share = np.divide(found - known[below], rise, out=share, where=np.abs(rise) > 1e-6)
    unit = np.eye(len(levels))
    return np.asarray(unit[below] * (1 - share[:, None]) + unit[below + 1] * share[:, None])
