"""The tables of a scenario file: the ship classes, and how they arrive."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ...policies.errors import refusal
from .distributions import ZERO, Amount, Constant, Rate, Signed, Size
from .fields import Hours, Months, NonNegative, Number, Positive, Scale, Section, Whole
from .parts import BOXES, Laytime, TeuPerMove
from .time_zones import DatedTable
from .voyages import Voyage, Window


class Timetable(Section):
    """A schedule in which ships are due at fixed hours of a repeating cycle."""

    every_h: Annotated[Hours, Field(gt=0)]
    """The length of the cycle, such as 168 for a week"""
    at_h: Annotated[list[Hours], Field(min_length=1)] = [0]
    """The hours of each cycle at which a ship is due"""

    @model_validator(mode="after")
    def _inside_cycle(self) -> Self:
        if max(self.at_h) >= self.every_h:
            raise refusal("hour-outside-cycle", every_h=self.every_h)
        return self


class ShipTable(DatedTable):
    """Listed ships, column by column. A table file is read into this, so a scenario stands alone."""

    arrival_h: Annotated[list[Number], Field(min_length=1)]
    turn: list[Whole] | None = None
    """Settles the order among ships of several classes that arrive at the same moment."""
    ship: list[str] | None = None
    handling_h: list[Hours] | None = None
    cargo_t: list[NonNegative] | None = None
    moves: list[NonNegative] | None = None
    weight: list[NonNegative] | None = None
    length_m: list[NonNegative] | None = None
    draught_m: list[NonNegative] | None = None

    @property
    def first_h(self) -> float:
        return min(self.arrival_h)

    @model_validator(mode="after")
    def _even_columns(self) -> Self:
        for key, column in self:
            if key not in ("reading", "notes") and isinstance(column, list) and len(column) != len(self.arrival_h):
                raise refusal("uneven-ship-columns", key=key, count=len(column), arrivals=len(self.arrival_h))
        return self


class ShipClass(Section):
    """A class of ships that arrive and are handled in the same way."""

    port: str | None = None
    """The port at which the ships call, in a scenario with several ports"""
    interarrival_h: Amount | None = None
    """The time between one arrival and the next. A class needs this key, a `timetable` or a `table`."""
    monthly_profile: Months | None = None
    """Twelve relative levels of traffic, from January on. They make traffic seasonal, and keep the yearly total."""
    timetable: Timetable | None = None
    """A repeating schedule of arrivals"""
    table: ShipTable | None = None
    """A [file that lists the ships](logs.md#tables-of-ships), as a path relative to the scenario"""
    traffic_scale: Scale = 1
    """A factor on this class's number of ships, in addition to the scenario's own `traffic_scale`"""
    lateness_h: Signed = ZERO
    """The time [added to each ship's scheduled arrival](scenarios.md#arrivals). A negative value makes it early."""

    handling_h: Amount | None = None
    """The hours of cargo work for each ship. Alternatively, give `cargo_t` or `moves` with a rate or with cranes."""
    cargo_t: Amount | None = None
    """The tonnes of cargo to handle on each call"""
    rate_t_per_h: Rate | None = None
    """The rate at which `cargo_t` is handled"""
    moves: Amount | None = None
    """The number of containers to discharge and load on each call, instead of `cargo_t`"""
    moves_per_h: Rate | None = None
    """The rate of `moves` by all the cranes on the ship together. Leave it out to use the port's shared cranes."""
    teu_per_move: TeuPerMove = 1.6
    """The average TEU in one move, which is 1 if every box is 20 ft long and 2 if every box is 40 ft"""
    readiness_h: Amount = ZERO
    """The time that a ship must spend at anchor before it can berth, for example for cargo or documents"""

    length_m: Size = ZERO
    """The ship's length. A distribution must have a maximum, so that every ship fits some berth."""
    draught_m: Size = ZERO
    """The ship's laden draught. A distribution must have a maximum."""
    weight: NonNegative = 1
    """The ship's priority, which is also the relative cost of an hour of its time. Higher is more urgent."""

    cargo: str | None = None
    """The name of the cargo, which links the class to cranes and yards. With `moves`, it defaults to `boxes`."""
    operation: Literal["discharge", "load"] = "discharge"
    """Whether the ship discharges into the yard or loads from it"""
    immersion_t_per_cm: Positive | None = None
    """The tonnes per centimetre of immersion, which give the ship's lighter draught when it is without its cargo"""
    daylight_only: bool = False
    """Whether the ship may use the fairway only in daylight"""
    laytime: Laytime | None = None
    """The charter terms, for demurrage and despatch"""
    window: Window | None = None
    """The agreed time for leaving. With a `timetable`, it is also the berth window that the class holds."""
    voyage: Voyage | None = None
    """The sea passage to the port, and the ship's fuel consumption"""

    diverts_after_h: Hours | None = None
    """A ship diverts to another port if, on arrival, its expected wait for a berth is longer than this"""
    lost_call_cost: NonNegative | None = None
    """The cost of each call that diverts to another port, in the scenario's currency"""

    notice_h: Hours = 0
    """How long before its ETA the port learns of a ship"""
    eta_error_h: Signed = ZERO
    """The error in a ship's ETA, as the ETA minus the true arrival time"""
    handling_estimate_ratio: Amount = Constant(value=1)
    """The handling time that the planner expects, divided by the true one. At 1, the estimates are exact."""

    @model_validator(mode="before")
    @classmethod
    def _moves_are_of_boxes(cls, keys: Any) -> Any:
        if isinstance(keys, Mapping):
            sources = (keys, keys.get("table"))
            if any(isinstance(source, Mapping) and source.get("moves") is not None for source in sources):
                return {"cargo": BOXES, **keys}
        return keys

    @model_validator(mode="after")
    def _one_way_to_arrive(self) -> Self:
        if sum(way is not None for way in (self.interarrival_h, self.timetable, self.table)) != 1:
            raise refusal("one-way-to-arrive")
        if self.interarrival_h is not None and self.interarrival_h.average <= 0:
            raise refusal("no-time-between-arrivals")
        if self.monthly_profile is not None and self.interarrival_h is None:
            raise refusal("profile-without-interarrival")
        if self.monthly_profile is not None and not any(self.monthly_profile):
            raise refusal("profile-all-zero")
        if self.eta_error_h != ZERO and not self.notice_h:
            raise refusal("eta-error-without-notice")
        return self

    @model_validator(mode="after")
    def _one_way_to_handle(self) -> Self:
        if self.gives("moves") and (self.gives("cargo_t") or self.rate_t_per_h):
            raise refusal("moves-and-tonnes")
        if self.moves_per_h and not self.gives("moves"):
            raise refusal("rate-without-moves")
        by_rate = self.gives(self.rate_key)
        if not self.needs_cranes and (
            by_rate == self.gives("handling_h") or (by_rate and not self.gives(self.work_key))
        ):
            raise refusal(
                "one-way-to-handle",
                work=self.work_key,
                rate=self.rate_key,
                table_notes=" ".join(self.listed("notes") or []),
            )
        for key in ("handling_h", "cargo_t", "moves", "weight", "length_m", "draught_m"):
            if self.listed(key) is not None and key in self.model_fields_set:
                raise refusal("key-and-column", key=key)
        return self

    @property
    def work_key(self) -> str:
        """The key that has the amount of its work, if any has."""
        return "moves" if self.gives("moves") else "cargo_t"

    @property
    def rate_key(self) -> str:
        return "moves_per_h" if self.gives("moves") else "rate_t_per_h"

    @property
    def needs_cranes(self) -> bool:
        """Whether its handling follows from the port's cranes, as it has none of its own."""
        has_pace = self.gives("handling_h") or self.gives(self.rate_key)
        return bool(self.cargo) and self.gives(self.work_key) and not has_pace

    def draughts_m(self, laden_m: float, cargo_t: float) -> tuple[float, float]:
        """On the way in, and on the way out."""
        light_m = max(laden_m - cargo_t / self.immersion_t_per_cm / 100, 0) if self.immersion_t_per_cm else laden_m
        return (laden_m, light_m) if self.operation == "discharge" else (light_m, laden_m)

    def listed(self, key: str) -> list[Any] | None:
        """The table's column for `key`, if there is one."""
        return getattr(self.table, key, None)

    def gives(self, key: str) -> bool:
        return getattr(self, key) is not None or self.listed(key) is not None
