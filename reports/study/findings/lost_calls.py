"""What a study's report says about ships that go elsewhere."""

from ....sim.measures.intervals import Estimate, scaled, size_of
from ....sim.measures.kpis import DIVERTED, DIVERTED_SHARE, LOST_CALL_COST
from ....sim.studies.analysis.lost_calls import FEWER, MORE
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.analysis.years import YEAR_DAYS
from ....sim.studies.summary import StudySummary
from ...common.table import Cell, Table
from ...wording.numbers import in_words, interval, money_range
from ...wording.translation import _
from ..naming import are_yearly, name_cell, names_of, pair_of, unpaired_cell
from .money import currency_of

_MOST_ROWS = 30


def diversion_table(summary: StudySummary) -> Table | None:
    results = summary.results
    if DIVERTED not in results[0].kpis:
        return None
    has_cost = LOST_CALL_COST in results[0].kpis
    is_yearly = are_yearly(summary, results)
    scale = YEAR_DAYS / summary.days if is_yearly else 1
    rows: list[list[Cell]] = []
    for name, result in list(zip(names_of(summary), results, strict=True))[:_MOST_ROWS]:
        kpis, change = result.kpis, unpaired_cell(summary, result)
        change = interval(scaled(result.change[DIVERTED], scale), sign="+") if result.change else change
        rows.append([name_cell(summary, name, result), interval(_percent(kpis[DIVERTED_SHARE]))])
        rows[-1] += [interval(scaled(kpis[DIVERTED], scale)), change]
        rows[-1] += [(money_range(scaled(kpis[LOST_CALL_COST], scale))[0], "")] if has_cost else []
    lost = _("Calls lost a year") if is_yearly else _("Calls lost in {days:#day}", days=summary.days)
    headers = ["", _("Diverted, %"), lost, _("Change")]
    return Table(headers + [_("Their cost, {currency}", currency=currency_of(summary))] * has_cost, rows)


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
    if not are_yearly(summary, [result, pair_of(summary, result)]):
        values = {"subject": subject, "calls": in_words(size_of(result.change[DIVERTED])), "days": summary.days}
        if result.diversions == MORE:
            return _("{subject} sends {calls} more ships elsewhere in the {days:#day} simulated.", **values)
        return _("{subject} keeps {calls} ships from going elsewhere in the {days:#day} simulated.", **values)
    calls = in_words(size_of(scaled(result.change[DIVERTED], YEAR_DAYS / summary.days)))
    if result.diversions == MORE:
        return _("{subject} sends {calls} more ships a year elsewhere.", subject=subject, calls=calls)
    return _("{subject} keeps {calls} ships a year from going elsewhere.", subject=subject, calls=calls)


def _percent(share: Estimate) -> Estimate:
    return scaled(share, 100)
