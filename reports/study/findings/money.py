"""A result's saving and its verdict, in words."""

from collections.abc import Iterator

from ....policies.notices import Notice, doubt, term
from ....sim.measures.intervals import Estimate, size_of
from ....sim.studies.analysis.lost_calls import SAME
from ....sim.studies.analysis.pairing import GRID, WHAT_IF
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.analysis.savings import Verdict
from ....sim.studies.summary import StudySummary
from ...common.table import Cell, Table
from ...wording.numbers import in_words, interval, is_significant, money, money_range, sentences
from ...wording.titles import as_phrase, joined
from ...wording.translation import _
from ..naming import codes_of, name_cell, names_of, overloaded_classes, titles_of, unpaired_cell
from ..signs import clear_sign, mean_of
from .gaps import is_void, what_has_no_price, what_is_missing

_FLOOR, _CEILING = "floor", "ceiling"
_STANDING: dict[str | None, int] = {Verdict.PAYS: 3, Verdict.UNCLEAR: 2, Verdict.WITHHELD: 1, Verdict.DOES_NOT_PAY: -1}


def cost_table(summary: StudySummary) -> Table | None:
    results = summary.results
    has_laytime = any(result.yearly for result in results) and not any(result.ship_day for result in results)
    if not has_laytime and not any(result.savings.money_a_year for result in results):
        return None
    rows: list[list[Cell]] = []
    for name, result in zip(names_of(summary), results, strict=True):
        currency = currency_of(summary, result)
        note = "" if currency == currency_of(summary) else _("in {currency}", currency=currency)
        rows.append([name_cell(summary, name, result, note), net_gain_cell(summary, result), saving_cell(result)])
        yearly = None if overloaded_classes(summary, result) else result.yearly
        laytime = [yearly.demurrage, yearly.despatch] if yearly else [None, None]
        rows[-1] += [(money(amount), "") for amount in [result.extra_cost, *laytime * has_laytime]]
    headers = [_("{currency} a year", currency=currency_of(summary)), _("Net gain"), _("Saving"), _("Cost")]
    return Table(headers + [_("Demurrage"), _("Despatch")] * has_laytime, rows)


def net_gain_cell(summary: StudySummary, result: Result) -> Cell:
    if result.net_gain:
        return _money_cell(result.net_gain, result.saving_is, "+")
    if result.verdict == Verdict.WITHHELD:
        return _("no verdict"), ""
    return (_("not weighed"), "") if result.compared_with else unpaired_cell(summary, result)


def saving_cell(result: Result) -> Cell:
    found = result.savings.money_a_year or result.savings.money_once
    return _once(result, _money_cell(found, result.saving_is)) if found else ("–", "")


def days_cell(result: Result) -> Cell:
    found = result.savings.ship_days_a_year or result.savings.ship_days_once
    return _once(result, _bounded(interval(found), days_bound(result))) if found else ("–", "")


def has_verdict(result: Result) -> bool:
    """Whether it has a cost that is judged, even if the verdict is withheld."""
    return bool(result.extra_cost and result.verdict)


def verdict_of(result: Result) -> str | None:
    return result.verdict if has_verdict(result) else None


def does_not_pay(result: Result) -> bool:
    return result.extra_cost > 0 and result.verdict == Verdict.DOES_NOT_PAY


def merit(result: Result) -> tuple[int, float]:
    """For putting results in order: its verdict, and then its net gain. More is better."""
    return (_STANDING[result.verdict], mean_of(result.net_gain)) if has_verdict(result) else (0, 0)


def days_bound(result: Result) -> str | None:
    """Ships' days are all counted, priced or not, unless a queue keeps growing."""
    is_floor, is_ceiling = (code in codes_of(result) for code in ("saving-is-a-floor", "change-overloads"))
    return None if is_floor == is_ceiling else _FLOOR if is_floor else _CEILING


def size_in_words(amount: str, found: Estimate, bound: str | None) -> str:
    """`amount` is a gain or a loss without its sign. A ceiling on a gain is a floor on the loss."""
    if bound and mean_of(found) < 0:
        bound = _FLOOR if bound == _CEILING else _CEILING
    return _bounded((amount, ""), bound)[0]


def on_verdict(summary: StudySummary, result: Result, subject: str) -> str:
    if not has_verdict(result):
        return ""
    if not (gain := result.net_gain):
        if missing := what_is_missing(result):
            return _("{subject} gets no verdict, because {missing}.", subject=subject, missing=missing)
        return _("{subject} gets no verdict.", subject=subject)
    if result.verdict == Verdict.UNCLEAR:
        amount = _amount(summary, result, gain)
        return _("{subject} may or may not pay: its net gain is {amount} a year.", subject=subject, amount=amount)
    amount = _size(summary, result, gain)
    if result.verdict == Verdict.PAYS:
        return _("{subject} pays: it gains {amount} a year after its cost.", subject=subject, amount=amount)
    return _("{subject} does not pay: it loses {amount} a year.", subject=subject, amount=amount)


def on_once(summary: StudySummary, result: Result, subject: str) -> str:
    """A change that happens once has no figure a year."""
    saved, days = result.savings.money_once, result.savings.ship_days_once
    if saved and is_significant(saved):
        values = {"subject": subject, "amount": _size(summary, result, saved), "kinds": _kinds(result)}
        if mean_of(saved) < 0:
            return _("{subject} costs {amount} once, in {kinds}.", **values)
        return _("{subject} saves {amount} once, in {kinds}.", **values)
    if not days or not is_significant(days):
        return ""
    if mean_of(days) < 0:
        return _("{subject} costs ships {days} in port, once.", subject=subject, days=_days(result, days))
    return _("{subject} saves ships {days} in port, once.", subject=subject, days=_days(result, days))


