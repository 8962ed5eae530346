"""The tables of a scenario file for the optional parts of a port."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from ...policies.errors import refusal
from ...policies.notices import Place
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
    """One stretch of the fairway between the anchorage and the berths."""

    between: Annotated[list[str], Field(min_length=2, max_length=2)] | None = None
    """Its two ends: `anchorage`, a berth group, a quay or any name for a junction. A lone segment needs none."""
    passage_h: Annotated[Hours, Field(le=240)]
    """The time to sail the segment. On the way in, this counts as part of the ship's wait."""
    depth_m: Metres | None = None
    """The depth of the segment below the datum from which the tide is measured"""
    one_way: bool = False
    """Whether ships are forbidden to meet in the segment"""
    spacing_h: Annotated[Hours, Field(le=240)] = 0
    """The shortest time allowed between two ships in the segment"""


class Pool(Section):
    """Pilots, tugs or anything else that ships share. A ship keeps those that it needs for a passage or a stay."""

    count: Count
    """The number of units in the pool"""
    held: Literal["passage", "stay"] = "passage"
    """Whether a ship holds them for each passage, as it does tugs, or for its stay, as it does shore power"""
    need: Count | dict[str, Count] = 1
    """How many a ship needs. It can be set by class, as in `{ capesize = 4, panamax = 2 }`."""
    return_h: Annotated[Hours, Field(le=240)] = 0
    """The time after a passage or a stay until a unit is available again"""

    def need_of(self, ship_class: str) -> int:
        return self.need.get(ship_class, 0) if isinstance(self.need, dict) else self.need


class Cranes(Section):
    """A set of cranes or unloaders that several berths share."""

    berths: list[str] | None = None
    """The berth groups or quays that share the cranes. By default, all do."""
    count: Annotated[Count, Field(ge=1)]
    """The number of cranes in the set"""
    rate_per_h: Annotated[dict[str, Annotated[Number, Field(ge=0.01)]], Field(min_length=1)]
    """One crane's hourly rate for each cargo. It is in tonnes, or in moves for `boxes` and classes with `moves`."""
    most_per_ship: Annotated[Count, Field(ge=1)] | None = None
    """The greatest number of cranes that can work on one ship"""
    efficiency: Annotated[Positive, Field(le=1)] = 1
    """Each extra crane's output as a share of the previous one's. At 0.9, three cranes do 1 + 0.9 + 0.81."""
    dealt: Literal["evenly", "by-need"] = "evenly"
    """How cranes are shared out. With `by-need`, a ship that would miss its window takes them from others."""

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
            raise refusal("spell-ends-before-start")
        return self


class Stoppage(Section):
    """Periods in which cargo work or passages stop. They occur at random, as a file lists them, or by the clock."""

    kind: StoppageKind = "weather"
    """The cause; `hours` if by the clock, else `breakdown` with `cranes`. Overlaps count once, in the order listed."""
    stops: Literal["work", "passage", "both"] = "work"
    """What is stopped. Work pauses and then resumes. A passage does not start if it would run into a stoppage."""
    berths: list[str] | None = None
    """The berth groups or quays that are affected. By default, all are."""
    cranes: str | None = None
    """A set of cranes to stop instead of berths. `weather` and `hours` stop all of it, and other kinds one crane."""
    every_h: Amount | None = None
    """The time from the start of one stoppage to the start of the next"""
    lasts_h: Amount | None = None
    """How long each stoppage lasts, for use with `every_h`"""
    monthly_profile: Months | None = None
    """Twelve relative frequencies, from January on, that make the stoppage seasonal"""
    table: Spells | None = None
    """A file that lists the stoppages in the columns `start` and `end`, instead of `every_h` and `lasts_h`"""
    daily_h: HoursOfDay | None = None
    """The hours at which a daily stoppage starts and ends, such as `[22, 6]`, instead of `every_h` or `table`"""
    weekdays: list[Weekday] | None = None
    """The days on which `daily_h` begins, by default all. Without `daily_h`, these days are stopped entirely."""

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
            raise refusal("daily-stoppage-empty", Place(key="daily_h"))
        is_weekly = self.daily_h is not None or self.weekdays is not None
        if (self.every_h is not None) + (self.table is not None) + is_weekly != 1:
            raise refusal("one-way-to-stop")
        if (self.every_h is None) != (self.lasts_h is None) or (self.monthly_profile and self.every_h is None):
            raise refusal("stoppage-keys-go-together")
        if self.every_h is not None and (self.every_h.average < 1 or self.monthly_profile == [0] * 12):
            raise refusal("stoppage-frequency")
        if self.cranes is not None and (self.berths is not None or self.stops != "work"):
            raise refusal("crane-stoppage-stops-more")
        return self


class Yard(Section):
    """The stockyard for one cargo, with its flow to or from rail and road."""

    capacity_t: Positive
    """The greatest stock that the yard can hold"""
    initial_t: NonNegative | None = None
    """The stock at the start of the run. By default, it is half of the capacity."""
    inflow_t_per_h: NonNegative = 0
    """The rate at which cargo is brought to the yard by land"""
    outflow_t_per_h: NonNegative = 0
    """The rate at which cargo is taken from the yard by land"""

    @property
    def opening_t(self) -> float:
        return self.capacity_t / 2 if self.initial_t is None else self.initial_t

    @model_validator(mode="after")
    def _holds_its_stock(self) -> Self:
        if self.opening_t > self.capacity_t:
            raise refusal("key-above-another", key="initial_t", limit="capacity_t")
        return self


class Laytime(Section):
    """The charter terms of a ship class, from which demurrage and despatch are calculated."""

    allowed_h: Hours | None = None
    """The laytime allowed for each call"""
    rate_t_per_day: Annotated[Number, Field(ge=1)] | None = None
    """The agreed handling rate, which gives the laytime from the cargo. Use it instead of `allowed_h`."""
    notice: Literal["arrival", "ready", "berth"] = "arrival"
    """When the ship tenders its notice of readiness"""
    turn_h: Hours = 0
    """Laytime starts this long after the notice of readiness, or at berthing if sooner. It ends with the work."""
    excepts: list[str] = Field(default_factory=list)
    """Time that does not count until laytime has run out: `weather`, `weekends` or the names of stoppages"""
    always_excepts: list[str] = Field(default_factory=list)
    """Like `excepts`, but for time that does not count even on demurrage, such as a fault in the ship's own gear"""
    demurrage_per_day: NonNegative
    """The amount paid for each day beyond the laytime"""
    despatch_per_day: NonNegative = 0
    """The amount earned for each day of laytime saved"""

    def allowed_for(self, cargo_t: float) -> float:
        return 24 * cargo_t / self.rate_t_per_day if self.rate_t_per_day else self.allowed_h or 0.0

    @model_validator(mode="after")
    def _one_allowance(self) -> Self:
        if (self.allowed_h is None) == (self.rate_t_per_day is None):
            raise refusal("one-laytime-allowance")
        return self
