"""What happens to each call, written down as a run goes."""

from dataclasses import dataclass, field
from math import nan
from typing import Any, NamedTuple

import numpy as np


class Spell(NamedTuple):
    """Some hours of a call that went on one cause."""

    call: int
    cause: str
    from_h: float
    to_h: float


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
    waits: list[Spell] = field(default_factory=list)
    """What the parts and the policy held ships for before they berthed."""
    alongside: list[Spell] = field(default_factory=list)
    """What the parts held ships for at their berths, beside the cargo work."""
    allotted_h: dict[int, float] = field(default_factory=dict)
    """When a call was given its berth, in a port whose parts can put off the berthing."""
    finished_h: dict[int, float] = field(default_factory=dict)
    """When its work ended, in such a port."""

    @classmethod
    def blank(cls, calls: int) -> "Logbook":
        return cls([-1] * calls, [nan] * calls, [nan] * calls, [nan] * calls, [0.0] * calls)
