"""What a study's report says about ships that go elsewhere."""

from collections.abc import Iterator

from ....policies.notices import Notice, doubt, setting
from ....sim.measures.intervals import Estimate, scaled, size_of
from ....sim.measures.kpis import DIVERTED, DIVERTED_SHARE, LOST_CALL_COST
from ....sim.studies.analysis.lost_calls import FEWER, MORE, SAME
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.summary import StudySummary
from ...common.table import Cell, Table
from ...wording.numbers import in_words, interval, money_range
from ...wording.translation import _
from ..naming import name_cell, names_of, phrase_of, unpaired_cell
from .money import currency_of, net_gain_cell

_MOST_ROWS = 30


def diversion_table(summary: StudySummary) -> Table | None:
    results, per_year = summary.results, 365 / summary.days
    if DIVERTED not in results[0].kpis:
        return None
    has_cost = LOST_CALL_COST in results[0].kpis
    has_gain = not results[0].yearly and not any(result.ship_day for result in results)
    has_gain = has_gain and any(result.net_gain for result in results)
    rows: list[list[Cell]] = []
    for name, result in list(zip(names_of(summary), results, strict=True))[:_MOST_ROWS]:
        kpis, change = result.kpis, unpaired_cell(summary, result)
        change = interval(scaled(result.change[DIVERTED], per_year), sign="+") if result.change else change
        rows.append([name_cell(summary, name, result), interval(_percent(kpis[DIVERTED_SHARE]))])
        rows[-1] += [interval(scaled(kpis[DIVERTED], per_year)), change]
        rows[-1] += [(money_range(scaled(kpis[LOST_CALL_COST], per_year))[0], "")] if has_cost else []
        rows[-1] += [net_gain_cell(summary, result)] * has_gain
    headers = ["", _("Diverted, %"), _("Calls lost a year"), _("Change")]
    return Table(
        headers + [_("Their cost, {currency}", currency=currency_of(summary))] * has_cost + [_("Net gain")] * has_gain,
        rows,
    )


def share_diverted(result: Result) -> str:
    """As words, or empty if no ship went elsewhere. Even a small share matters, so it keeps its decimals."""
    share = result.kpis.get(DIVERTED_SHARE)
    if not share or not share["mean"]:
        return ""
    mean, ends = interval(_percent(share))
    return f"{mean}% {ends}".strip()


def on_diversions(summary: StudySummary, result: Result, subject: str) -> str:
    """Empty if there is no clear change."""
    if result.diversions not in (MORE, FEWER):
        return ""
    calls = in_words(size_of(scaled(result.change[DIVERTED], 365 / summary.days)))
    if result.diversions == MORE:
        return _("{subject} sends {calls} more ships a year elsewhere.", subject=subject, calls=calls)
    return _("{subject} keeps {calls} ships a year from going elsewhere.", subject=subject, calls=calls)


def unpriced_diversions(summary: StudySummary) -> Iterator[Notice]:
    unpriced = dict.fromkeys(
        phrase_of(summary, result)
        for result in summary.results
        if result.same_traffic and result.diversions not in (None, SAME)
        if LOST_CALL_COST not in result.change or result.change[LOST_CALL_COST]["mean"] is None
        if result.extra_cost or result.yearly or result.ship_day
    )
    if unpriced:
        yield doubt("unpriced-lost-calls", remedy=setting("lost_call_cost"), changes=list(unpriced))


def _percent(share: Estimate) -> Estimate:
    return scaled(share, 100)
