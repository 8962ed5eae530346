"""Demurrage and costs by the year, and whether a what-if pays."""

from collections.abc import Iterator

from ....policies.notices import Notice, doubt, term
from ....sim.measures.intervals import Estimate, scaled, size_of
from ....sim.measures.kpis import LOST_CALL_COST
from ....sim.studies.analysis.lost_calls import SAME
from ....sim.studies.analysis.pairing import GRID, WHAT_IF
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.summary import StudySummary
from ...common.table import Cell, Table
from ...wording.numbers import in_words, is_significant, money, money_range, sentences
from ...wording.titles import as_phrase, joined
from ...wording.translation import _
from ..naming import name_cell, names_of, overload_caution, titles_of, unpaired_cell
from ..signs import clear_sign, mean_of

_PAYS, _LOSES, _UNCLEAR = "pays", "loses", "unclear"


def cost_table(summary: StudySummary) -> Table | None:
    results = summary.results
    if any(result.ship_day for result in results):
        return _time_value_table(summary)
    if not results[0].yearly:
        return None
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(summary), results, strict=True):
        gain, lost = net_gain_cell(summary, result), result.kpis.get(LOST_CALL_COST)
        amounts = [
            *((result.yearly.demurrage, result.yearly.despatch) if result.yearly else (None, None)),
            result.extra_cost,
        ]
        amounts += [scaled(lost, 365 / summary.days)["mean"]] if lost else []
        currency = currency_of(summary, result)
        note = "" if currency == currency_of(summary) else _("in {currency}", currency=currency)
        rows.append([name_cell(summary, name, result, note), gain, *((money(amount), "") for amount in amounts)])
    lost_calls = [_("Lost calls")] * (LOST_CALL_COST in results[0].kpis)
    return Table(
        [
            _("{currency} a year", currency=currency_of(summary)),
            _("Net gain"),
            _("Demurrage"),
            _("Despatch"),
            _("Cost"),
            *lost_calls,
        ],
        rows,
    )


def net_gain_cell(summary: StudySummary, result: Result) -> Cell:
    if result.net_gain:
        return money_range(result.net_gain, "+")
    return (_("not weighed"), "") if result.compared_with else unpaired_cell(summary, result)


def _time_value_table(summary: StudySummary) -> Table:
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(summary), summary.results, strict=True):
        saving = result.savings.money_a_year
        rows.append([name_cell(summary, name, result), net_gain_cell(summary, result)])
        rows[-1] += [money_range(saving) if saving else ("–", ""), (money(result.extra_cost), "")]
    return Table([_("{currency} a year", currency=currency_of(summary)), _("Net gain"), _("Saving"), _("Cost")], rows)


def has_verdict(result: Result) -> bool:
    return bool(result.extra_cost and result.net_gain)


def verdict_of(result: Result) -> str | None:
    return {1: _PAYS, -1: _LOSES, 0: _UNCLEAR}[clear_sign(result.net_gain)] if has_verdict(result) else None


def pays(result: Result) -> bool | None:
    """None unless it has a cost and that is clear. Ships' time without a price might yet make it pay."""
    verdict = verdict_of(result)
    if verdict == _LOSES and result.extra_cost > 0 and not (_leaves_out_time(result) and _saves_days(result)):
        return False
    return True if verdict == _PAYS else None


def on_verdict(summary: StudySummary, result: Result, subject: str) -> str:
    if not (verdict := verdict_of(result)) or not (gain := result.net_gain):
        return ""
    amount = _amount(summary, result, gain if verdict == _UNCLEAR else size_of(gain))
    if _leaves_out_time(result):
        return {
            _PAYS: _(
                "{subject} pays on lost calls alone: it gains {amount} a year after its cost.",
                subject=subject,
                amount=amount,
            ),
            _LOSES: _(
                "{subject} does not pay on lost calls alone: it loses {amount} a year.", subject=subject, amount=amount
            ),
            _UNCLEAR: _(
                "{subject} may or may not pay on lost calls alone: its net gain is {amount} a year.",
                subject=subject,
                amount=amount,
            ),
        }[verdict]
    return {
        _PAYS: _("{subject} pays: it gains {amount} a year after its cost.", subject=subject, amount=amount),
        _LOSES: _("{subject} does not pay: it loses {amount} a year.", subject=subject, amount=amount),
        _UNCLEAR: _("{subject} may or may not pay: its net gain is {amount} a year.", subject=subject, amount=amount),
    }[verdict]


def on_break_even(summary: StudySummary, result: Result, subject: str) -> str:
    """Where the ships' time has no price: what a day of it must be worth for the change to pay."""
    if result.extra_cost <= 0 or (result.net_gain and not _leaves_out_time(result)):
        return ""
    currency, cost = currency_of(summary, result), _cost(summary, result)
    if not result.savings.ship_days_a_year or (result.net_gain and not _saves_days(result)):
        return ""
    if not _saves_days(result):
        return _("{subject} costs {cost} a year, and saves ships no clear time in port.", subject=subject, cost=cost)
    if not (found := result.savings.break_even_ship_day):
        return ""
    mean, low, high = (end and float(f"{end:.3g}") for end in (found["mean"], found["low"], found["high"]))
    worth = f"{currency} {in_words({'mean': mean, 'low': low, 'high': high})}"
    if result.diversions in (None, SAME):
        return _(
            "{subject} pays its {cost} a year only if a ship's day is worth over {worth}.",
            subject=subject,
            cost=cost,
            worth=worth,
        )
    if result.net_gain:
        return _(
            "{subject} pays its {cost} a year only if a ship's day is worth over {worth}, counting lost calls.",
            subject=subject,
            cost=cost,
            worth=worth,
        )
    return _(
        "{subject} pays its {cost} a year only if a ship's day is worth over {worth}, leaving out lost calls.",
        subject=subject,
        cost=cost,
        worth=worth,
    )


