"""Which step eases a port most."""

from collections.abc import Mapping
from typing import Any

from ....sim.measures.kpis import DIVERTED, KPIS
from ....sim.studies.analysis.comparisons import widest
from ....sim.studies.analysis.lost_calls import COUNT_LOST_CALLS, FEWER, MORE
from ....sim.studies.analysis.results import Result
from ...common.table import Table
from ...wording.numbers import is_significant, lowered, money_range, sentences
from ..naming import label_of, overload_caution, titles_of
from ..tables import change_cell
from .answers import on_kpi
from .lost_calls import on_diversions
from .money import currency_of, on_money_saved
from .ranking import ranked


def steps_of(summary: Mapping[str, Any]) -> list[Result]:
    """From the one that helps most."""
    return [result for _, result in ranked(summary) if result is not summary["results"][0]]


def helpful_steps(summary: Mapping[str, Any]) -> list[Result]:
    """Those whose help is clear."""
    baseline = summary["results"][0]
    steps = (own for own in steps_of(summary) if own["same_traffic"] and _has_effect(summary, own))
    return [own for own in steps if own["rank"] < baseline["rank"]]


def bottleneck_table(summary: Mapping[str, Any]) -> Table:
    has_money = "net_demurrage" in summary["results"][0]["kpis"]
    wanted = {"mean_wait_h", "mean_in_port_h", summary["kpi"], DIVERTED} - {"net_demurrage"}
    kpis = [kpi for kpi in KPIS if kpi in wanted and kpi in summary["results"][0]["kpis"]]
    rows = []
    for result in steps_of(summary):
        saving = (result["savings"] or {}).get("money_a_year")
        rows.append([(label_of(summary, result), "" if _has_effect(summary, result) else "no clear effect")])
        rows[-1] += [change_cell(summary, result, kpi) for kpi in kpis]
        rows[-1] += [money_range(saving) if saving else ("–", "")] * has_money
    money = [f"{currency_of(summary)} saved a year"] * has_money
    return Table(["Step", *(KPIS[kpi].label for kpi in kpis), *money], rows)


def bottleneck_findings(summary: Mapping[str, Any]) -> list[str]:
    kpi, titles, helpful = summary["kpi"], titles_of(summary), helpful_steps(summary)
    if not helpful:
        return [f"Easing no single resource clearly improves the {lowered(KPIS[kpi].label)}."]

    def gain(result: Result) -> str:
        calls = "" if kpi == DIVERTED else on_diversions(summary, result, "it")
        if not is_significant(result["change"][kpi]):
            effect = ""
        elif kpi == "net_demurrage" and result["savings"]["money_a_year"]:
            effect = on_money_saved(summary, result)
        else:
            effect = on_kpi(result, kpi, "it")
        return sentences(calls, effect, overload_caution(summary, result))

    first, alike = helpful[0], [result["case"] for result in helpful[1:] if result["as_good_as_best"]]
    told = [f"The step that helps most is {titles.listed([first['case']])}.", gain(first)]
    if alike:
        told.append(f"The runs cannot tell it from {titles.listed(alike, most=3)}.")
    elif helpful[1:]:
        told.append(f"Next is {titles.listed([helpful[1]['case']])}. {gain(helpful[1])}")
    if ahead := [own["case"] for own in steps_of(summary) if own["same_traffic"] and own["rank"] < first["rank"]]:
        told[0] = f"Of the steps that clearly help, {titles.listed([first['case']])} helps most."
        told.append(f"{titles.listed(ahead, most=3)} may help more, but there are too few runs to tell.")
    return [*told, "The steps differ in size and cost, and their savings do not add up."]


def _has_effect(summary: Mapping[str, Any], result: Result) -> bool:
    wins_or_loses = summary["kpi"] not in COUNT_LOST_CALLS and result.get("diversions") in (MORE, FEWER)
    return is_significant(widest(result, summary["kpi"])) or wins_or_loses
