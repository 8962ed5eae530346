"""A time grid for bounds. Everything is rounded down, so each real plan has a grid plan that costs no more."""

from dataclasses import dataclass

import numpy as np

from .cost_table import CostTable

ON_GRID = np.dtype([("first", int), ("last", int), ("length", int), ("least", float), ("rate", float), ("cost", float)])
"""A ship at a kind of berth. Starting at a step from `first` to `last` costs `rate * step + cost`, or `least` if
that is more."""


@dataclass(frozen=True, eq=False)
class TimeGrid:
    origin_h: float
    step_h: float
    steps: int
    table: np.ndarray
    """An `ON_GRID` for each kind of berth and ship."""
    off_grid: np.ndarray
    """The least that each ship costs without using the grid: after its end, or in a stay shorter than a step."""

    @classmethod
    def of(cls, costs: CostTable, step_h: float, until_h: float) -> "TimeGrid":
        real = costs.by_kind[0]
        origin_h = float(real["release"].min())
        steps = max(int((until_h - origin_h) / step_h), 1)
        allowed = np.isfinite(real["stay"])

        def down(hours: np.ndarray) -> np.ndarray:
            return np.floor(np.clip(hours / step_h + 1e-7, -1, steps)).astype(int)

        table = np.empty(real.shape, ON_GRID)
        table["first"], table["length"] = down(real["release"] - origin_h), down(real["stay"])
        usable = allowed & (table["length"] > 0)
        table["last"] = np.where(usable, np.minimum(down(real["latest"] - origin_h), steps - 1), -1)
        table["least"] = real["slope"] * real["release"] + real["fixed"]
        table["rate"], table["cost"] = real["slope"] * step_h, real["slope"] * origin_h + real["fixed"]
        off_h = np.where(usable, np.maximum(real["release"], origin_h + steps * step_h), real["release"])
        off_grid = np.where(allowed & (off_h <= real["latest"]), real["slope"] * off_h + real["fixed"], np.inf)
        return cls(origin_h, step_h, steps, table, off_grid.min(axis=0))


def grain_of(values: np.ndarray) -> float:
    """The largest number that all values are multiples of, among seconds and four decimals. 0 if there is none."""
    scaled = values[np.isfinite(values)] * 90_000
    whole = np.round(scaled)
    if not len(whole) or np.abs(whole).max() > 1e14 or np.abs(scaled - whole).max() > 1e-4:
        return 0.0
    return float(np.gcd.reduce(whole.astype(np.int64))) / 90_000


def time_grain_h(costs: CostTable) -> float:
    """Every start in a plan without needless gaps lies a multiple of this after the first release."""
    table = costs.table[costs.allowed]
    moments_h = np.concatenate([table["release"], [held.until_h for held in costs.problem.taken]])
    return grain_of(np.concatenate([moments_h - costs.table["release"].min(), table["stay"]]))


def value_grain(costs: CostTable) -> float:
    """The values of two such plans differ by a multiple of this."""
    table, grain_h = costs.table, time_grain_h(costs)
    if not grain_h:
        return 0.0
    if costs.is_peak:
        return grain_of(np.append((table["release"] + table["peak"])[costs.allowed] - costs.floor, grain_h))
    extra = (table["slope"] * table["release"] + table["fixed"] - costs.least)[costs.allowed]
    return grain_of(np.concatenate([extra, table["slope"][0] * grain_h]))
