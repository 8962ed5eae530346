"""What a study found, in the order in which a reader wants it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ....policies.notices import Notice, doubt, texts
from ....sim.measures.kpis import DIVERTED, KPIS
from ....sim.studies.analysis.lost_calls import FEWER, MORE
from ....sim.studies.analysis.pairing import GRID, WHAT_IF
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.analysis.results import HindsightBound
from ....sim.studies.design import BOTTLENECKS
from ....sim.studies.summary import StudySummary
from ...wording.numbers import in_words, is_significant, lowered, number, sentences
from ...wording.titles import policy_title, quoted
from ...wording.translation import _
from ..naming import is_against_baseline, league_of, overloaded_classes, phrase_of, titles_of, with_baseline
from ..signs import mean_of
from .answers import MEAN_WAIT, answer_for, on_worst_wait
from .bottlenecks import bottleneck_findings
from .calibrated import berth_findings, berth_ranking, forecast_doubts
from .container_terminals import on_throughput
from .fuel_and_windows import on_fuel
from .lost_calls import share_diverted
from .money import does_not_pay, has_verdict, merit, on_later_years, unweighed_costs, verdict_of
from .overloads import on_overload, steady_classes, wait_of
from .ranking import growth_findings, ranking_findings
from .sweeps import sweep_findings

_MOST_ANSWERS, _MOST_IN_FULL, _MOST_DOUBTED, _MOST_IN_WORDS = 3, 2, 6, 24


@dataclass(frozen=True)
class Findings:
    answer: str
    more: list[str] = field(default_factory=list)
    """The rest of the first screen."""
    doubts: list[Notice] = field(default_factory=list)
    """Those that come from the results themselves. The study's warnings are apart."""
    context: list[str] = field(default_factory=list)
    """How the port stands, which option is best, and how precise the figures are."""
    others: list[str] = field(default_factory=list)
    """The changes that the first screen leaves out or cuts short."""
    told: list[Result] = field(default_factory=list)
    """The results that the first screen answers for, in its order."""

    @property
    def paragraphs(self) -> list[str]:
        return [self.answer, *self.more, *texts(self.doubts), *self.context, *self.others]


def findings_of(summary: StudySummary) -> Findings:
    results = summary.results
    if all(result.kpis[MEAN_WAIT]["mean"] is None for result in results):
        if share_diverted(results[0]):
            return Findings(_("Every ship went elsewhere in the measured period."))
        return Findings(_("No ship arrived in the measured period."))
    if summary.question == BOTTLENECKS:
        first, *rest = bottleneck_findings(summary)
        return Findings(first, rest, context=[sentences(*_state(summary))])

    asked = asked_changes(summary)
    told, growth, ranking = asked[:_MOST_ANSWERS], sweep_findings(summary), ranking_findings(summary)
    told += [one for one in asked[_MOST_ANSWERS:] if has_verdict(one) and not is_against_baseline(summary, one)][:1]
    has_grid, is_judged = _has_grid(summary), bool(told) and has_verdict(told[0])
    opening = [*growth, *berth_findings(summary)] or _none_pays(asked)
    if has_grid and not opening and not is_judged:
        opening, ranking, told = ranking, [], [] if ranking else told
    overload = on_overload(summary)
    if overload and not (is_judged or (told and steady_classes(summary, summary.baseline))):
        opening, overload = [overload, *opening], ""
    answers = [answer_for(summary, result) for result in told]
    is_brief = len(answers) + len(opening) > _MOST_IN_FULL
    rests = [answer.cautions if is_brief and (at or opening) else answer.rest for at, answer in enumerate(answers)]
    first_screen = [*opening, *(sentences(answer.lead, rest) for answer, rest in zip(answers, rests, strict=True))]
    if answers and not opening:  # A leading answer's first sentence stands alone, and the rest is never cut short.
        first_screen[:1] = answers[0].lead, rests[0]
    context = [sentences(*_state(summary)), *on_throughput(summary)]
    if not answers and not growth and not berth_ranking(summary):
        lead, *rest = _state(summary)
        first_screen += [lead, sentences(*rest, *context[1:])]
        context = []
    bounds = [_on_bound(summary, bound) for bound in (summary.bounds or [])[:4]]
    first_screen += [overload, sentences(*ranking) if has_grid else "", *growth_findings(summary), *bounds[:1]]
    context += [*([sentences(*ranking)] if ranking and not has_grid else []), *bounds[1:], *_on_precision(summary)]

    in_full = [answer.result for answer, shown in zip(answers, rests, strict=True) if shown == answer.rest]
    untold = [result for result in by_effect(summary, results) if result not in in_full]
    others = [answer_for(summary, result) for result in untold] if len(untold) <= _MOST_IN_WORDS else []
    leading = next(iter([*(entry[0] for entry in berth_ranking(summary)), *told]), None)
    doubts = [
        *(notice for result in asked[:_MOST_DOUBTED] for notice in on_worst_wait(summary, result)),
        *forecast_doubts(summary, leading),
        *unweighed_costs(summary),
        *on_later_years(summary, asked),
        *_on_unpaired(summary),
    ]
    in_detail = [sentences(answer.lead, answer.rest) for answer in others]
    return Findings(first_screen[0], [*filter(None, first_screen[1:])], doubts, context, in_detail, told)


