"""A study's results from best to worst."""

from collections import Counter
from dataclasses import astuple

from ....sim.measures.kpis import DIVERTED, KPIS
from ....sim.studies.analysis.lost_calls import MORE
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.analysis.savings import Verdict
from ....sim.studies.summary import StudySummary
from ...common.table import Table
from ...wording.numbers import as_change, in_words, interval, is_significant, lowered, number, sentences
from ...wording.titles import AS_IT_IS, quoted
from ...wording.translation import _, translate
from ..naming import (
    league_of,
    league_scales,
    leaves_cargo,
    name_cell,
    names_of,
    overloaded_classes,
    pair_of,
    title_in,
    titles_of,
    traffic_in_words,
)
from ..tables import change_cell
from .lost_calls import on_diversions
from .money import does_not_pay, on_verdict, verdict_of
from .sweeps import traffic_level, varied_policies


def ranked(summary: StudySummary) -> list[tuple[str, Result]]:
    """With their names. Results with the same traffic stand together, and the base case's come first."""
    named = zip(names_of(summary), summary.results, strict=True)
    return sorted(named, key=lambda pair: (league_of(pair[1]), pair[1].rank or len(summary.results) + 1))


def ranking_table(summary: StudySummary) -> Table | None:
    results, kpi = summary.results, summary.kpi
    if len(results) < 2 + (kpi == "mean_wait_h") or all((result.rank or 1) == 1 for result in results):
        return None
    unit, diverts = KPIS[kpi].unit, DIVERTED in results[0].kpis
    leagues, scales, rows = Counter(map(league_of, results)), league_scales(summary), []
    has_leagues = len(leagues) > 1
    for name, result in ranked(summary):
        league = league_of(result)
        rank = result.rank if leagues[league] > 1 else None
        is_like_best = bool(rank and result.as_good_as_best)
        notes = [_("best") if rank == 1 else _("cannot be told from the best") * is_like_best]
        notes += [_("overloaded") * bool(overloaded_classes(summary, result)), _("does not pay") * does_not_pay(result)]
        notes += [_("no verdict") * (verdict_of(result) == Verdict.WITHHELD)]
        if loses_more := bool(result.loses_more_ships):
            notes += [_("loses more ships than the best") if diverts else _("carries less cargo than the best")]
        rows.append(
            [
                *[(f"{scales[league]:.0%}" if scales else traffic_in_words(result), "")] * has_leagues,
                (f"{rank or '–'}{' ★' * is_like_best}", ""),
                name_cell(summary, name, result, *notes),
                interval(result.kpis[kpi], unit),
                change_cell(summary, result, kpi),
                interval(*as_change(result.behind_best, unit))
                if result.behind_best and rank and rank > 1 and not loses_more
                else ("", ""),
            ]
        )
    headers = [_("Rank"), "", KPIS[kpi].label, _("Change"), _("Behind the best")]
    return Table([_("Traffic")] * has_leagues + headers, rows, 2 + has_leagues)


def growth_findings(summary: StudySummary) -> list[str]:
    """What the best option does at the heaviest traffic, where that is more than the base case's."""
    results, kpi = summary.results, summary.kpi
    heaviest = league_of(max(results, key=lambda result: [amount or 0 for amount in astuple(result.traffic)[1:]]))
    best = _rivals(summary, heaviest)[0][1]
    if not heaviest or not best.same_traffic or overloaded_classes(summary, best):
        return []
    if not is_significant(best.change[kpi]):
        return []
    other, scales, unit, label = (
        pair_of(summary, best),
        league_scales(summary),
        KPIS[kpi].unit,
        lowered(KPIS[kpi].label),
    )
    level = traffic_level(summary, scales[heaviest]) if scales else traffic_in_words(best)
    value, option = in_words(best.kpis[kpi], unit), quoted(_without_traffic(summary, best))
    if overloaded_classes(summary, other):
        without = _("Without it, the port is overloaded.")
    else:
        without = _("Without it, that is {value}.", value=number(other.mean(kpi), unit))
    return [
        sentences(
            _(
                "With {level}, {option} is best by {label}, at {value}.",
                level=level,
                option=option,
                label=label,
                value=value,
            ),
            without,
            _on_its_cost(summary, best),
            on_diversions(summary, best, _("It")),
            _("That is not counted as a gain.") if best.diversions == MORE or leaves_cargo(best) else "",
        )
    ]


