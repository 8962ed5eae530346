"""Which step eases a port most."""

from math import inf

from ....sim.measures.kpis import DIVERTED, KPIS
from ....sim.studies.analysis.lost_calls import COUNT_LOST_CALLS, FEWER, MORE
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.summary import StudySummary
from ...common.table import Table
from ...wording.numbers import is_significant, lowered, money_range, sentences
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
    has_money = "net_demurrage" in summary.baseline.kpis
    wanted = {"mean_wait_h", "mean_in_port_h", summary.kpi, DIVERTED} - {"net_demurrage"}
    kpis = [kpi for kpi in KPIS if kpi in wanted and kpi in summary.baseline.kpis]
    rows = []
    for result in steps_of(summary):
        saving = result.savings.money_a_year
        rows.append([(label_of(summary, result), "" if _has_effect(summary, result) else _("no clear effect"))])
        rows[-1] += [change_cell(summary, result, kpi) for kpi in kpis]
        rows[-1] += [money_range(saving) if saving else ("–", "")] * has_money
    money = [_("{currency} saved a year", currency=currency_of(summary))] * has_money
    return Table([_("Step"), *(KPIS[kpi].label for kpi in kpis), *money], rows)


def bottleneck_findings(summary: StudySummary) -> list[str]:
    kpi, titles, helpful = summary.kpi, titles_of(summary), helpful_steps(summary)
    if not helpful:
        return [_("Easing no single resource clearly improves the {label}.", label=lowered(KPIS[kpi].label))]

    def gain(result: Result) -> str:
        calls = "" if kpi == DIVERTED else on_diversions(summary, result, _("It"))
        if not is_significant(result.change[kpi]):
            effect = ""
        elif kpi == "net_demurrage" and result.savings.money_a_year:
            effect = on_money_saved(summary, result)
        else:
            effect = on_kpi(result, kpi, _("It"))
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
    return [*told, _("The steps differ in size and cost, and their savings do not add up.")]


def _has_effect(summary: StudySummary, result: Result) -> bool:
    wins_or_loses = summary.kpi not in COUNT_LOST_CALLS and result.diversions in (MORE, FEWER)
    return is_significant(result.widest(summary.kpi)) or wins_or_loses


def _place(result: Result) -> float:
    return result.rank or inf