def asked_changes(summary: StudySummary) -> list[Result]:
    """A result for each what-if, policy and step of the grid. The one that pays best leads, and then the largest.

    In a grid the best design leads. Growth and the ranking of groups have findings of their own.
    A cost is told again wherever its verdict differs.
    """
    what_ifs = {case.case: case.what_if for case in summary.cases}
    has_growth = bool(sweep_findings(summary))
    by_group = {result.case for result, berth, days in berth_ranking(summary) if not result.extra_cost}
    paired = [result for result in summary.results if result.change and result.case not in by_group]
    asked = [result for result in paired if is_against_baseline(summary, result)]
    asked = [result for result in asked if not (has_growth and result.varied_key == "traffic_scale")]
    verdicts = {(what_ifs[result.case], verdict_of(result)) for result in asked if result.judged == WHAT_IF}
    elsewhere = []
    for result in (result for result in paired if result.judged == WHAT_IF):
        name, verdict = what_ifs[result.case], verdict_of(result)
        is_new = (name, verdict) not in verdicts if verdict else name not in dict(verdicts)
        if is_new and not any(name == what_ifs[case] for case in by_group):
            verdicts.add((name, verdict))
            elsewhere.append(result)
    ordered = by_effect(summary, asked) + by_effect(summary, elsewhere)
    if _has_grid(summary):
        ordered.sort(key=lambda result: (league_of(result), result.rank or len(summary.results)))
    best = max(filter(has_verdict, asked), key=merit, default=None)
    return sorted(ordered, key=lambda result: result is not best)


def leading_kpi(summary: StudySummary) -> str:
    """What the size of an effect is measured in, where money does not measure it."""
    paired = [result for result in summary.results if result.change]
    if summary.kpi != MEAN_WAIT or not paired:
        return summary.kpi
    if any(on_fuel(summary, result, _("It")) for result in paired):
        return "fuel_t"
    return "rehandles" if all(result.judged == "stowage" for result in paired) else MEAN_WAIT


def is_all_priced(results: list[Result]) -> bool:
    """Whether money can stand for all of these changes, and one of them has a cost."""
    return all(result.net_gain for result in results) and any(map(has_verdict, results))


def by_effect(summary: StudySummary, results: list[Result]) -> list[Result]:
    """The largest first, good or bad. Ships that are clearly won or lost count before any wait."""
    paired, kpi = [result for result in results if result.change], leading_kpi(summary)
    if is_all_priced(paired):
        return sorted(paired, key=lambda result: -abs(mean_of(result.net_gain)))

    def size(result: Result) -> tuple[float, bool, float]:
        lost = mean_of(result.change[DIVERTED]) if result.diversions in (MORE, FEWER) else 0.0
        return abs(lost), is_significant(change := result.widest(kpi)), abs(change["mean"] or 0)

    return sorted(paired, key=size, reverse=True)


def _has_grid(summary: StudySummary) -> bool:
    return any(result.judged == GRID and result.same_traffic for result in summary.results)