def ranking_findings(summary: StudySummary) -> list[str]:
    """Among the results with the baseline's traffic. The first sentence stands alone."""
    rivals, kpi = [(quoted(name), result) for name, result in _rivals(summary, 0)], KPIS[summary.kpi]
    if len(rivals) < 3 or not rivals[0][1].rank:
        return []
    (best, winner), *alike = [pair for pair in rivals if pair[1].as_good_as_best]
    label, losers = lowered(kpi.label), sum(bool(result.loses_more_ships) for name, result in rivals)
    options = (
        _("{count} options", count=len(rivals))
        if len(rivals) == len(summary.results)
        else _("{count} options with unchanged traffic", count=len(rivals))
    )
    if len(alike) == len(rivals) - 1:
        return [_("Of the {options}, none can be told from the others by {label}.", options=options, label=label)]
    if losers and DIVERTED not in winner.kpis:
        told = [
            _(
                "Of the {options}, {best} is best by {label} among those that carry the most cargo.",
                options=options,
                best=best,
                label=label,
            )
        ]
    elif losers == len(rivals) - 1:
        told = [_("Of the {options}, {best} loses the fewest ships.", options=options, best=best)]
    elif losers:
        told = [
            _(
                "Of the {options}, {best} is best by {label} among the {count} that lose the fewest ships.",
                options=options,
                best=best,
                label=label,
                count=len(rivals) - losers,
            )
        ]
    else:
        told = [_("Of the {options}, {best} is best by {label}.", options=options, best=best, label=label)]
    told.append(_on_its_cost(summary, winner))
    if is_growing := bool(overloaded_classes(summary, winner)):
        told.append(_("Even with it, a queue keeps growing."))
    elif winner is not summary.baseline:
        told.append(
            _("With it, the {label} is {value}.", label=label, value=in_words(winner.kpis[summary.kpi], kpi.unit))
        )
    name, second = rivals[1]
    if alike:
        told.append(_("The runs cannot tell it from {options:3 and}.", options=[pair[0] for pair in alike]))
    elif is_growing or overloaded_classes(summary, second):
        told.append("" if second.loses_more_ships else _("Next is {name}.", name=name))
    elif second.behind_best and not second.loses_more_ships:
        told.append(
            _("Next is {name}, {gap} behind.", name=name, gap=in_words(*as_change(second.behind_best, kpi.unit)))
        )
    return [told[0], sentences(*told[1:])]


def _on_its_cost(summary: StudySummary, result: Result) -> str:
    """Being best by a KPI says nothing of it."""
    if verdict_of(result) == Verdict.WITHHELD:
        return on_verdict(summary, result, _("It"))
    return _("It does not pay.") if does_not_pay(result) else ""


def _without_traffic(summary: StudySummary, result: Result) -> str:
    """Its name, for a sentence that has given the traffic already."""
    titles = titles_of(summary)
    traffic = titles.terms.setting("traffic_scale", summary.case_of(result).traffic_scale)
    changes = [change for change in titles.terms.changes(result.case) if change != traffic]
    policies = [title_in(titles, result, key) for key in varied_policies(summary)]
    return " · ".join([titles.together(changes or [translate(AS_IT_IS)]), *policies])


def _rivals(summary: StudySummary, league: int) -> list[tuple[str, Result]]:
    return [pair for pair in ranked(summary) if league_of(pair[1]) == league]
