"""What one change does, in a few whole sentences."""

from collections.abc import Iterator
from dataclasses import dataclass

from ....policies.notices import Notice, doubt, term
from ....sim.measures.intervals import size_of
from ....sim.measures.kpis import KPIS
from ....sim.studies.analysis.lost_calls import COUNT_LOST_CALLS, FEWER, MORE
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.summary import StudySummary
from ...wording.numbers import as_change, in_words, interval, is_significant, lowered, number, sentences
from ...wording.translation import _
from ..naming import leaves_cargo, overload_caution, pair_of, phrase_of, subject_of, traffic_in_words
from ..signs import clear_sign, mean_of
from .container_terminals import on_windows_kept
from .fuel_and_windows import on_fuel, on_slowing
from .lost_calls import on_diversions
from .money import (
    on_break_even,
    on_fuel_left_out,
    on_gaps,
    on_once,
    on_prerequisites,
    on_saving,
    on_ship_days,
    on_verdict,
)
from .overloads import on_queues, pools_an_overload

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


def answer_for(summary: StudySummary, result: Result) -> Answer:
    """Money leads where it is known, then fuel, the user's own KPI or rehandles, and last the mean wait."""
    if not result.same_traffic:
        return _with_other_traffic(summary, result)
    lead, rest = "", list[tuple[str, bool]]()
    has_verdict, slows = bool(on_verdict(summary, result, _("It"))), bool(on_fuel(summary, result, _("It")))
    is_pooled = pools_an_overload(summary, result)
    wait_falls = clear_sign(result.widest(MEAN_WAIT)) < 0 and not overload_caution(summary, result)
    topics = [  # Each with whether it must be told even if another leads.
        (on_verdict, True),
        (on_once, True),
        (on_break_even, True),
        (on_fuel, True),
        (on_chosen_kpi, True),
        (_on_lost_ships, True),
        (_on_rehandles, True),
        *([(_on_wait, not (has_verdict and wait_falls))] if wait_falls or is_pooled or not slows else []),
    ]
    for topic, is_needed in topics:
        if not lead:
            lead = topic(summary, result, subject_of(summary, result))
        else:
            rest.append((topic(summary, result, _("It")), is_needed))
    rest += [
        ("" if is_pooled else _on_longer_stay(result), True),
        (on_slowing(summary, result), False),
        (_on_departures(result) if slows else "", True),
        (on_diversions(summary, result, _("It")) if result.diversions == FEWER else "", True),
        (on_windows_kept(summary, result), result.policy == "windows"),
        (on_saving(summary, result), True),
        (on_ship_days(summary, result), False),
        (on_gaps(result), True),
        (on_fuel_left_out(result), True),
        (on_prerequisites(summary, result), True),
        (overload_caution(summary, result) if slows or summary.kpi != MEAN_WAIT else "", True),
    ]
    cautions = sentences(*(text for text, is_needed in rest if is_needed))
    return Answer(result, lead, cautions, sentences(*(text for text, is_needed in rest)))


def on_worst_wait(summary: StudySummary, result: Result) -> Iterator[Notice]:
    """Where the mean wait hides a longer worst one."""
    worst = result.change["max_wait_h"]
    if mean_of(worst) <= 0 or clear_sign(result.widest(MEAN_WAIT)) > 0 or pools_an_overload(summary, result):
        return
    change, amount = phrase_of(summary, result), term("estimated-hours", estimate=worst)
    if is_significant(worst):
        yield doubt("worst-wait-grows", change=change, amount=amount)
    elif mean_of(worst) > 0.1 * mean_of(result.kpis["max_wait_h"]):
        yield doubt("worst-wait-may-grow", change=change, amount=amount)


def on_chosen_kpi(summary: StudySummary, result: Result, subject: str) -> str:
    if (kpi := summary.kpi) == MEAN_WAIT or (change := result.widest(kpi))["mean"] is None:
        return ""
    told = on_kpi(result, kpi, subject)
    is_better = is_significant(change) and (mean_of(change) > 0) == KPIS[kpi].more_is_better
    if is_better and result.diversions == MORE and kpi not in COUNT_LOST_CALLS:
        return sentences(told, _("That is not counted as a gain, since more ships go elsewhere."))
    if is_better and leaves_cargo(result) and kpi not in COUNT_LOST_CALLS:
        return sentences(told, _("That is not counted as a gain, since cargo is left behind."))
    return told


def on_kpi(result: Result, kpi: str, subject: str) -> str:
    (change, unit), label = as_change(result.widest(kpi), KPIS[kpi].unit), lowered(KPIS[kpi].label)
    if not any(change.values()):
        return _("{subject} makes no difference to the {label}.", subject=subject, label=label)
    if not is_significant(change):
        return _(
            "{subject} makes no clear difference to the {label}: {amount}.",
            subject=subject,
            label=label,
            amount=in_words(change, unit, "+"),
        )
    amount = in_words(size_of(change), unit)
    if (change["mean"] or 0) < 0:
        return _("{subject} cuts the {label} by {amount}.", subject=subject, label=label, amount=amount)
    if unit == "h":
        return _("{subject} lengthens the {label} by {amount}.", subject=subject, label=label, amount=amount)
    return _("{subject} raises the {label} by {amount}.", subject=subject, label=label, amount=amount)


