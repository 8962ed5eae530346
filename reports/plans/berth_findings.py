"""What a berth plan comes to, in whole sentences."""

from collections.abc import Iterator
from datetime import timedelta
from math import isfinite

import numpy as np

from ...policies.berth.model.problem import EARLY_LATE, OBJECTIVES, BerthPlan
from ...policies.berth.present.problem import PresentProblem
from ...policies.errors import counted, listed
from ...scenarios.readers.lineups.lineup import Lineup, details_of
from ...sim.measures.intervals import size_of
from ...sim.planning.outlook import Outlook, Ranges
from ...sim.studies.titles import policy_title
from ..wording.numbers import in_words, is_significant, number

_WORTH_NAMING = 0.1
_STARVED_H, _STARVED = 12, 1.5
"""A ship pays for a plan if it waits this much longer, and this many times as long, as any would in turn."""
_FOR_MONEY = "To plan for money instead of hours, add --weights demurrage."


def plan_findings(lineup: Lineup, outlook: Outlook, policy: str) -> list[str]:
    """For the terminal."""
    sentences = [value_in_words(outlook.plan, policy), *against_fcfs(lineup, outlook), *on_the_price(outlook)]
    sentences += advice(outlook)
    if ranges := outlook.ranges:
        sentences += [*on_risks(outlook, ranges), *on_replanning(lineup, ranges)]
    return sentences


def value_in_words(plan: BerthPlan, policy: str) -> str:
    problem, title = plan.problem, policy_title(policy)
    is_weighted = problem.objective in ("time-in-port", "wait") and (problem.weight != 1).any()
    measure = f"{OBJECTIVES[problem.objective]}, weighted," if is_weighted else OBJECTIVES[problem.objective]

    def shown(value: float) -> str:
        return hours(value) if problem.objective == EARLY_LATE else f"{hours(value)} h"

    if plan.optimal:
        return f"{measure} is {shown(plan.value)} with “{title}”, and no plan is better."
    sentence = f"{measure} is {shown(plan.value)} with “{title}”."
    if plan.bound is None:
        return sentence
    floor = shown(np.floor(plan.bound * 100) / 100)
    return f"{sentence} No plan is below {floor}; the search stopped before closing that gap."


def answer(lineup: Lineup, plan: BerthPlan) -> str:
    """The next berthing, if the plan starts from the present."""
    problem = plan.problem
    if not isinstance(problem, PresentProblem) or not isfinite(problem.now_h) or not len(problem.open_ships):
        ships, wait_h = counted(len(problem.ships), "ship"), float(np.mean(plan.start_h - problem.arrival_h))
        return f"This plan serves {ships} with a mean wait of {number(wait_h, 'h')}."
    at = problem.open_ships[np.argmin(plan.start_h[problem.open_ships])]
    ship, berth, start_h = problem.ships[at], problem.berths[plan.berth[at]], plan.start_h[at]
    if start_h < problem.now_h + 1e-6:
        return f"Berth {ship} next, now, at berth {berth}."
    if lineup.start:
        return f"Berth {ship} next, on {day_and_time(lineup, start_h)}, at berth {berth}."
    return f"Berth {ship} next, at hour {hours(start_h)}, at berth {berth}."


def against_fcfs(lineup: Lineup, outlook: Outlook) -> Iterator[str]:
    own, other = outlook.totals, outlook.fcfs_totals
    if np.allclose(outlook.plan.start_h, outlook.fcfs.start_h):
        yield "First come, first served gives the same times."
    else:
        saved_h = round(float(other.in_port_h - own.in_port_h), 1)
        yield " ".join([_on_time(saved_h), *_on_demurrage(lineup, _demurrage_saved(outlook))])
    if (missed := int(other.missed_deadlines - own.missed_deadlines)) > 0:
        yield f"First come, first served would also miss {counted(missed, 'deadline')} that this plan keeps."


def _on_time(saved_h: float) -> str:
    if saved_h > 0:
        return f"Against first come, first served, the plan saves {hours(saved_h)} h in port."
    if saved_h < 0:
        return f"Against first come, first served, the plan adds {hours(-saved_h)} h in port."
    return "Against first come, first served, the plan saves no time in port."


