"""How one terminal with some options open answers to traffic: a few simulated levels, and a curve through them."""

from functools import cache
from itertools import pairwise
from math import ceil, floor, log
from typing import Any

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline, PchipInterpolator

from .....policies.errors import within
from .....policies.notices import term
from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Floats
from .....scenarios.world.estimates.load import LoadPreview, preview
from ....measures.intervals import estimate
from ....measures.kpis import KPIS
from .growth import TrafficForecast
from .measures import PerCall, is_jammed, per_call

HIGHEST_LOAD = 0.95
"""Past this a queue takes years to settle, and then never does. No ship is taken to wait longer than it does here."""
_WIDEST_STEP, _NARROWEST_STEP = 0.2, 0.03
_SAFE_ON_A_QUAY, _RUNG = 0.75, 0.06
"""A run on a jammed quay takes a hundred times as long, so from this load on a quay's levels are tried one by one."""
_REFINEMENTS = 3
TOLERANCE = 0.03
"""How far the curve may miss a level that it was not given, as a share of the time in port."""


class Curve:
    """Positions are those of `TrafficForecast`. Outside the simulated ones, the nearest stands in."""

    def __init__(self, port: Scenario, traffic: TrafficForecast, extent: tuple[float, float], service_kpi: str) -> None:
        self.port, self._traffic, self._service_kpi = port, traffic, service_kpi
        self._preview, self._thinning = cache(self._preview_at), 1.0
        step = min(_WIDEST_STEP, (extent[1] - extent[0]) / 3)
        lattice = [step * at for at in range(floor(extent[0] / step), ceil(extent[1] / step) + 1)] if step else []
        self._lattice = sorted({*extent, *(x for x in lattice if extent[0] + step / 3 < x < extent[1] - step / 3)})
        self._loads = [self._load_at(x) for x in self._lattice]
        self._way = -1 if self._loads[-1] < self._loads[0] else 1
        """A terminal that shrinks while others grow is busiest at the lowest position."""
        self.wanted, self._rungs = self._climb(self._first_levels(step))
        """The positions to simulate next, and those that follow one by one unless the port jams."""
        self._refinements = _REFINEMENTS
        self.measured: dict[float, PerCall] = {}
        self.runs: dict[float, tuple[Scenario, pd.DataFrame]] = {}
        self._jammed_from = np.inf
        """A position times `_way`."""

    def load(self, positions: Any) -> Floats:
        """Of the busiest resource, without the ships that may go elsewhere."""
        return np.exp(np.interp(positions, self._lattice, np.log(self._loads)))

    def is_overloaded(self, positions: Floats) -> np.ndarray:
        """Or so nearly that its waits are held at those of a lower level."""
        is_past_a_jam = (self._way * positions > max(self._heights()) + 1e-9) & np.isfinite(self._jammed_from)
        return (self.load(positions) > HIGHEST_LOAD + 1e-9) | is_past_a_jam

    def calls_a_year(self, positions: Floats) -> Floats:
        today = self._preview(0.0, 1.0).calls
        pace = np.array([self._traffic.pace.get(name, 0) * (name in self.port.ships) for name in today])
        return np.exp(np.outer(positions, pace)) @ np.array(list(today.values())) * 365 / self.port.days

    @property
    def pace(self) -> float:
        """How much of a change of position reaches its fastest class."""
        return max(abs(self._traffic.pace.get(name, 0)) for name in self.port.classes)

    def scenario_at(self, position: float) -> Scenario:
        return self._scaled(position, self._thinning)

    def preview_at(self, position: float) -> LoadPreview:
        return self._preview(position, self._thinning)

    def take(self, position: float, case: Scenario, expected_calls: float, kpis: pd.DataFrame) -> None:
        if is_jammed(case, kpis):
            self._jammed_from = min(self._jammed_from, self._way * position)
        self.measured[position] = per_call(case, kpis, expected_calls, self._service_kpi)
        self.runs[position] = case, kpis

    def refine(self) -> None:
        """Drop the levels that jam, and ask for more near them and wherever the curve misses."""
        if self._rungs and np.isinf(self._jammed_from):
            self.wanted = [self._rungs.pop(0)]
            return
        way, lowest = self._way, min(self._heights())
        sound = [height for height in self._heights() if height < self._jammed_from]
        self.measured = {way * height: self.measured[way * height] for height in sound or [lowest]}
        self._refinements -= 1
        if self._refinements < 0 or not sound:
            self.wanted = [way * (lowest - _WIDEST_STEP)] * (self._refinements >= 0)
            return
        missed = {way * x for x, (_, is_real) in self.misses().items() if is_real}
        gaps = [gap for gap in pairwise(sound) if missed & set(gap)]
        gaps += [(sound[-1], self._jammed_from)] if np.isfinite(self._jammed_from) else []
        self.wanted = [way * (below + above) / 2 for below, above in gaps if above - below > _NARROWEST_STEP]

    @property
    def has_only_jams(self) -> bool:
        return min(self._heights()) >= self._jammed_from

    def at(self, positions: Floats) -> PerCall:
        """By position and replication."""
        levels = sorted(self.measured)
        steep, level = (self._weights(levels, positions, soars) for soars in (True, False))
        values = PerCall(*np.array([self.measured[x] for x in levels]).transpose(1, 0, 2))
        weights = dict.fromkeys(PerCall._fields, steep) | {"diverted": level, "lost_call_cost": level}
        weights["service"] = level if KPIS[self._service_kpi].unit == "%" else steep
        return PerCall(*(weights[name] @ by_level for name, by_level in values._asdict().items()))

    def misses(self) -> dict[float, tuple[float, bool]]:
        """How far each inner level lies from the curve through the others, and whether that is more than noise."""
        levels, found = sorted(self.measured), {}
        for left_out in levels[1:-1]:
            others = [x for x in levels if x != left_out]
            guess = self._weights(others, np.array([left_out]), True) @ [self.measured[x].in_port_h for x in others]
            truth = self.measured[left_out].in_port_h
            miss = estimate((guess[0] - truth) / max(truth.mean(), 1e-9), comparisons=10)
            size, noise = abs(miss["mean"] or 0), (miss["high"] or 0) - (miss["mean"] or 0)
            found[left_out] = size, size > max(TOLERANCE, noise)
        return found

    def _heights(self) -> list[float]:
        """The simulated positions times `_way`, so from the quietest to the busiest."""
        return sorted(self._way * x for x in self.measured)

    def _climb(self, levels: list[float]) -> tuple[list[float], list[float]]:
        if not self.port.quays:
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
        hours = np.array([self.measured[x].in_port_h.mean() for x in levels])
        probes = np.linspace(levels[:-1], levels[1:], 7)[1:-1]
        found = (self._spline(levels, probes.ravel(), True) @ hours).reshape(probes.shape)
        least, most = np.minimum(hours[:-1], hours[1:]), np.maximum(hours[:-1], hours[1:])
        if np.isfinite(self._jammed_from) or (np.abs(found - np.clip(found, least, most)) > TOLERANCE * least).any():
            waits_h = np.array([self.measured[x].wait_h.mean() for x in levels])
            return _between_neighbours(levels, clipped, waits_h if soars else None)
        return self._spline(levels, clipped, soars)

    def _spline(self, levels: list[float], clipped: Floats, soars: bool) -> Floats:
        weights = CubicSpline(np.exp(levels), np.eye(len(levels)))(np.exp(clipped))
        spare = [1 - np.minimum(self.load(x), HIGHEST_LOAD) for x in (levels, clipped)]
        return weights * spare[0] / spare[1][:, None] if soars else weights

    def _first_levels(self, step: float) -> list[float]:
        """Points of a lattice that all curves share, so that they meet the same luck, and the edge of overload."""
        points = list(zip(self._lattice, self._loads, strict=True))
        edges = [
            self._edge(*pair) for pair in pairwise(points) if (pair[0][1] > HIGHEST_LOAD) != (pair[1][1] > HIGHEST_LOAD)
        ]
        sound = [x for x, load in points if load <= HIGHEST_LOAD]
        if not sound:
            position, load = min(points, key=lambda point: point[1])
            for _ in range(3):
                self._thinning *= HIGHEST_LOAD / load
                load = self._preview(position, self._thinning).unavoidable_load
            return [position]
        levels = sorted({*edges, *(x for x in sound if x == 0 or all(abs(x - edge) > step / 3 for edge in edges))})
        levels = [x for x in levels if x in edges or all(abs(x - edge) > _NARROWEST_STEP / 3 for edge in edges)]
        if len(levels) == 2 and levels[1] - levels[0] > _NARROWEST_STEP:
            levels.insert(1, sum(levels) / 2)
        return levels

    def _edge(self, one: tuple[float, float], other: tuple[float, float]) -> float:
        """Where the load passes the highest, by false position. It joins the points that the load is read from."""
        for _ in range(6):
            position = one[0] + (other[0] - one[0]) * log(HIGHEST_LOAD / one[1]) / log(other[1] / one[1])
            load = self._load_at(position)
            if abs(load - HIGHEST_LOAD) < 1e-3:
                break
            one, other = (
                ((position, load), other)
                if (load > HIGHEST_LOAD) == (one[1] > HIGHEST_LOAD)
                else (one, (position, load))
            )
        at = int(np.searchsorted(self._lattice, position))
        self._lattice.insert(at, position)
        self._loads.insert(at, HIGHEST_LOAD)
        return position

    def _load_at(self, position: float) -> float:
        return max(self._preview(position, 1.0).unavoidable_load, 1e-9)

    def _preview_at(self, position: float, thinning: float) -> LoadPreview:
        with within(term("at-traffic-level", times=float(np.exp(position)))):
            return preview(self._scaled(position, thinning))

    def _scaled(self, position: float, thinning: float) -> Scenario:
        keys, scales = self.port.to_dict(), self._traffic.scales(position)
        for section in ("ships", "services"):
            for name, entry in keys.get(section, {}).items():
                entry["traffic_scale"] = max(entry.get("traffic_scale", 1) * scales.get(name, 1) * thinning, 0.001)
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
