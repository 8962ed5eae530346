"""Demurrage and costs by the year, and whether a what-if pays."""

from collections.abc import Callable, Mapping
from typing import Any

from ...scenarios.scenario import Scenario
from ...sim.measures.intervals import Estimate, scaled, size_of
from ...sim.measures.kpis import LOST_CALL_COST
from ...sim.studies.lost_calls import SAME
from ...sim.studies.pairing import GRID, WHAT_IF
from ...sim.studies.results import Result
from ..common.table import Cell, Table
from ..common.wording import in_words, is_significant, money, money_range
from .naming import (
    is_against_baseline,
    league_of,
    name_cell,
    names_of,
    overload_caution,
    subject_of,
    unpaired_cell,
)

_MOST_SENTENCES = 6


def cost_table(summary: Mapping[str, Any]) -> Table | None:
    results = summary["results"]
    if "yearly" not in results[0]:
        return None
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(results), results, strict=True):
        gain, lost = net_gain_cell(summary, result), result["kpis"].get(LOST_CALL_COST)
        amounts = [result["yearly"]["demurrage"], result["yearly"]["despatch"], result["extra_cost"]]
        amounts += [scaled(lost, 365 / summary["days"])["mean"]] if lost else []
        own = currency_of(summary, result)
        note = f"in {own}" * (own != currency_of(summary))
        rows.append([name_cell(summary, name, result, note), gain, *((money(amount), "") for amount in amounts)])
    lost_calls = ["Lost calls"] * (LOST_CALL_COST in results[0]["kpis"])
    return Table([f"{currency_of(summary)} a year", "Net gain", "Demurrage", "Despatch", "Cost", *lost_calls], rows)


def net_gain_cell(summary: Mapping[str, Any], result: Result) -> Cell:
    if result["net_gain"]:
        return money_range(result["net_gain"], "+")
    return ("not weighed", "") if result["compared_with"] else unpaired_cell(summary, result)


def payback_findings(summary: Mapping[str, Any]) -> list[str]:
    """For each change that has a cost, from the highest gain down. Another policy is told if its verdict differs."""
    costed = [result for result in summary["results"] if result["extra_cost"] and result["net_gain"]]
    told: dict[tuple[str, str], Result] = {}
    for result in costed:
        told.setdefault((result["case"], _verdict(result["net_gain"])), result)
    sentences = []
    for result in _in_order(summary, list(told.values()), lambda result: result["net_gain"])[:_MOST_SENTENCES]:
        cost = (
            f"{currency_of(summary, result)} {money(abs(result['extra_cost']))}{' less' * (result['extra_cost'] < 0)}"
        )
        sentences.append(
            f"{subject_of(summary, result)} {_verdict(result['net_gain'])}"
            f"{' on lost calls alone' * _leaves_out_time(result)}: it {yearly_saving(summary, result)}, "
            f"and costs {cost}.{_fuel_caution(result)}{overload_caution(summary, result)}"
        )
    return sentences


def break_even_findings(summary: Mapping[str, Any]) -> list[str]:
    """Without charter terms: the ships' time that each change saves, and what a day of it must be worth to pay."""
    baseline = summary["results"][0]
    timed = [
        result
        for result in summary["results"]
        if result["savings"] and result["savings"]["ship_days_a_year"]
        if not result["net_gain"] or _leaves_out_time(result)
        if result["extra_cost"] > 0 or not overload_caution(summary, result)
    ]
    timed = _in_order(summary, timed, _ship_days)
    cases = [
        result
        for result in timed
        if result["judged"] in (WHAT_IF, GRID) and all(result.get(k) == baseline.get(k) for k in ("policy", "stowage"))
    ]
    costed = [result for result in cases if result["extra_cost"] > 0]
    sentences = [
        sentence + _fuel_caution(result) + overload_caution(summary, result)
        for result in costed[:_MOST_SENTENCES] or cases[:1]
        if (sentence := _break_even(summary, result))
    ]
    for best in [result for result in timed if result["judged"] == "policy" and sentences][:1]:
        if _saves_days(best):
            sentences.append(f"{subject_of(summary, best)} saves ships {in_words(_ship_days(best), 'days')} a year.")
    return sentences


