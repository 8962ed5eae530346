"""The tables of a scenario file for agreed windows, voyages and just-in-time arrival."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...policies.errors import refusal
from .distributions import ZERO, Amount
from .fields import Hours, NonNegative, Positive, Section

CO2_PER_FUEL = 3.114
"""Tonnes from a tonne of heavy fuel oil: the IMO's carbon factor."""


class Window(Section):
    """An agreed time to leave: the scheduled arrival, or else the ETA, plus the handling time and `slack_h`."""

    slack_h: Amount = ZERO
    """The time allowed in addition to handling. It must cover readiness, the passage and any stoppages."""
    early_cost: NonNegative = 0
    """The cost of each hour by which a ship leaves before its due time"""
    late_cost: NonNegative = 1
    """The cost of each hour by which a ship leaves after its due time"""
    tolerance_h: Hours = 1
    """A ship counts as on time if it leaves within this many hours of its due time"""
    opens_after_h: Hours = 0
    """How long after the hour in the timetable the berth window opens. The due time moves with it."""
    lasts_h: Annotated[Hours, Field(gt=0)] | None = None
    """How long the window is open. The ship is then due out as it closes. By default, its stay plus `slack_h`."""
    grace_h: Hours | None = None
    """How late a ship may arrive and still keep its window. By default, the larger of `slack_h` and `tolerance_h`."""
    berth: str | None = None
    """The berth or quay at which the window is held. By default, portcall chooses so that the windows fit together."""
    position_m: NonNegative | None = None
    """The distance along the quay at which the window's place begins"""

    @property
    def allowed_late_h(self) -> float:
        return max(self.slack_h.average, self.tolerance_h) if self.grace_h is None else self.grace_h

    @property
    def berth_terms(self) -> list[str]:
        """The keys given that only a berth window has."""
        keys = ("opens_after_h", "lasts_h", "grace_h", "berth", "position_m")
        return [key for key in keys if key in self.model_fields_set and getattr(self, key) is not None]


class Voyage(Section):
    """A ship class's sea passage to the port, and its fuel consumption."""

    distance_nm: Annotated[Positive, Field(le=30_000)]
    """The length of the passage in nautical miles. Notice given before the passage starts saves no more fuel."""
    speed_kn: Annotated[Positive, Field(ge=1, le=60)]
    """The ship's full speed in knots"""
    min_speed_kn: Annotated[Positive, Field(ge=1)] | None = None
    """The lowest speed to which the ship may slow down. By default, it is half of `speed_kn`."""
    engine_t_per_day: NonNegative
    """The main engine's fuel consumption at full speed. It varies with the cube of the speed."""
    auxiliary_t_per_day: NonNegative
    """The auxiliary engines' fuel consumption at sea and at anchor"""
    berth_t_per_day: NonNegative | None = None
    """The fuel consumption at berth. By default, it equals `auxiliary_t_per_day`."""
    co2_per_t: NonNegative = CO2_PER_FUEL
    """Tonnes of CO₂ per tonne of fuel, from IMO's MEPC.364(79). The default is heavy fuel oil; gas oil is 3.206."""

    @property
    def slowest_kn(self) -> float:
        return self.min_speed_kn or self.speed_kn / 2

    @model_validator(mode="after")
    def _can_slow_down(self) -> Self:
        if self.slowest_kn > self.speed_kn:
            raise refusal("key-above-another", key="min_speed_kn", limit="speed_kn")
        return self


class JustInTime(Section):
    """Just-in-time arrival, in which announced ships sail only as fast as they must to meet their berth."""

    enabled: bool = False
    """Whether ships slow down. It applies to the classes that have both a `voyage` and `notice_h`."""
    buffer_h: Hours = 0
    """How long before its planned berthing a ship is asked to arrive"""
