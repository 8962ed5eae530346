"""What happens to each call, written down as a run goes."""

from dataclasses import dataclass, field
from math import nan
from typing import Any

import numpy as np


@dataclass(eq=False)
class Logbook:
    """Columns indexed by call, as lists or arrays. NaN, and berth -1, stand for what has not happened."""

    berth: Any
    berthed_h: Any
    departed_h: Any
    position_m: Any
    held_h: Any
    """Hours for which the policy kept the ship waiting although a berth could have taken it."""
    diverted: list[int] = field(default_factory=list)
    """The calls that went elsewhere on arrival."""
    more: dict[str, np.ndarray] = field(default_factory=dict)
    """Columns of the parts that only some scenarios have."""
    ended_h: float = nan
    call_of: list[int] = field(default_factory=list)
    """The call of each ship that the policy has seen, by the number that it has there."""

    @classmethod
    def blank(cls, calls: int) -> "Logbook":
        return cls([-1] * calls, [nan] * calls, [nan] * calls, [nan] * calls, [0.0] * calls)
