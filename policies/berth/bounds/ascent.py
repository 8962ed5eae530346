"""Climbs a Lagrangian bound with Barahona and Anbil's volume algorithm. Every step gives a true bound."""

from collections.abc import Callable

import numpy as np

from ...budget import Budget

Relaxation = Callable[[np.ndarray], tuple[float, np.ndarray]]
"""From prices to a bound, and the direction in which it rises."""


def ascend(
    relax: Relaxation,
    prices: np.ndarray,
    limits: tuple[np.ndarray | float, np.ndarray | float],
    ceiling: float,
    enough: float,
    steps: int,
    budget: Budget,
) -> tuple[float, np.ndarray]:
    """The best bound and its prices. `ceiling` is a value that the bound cannot pass, and sets the stride."""
    low, high = limits
    prices = np.clip(prices, low, high)
    bound, heading = relax(prices)
    stride, memory, misses = 0.1, 0.1, 0
    for _ in range(steps):
        way = np.where(np.where(heading > 0, prices < high, prices > low), heading, 0.0)
        size = float(np.square(way).sum())
        if bound >= enough or stride < 1e-5 or not budget.left_s:
            break
        trial = np.clip(prices + stride * (ceiling - bound) / max(size, 1e-9) * way, low, high)
        value, slope = relax(trial)
        heading = heading + memory * (slope - heading)
        if value > bound:
            bound, prices, misses = value, trial, 0
            stride = min(stride * (1.1 if (way * slope).sum() >= 0 else 1.0), 2.0)
        elif (misses := misses + 1) >= 10:
            stride, memory, misses = 0.66 * stride, max(0.85 * memory, 0.02), 0
    return bound, prices
