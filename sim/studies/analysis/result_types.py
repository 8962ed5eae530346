"""One result of a study: its estimates, its rank, its change from its pair and its forecast."""

from dataclasses import dataclass, field
from typing import Any

from ....policies.notices import Notice
from ....policies.plain_data import HIDDEN, OPTIONAL, as_json
from ...measures.intervals import Estimate
from ...measures.kpis import DIVERTED
from .savings import Saving

KEYS = ["case", "policy", "stowage"]
"""What tells one result from another. Only a study with liner ships has the last."""
Estimates = dict[str, Estimate]
"""By KPI."""
_OF_A_PAIR = ("compared_with", "judged", "varied_key", "same_traffic", "change", "extra_cost", "savings", "net_gain")


@dataclass(frozen=True)
class Savings:
    """Against a pair with the same traffic. Each is None where it is not known."""

    money_a_year: Estimate | None = None
    ship_days_a_year: Estimate | None = None
    break_even_ship_day: Estimate | None = None
    fuel_t: Estimate | None = None
    co2_t: Estimate | None = None
    lost_call_cost_a_year: Estimate | None = None
    money_once: Estimate | None = field(default=None, metadata=OPTIONAL)
    """For a change that happens once, in place of the figures a year."""
    ship_days_once: Estimate | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class LeagueTraffic:
    """What a case expects in the measured period. Cases with equal traffic share a league, and the base case's is 0."""

    league: int = 0
    calls: float = 0
    cargo_t: float = 0
    boxes: float = 0
    moves: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class YearlyLaytime:
    demurrage: float | None
    despatch: float | None


@dataclass(frozen=True)
class WaitForecast:
    """What the port's log would show over the next two years, and its change from the past log."""

    mean_wait_h: Estimate
    change_h: Estimate


@dataclass(frozen=True)
class OneMoreBerth:
    """The mean wait of a calibrated group's ships without and with the berth, and the verdict on its fit."""

    group: str
    verdict: str
    without_h: float
    with_h: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Rank:
    """Among the results with the same traffic. A result without ships has none."""

    rank: int | None = None
    behind_best: Estimate | None = None
    as_good_as_best: bool | None = None
    loses_more_ships: bool | None = field(default=None, metadata=OPTIONAL)
    at_same_traffic: Estimate | None = None
    ranked_by: str | None = field(default=None, metadata=OPTIONAL)
    """`money` or `ship_days`, where the steps that ease a port are ranked by what they save."""
    has_effect: bool | None = field(default=None, metadata=HIDDEN)
    """Whether such a step clearly changes that."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    """With the result that differs in one thing. Without such a pair, `compared_with` and `change` are empty."""

    compared_with: dict[str, str] = field(default_factory=dict)
    judged: str = ""
    """`what_if`, `vary`, `policy` or `stowage`."""
    varied_key: str | None = None
    same_traffic: bool | None = None
    change: Estimates = field(default_factory=dict)
    diversions: str | None = None
    """Where ships may go elsewhere, whether `more`, `fewer` or the `same` do, or that is `unclear`."""
    extra_cost: float = 0
    savings: Savings = Savings()
    saving: Saving | None = field(default=None, metadata=HIDDEN)
    """The same by replication."""
    net_gain: Estimate | None = None
    verdict: str | None = None
    """On the extra cost: `pays`, `does-not-pay`, `unclear` or `withheld`. None where nothing has a price."""
    saving_is: str | None = field(default=None, metadata=OPTIONAL)
    """`floor` or `ceiling`, where what the saving leaves out lies to one side."""
    notices: list[Notice] = field(default_factory=list, metadata=HIDDEN)
    """On what it leaves out. The study's own notices have them too, with the result as their place."""
    ship_day: float | None = field(default=None, metadata=OPTIONAL)
    """The price at which ships' time was valued."""
    given_the_log: Estimates | None = field(default=None, metadata=OPTIONAL)

    def widest(self, kpi: str) -> Estimate:
        """The change, allowing for the luck of the log where the scenario comes from one."""
        return (self.given_the_log or {}).get(kpi) or self.change[kpi]


@dataclass(frozen=True, kw_only=True, eq=False)
class _Measured:
    case: str
    policy: str
    stowage: str | None = field(default=None, metadata=OPTIONAL)
    replications: int
    kpis: Estimates
    versus_baseline: Estimates
    by_ship_class: dict[str, Estimates] = field(default_factory=dict)
    by_berth: dict[str, Estimates] | None = field(default=None, metadata=OPTIONAL)
    by_port: dict[str, Estimates] | None = field(default=None, metadata=OPTIONAL)
    resources: dict[str, Estimate] | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(Comparison, Rank, _Measured):
    """One case under one policy. `results_of` gives what was measured, and a study's summary adds the rest."""

    traffic: LeagueTraffic = LeagueTraffic()
    currency: str | None = field(default=None, metadata=OPTIONAL)
    """Its case's, if that is not the scenario's."""
    yearly: YearlyLaytime | None = field(default=None, metadata=OPTIONAL)
    forecast: WaitForecast | None = field(default=None, metadata=OPTIONAL)
    one_more_berth: OneMoreBerth | None = field(default=None, metadata=OPTIONAL)

    @property
    def key(self) -> dict[str, str]:
        return {key: name for key in KEYS if (name := getattr(self, key)) is not None}

    def mean(self, kpi: str) -> float | None:
        """None if the study lacks the KPI, or no ship gave it a value."""
        return self.kpis[kpi]["mean"] if kpi in self.kpis else None

    def groups(self, by: str) -> dict[str, Estimates] | None:
        """By `ship_class`, `berth` or `port`."""
        return {"ship_class": self.by_ship_class, "berth": self.by_berth, "port": self.by_port}[by]


def result_as_json(result: Result, has_leagues: bool) -> dict[str, Any]:
    """What it lacks for want of a like pair is null, and what no result of its study could have is left out."""
    data: dict[str, Any] = as_json(result)
    if not has_leagues:
        del data["at_same_traffic"]
    if DIVERTED not in result.kpis:
        del data["diversions"], data["savings"]["lost_call_cost_a_year"]
    return data | dict.fromkeys(() if result.same_traffic else ["savings"] if result.compared_with else _OF_A_PAIR)
