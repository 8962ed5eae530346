"""The top-level keys of a scenario, and what can be read straight off them."""

from datetime import datetime
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from .berths import BerthGroup, Quay
from .calibration import CalibrationKeys
from .distributions import Floats
from .fields import NonNegative, Number, Positive, Scale, Section, Whole
from .investment import InvestmentKeys
from .liners import SeaLeg, Service
from .parts import Cranes, Pool, Segment, Stoppage, Yard
from .run import PlanningKeys, Run
from .ships import ShipClass
from .tide import Tide
from .time_zones import DatedTable, likely_offset_h
from .voyages import JustInTime, Window

FORMAT = 1
BASE_CASE = "base"


class ScenarioKeys(Section):
    """One port's keys, as data. `Scenario` adds the reading of files, the checks between tables, and the cases."""

    format: Whole = FORMAT
    """The version of the scenario file format"""
    name: str = "Port"
    """The scenario's name, which is the report's title. By default, it is the file's name."""
    description: str = ""
    """A description that is shown under the report's title"""
    observed_mean_wait_h: NonNegative | None = None
    """The mean wait at the real port. The report warns if the base case is more than 25% away from it."""
    observed_days: Positive | None = None
    """The length of the log that the scenario was fitted to. Ranges then include that log's sampling error."""
    traffic_scale: Scale = 1
    """A factor on all traffic, meaning each class's ships and each liner service's boxes. 1.2 is 20% more."""
    handling_scale: Scale = 1
    """A factor on all handling times, whether by ship, crane or liner service. 0.9 takes 10% less time."""
    run: Run = Run()
    """The length of the study, and the policies to compare"""
    planning: PlanningKeys = PlanningKeys()
    """Settings for the optimisers and the other berth policies"""
    berths: dict[str, BerthGroup] = Field(default_factory=dict)
    """The groups of separate berths"""
    quays: dict[str, Quay] = Field(default_factory=dict)
    """The continuous quays"""
    ships: dict[str, ShipClass] = Field(default_factory=dict)
    """The ship classes"""
    sea: list[SeaLeg] = Field(default_factory=list)
    """The sea passages between ports. Ships take the shortest route over them."""
    services: dict[str, Service] = Field(default_factory=dict)
    """The liner services, which sail between several ports"""
    tide: Tide | None = None
    """The tide, and the hours of daylight"""
    fairway: dict[str, Segment] = Field(default_factory=dict)
    """The segments of the channel between the anchorage and the berths"""
    pools: dict[str, Pool] = Field(default_factory=dict)
    """The pilots, tugs and other things that ships share"""
    cranes: dict[str, Cranes] = Field(default_factory=dict)
    """The sets of cranes that berths share"""
    stoppages: dict[str, Stoppage] = Field(default_factory=dict)
    """Interruptions for weather, maintenance, breakdowns and non-working hours"""
    yards: dict[str, Yard] = Field(default_factory=dict)
    """The stockyards, each under the name of its cargo"""
    parts: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """The keys of [parts of your own](../guides/add-a-part.md), each under the part's name"""
    just_in_time: JustInTime = JustInTime()
    """Whether ships slow down at sea instead of waiting at anchor"""
    currency: str = "USD"
    """The name of the currency in reports"""
    yearly_cost: Number = 0
    """The cost a year of a what-if, which the report compares with the demurrage or the time that it saves"""
    investment: InvestmentKeys | None = None
    """Traffic growth and financial assumptions for `portcall invest`"""
    calibration: CalibrationKeys | None = None
    """The record of the log that the scenario was fitted to"""
    what_if: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """The named changes to test. Each lists only the keys that differ from the base case."""
    vary: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(default_factory=dict)
    """A grid of cases, given as a list of values for each dotted key"""

    @property
    def places(self) -> dict[str, BerthGroup]:
        """The berths and the quays, with `handling_scale` in their speeds."""
        places, scale = {**self.berths, **self.quays}, self.handling_scale
        return places if scale == 1 else {name: group.slowed(scale) for name, group in places.items()}

    @property
    def classes(self) -> list[str]:
        """The names of the ship classes, and then of the services."""
        return [*self.ships, *self.services]

    @property
    def ports(self) -> list[str]:
        """The ports' names. There are none in a scenario of one port that does not name it."""
        return list(dict.fromkeys(group.port for group in self.places.values() if group.port is not None))

    @property
    def start(self) -> datetime | None:
        """The date of hour 0, if the scenario has one."""
        if self.run.start:
            return self.run.start
        tables, offset_h = dated_tables(self), utc_offset_of(self)
        of_ships = [table for key, table in tables.items() if key.startswith("ships.")]
        return min(filter(None, (table.first_day(offset_h) for table in of_ships or tables.values())), default=None)

    @property
    def days(self) -> float:
        """The measured period: as given, else up to the last listed ship if all are listed, else a year."""
        if self.run.days is not None:
            return self.run.days
        if not is_listed(self):
            return 365.0
        return max(max(listed_arrivals_h(self, name).max() for name in self.ships) // 24 + 1, 1.0)


def traffic_scale_of(scenario: ScenarioKeys, name: str) -> float:
    """What multiplies the traffic of one class or service."""
    return scenario.traffic_scale * (scenario.ships.get(name) or scenario.services[name]).traffic_scale


def tables_of(scenario: ScenarioKeys) -> dict[str, DatedTable]:
    """The tables of ships, stoppages and levels, by their dotted keys."""
    tables: dict[str, DatedTable | None] = {
        f"ships.{name}.table": ships.table for name, ships in scenario.ships.items()
    }
    tables |= {f"stoppages.{name}.table": stoppage.table for name, stoppage in scenario.stoppages.items()}
    tables["tide.gauge"] = scenario.tide.gauge if scenario.tide else None
    return {key: table for key, table in tables.items() if table}


def dated_tables(scenario: ScenarioKeys) -> dict[str, DatedTable]:
    return {key: table for key, table in tables_of(scenario).items() if table.start}


def utc_offset_of(scenario: ScenarioKeys) -> float | None:
    """The time zone of the scenario's clock, if anything tells it."""
    if scenario.run.utc_offset_h is not None:
        return scenario.run.utc_offset_h
    return likely_offset_h(table.utc_offset_h for table in dated_tables(scenario).values())


def table_shift_h(scenario: ScenarioKeys, table: DatedTable) -> float:
    """What to add to a table's hours to put them on the scenario's clock."""
    return table.shift_h(scenario.start, utc_offset_of(scenario)) if table.start else 0.0


def is_listed(scenario: ScenarioKeys) -> bool:
    """Whether every ship comes from a table, so that the traffic has an end."""
    return not scenario.services and all(ships.table for ships in scenario.ships.values())


def listed_arrivals_h(scenario: ScenarioKeys, ship_class: str) -> Floats:
    """The arrivals in a class's table, as hours on the scenario's clock."""
    table = scenario.ships[ship_class].table
    assert table is not None
    return np.array(table.arrival_h) + table_shift_h(scenario, table)


def has_harbour_parts(scenario: ScenarioKeys) -> bool:
    has_laytime = any(ships.laytime for ships in scenario.ships.values())
    return bool(scenario.fairway or scenario.cranes or scenario.stoppages or scenario.yards or has_laytime)


def pools_held_for(scenario: ScenarioKeys, held: str) -> dict[str, Pool]:
    return {name: pool for name, pool in scenario.pools.items() if pool.held == held}


def diverting_classes(scenario: ScenarioKeys) -> dict[str, ShipClass]:
    """The classes whose ships may go elsewhere."""
    return {name: ships for name, ships in scenario.ships.items() if ships.diverts_after_h is not None}


def agreed_windows(scenario: ScenarioKeys) -> dict[str, Window]:
    """By class or service."""
    owners: dict[str, ShipClass | Service] = {**scenario.ships, **scenario.services}
    return {name: owner.window for name, owner in owners.items() if owner.window}


def berth_windows(scenario: ScenarioKeys) -> dict[str, Window]:
    """The agreed windows that come round on a schedule, and so can hold a place at a berth."""
    windows = agreed_windows(scenario).items()
    return {name: window for name, window in windows if name in scenario.services or scenario.ships[name].timetable}


def counts_moves(scenario: ScenarioKeys) -> bool:
    return any(ships.gives("moves") for ships in scenario.ships.values())


def crane_sets_for(scenario: ScenarioKeys, place: str, cargo: str | None) -> list[str]:
    """The sets of cranes that handle this cargo at a berth or quay. A valid scenario has one at most."""
    sets = scenario.cranes.items()
    return [name for name, gear in sets if cargo in gear.rate_per_h and (gear.berths is None or place in gear.berths)]
