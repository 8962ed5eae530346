"""What an investment case finds. Money is in the scenario's currency, and years are those of the calendar."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from .....policies.notices import Notice, Term
from .....policies.plain_data import HIDDEN
from .....scenarios.schema.investment import InvestmentKeys
from ....measures.intervals import Estimate
from ...analysis.savings import Verdict


@dataclass(frozen=True)
class MovedOpening:
    year: int
    cost: float
    """The present value that is lost by opening then."""


@dataclass(frozen=True)
class Opening:
    year: int
    case: str


@dataclass(frozen=True)
class YearCheck:
    """The saving of a year that is named, without any closure that happens once."""

    year: int
    estimated: float
    direct: Estimate
    """From runs at that year's traffic."""
    missed: bool
    """If so, the figures have taken those runs in."""


@dataclass(frozen=True)
class PlanStep(Opening):
    early: MovedOpening | None
    late: MovedOpening | None
    check: YearCheck
    """Of all that is open by then."""


@dataclass(frozen=True)
class AppraisedYear:
    """At the terminals concerned. A field that ends in `_with` is with the investment, and its twin without."""

    year: int
    traffic_scale: float
    saving: Estimate
    ship_days_saved: float
    demurrage_saved: float
    lost_calls_saved: float
    mean_wait_h: float
    diverted_calls: float
    overloaded: bool
    mean_wait_h_with: float
    diverted_calls_with: float
    overloaded_with: bool

    @property
    def mean_saving(self) -> float:
        return self.saving["mean"] or 0.0


@dataclass(frozen=True)
class PlanYear(AppraisedYear):
    cost: float
    present_value: float


@dataclass(frozen=True)
class Sensitivity:
    """The net present value with one assumption at its low or its high end."""

    factor: str
    end: str
    npv: float


@dataclass(frozen=True)
class OptionSensitivity(Sensitivity):
    best_year: int | None


@dataclass(frozen=True)
class PlanSensitivity(Sensitivity):
    plan: list[Opening]
    """The one that would then be best."""


@dataclass(frozen=True)
class CombinationSavings:
    """By year, with these options open."""

    cases: list[str]
    ship_days_saved: list[float]
    demurrage_saved: list[float]
    lost_calls_saved: list[float]


@dataclass(frozen=True)
class Worth:
    """What is known of an option and of the plan alike."""

    npv: Estimate
    """Its figures are None where the verdict is withheld."""
    npv_is: str | None
    """`floor` or `ceiling`, if all that is left out lies to one side."""
    irr: float | None
    berths: list[str]
    """The groups of berths that it affects."""
    limit_year: int | None
    """The first year past the service limit, without it."""
    limit_year_with: int | None
    by_year: Sequence[AppraisedYear]
    sensitivity: Sequence[Sensitivity]

    @property
    def mean_npv(self) -> float:
        return self.npv["mean"] or 0.0


@dataclass(frozen=True)
class OptionWorth(Worth):
    """Of one option by itself, in a port that has what it requires."""

    case: str
    title: str | None
    label: Term = field(metadata=HIDDEN)
    """Its title, or failing that its name in words."""
    verdict: Verdict
    missing: list[Notice] = field(metadata=HIDDEN)
    """Why the verdict is withheld."""
    best_year: int | None
    """None if it never pays, or the verdict is withheld."""
    check: YearCheck | None
    valued_year: int
    """The best year, or failing that the least bad."""
    npv_by_opening_year: dict[int, float]
    early: MovedOpening | None
    late: MovedOpening | None
    requires: list[str]
    has_cost: bool
    capital_cost: float
    life_years: float
    yearly_cost: float
    cost_a_year: float
    works_cost_by_opening_year: dict[int, float]
    """What its own closures cost the ships, once."""

    @property
    def is_withheld(self) -> bool:
        return self.verdict == Verdict.WITHHELD


@dataclass(frozen=True)
class PlanWorth(Worth):
    by_year: Sequence[PlanYear]
    sensitivity: Sequence[PlanSensitivity]
    combinations: list[CombinationSavings]


@dataclass(frozen=True)
class Interpolation:
    curves: int
    levels: int
    median_miss: float | None
    highest_load: float


@dataclass(frozen=True)
class Appraisal:
    options: list[OptionWorth]
    plan: list[PlanStep]
    plan_value: PlanWorth
    alternatives: list[tuple[str, str]]
    is_growth_by_class: bool
    traffic: dict[str, list[float]]
    """Each year's scale, under central, low and high growth."""
    version: str
    seed: int
    replications: int
    policy: str
    currency: str
    keys: InvestmentKeys = field(metadata=HIDDEN)
    is_fitted: bool
    berths: list[str]
    berth_titles: dict[str, str]
    interpolation: Interpolation
    reading: list[str]

    @property
    def last_year(self) -> int:
        return self.keys.calendar[-1]

    def option(self, case: str) -> OptionWorth:
        return next(option for option in self.options if option.case == case)
