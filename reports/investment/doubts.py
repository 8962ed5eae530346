"""What could change the decision of an investment case."""

from collections.abc import Iterator

from ...policies.notices import Notice, Term, doubt, term
from ...sim.studies.questions.investment.growth import LOW
from ...sim.studies.questions.investment.results import Appraisal, PlanSensitivity
from ...sim.studies.questions.investment.sensitivity import GROWTH, RESPONSE
from .naming import growth_in_words, lacks_a_verdict, openings_in_words, subject_of, where_of


def doubts(found: Appraisal) -> list[Notice]:
    return [*_on_growth(found), *_on_response(found), *_on_overload(found)]


def _under(found: Appraisal, factor: str) -> list[PlanSensitivity]:
    return [row for row in found.plan_value.sensitivity if row.factor == factor]


def _on_growth(found: Appraisal) -> Iterator[Notice]:
    if not any(option.has_cost for option in found.options) or found.keys.years == 1 or lacks_a_verdict(found):
        return
    ends = _under(found, GROWTH)
    first, second = (_with_growth(found, row) for row in ends)
    if (worst := min(ends, key=lambda row: row.npv)).npv < 0:
        yield doubt(
            "plan-loses-with-other-growth", first=first, second=second, growth=_growth(worst), loss=_size(found, worst)
        )
    else:
        yield doubt("growth-may-differ", first=first, second=second)


def _growth(row: PlanSensitivity) -> Term:
    return term("low-growth" if row.end == LOW else "high-growth")


def _size(found: Appraisal, row: PlanSensitivity) -> Term:
    return term("present-value", currency=found.currency, value=abs(row.npv))


def _with_growth(found: Appraisal, row: PlanSensitivity) -> Term:
    growth, rate = _growth(row), growth_in_words(found, row.end)
    if [(step.case, step.year) for step in row.plan] == [(step.case, step.year) for step in found.plan]:
        return term("then-same-plan" if row.plan else "then-still-no-plan", growth=growth, rate=rate)
    if row.plan:
        return term("then-other-plan", growth=growth, rate=rate, steps=openings_in_words(found, row.plan))
    return term("then-no-plan", growth=growth, rate=rate)


def _on_response(found: Appraisal) -> Iterator[Notice]:
    for tempered in _under(found, RESPONSE) if found.plan else ():
        yield doubt(
            "real-ports-adapt" if tempered.npv >= 0 else "plan-loses-if-port-adapts", value=_size(found, tempered)
        )


def _on_overload(found: Appraisal) -> Iterator[Notice]:
    rows = subject_of(found).by_year
    if years := [row.year for row in rows if row.overloaded]:
        margin, when = 1 - found.interpolation.highest_load, _years(years, found.last_year)
        yield doubt("overloaded-without-investment", part=where_of(found), margin=margin, years=when)
    if found.plan and (years := [row.year for row in rows if row.overloaded_with]):
        last, when = found.plan[-1], _years(years, found.last_year)
        if years[-1] >= last.year:
            yield doubt("overloaded-with-plan", years=when)
        else:
            yield doubt("overloaded-before-opening", years=when, title=found.option(last.case).label)


def _years(years: list[int], end: int) -> Term | int:
    first, last = years[0], years[-1]
    if len(years) <= last - first:
        return term("some-years", count=len(years), first=first, last=last)
    if first == last:
        return first
    return term("years-from", first=first) if last == end else term("years-between", first=first, last=last)
