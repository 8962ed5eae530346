"""Each constituent's equilibrium argument and node factor, which tie a published phase to a date.

The method and the conventions are those of Schureman's Manual of Harmonic Analysis and Prediction of Tides (1958).
"""

from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...schema.distributions import Floats

Phasors = NDArray[np.complex128]

_EPOCH = datetime(2000, 1, 1, 12)
_CENTURY_H = 36_525 * 24
_OBLIQUITY, _LUNAR_INCLINATION = np.radians([23.452, 5.145])


class _Angle(NamedTuple):
    at_epoch_deg: float
    deg_per_century: float

    def radians(self, hours: Floats) -> Floats:
        return np.radians(self.at_epoch_deg + self.deg_per_century * hours / _CENTURY_H)


_HOUR_ANGLE = _Angle(0, 15 * _CENTURY_H)
_MOON, _SUN = _Angle(218.3165, 481_267.8813), _Angle(280.4661, 36_000.7698)
_LUNAR_PERIGEE, _SOLAR_PERIGEE = _Angle(83.3535, 4069.0137), _Angle(282.9384, 1.7195)
_LUNAR_NODE = _Angle(125.0445, -1934.1363)
_ANGLES = (_HOUR_ANGLE, _MOON, _SUN, _LUNAR_PERIGEE, _SOLAR_PERIGEE)


class _Term(NamedTuple):
    multiples: tuple[int, int, int, int, int]
    """Of each of `_ANGLES`."""
    constant_deg: float = 0
    nodal_like: str | None = None
    """The constituent whose nodal correction it shares. A solar one has none."""


_ASTRONOMICAL = {
    "SA": _Term((0, 0, 1, 0, 0)),
    "SSA": _Term((0, 0, 2, 0, 0)),
    "MM": _Term((0, 1, 0, -1, 0), 0, "MM"),
    "MF": _Term((0, 2, 0, 0, 0), 0, "MF"),
    "2Q1": _Term((1, -4, 1, 2, 0), 90, "O1"),
    "Q1": _Term((1, -3, 1, 1, 0), 90, "O1"),
    "RHO1": _Term((1, -3, 3, -1, 0), 90, "O1"),
    "O1": _Term((1, -2, 1, 0, 0), 90, "O1"),
    "P1": _Term((1, 0, -1, 0, 0), 90),
    "S1": _Term((1, 0, 0, 0, 0)),
    "K1": _Term((1, 0, 1, 0, 0), -90, "K1"),
    "J1": _Term((1, 1, 1, -1, 0), -90, "J1"),
    "OO1": _Term((1, 2, 1, 0, 0), -90, "OO1"),
    "2N2": _Term((2, -4, 2, 2, 0), 0, "M2"),
    "MU2": _Term((2, -4, 4, 0, 0), 0, "M2"),
    "N2": _Term((2, -3, 2, 1, 0), 0, "M2"),
    "NU2": _Term((2, -3, 4, -1, 0), 0, "M2"),
    "M2": _Term((2, -2, 2, 0, 0), 0, "M2"),
    "LAM2": _Term((2, -1, 0, 1, 0), 180, "M2"),
    "L2": _Term((2, -1, 2, -1, 0), 180, "L2"),
    "T2": _Term((2, 0, -1, 0, 1)),
    "S2": _Term((2, 0, 0, 0, 0)),
    "R2": _Term((2, 0, 1, 0, -1), 180),
    "K2": _Term((2, 0, 2, 0, 0), 0, "K2"),
    "M3": _Term((3, -3, 3, 0, 0), 0, "M3"),
}
_COMPOUND = {
    "MSF": {"S2": 1, "M2": -1},
    "2SM2": {"S2": 2, "M2": -1},
    "MO3": {"M2": 1, "O1": 1},
    "2MK3": {"M2": 2, "K1": -1},
    "SO3": {"S2": 1, "O1": 1},
    "MK3": {"M2": 1, "K1": 1},
    "SK3": {"S2": 1, "K1": 1},
    "N4": {"N2": 2},
    "MN4": {"M2": 1, "N2": 1},
    "M4": {"M2": 2},
    "MS4": {"M2": 1, "S2": 1},
    "MK4": {"M2": 1, "K2": 1},
    "S4": {"S2": 2},
    "M6": {"M2": 3},
    "2MS6": {"M2": 2, "S2": 1},
    "S6": {"S2": 3},
    "M8": {"M2": 4},
}
"""Shallow-water constituents, as sums of the others."""


