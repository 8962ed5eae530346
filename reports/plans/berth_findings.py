"""What a berth plan comes to, in whole sentences."""

from collections.abc import Iterator
from datetime import timedelta
from math import isfinite

import numpy as np

from ...policies.berth.model.problem import EARLY_LATE, BerthPlan
from ...policies.berth.present.problem import PresentProblem
from ...policies.notices import Notice, doubt, note, setting, term, texts
from ...scenarios.readers.lineups.lineup import Lineup, details_of
from ...sim.measures.intervals import size_of
from ...sim.planning.outlook import Outlook, Ranges
from ..wording.berth_objectives import OBJECTIVE_TITLES
from ..wording.marks import N_
from ..wording.numbers import in_words, is_significant, number
from ..wording.title_words import policy_title
from ..wording.translation import _, translate

_WORTH_NAMING = 0.1
_STARVED_H, _STARVED = 12, 1.5
"""A ship pays for a plan if it waits this much longer, and this many times as long, as any would in turn."""
_WEIGHTED = {"time-in-port": N_("Total weighted time in port"), "wait": N_("Total weighted wait")}


def plan_findings(lineup: Lineup, outlook: Outlook, policy: str) -> list[str]:
    """For the terminal."""
    sentences = [value_in_words(outlook.plan, policy), *against_fcfs(lineup, outlook)]
    sentences += texts([*on_the_price(outlook), *advice(outlook), *outlook.notices])
    if ranges := outlook.ranges:
        sentences += [*texts(on_risks(outlook, ranges)), *on_replanning(lineup, ranges)]
    return sentences


def value_in_words(plan: BerthPlan, policy: str) -> str:
    problem = plan.problem
    measures = OBJECTIVE_TITLES | _WEIGHTED if (problem.weight != 1).any() else OBJECTIVE_TITLES

    def shown(value: float) -> str:
        return hours(value) if problem.objective == EARLY_LATE else f"{hours(value)} h"

    facts = {
        "measure": translate(measures[problem.objective]),
        "value": shown(plan.value),
        "title": policy_title(policy),
    }
    if plan.optimal:
        return _("{measure} is {value} with the policy “{title}”, and no plan is better.", **facts)
    sentences = [_("{measure} is {value} with the policy “{title}”.", **facts)]
    if plan.bound is not None:
        floor = shown(np.floor(plan.bound * 100) / 100)
        sentences.append(_("No plan is below {floor}; the search stopped before closing that gap.", floor=floor))
    return " ".join(sentences)


def answer(lineup: Lineup, plan: BerthPlan) -> str:
    """The next berthing, if the plan starts from the present."""
    problem = plan.problem
    if not isinstance(problem, PresentProblem) or not isfinite(problem.now_h) or not len(problem.open_ships):
        wait = number(float(np.mean(plan.start_h - problem.arrival_h)), "h")
        return _("This plan serves {ships:#ship} with a mean wait of {wait}.", ships=len(problem.ships), wait=wait)
    at = problem.open_ships[np.argmin(plan.start_h[problem.open_ships])]
    names, start_h = {"ship": problem.ships[at], "berth": problem.berths[plan.berth[at]]}, plan.start_h[at]
    if start_h < problem.now_h + 1e-6:
        return _("Berth {ship} next, now, at berth {berth}.", **names)
    if lineup.start:
        return _("Berth {ship} next, on {time}, at berth {berth}.", time=day_and_time(lineup, start_h), **names)
    return _("Berth {ship} next, at hour {hour}, at berth {berth}.", hour=hours(start_h), **names)


def against_fcfs(lineup: Lineup, outlook: Outlook) -> Iterator[str]:
    planned, in_turn = outlook.totals, outlook.fcfs_totals
    if np.allclose(outlook.plan.start_h, outlook.fcfs.start_h):
        yield _("First come, first served gives the same times.")
    else:
        saved_h = round(float(in_turn.in_port_h - planned.in_port_h), 1)
        yield " ".join([_on_time(saved_h), *_on_demurrage(lineup, _demurrage_saved(outlook))])
    if (missed := int(in_turn.missed_deadlines - planned.missed_deadlines)) > 0:
        yield _("First come, first served would also miss {missed:#deadline} that this plan keeps.", missed=missed)


