"""What a study found, in the order in which a reader wants it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ....sim.measures.kpis import DIVERTED, KPIS
from ....sim.studies.analysis.comparisons import widest
from ....sim.studies.analysis.lost_calls import FEWER, MORE
from ....sim.studies.analysis.pairing import GRID, WHAT_IF
from ....sim.studies.analysis.results import Result, key_of
from ....sim.studies.design import BOTTLENECKS
from ....sim.studies.titles import joined, policy_title, quoted
from ...wording.numbers import in_words, is_significant, lowered, number, sentences
from ..naming import is_against_baseline, overloaded_cases, phrase_of, titles_of, with_baseline
from .answers import MEAN_WAIT, Answer, answer_for, on_worst_wait
from .bottlenecks import bottleneck_findings
from .calibrated import berth_findings, berth_ranking, forecast_doubt
from .container_terminals import on_throughput
from .fuel_and_windows import on_fuel
from .lost_calls import share_diverted, unpriced_diversions
from .money import has_verdict, on_later_years, pays, unweighed_costs, verdict_of
from .ranking import growth_findings, ranking_findings
from .sweeps import sweep_findings

_MOST_ANSWERS, _MOST_IN_FULL, _MOST_IN_WORDS = 6, 2, 24


@dataclass(frozen=True)
class Findings:
    answer: str
    more: list[str] = field(default_factory=list)
    """The rest of the first screen."""
    doubts: list[str] = field(default_factory=list)
    """Those that come from the results themselves. The study's warnings are apart."""
    context: list[str] = field(default_factory=list)
    """How the port stands, which option is best, and how precise the figures are."""
    others: list[str] = field(default_factory=list)
    """The changes that the first screen leaves out or cuts short."""
    told: list[Result] = field(default_factory=list)
    """The results that the first screen answers for, in its order."""

    @property
    def paragraphs(self) -> list[str]:
        return [self.answer, *self.more, *self.doubts, *self.context, *self.others]


def findings_of(summary: Mapping[str, Any]) -> Findings:
    results = summary["results"]
    if all(result["kpis"][MEAN_WAIT]["mean"] is None for result in results):
        if share_diverted(results[0]):
            return Findings("Every ship went elsewhere in the measured period.")
        return Findings("No ship arrived in the measured period.")
    if summary.get("question") == BOTTLENECKS:
        first, *rest = bottleneck_findings(summary)
        return Findings(first, rest, context=[sentences(*_state(summary))])

    asked = asked_changes(summary)
    told = asked if len(asked) <= _MOST_ANSWERS else asked[: _MOST_ANSWERS - 1]
    answers, growth = [answer_for(summary, result) for result in told], sweep_findings(summary)
    opening = [*_on_overload(summary), *growth, *berth_findings(summary)] or _none_pays(asked)
    is_brief = len(answers) + len(opening) > _MOST_IN_FULL
    first_screen = [*opening, *_paragraphs(answers, is_brief, leads=not opening)]
    context = [sentences(*_state(summary)), *on_throughput(summary)]
    if not answers and not growth and not berth_ranking(summary):
        lead, *rest = _state(summary)
        first_screen += [lead, sentences(*rest, *context[1:])]
        context = []
    if len(told) < len(asked):
        first_screen.append(f"{len(asked) - len(told):,} more changes have smaller effects. The tables list them all.")
    ranking, bounds = ranking_findings(summary), [_on_bound(summary, own) for own in summary.get("bounds", [])[:4]]
    has_grid = any(result["judged"] == GRID and result["same_traffic"] for result in results)
    first_screen += [*(ranking if has_grid else []), *growth_findings(summary), *bounds[:1]]
    context += [*([] if has_grid else ranking), *bounds[1:], *_on_precision(summary)]

    in_full = [answer.result for answer in answers if answer.rest in " ".join(first_screen)]
    rest_of_them = [result for result in by_effect(summary, results) if not any(result is own for own in in_full)]
    others = [answer_for(summary, own).text() for own in rest_of_them] if len(rest_of_them) <= _MOST_IN_WORDS else []
    leading = next(iter([*berth_ranking(summary), *told]), None)
    doubts = [
        *(on_worst_wait(summary, result) for result in told),
        forecast_doubt(summary, leading),
        *unweighed_costs(summary),
        *unpriced_diversions(summary),
        on_later_years(summary, told),
        _on_unpaired(summary),
    ]
    return Findings(first_screen[0], [*filter(None, first_screen[1:])], [*filter(None, doubts)], context, others, told)


