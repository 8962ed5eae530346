"""What annealing lowers: the objective, plus a fine for each ship that misses its window."""

from typing import NamedTuple

import numpy as np

from ....compiled import step


class Scales(NamedTuple):
    peak: float
    """The weight of the highest peak beside the total."""
    fine: float
    fine_per_h: float


@step
def energy_of(term: np.record, start_h: float, scales: Scales) -> float:
    energy = term.slope * start_h + term.fixed
    if start_h > term.latest:
        energy += scales.fine + scales.fine_per_h * (start_h - term.latest)
    return energy