def _on_demurrage(lineup: Lineup, saved: float | None) -> Iterator[str]:
    if saved is None:
        return
    if saved > 0:
        yield f"It saves {amount(lineup, saved)} in demurrage."
    elif saved < 0:
        yield f"It adds {amount(lineup, -saved)} in demurrage."
    else:
        yield "It saves no demurrage."


def _demurrage_saved(outlook: Outlook) -> float | None:
    own, other = outlook.totals.demurrage, outlook.fcfs_totals.demurrage
    return None if own is None or other is None else round(float(other - own))


def on_the_price(outlook: Outlook) -> Iterator[str]:
    waits_h, in_turn_h = (own.start_h - own.problem.arrival_h for own in (outlook.plan, outlook.fcfs))
    if waits_h.max() > max(_STARVED * in_turn_h.max(), in_turn_h.max() + _STARVED_H):
        yield (
            f"{outlook.plan.problem.ships[int(waits_h.argmax())]} waits {waits_h.max():,.0f} h under this plan, where "
            f"no ship would wait over {in_turn_h.max():,.0f} h in turn. A deadline would protect it."
        )


def advice(outlook: Outlook) -> list[str]:
    """For whoever runs the command."""
    return [_FOR_MONEY] if (_demurrage_saved(outlook) or 0) < 0 and (outlook.plan.problem.weight == 1).all() else []


def on_risks(outlook: Outlook, ranges: Ranges) -> Iterator[str]:
    names, kept = outlook.plan.problem.ships, ranges.kept
    low_h, high_h = np.quantile(kept.wait_h, [0.1, 0.9])
    yield (
        f"With errors in ETAs and handling, ships wait {kept.wait_h.mean():,.0f} h in all (80% range {low_h:,.0f} to "
        f"{high_h:,.0f}) if the order is kept, where the plan has {float(outlook.totals.wait_h):,.0f} h."
    )
    at_risk = [at for at in np.argsort(-np.nan_to_num(ranges.late_chance)) if ranges.late_chance[at] >= _WORTH_NAMING]
    if at_risk:
        chances = listed((f"{names[at]} {ranges.late_chance[at]:.0%}" for at in at_risk), most=6)
        yield f"The chance of missing the deadline is highest for: {chances}."


def on_replanning(lineup: Lineup, ranges: Ranges) -> list[str]:
    gain_h, gain = ranges.gain_from_replanning("in_port_h"), ranges.gain_from_replanning("demurrage")
    assert gain_h
    if not is_significant(gain_h):
        return ["Planning again as things happen makes no clear difference to the time in port."]
    time = in_words(size_of(gain_h), "h")
    if (gain_h["mean"] or 0) > 0:
        sentences = [f"Planning again as things happen saves {time} in port."]
    else:
        sentences = [f"Planning again as things happen adds {time} in port."]
        if (details := details_of(lineup)) and details.calendar:
            sentences.append("Those quick plans put ships in order without regard to closures and tides.")
    if gain and is_significant(gain):
        roughly = float(f"{gain['mean']:.2g}")
        if roughly > 0:
            sentences.append(f"It saves about {amount(lineup, roughly)} in demurrage.")
        else:
            sentences.append(f"It adds about {amount(lineup, -roughly)} in demurrage.")
    return [" ".join(sentences)]


def currency_of(lineup: Lineup) -> str:
    details = details_of(lineup)
    return details.charters.currency if details and details.charters else ""


def amount(lineup: Lineup, value: float) -> str:
    currency = currency_of(lineup)
    return f"{currency} {value:,.0f}" if currency else f"{value:,.0f} (currency not given)"


def hours(value: float) -> str:
    return f"{round(value, 2) + 0.0:,.2f}".rstrip("0").rstrip(".")


def when(lineup: Lineup, hour: float) -> str:
    if lineup.start is None:
        return hours(hour)
    return (lineup.start + timedelta(minutes=round(60 * min(hour, 6e7)))).isoformat(" ", "minutes")


def day_and_time(lineup: Lineup, hour: float) -> str:
    """For people: "Wed 23 Dec 06:00"."""
    if lineup.start is None:
        return hours(round(hour, 1))
    moment = lineup.start + timedelta(minutes=round(60 * min(hour, 6e7)))
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}"
