"""The tables of a scenario file: the run, the berths and the ship classes."""

from __future__ import annotations

from datetime import date, datetime, time
from typing import Annotated, Any, Literal, Self

from pydantic import Field, NaiveDatetime, field_validator, model_validator

from ..policies.berth.problem import OBJECTIVES
from ..policies.berth.view import Planning
from ..policies.errors import suggest
from ..policies.limits import MAX_BERTHS, MAX_DAYS, MAX_PLANNED_SHIPS, MAX_REPLICATIONS
from .distributions import ZERO, Amount, Constant, Rate, Signed, Size
from .fields import Hours, Months, NonNegative, Number, Positive, Section, Whole
from .parts.sections import Laytime
from .sailing import Voyage, Window

Days = Annotated[NonNegative, Field(le=MAX_DAYS)]
Speed = Annotated[Number, Field(ge=0.001, le=1000)]
EVERY_CLASS = "*"


class Run(Section):
    """How long, how often and under which policies to simulate."""

    days: Annotated[Days, Field(gt=0)] | None = None
    warmup_days: Days = 60
    replications: Annotated[Whole, Field(ge=1, le=MAX_REPLICATIONS)] = 100
    seed: Annotated[Whole, Field(ge=0)] = 1
    policies: Annotated[list[str], Field(min_length=1)] = ["fcfs"]
    stowage: Annotated[list[str], Field(min_length=1)] = ["anneal"]
    kpi: str = "mean_wait_h"
    start: NaiveDatetime | None = None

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
    days: Annotated[Days, Field(gt=0)]
    every_days: Annotated[Days, Field(gt=0)] | None = None

    @model_validator(mode="after")
    def _reopens(self) -> Self:
        if self.every_days is not None and self.every_days <= self.days:
            raise ValueError("every_days must be more than days, or the berth never opens again.")
        return self


class Downtime(Section):
    """A berth that a ship leaves is sometimes out of use for a while, which no planner knows beforehand."""

    chance: Annotated[NonNegative, Field(le=1)]
    lasts_h: Amount


class BerthGroup(Section):
    """One berth, or several alike."""

    port: str | None = None
    count: Annotated[Whole, Field(ge=0, le=MAX_BERTHS)] = 1
    length_m: Positive | None = None
    depth_m: Positive | None = None
    accepts: list[str] | None = None
    speed: dict[str, Speed] = Field(default_factory=dict)
    changeover_h: Hours = 0
    closures: list[Closure] = Field(default_factory=list)
    downtime: Downtime | None = None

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
    """A continuous quay, on which ships lie wherever there is room."""

    length_m: Positive
    clearance_m: NonNegative = 0


class PlanningKeys(Section):
    """How the optimisers work as agents, and a cap that holds for every policy."""

    objective: str = Planning().objective
    ships: Annotated[Whole, Field(ge=1, le=MAX_PLANNED_SHIPS)] = Planning().ships
    effort: Annotated[Number, Field(gt=0, le=1000)] = Planning().effort
    max_passed_over_h: Hours | None = None
    weights: Literal["weight", "demurrage"] = "weight"

    @field_validator("objective")
    @classmethod
    def _known(cls, objective: str) -> str:
        if objective not in OBJECTIVES:
            raise ValueError(f"there is no objective '{objective}'. {suggest(objective, OBJECTIVES)}")
        return objective


class Timetable(Section):
    """Ships due at fixed hours of a repeating cycle."""

    every_h: Annotated[Hours, Field(gt=0)]
    at_h: Annotated[list[Hours], Field(min_length=1)] = [0]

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
    interarrival_h: Amount | None = None
    monthly_profile: Months | None = None
    timetable: Timetable | None = None
    table: ShipTable | None = None
    lateness_h: Signed = ZERO

    handling_h: Amount | None = None
    cargo_t: Amount | None = None
    rate_t_per_h: Rate | None = None
    readiness_h: Amount = ZERO

    length_m: Size = ZERO
    draught_m: Size = ZERO
    weight: NonNegative = 1

    cargo: str | None = None
    operation: Literal["discharge", "load"] = "discharge"
    immersion_t_per_cm: Positive | None = None
    daylight_only: bool = False
    laytime: Laytime | None = None
    window: Window | None = None
    voyage: Voyage | None = None

    notice_h: Hours = 0
    eta_error_h: Signed = ZERO
    handling_estimate_ratio: Amount = Constant(value=1)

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
