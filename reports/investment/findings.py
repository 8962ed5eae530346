"""The decision of an investment case, and the detail behind it, in whole sentences."""

from collections.abc import Iterator
from dataclasses import replace

from ...sim.studies.questions.investment.results import Appraisal, OptionWorth
from ..wording.numbers import is_significant
from ..wording.translation import _, ngettext
from .naming import (
    amount,
    lacks_a_verdict,
    leading_option,
    limit_in_words,
    openings_in_words,
    options_in_words,
    subject_of,
    title_of,
    where_of,
)

_MOST_LEFT_OUT = 4


def decision(found: Appraisal) -> str:
    if lacks_a_verdict(found):
        return _without_a_verdict(found, [option for option in found.options if option.is_withheld])
    if not found.plan:
        return _without_a_plan(found, leading_option(found))
    npv, steps = found.plan_value.npv, openings_in_words(found, found.plan)
    if is_significant(npv):
        advice = _("Open {steps}.", steps=steps)
    else:
        advice = _("The best plan is to open {steps}, but it may not pay.", steps=steps)
    if found.plan_value.npv_is == "floor":
        return " ".join([advice, _("The plan is worth at least {value} today.", value=amount(found, npv))])
    if found.plan[1:]:
        return " ".join([advice, _("Together they are worth {value} today.", value=amount(found, npv))])
    return " ".join([advice, _("It is worth {value} today.", value=amount(found, npv))])


def _without_a_verdict(found: Appraisal, withheld: list[OptionWorth]) -> str:
    verdict = _("There is no verdict on {options}.", options=options_in_words(found, [one.case for one in withheld]))
    return " ".join([verdict, *(replace(notice, places=()).text for notice in withheld[0].missing[:1])])


def _without_a_plan(found: Appraisal, best: OptionWorth) -> str:
    facts = {"title": title_of(found, best.case), "last": found.last_year, "value": amount(found, best.npv)}
    if not best.has_cost and best.best_year is None:
        return _("No what-if saves anything up to {last}.", **facts)
    if not best.has_cost:
        return _(
            "No costs were given, so there is no plan. From {first} to {last}, the savings from the option “{title}” "
            "are worth {value} today.",
            first=best.best_year,
            **facts,
        )
    if not is_significant(best.npv) and best.mean_npv:
        return _(
            "Nothing clearly pays up to {last}. At best, opening the option “{title}” in {year} is worth {value} "
            "today.",
            year=best.valued_year,
            **facts,
        )
    return " ".join([_("Build nothing up to {last}.", **facts), *_why_not(found, best)])


def _why_not(found: Appraisal, option: OptionWorth) -> Iterator[str]:
    """Its best year for savings need not be the last, since traffic can fall."""
    rows, cost = [row for row in option.by_year if row.year in option.npv_by_opening_year], option.cost_a_year
    best = max(reversed(rows), key=lambda row: row.mean_saving)
    facts = {"title": title_of(found, option.case), "year": best.year, "saving": amount(found, best.saving)}
    if not any(row.mean_saving for row in rows):
        yield _("The option “{title}” would save nothing.", **facts)
    elif best.mean_saving > cost:
        yield _("The option “{title}” would cover the cost in {year}, but lose more than that gains later on.", **facts)
        return
    elif best.mean_saving < 0:
        loss = amount(found, -best.mean_saving)
        yield _("The option “{title}” would add at least {loss} a year to ships' costs.", loss=loss, **facts)
    elif len(rows) == 1:
        yield _("In {year}, the option “{title}” would save {saving}.", **facts)
    else:
        yield _("Even in {year}, the option “{title}” would save only {saving}.", **facts)
    if cost >= 0:
        yield _("It would cost {cost} a year.", cost=amount(found, cost))
    else:
        yield _("It would bring in {income} a year.", income=amount(found, -cost))


def beside_the_decision(found: Appraisal) -> Iterator[str]:
    """The options with a cost that it does not name, and who gains, which a director would take to be the port."""
    named = [step.case for step in found.plan] or [leading_option(found).case]
    costed = [option for option in found.options if option.has_cost]
    rest = [option.case for option in costed if option.case not in named and not option.is_withheld]
    if found.plan and (withheld := [option for option in costed if option.is_withheld]):
        yield _without_a_verdict(found, withheld)
    if lacks_a_verdict(found):
        if rest := [option.case for option in costed if not option.is_withheld]:
            yield _("The plan leaves out {options}.", options=options_in_words(found, rest))
    elif len(rest) > _MOST_LEFT_OUT:
        yield ngettext(
            "The other option is left out of the plan.",
            "The other {count} options are left out of the plan.",
            len(rest),
        )
    elif rest:
        yield _("The plan leaves out {options}.", options=options_in_words(found, rest))
    if found.plan:
        yield _("The time that is saved benefits whoever pays for the ships. The port's own dues are not counted.")


