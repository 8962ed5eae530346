"""Options, places and amounts of money, as an investment report writes them."""

from collections.abc import Iterable, Sequence

from ...policies.notices import Term, term
from ...sim.measures.intervals import Estimate
from ...sim.measures.kpis import KPIS
from ...sim.studies.questions.capacity import USUAL_KPI
from ...sim.studies.questions.investment.growth import LOW
from ...sim.studies.questions.investment.results import Appraisal, Opening, OptionWorth, Worth
from ..wording.numbers import decimals, lowered, money_in_words, number
from ..wording.translation import _, ngettext


def leading_option(found: Appraisal) -> OptionWorth:
    """The one to speak of when the plan builds nothing."""
    return max(
        found.options,
        key=lambda one: (one.has_cost, not one.is_withheld, not one.requires, bool(one.berths), one.mean_npv),
    )


def lacks_a_verdict(found: Appraisal) -> bool:
    """An empty plan is no advice to build nothing while an option is left open."""
    has_cost = leading_option(found).has_cost
    return not found.plan and any(option.is_withheld and option.has_cost == has_cost for option in found.options)


def subject_of(found: Appraisal) -> Worth:
    """What the report's figures and charts are about: the plan, or failing that the leading option."""
    return found.plan_value if found.plan else leading_option(found)


def title_of(found: Appraisal, case: str) -> str:
    return str(found.option(case).label)


def options_in_words(found: Appraisal, cases: Sequence[str]) -> str:
    titles = [_("“{title}”", title=title_of(found, case)) for case in cases]
    return ngettext("the option {titles:and}", "the options {titles:and}", len(titles), titles=titles)


def openings_in_words(found: Appraisal, plan: Sequence[Opening]) -> Term:
    steps = [term("option-opening", title=found.option(step.case).label, year=step.year) for step in plan]
    return term("option-openings", steps=steps)


def is_whole_port(found: Appraisal) -> bool:
    """Figures cover only the berths that the options affect."""
    return set(subject_of(found).berths) >= set(found.berths)


def where_of(found: Appraisal) -> Term:
    berths = subject_of(found).berths
    if is_whole_port(found):
        return term("the-port")
    if len(berths) == 1:
        return term("the-terminal", title=found.berth_titles.get(berths[0], berths[0]))
    return term("the-part-concerned")


def limit_in_words(found: Appraisal) -> str:
    kpi, limit = KPIS[found.keys.service_kpi], found.keys.service_limit
    if found.keys.service_kpi == USUAL_KPI:
        return _("queueing for {share:.0%} of the time at berth", share=limit)
    level = number(limit, "%") if kpi.unit == "%" else f"{limit:,g} {kpi.unit}".strip()
    return _("{level} for {kpi}", level=level, kpi=lowered(kpi.label))


def growth_in_words(found: Appraisal, path: str) -> Term:
    """A mean over classes with their own rates would describe none of them."""
    if found.is_growth_by_class and isinstance(rates := found.keys.growth, dict):
        return term("slower-rates" if (path == LOW) == (max(rates.values()) > 0) else "faster-rates")
    scales = found.traffic[path]
    return term("yearly-growth", rate=(scales[-1] / scales[0]) ** (1 / max(len(scales) - 1, 1)) - 1)


def amount(found: Appraisal, value: float | Estimate) -> str:
    return money_in_words(found.currency, value)


class MoneyUnit:
    """One unit for all the amounts in a table or on an axis."""

    def __init__(self, found: Appraisal, amounts: Iterable[float]) -> None:
        largest = max(map(abs, amounts), default=0)
        self.scale = 1e6 if largest >= 5e5 else 1.0
        self.name = _("{currency} million", currency=found.currency) if self.scale > 1 else found.currency
        self._places = min(decimals(largest / self.scale / 10), 2)

    def text(self, value: float | None) -> str:
        return number(None if value is None else value / self.scale, places=self._places)

    def cell(self, estimate: Estimate) -> tuple[str, str]:
        low, high = self.text(estimate["low"]), self.text(estimate["high"])
        return self.text(estimate["mean"]), _("({low} to {high})", low=low, high=high) * (low != high)
