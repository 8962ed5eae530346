"""The tables of a scenario file for the study's run and for planning."""

from datetime import date, datetime, time
from typing import Annotated, Any, Literal

from pydantic import Field, NaiveDatetime, field_validator

from ...policies.berth.port_state import Planning
from ...policies.berth.problem import OBJECTIVES
from ...policies.errors import suggest
from ...policies.limits import MAX_PLANNED_SHIPS, MAX_REPLICATIONS
from .fields import Days, Hours, Number, Section, Whole
from .time_zones import UtcOffset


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
    utc_offset_h: UtcOffset | None = None
    """The port's [time zone](parts.md#time-zones), such as -3. By default, that of a file whose times have one."""

    @field_validator("start", mode="before")
    @classmethod
    def _from_midnight(cls, start: Any) -> Any:
        if isinstance(start, int | float):
            raise ValueError("must be a date such as 2025-01-01.")
        if isinstance(start, datetime) and start.tzinfo:
            raise ValueError("is in the port's own time. Leave its offset out, and give that as run.utc_offset_h.")
        return datetime.combine(start, time()) if type(start) is date else start

    @field_validator("policies", "stowage")
    @classmethod
    def _no_code(cls, policies: list[str]) -> list[str]:
        for policy in policies:
            if ":" in policy or policy.endswith(".py"):
                raise ValueError(f"a scenario runs no code, so it cannot name '{policy}'. Pass it on the command line.")
        return policies


class PlanningKeys(Section):
    """How the optimisers work as agents, and a cap that holds for every policy."""

    objective: str = Planning().objective
    """What the optimisers lower, as in `plan berths`"""
    ships: Annotated[Whole, Field(ge=1, le=MAX_PLANNED_SHIPS)] = Planning().ships
    """The most ships in one plan, taken by the time they are ready"""
    effort: Annotated[Number, Field(gt=0, le=1000)] = Planning().effort
    """Multiplies the steps of each search, for berths and stowage"""
    windows_yield_after_h: Annotated[Hours, Field(le=500)] = Planning().windows_yield_after_h
    """Under the policy `windows`, a ship that has waited this long goes ahead of the berth windows"""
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
