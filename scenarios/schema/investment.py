"""The keys of an investment case: the years ahead, and what each what-if costs."""

from collections.abc import Callable, Collection, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, field_validator, model_validator

from ...policies.errors import InputError, refusal, suggest
from ...policies.limits import MAX_INVESTMENT_YEARS
from ...policies.notices import Place, at, blocking, setting, term
from .fields import NonNegative, Number, Positive, Section, Whole, explain

_HIGHEST_RATE = 0.5
Year = Annotated[Whole, Field(ge=1900, le=2500)]


def _rate(rate: Any) -> float:
    if isinstance(rate, bool) or not isinstance(rate, int | float) or rate != rate:
        raise refusal("invalid-key-value", need=term("needs-yearly-rate"), given=f"{rate!r:.40}")
    if abs(rate) > _HIGHEST_RATE:
        raise refusal("yearly-rate-too-high", rate=rate, percent=100 * rate, most=_HIGHEST_RATE, meant=rate / 100)
    return float(rate)


def _rates(growth: Any) -> Any:
    if not isinstance(growth, Mapping):
        return _rate(growth)
    if not growth:
        raise refusal("empty-growth-table")
    rates = {}
    for key, rate in growth.items():
        try:
            rates[str(key)] = _rate(rate)
        except InputError as error:
            fault = error.notice
            if str(key).isdecimal():
                fault = blocking("growth-given-as-level", remedy=setting("investment.traffic_by_year"), fault=fault)
            raise InputError(at(Place(key=str(key)), fault)) from None
    return rates


def _text_keys(table: Any) -> Any:
    return {str(key): value for key, value in table.items()} if isinstance(table, Mapping) else table


Growth = Annotated[float | dict[str, float], BeforeValidator(_rates)]
Names = Annotated[list[str], BeforeValidator(lambda names: [names] if isinstance(names, str) else names)]


class InvestmentKeys(Section):
    """The traffic growth and the financial assumptions with which `portcall invest` values the what-ifs."""

    first_year: Year
    """The first year of the appraisal. It has today's traffic and is not discounted."""
    years: Annotated[Whole, Field(ge=1, le=MAX_INVESTMENT_YEARS)] = 20
    """The number of years in the appraisal"""
    growth: Growth | None = None
    """Compound yearly traffic growth, such as 0.04: one rate, or a table of rates by class or by starting year"""
    traffic_by_year: Annotated[dict[str, Annotated[Number, Field(ge=0.01, le=100)]], BeforeValidator(_text_keys)] = {}
    """Instead of `growth`, given years' traffic as multiples of today's. It is interpolated, and then stays level."""
    low_growth: Growth | None = None
    """The low growth for the sensitivity test, as one rate or by year. By default, traffic grows half as fast."""
    high_growth: Growth | None = None
    """The high growth for the sensitivity test. By default, traffic grows one and a half times as fast."""
    discount_rate: Annotated[NonNegative, AfterValidator(_rate)]
    """The yearly discount rate in real terms, such as 0.08 for 8%"""
    ship_day: Positive | None = None
    """The cost of one ship spending one day in port. Without it, time is valued at demurrage minus despatch."""
    service_kpi: str = "queue_over_handling"
    """The KPI by which the port's level of service is judged"""
    service_limit: Positive = 0.3
    """The limit on `service_kpi`. PIANC's usual limits are 0.3 for dry bulk berths and 0.1 for containers."""

    @property
    def calendar(self) -> range:
        return range(self.first_year, self.first_year + self.years)

    @property
    def is_price_alone(self) -> bool:
        """Whether it has only `ship_day`, which serves every command but `invest`."""
        return self.model_fields_set == {"ship_day"}

    @model_validator(mode="wrap")
    @classmethod
    def _may_be_a_price_alone(cls, keys: Any, check: Callable[[Any], Self]) -> Self:
        if not isinstance(keys, Mapping) or keys.keys() != {"ship_day"}:
            return check(keys)
        checked = check({"first_year": 2000, "growth": 0, "discount_rate": 0, **keys})
        return cls.model_construct({"ship_day"}, **dict(checked))

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.growth is None) == (not self.traffic_by_year):
            raise refusal("growth-or-traffic-by-year")
        if "service_kpi" in self.model_fields_set and "service_limit" not in self.model_fields_set:
            raise refusal("service-kpi-without-limit")
        for year, scale in self.traffic_by_year.items():
            if not year.isdecimal() or not self.first_year <= int(year) <= 2500:
                raise refusal("invalid-traffic-year", Place(key="traffic_by_year"), year=year, first=self.first_year)
            if int(year) == self.first_year and scale != 1:
                raise refusal("first-year-traffic", Place(key="traffic_by_year"), year=year, scale=scale)
        return self


