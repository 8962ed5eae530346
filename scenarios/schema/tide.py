"""The tables of a scenario file for the tide."""

from typing import Annotated, Self

from pydantic import Field, NaiveDatetime, model_validator

from ...policies.errors import suggest
from .constituents import SPEEDS
from .fields import Hours, HoursOfDay, Metres, NonNegative, Number, Section


class Constituent(Section):
    """One harmonic of the tide."""

    amplitude_m: Annotated[NonNegative, Field(le=20)]
    """Half of its range"""
    phase_deg: Number = 0
    """Its high water comes this far into its period, counted from hour 0"""
    period_h: Annotated[Number, Field(ge=1)] | None = None
    """Needed unless it has a usual name, such as `M2`"""


class Gauge(Section):
    """A file of readings is read into this, so that a scenario stands alone."""

    file: str | None = None
    start: NaiveDatetime | None = None
    step_h: Annotated[Number, Field(ge=0.01, le=3)]
    level_m: Annotated[list[Metres | None], Field(min_length=24)]


class Tide(Section):
    """The level of the water. Every replication meets the same tide."""

    mean_m: Metres = 0
    """The mean level, above the zero of the fairway's depths"""
    constituents: dict[str, Constituent] = Field(default_factory=dict)
    """Its harmonics"""
    gauge: Gauge | None = None
    """In place of those two, a file of times and levels in metres"""
    clearance_m: Annotated[NonNegative, Field(le=20)] = 0
    """Under the keel, all through each segment"""
    daylight_h: HoursOfDay = [6, 18]
    """Sunrise and sunset"""
    hold_h: Annotated[Hours, Field(ge=0.1)] = 13
    """A berth is kept this long for a ship that awaits its tide. One that must wait longer queues again later."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.gauge and (self.constituents or self.mean_m):
            raise ValueError("give either a gauge, or mean_m and constituents.")
        for name, constituent in self.constituents.items():
            if constituent.period_h is None and name.upper() not in SPEEDS:
                raise ValueError(f"constituents.{name}: give its period_h, or a known name. {suggest(name, SPEEDS)}")
        if self.daylight_h[0] >= self.daylight_h[1]:
            raise ValueError("daylight_h: must be sunrise and then sunset, as in [6, 18].")
        return self
