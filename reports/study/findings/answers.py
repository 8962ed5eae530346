"""What one change does, in a few whole sentences."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ....sim.measures.intervals import size_of
from ....sim.measures.kpis import KPIS
from ....sim.studies.analysis.comparisons import widest
from ....sim.studies.analysis.lost_calls import COUNT_LOST_CALLS, FEWER, MORE
from ....sim.studies.analysis.results import Result
from ...wording.numbers import as_change, in_words, interval, is_significant, lowered, number, sentences
from ..naming import overload_caution, pair_of, phrase_of, subject_of, traffic_in_words
from .container_terminals import on_windows_kept
from .fuel_and_windows import on_fuel, on_slowing
from .lost_calls import on_diversions
from .money import on_break_even, on_fuel_left_out, on_prerequisites, on_saving, on_ship_days, on_verdict

MEAN_WAIT = "mean_wait_h"


@dataclass(frozen=True)
class Answer:
    result: Result
    lead: str
    """One sentence that names the change."""
    cautions: str
    """What must follow the lead, however little room there is."""
    rest: str
    """All that follows the lead where there is room, with the cautions."""

    def text(self, *, is_brief: bool = False) -> str:
        return sentences(self.lead, self.cautions if is_brief else self.rest)


def answer_for(summary: Mapping[str, Any], result: Result) -> Answer:
    """Money leads where it is known, then fuel, the user's own KPI or rehandles, and last the mean wait."""
    if not result["same_traffic"]:
        return _with_other_traffic(summary, result)
    lead, rest = "", list[tuple[str, bool]]()
    has_verdict, slows = bool(on_verdict(summary, result, "it")), bool(on_fuel(summary, result, "it"))
    wait_falls = is_significant(wait := widest(result, MEAN_WAIT)) and (wait["mean"] or 0) < 0
    topics = [  # Each with whether it must be told even if another leads.
        (on_verdict, True),
        (on_break_even, True),
        (on_fuel, True),
        (on_chosen_kpi, True),
        (_on_lost_ships, True),
        (_on_rehandles, True),
        *([(_on_wait, not (has_verdict and wait_falls))] if wait_falls or not slows else []),
    ]
    for topic, is_needed in topics:
        if not lead:
            lead = topic(summary, result, subject_of(summary, result))
        else:
            rest.append((topic(summary, result, "it"), is_needed))
    rest += [
        (_on_longer_stay(result), True),
        (on_slowing(summary, result), False),
        (_on_departures(result) if slows else "", True),
        (on_diversions(summary, result, "it") if result.get("diversions") == FEWER else "", True),
        (on_windows_kept(summary, result), result["policy"] == "windows"),
        (on_saving(summary, result), True),
        (on_ship_days(summary, result), False),
        (on_fuel_left_out(result), True),
        (on_prerequisites(summary, result), True),
        (overload_caution(summary, result), True),
    ]
    cautions = sentences(*(text for text, is_needed in rest if is_needed))
    return Answer(result, sentences(lead), cautions, sentences(*(text for text, _ in rest)))


def on_worst_wait(summary: Mapping[str, Any], result: Result) -> str:
    """Where the mean wait hides a longer worst one."""
    mean, worst = widest(result, MEAN_WAIT), result["change"]["max_wait_h"]
    if (worst["mean"] or 0) <= 0 or (is_significant(mean) and (mean["mean"] or 0) > 0):
        return ""
    amount = interval(worst, "h")[0]
    if not is_significant(worst):
        is_large = worst["mean"] > 0.1 * result["kpis"]["max_wait_h"]["mean"]
        doubt = f"With {phrase_of(summary, result)}, the worst wait may grow by about {amount}. More runs would tell."
        return doubt if is_large else ""
    return f"With {phrase_of(summary, result)}, some ships fare worse: the worst wait grows by {amount}."


def on_chosen_kpi(summary: Mapping[str, Any], result: Result, subject: str) -> str:
    if (kpi := summary["kpi"]) == MEAN_WAIT or (change := widest(result, kpi))["mean"] is None:
        return ""
    told = on_kpi(result, kpi, subject)
    is_better = is_significant(change) and (change["mean"] > 0) == KPIS[kpi].more_is_better
    if is_better and result.get("diversions") == MORE and kpi not in COUNT_LOST_CALLS:
        return f"{told} That is not counted as a gain, since more ships go elsewhere."
    return told