def asked_changes(summary: Mapping[str, Any]) -> list[Result]:
    """A result for each what-if, policy and step of the grid. The one that pays best leads, and then the largest.

    Growth and the ranking of groups have findings of their own. A cost is told again wherever its verdict differs.
    """
    what_ifs = {case["case"]: case["what_if"] for case in summary["cases"]}
    has_growth = bool(sweep_findings(summary))
    by_group = {result["case"] for result in berth_ranking(summary) if not result["extra_cost"]}
    paired = [result for result in summary["results"] if result["change"] and result["case"] not in by_group]
    asked = [own for own in paired if is_against_baseline(summary, own)]
    asked = [own for own in asked if not (has_growth and own["varied_key"] == "traffic_scale")]
    verdicts = {(what_ifs[own["case"]], verdict_of(own)) for own in asked if own["judged"] == WHAT_IF}
    elsewhere = []
    for result in (own for own in paired if own["judged"] == WHAT_IF):
        name, verdict = what_ifs[result["case"]], verdict_of(result)
        is_new = (name, verdict) not in verdicts if verdict else name not in dict(verdicts)
        if is_new and not any(name == what_ifs[case] for case in by_group):
            verdicts.add((name, verdict))
            elsewhere.append(result)
    ordered = by_effect(summary, asked) + by_effect(summary, elsewhere)
    best = max(filter(has_verdict, asked), key=lambda own: own["net_gain"]["mean"], default=None)
    return sorted(ordered, key=lambda own: own is not best)


def leading_kpi(summary: Mapping[str, Any]) -> str:
    """What the size of an effect is measured in, where money does not measure it."""
    paired = [result for result in summary["results"] if result["change"]]
    if summary["kpi"] != MEAN_WAIT or not paired:
        return summary["kpi"]
    if any(on_fuel(summary, result, "it") for result in paired):
        return "fuel_t"
    return "rehandles" if all(result["judged"] == "stowage" for result in paired) else MEAN_WAIT


def is_all_priced(results: list[Result]) -> bool:
    """Whether money can stand for all of these changes, and one of them has a cost."""
    return all(result["net_gain"] for result in results) and any(map(has_verdict, results))


def by_effect(summary: Mapping[str, Any], results: list[Result]) -> list[Result]:
    """The largest first, good or bad. Ships that are clearly won or lost count before any wait."""
    paired, kpi = [result for result in results if result["change"]], leading_kpi(summary)
    if is_all_priced(paired):
        return sorted(paired, key=lambda result: -abs(result["net_gain"]["mean"] or 0))

    def size(result: Result) -> tuple[float, bool, float]:
        lost = result["change"][DIVERTED]["mean"] if result.get("diversions") in (MORE, FEWER) else 0.0
        return abs(lost), is_significant(change := widest(result, kpi)), abs(change["mean"] or 0)

    return sorted(paired, key=size, reverse=True)


def _paragraphs(answers: list[Answer], is_brief: bool, *, leads: bool) -> list[str]:
    """A leading answer's first sentence stands alone, and the rest of it is never cut short."""
    texts = [answer.text(is_brief=is_brief and not (leads and not at)) for at, answer in enumerate(answers)]
    if not leads or not answers:
        return texts
    lead, full_stop, rest = texts[0].partition(answers[0].lead)
    return [lead + full_stop, rest.strip(), *texts[1:]]