def _break_even(summary: Mapping[str, Any], result: Result) -> str:
    name, cost, currency = subject_of(summary, result), result["extra_cost"], currency_of(summary, result)
    if not _saves_days(result) and result["net_gain"]:
        return ""
    if not _saves_days(result):
        return f"{name} costs {currency} {money(cost)} a year, and saves ships no clear time in port." * (cost > 0)
    whom = "ships" if result.get("diversions", SAME) == SAME else "the ships that call either way"
    saves = f"{name} saves {whom} {in_words(_ship_days(result), 'days')} in port a year."
    if cost < 0:
        return f"{saves} It also costs {currency} {money(-cost)} less."
    if not cost:
        return f"{saves} No yearly cost was given to set against that."
    if not (found := result["savings"]["break_even_ship_day"]):
        return saves
    mean, low, high = (found[end] and float(f"{found[end]:.3g}") for end in ("mean", "low", "high"))
    worth = in_words({"mean": mean, "low": low, "high": high})
    pays = "it pays"
    if result.get("diversions", SAME) != SAME:
        pays = "and counting lost calls, it pays" if result["net_gain"] else "and leaving out lost calls, it pays"
    return f"{saves} At {currency} {money(cost)} a year, {pays} if a ship's day is worth over {currency} {worth}."


def _leaves_out_time(result: Result) -> bool:
    """Without charter terms, lost calls are the only money, and the ships' time has no price."""
    return result["change"].get("net_demurrage", {}).get("mean") is None


def _fuel_caution(result: Result) -> str:
    """Fuel has no price in a scenario, so a verdict on a cost leaves it out."""
    fuel = result["savings"]["fuel_t"]
    if not result["extra_cost"] or not fuel or not is_significant(fuel) or abs(fuel["mean"]) < 1e-6:
        return ""
    return f" That leaves out the fuel that it {'saves' if fuel['mean'] > 0 else 'adds'}."


def unweighed_costs(summary: Mapping[str, Any]) -> list[str]:
    what_ifs = {case["case"]: case["what_if"] for case in summary["cases"]}
    names = dict.fromkeys(
        what_ifs[result["case"]]
        for result in summary["results"]
        if result["judged"] == WHAT_IF and result["extra_cost"] and not result["same_traffic"]
    )
    return [
        f"{name} changes the traffic, so its cost is not weighed. To weigh it, give the base case the same traffic."
        for name in list(names)[:2]
    ]


def loses_money(result: Result) -> bool:
    """Whether it clearly costs more than the demurrage that it saves. Ships' time without a price might yet pay."""
    gain = result["net_gain"]
    if gain and _leaves_out_time(result) and _ship_days(result) and _saves_days(result):
        return False
    return bool(gain) and result["extra_cost"] > 0 and is_significant(gain) and gain["mean"] < 0


def currency_of(summary: Mapping[str, Any], result: Result | None = None) -> str:
    """The scenario's, unless the result's case has its own."""
    return (result or {}).get("currency") or summary["scenario"].get(
        "currency", Scenario.model_fields["currency"].default
    )


def yearly_saving(summary: Mapping[str, Any], result: Result) -> str:
    saving = result["savings"]["money_a_year"]
    kinds = ["demurrage less despatch"] * (not _leaves_out_time(result))
    kinds += ["lost calls"] * bool(result["savings"].get("lost_call_cost_a_year"))
    if not any(saving.values()):
        return f"saves nothing in {' and in '.join(kinds)}"
    is_loss = is_significant(saving) and saving["mean"] < 0
    amount = " ".join(money_range(size_of(saving) if is_loss else saving)).strip()
    return (
        f"{'adds' if is_loss else 'saves'} {currency_of(summary, result)} {amount} a year in {' and in '.join(kinds)}"
    )


def _verdict(gain: Estimate) -> str:
    if not is_significant(gain):
        return "may or may not pay"
    return "pays" if (gain["mean"] or 0) > 0 else "does not pay"


def _in_order(summary: Mapping[str, Any], results: list[Result], gain: Callable[[Result], Estimate]) -> list[Result]:
    """Changes to the baseline itself come first, and then those at each level of traffic."""
    return sorted(
        results, key=lambda own: (not is_against_baseline(summary, own), league_of(own), -(gain(own)["mean"] or 0))
    )


def _ship_days(result: Result) -> Estimate:
    return result["savings"]["ship_days_a_year"]


def _saves_days(result: Result) -> bool:
    return is_significant(_ship_days(result)) and (_ship_days(result)["mean"] or 0) > 0
