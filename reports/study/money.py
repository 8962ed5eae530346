"""Demurrage and costs by the year, and whether a what-if pays."""

from collections.abc import Mapping
from typing import Any

from ...scenarios.scenario import Scenario
from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.intervals import Estimate, scaled
from ...sim.studies.results import Result
from ..common.table import Cell, Table
from ..common.wording import in_words, interval, is_significant
from .naming import change_of, has_base_traffic, names_of, overloaded_cases, widest

_MOST_SENTENCES = 6


def cost_table(summary: Mapping[str, Any]) -> Table | None:
    results = summary["results"]
    if "demurrage" not in results[0]["kpis"]:
        return None
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(results), results, strict=True):
        yearly = [scaled(result["kpis"][kpi], per_year(summary))["mean"] for kpi in ("demurrage", "despatch")]
        cells = [(_money(amount), "") for amount in (*yearly, _cost(summary, result))]
        rows.append([(name, ""), money_range(_gain(summary, result), "+") if rows else ("baseline", ""), *cells])
    return Table([f"{currency_of(summary)} a year", "Net gain", "Demurrage", "Despatch", "Cost"], rows)


def payback_findings(summary: Mapping[str, Any]) -> list[str]:
    """For each what-if that has a cost, under the baseline's policy, from the highest gain down.

    With other traffic, demurrage differs from the baseline's for a reason that no money bought.
    """
    results, sentences = summary["results"], []
    if "demurrage" not in results[0]["kpis"]:
        return []
    for result in sorted(results, key=lambda result: -(_gain(summary, result)["mean"] or 0)):
        is_paired = all(result.get(key) == results[0].get(key) for key in ("policy", "stowage"))
        if is_paired and _cost(summary, result) and has_base_traffic(summary, result):
            gain = _gain(summary, result)
            if (mean := gain["mean"]) is None:
                continue
            low, high = (mean if end is None else end for end in (gain["low"], gain["high"]))
            verdict = "pays" if low > 0 else "does not pay" if high < 0 else "may or may not pay"
            cost = _money(_cost(summary, result))
            sentences.append(f"{result['case']} {verdict}: it {yearly_saving(summary, result)}, and costs {cost}.")
    return sentences[:_MOST_SENTENCES]


def break_even_findings(summary: Mapping[str, Any]) -> list[str]:
    """Without charter terms: the ships' time that each what-if saves, and what a day of it must be worth to pay."""
    baseline, *others = summary["results"]
    if "demurrage" in baseline["kpis"] or "mean_slowed_h" in baseline["kpis"] or BASE_CASE in overloaded_cases(summary):
        return []
    ship_days = (baseline["kpis"]["calls"]["mean"] or 0) * per_year(summary) / 24
    savings = [
        (scaled(widest(result, "mean_in_port_h"), -ship_days), result)
        for result in others
        if change_of(result, baseline) == ["case"] and not result["versus_baseline"]["calls"]["mean"]
    ]
    savings.sort(key=lambda pair: -(pair[0]["mean"] or 0))
    costed = [pair for pair in savings if _cost(summary, pair[1]) > 0]
    sentences = [_break_even(summary, *saving) for saving in costed[:_MOST_SENTENCES] or savings[:1]]
    policies = [result for result in others if change_of(result, baseline) == ["policy"] and any(sentences)]
    for best in sorted(policies, key=lambda result: result["versus_baseline"]["mean_in_port_h"]["mean"] or 0)[:1]:
        days = scaled(widest(best, "mean_in_port_h"), -ship_days)
        if is_significant(days) and (days["mean"] or 0) > 0:
            sentences.append(f"{best['policy']} saves ships {in_words(days, 'days')} a year.")
    return list(filter(None, sentences))


def _break_even(summary: Mapping[str, Any], days: Estimate, result: Result) -> str:
    name, cost, currency = result["case"], _cost(summary, result), currency_of(summary)
    if not is_significant(days) or (days["mean"] or 0) < 0:
        return f"{name} costs {currency} {_money(cost)} a year, and saves ships no clear time in port." * (cost > 0)
    saves = f"{name} saves ships {in_words(days, 'days')} in port a year."
    if cost < 0:
        return f"{saves} It also costs {currency} {_money(-cost)} less."
    if not cost:
        return f"{saves} No yearly cost was given to set against that."
    mean, low, high = (end and float(f"{cost / end:.3g}") for end in (days["mean"], days["high"], days["low"]))
    worth = in_words({"mean": mean, "low": low, "high": high})
    return f"{saves} At {currency} {_money(cost)} a year, it pays if a ship's day is worth over {currency} {worth}."


def unweighed_costs(summary: Mapping[str, Any]) -> list[str]:
    cases = {case["case"]: case for case in summary["cases"]}
    names = dict.fromkeys(
        result["case"]
        for result in summary["results"]
        if _cost(summary, result)
        and not has_base_traffic(summary, result)
        and "traffic_scale" not in cases[result["case"]]["vary"]
    )
    return [
        f"{name} changes the traffic too, so its cost is not weighed. Set traffic_scale for all cases instead."
        for name in list(names)[:2]
    ]


def loses_money(summary: Mapping[str, Any], result: Result) -> bool:
    """Whether it clearly costs more than the demurrage that it saves."""
    if "demurrage" not in result["kpis"] or _cost(summary, result) <= 0 or not has_base_traffic(summary, result):
        return False
    gain = _gain(summary, result)
    return is_significant(gain) and (gain["mean"] or 0) < 0


def currency_of(summary: Mapping[str, Any]) -> str:
    return summary["scenario"].get("currency", Scenario.model_fields["currency"].default)


def yearly_saving(summary: Mapping[str, Any], result: Result) -> str:
    amount = " ".join(money_range(_gain(summary, result, with_cost=False))).strip()
    return f"saves {currency_of(summary)} {amount} a year in demurrage less despatch"


def per_year(summary: Mapping[str, Any]) -> float:
    return 365 / summary["days"]


def _cost(summary: Mapping[str, Any], result: Result) -> float:
    costs = {case["case"]: case.get("yearly_cost", 0) for case in summary["cases"]}
    return costs[result["case"]] - costs[BASE_CASE]


def _gain(summary: Mapping[str, Any], result: Result, with_cost: bool = True) -> Estimate:
    return scaled(widest(result, "net_demurrage"), -per_year(summary), -with_cost * _cost(summary, result))


def _money(amount: float | None) -> str:
    return money_range({"mean": amount, "low": None, "high": None})[0]


def money_range(found: Estimate, sign: str = "") -> tuple[str, str]:
    largest = max(abs(x or 0) for x in (found["mean"], found["low"], found["high"]))
    scale, unit = (1e6, "million") if largest >= 1e5 else (1, "")
    return interval(scaled(found, 1 / scale), unit, sign)