def on_saving(summary: StudySummary, result: Result) -> str:
    """The money of a change that has no cost to set against it, or the cost that one saves."""
    if result.extra_cost < 0 and not result.net_gain:
        return _("It costs {cost} a year less.", cost=_cost(summary, result))
    saving = result.savings.money_a_year
    return on_money_saved(summary, result) if not result.extra_cost and saving and is_significant(saving) else ""


def on_money_saved(summary: StudySummary, result: Result) -> str:
    if not (saving := result.savings.money_a_year):
        return ""
    kinds = [] if _leaves_out_time(result) else [_("ships' time") if result.ship_day else _("net demurrage")]
    kinds += [_("lost calls")] if result.savings.lost_call_cost_a_year else []
    if not any(saving.values()):
        return _("It saves nothing in {kinds}.", kinds=joined(kinds))
    if clear_sign(saving) < 0:
        return _(
            "It adds {amount} a year in {kinds}.", amount=_amount(summary, result, size_of(saving)), kinds=joined(kinds)
        )
    return _("It saves {amount} a year in {kinds}.", amount=_amount(summary, result, saving), kinds=joined(kinds))


def on_ship_days(summary: StudySummary, result: Result) -> str:
    """What lies behind the verdict, or stands in for one."""
    if has_verdict(result) and not _leaves_out_time(result):
        if result.extra_cost < 0:
            return sentences(
                on_money_saved(summary, result), _("It costs {cost} a year less.", cost=_cost(summary, result))
            )
        return sentences(on_money_saved(summary, result), _("It costs {cost} a year.", cost=_cost(summary, result)))
    saved = result.savings.ship_days_a_year
    if not saved or not _saves_days(result) or (result.extra_cost <= 0 and overload_caution(summary, result)):
        return ""
    days = in_words(saved, _("days"))
    if result.diversions in (None, SAME):
        told = _("It saves ships {days} in port a year.", days=days)
    else:
        told = _("It saves the ships that call either way {days} in port a year.", days=days)
    is_free = not result.extra_cost and result.judged in (WHAT_IF, GRID)
    return sentences(told, _("No cost was given to set against that.")) if is_free else told


def on_fuel_left_out(result: Result) -> str:
    """Fuel has no price in a scenario, so a verdict on a cost leaves it out."""
    fuel = result.savings.fuel_t
    if not result.extra_cost or not clear_sign(fuel) or abs(mean_of(fuel)) < 1e-6:
        return ""
    return (
        _("The money leaves out the fuel that it saves.")
        if mean_of(fuel) > 0
        else _("The money leaves out the fuel that it adds.")
    )


def on_prerequisites(summary: StudySummary, result: Result) -> str:
    required = summary.scenario_keys.get("what_if", {}).get(summary.case_of(result).what_if, {}).get("requires")
    if not required or result.judged != WHAT_IF:
        return ""
    names = [required] if isinstance(required, str) else required
    changes = joined(as_phrase(titles_of(summary).terms.what_if(name)) for name in names)
    return _("These figures include {changes}, which it requires.", changes=changes)


def on_later_years(summary: StudySummary, results: list[Result]) -> Iterator[Notice]:
    """Where the scenario has an investment case, which this study uses only for the price of time."""
    if price := next((result.ship_day for result in results if result.ship_day and result.net_gain), None):
        yield doubt("growth-left-out", price=term("ship-day-price", currency=currency_of(summary), amount=price))


def unweighed_costs(summary: StudySummary) -> Iterator[Notice]:
    names = dict.fromkeys(
        summary.case_of(result).what_if
        for result in summary.results
        if result.judged == WHAT_IF and result.extra_cost and not result.same_traffic
    )
    for name in list(names)[:2]:
        yield doubt("cost-not-weighed", title=titles_of(summary).terms.what_if(name))


def currency_of(summary: StudySummary, result: Result | None = None) -> str:
    """The scenario's, unless the result's case has its own."""
    return (result and result.currency) or summary.scenario.currency


def _amount(summary: StudySummary, result: Result, found: Estimate) -> str:
    return " ".join([currency_of(summary, result), *money_range(found)]).strip()


def _cost(summary: StudySummary, result: Result) -> str:
    return f"{currency_of(summary, result)} {money(abs(result.extra_cost))}"


def _leaves_out_time(result: Result) -> bool:
    """Without charter terms or the price of a ship's day, lost calls are the only money."""
    return not result.ship_day and (
        "net_demurrage" not in result.change or result.change["net_demurrage"]["mean"] is None
    )


def _saves_days(result: Result) -> bool:
    return clear_sign(result.savings.ship_days_a_year) > 0
