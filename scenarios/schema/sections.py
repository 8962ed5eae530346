"""The tables of a scenario file: the run, the berths and the ship classes."""

from __future__ import annotations

from datetime import date, datetime, time
from typing import Annotated, Any, Literal, Self

from pydantic import Field, NaiveDatetime, field_validator, model_validator

from ...policies.berth.problem import OBJECTIVES
from ...policies.berth.view import Planning
from ...policies.errors import suggest
from ...policies.limits import MAX_BERTHS, MAX_DAYS, MAX_PLANNED_SHIPS, MAX_REPLICATIONS
from .distributions import ZERO, Amount, Constant, Rate, Signed, Size
from .fields import Hours, Months, NonNegative, Number, Positive, Section, Whole
from .parts import Laytime
from .voyages import Voyage, Window

Days = Annotated[NonNegative, Field(le=MAX_DAYS)]
Speed = Annotated[Number, Field(ge=0.001, le=1000)]
EVERY_CLASS = "*"


class Run(Section):
    """How long, how often and under which policies to simulate."""

    days: Annotated[Days, Field(gt=0)] | None = None
    """The measured period. By default 365, or up to the last ship if all come from tables."""
    warmup_days: Days = 60
    """Simulated before it, and not measured"""
    replications: Annotated[Whole, Field(ge=1, le=MAX_REPLICATIONS)] = 100
    """Independent runs. Four times as many halve the intervals."""
    seed: Annotated[Whole, Field(ge=0)] = 1
    """Fixes every number"""
    policies: Annotated[list[str], Field(min_length=1)] = ["fcfs"]
    """Berth policies. The first is the baseline."""
    stowage: Annotated[list[str], Field(min_length=1)] = ["anneal"]
    """Stowage policies for liner services, each run with each berth policy"""
    kpi: str = "mean_wait_h"
    """What results are ranked by"""
    start: NaiveDatetime | None = None
    """The date of day 0. By default, a table's first date, or else a Monday 1 January."""

    @field_validator("start", mode="before")
    @classmethod
    def _from_midnight(cls, start: Any) -> Any:
        if isinstance(start, int | float):
            raise ValueError("must be a date such as 2025-01-01.")
        return datetime.combine(start, time()) if type(start) is date else start

    @field_validator("policies", "stowage")
    @classmethod
    def _no_code(cls, policies: list[str]) -> list[str]:
        for policy in policies:
            if ":" in policy or policy.endswith(".py"):
                raise ValueError(f"a scenario runs no code, so it cannot name '{policy}'. Pass it on the command line.")
        return policies


class Closure(Section):
    """A span in which a berth takes no ship and does no work. Day 0 opens the measured period."""

    start_day: Days
    """When it first begins"""
    days: Annotated[Days, Field(gt=0)]
    """How long it lasts"""
    every_days: Annotated[Days, Field(gt=0)] | None = None
    """From one start to the next. Leave it out for a single closure."""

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
    """Each shuts every berth of the group. Work on a ship alongside pauses."""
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


class PlanningKeys(Section):
    """How the optimisers work as agents, and a cap that holds for every policy."""

    objective: str = Planning().objective
    """What the optimisers lower, as in `plan berths`"""
    ships: Annotated[Whole, Field(ge=1, le=MAX_PLANNED_SHIPS)] = Planning().ships
    """The most ships in one plan, taken by the time they are ready"""
    effort: Annotated[Number, Field(gt=0, le=1000)] = Planning().effort
    """Multiplies the steps of each search, for berths and stowage"""
    max_passed_over_h: Hours | None = None
    """Ships that have been ready this long go first, in turn. No other ship berths where they could."""
    weights: Literal["weight", "demurrage"] = "weight"
    """Whether ships count by their `weight` or by their rate of demurrage"""

    @field_validator("objective")
    @classmethod
    def _known(cls, objective: str) -> str:
        if objective not in OBJECTIVES:
            raise ValueError(f"there is no objective '{objective}'. {suggest(objective, OBJECTIVES)}")
        return objective


class Timetable(Section):
    """Ships due at fixed hours of a repeating cycle."""

    every_h: Annotated[Hours, Field(gt=0)]
    """The length of the cycle"""
    at_h: Annotated[list[Hours], Field(min_length=1)] = [0]
    """The hours of each cycle at which a ship is due"""

    @model_validator(mode="after")
    def _inside_cycle(self) -> Self:
        if max(self.at_h) >= self.every_h:
            raise ValueError(f"at_h counts from the start of each cycle, so keep it below {self.every_h:g}.")
        return self


class ShipTable(Section):
    """Listed ships, column by column. A table file is read into this, so a scenario stands alone."""

    file: str | None = None
    start: NaiveDatetime | None = None
    """The moment from which `arrival_h` counts, where the file held dates."""
    notes: list[str] | None = None
    """What reading the file left out."""
    arrival_h: Annotated[list[Number], Field(min_length=1)]
    turn: list[Whole] | None = None
    """Settles the order among ships of several classes that arrive at the same moment."""
    ship: list[str] | None = None
    handling_h: list[Hours] | None = None
    cargo_t: list[NonNegative] | None = None
    weight: list[NonNegative] | None = None
    length_m: list[NonNegative] | None = None
    draught_m: list[NonNegative] | None = None

    @model_validator(mode="after")
    def _even_columns(self) -> Self:
        for key, column in self:
            if key != "notes" and isinstance(column, list) and len(column) != len(self.arrival_h):
                raise ValueError(f"{key} has {len(column)} values but arrival_h has {len(self.arrival_h)}.")
        return self


