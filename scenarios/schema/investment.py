"""The keys of an investment case: the years ahead, and what each what-if costs."""

from collections.abc import Collection, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, field_validator, model_validator

from ...policies.errors import InputError, listed, suggest
from ...policies.limits import MAX_INVESTMENT_YEARS
from .fields import NonNegative, Number, Positive, Section, Whole, explain

_HIGHEST_RATE = 0.5
Year = Annotated[Whole, Field(ge=1900, le=2500)]


def _rate(rate: Any) -> float:
    if isinstance(rate, bool) or not isinstance(rate, int | float) or rate != rate:
        raise ValueError(f"must be a number such as 0.04 for 4% a year, without quotes, not {rate!r:.40}.")
    if abs(rate) > _HIGHEST_RATE:
        raise ValueError(
            f"{rate:g} would be {100 * rate:,.0f}% a year, and the limit is {_HIGHEST_RATE:.0%}. "
            f"For {rate:g}%, write {rate / 100:g}."
        )
    return float(rate)


def _rates(growth: Any) -> Any:
    if not isinstance(growth, Mapping):
        return _rate(growth)
    if not growth:
        raise ValueError("is an empty table. Give a rate, such as 0.04.")
    rates = {}
    for key, rate in growth.items():
        try:
            rates[str(key)] = _rate(rate)
        except ValueError as error:
            advice = " Levels of traffic go in investment.traffic_by_year." * str(key).isdecimal()
            raise ValueError(f"{key}: {error}{advice}") from None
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
    """The low growth for the sensitivity test, as one rate or by year. By default, it is half of the growth."""
    high_growth: Growth | None = None
    """The high growth for the sensitivity test. By default, it is one and a half times the growth."""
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

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.growth is None) == (not self.traffic_by_year):
            raise ValueError("give the traffic ahead as either growth, such as 0.04, or traffic_by_year.")
        if "service_kpi" in self.model_fields_set and "service_limit" not in self.model_fields_set:
            raise ValueError("service_kpi needs a service_limit in that KPI's unit.")
        for year, scale in self.traffic_by_year.items():
            if not year.isdecimal() or not self.first_year <= int(year) <= 2500:
                raise ValueError(f"traffic_by_year: '{year}' must be a year from {self.first_year} on.")
            if int(year) == self.first_year and scale != 1:
                raise ValueError(f"traffic_by_year: {year} has today's traffic, so it must be 1, not {scale:g}.")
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
                raise ValueError(f"what_if.{name}.{key}: there is no what-if '{other}'. {suggest(other, options)}")
            if name in getattr(option, key):
                raise ValueError(f"what_if.{name}.{key}: names the what-if itself. Remove it.")
        if option.capital_cost and not investment:
            raise ValueError(
                f"what_if.{name}.capital_cost: needs a discount rate to spread it over the years. Add an "
                "[investment] table with first_year, growth and discount_rate, or give a yearly_cost instead."
            )
    try:
        TopologicalSorter({name: option.requires for name, option in options.items()}).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        steps = ", and ".join(f"'{one}' requires '{other}'" for one, other in pairwise(circle))
        raise ValueError(f"what_if.{circle[0]}.requires: {steps}, so none could be built first. Remove one.") from None
    for name in options:
        together = [*prerequisites(options, name), name]
        for one, other in product(together, repeat=2):
            if other in options[one].excludes:
                raise ValueError(f"what_if.{name}: needs both '{one}' and '{other}', and '{one}' excludes '{other}'.")


def grows_by_class(growth: Growth | None, classes: Collection[str]) -> bool:
    return isinstance(growth, dict) and not all(key.isdecimal() and key not in classes for key in growth)


def check_growth(investment: InvestmentKeys, classes: Collection[str]) -> None:
    by_class = grows_by_class(investment.growth, classes)
    for key in ("growth", "low_growth", "high_growth"):
        growth = getattr(investment, key)
        if key != "growth" and growth is not None and (by_class or grows_by_class(growth, classes)):
            raise ValueError(
                f"investment.{key}: cannot be used with rates by class, which are tested at half and at one and a "
                "half times each rate. Remove it."
            )
        if isinstance(growth, dict) and by_class:
            for name in (name for name in growth if name not in classes and name != "*"):
                raise ValueError(f"investment.growth: there is no class '{name}'. {suggest(name, classes)}")
            if "*" not in growth and (missing := [name for name in classes if name not in growth]):
                raise ValueError(
                    f'investment.growth: has no rate for {listed(missing)}. Add them, or "*" = 0 for all the rest.'
                )
        elif isinstance(growth, dict) and not investment.first_year - 100 < min(map(int, growth)) <= (
            second := investment.first_year + 1
        ):
            raise ValueError(f"investment.{key}: has no rate for {second}. Begin the table with that year.")
