"""What a berth plan comes to, in whole sentences."""

from collections.abc import Iterator
from datetime import timedelta
from math import isfinite

import numpy as np

from ...policies.berth.present.problem import PresentProblem
from ...policies.berth.problem import EARLY_LATE, OBJECTIVES, BerthPlan
from ...policies.errors import counted, listed
from ...scenarios.readers.lineups import Lineup, details_of
from ...sim.measures.intervals import size_of
from ...sim.planning.outlook import Outlook, Ranges
from ..common.wording import in_words, is_significant

_WORTH_NAMING = 0.1


def plan_findings(lineup: Lineup, outlook: Outlook, policy: str) -> list[str]:
    sentences = [value_in_words(outlook.plan, policy), *against_fcfs(lineup, outlook)]
    return sentences + (on_ranges(lineup, outlook, outlook.ranges) if outlook.ranges else [])


def value_in_words(plan: BerthPlan, policy: str) -> str:
    problem = plan.problem
    weighted = ", weighted," * bool(problem.objective in ("time-in-port", "wait") and (problem.weight != 1).any())
    unit = "" if problem.objective == EARLY_LATE else " h"
    sentence = f"{OBJECTIVES[problem.objective]}{weighted} is {hours(plan.value)}{unit} with {policy}"
    if plan.optimal:
        return f"{sentence}, and no plan is better."
    if plan.bound is None:
        return f"{sentence}."
    floor = hours(np.floor(plan.bound * 100) / 100)
    return f"{sentence}. No plan is below {floor}{unit}; the search stopped before closing that gap."


def next_berthing(lineup: Lineup, plan: BerthPlan) -> str | None:
    problem = plan.problem
    if not isinstance(problem, PresentProblem) or not isfinite(problem.now_h) or not len(problem.open_ships):
        return None
    ship = problem.open_ships[np.argmin(plan.start_h[problem.open_ships])]
    is_now = plan.start_h[ship] < problem.now_h + 1e-6
    time = (
        "now"
        if is_now
        else f"on {day_and_time(lineup, plan.start_h[ship])}"
        if lineup.start
        else f"at hour {hours(plan.start_h[ship])}"
    )
    return f"Berth {problem.ships[ship]} next, {time}, at berth {problem.berths[plan.berth[ship]]}."


def against_fcfs(lineup: Lineup, outlook: Outlook) -> Iterator[str]:
    own, other = outlook.totals, outlook.fcfs_totals
    saved_h = round(float(other.in_port_h - own.in_port_h), 1)
    saved = 0.0 if own.demurrage is None or other.demurrage is None else round(float(other.demurrage - own.demurrage))
    time = (
        f"{'saves' if saved_h > 0 else 'adds'} {hours(abs(saved_h))} h in port" if saved_h else "saves no time in port"
    )
    cost = (
        f"{'saves' if saved > 0 else 'adds'} {amount(lineup, abs(saved))} in demurrage"
        if saved
        else "none in demurrage"
    )
    is_same = np.allclose(outlook.plan.start_h, outlook.fcfs.start_h)
    if is_same:
        yield "First come, first served gives the same times."
    else:
        link = ", but" if saved * saved_h < 0 else ", and"
        yield f"Against first come, first served, it {time}" + (
            f"{link} {cost}." if saved or (own.demurrage is not None and not saved_h) else "."
        )
    waits_h, in_turn_h = (own.start_h - own.problem.arrival_h for own in (outlook.plan, outlook.fcfs))
    if waits_h.max() > max(1.5 * in_turn_h.max(), in_turn_h.max() + 12):
        yield (
            f"{outlook.plan.problem.ships[int(waits_h.argmax())]} pays for it, and waits {waits_h.max():,.0f} h where "
            f"no ship would wait over {in_turn_h.max():,.0f} h in turn. A deadline would protect it."
        )
    if saved < 0 and (outlook.plan.problem.weight == 1).all():
        yield "To plan for money instead of hours, add --weights demurrage."
    if (missed := int(other.missed_deadlines - own.missed_deadlines)) > 0:
        yield f"First come, first served would also miss {counted(missed, 'deadline')} that this plan keeps."


def on_ranges(lineup: Lineup, outlook: Outlook, ranges: Ranges) -> list[str]:
    names, kept = outlook.plan.problem.ships, ranges.kept
    low_h, high_h = np.quantile(kept.wait_h, [0.1, 0.9])
    sentences = [
        f"With errors in ETAs and handling, ships wait {kept.wait_h.mean():,.0f} h in all (80% range {low_h:,.0f} to "
        f"{high_h:,.0f}) if the order is kept, where the plan has {float(outlook.totals.wait_h):,.0f} h."
    ]
    at_risk = [at for at in np.argsort(-np.nan_to_num(ranges.late_chance)) if ranges.late_chance[at] >= _WORTH_NAMING]
    if at_risk:
        chances = listed((f"{names[at]} {ranges.late_chance[at]:.0%}" for at in at_risk), most=6)
        sentences.append(f"The chance of missing the deadline is highest for: {chances}.")
    gain_h, gain = ranges.gain_from_replanning("in_port_h"), ranges.gain_from_replanning("demurrage")
    assert gain_h
    if not is_significant(gain_h):
        return [*sentences, "Planning again as things happen makes no clear difference to the time in port."]
    sentence = (
        f"Planning again as things happen {'saves' if (gain_h['mean'] or 0) > 0 else 'adds'} "
        f"{in_words(size_of(gain_h), 'h')} in port"
    )
    if gain and is_significant(gain):
        roughly = float(f"{gain['mean']:.2g}")
        sentence += f", and {'saves' if roughly > 0 else 'adds'} about {amount(lineup, abs(roughly))} in demurrage"
    return [*sentences, f"{sentence}."]


def amount(lineup: Lineup, value: float) -> str:
    details = details_of(lineup)
    return f"{details.charters.currency if details and details.charters else ''} {value:,.0f}".strip()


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