def details(found: Appraisal) -> list[str]:
    return [
        *_on_service(found),
        *_on_timing(found),
        *_on_works(found),
        *_on_checks(found),
        *_on_diversions(found),
        *_left_out(found),
    ]


def _on_service(found: Appraisal) -> Iterator[str]:
    subject = subject_of(found)
    facts = {"where": where_of(found), "limit": limit_in_words(found), "year": subject.limit_year or found.last_year}
    if not subject.berths:
        return
    if subject.limit_year is None and subject.by_year[-1].diverted_calls >= 0.5:
        yield _(
            "Without investment, the ships that stay are within the service limit of {limit} up to {year}.", **facts
        )
    elif subject.limit_year is None:
        yield _("Without investment, {where} stays within the service limit of {limit} up to {year}.", **facts)
    elif subject.limit_year == found.keys.first_year:
        yield _("Without investment, {where} is already past the service limit of {limit}.", **facts)
    else:
        yield _("Without investment, {where} passes the service limit of {limit} in {year}.", **facts)


def _on_timing(found: Appraisal) -> Iterator[str]:
    for step in found.plan:
        if not (moves := [move for move in (step.early, step.late) if move and move.year <= found.last_year]):
            continue
        facts = {"planned": step.year, "title": title_of(found, step.case)}
        facts |= {"year": moves[0].year, "loss": amount(found, moves[0].cost)}
        if moves[1:]:
            yield _(
                "Against {planned}, opening the option “{title}” in {year} loses {loss}, and in {late} loses "
                "{late_loss}.",
                late=moves[1].year,
                late_loss=amount(found, moves[1].cost),
                **facts,
            )
        else:
            yield _("Against {planned}, opening the option “{title}” in {year} loses {loss}.", **facts)


def _on_works(found: Appraisal) -> Iterator[str]:
    for step in found.plan:
        if (cost := found.option(step.case).works_cost_by_opening_year[step.year]) > 0:
            yield _(
                "The closure for the option “{title}” costs ships {cost}, which is charged once, in {year}.",
                title=title_of(found, step.case),
                cost=amount(found, cost),
                year=step.year,
            )


def _on_checks(found: Appraisal) -> Iterator[str]:
    checks = [step.check for step in found.plan] if found.plan else filter(None, [leading_option(found).check])
    for check in {check.year: check for check in checks}.values():
        facts = {"year": check.year, "direct": amount(found, check.direct), "estimated": amount(found, check.estimated)}
        if check.missed:
            yield _(
                "Direct runs of {year} give a saving of {direct}. The first estimate was {estimated}, so the figures "
                "were worked out again with those runs.",
                **facts,
            )
        else:
            yield _("Direct runs of {year} give a saving of {direct}, against an estimate of {estimated}.", **facts)


def _on_diversions(found: Appraisal) -> Iterator[str]:
    final = subject_of(found).by_year[-1]
    if max(final.diverted_calls, final.diverted_calls_with) >= 0.5:
        yield ngettext(
            "In {year}, {count:,} ship would go elsewhere without investment, and {after:,.0f} with {what}.",
            "In {year}, {count:,} ships would go elsewhere without investment, and {after:,.0f} with {what}.",
            round(final.diverted_calls),
            year=final.year,
            after=final.diverted_calls_with,
            what=_("the plan") if found.plan else options_in_words(found, [leading_option(found).case]),
        )


def _left_out(found: Appraisal) -> Iterator[str]:
    built = [step.case for step in found.plan]
    rest = [
        option for option in found.options if option.case not in built and option.has_cost and not option.is_withheld
    ]
    rest = [option for option in rest if built or (option.requires and option.best_year)]
    for option in sorted(rest, key=lambda option: -option.mean_npv)[:_MOST_LEFT_OUT]:
        facts = {"title": title_of(found, option.case), "value": amount(found, option.mean_npv)}
        rivals = [case for case in built if {case, option.case} in map(set, found.alternatives)]
        if option.best_year is None:
            yield _(
                "The plan leaves out the option “{title}”, as there is no opening year from which the savings cover "
                "the costs.",
                **facts,
            )
        elif missing := [case for case in option.requires if case not in built]:
            yield _(
                "The plan leaves out the option “{title}”, since that does not justify the option “{needed}” as well.",
                needed=title_of(found, missing[0]),
                **facts,
            )
        elif rivals:
            yield _(
                "The plan leaves out the option “{title}”, as the option “{rival}” is a better alternative.",
                rival=title_of(found, rivals[0]),
                **facts,
            )
        elif option.requires:
            yield _(
                "The plan leaves out the option “{title}”. That would be worth {value} beside {needed} alone, but "
                "saves too little beside the rest.",
                needed=options_in_words(found, option.requires),
                **facts,
            )
        else:
            yield _(
                "The plan leaves out the option “{title}”. That would be worth {value} by itself, but saves too "
                "little beside the rest.",
                **facts,
            )