def _none_pays(asked: list[Result]) -> list[str]:
    costed = [result for result in asked if result.extra_cost]
    if len(costed) < 2 or not all(map(does_not_pay, costed)):
        return []
    if len(costed) == len(asked):
        return [_("None of these changes pays for itself.")]
    return [_("None of the changes that have a cost pays for itself.")]


def _state(summary: StudySummary) -> list[str]:
    baseline, opening = summary.baseline, with_baseline(summary)
    kpis, gone = baseline.kpis, share_diverted(baseline)
    wait, in_use = in_words(kpis[MEAN_WAIT], "h"), number(kpis["berth_occupancy"]["mean"], "%")
    told = [
        _(
            "{opening}, {gone} of ships go elsewhere, and the others wait {wait} on average.",
            opening=opening,
            gone=gone,
            wait=wait,
        )
        if gone
        else _("{opening}, ships wait {wait} on average.", opening=opening, wait=wait),
        _(
            "One in 20 waits over {wait}, and the berths are in use {in_use} of the time.",
            wait=number(kpis["p95_wait_h"]["mean"], "h"),
            in_use=in_use,
        ),
    ]
    if overloaded_classes(summary, baseline) and (steady := steady_classes(summary, baseline)):
        told = [
            _(
                "{opening}, ships of '{name}' wait {wait} on average.",
                opening=opening,
                name=steady[0],
                wait=wait_of(baseline, steady[0]),
            )
        ]
    elif overloaded_classes(summary, baseline):
        told.append(_("Those waits hold only for the period simulated."))
    if observed := summary.observed:
        told.append(
            _(
                "In the log, the {count:,} ships waited {wait} on average.",
                count=observed["calls"],
                wait=number(observed[MEAN_WAIT], "h"),
            )
        )
    elif (real_h := summary.scenario.observed_mean_wait_h) is not None:
        told.append(_("In the real port they waited {wait} on average.", wait=number(real_h, "h")))
    return told


def _on_unpaired(summary: StudySummary) -> Iterator[Notice]:
    if cases := list(dict.fromkeys(result.case for result in summary.results if not result.compared_with))[1:]:
        yield doubt("no-case-to-compare", cases=titles_of(summary).terms.listed(cases, most=3))


def _on_precision(summary: StudySummary) -> list[str]:
    """A study that does not say which changes were only small was held to a looser test, and claims nothing."""
    precision, results = summary.precision, summary.results
    if not precision or not precision.reached or precision.small_changes is None:
        return []
    asked, small, kpi = precision.asked, precision.small_changes, KPIS[summary.kpi]
    count, label = summary.baseline.replications, lowered(kpi.label)
    margin = (
        _("{asked} of its own size", asked=asked) if asked.endswith("%") else f"{asked} {kpi.unit.strip('%')}".rstrip()
    )
    if sum(bool(result.change) for result in results) > len(small):
        told = [
            _(
                "{count:,} replications give each result's {label}, and each change in it, to {margin}.",
                count=count,
                label=label,
                margin=margin,
            )
        ]
    else:
        told = [
            _("{count:,} replications give each result's {label} to {margin}.", count=count, label=label, margin=margin)
        ]
    if changes := [phrase_of(summary, result) for result in results if result.key in small]:
        told.append(
            _(
                "For {changes:3 and}, the change is shown only to be under {share} of the figure compared with.",
                changes=changes,
                share=asked[1:],
            )
        )
    if 0 < sum(case.overloaded for case in summary.cases) < len(summary.cases):
        told.append(_("Overloaded cases are left out."))
    if summary.baseline.given_the_log is not None:
        told.append(_("This is sampling error alone, without the luck of the log."))
    return [sentences(*told)]


def _on_bound(summary: StudySummary, bound: HindsightBound) -> str:
    policy, room = min(bound.above_bound_h.items(), key=lambda item: item[1]["mean"] or 0.0)
    return _(
        "{case}, a better queue can save at most {room} more than {policy} does: even with perfect knowledge,"
        " no policy gets the mean wait below {least}.",
        case=titles_of(summary).with_case(bound.case),
        room=in_words(room, "h"),
        policy=quoted(policy_title(policy)),
        least=number(bound.mean_wait_h["mean"], "h"),
    )
