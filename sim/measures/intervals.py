"""Means over replications, with their intervals."""

from typing import TypedDict

import numpy as np
from scipy import special

from ...scenarios.schema.distributions import Floats

_FEWEST_FOR_SKEW = 30
"""Fewer replications say too little about the skew, and one long queue among them would stretch the interval wildly."""


class Estimate(TypedDict):
    """A mean and its interval. The ends are None for one replication, and all is None without data."""

    mean: float | None
    low: float | None
    high: float | None


def estimate(values: Floats, comparisons: int = 1) -> Estimate:
    """Student's 95% interval, widened by Bonferroni's rule so that `comparisons` of them hold together."""
    values = values[~np.isnan(values)]
    if len(values) < 2:
        return {"mean": float(values[0]) if len(values) else None, "low": None, "high": None}
    mean = float(values.mean())
    t = special.stdtrit(len(values) - 1, 1 - 0.025 / max(comparisons, 1))
    margin = float(t * values.std(ddof=1) / np.sqrt(len(values)))
    return {"mean": mean, "low": mean - margin, "high": mean + margin}


def difference(changes: Floats, comparisons: int = 1) -> Estimate:
    """Of paired changes. Sums taken in another order differ a little, which is no change."""
    return estimate(np.where(np.abs(changes) < 1e-9, 0.0, changes), comparisons)


def skewed_difference(changes: Floats) -> Estimate:
    """With Willink's (2005) allowance for skew. A busy queue's rare bad runs are missing from most samples."""
    found = difference(changes)
    mean, high = found["mean"], found["high"]
    if mean is None or high is None or len(changes) < _FEWEST_FOR_SKEW or high - mean <= 1e-9 * abs(mean):
        return found
    spread, count = changes.std(ddof=1), len(changes)
    lean = float(np.sum((changes - mean) ** 3) * count / (count - 1) / (count - 2) / spread**3 / 6 / np.sqrt(count))
    if abs(lean) < 1e-6:
        return found
    error = spread / np.sqrt(count)
    reach = np.array([1, -1]) * (high - mean) / error
    low, high = (mean - error * (np.cbrt(1 + 6 * lean * (reach - lean)) - 1) / (2 * lean)).tolist()
    return {"mean": mean, "low": low, "high": high}


def within(found: Estimate, least: float, most: float = np.inf) -> Estimate:
    """With its ends cut to what the quantity can be."""
    mean, low, high = found["mean"], found["low"], found["high"]
    return found if low is None or high is None else {"mean": mean, "low": max(low, least), "high": min(high, most)}


def scaled(found: Estimate, factor: float, shift: float = 0) -> Estimate:
    mean, low, high = (None if x is None else factor * x + shift for x in (found["mean"], found["low"], found["high"]))
    return {"mean": mean, "low": low if factor > 0 else high, "high": high if factor > 0 else low}


def size_of(change: Estimate) -> Estimate:
    """A difference without its sign."""
    return scaled(change, -1 if (change["mean"] or 0) < 0 else 1)


def given_a_sample(changes: Floats, periods: float, comparisons: int = 1) -> Estimate | None:
    """A paired change with a 95% range for the luck of the log that its model was fitted to.

    The model repeats whatever luck the log had. A log of so many `periods` strays from the truth about as far as the
    mean of that many runs does, and by a factor, since queues are skewed. None where the change has no clear sign.
    """
    found = difference(changes, comparisons)
    mean, low, high = found["mean"], found["low"], found["high"]
    if mean is None or low is None or high is None or low <= 0 <= high:
        return None
    variance = np.nanvar(changes, ddof=1) / mean**2 * (1 / periods + 1 / len(changes))
    factor = float(np.exp(1.96 * np.sqrt(np.log1p(variance))))
    ends = low, high, mean / factor, mean * factor
    return {"mean": mean, "low": min(ends), "high": max(ends)}