def _on_overload(summary: Mapping[str, Any]) -> list[str]:
    if summary["results"][0]["case"] not in overloaded_cases(summary):
        return []
    return ["The port is overloaded: its queue keeps growing, so it has no steady mean wait."]


def _none_pays(asked: list[Result]) -> list[str]:
    costed = [result for result in asked if result["extra_cost"]]
    if len(costed) < 2 or any(pays(result) is not False for result in costed):
        return []
    if len(costed) == len(asked):
        return ["None of these changes pays for itself."]
    return ["None of the changes that have a cost pays for itself."]


def _state(summary: Mapping[str, Any]) -> list[str]:
    baseline, opening = summary["results"][0], with_baseline(summary)
    kpis, gone = baseline["kpis"], share_diverted(baseline)
    wait, in_use = in_words(kpis[MEAN_WAIT], "h"), number(kpis["berth_occupancy"]["mean"], "%")
    told = [
        f"{opening}, {gone} of ships go elsewhere, and the others wait {wait} on average."
        if gone
        else f"{opening}, ships wait {wait} on average.",
        f"One in 20 waits over {number(kpis['p95_wait_h']['mean'], 'h')}, and the berths are in use {in_use} of the "
        "time.",
    ]
    if observed := summary.get("observed"):
        told.append(
            f"In the log, the {observed['calls']:,} ships waited {number(observed[MEAN_WAIT], 'h')} on average."
        )
    elif (real_h := summary["scenario"].get("observed_mean_wait_h")) is not None:
        told.append(f"In the real port they waited {number(real_h, 'h')} on average.")
    return told


def _on_unpaired(summary: Mapping[str, Any]) -> str:
    if not (cases := list(dict.fromkeys(own["case"] for own in summary["results"] if not own["compared_with"]))[1:]):
        return ""
    return (
        f"No change is given for {titles_of(summary).listed(cases, most=3)}, for lack of a case that differs in one "
        "thing only. Add the base case's own values to the grid."
    )


def _on_precision(summary: Mapping[str, Any]) -> list[str]:
    """A study that does not say which changes were only small was held to a looser test, and claims nothing."""
    precision, results = summary.get("precision", {}), summary["results"]
    if not precision.get("reached") or "small_changes" not in precision:
        return []
    asked, small, kpi = precision["asked"], precision["small_changes"], KPIS[summary["kpi"]]
    runs, label = f"{results[0]['replications']:,} replications", lowered(kpi.label)
    margin = f"{asked} of its own size" if asked.endswith("%") else f"{asked} {kpi.unit.strip('%')}".rstrip()
    if sum(bool(result["change"]) for result in results) > len(small):
        told = [f"{runs} give each result's {label}, and each change in it, to {margin}."]
    else:
        told = [f"{runs} give each result's {label} to {margin}."]
    if names := [phrase_of(summary, result) for result in results if key_of(result) in small]:
        names = names if len(names) <= 3 else [*names[:3], f"{len(names) - 3:,} more"]
        told.append(
            f"For {joined(names)}, the change is shown only to be under {asked[1:]} of the figure compared with."
        )
    if 0 < len(overloaded_cases(summary)) < len(summary["cases"]):
        told.append("Overloaded cases are left out.")
    if "given_the_log" in results[0]:
        told.append("This is sampling error alone, without the luck of the log.")
    return [sentences(*told)]


def _on_bound(summary: Mapping[str, Any], bound: Mapping[str, Any]) -> str:
    policy, room = min(bound["above_bound_h"].items(), key=lambda item: item[1]["mean"] or 0.0)
    return (
        f"{titles_of(summary).with_case(bound['case'])}, a better queue can save at most {in_words(room, 'h')} more "
        f"than {quoted(policy_title(policy))} does: even with perfect knowledge, no policy gets the mean wait below "
        f"{number(bound[MEAN_WAIT]['mean'], 'h')}."
    )