def on_break_even(summary: StudySummary, result: Result, subject: str) -> str:
    """Where some ships' time has no price: what a day of it must be worth for the change to pay."""
    if result.extra_cost <= 0 or result.net_gain or result.ship_day or not result.savings.ship_days_a_year:
        return ""
    values = {"subject": subject, "cost": _cost(summary, result)}
    if not _saves_days(result) and not result.verdict:
        return _("{subject} costs {cost} a year, and saves ships no clear time in port.", **values)
    if not (found := result.savings.break_even_ship_day):
        return ""
    mean, low, high = (end and float(f"{end:.3g}") for end in (found["mean"], found["low"], found["high"]))
    values["worth"] = f"{currency_of(summary, result)} {in_words({'mean': mean, 'low': low, 'high': high})}"
    if codes_of(result) & {"saving-is-a-floor", "more-cargo-carried"}:
        return _("{subject} pays its {cost} a year if a ship's day is worth {worth}, and perhaps at less.", **values)
    if result.diversions in (None, SAME):
        return _("{subject} pays its {cost} a year only if a ship's day is worth over {worth}.", **values)
    if result.savings.lost_call_cost_a_year and "won-calls-unpriced" not in codes_of(result):
        return _(
            "{subject} pays its {cost} a year only if a ship's day is worth over {worth}, counting lost calls.",
            **values,
        )
    return _(
        "{subject} pays its {cost} a year only if a ship's day is worth over {worth}, leaving out lost calls.", **values
    )


def on_saving(summary: StudySummary, result: Result) -> str:
    """The money of a change that has no cost to set against it, or the cost that one saves."""
    if result.extra_cost < 0 and not result.net_gain:
        return _("It costs {cost} a year less.", cost=_cost(summary, result))
    saving = result.savings.money_a_year
    return on_money_saved(summary, result) if not result.extra_cost and saving and is_significant(saving) else ""


def on_gaps(result: Result) -> str:
    """What is missing, unless a withheld verdict has said so."""
    if verdict_of(result) == Verdict.WITHHELD:
        return ""
    if is_void(result):
        return _("No saving is given, because {missing}.", missing=what_is_missing(result))
    if (result.savings.money_a_year or result.savings.money_once) and (missing := what_has_no_price(result)):
        return _("The money is not the whole of it, because {missing}.", missing=missing)
    return ""


def on_money_saved(summary: StudySummary, result: Result) -> str:
    if not (saving := result.savings.money_a_year):
        return ""
    if not any(saving.values()):
        return _("It saves nothing in {kinds}.", kinds=_kinds(result))
    if clear_sign(saving) < 0:
        return _("It adds {amount} a year in {kinds}.", amount=_size(summary, result, saving), kinds=_kinds(result))
    amount = _bounded((_amount(summary, result, saving), ""), result.saving_is)[0]
    return _("It saves {amount} a year in {kinds}.", amount=amount, kinds=_kinds(result))


def on_ship_days(summary: StudySummary, result: Result) -> str:
    """What lies behind the verdict, or stands in for one."""
    if has_verdict(result) and (result.net_gain or (result.ship_day and result.savings.money_a_year)):
        if result.extra_cost > 0:
            cost = _("It costs {cost} a year.", cost=_cost(summary, result))
        else:
            cost = _("It costs {cost} a year less.", cost=_cost(summary, result)) if result.net_gain else ""
        return sentences(on_money_saved(summary, result), cost)
    if not (saved := result.savings.ship_days_a_year) or not _saves_days(result):
        return ""
    if result.diversions in (None, SAME):
        told = _("It saves ships {days} in port a year.", days=_days(result, saved))
    else:
        told = _("It saves ships {days} a year, counting those that go elsewhere.", days=_days(result, saved))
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


def _size(summary: StudySummary, result: Result, found: Estimate) -> str:
    return size_in_words(_amount(summary, result, size_of(found)), found, result.saving_is)


def _days(result: Result, found: Estimate) -> str:
    return size_in_words(in_words(size_of(found), _("days")), found, days_bound(result))


def _bounded(cell: Cell, bound: str | None) -> Cell:
    if not bound:
        return cell
    return _("at least {amount}", amount=cell[0]) if bound == _FLOOR else _("at most {amount}", amount=cell[0]), cell[1]


def _money_cell(found: Estimate, bound: str | None, sign: str = "") -> Cell:
    if bound == _CEILING and clear_sign(found) < 0:
        mean, ends = money_range(size_of(found))
        return _("loses at least {amount}", amount=mean), ends
    return _bounded(money_range(found, sign), bound)


def _once(result: Result, cell: Cell) -> Cell:
    return (_("{amount} once", amount=cell[0]), cell[1]) if "happens-once" in codes_of(result) else cell


def _kinds(result: Result) -> str:
    """Those of the money that is counted."""
    has_terms = "net_demurrage" in result.change and result.change["net_demurrage"]["mean"] is not None
    time = [_("ships' time")] if result.ship_day else [_("net demurrage")] * has_terms
    has_calls = result.savings.lost_call_cost_a_year or not time or (result.savings.money_once and result.diversions)
    return joined(time + [_("lost calls")] * bool(has_calls))


def _saves_days(result: Result) -> bool:
    return clear_sign(result.savings.ship_days_a_year) > 0
