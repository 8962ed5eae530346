"""What happens to each call, written down as a run goes."""

from math import nan

import numpy as np


class Logbook:
    """Columns indexed by call. NaN, and berth -1, stand for what has not happened."""

    def __init__(self, calls: int) -> None:
        self.berth = [-1] * calls
        self.position_m = [nan] * calls
        self.berthed_h = [nan] * calls
        self.departed_h = [nan] * calls
        self.held_h = [0.0] * calls
        """Hours for which the policy kept the ship waiting although a berth could have taken it."""
        self.more: dict[str, np.ndarray] = {}
        """Columns of the parts that only some scenarios have."""
        self.ended_h = nan
