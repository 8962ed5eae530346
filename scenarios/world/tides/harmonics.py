"""The tide as a sum of cosines, and a least-squares fit of them to readings. There are no nodal corrections."""

from dataclasses import dataclass

import numpy as np

from ...schema.constituents import MAIN_SPEEDS
from ...schema.distributions import Floats

_MOST_READINGS = 30_000


@dataclass(frozen=True, eq=False)
class Harmonics:
    mean_m: float
    speeds: Floats
    amplitudes_m: Floats
    phases_deg: Floats

    def level_m(self, hours: Floats) -> Floats:
        level_m = np.full(len(hours), float(self.mean_m))
        for speed, amplitude_m, phase in zip(self.speeds, self.amplitudes_m, self.phases_deg, strict=True):
            level_m += amplitude_m * np.cos(np.radians(speed * hours - phase))
        return level_m


def fit_harmonics(hours: Floats, level_m: Floats) -> Harmonics:
    """With the constituents that the readings span long enough to tell apart, by Rayleigh's criterion."""
    speeds = [0.0]
    for speed in MAIN_SPEEDS.values():
        if min(abs(speed - other) for other in speeds) * np.ptp(hours) > 0.9 * 360:
            speeds.append(speed)
    some = np.random.default_rng(0).permutation(len(hours))[:_MOST_READINGS]
    angles = np.radians(np.outer(hours[some], speeds[1:]))
    terms = np.column_stack([np.ones(len(some)), np.cos(angles), np.sin(angles)])
    mean_m, *parts = np.linalg.lstsq(terms, level_m[some], rcond=1e-3)[0]
    cosines, sines = np.reshape(parts, (2, -1))
    return Harmonics(mean_m, np.array(speeds[1:]), np.hypot(cosines, sines), np.degrees(np.arctan2(sines, cosines)))
