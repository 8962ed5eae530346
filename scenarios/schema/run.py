"""The tables of a scenario file for the study's run and for planning."""

from datetime import date, datetime, time
from typing import Annotated, Any, Literal

from pydantic import Field, NaiveDatetime, field_validator

from ...policies.berth.model.port_state import Planning
from ...policies.berth.model.problem import OBJECTIVES
from ...policies.errors import refusal, suggest
from ...policies.limits import MAX_PLANNED_SHIPS, MAX_REPLICATIONS
from ...policies.notices import setting, term
from .fields import Days, Hours, Number, Section, Whole
from .time_zones import UtcOffset


class Run(Section):
    """How long to simulate, how many times, and under which policies."""

    days: Annotated[Days, Field(gt=0)] | None = None
    """The length of the measured period. By default it is 365, or runs to the last ship if all come from tables."""
    warmup_days: Days = 60
    """The days that are simulated before the measured period, so that it does not start with an empty port"""
    replications: Annotated[Whole, Field(ge=1, le=MAX_REPLICATIONS)] = 100
    """The number of independent runs. Four times as many make the confidence intervals half as wide."""
    seed: Annotated[Whole, Field(ge=0)] = 1
    """The seed of the random numbers. The same seed always gives the same results."""
    policies: Annotated[list[str], Field(min_length=1)] = ["fcfs"]
    """The [berth policies](berth-policies.md) to compare. The first is the baseline."""
    stowage: Annotated[list[str], Field(min_length=1)] = ["anneal"]
    """The stowage policies to compare for liner services. Each is run with each berth policy."""
    kpi: str = "mean_wait_h"
    """The [KPI](model.md#kpis) by which the results are ranked"""
    start: NaiveDatetime | None = None
    """The date of day 0. By default, it is a table's first date, or else a 1 January that is a Monday."""
    utc_offset_h: UtcOffset | None = None
    """The port's [time zone](parts.md#time-zones), such as -3. By default, it is taken from the data files."""

    @field_validator("start", mode="before")
    @classmethod
    def _from_midnight(cls, start: Any) -> Any:
        if isinstance(start, int | float):
            raise refusal("invalid-key-value", need=term("needs-date"), given=start)
        if isinstance(start, datetime) and start.tzinfo:
            raise refusal("start-with-offset", remedy=setting("run.utc_offset_h"))
        return datetime.combine(start, time()) if type(start) is date else start

    @field_validator("policies", "stowage")
    @classmethod
    def _no_code(cls, policies: list[str]) -> list[str]:
        for policy in policies:
            if ":" in policy or policy.endswith(".py"):
                raise refusal("code-in-scenario", policy=policy)
        return policies


class PlanningKeys(Section):
    """Settings for the optimisers during a simulation, and a limit on overtaking that applies to every policy."""

    objective: str = Planning().objective
    """The quantity that the optimisers minimise, as with `--objective` in `plan berths`"""
    ships: Annotated[Whole, Field(ge=1, le=MAX_PLANNED_SHIPS)] = Planning().ships
    """The greatest number of ships in one plan. Those that are ready soonest are included."""
    effort: Annotated[Number, Field(gt=0, le=1000)] = Planning().effort
    """A factor on the number of steps in each search, for both berths and stowage"""
    windows_yield_after_h: Annotated[Hours, Field(le=500)] = Planning().windows_yield_after_h
    """Under the policy `windows`, a ship that has waited this long goes ahead of the ships with berth windows"""
    max_passed_over_h: Hours | None = None
    """Ships that have been ready this long go first, in turn, and no other ship may take a berth that they fit"""
    by_tide_table: bool = False
    """Whether optimisers reckon with each ship's own tides, as a week's plan does, and not with the mean wait"""
    weights: Literal["weight", "demurrage"] = "weight"
    """Whether a ship's priority comes from its `weight` or from its demurrage rate"""

    @field_validator("objective")
    @classmethod
    def _known(cls, objective: str) -> str:
        if objective not in OBJECTIVES:
            raise refusal("no-such-berth-objective", objective=objective, suggestion=suggest(objective, OBJECTIVES))
        return objective
