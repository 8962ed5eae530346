"""What could change the decision of an investment case."""

from collections.abc import Iterator

from ...sim.studies.questions.investment.growth import LOW
from ...sim.studies.questions.investment.results import Appraisal, PlanSensitivity
from ...sim.studies.questions.investment.sensitivity import GROWTH, RESPONSE
from ..wording.translation import _
from .naming import amount, growth_in_words, openings_in_words, subject_of, title_of, where_of


def doubts(found: Appraisal) -> list[str]:
    return [*_on_growth(found), *_on_response(found), *_on_overload(found)]


def _under(found: Appraisal, factor: str) -> list[PlanSensitivity]:
    return [row for row in found.plan_value.sensitivity if row.factor == factor]


def _on_growth(found: Appraisal) -> Iterator[str]:
    if not any(option.has_cost for option in found.options) or found.keys.years == 1:
        return
    ends = _under(found, GROWTH)
    sentences = [_with_growth(found, row) for row in ends]
    if (worst := min(ends, key=lambda row: row.npv)).npv < 0:
        loss = amount(found, -worst.npv)
        sentences.append(_("Keeping to the plan under {growth} would lose {loss}.", growth=_growth(worst), loss=loss))
    yield " ".join(sentences)


def _growth(row: PlanSensitivity) -> str:
    return _("low growth") if row.end == LOW else _("high growth")


def _with_growth(found: Appraisal, row: PlanSensitivity) -> str:
    facts = {"growth": _growth(row), "rate": growth_in_words(found, row.end)}
    is_same = [(step.case, step.year) for step in row.plan] == [(step.case, step.year) for step in found.plan]
    if is_same and row.plan:
        return _("With {growth} ({rate}), the plan is the same.", **facts)
    if is_same:
        return _("With {growth} ({rate}), still nothing pays.", **facts)
    if row.plan:
        return _("With {growth} ({rate}), open {steps}.", steps=openings_in_words(found, row.plan), **facts)
    return _("With {growth} ({rate}), nothing pays.", **facts)


def _on_response(found: Appraisal) -> Iterator[str]:
    for tempered in _under(found, RESPONSE) if found.plan else ():
        value = amount(found, abs(tempered.npv))
        if tempered.npv >= 0:
            outcome = _("If that holds here, the plan is worth {value}.", value=value)
        else:
            outcome = _("If that holds here, the plan loses {value}.", value=value)
        yield " ".join([_("Real ports adapt, and their waits have moved much less than simulated ones."), outcome])


def _on_overload(found: Appraisal) -> Iterator[str]:
    rows = subject_of(found).by_year
    if years := [row.year for row in rows if row.overloaded]:
        yield _(
            "Without investment {where} is overloaded, or within {margin:.0%} of it, in {years}. Waits in those years "
            "are counted as no longer than at that limit, which undervalues any relief.",
            where=where_of(found),
            margin=1 - found.interpolation.highest_load,
            years=_years_in_words(years, found.last_year),
        )
    if found.plan and (years := [row.year for row in rows if row.overloaded_with]):
        last, when = found.plan[-1], _years_in_words(years, found.last_year)
        if years[-1] >= last.year:
            cure = _("Add a larger option.")
        else:
            cure = _(
                "That is before the option “{title}” can help, so an earlier opening may be worth more.",
                title=title_of(found, last.case),
            )
        yield " ".join([_("Even with the plan, it is at or past that limit in {years}.", years=when), cure])


def _years_in_words(years: list[int], end: int) -> str:
    first, last = years[0], years[-1]
    if len(years) <= last - first:
        return _("{count} of the years from {first} to {last}", count=len(years), first=first, last=last)
    if first == last:
        return str(first)
    if last == end:
        return _("the years from {first} on", first=first)
    return _("the years from {first} to {last}", first=first, last=last)
