"""Demurrage and costs by the year, and whether a what-if pays."""

from collections.abc import Mapping
from typing import Any

from ....scenarios.scenario import Scenario
from ....sim.measures.intervals import Estimate, scaled, size_of
from ....sim.measures.kpis import LOST_CALL_COST
from ....sim.studies.analysis.lost_calls import SAME
from ....sim.studies.analysis.pairing import GRID, WHAT_IF
from ....sim.studies.analysis.results import Result
from ....sim.studies.titles import as_subject, in_sentence, joined
from ...common.table import Cell, Table
from ...wording.numbers import in_words, is_significant, money, money_range, sentences
from ..naming import name_cell, names_of, overload_caution, titles_of, unpaired_cell

_PAYS, _LOSES, _UNCLEAR = "pays", "loses", "unclear"


def cost_table(summary: Mapping[str, Any]) -> Table | None:
    results = summary["results"]
    if any("ship_day" in result for result in results):
        return _time_value_table(summary)
    if "yearly" not in results[0]:
        return None
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(summary), results, strict=True):
        gain, lost = net_gain_cell(summary, result), result["kpis"].get(LOST_CALL_COST)
        amounts = [result["yearly"]["demurrage"], result["yearly"]["despatch"], result["extra_cost"]]
        amounts += [scaled(lost, 365 / summary["days"])["mean"]] if lost else []
        own = currency_of(summary, result)
        note = "" if own == currency_of(summary) else f"in {own}"
        rows.append([name_cell(summary, name, result, note), gain, *((money(amount), "") for amount in amounts)])
    lost_calls = ["Lost calls"] * (LOST_CALL_COST in results[0]["kpis"])
    return Table([f"{currency_of(summary)} a year", "Net gain", "Demurrage", "Despatch", "Cost", *lost_calls], rows)


def net_gain_cell(summary: Mapping[str, Any], result: Result) -> Cell:
    if result["net_gain"]:
        return money_range(result["net_gain"], "+")
    return ("not weighed", "") if result["compared_with"] else unpaired_cell(summary, result)


def _time_value_table(summary: Mapping[str, Any]) -> Table:
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(summary), summary["results"], strict=True):
        saving = (result["savings"] or {}).get("money_a_year")
        rows.append([name_cell(summary, name, result), net_gain_cell(summary, result)])
        rows[-1] += [money_range(saving) if saving else ("–", ""), (money(result["extra_cost"]), "")]
    return Table([f"{currency_of(summary)} a year", "Net gain", "Saving", "Cost"], rows)


def has_verdict(result: Result) -> bool:
    return bool(result["extra_cost"] and result["net_gain"])


def verdict_of(result: Result) -> str | None:
    if not has_verdict(result):
        return None
    if not is_significant(result["net_gain"]):
        return _UNCLEAR
    return _PAYS if result["net_gain"]["mean"] > 0 else _LOSES


def pays(result: Result) -> bool | None:
    """None unless it has a cost and that is clear. Ships' time without a price might yet make it pay."""
    verdict = verdict_of(result)
    if verdict == _LOSES and result["extra_cost"] > 0 and not (_leaves_out_time(result) and _saves_days(result)):
        return False
    return True if verdict == _PAYS else None


def on_verdict(summary: Mapping[str, Any], result: Result, subject: str) -> str:
    if not (verdict := verdict_of(result)):
        return ""
    gain = result["net_gain"]
    amount = _amount(summary, result, gain if verdict == _UNCLEAR else size_of(gain))
    if _leaves_out_time(result):
        return {
            _PAYS: f"{subject} pays on lost calls alone: it gains {amount} a year after its cost.",
            _LOSES: f"{subject} does not pay on lost calls alone: it loses {amount} a year.",
            _UNCLEAR: f"{subject} may or may not pay on lost calls alone: its net gain is {amount} a year.",
        }[verdict]
    return {
        _PAYS: f"{subject} pays: it gains {amount} a year after its cost.",
        _LOSES: f"{subject} does not pay: it loses {amount} a year.",
        _UNCLEAR: f"{subject} may or may not pay: its net gain is {amount} a year.",
    }[verdict]


def on_break_even(summary: Mapping[str, Any], result: Result, subject: str) -> str:
    """Where the ships' time has no price: what a day of it must be worth for the change to pay."""
    if result["extra_cost"] <= 0 or (result["net_gain"] and not _leaves_out_time(result)):
        return ""
    currency, cost = currency_of(summary, result), _cost(summary, result)
    if not result["savings"]["ship_days_a_year"] or (result["net_gain"] and not _saves_days(result)):
        return ""
    if not _saves_days(result):
        return f"{subject} costs {cost} a year, and saves ships no clear time in port."
    if not (found := result["savings"]["break_even_ship_day"]):
        return ""
    mean, low, high = (found[end] and float(f"{found[end]:.3g}") for end in ("mean", "low", "high"))
    worth = f"{currency} {in_words({'mean': mean, 'low': low, 'high': high})}"
    if result.get("diversions", SAME) == SAME:
        return f"{subject} pays its {cost} a year only if a ship's day is worth over {worth}."
    if result["net_gain"]:
        return f"Counting lost calls, {subject} pays its {cost} a year only if a ship's day is worth over {worth}."
    return f"Leaving out lost calls, {subject} pays its {cost} a year only if a ship's day is worth over {worth}."


