"""The tables of a scenario file for the optional parts of a port."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from .distributions import Amount
from .fields import Hours, HoursOfDay, Metres, Months, NonNegative, Number, Positive, Section, Whole
from .time_zones import DatedTable

BOXES = "boxes"
"""The cargo of liner ships, and of classes whose work is in moves."""
ANCHORAGE = "anchorage"
StoppageKind = Literal["weather", "maintenance", "breakdown", "hours"]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
STOPPAGE_KINDS, WEEKDAYS = get_args(StoppageKind), get_args(Weekday)
Count = Annotated[Whole, Field(ge=0, le=1000)]
TeuPerMove = Annotated[Number, Field(ge=0.5, le=5)]


class Segment(Section):
    """A stretch of the fairway."""

    between: Annotated[list[str], Field(min_length=2, max_length=2)] | None = None
    """Two of: `anchorage`, a berth group, a quay, or any name for a junction. A lone segment needs none."""
    passage_h: Annotated[Hours, Field(le=240)]
    """The time to sail it, which counts in the wait on the way in"""
    depth_m: Metres | None = None
    """Below the tide's zero"""
    one_way: bool = False
    """Whether ships may not meet in it"""
    spacing_h: Annotated[Hours, Field(le=240)] = 0
    """The least gap between two ships"""


class Pool(Section):
    """Pilots or tugs. A ship has them for its whole passage, in and out."""

    count: Count
    """How many there are"""
    need: Count | dict[str, Count] = 1
    """For each passage: a number, or one per class as `{ capesize = 4, panamax = 2 }`"""
    return_h: Annotated[Hours, Field(le=240)] = 0
    """Until they are free again after a passage"""

    def need_of(self, ship_class: str) -> int:
        return self.need.get(ship_class, 0) if isinstance(self.need, dict) else self.need


class Cranes(Section):
    """Cranes or unloaders that move along some berths."""

    berths: list[str] | None = None
    """The groups or quays that share them, if not all"""
    count: Annotated[Count, Field(ge=1)]
    """How many there are"""
    rate_per_h: Annotated[dict[str, Annotated[Number, Field(ge=0.01)]], Field(min_length=1)]
    """For one crane, by cargo: tonnes, or moves for a liner's `boxes` and for a class with `moves`"""
    most_per_ship: Annotated[Count, Field(ge=1)] | None = None
    """The most that can work on one ship"""
    efficiency: Annotated[Positive, Field(le=1)] = 1
    """Each further crane on a ship does this share of the one before"""
    dealt: Literal["evenly", "by-need"] = "evenly"
    """By need, a ship that would miss its window gets cranes from ships that can spare them"""

    def worth(self, cranes: float) -> float:
        """As how many lone cranes these work on one ship. Each further one does `efficiency` of the one before."""
        cranes = min(cranes, self.most_per_ship or cranes)
        whole = int(cranes)
        return sum(self.efficiency**at for at in range(whole)) + (cranes - whole) * self.efficiency**whole


class Spells(DatedTable):
    """A file of stoppages is read into this."""

    from_h: list[Number]
    to_h: list[Number]

    @property
    def first_h(self) -> float:
        return min(self.from_h, default=0.0)

    @model_validator(mode="after")
    def _end_after_they_begin(self) -> Self:
        if len(self.from_h) != len(self.to_h) or any(a > b for a, b in zip(self.from_h, self.to_h, strict=True)):
            raise ValueError("each from_h needs a to_h that is no earlier.")
        return self


