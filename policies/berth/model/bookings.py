"""What a planner knows of the berth windows ahead."""

from collections.abc import Mapping
from typing import NamedTuple

from .ships_and_berths import Berth, Ship


class Booking(NamedTuple):
    """One call's berth window, for as long as its ship has come in time for it or still could."""

    ship: Ship | None
    """None until it is announced."""
    opens_h: float
    closes_h: float
    lapses_h: float
    """When it is given up, unless the ship has come or been announced by then."""
    length_m: float
    stay_h: Mapping[Berth, float]
    """For the service's usual ship, at the berths that the window may have."""
    place: tuple[Berth, float] | None
    """Its berth and position in the template, if it has room there."""
    is_agreed_place: bool
    """Whether the scenario states that place, so that it is never moved to make room for a late ship."""