class OptionKeys(Section):
    """The keys that describe a what-if as a project. They do not affect the simulated port."""

    title: str | None = None
    """The what-if's name in reports, such as `A third berth`"""
    capital_cost: NonNegative = 0
    """The cost to build. It is charged from the opening year, as an annuity at `investment.discount_rate`."""
    life_years: Annotated[Number, Field(ge=1, le=200)] = 30
    """The years until the project must be renewed, over which its capital cost is spread"""
    earliest_year: Year | None = None
    """The first year in which the project could open"""
    requires: Names = []
    """The what-ifs that must be built first. This what-if's keys are applied on top of theirs."""
    excludes: Names = []
    """The what-ifs that cannot be built with this one. Two that set the same key already exclude each other."""

    @field_validator("title")
    @classmethod
    def _has_words(cls, title: str | None) -> str | None:
        return " ".join((title or "").split()) or None


def annuity(capital_cost: float, rate: float, life_years: float) -> float:
    """The equal yearly payment that repays a cost with interest."""
    return capital_cost * (rate / (1 - (1 + rate) ** -life_years) if abs(rate) > 1e-9 else 1 / life_years)


def port_changes(what_if: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in what_if.items() if key not in OptionKeys.model_fields}


def options_of(what_ifs: Mapping[str, Mapping[str, Any]]) -> dict[str, OptionKeys]:
    options = {}
    for name, keys in what_ifs.items():
        try:
            options[name] = OptionKeys(**{key: keys[key] for key in OptionKeys.model_fields if key in keys})
        except ValidationError as error:
            raise InputError(explain(error, f"what_if.{name}")) from None
    return options


def prerequisites(options: Mapping[str, OptionKeys], name: str) -> list[str]:
    """All that an option requires, directly or not, in an order in which they can be built."""
    found = (other for first in options[name].requires for other in (*prerequisites(options, first), first))
    return list(dict.fromkeys(found))


def check_options(options: Mapping[str, OptionKeys], investment: InvestmentKeys | None) -> None:
    for name, option in options.items():
        for key in ("requires", "excludes"):
            for other in (other for other in getattr(option, key) if other not in options):
                raise refusal(
                    "unknown-what-if-named",
                    Place(key=f"what_if.{name}.{key}"),
                    name=other,
                    hint=suggest(other, options),
                )
            if name in getattr(option, key):
                raise refusal("what-if-names-itself", Place(key=f"what_if.{name}.{key}"))
        if option.capital_cost and (not investment or investment.is_price_alone):
            raise refusal("capital-without-discount-rate", Place(key=f"what_if.{name}.capital_cost"))
    try:
        TopologicalSorter({name: option.requires for name, option in options.items()}).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        steps = [term("what-if-requires", one=one, other=other) for one, other in pairwise(circle)]
        raise refusal("circular-requirements", Place(key=f"what_if.{circle[0]}.requires"), steps=steps) from None
    for name in options:
        together = [*prerequisites(options, name), name]
        for one, other in product(together, repeat=2):
            if other in options[one].excludes:
                raise refusal("required-and-excluded", Place(key=f"what_if.{name}"), one=one, other=other)


def grows_by_class(growth: Growth | None, classes: Collection[str]) -> bool:
    return isinstance(growth, dict) and not all(key.isdecimal() and key not in classes for key in growth)


def check_growth(investment: InvestmentKeys, classes: Collection[str]) -> None:
    by_class = grows_by_class(investment.growth, classes)
    for key in ("growth", "low_growth", "high_growth"):
        growth = getattr(investment, key)
        if key != "growth" and growth is not None and (by_class or grows_by_class(growth, classes)):
            raise refusal("sensitivity-with-class-rates", Place(key=f"investment.{key}"))
        if isinstance(growth, dict) and by_class:
            for name in (name for name in growth if name not in classes and name != "*"):
                raise refusal(
                    "no-such-ship-class", Place(key="investment.growth"), name=name, hint=suggest(name, classes)
                )
            if "*" not in growth and (missing := [name for name in classes if name not in growth]):
                raise refusal("growth-lacks-classes", Place(key="investment.growth"), classes=missing)
        elif isinstance(growth, dict) and not investment.first_year - 100 < min(map(int, growth)) <= (
            second := investment.first_year + 1
        ):
            raise refusal("growth-starts-late", Place(key=f"investment.{key}"), year=second)