class ShipClass(Section):
    """Ships that arrive and are handled alike."""

    port: str | None = None
    """Its port, in a scenario of several"""
    interarrival_h: Amount | None = None
    """The gap between ships. Give this, a `timetable` or a `table`."""
    monthly_profile: Months | None = None
    """Twelve numbers from January on. They shift traffic between months, and keep the yearly total."""
    timetable: Timetable | None = None
    """A repeating schedule"""
    table: ShipTable | None = None
    """A file that lists the ships, relative to the scenario"""
    lateness_h: Signed = ZERO
    """Added to a timetable or table. Negative is early."""

    handling_h: Amount | None = None
    """Hours of work. Or give `cargo_t`, with `rate_t_per_h` or with cranes for its `cargo`."""
    cargo_t: Amount | None = None
    """Tonnes to handle"""
    rate_t_per_h: Rate | None = None
    """How fast they are handled"""
    readiness_h: Amount = ZERO
    """Time at anchor before the ship can berth, for cargo or papers"""

    length_m: Size = ZERO
    """A distribution needs a largest value, so that every ship fits somewhere"""
    draught_m: Size = ZERO
    """When laden. It needs a largest value too."""
    weight: NonNegative = 1
    """Its priority, and the cost of an hour of its time"""

    cargo: str | None = None
    """The name by which cranes and yards know its cargo"""
    operation: Literal["discharge", "load"] = "discharge"
    """Whether it fills the yard or empties it"""
    immersion_t_per_cm: Positive | None = None
    """Makes it lighter by its cargo on the way out, or on the way in if it loads"""
    daylight_only: bool = False
    """Whether it may use the fairway only by day"""
    laytime: Laytime | None = None
    """Its charter terms"""
    window: Window | None = None
    """When it has agreed to leave"""
    voyage: Voyage | None = None
    """Its passage to the port, and its fuel"""

    notice_h: Hours = 0
    """How long before its ETA the port learns of a ship"""
    eta_error_h: Signed = ZERO
    """The ETA less the true arrival"""
    handling_estimate_ratio: Amount = Constant(value=1)
    """Estimated over true handling time"""

    @model_validator(mode="after")
    def _one_way_to_arrive(self) -> Self:
        if sum(way is not None for way in (self.interarrival_h, self.timetable, self.table)) != 1:
            raise ValueError("say how its ships arrive with exactly one of interarrival_h, timetable or table.")
        if self.interarrival_h is not None and self.interarrival_h.average <= 0:
            raise ValueError("interarrival_h must average more than 0.")
        if self.interarrival_h is not None and self.lateness_h != ZERO:
            raise ValueError("lateness_h needs a timetable or a table to be late against.")
        if self.monthly_profile is not None and self.interarrival_h is None:
            raise ValueError("monthly_profile works with interarrival_h only.")
        if self.monthly_profile is not None and not any(self.monthly_profile):
            raise ValueError("monthly_profile is zero in every month, so no ship would come.")
        if self.eta_error_h != ZERO and not self.notice_h:
            raise ValueError("eta_error_h needs notice_h: a ship that is not announced has no ETA.")
        return self

    @model_validator(mode="after")
    def _one_way_to_handle(self) -> Self:
        by_rate = self.rate_t_per_h is not None
        if not self.needs_cranes and (by_rate == self.gives("handling_h") or (by_rate and not self.gives("cargo_t"))):
            unread = " ".join(["", *(self.listed("notes") or [])])
            raise ValueError(f"give its handling as either handling_h, or cargo_t with rate_t_per_h.{unread}")
        for key in ("handling_h", "cargo_t", "weight", "length_m", "draught_m"):
            if self.listed(key) is not None and key in self.model_fields_set:
                raise ValueError(f"{key} is set here and is a column of the table too. Remove one.")
        return self

    @property
    def needs_cranes(self) -> bool:
        """Whether its handling follows from the port's cranes, as it has none of its own."""
        return bool(self.cargo) and self.gives("cargo_t") and not self.gives("handling_h") and not self.rate_t_per_h

    def draughts_m(self, laden_m: float, cargo_t: float) -> tuple[float, float]:
        """On the way in, and on the way out."""
        light_m = max(laden_m - cargo_t / self.immersion_t_per_cm / 100, 0) if self.immersion_t_per_cm else laden_m
        return (laden_m, light_m) if self.operation == "discharge" else (light_m, laden_m)

    def listed(self, key: str) -> list[Any] | None:
        """The table's column for `key`, if there is one."""
        return getattr(self.table, key, None)

    def gives(self, key: str) -> bool:
        return getattr(self, key) is not None or self.listed(key) is not None
