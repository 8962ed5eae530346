"""The tables of a scenario file for berths and quays."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ...policies.errors import refusal
from ...policies.limits import MAX_BERTHS
from .distributions import Amount
from .fields import Days, Hours, NonNegative, Number, Positive, Section, Whole

Speed = Annotated[Number, Field(ge=0.001, le=1000)]


EVERY_CLASS = "*"


class Closure(Section):
    """A planned period in which a berth takes no ship and does no work. Day 0 starts the measured period."""

    start_day: Days
    """The day on which the first closure begins"""
    days: Annotated[Days, Field(gt=0)]
    """How many days each closure lasts"""
    every_days: Annotated[Days, Field(gt=0)] | None = None
    """The days from the start of one closure to the start of the next. Leave it out for a single closure."""
    from_m: NonNegative | None = None
    """Where the closed stretch of a quay begins. Without this key and `to_m`, the whole quay is closed."""
    to_m: Positive | None = None
    """Where the closed stretch of a quay ends. By default, it runs to the end of the quay."""

    @property
    def is_partial(self) -> bool:
        return self.from_m is not None or self.to_m is not None

    @model_validator(mode="after")
    def _reopens(self) -> Self:
        if self.every_days is not None and self.every_days <= self.days:
            raise refusal("berth-never-reopens")
        return self


class Downtime(Section):
    """Unplanned time for which a berth is out of use after a ship leaves. Policies get no warning of it."""

    chance: Annotated[NonNegative, Field(le=1)]
    """The share of calls that are followed by downtime, from 0 to 1"""
    lasts_h: Amount
    """How long the berth is out of use each time"""


class BerthGroup(Section):
    """One berth, or a group of identical berths. Each takes one ship at a time."""

    port: str | None = None
    """The port that the berths belong to, in a scenario with several ports"""
    count: Annotated[Whole, Field(ge=0, le=MAX_BERTHS)] = 1
    """The number of identical berths, which are named `NAME-1`, `NAME-2` and so on"""
    length_m: Positive | None = None
    """The length of the longest ship that the berth can take"""
    depth_m: Positive | None = None
    """The deepest draught that the berth can take"""
    accepts: list[str] | None = None
    """The ship classes and liner services that may use the berth. By default, all may."""
    speed: dict[str, Speed] = Field(default_factory=dict)
    """Relative handling speed, 1 by default; 2 halves the time. It can be set by class, as in `{ bulk = 1.2 }`."""
    changeover_h: Hours = 0
    """The time needed between one ship leaving and the next one berthing"""
    closures: list[Closure] = Field(default_factory=list)
    """Planned closures of all the group's berths, or of a stretch of quay. Work on a ship alongside pauses."""
    downtime: Downtime | None = None
    """Unplanned time out of use after a call"""

    @property
    def mean_gap_h(self) -> float:
        """From one ship leaving until the next can berth."""
        return self.changeover_h + (self.downtime.chance * self.downtime.lasts_h.average if self.downtime else 0)

    @field_validator("speed", mode="before")
    @classmethod
    def _one_speed_for_all(cls, speed: Any) -> Any:
        return {EVERY_CLASS: speed} if isinstance(speed, int | float) else speed

    @field_validator("speed")
    @classmethod
    def _one_form_of_normal_speed(cls, speed: dict[str, float]) -> dict[str, float]:
        return {} if speed == {EVERY_CLASS: 1} else speed

    def speed_for(self, ship_class: str) -> float:
        return self.speed.get(ship_class, self.speed.get(EVERY_CLASS, 1.0))

    def slowed(self, factor: float) -> Self:
        speeds = {EVERY_CLASS: 1.0} | self.speed
        return self.model_copy(update={"speed": {name: speed / factor for name, speed in speeds.items()}})

    def fits(self, ship_class: str, length_m: Any, draught_m: Any) -> Any:
        """Whether ships of this class and size can lie here. Sizes are numbers or arrays."""
        accepted = self.count > 0 and (self.accepts is None or ship_class in self.accepts)
        return accepted & (length_m <= (self.length_m or 1e99)) & (draught_m <= (self.depth_m or 1e99))


class Quay(BerthGroup):
    """A continuous quay, along which ships lie wherever there is room. It also takes the keys of a berth."""

    length_m: Positive
    """The length of the quay. Every ship class that may use it needs a `length_m` too."""
    clearance_m: NonNegative = 0
    """The gap that must be left between two ships"""


def dotted_key(name: str, group: BerthGroup) -> str:
    return f"{'quays' if isinstance(group, Quay) else 'berths'}.{name}"