def _on_time(saved_h: float) -> str:
    if saved_h > 0:
        return _("Against first come, first served, the plan saves {hours} h in port.", hours=hours(saved_h))
    if saved_h < 0:
        return _("Against first come, first served, the plan adds {hours} h in port.", hours=hours(-saved_h))
    return _("Against first come, first served, the plan saves no time in port.")


def _on_demurrage(lineup: Lineup, saved: float | None) -> Iterator[str]:
    if saved is None:
        return
    if saved > 0:
        yield _("It saves {amount} in demurrage.", amount=amount(lineup, saved))
    elif saved < 0:
        yield _("It adds {amount} in demurrage.", amount=amount(lineup, -saved))
    else:
        yield _("It saves no demurrage.")


def _demurrage_saved(outlook: Outlook) -> float | None:
    planned, in_turn = outlook.totals.demurrage, outlook.fcfs_totals.demurrage
    return None if planned is None or in_turn is None else round(float(in_turn - planned))


def on_the_price(outlook: Outlook) -> Iterator[Notice]:
    waits_h, in_turn_h = (plan.start_h - plan.problem.arrival_h for plan in (outlook.plan, outlook.fcfs))
    if waits_h.max() > max(_STARVED * in_turn_h.max(), in_turn_h.max() + _STARVED_H):
        ship = outlook.plan.problem.ships[int(waits_h.argmax())]
        yield doubt("one-ship-pays-for-plan", ship=ship, wait_h=waits_h.max(), in_turn_h=in_turn_h.max())


def advice(outlook: Outlook) -> Iterator[Notice]:
    """For whoever runs the command."""
    if (_demurrage_saved(outlook) or 0) < 0 and (outlook.plan.problem.weight == 1).all():
        yield note("plan-counts-hours", remedy=setting("weights", "demurrage"))


def on_risks(outlook: Outlook, ranges: Ranges) -> Iterator[Notice]:
    names, waits_h, chance = outlook.plan.problem.ships, ranges.kept.wait_h, ranges.late_chance
    (low_h, high_h), planned_h = np.quantile(waits_h, [0.1, 0.9]), float(outlook.totals.wait_h)
    yield doubt("plan-wait-with-errors", wait_h=waits_h.mean(), low_h=low_h, high_h=high_h, planned_h=planned_h)
    if at_risk := [at for at in np.argsort(-np.nan_to_num(chance)) if chance[at] >= _WORTH_NAMING]:
        yield doubt(
            "deadlines-at-risk", ships=[term("ship-and-chance", ship=names[at], chance=chance[at]) for at in at_risk]
        )


def on_replanning(lineup: Lineup, ranges: Ranges) -> list[str]:
    gain_h, gain = ranges.gain_from_replanning("in_port_h"), ranges.gain_from_replanning("demurrage")
    if not gain_h:
        return []
    if not is_significant(gain_h):
        return [_("Planning again as things happen makes no clear difference to the time in port.")]
    time = in_words(size_of(gain_h), "h")
    if (gain_h["mean"] or 0) > 0:
        sentences = [_("Planning again as things happen saves {time} in port.", time=time)]
    else:
        sentences = [_("Planning again as things happen adds {time} in port.", time=time)]
    if gain and is_significant(gain):
        roughly = float(f"{gain['mean']:.2g}")
        if roughly > 0:
            sentences.append(_("It saves about {amount} in demurrage.", amount=amount(lineup, roughly)))
        else:
            sentences.append(_("It adds about {amount} in demurrage.", amount=amount(lineup, -roughly)))
    return [" ".join(sentences)]


def currency_of(lineup: Lineup) -> str:
    details = details_of(lineup)
    return details.charters.currency if details and details.charters else ""


def amount(lineup: Lineup, value: float) -> str:
    currency = currency_of(lineup)
    return f"{currency} {value:,.0f}" if currency else _("{value:,.0f} (currency not given)", value=value)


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