def on_kpi(result: Result, kpi: str, subject: str) -> str:
    (change, unit), label = as_change(widest(result, kpi), KPIS[kpi].unit), lowered(KPIS[kpi].label)
    if not any(change.values()):
        return f"{subject} makes no difference to the {label}."
    if not is_significant(change):
        return f"{subject} makes no clear difference to the {label}: {in_words(change, unit, '+')}."
    amount = in_words(size_of(change), unit)
    if (change["mean"] or 0) < 0:
        return f"{subject} cuts the {label} by {amount}."
    if unit == "h":
        return f"{subject} lengthens the {label} by {amount}."
    return f"{subject} raises the {label} by {amount}."


def _on_lost_ships(summary: Mapping[str, Any], result: Result, subject: str) -> str:
    return on_diversions(summary, result, subject) if result.get("diversions") == MORE else ""


def _on_wait(_: Mapping[str, Any], result: Result, subject: str) -> str:
    mean, worst = widest(result, MEAN_WAIT), result["change"]["max_wait_h"]
    if mean["mean"] is None:
        return f"{subject} cannot be judged, because no ship arrived either with it or without it."
    amount = in_words(size_of(mean), "h")
    if result.get("diversions") == MORE and is_significant(mean):
        if mean["mean"] > 0:
            return f"For those that stay, the mean wait is {amount} longer."
        return f"For those that stay, the mean wait is {amount} shorter, which is not counted as a gain."
    if is_significant(mean) and is_significant(worst) and mean["mean"] * worst["mean"] > 0:
        its_amount = interval(size_of(worst), "h")[0]
        if mean["mean"] > 0:
            return f"{subject} lengthens the mean wait by {amount}, and the worst wait by {its_amount}."
        return f"{subject} cuts the mean wait by {amount}, and the worst wait by {its_amount}."
    return on_kpi(result, MEAN_WAIT, subject)


def _on_longer_stay(result: Result) -> str:
    """Where much of a change in the wait only moves to the berth. Ships that are won back may simply be slower ones."""
    mean, stay = widest(result, MEAN_WAIT), result["change"]["mean_at_berth_h"]
    if result.get("diversions") in (MORE, FEWER) or not is_significant(mean) or not is_significant(stay):
        return ""
    if stay["mean"] / mean["mean"] >= -0.25:
        return ""
    amount = interval(size_of(stay), "h")[0]
    if stay["mean"] > 0:
        return f"Ships queue less, but spend {amount} longer at the berth."
    return f"Ships queue longer, but spend {amount} less at the berth."


def _on_departures(result: Result) -> str:
    later = widest(result, "mean_in_port_h")
    if not is_significant(later):
        return "There is no clear change in when ships leave."
    amount = in_words(size_of(later), "h")
    return f"Ships leave {amount} later." if (later["mean"] or 0) > 0 else f"Ships leave {amount} sooner."


def _on_rehandles(summary: Mapping[str, Any], result: Result, subject: str) -> str:
    change, stay = (result["change"].get(kpi) for kpi in ("rehandles", "liner_at_berth_h"))
    if result["judged"] != "stowage" or not change or not is_significant(change):
        return ""
    amount, before = in_words(size_of(change)), number(pair_of(summary, result)["kpis"]["rehandles"]["mean"])
    if change["mean"] < 0:
        told = f"{subject} cuts the rehandles in the period by {amount}, from {before}."
    else:
        told = f"{subject} raises the rehandles in the period by {amount}, from {before}."
    if not is_significant(stay):
        return told
    hours = interval(size_of(stay), "h")[0]
    if stay["mean"] < 0:
        return f"{told} It shortens a liner's call by {hours}."
    return f"{told} It lengthens a liner's call by {hours}."


def _with_other_traffic(summary: Mapping[str, Any], result: Result) -> Answer:
    change, mean = phrase_of(summary, result), widest(result, MEAN_WAIT)
    amount = in_words(size_of(mean), "h")
    if mean["mean"] is None:
        lead = f"With {change}, there are no waits to compare."
    elif not is_significant(mean):
        lead = f"With {change}, there is no clear change in the mean wait: {in_words(mean, 'h', '+')}."
    elif mean["mean"] > 0:
        lead = f"With {change}, the mean wait is {amount} longer."
    else:
        lead = f"With {change}, the mean wait is {amount} shorter, which is not counted as a gain."
    own, other = traffic_in_words(result), traffic_in_words(pair_of(summary, result))
    traffic = f"The traffic goes from {other} to {own}." if own != other else "The mix of ships changes."
    kpi, caution = summary["kpi"], overload_caution(summary, result)
    chosen = on_kpi(result, kpi, "it") if kpi != MEAN_WAIT and result["change"][kpi]["mean"] is not None else ""
    rest = sentences(traffic, chosen, on_diversions(summary, result, "it"), caution)
    return Answer(result, lead, rest, rest)
