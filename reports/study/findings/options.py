"""The one table of a study's options: what each costs, what it does, and whether it pays."""

from ....sim.measures.kpis import KPIS
from ....sim.studies.analysis.pairing import GRID, WHAT_IF
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.analysis.savings import Verdict
from ....sim.studies.design import BOTTLENECKS
from ....sim.studies.summary import StudySummary
from ...common.table import Cell, Table
from ...wording.numbers import interval, money, number, sentences
from ...wording.translation import _, ngettext
from ..naming import is_against_baseline, league_of, name_cell, names_of, overloaded_classes, pair_of
from ..tables import change_cell
from .answers import MEAN_WAIT
from .gaps import gap_label, is_void
from .money import currency_of, days_cell, has_verdict, merit, saving_cell
from .overloads import pools_an_overload, steady_class
from .overview import leading_kpi

_MOST_ROWS = 6
_NONE = ("–", "")


def option_table(summary: StudySummary) -> Table | None:
    """The best first, after the baseline. Only a grid is cut, and never so that a what-if or a policy is lost."""
    options = sorted(filter(_is_option, summary.results[1:]), key=lambda result: _place(summary, result))
    if not options or summary.question == BOTTLENECKS:
        return None
    shown, kpi = _with_room(summary, options), leading_kpi(summary)
    names, currency = dict(zip(summary.results, names_of(summary), strict=True)), currency_of(summary)
    is_priced = any(result.savings.money_a_year or result.savings.money_once for result in shown)
    rows = [[(names[summary.baseline], ""), ("", ""), _level(summary, summary.baseline, kpi), *[("", "")] * 3]]
    for result in shown:
        in_other = "" if (found := currency_of(summary, result)) == currency else _("in {currency}", currency=found)
        rows.append(
            [
                name_cell(summary, names[result], result, in_other),
                (money(result.extra_cost), "") if result.extra_cost else _NONE,
                _level(summary, result, kpi),
                _effect(summary, result, kpi),
                saving_cell(result) if is_priced else days_cell(result),
                _verdict(result),
            ]
        )
    saving = _("Saving a year, {currency}", currency=currency) if is_priced else _("Ship-days saved a year")
    headers = [_("Option"), _("Cost a year, {currency}", currency=currency), KPIS[kpi].label, _("Change"), saving]
    rest = ngettext(
        "{count:,} more result of the grid ranks lower or has other traffic. The report's ranking has it.",
        "{count:,} more results of the grid rank lower or have other traffic. The report's ranking has them all.",
        len(options) - len(shown),
    )
    headers, note = [*headers, _("Verdict")], rest if len(shown) < len(options) else ""
    if any(result.extra_cost for result in options) or any(map(is_void, shown)):
        return Table(headers, rows, note=note)
    note = sentences(_("No option has a cost, so none has a verdict."), note)
    return Table([headers[0], *headers[2:-1]], [[row[0], *row[2:-1]] for row in rows], note=note)


def _is_option(result: Result) -> bool:
    """A step in the traffic is nobody's choice."""
    return result.varied_key != "traffic_scale"


def _place(summary: StudySummary, result: Result) -> tuple[float, ...]:
    """Net gains can be set side by side only if they are measured from the same result."""
    standing, gain = merit(result)
    gain *= is_against_baseline(summary, result) or bool(league_of(result))
    return league_of(result), -standing, -gain, result.rank or len(summary.results)


def _with_room(summary: StudySummary, options: list[Result]) -> list[Result]:
    def choice(result: Result) -> tuple[str | None, ...]:
        if result.judged == WHAT_IF:
            return WHAT_IF, summary.case_of(result).what_if
        return (GRID,) if result.judged in (GRID, "") else (result.policy, result.stowage)

    best_of_each = {choice(result): result for result in reversed(options)}.values()
    rest = [result for result in options if result not in best_of_each]
    kept = {*best_of_each, *rest[: max(_MOST_ROWS - len(best_of_each), 0)]}
    return [result for result in options if result in kept]


def _level(summary: StudySummary, result: Result, kpi: str) -> Cell:
    if kpi == MEAN_WAIT and overloaded_classes(summary, result):
        return _("keeps growing"), ""
    return interval(result.kpis[kpi], KPIS[kpi].unit)[0], ""


def _effect(summary: StudySummary, result: Result, kpi: str) -> Cell:
    if kpi != MEAN_WAIT or not result.change or not pools_an_overload(summary, result):
        return change_cell(summary, result, kpi)
    if not (name := steady_class(summary, result)):
        return _NONE
    before, after = (side.by_ship_class[name][kpi]["mean"] for side in (pair_of(summary, result), result))
    return f"{number(before, 'h')} → {number(after, 'h')}", _("for '{name}'", name=name)


def _verdict(result: Result) -> Cell:
    if is_void(result) or (has_verdict(result) and result.verdict == Verdict.WITHHELD):
        return _("no verdict"), f"({label})" if (label := gap_label(result)) else ""
    if not result.extra_cost:
        return ("", _("no cost given")) if result.same_traffic and result.judged in (WHAT_IF, GRID) else _NONE
    if not has_verdict(result):
        if worth := result.savings.break_even_ship_day:
            return _("pays at {amount} a ship-day", amount=money(float(f"{worth['mean']:.3g}"))), ""
        return _("not weighed"), ""
    words = {Verdict.PAYS: _("pays"), Verdict.DOES_NOT_PAY: _("does not pay"), Verdict.UNCLEAR: _("may or may not pay")}
    return words[Verdict(result.verdict or "")], ""