class EquilibriumTide:
    """At Greenwich, at rising `hours` from a moment in UTC."""

    def __init__(self, start_utc: datetime, hours: Floats) -> None:
        self._hours = (start_utc - _EPOCH) / timedelta(hours=1) + hours
        self._days_h = np.arange(self._hours[0], self._hours[-1] + 24, 24)
        self._corrections = _nodal_corrections(self._days_h)

    def of(self, name: str) -> tuple[Floats, Floats]:
        """The node factor f, and the argument V + u in radians."""
        factor, argument = np.ones(len(self._hours)), np.zeros(len(self._hours))
        for part, times in _COMPOUND.get(name, {name: 1}).items():
            multiples, constant_deg, nodal_like = _ASTRONOMICAL[part]
            radians = sum(count * angle.radians(self._hours) for count, angle in zip(multiples, _ANGLES, strict=True))
            argument += times * (radians + np.radians(constant_deg))
            if nodal_like:
                correction = np.interp(self._hours, self._days_h, self._corrections[nodal_like])
                factor *= np.abs(correction) ** abs(times)
                argument += times * np.angle(correction)
        return factor, argument


def _nodal_corrections(hours: Floats) -> dict[str, Phasors]:
    """Each as f exp(iu). They follow the moon's orbit, whose tilt to the equator swings over 18.6 years."""
    node = _LUNAR_NODE.radians(hours)
    tilt = np.arccos(
        np.cos(_OBLIQUITY) * np.cos(_LUNAR_INCLINATION) - np.sin(_OBLIQUITY) * np.sin(_LUNAR_INCLINATION) * np.cos(node)
    )
    # Where the orbit crosses the equator: nu is measured along the equator, and xi along the orbit.
    nu = np.arcsin(np.sin(_LUNAR_INCLINATION) * np.sin(node) / np.sin(tilt))
    xi = node - np.arctan2(
        np.sin(_OBLIQUITY) * np.sin(node) / np.sin(tilt),
        np.cos(node) * np.cos(nu) + np.sin(node) * np.sin(nu) * np.cos(_OBLIQUITY),
    )
    m2 = np.cos(tilt / 2) ** 4 / 0.9154 * np.exp(2j * (xi - nu))
    return {
        "MM": (2 / 3 - np.sin(tilt) ** 2) / 0.5021 + 0j,
        "MF": np.sin(tilt) ** 2 / 0.1578 * np.exp(-2j * xi),
        "O1": np.sin(tilt) * np.cos(tilt / 2) ** 2 / 0.3800 * np.exp(1j * (2 * xi - nu)),
        "J1": np.sin(2 * tilt) / 0.7214 * np.exp(-1j * nu),
        "OO1": np.sin(tilt) * np.sin(tilt / 2) ** 2 / 0.0164 * np.exp(-1j * (2 * xi + nu)),
        "M2": m2,
        "L2": m2 * (1 - 6 * np.tan(tilt / 2) ** 2 * np.exp(2j * (_LUNAR_PERIGEE.radians(hours) - xi))),
        "M3": np.cos(tilt / 2) ** 6 / 0.8758 * np.exp(3j * (xi - nu)),
        # These two are a lunar part, which swings, and a solar part, which does not.
        "K1": 0.9468 * (np.sin(2 * tilt) * np.exp(-1j * nu) + 0.3347),
        "K2": 4.3640 * (np.sin(tilt) ** 2 * np.exp(-2j * nu) + 0.0727),
    }
