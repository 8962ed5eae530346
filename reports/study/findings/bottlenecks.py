"""Which step eases a port most."""

from math import inf

from ....sim.measures.kpis import DIVERTED, KPIS
from ....sim.studies.analysis.lost_calls import COUNT_LOST_CALLS, FEWER, MORE
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.analysis.steps import MONEY, SHIP_DAYS
from ....sim.studies.summary import StudySummary
from ...common.table import Cell, Table
from ...wording.numbers import in_words, interval, is_significant, lowered, money_range, sentences
from ...wording.translation import _
from ..naming import label_of, overload_caution, titles_of
from ..tables import change_cell
from .answers import on_kpi
from .lost_calls import on_diversions
from .money import currency_of, on_money_saved
from .ranking import ranked


def steps_of(summary: StudySummary) -> list[Result]:
    """From the one that helps most."""
    return [result for name, result in ranked(summary) if result is not summary.baseline]


def helpful_steps(summary: StudySummary) -> list[Result]:
    """Those whose help is clear."""
    baseline = summary.baseline
    steps = (step for step in steps_of(summary) if step.same_traffic and _has_effect(summary, step))
    return [step for step in steps if _place(step) < _place(baseline)]


def bottleneck_table(summary: StudySummary) -> Table:
    steps, by = steps_of(summary), summary.baseline.ranked_by
    has_money = by != SHIP_DAYS and any(step.savings.money_a_year for step in steps)
    has_days = by == SHIP_DAYS and any(step.savings.ship_days_a_year for step in steps)
    wanted = {"mean_wait_h", "mean_in_port_h", summary.kpi, DIVERTED} - {"net_demurrage"}
    kpis = [kpi for kpi in KPIS if kpi in wanted and kpi in summary.baseline.kpis]
    rows = []
    for result in steps:
        money, days = result.savings.money_a_year, result.savings.ship_days_a_year
        rows.append([(label_of(summary, result), _remark(summary, result))])
        rows[-1] += [change_cell(summary, result, kpi) for kpi in kpis]
        rows[-1] += [_bounded(result.saving_is, money_range(money)) if money else ("–", "")] * has_money
        rows[-1] += [_bounded(_days_are(result), interval(days)) if days else ("–", "")] * has_days
    saved = [_("{currency} saved a year", currency=currency_of(summary))] * has_money
    saved += [_("Ship-days saved a year")] * has_days
    return Table([_("Step"), *(KPIS[kpi].label for kpi in kpis), *saved], rows)


def _remark(summary: StudySummary, result: Result) -> str:
    codes = {notice.code for notice in result.notices}
    if "cargo-left-behind" in codes:
        return _("leaves cargo behind")
    if result.diversions == MORE:
        return _("loses ships")
    return "" if _has_effect(summary, result) else _("no clear effect")


def _days_are(result: Result) -> str | None:
    """A missing price limits the money alone, and only an overload limits the days."""
    codes = {notice.code for notice in result.notices}
    return "floor" if "saving-is-a-floor" in codes else "ceiling" if "change-overloads" in codes else None


def _bounded(bound: str | None, cell: tuple[str, str]) -> Cell:
    return {"floor": "≥ ", "ceiling": "≤ "}.get(bound or "", "") + cell[0], cell[1]


def _on_saving(summary: StudySummary, result: Result) -> str:
    """Where there is no figure a year, the change in the simulated period stands in."""
    money, days, is_floor = result.savings.money_a_year, result.savings.ship_days_a_year, result.saving_is == "floor"
    if result.ranked_by == MONEY and money:
        amount = " ".join([currency_of(summary), *money_range(money)]).strip()
        return _("It saves at least {amount} a year.", amount=amount) if is_floor else on_money_saved(summary, result)
    if not days:
        return on_kpi(result, "mean_in_port_h", _("It"))
    if not is_significant(days):
        return ""
    if _days_are(result) == "floor":
        return _("It saves ships at least {days} in port a year.", days=in_words(days, _("days")))
    return _("It saves ships {days} in port a year.", days=in_words(days, _("days")))


def bottleneck_findings(summary: StudySummary) -> list[str]:
    kpi, titles, helpful, by = summary.kpi, titles_of(summary), helpful_steps(summary), summary.baseline.ranked_by
    if not helpful and by:
        return [
            _("Easing no single resource clearly saves money.")
            if by == MONEY
            else _("Easing no single resource clearly saves ships time.")
        ]
    if not helpful:
        return [_("Easing no single resource clearly improves the {label}.", label=lowered(KPIS[kpi].label))]

    def gain(result: Result) -> str:
        calls = "" if kpi == DIVERTED else on_diversions(summary, result, _("It"))
        if by:
            effect = _on_saving(summary, result)
        else:
            effect = on_kpi(result, kpi, _("It")) if is_significant(result.change[kpi]) else ""
        return sentences(calls, effect, overload_caution(summary, result))

    first, alike = helpful[0], [result.case for result in helpful[1:] if result.as_good_as_best]
    told = [_("The step that helps most is {step}.", step=titles.listed([first.case])), gain(first)]
    if alike:
        told.append(_("The runs cannot tell it from {steps}.", steps=titles.listed(alike, most=3)))
    elif helpful[1:]:
        told.append(sentences(_("Next is {step}.", step=titles.listed([helpful[1].case])), gain(helpful[1])))
    if ahead := [step.case for step in steps_of(summary) if step.same_traffic and _place(step) < _place(first)]:
        told[0] = _("Of the steps that clearly help, {step} helps most.", step=titles.listed([first.case]))
        told.append(_("{steps} may help more, but there are too few runs to tell.", steps=titles.listed(ahead, most=3)))
    if by == SHIP_DAYS and any(step.savings.money_a_year for step in summary.results):
        told.append(_("The steps are ranked by ships' time, because some of the ships that they affect have no price."))
    return [*told, _("The steps differ in size and cost, and their savings do not add up.")]


def _has_effect(summary: StudySummary, result: Result) -> bool:
    if result.has_effect is not None:
        return result.has_effect
    wins_or_loses = summary.kpi not in COUNT_LOST_CALLS and result.diversions in (MORE, FEWER)
    return is_significant(result.widest(summary.kpi)) or wins_or_loses


def _place(result: Result) -> float:
    return result.rank or inf
