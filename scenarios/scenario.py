"""The scenario: a port, its traffic, and the what-ifs to try on it."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from functools import cached_property
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import Field, ValidationError, model_validator

from ..policies.errors import InputError
from .schema.consistency import check_names, check_ports, check_sizes
from .schema.fields import NonNegative, Number, Positive, Section, Whole, explain
from .schema.liners import SeaLeg, Service
from .schema.overlay import nested, overlaid, with_tables_read
from .schema.parameter_grid import SHARED_KEYS, check_grid, name_of, points_of
from .schema.part_checks import check_parts
from .schema.parts import Cranes, Pool, Segment, Stoppage, Tide, Yard
from .schema.sections import BerthGroup, PlanningKeys, Quay, Run, ShipClass
from .schema.voyages import JustInTime
from .world.rotations import Rotation

FORMAT = 1
BASE_CASE = "base"


class Variant(NamedTuple):
    """A case, and how it came from the scenario."""

    scenario: Scenario
    what_if: str
    values: dict[str, Any]
    """Its point in the grid, if it has one."""


class Scenario(Section):
    """A validated scenario. Its keyword arguments are the keys of a scenario file.

    Raises `InputError`, with the dotted key and the cause, if it or one of its what-ifs is invalid.
    """

    format: Whole = FORMAT
    """The version of the file's format"""
    name: str = "Port"
    """The report's title. A file without one takes its own name."""
    description: str = ""
    """Goes under the title"""
    observed_mean_wait_h: NonNegative | None = None
    """What ships really wait. The report warns when the base case is more than 25% away."""
    observed_days: Positive | None = None
    """The length of the log that the scenario was fitted to. The report then allows for that log's luck."""
    traffic_scale: Annotated[Number, Field(ge=0.001, le=1000)] = 1
    """Multiplies all traffic: the ships of each class, and the boxes of each liner service"""
    run: Run = Run()
    """The length of the study, and its policies"""
    planning: PlanningKeys = PlanningKeys()
    """How the optimisers work"""
    berths: dict[str, BerthGroup] = Field(default_factory=dict)
    """Groups of separate berths"""
    quays: dict[str, Quay] = Field(default_factory=dict)
    """Continuous quays"""
    ships: dict[str, ShipClass] = Field(default_factory=dict)
    """Ship classes"""
    sea: list[SeaLeg] = Field(default_factory=list)
    """Passages between ports. Ships take the shortest way."""
    services: dict[str, Service] = Field(default_factory=dict)
    """Liner services"""
    tide: Tide | None = None
    """The tide, and daylight"""
    fairway: dict[str, Segment] = Field(default_factory=dict)
    """The segments between the anchorage and the berths"""
    pools: dict[str, Pool] = Field(default_factory=dict)
    """Pilots and tugs"""
    cranes: dict[str, Cranes] = Field(default_factory=dict)
    """Sets of shared cranes"""
    stoppages: dict[str, Stoppage] = Field(default_factory=dict)
    """Weather, maintenance, breakdowns and working hours"""
    yards: dict[str, Yard] = Field(default_factory=dict)
    """A stockyard for each named cargo"""
    just_in_time: JustInTime = JustInTime()
    """Slowing down instead of anchoring"""
    currency: str = "USD"
    """Names the money in reports"""
    yearly_cost: Number = 0
    """In a what-if: what it costs a year, which the report sets against the demurrage or time saved"""
    what_if: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """Named cases. Each one's keys are laid over the rest."""
    vary: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(default_factory=dict)
    """A grid of cases: a list of values for each dotted key"""

    def __init__(self, /, **keys: Any) -> None:
        written_in = keys.get("format", FORMAT)
        if isinstance(written_in, int) and written_in != FORMAT:
            raise InputError(
                f"format: this portcall reads format {FORMAT}, not {written_in}. "
                f"Upgrade portcall, or write format = {FORMAT}."
            )
        try:
            super().__init__(**with_tables_read(keys))
        except ValidationError as error:
            raise InputError(explain(error)) from None
        self._rotations()
        self.cases()

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, as plain data. `Scenario(**keys)` makes the same scenario again."""
        return {"format": self.format, **self.model_dump(mode="json", exclude_unset=True, exclude_none=True)}

    def changed(self, changes: Mapping[str, Any]) -> Scenario:
        """A copy with `changes` laid over it, such as `{"berths.pier.count": 3}`."""
        return Scenario(**overlaid(self.to_dict(), nested(changes))) if changes else self

    def cases(self) -> dict[str, Scenario]:
        """The base case, each what-if and each point of the grid, as scenarios without any of these."""
        return {name: variant.scenario for name, variant in self._variants.items()}

    @property
    def _variants(self) -> dict[str, Variant]:
        return self._expanded if self.what_if or self.vary else {BASE_CASE: Variant(self, BASE_CASE, {})}

    @cached_property
    def _expanded(self) -> dict[str, Variant]:
        base = {key: value for key, value in self.to_dict().items() if key not in ("what_if", "vary")}
        # Paired runs need the same period, even where a what-if brings another table.
        base["run"] = base.get("run", {}) | {"days": self.days} | ({"start": self.start} if self.start else {})
        variants = {}
        for what_if, changes in {BASE_CASE: {}, **self.what_if}.items():
            plain = self._case(f"what_if.{what_if}", base, changes)
            variants[what_if] = Variant(plain, what_if, {})
            for point in points_of(self.vary, changes):
                name = name_of(point) if what_if == BASE_CASE else f"{what_if}, {name_of(point)}"
                case = self._case(f"case {name}", plain.to_dict(), nested(point))
                is_same = not variants[what_if].values and case.model_dump() == plain.model_dump()
                if not is_same and name in self.what_if:
                    raise InputError(f"what_if.{name}: a point of the grid has this name too. Rename it.")
                variants[what_if if is_same else name] = Variant(case, what_if, point)
        return variants

    def _case(self, place: str, keys: Mapping[str, Any], changes: Mapping[str, Any]) -> Scenario:
        try:
            case = Scenario(**overlaid(keys, changes))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        if case.start != self.start:
            raise InputError(
                f"{place}: brings dates, and the base case has none, so they would not share one calendar. "
                f"Set run.start, as in start = {case.start:%Y-%m-%d}."
            )
        return case

    @property
    def places(self) -> dict[str, BerthGroup]:
        """The berths and the quays."""
        return {**self.berths, **self.quays}

    @property
    def classes(self) -> list[str]:
        """The names of the ship classes, and then of the services."""
        return [*self.ships, *self.services]

    @property
    def ports(self) -> list[str]:
        """The ports' names. There are none in a scenario of one port that does not name it."""
        return list(dict.fromkeys(group.port for group in self.places.values() if group.port is not None))

    @property
    def _needs_harbour(self) -> bool:
        has_laytime = any(ships.laytime for ships in self.ships.values())
        return bool(self.fairway or self.cranes or self.stoppages or self.yards or has_laytime)

    def _cranes_for(self, place: str, cargo: str | None) -> list[str]:
        """The sets of cranes that handle this cargo at a berth or quay. A valid scenario has one at most."""
        sets = self.cranes.items()
        return [
            name for name, gear in sets if cargo in gear.rate_per_h and (gear.berths is None or place in gear.berths)
        ]

    def _busy_rate(self, ship_class: str) -> float:
        """The tonnes an hour that cranes give a ship of this class when every berth that they serve is taken."""
        ships, rates = self.ships[ship_class], []
        for place, group in self.places.items():
            for gear in (
                self.cranes[name] for name in self._cranes_for(place, ships.cargo) if group.fits(ship_class, 0, 0)
            ):
                berths = sum(
                    other.count for name, other in self.places.items() if gear.berths is None or name in gear.berths
                )
                rates.append(gear.rate_per_h[ships.cargo or ""] * gear.worth(gear.count / berths))
        return float(np.mean(rates))

    def _rotations(self) -> list[Rotation]:
        return [Rotation.of(name, line.scaled(self.traffic_scale), self.sea) for name, line in self.services.items()]

    @property
    def start(self) -> datetime | None:
        """The date of hour 0, if the scenario has one."""
        dates = [ships.table.start for ships in self.ships.values() if ships.table and ships.table.start]
        others = [self.tide and self.tide.gauge, *(stoppage.table for stoppage in self.stoppages.values())]
        return self.run.start or min(dates or [table.start for table in others if table and table.start], default=None)

    @property
    def days(self) -> float:
        """The measured period: as given, else up to the last listed ship if all are listed, else a year."""
        if self.run.days is not None:
            return self.run.days
        if not self._is_listed:
            return 365.0
        return max(max(self._listed_arrivals(name).max() for name in self.ships) // 24 + 1, 1.0)

    @property
    def _is_listed(self) -> bool:
        """Whether every ship comes from a table, so that the traffic has an end."""
        return not self.services and all(ships.table for ships in self.ships.values())

    def _listed_arrivals(self, ship_class: str) -> Any:
        """The arrivals in a class's table, as hours on the scenario's clock."""
        table, start = self.ships[ship_class].table, self.start
        assert table is not None
        shift_h = (table.start - start).total_seconds() / 3600 if table.start and start else 0.0
        return np.array(table.arrival_h) + shift_h

    @model_validator(mode="after")
    def _what_ifs_keep_the_run(self) -> Self:
        check_grid(self.vary, self.what_if, {key: names for key, names in self if isinstance(names, dict)})
        if BASE_CASE in self.what_if:
            raise ValueError(f"what_if.{BASE_CASE}: that name is taken by the case without changes. Rename it.")
        for name, changes in self.what_if.items():
            for key in changes.keys() & SHARED_KEYS:
                raise ValueError(f"what_if.{name}: cannot change '{key}', which all cases share. Remove it.")
        return self

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        check_names(self)
        check_ports(self)
        check_sizes(self)
        check_parts(self)
        if self.just_in_time.enabled and not any(ships.voyage and ships.notice_h for ships in self.ships.values()):
            raise ValueError("just_in_time: no ship could slow down. Give a class both a voyage and notice_h.")
        return self