class Stoppage(Section):
    """Spells in which work or passage stops: at random, from a file, or by the clock."""

    kind: StoppageKind = "weather"
    """`hours` with `daily_h` or `weekdays`, else `breakdown` with `cranes`. Overlaps count once, in this order."""
    stops: Literal["work", "passage", "both"] = "work"
    """Work pauses and resumes. No passage starts that would run into a stoppage."""
    berths: list[str] | None = None
    """Where it applies, if not everywhere"""
    cranes: str | None = None
    """Instead, a set of which it takes single cranes out. Only `weather` and `hours` stop the whole set."""
    every_h: Amount | None = None
    """From one start to the next"""
    lasts_h: Amount | None = None
    """How long it lasts"""
    monthly_profile: Months | None = None
    """Twelve numbers that shift it between months"""
    table: Spells | None = None
    """In place of those three, a file with the columns `start` and `end`"""
    daily_h: HoursOfDay | None = None
    """Or the same hours each day, such as `[22, 6]`"""
    weekdays: list[Weekday] | None = None
    """The days on which those hours begin, if not all. Alone, whole days."""

    @model_validator(mode="before")
    @classmethod
    def _usual_kind(cls, keys: Any) -> Any:
        if isinstance(keys, Mapping) and {"daily_h", "weekdays", "cranes"} & set(keys):
            return {"kind": "hours" if {"daily_h", "weekdays"} & set(keys) else "breakdown", **keys}
        return keys

    @property
    def is_widespread(self) -> bool:
        """Whether it hits all of its berths or cranes at once."""
        return self.kind in ("weather", "hours")

    @model_validator(mode="after")
    def _one_way_to_happen(self) -> Self:
        if self.daily_h and self.daily_h[0] == self.daily_h[1]:
            raise ValueError("daily_h: starts and ends at the same hour. For whole days, write [0, 24].")
        is_weekly = self.daily_h is not None or self.weekdays is not None
        if (self.every_h is not None) + (self.table is not None) + is_weekly != 1:
            raise ValueError("say when it happens with one of: every_h and lasts_h; a table; daily_h or weekdays.")
        if (self.every_h is None) != (self.lasts_h is None) or (self.monthly_profile and self.every_h is None):
            raise ValueError("every_h and lasts_h go together, and monthly_profile needs both.")
        if self.every_h is not None and (self.every_h.average < 1 or self.monthly_profile == [0] * 12):
            raise ValueError("every_h must average 1 or more, and monthly_profile may not be all zero.")
        if self.cranes is not None and (self.berths is not None or self.stops != "work"):
            raise ValueError("a stoppage of cranes stops only their work. Remove berths and stops.")
        return self


class Yard(Section):
    """The stock of one cargo, with its rail or truck flow."""

    capacity_t: Positive
    """The most that it holds"""
    initial_t: NonNegative | None = None
    """By default, half of that"""
    inflow_t_per_h: NonNegative = 0
    """Brought by land"""
    outflow_t_per_h: NonNegative = 0
    """Taken away by land"""

    @property
    def opening_t(self) -> float:
        return self.capacity_t / 2 if self.initial_t is None else self.initial_t

    @model_validator(mode="after")
    def _holds_its_stock(self) -> Self:
        if self.opening_t > self.capacity_t:
            raise ValueError("initial_t is more than capacity_t.")
        return self


class Laytime(Section):
    """A class's charter terms."""

    allowed_h: Hours | None = None
    """The time allowed"""
    rate_t_per_day: Annotated[Number, Field(ge=1)] | None = None
    """Instead, the rate that gives it from the cargo"""
    notice: Literal["arrival", "ready", "berth"] = "arrival"
    """When notice of readiness is given"""
    turn_h: Hours = 0
    """Laytime starts this long after the notice, or at berthing if that is sooner. It ends with the work."""
    excepts: list[str] = Field(default_factory=list)
    """`weather`, `weekends` or the names of stoppages. They do not count until the time allowed is used up."""
    always_excepts: list[str] = Field(default_factory=list)
    """The same, for those that do not count on demurrage either, such as a fault of the ship's own gear"""
    demurrage_per_day: NonNegative
    """Paid for time over"""
    despatch_per_day: NonNegative = 0
    """Earned for laytime saved"""

    @model_validator(mode="after")
    def _one_allowance(self) -> Self:
        if (self.allowed_h is None) == (self.rate_t_per_day is None):
            raise ValueError("give the time allowed as either allowed_h or rate_t_per_day.")
        return self
