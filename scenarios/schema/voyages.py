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
    opens_after_h: Hours = 0
    """A berth window opens this long after the hour in the timetable. The due time moves with it."""
    lasts_h: Annotated[Hours, Field(gt=0)] | None = None
    """How long it is open. The ship is then due to leave as it closes. By default, the expected stay plus `slack_h`."""
    grace_h: Hours | None = None
    """How late after the opening a ship may arrive. By default, the larger of `slack_h` and `tolerance_h`."""
    berth: str | None = None
    """The berth or quay at which it is held. By default, wherever the windows fit together."""
    position_m: NonNegative | None = None
    """Where the ship's place begins along that quay"""

    @property
    def allowed_late_h(self) -> float:
        return max(self.slack_h.average, self.tolerance_h) if self.grace_h is None else self.grace_h

    @property
    def berth_terms(self) -> list[str]:
        """The keys given that only a berth window has."""
        keys = ("opens_after_h", "lasts_h", "grace_h", "berth", "position_m")
        return [key for key in keys if key in self.model_fields_set and getattr(self, key) is not None]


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
