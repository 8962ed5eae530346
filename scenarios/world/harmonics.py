"""The tide as a sum of cosines, and a least-squares fit of them to readings. There are no nodal corrections."""

from dataclasses import dataclass

import numpy as np

from ..schema.distributions import Floats

SPEEDS = {
    "M2": 28.9841042,
    "K1": 15.0410686,
    "M4": 57.9682084,
    "M3": 43.4761563,
    "M6": 86.9523127,
    "S2": 30.0,
    "O1": 13.9430356,
    "N2": 28.4397295,
    "MS4": 58.9841042,
    "MN4": 57.4238337,
    "MO3": 42.9271398,
    "MK3": 44.0251729,
    "SK3": 45.0410686,
    "Q1": 13.3986609,
    "K2": 30.0821373,
    "P1": 14.9589314,
    "2N2": 27.8953548,
    "MU2": 27.9682084,
    "NU2": 28.5125831,
    "L2": 29.5284789,
    "SO3": 43.9430356,
    "MK4": 59.0662415,
    "S4": 60.0,
    "2MS6": 87.9682084,
    "SSA": 0.0821373,
    "SA": 0.0410686,
}
"""Degrees an hour, roughly by importance."""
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
    for speed in SPEEDS.values():
        if min(abs(speed - other) for other in speeds) * np.ptp(hours) > 0.9 * 360:
            speeds.append(speed)
    some = np.random.default_rng(0).permutation(len(hours))[:_MOST_READINGS]
    angles = np.radians(np.outer(hours[some], speeds[1:]))
    terms = np.column_stack([np.ones(len(some)), np.cos(angles), np.sin(angles)])
    mean_m, *parts = np.linalg.lstsq(terms, level_m[some], rcond=1e-3)[0]
    cosines, sines = np.reshape(parts, (2, -1))
    return Harmonics(mean_m, np.array(speeds[1:]), np.hypot(cosines, sines), np.degrees(np.arctan2(sines, cosines)))
