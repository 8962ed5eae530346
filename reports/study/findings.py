"""What a study found, in plain words."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...sim.measures.intervals import size_of
from ...sim.studies.design import BOTTLENECKS
from ...sim.studies.results import Result
from ..common.wording import in_words, interval, is_significant, number
from .fuel_and_windows import fuel_findings
from .money import break_even_findings, payback_findings, unweighed_costs
from .naming import baseline_name, change_of, has_base_traffic, name_in, overloaded_cases, widest
from .ranking import bottleneck_findings, growth_findings, kpi_findings, ranking_findings
from .sweeps import sweep_findings

_MOST_SENTENCES = 12


@dataclass(frozen=True)
class Findings:
    headline: list[str]
    """The best change of each kind: the best what-if, and the best policy."""
    context: str
    others: list[str]
    limits: list[str] = field(default_factory=list)
    """Whether each what-if pays, and what the hindsight bound leaves for any policy to gain."""


def findings_of(summary: Mapping[str, Any]) -> Findings:
    results = summary["results"]
    baseline = results[0]
    if all(result["kpis"]["mean_wait_h"]["mean"] is None for result in results):
        return Findings(["No ship arrived in the measured period."], "", [])
    if summary.get("question") == BOTTLENECKS:
        first, *rest = bottleneck_findings(summary)
        return Findings([first], _state(results), [], rest + _luck_of_the_log(summary))
    growth, overloaded = sweep_findings(summary), overloaded_cases(summary)
    ranked = sorted(results[1:], key=lambda result: result["versus_baseline"]["mean_wait_h"]["mean"] or 0.0)
    best: dict[str, Result] = {}
    for result in ranked:
        is_swept = growth and not has_base_traffic(summary, result)
        if len(change := change_of(result, baseline)) == 1 and not is_swept:
            best.setdefault(change[0], result)

    def sentence_for(result: Result) -> str:
        newly_overloaded = result["case"] in overloaded and result["case"] != baseline["case"]
        return (
            _on_rehandles(result, baseline)
            + _comparison(result, baseline)
            + " That case is overloaded." * newly_overloaded
        )

    state = _state(results) + _against_log(summary)
    paybacks = payback_findings(summary) + fuel_findings(summary)
    if paybacks:  # Money or fuel leads, and only a shorter wait still earns a headline.
        best = {key: found for key, found in best.items() if (found["versus_baseline"]["mean_wait_h"]["mean"] or 0) < 0}
    headline = growth + kpi_findings(summary) + paybacks[:1] + [sentence_for(result) for result in best.values()] or [
        state
    ]
    if baseline["case"] in overloaded:
        headline.insert(0, "The port is overloaded: its queue keeps growing, so it has no steady mean wait.")
    others = (
        [sentence_for(result) for result in ranked if result not in best.values()]
        if len(ranked) <= _MOST_SENTENCES
        else []
    )
    return Findings(
        headline,
        "" if state in headline else state,
        others,
        [
            *paybacks[1:],
            *break_even_findings(summary),
            *unweighed_costs(summary),
            *_luck_of_the_log(summary),
            *ranking_findings(summary),
            *growth_findings(summary),
            *(_limit(b, results) for b in summary.get("bounds", [])[:4]),
            *_precision(summary),
        ],
    )


def _luck_of_the_log(summary: Mapping[str, Any]) -> list[str]:
    if not any(result.get("given_the_log") for result in summary["results"]):
        return []
    return [
        f"The ranges of these savings allow for luck in the {summary['scenario']['observed_days']:,.0f} days of calls "
        "that the model is fitted to. Those in the tables of waits are narrower, and take the model as true."
    ]


def _precision(summary: Mapping[str, Any]) -> list[str]:
    if not summary.get("precision", {}).get("reached"):
        return []
    return [
        f"{summary['results'][0]['replications']:,} replications give the precision of {summary['precision']['asked']}."
    ]


def _limit(bound: Mapping[str, Any], results: list[Any]) -> str:
    where = f"In case {bound['case']}, a" if any(result["case"] != bound["case"] for result in results) else "A"
    policy, room = min(bound["above_bound_h"].items(), key=lambda item: item[1]["mean"] or 0.0)
    return (
        f"{where} better queue can save at most {in_words(room, 'h')} more than {policy} does: even with perfect "
        f"knowledge, no policy gets the mean wait below {number(bound['mean_wait_h']['mean'], 'h')}."
    )


def _state(results: list[Any]) -> str:
    kpis = results[0]["kpis"]
    baseline = baseline_name(results) + " (the baseline)" * (len(results) > 1)
    return (
        f"With {baseline}, ships wait {in_words(kpis['mean_wait_h'], 'h')} on average, "
        f"1 in 20 waits over {number(kpis['p95_wait_h']['mean'], 'h')}, and the berths are occupied "
        f"{number(kpis['berth_occupancy']['mean'], '%')} of the time."
    )


def _against_log(summary: Mapping[str, Any]) -> str:
    if "observed" not in summary:
        real_h = summary["scenario"].get("observed_mean_wait_h")
        return "" if real_h is None else f" In the real port they waited {number(real_h, 'h')}."
    observed = summary["observed"]
    return f" In the log, the {observed['calls']:,} ships waited {number(observed['mean_wait_h'], 'h')} on average."


def _comparison(result: Result, baseline: Result) -> str:
    subject = " with ".join(name_in(result, key) for key in change_of(result, baseline))
    differences = result["versus_baseline"]
    mean, worst = widest(result, "mean_wait_h"), differences["max_wait_h"]
    if mean["mean"] is None:
        return f"{subject} cannot be compared with the baseline, because no ship arrived in one of them."
    scope = " on this one set of ships" * (result["replications"] == 1)
    if is_significant(mean):
        verb = "cuts" if mean["mean"] < 0 else "lengthens"
        sentence = f"{subject} {verb} the mean wait by {in_words(size_of(mean), 'h')}{scope}"
    elif not mean["mean"] and not mean["low"]:
        sentence = f"{subject} makes no difference to the mean wait"
    else:
        change = in_words(mean, "h", "+")
        sentence = f"For {subject}, the change in mean wait, {change}, cannot be told from noise"
    if is_significant(worst):
        verb = "shortens" if worst["mean"] < 0 else "lengthens"
        link = ", and" if is_significant(mean) else ", but it"
        sentence += f"{link} {verb} the worst by {interval(size_of(worst), 'h')[0]}"
    stay = differences["mean_at_berth_h"]
    if is_significant(mean) and is_significant(stay) and stay["mean"] / mean["mean"] < -0.25:
        longer = "longer" if stay["mean"] > 0 else "less"
        sentence += f"; but ships spend {interval(size_of(stay), 'h')[0]} {longer} at the berth"
    return f"{sentence}."


def _on_rehandles(result: Result, baseline: Result) -> str:
    change, stay = (result["versus_baseline"].get(kpi) for kpi in ("rehandles", "liner_at_berth_h"))
    if "stowage" not in change_of(result, baseline) or not change or not is_significant(change):
        return ""
    amount = in_words(size_of(change))
    sentence = f"{name_in(result, 'stowage')} needs {amount} {'fewer' if change['mean'] < 0 else 'more'} rehandles"
    sentence += f" than the baseline's {number(baseline['kpis']['rehandles']['mean'])}"
    if is_significant(stay):
        sentence += (
            f", and {interval(size_of(stay), 'h')[0]} {'less' if stay['mean'] < 0 else 'more'} at the berth per call"
        )
    return f"{sentence}. "
