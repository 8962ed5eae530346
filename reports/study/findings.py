"""What a study found, in plain words."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...policies.errors import counted, listed
from ...sim.measures.intervals import size_of
from ...sim.measures.kpis import DIVERTED, KPIS
from ...sim.studies.comparisons import widest
from ...sim.studies.design import BOTTLENECKS
from ...sim.studies.lost_calls import FEWER, MORE
from ...sim.studies.pairing import GRID, WHAT_IF
from ...sim.studies.results import Result, key_of
from ..common.wording import in_words, interval, is_significant, lowered, number
from .calibrated import berth_findings, forecast_findings
from .container_terminals import terminal_findings
from .fuel_and_windows import fuel_findings
from .lost_calls import calls_won_or_lost, share_diverted, unpriced_diversions
from .money import break_even_findings, payback_findings, unweighed_costs
from .naming import (
    baseline_name,
    is_against_baseline,
    overload_caution,
    overloaded_cases,
    pair_of,
    subject_of,
    traffic_in_words,
)
from .ranking import bottleneck_findings, growth_findings, kpi_findings, ranking_findings
from .sweeps import sweep_findings

_MOST_SENTENCES, _MOST_ON_TRAFFIC = 12, 3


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
        nobody = "Every ship went elsewhere" if share_diverted(baseline) else "No ship arrived"
        return Findings([f"{nobody} in the measured period."], "", [])
    if summary.get("question") == BOTTLENECKS:
        first, *rest = bottleneck_findings(summary)
        return Findings([first], _state(results), [], rest + _luck_of_the_log(summary))
    growth, overloaded = sweep_findings(summary), overloaded_cases(summary)
    ranked = sorted((result for result in results if result["change"]), key=_merit)
    best: dict[str, Result] = {}
    for result in ranked:
        if result["same_traffic"] and is_against_baseline(summary, result):
            best.setdefault(WHAT_IF if result["judged"] == GRID else result["judged"], result)
    other_traffic = [
        result
        for result in ranked
        if not result["same_traffic"] and is_against_baseline(summary, result)
        if not (growth and result["varied_key"] == "traffic_scale")
    ][:_MOST_ON_TRAFFIC]

    def sentence_for(result: Result) -> str:
        told = _comparison(summary, result) if result["same_traffic"] else _with_other_traffic(summary, result)
        if (calls := calls_won_or_lost(summary, result)) and not (result["same_traffic"] and _loses_ships(result)):
            told += f" It {calls}."
        return _on_rehandles(summary, result) + told + overload_caution(summary, result)

    state = _state(results) + _against_log(summary)
    paybacks = payback_findings(summary) + fuel_findings(summary)
    if paybacks:  # Money or fuel leads, and only a shorter wait still earns a headline.
        best = {key: found for key, found in best.items() if _merit(found) < (0, 0)}
    by_group = berth_findings(summary)
    headline = (
        growth + kpi_findings(summary) + paybacks[:1] + by_group + [sentence_for(result) for result in best.values()]
    )
    on_traffic = [sentence_for(result) for result in other_traffic]
    if not headline:
        headline, on_traffic = on_traffic[:1] or [state], on_traffic[1:]
    if baseline["case"] in overloaded:
        headline.insert(0, "The port is overloaded: its queue keeps growing, so it has no steady mean wait.")
    others = (
        [sentence_for(result) for result in ranked if result not in [*best.values(), *other_traffic]]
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
            *terminal_findings(summary),
            *on_traffic,
            *unweighed_costs(summary),
            *unpriced_diversions(summary),
            *_unpaired(summary),
            *forecast_findings(summary, next(iter([*best.values(), *other_traffic]), None)),
            *_luck_of_the_log(summary),
            *ranking_findings(summary),
            *growth_findings(summary),
            *(_limit(b, results) for b in summary.get("bounds", [])[:4]),
            *_precision(summary),
        ],
    )


def _merit(result: Result) -> tuple[float, float]:
    """Lower is better: any clear change in the ships that go elsewhere, and then the change in the mean wait."""
    lost = result["change"][DIVERTED]["mean"] if result.get("diversions") in (MORE, FEWER) else 0.0
    return lost, result["change"]["mean_wait_h"]["mean"] or 0.0


def _loses_ships(result: Result) -> bool:
    return result.get("diversions") == MORE


def _unpaired(summary: Mapping[str, Any]) -> list[str]:
    names = dict.fromkeys(f"“{result['case']}”" for result in summary["results"] if not result["compared_with"])
    if not (cases := list(names)[1:]):
        return []
    return [
        f"No change is given for {listed(cases, most=3)}, for lack of a case that differs in one thing only. "
        "Add the base case's own values to the grid."
    ]


def _luck_of_the_log(summary: Mapping[str, Any]) -> list[str]:
    if not any(result.get("given_the_log") for result in summary["results"]):
        return []
    return [
        f"The ranges of these savings allow for luck in the {summary['scenario']['observed_days']:,.0f} days of calls "
        "that the model is fitted to. Those in the tables of waits are narrower, and take the model as true."
    ]


def _precision(summary: Mapping[str, Any]) -> list[str]:
    """A study that does not say which changes were only small was held to a looser test, and claims nothing."""
    precision, results = summary.get("precision", {}), summary["results"]
    if not precision.get("reached") or "small_changes" not in precision:
        return []
    asked, small, overloaded = precision["asked"], precision["small_changes"], overloaded_cases(summary)
    figures = f"each result's {lowered(KPIS[summary['kpi']].label)}"
    figures += ", and each change in it," * (sum(bool(result["change"]) for result in results) > len(small))
    text = f"{results[0]['replications']:,} replications give {figures} to {asked}"
    text += " of its own size." if asked.endswith("%") else f" {KPIS[summary['kpi']].unit.strip('%')}".rstrip() + "."
    if small:
        names = [subject_of(summary, result) for result in results if key_of(result) in small]
        text += (
            f" That leaves out {counted(len(small), 'change')} shown only to be under {asked.removeprefix('±')} of "
            f"the figure compared with: {listed(names, most=3)}."
        )
    text += " Overloaded cases are left out." * (0 < len(overloaded) < len(summary["cases"]))
    text += " This is sampling error alone, without the luck of the log." * ("given_the_log" in results[0])
    return [text]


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
    gone = share_diverted(results[0])
    ships = f"{gone} of ships go elsewhere. The others" if gone else "ships"
    return (
        f"With {baseline}, {ships} wait {in_words(kpis['mean_wait_h'], 'h')} on average, "
        f"1 in 20 waits over {number(kpis['p95_wait_h']['mean'], 'h')}, and the berths are occupied "
        f"{number(kpis['berth_occupancy']['mean'], '%')} of the time."
    )


def _against_log(summary: Mapping[str, Any]) -> str:
    if "observed" not in summary:
        real_h = summary["scenario"].get("observed_mean_wait_h")
        return "" if real_h is None else f" In the real port they waited {number(real_h, 'h')}."
    observed = summary["observed"]
    return f" In the log, the {observed['calls']:,} ships waited {number(observed['mean_wait_h'], 'h')} on average."


def _with_other_traffic(summary: Mapping[str, Any], result: Result) -> str:
    own, other = traffic_in_words(result), traffic_in_words(pair_of(summary, result))
    traffic = f"changes the traffic from {other} to {own}" if own != other else "changes the mix of ships"
    lead, mean = f"{subject_of(summary, result)} {traffic} in the period", widest(result, "mean_wait_h")
    if mean["mean"] is None:
        return f"{lead}."
    if not is_significant(mean):
        return f"{lead}. The change in mean wait, {in_words(mean, 'h', '+')}, cannot be told from noise."
    wait = f"{lead}. The mean wait is then {in_words(size_of(mean), 'h')}"
    return f"{wait} longer." if mean["mean"] > 0 else f"{wait} shorter, which is not counted as a gain."


def _comparison(summary: Mapping[str, Any], result: Result) -> str:
    subject, differences = subject_of(summary, result), result["change"]
    mean, worst = widest(result, "mean_wait_h"), differences["max_wait_h"]
    if mean["mean"] is None:
        return f"{subject} cannot be judged, because no ship arrived either with it or without it."
    if _loses_ships(result):
        lead = f"{subject} {calls_won_or_lost(summary, result)}. For those that stay,"
        if not is_significant(mean):
            return f"{lead} the change in mean wait, {in_words(mean, 'h', '+')}, cannot be told from noise."
        verdict = "longer" if mean["mean"] > 0 else "shorter, which is not counted as a gain"
        return f"{lead} the mean wait is {in_words(size_of(mean), 'h')} {verdict}."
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
    same_ships = result.get("diversions") != FEWER  # Ships that are won back may simply be slower ones.
    if same_ships and is_significant(mean) and is_significant(stay) and stay["mean"] / mean["mean"] < -0.25:
        longer = "longer" if stay["mean"] > 0 else "less"
        sentence += f"; but ships spend {interval(size_of(stay), 'h')[0]} {longer} at the berth"
    return f"{sentence}."


def _on_rehandles(summary: Mapping[str, Any], result: Result) -> str:
    change, stay = (result["change"].get(kpi) for kpi in ("rehandles", "liner_at_berth_h"))
    if result["judged"] != "stowage" or not change or not is_significant(change):
        return ""
    amount, other = in_words(size_of(change)), pair_of(summary, result)
    sentence = f"{subject_of(summary, result)} needs {amount} {'fewer' if change['mean'] < 0 else 'more'} rehandles"
    whose = "the baseline" if is_against_baseline(summary, result) else other["stowage"]
    sentence += f" than {whose}'s {number(other['kpis']['rehandles']['mean'])}"
    if is_significant(stay):
        sentence += (
            f", and {interval(size_of(stay), 'h')[0]} {'less' if stay['mean'] < 0 else 'more'} at the berth per call"
        )
    return f"{sentence}. "
