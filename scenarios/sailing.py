"""The tables of a scenario file for agreed windows, voyages and just-in-time arrival."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from .distributions import ZERO, Amount
from .fields import Hours, NonNegative, Positive, Section

CO2_PER_FUEL = 3.114
"""Tonnes from a tonne of heavy fuel oil: the IMO's carbon factor."""


class Window(Section):
    """A ship is due to leave at its ETA, plus its estimated handling, plus `slack_h`."""

    slack_h: Amount = ZERO
    early_cost: NonNegative = 0
    late_cost: NonNegative = 1
    tolerance_h: Hours = 1


class Voyage(Section):
    """A class's passage to the port, and its fuel."""

    distance_nm: Annotated[Positive, Field(le=30_000)]
    speed_kn: Annotated[Positive, Field(ge=1, le=60)]
    min_speed_kn: Annotated[Positive, Field(ge=1)] | None = None
    engine_t_per_day: NonNegative
    """At `speed_kn`, and in proportion to the cube of any other speed."""
    auxiliary_t_per_day: NonNegative
    berth_t_per_day: NonNegative | None = None
    co2_per_t: NonNegative = CO2_PER_FUEL

    @property
    def slowest_kn(self) -> float:
        return self.min_speed_kn or self.speed_kn / 2

    @model_validator(mode="after")
    def _can_slow_down(self) -> Self:
        if self.slowest_kn > self.speed_kn:
            raise ValueError("min_speed_kn is above speed_kn.")
        return self


class JustInTime(Section):
    enabled: bool = False
    buffer_h: Hours = 0
