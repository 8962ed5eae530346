"""The tables of a scenario file for the tide."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...policies.errors import refusal, suggest
from ...policies.notices import Place
from .constituents import SPEEDS
from .fields import Hours, HoursOfDay, Metres, NonNegative, Number, Section
from .time_zones import DatedTable, UtcOffset


class Constituent(Section):
    """One harmonic constituent of the tide."""

    amplitude_m: Annotated[NonNegative, Field(le=20)]
    """The constituent's amplitude, which is half of its range from low to high water"""
    phase_deg: Number = 0
    """How far into its period the constituent's high water comes, in degrees from hour 0"""
    greenwich_phase_deg: Number | None = None
    """The [published phase lag](parts.md#published-constituents), instead of `phase_deg`, for a real tide"""
    period_h: Annotated[Number, Field(ge=1)] | None = None
    """The constituent's period. It is needed unless the constituent has a standard name, such as `M2`."""

    @model_validator(mode="after")
    def _one_phase(self) -> Self:
        if self.greenwich_phase_deg is not None and (self.phase_deg or self.period_h):
            raise refusal("two-tidal-phases")
        return self


class Gauge(DatedTable):
    """A file of readings is read into this, so that a scenario stands alone."""

    step_h: Annotated[Number, Field(ge=0.01, le=3)]
    level_m: Annotated[list[Metres | None], Field(min_length=24)]

    @property
    def first_h(self) -> float:
        return self.step_h * next((at for at, level_m in enumerate(self.level_m) if level_m is not None), 0)


class Tide(Section):
    """The water level, and the hours of daylight. Every replication has the same tide."""

    mean_m: Metres = 0
    """The mean water level above the datum of the fairway's depths"""
    constituents: dict[str, Constituent] = Field(default_factory=dict)
    """The harmonic constituents of the tide, by name"""
    phases_utc_offset_h: UtcOffset | None = None
    """The time zone of the published phases, if they refer to local zone time and not to UTC"""
    gauge: Gauge | None = None
    """A [file](parts.md#tide-files) of readings or of high and low waters, instead of a mean and constituents"""
    clearance_m: Annotated[NonNegative, Field(le=20)] = 0
    """The under-keel clearance that a ship needs throughout each segment of the fairway"""
    daylight_h: HoursOfDay = [6, 18]
    """The hours of sunrise and sunset"""
    hold_h: Annotated[Hours, Field(ge=0.1)] = 13
    """How long a berth is held for a ship that is waiting for the tide. If it needs longer, it queues again later."""

    @property
    def is_published(self) -> bool:
        """Whether it has Greenwich phases, and so depends on the date."""
        return any(part.greenwich_phase_deg is not None for part in self.constituents.values())

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.gauge and (self.constituents or self.mean_m):
            raise refusal("gauge-or-constituents")
        for name, constituent in self.constituents.items():
            if constituent.period_h is None and name.upper() not in SPEEDS:
                code = (
                    "unknown-constituent"
                    if constituent.greenwich_phase_deg is None
                    else "unknown-greenwich-constituent"
                )
                raise refusal(code, Place(key=f"constituents.{name}"), hint=suggest(name, SPEEDS))
            if self.is_published and constituent.greenwich_phase_deg is None and constituent.period_h is None:
                raise refusal("missing-greenwich-phase", Place(key=f"constituents.{name}"))
        if self.phases_utc_offset_h is not None and not self.is_published:
            raise refusal("zone-without-phases", Place(key="phases_utc_offset_h"))
        if self.daylight_h[0] >= self.daylight_h[1]:
            raise refusal("sunset-before-sunrise", Place(key="daylight_h"))
        return self
