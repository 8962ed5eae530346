"""The tables of a scenario file for berths and quays."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ...policies.limits import MAX_BERTHS
from .distributions import Amount
from .fields import Days, Hours, NonNegative, Number, Positive, Section, Whole

Speed = Annotated[Number, Field(ge=0.001, le=1000)]


EVERY_CLASS = "*"


class Closure(Section):
    """A span in which a berth takes no ship and does no work. Day 0 opens the measured period."""

    start_day: Days
    """When it first begins"""
    days: Annotated[Days, Field(gt=0)]
    """How long it lasts"""
    every_days: Annotated[Days, Field(gt=0)] | None = None
    """From one start to the next. Leave it out for a single closure."""
    from_m: NonNegative | None = None
    """On a quay, where the stretch that it shuts begins. Without this and `to_m`, it shuts the whole quay."""
    to_m: Positive | None = None
    """Where that stretch ends. By default, at the end of the quay."""

    @property
    def is_partial(self) -> bool:
        return self.from_m is not None or self.to_m is not None

    @model_validator(mode="after")
    def _reopens(self) -> Self:
        if self.every_days is not None and self.every_days <= self.days:
            raise ValueError("every_days must be more than days, or the berth never opens again.")
        return self


class Downtime(Section):
    """A berth that a ship leaves is sometimes out of use for a while, which no planner knows beforehand."""

    chance: Annotated[NonNegative, Field(le=1)]
    """The share of calls after which it happens"""
    lasts_h: Amount
    """How long the berth is then out"""


class BerthGroup(Section):
    """One berth, or several alike."""

    port: str | None = None
    """Its port, in a scenario of several"""
    count: Annotated[Whole, Field(ge=0, le=MAX_BERTHS)] = 1
    """How many, called `NAME-1`, `NAME-2` and so on"""
    length_m: Positive | None = None
    """The longest ship that it takes"""
    depth_m: Positive | None = None
    """The deepest draught that it takes"""
    accepts: list[str] | None = None
    """The ship classes and services that it takes, if not all"""
    speed: dict[str, Speed] = Field(default_factory=dict)
    """Divides handling time: a number, or one per class as `{ bulk = 1.2 }`. By default 1."""
    changeover_h: Hours = 0
    """From one ship leaving to the next berthing"""
    closures: list[Closure] = Field(default_factory=list)
    """Each shuts every berth of the group, or a stretch of a quay. Work on a ship alongside pauses."""
    downtime: Downtime | None = None
    """Unforeseen time out of use"""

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
    """A continuous quay, on which ships lie wherever there is room. It also takes the keys of a berth."""

    length_m: Positive
    """Its length. Ships that may use it need a `length_m` too."""
    clearance_m: NonNegative = 0
    """Between two ships"""
