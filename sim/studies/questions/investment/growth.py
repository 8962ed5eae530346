"""The traffic of the years ahead, as positions on one scale."""

from dataclasses import dataclass

import numpy as np

from .....policies.errors import refusal
from .....policies.notices import Place
from .....scenarios.schema.distributions import Floats
from .....scenarios.schema.investment import Growth, InvestmentKeys, grows_by_class

CENTRAL, LOW, HIGH = "central", "low", "high"
_LEAST_SPREAD = 0.01
"""Traffic that stays as it is gets tested at this rate either way."""
_WIDEST_FACTOR = 200


@dataclass(frozen=True)
class TrafficForecast:
    """At a position, each class has `exp(position * pace)` times today's traffic. The fastest has a pace of 1."""

    pace: dict[str, float]
    paths: dict[str, Floats]
    """Each year's position, under central, low and high growth."""

    def scales(self, position: float) -> dict[str, float]:
        return {name: float(np.exp(position * pace)) for name, pace in self.pace.items()}

    @property
    def extent(self) -> tuple[float, float]:
        every = np.concatenate(list(self.paths.values()))
        return float(every.min()), float(every.max())


def forecast_traffic(keys: InvestmentKeys, classes: list[str]) -> TrafficForecast:
    central: Floats
    pace, ahead = dict.fromkeys(classes, 1.0), np.arange(keys.years, dtype=float)
    if isinstance(keys.growth, dict) and grows_by_class(keys.growth, classes):
        rates = {name: float(np.log1p(keys.growth.get(name, keys.growth.get("*", 0)))) for name in classes}
        fastest = max(rates.values(), key=abs)
        pace, central = {name: rate / fastest if fastest else 1.0 for name, rate in rates.items()}, fastest * ahead
    elif keys.growth is not None:
        central = _compounded(keys.growth, keys)
    else:
        years, scales = zip(
            *sorted({keys.first_year: 1.0, **{int(y): s for y, s in keys.traffic_by_year.items()}}.items()), strict=True
        )
        central = np.interp(keys.calendar, years, np.log(scales))
    spread = np.abs(central) / 2 if central.any() else _LEAST_SPREAD * ahead
    if max(pace.values()) > 0 > min(pace.values()):  # Some rise and some fall, and low growth is that of the rising.
        spread = central / 2
    paths: dict[str, Floats] = {
        CENTRAL: central,
        LOW: central - spread if keys.low_growth is None else _compounded(keys.low_growth, keys),
        HIGH: central + spread if keys.high_growth is None else _compounded(keys.high_growth, keys),
    }
    if keys.low_growth is not None and paths[LOW][-1] - central[-1] > 1e-9:
        raise refusal("low-growth-too-high", Place(key="investment.low_growth"))
    if keys.high_growth is not None and paths[HIGH][-1] - central[-1] < -1e-9:
        raise refusal("high-growth-too-low", Place(key="investment.high_growth"))
    if (furthest := max(np.abs(path).max() for path in paths.values())) > np.log(_WIDEST_FACTOR):
        raise refusal("growth-too-wide", Place(key="investment.growth"), factor=np.exp(furthest), limit=_WIDEST_FACTOR)
    return TrafficForecast(pace, paths)


def _compounded(growth: Growth, keys: InvestmentKeys) -> Floats:
    """A year's rate leads to it from the year before."""
    rates = {int(year): rate for year, rate in growth.items()} if isinstance(growth, dict) else {0: growth}
    steps = [rates[max(first for first in rates if first <= year)] for year in keys.calendar[1:]]
    return np.concatenate([[0.0], np.cumsum(np.log1p(steps))])
