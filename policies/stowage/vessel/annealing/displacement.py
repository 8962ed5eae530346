"""The displacements at which a ship can keep the benchmark's limits at all.

Its buoyancy ignores trim, so the bending moment at the last bay depends only on the displacement and its centre.
With the window for that centre, it can shut out a range of displacements, which no exchange of boxes would leave.
"""

import numpy as np

from .hull import HullArrays

_STEP_T = 5.0
_ROOM_TM = 20.0
"""The least play in the longitudinal moment that a search can be expected to hit."""


def displacement_range(hull: HullArrays, arrival_t: float, loaded_t: float, ballast_t: float) -> tuple[float, float]:
    """The range to aim for: the table's, unless the whole load is shut out and ballast or less cargo would do."""
    least_t, most_t = float(hull.table[0, 0]), float(hull.table[-1, 0])
    if _is_open(hull, np.array([min(loaded_t, most_t)]))[0]:
        return least_t, most_t
    heavier_t = np.arange(loaded_t, min(loaded_t + ballast_t, most_t), _STEP_T)
    if (is_open := _is_open(hull, heavier_t)).any():
        return float(heavier_t[is_open][0]), most_t
    lighter_t = np.arange(min(loaded_t, most_t), arrival_t, -_STEP_T)
    if (is_open := _is_open(hull, lighter_t)).any():
        return least_t, float(lighter_t[is_open][0])
    return least_t, most_t


def _is_open(hull: HullArrays, total_t: np.ndarray) -> np.ndarray:
    rows_t, last = hull.table[:, 0], hull.bays[-1]
    aftmost_m = hull.table[np.clip(np.searchsorted(rows_t, total_t), 1, len(rows_t) - 1), 1]
    buoyancy_tm = np.interp(total_t, rows_t, hull.buoyancy_t @ (hull.bays["lcg_m"] - last["lcg_m"]))
    return total_t * (aftmost_m - last["lcg_m"]) - buoyancy_tm <= last["max_bending_tm"] - _ROOM_TM
