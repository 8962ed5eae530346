"""Distributions fitted to a log's times at berth, and the classes and the span that they are fitted on."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from pydantic import TypeAdapter

from ...scenarios.schema.distributions import Amount, Distribution, Floats

OTHER = "other"
_FEWEST_IN_CLASS, _MOST_CLASSES = 30, 5
_POOR_FIT, _BINS = 0.08, 20


@dataclass(frozen=True, eq=False)
class Fitted:
    keys: Any
    """The distribution, as in a scenario file."""
    sample: Floats

    @property
    def distribution(self) -> Distribution:
        return TypeAdapter(Amount).validate_python(self.keys)

    @property
    def misfit(self) -> float:
        """The widest gap between the two cumulative distributions, as in the Kolmogorov-Smirnov test."""
        model, seen = self.distribution.quantile((np.arange(2000) + 0.5) / 2000), np.sort(self.sample)
        at = np.concatenate([model, seen]) * 1.002
        return float(
            np.abs(np.searchsorted(model, at, "right") / 2000 - np.searchsorted(seen, at, "right") / len(seen)).max()
        )


def rounded(value: float, digits: int = 4) -> float:
    return float(f"{value:.{digits}g}")


def spread(mean: float, cv: float, dist: str = "gamma") -> Any:
    if cv < 0.01 or not mean:
        return rounded(mean)
    return {"dist": dist, "mean": rounded(mean), "cv": rounded(cv, 3)}


def with_main_classes(calls: pd.DataFrame) -> pd.DataFrame:
    """Classes with too few calls to fit are pooled, and if those are still too few they join the largest."""
    counts = calls["ship_class"].value_counts()
    main = counts[counts >= max(_FEWEST_IN_CLASS, 0.03 * len(calls))].index[:_MOST_CLASSES]
    is_main = calls["ship_class"].isin(main)
    rest = "ship" if not len(main) else OTHER if (~is_main).sum() >= _FEWEST_IN_CLASS else main[0]
    return calls.assign(ship_class=calls["ship_class"].where(is_main, rest))


def fit_durations(hours: Floats) -> Fitted:
    """Gamma or lognormal with the sample's mean and spread, or its own shape where neither comes close."""
    mean = hours.mean()
    cv = hours.std(ddof=1) / mean if mean else 0.0
    best = min((Fitted(spread(mean, cv, dist), hours) for dist in ("gamma", "lognormal")), key=lambda fit: fit.misfit)
    if best.misfit < max(_POOR_FIT, 1.6 / np.sqrt(len(hours))):
        return best
    bins = np.array_split(np.sort(hours), _BINS)
    return Fitted({"dist": "empirical", "values": [rounded(part.mean(), 3) for part in bins]}, hours)


def complete_span_h(calls: pd.DataFrame) -> tuple[float, float]:
    """When the log has every arrival. A log of departures misses ships at its end, and has stragglers at its start."""
    arrived_h = calls["arrived_h"]
    in_port_h = (calls["departed_h"] - arrived_h).quantile(0.9)
    from_h, to_h = calls["berthed_h"].quantile(0.002), min(arrived_h.max(), calls["departed_h"].max() - in_port_h)
    return (from_h, to_h) if arrived_h.between(from_h, to_h).mean() > 0.6 else (arrived_h.min(), arrived_h.max())
