"""The tables of a scenario file for agreed windows, voyages and just-in-time arrival."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from .distributions import ZERO, Amount
from .fields import Hours, NonNegative, Positive, Section

CO2_PER_FUEL = 3.114
"""Tonnes from a tonne of heavy fuel oil: the IMO's carbon factor."""


class Window(Section):
    """A ship is due to leave at its scheduled time, or else its ETA, plus its handling and `slack_h`."""

    slack_h: Amount = ZERO
    """It must cover readiness, the passage and any stoppages"""
    early_cost: NonNegative = 0
    """For each hour"""
    late_cost: NonNegative = 1
    """For each hour"""
    tolerance_h: Hours = 1
    """A ship that leaves this close to its due time is on time"""


class Voyage(Section):
    """A class's passage to the port, and its fuel."""

    distance_nm: Annotated[Positive, Field(le=30_000)]
    """Notice longer than this passage changes nothing at sea"""
    speed_kn: Annotated[Positive, Field(ge=1, le=60)]
    """Full speed"""
    min_speed_kn: Annotated[Positive, Field(ge=1)] | None = None
    """By default, half of that"""
    engine_t_per_day: NonNegative
    """Fuel at full speed. It goes with the cube of the speed."""
    auxiliary_t_per_day: NonNegative
    """Fuel at sea and at anchor"""
    berth_t_per_day: NonNegative | None = None
    """Fuel at berth. By default, the same."""
    co2_per_t: NonNegative = CO2_PER_FUEL
    """The IMO's carbon factor for heavy fuel oil, in resolution MEPC.364(79). Gas oil is 3.206."""

    @property
    def slowest_kn(self) -> float:
        return self.min_speed_kn or self.speed_kn / 2

    @model_validator(mode="after")
    def _can_slow_down(self) -> Self:
        if self.slowest_kn > self.speed_kn:
            raise ValueError("min_speed_kn is above speed_kn.")
        return self


class JustInTime(Section):
    """Announced ships sail only as fast as they must to meet their berth."""

    enabled: bool = False
    """It works on classes that have a `voyage` and `notice_h`"""
    buffer_h: Hours = 0
    """A ship is asked to arrive this long before its planned berthing"""
