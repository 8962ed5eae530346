"""Options, places and amounts of money, as an investment report writes them."""

from collections.abc import Iterable, Sequence

from ...sim.measures.intervals import Estimate, scaled
from ...sim.measures.kpis import KPIS
from ...sim.studies.questions.capacity import USUAL_KPI
from ...sim.studies.questions.investment.growth import LOW
from ...sim.studies.questions.investment.results import Appraisal, Opening, OptionWorth, Worth
from ..wording.numbers import decimals, interval, lowered, number
from ..wording.translation import _, ngettext


def leading_option(found: Appraisal) -> OptionWorth:
    """The one to speak of when the plan builds nothing."""
    return max(found.options, key=lambda one: (one.has_cost, not one.requires, bool(one.berths), one.mean_npv))


def subject_of(found: Appraisal) -> Worth:
    """What the report's figures and charts are about: the plan, or failing that the leading option."""
    return found.plan_value if found.plan else leading_option(found)


def title_of(found: Appraisal, case: str) -> str:
    return str(found.option(case).label)


def options_in_words(found: Appraisal, cases: Sequence[str]) -> str:
    titles = [_("“{title}”", title=title_of(found, case)) for case in cases]
    return ngettext("the option {titles:and}", "the options {titles:and}", len(titles), titles=titles)


def openings_in_words(found: Appraisal, plan: Sequence[Opening]) -> str:
    steps = [_("the option “{title}” in {year}", title=title_of(found, step.case), year=step.year) for step in plan]
    return _("{steps:and 99}", steps=steps)


def is_whole_port(found: Appraisal) -> bool:
    """Figures cover only the berths that the options affect."""
    return set(subject_of(found).berths) >= set(found.berths)


def where_of(found: Appraisal) -> str:
    berths = subject_of(found).berths
    if is_whole_port(found):
        return _("the port")
    if len(berths) == 1:
        return _("the terminal “{title}”", title=found.berth_titles.get(berths[0], berths[0]))
    return _("the part of the port concerned")


def limit_in_words(found: Appraisal) -> str:
    kpi, limit = KPIS[found.keys.service_kpi], found.keys.service_limit
    if found.keys.service_kpi == USUAL_KPI:
        return _("queueing for {share:.0%} of the time at berth", share=limit)
    level = number(limit, "%") if kpi.unit == "%" else f"{limit:,g} {kpi.unit}".strip()
    return _("{level} for {kpi}", level=level, kpi=lowered(kpi.label))


def growth_in_words(found: Appraisal, path: str) -> str:
    """A mean over classes with their own rates would describe none of them."""
    if found.is_growth_by_class and isinstance(rates := found.keys.growth, dict):
        return _("half of each rate") if (path == LOW) == (max(rates.values()) > 0) else _("1.5 times each rate")
    scales = found.traffic[path]
    rate = (scales[-1] / scales[0]) ** (1 / max(len(scales) - 1, 1)) - 1
    return _("{rate}% a year", rate=f"{100 * rate:z.1f}".removesuffix(".0").replace("-", "−"))


def amount(found: Appraisal, value: float | Estimate) -> str:
    """With its currency, and its range if it has one: "USD 16 million (11 to 22)"."""
    estimate: Estimate = value if isinstance(value, dict) else {"mean": value, "low": None, "high": None}
    return " ".join([found.currency, *in_millions(estimate)[:2]]).strip()


def in_millions(estimate: Estimate) -> tuple[str, str, str]:
    """Its mean, its range and their unit."""
    largest = max(abs(end or 0) for end in (estimate["mean"], estimate["low"], estimate["high"]))
    scale, unit = (1e6, _("million")) if largest >= 1e5 else (1, "")
    return *interval(scaled(estimate, 1 / scale), unit, places=decimals(largest / scale)), unit


class MoneyUnit:
    """One unit for all the amounts in a table or on an axis."""

    def __init__(self, found: Appraisal, amounts: Iterable[float]) -> None:
        largest = max(map(abs, amounts))
        self.scale = 1e6 if largest >= 5e5 else 1.0
        self.name = _("{currency} million", currency=found.currency) if self.scale > 1 else found.currency
        self._places = min(decimals(largest / self.scale / 10), 2)

    def text(self, value: float | None) -> str:
        return number(None if value is None else value / self.scale, places=self._places)

    def cell(self, estimate: Estimate) -> tuple[str, str]:
        low, high = self.text(estimate["low"]), self.text(estimate["high"])
        return self.text(estimate["mean"]), _("({low} to {high})", low=low, high=high) * (low != high)