def _on_lost_ships(summary: StudySummary, result: Result, subject: str) -> str:
    return on_diversions(summary, result, subject) if result.diversions == MORE else ""


def _on_wait(summary: StudySummary, result: Result, subject: str) -> str:
    mean, worst = result.widest(MEAN_WAIT), result.change["max_wait_h"]
    if mean["mean"] is None:
        return _("{subject} cannot be judged, because no ship arrived either with it or without it.", subject=subject)
    if pools_an_overload(summary, result):
        return on_queues(summary, result, subject)
    amount = in_words(size_of(mean), "h")
    if leaves_cargo(result) and clear_sign(mean) < 0:
        return _(
            "{subject} leaves cargo behind, so a mean wait that is {amount} shorter is not counted as a gain.",
            subject=subject,
            amount=amount,
        )
    if result.diversions == MORE and is_significant(mean):
        if mean["mean"] > 0:
            return _("For those that stay, the mean wait is {amount} longer.", amount=amount)
        return _(
            "For those that stay, the mean wait is {amount} shorter, which is not counted as a gain.", amount=amount
        )
    if clear_sign(mean) * clear_sign(worst) > 0:
        worst_amount = interval(size_of(worst), "h")[0]
        if mean["mean"] > 0:
            return _(
                "{subject} lengthens the mean wait by {amount}, and the worst wait by {worst_amount}.",
                subject=subject,
                amount=amount,
                worst_amount=worst_amount,
            )
        return _(
            "{subject} cuts the mean wait by {amount}, and the worst wait by {worst_amount}.",
            subject=subject,
            amount=amount,
            worst_amount=worst_amount,
        )
    return on_kpi(result, MEAN_WAIT, subject)


def _on_longer_stay(result: Result) -> str:
    """Where much of a change in the wait only moves to the berth. Ships that are won back may simply be slower ones."""
    mean, stay = result.widest(MEAN_WAIT), result.change["mean_at_berth_h"]
    if result.diversions in (MORE, FEWER) or not is_significant(mean) or not is_significant(stay):
        return ""
    if mean_of(stay) / mean_of(mean) >= -0.25:
        return ""
    amount = interval(size_of(stay), "h")[0]
    if mean_of(stay) > 0:
        return _("Ships queue less, but spend {amount} longer at the berth.", amount=amount)
    return _("Ships queue longer, but spend {amount} less at the berth.", amount=amount)


def _on_departures(result: Result) -> str:
    later = result.widest("mean_in_port_h")
    if not is_significant(later):
        return _("There is no clear change in when ships leave.")
    amount = in_words(size_of(later), "h")
    return (
        _("Ships leave {amount} later.", amount=amount)
        if (later["mean"] or 0) > 0
        else _("Ships leave {amount} sooner.", amount=amount)
    )


def _on_rehandles(summary: StudySummary, result: Result, subject: str) -> str:
    change, stay = (result.change.get(kpi) for kpi in ("rehandles", "liner_at_berth_h"))
    if result.judged != "stowage" or not change or not is_significant(change):
        return ""
    amount, before = in_words(size_of(change)), number(pair_of(summary, result).mean("rehandles"))
    if mean_of(change) < 0:
        told = _(
            "{subject} cuts the rehandles in the period by {amount}, from {before}.",
            subject=subject,
            amount=amount,
            before=before,
        )
    else:
        told = _(
            "{subject} raises the rehandles in the period by {amount}, from {before}.",
            subject=subject,
            amount=amount,
            before=before,
        )
    if not stay or not is_significant(stay):
        return told
    hours = interval(size_of(stay), "h")[0]
    if mean_of(stay) < 0:
        return sentences(told, _("It shortens a liner's call by {hours}.", hours=hours))
    return sentences(told, _("It lengthens a liner's call by {hours}.", hours=hours))


def _with_other_traffic(summary: StudySummary, result: Result) -> Answer:
    change, mean = phrase_of(summary, result), result.widest(MEAN_WAIT)
    amount = in_words(size_of(mean), "h")
    if mean["mean"] is None:
        lead = _("With {change}, there are no waits to compare.", change=change)
    elif pools_an_overload(summary, result):
        lead = on_queues(summary, result, subject_of(summary, result))
    elif not is_significant(mean):
        lead = _(
            "With {change}, there is no clear change in the mean wait: {amount}.",
            change=change,
            amount=in_words(mean, "h", "+"),
        )
    elif mean["mean"] > 0:
        lead = _("With {change}, the mean wait is {amount} longer.", change=change, amount=amount)
    else:
        lead = _(
            "With {change}, the mean wait is {amount} shorter, which is not counted as a gain.",
            change=change,
            amount=amount,
        )
    after, before = traffic_in_words(result), traffic_in_words(pair_of(summary, result))
    traffic = (
        _("The traffic goes from {before} to {after}.", before=before, after=after)
        if after != before
        else _("The mix of ships changes.")
    )
    kpi, caution = summary.kpi, overload_caution(summary, result)
    chosen = on_kpi(result, kpi, _("It")) if kpi != MEAN_WAIT and result.change[kpi]["mean"] is not None else ""
    rest = sentences(traffic, chosen, on_diversions(summary, result, _("It")), caution if chosen else "")
    return Answer(result, lead, rest, rest)
