"""The water level through a run, and the spans in which it is too low."""

from datetime import datetime
from functools import lru_cache
from math import ceil

import numpy as np

from ....policies.berth.model.closures import Closures
from ....policies.errors import refusal
from ....policies.limits import MAX_TIDE_YEARS
from ....policies.notices import Place, setting
from ...schema.constituents import SPEEDS
from ...schema.distributions import Floats
from ...schema.keys import ScenarioKeys, utc_offset_of
from ...schema.tide import Tide
from .equilibrium_tide import EquilibriumTide
from .harmonics import Harmonics, fit_harmonics

_STEP_H = 1 / 6


class WaterLevel:
    """The level is taken every ten minutes, and as a straight line in between."""

    def __init__(
        self, tide: Tide, start: datetime | None, utc_offset_h: float | None, first_h: float, last_h: float
    ) -> None:
        is_flat = not tide.gauge and not tide.constituents
        if not is_flat and last_h - first_h > MAX_TIDE_YEARS * 8766:
            raise refusal("run-too-long-for-tide", Place(key="tide"), remedy=setting("run.days"), years=MAX_TIDE_YEARS)
        self.hours: Floats = np.array([first_h, last_h]) if is_flat else np.arange(first_h, last_h + _STEP_H, _STEP_H)
        self.is_gauged = np.zeros(len(self.hours), bool)
        if tide.gauge:
            gauge = tide.gauge
            shift_h = gauge.shift_h(start, utc_offset_h)
            read_m = np.array(gauge.level_m, float)
            read_h, known = shift_h + gauge.step_h * np.arange(len(read_m)), ~np.isnan(read_m)
            if known.sum() < 24:
                raise refusal("gauge-table-too-short", Place(key="tide.gauge"))
            self.level_m = np.interp(self.hours, read_h, read_m, left=np.nan, right=np.nan)
            self.is_gauged = ~np.isnan(self.level_m)
            self.level_m[~self.is_gauged] = fit_harmonics(read_h[known], read_m[known]).level_m(
                self.hours[~self.is_gauged]
            )
        else:
            rows = [
                (360 / part.period_h if part.period_h else SPEEDS[name.upper()], part.amplitude_m, part.phase_deg)
                for name, part in tide.constituents.items()
                if part.greenwich_phase_deg is None
            ]
            self.level_m = Harmonics(tide.mean_m, *np.reshape(rows, (-1, 3)).T).level_m(self.hours)
            if tide.is_published:
                assert start is not None and utc_offset_h is not None
                self.level_m += _published_m(tide, start, self.hours - utc_offset_h)
        self.lowest_m, self.highest_m = float(self.level_m.min()), float(self.level_m.max())
        self._below: dict[int, Closures] = {}

    def below(self, level_m: float) -> Closures:
        """The spans with less water than this, which is rounded up to a centimetre."""
        centimetres = ceil(100 * level_m - 1e-6)
        if centimetres not in self._below:
            spare_m = self.level_m - centimetres / 100 + 1e-9
            at = np.flatnonzero((spare_m[:-1] < 0) != (spare_m[1:] < 0))
            step_h = self.hours[at + 1] - self.hours[at]
            crossings_h = self.hours[at] + step_h * spare_m[at] / (spare_m[at] - spare_m[at + 1])
            edges_h = [*[-np.inf] * int(spare_m[0] < 0), *crossings_h.tolist(), *[np.inf] * int(spare_m[-1] < 0)]
            self._below[centimetres] = Closures(zip(edges_h[::2], edges_h[1::2], strict=True))
        return self._below[centimetres]


def _published_m(tide: Tide, start_utc: datetime, hours: Floats) -> Floats:
    """The sum of the constituents that have Greenwich phases."""
    equilibrium, level_m = EquilibriumTide(start_utc, hours), np.zeros(len(hours))
    for name, part in tide.constituents.items():
        if part.greenwich_phase_deg is not None:
            factor, argument = equilibrium.of(name.upper())
            lag_deg = part.greenwich_phase_deg - SPEEDS[name.upper()] * (tide.phases_utc_offset_h or 0)
            level_m += factor * part.amplitude_m * np.cos(argument - np.radians(lag_deg))
    return level_m


def water_of(scenario: ScenarioKeys, first_h: float, last_h: float) -> WaterLevel:
    """Replications share it, since the tide is no matter of luck."""
    return _water((scenario.tide or Tide()).model_dump_json(), scenario.start, utc_offset_of(scenario), first_h, last_h)


@lru_cache(maxsize=8)
def _water(tide: str, start: datetime | None, utc_offset_h: float | None, first_h: float, last_h: float) -> WaterLevel:
    return WaterLevel(Tide.model_validate_json(tide), start, utc_offset_h, first_h, last_h)