def on_saving(summary: Mapping[str, Any], result: Result) -> str:
    """The money of a change that has no cost to set against it, or the cost that one saves."""
    if result["extra_cost"] < 0 and not result["net_gain"]:
        return f"It costs {_cost(summary, result)} a year less."
    saving = result["savings"]["money_a_year"]
    return on_money_saved(summary, result) if not result["extra_cost"] and saving and is_significant(saving) else ""


def on_money_saved(summary: Mapping[str, Any], result: Result) -> str:
    saving = result["savings"]["money_a_year"]
    kinds = [] if _leaves_out_time(result) else ["ships' time" if "ship_day" in result else "net demurrage"]
    kinds += ["lost calls"] if result["savings"].get("lost_call_cost_a_year") else []
    if not any(saving.values()):
        return f"It saves nothing in {joined(kinds)}."
    if is_significant(saving) and saving["mean"] < 0:
        return f"It adds {_amount(summary, result, size_of(saving))} a year in {joined(kinds)}."
    return f"It saves {_amount(summary, result, saving)} a year in {joined(kinds)}."


def on_ship_days(summary: Mapping[str, Any], result: Result) -> str:
    """What lies behind the verdict, or stands in for one."""
    if has_verdict(result) and not _leaves_out_time(result):
        if result["extra_cost"] < 0:
            return f"{on_money_saved(summary, result)} It costs {_cost(summary, result)} a year less."
        return f"{on_money_saved(summary, result)} It costs {_cost(summary, result)} a year."
    if not _saves_days(result) or (result["extra_cost"] <= 0 and overload_caution(summary, result)):
        return ""
    days = in_words(result["savings"]["ship_days_a_year"], "days")
    if result.get("diversions", SAME) == SAME:
        told = f"It saves ships {days} in port a year."
    else:
        told = f"It saves the ships that call either way {days} in port a year."
    is_free = not result["extra_cost"] and result["judged"] in (WHAT_IF, GRID)
    return f"{told} No cost was given to set against that." if is_free else told


def on_fuel_left_out(result: Result) -> str:
    """Fuel has no price in a scenario, so a verdict on a cost leaves it out."""
    fuel = result["savings"]["fuel_t"]
    if not result["extra_cost"] or not fuel or not is_significant(fuel) or abs(fuel["mean"]) < 1e-6:
        return ""
    return (
        "The money leaves out the fuel that it saves."
        if fuel["mean"] > 0
        else "The money leaves out the fuel that it adds."
    )


def on_prerequisites(summary: Mapping[str, Any], result: Result) -> str:
    what_if = next(case["what_if"] for case in summary["cases"] if case["case"] == result["case"])
    required = summary["scenario"].get("what_if", {}).get(what_if, {}).get("requires")
    if not required or result["judged"] != WHAT_IF:
        return ""
    names = [
        in_sentence(titles_of(summary).what_if(name))
        for name in ([required] if isinstance(required, str) else required)
    ]
    return f"These figures include {joined(names)}, which it requires."


def on_later_years(summary: Mapping[str, Any], results: list[Result]) -> str:
    """Where the scenario has an investment case, which this study uses only for the price of time."""
    if not (priced := [result for result in results if "ship_day" in result and result["net_gain"]]):
        return ""
    return (
        f"A ship's day is valued at {currency_of(summary)} {money(priced[0]['ship_day'])}. These figures leave out "
        "growth, with which a change may pay in a later year. The command portcall invest finds that year."
    )


def unweighed_costs(summary: Mapping[str, Any]) -> list[str]:
    what_ifs, titles = {case["case"]: case["what_if"] for case in summary["cases"]}, titles_of(summary)
    names = dict.fromkeys(
        as_subject(titles.what_if(what_ifs[result["case"]]))
        for result in summary["results"]
        if result["judged"] == WHAT_IF and result["extra_cost"] and not result["same_traffic"]
    )
    return [
        sentences(
            f"{name} changes the traffic, so its cost is not weighed.",
            "To weigh it, give the base case the same traffic.",
        )
        for name in list(names)[:2]
    ]


def currency_of(summary: Mapping[str, Any], result: Result | None = None) -> str:
    """The scenario's, unless the result's case has its own."""
    return (result or {}).get("currency") or summary["scenario"].get(
        "currency", Scenario.model_fields["currency"].default
    )


def _amount(summary: Mapping[str, Any], result: Result, found: Estimate) -> str:
    return " ".join([currency_of(summary, result), *money_range(found)]).strip()


def _cost(summary: Mapping[str, Any], result: Result) -> str:
    return f"{currency_of(summary, result)} {money(abs(result['extra_cost']))}"


def _leaves_out_time(result: Result) -> bool:
    """Without charter terms or the price of a ship's day, lost calls are the only money."""
    return "ship_day" not in result and result["change"].get("net_demurrage", {}).get("mean") is None


def _saves_days(result: Result) -> bool:
    days = result["savings"]["ship_days_a_year"]
    return bool(days) and is_significant(days) and days["mean"] > 0
