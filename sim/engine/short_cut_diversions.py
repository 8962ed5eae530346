"""How the short cut decides whether a ship goes elsewhere: `diversions.py` and `expected_wait.py`, on bare columns.

It runs as plain Python or inside the short cut's kernel.
"""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from ...scenarios.world.layout import usual_downtimes_h
from ...scenarios.world.traffic.ships import Traffic
from .case import Case
from .clock import SAME_INSTANT_H
from .diversions import ROUNDING_H


class PlannerFacts(NamedTuple):
    """What decides whether ships go elsewhere: by call, and then by berth."""

    arrival_h: Any
    limit_h: Any
    ready_h: Any
    usual_ready_h: Any
    estimated_handling_h: Any
    mean_gap_h: Any
    usual_downtimes_h: Any


def planner_facts(case: Case, traffic: Traffic) -> PlannerFacts:
    classes = case.scenario.ships.values()
    limit_h = np.array([inf if ships.diverts_after_h is None else ships.diverts_after_h for ships in classes], float)
    usual_h = np.array([ships.readiness_h.average for ships in classes], float)[traffic.ship_class]
    readiness_h = np.where(traffic.known_readiness_h < inf, traffic.known_readiness_h, usual_h)
    return PlannerFacts(
        *(np.append(traffic.arrival_h, inf), limit_h[traffic.ship_class]),
        *(traffic.ready_h, traffic.arrival_h + readiness_h, traffic.estimated_handling_h),
        np.array([site.group.mean_gap_h for site in case.sites], float),
        np.array([usual_downtimes_h(site) for site in case.sites], float),
    )


def join_anchorage(at_anchor: list[int], call: int, known: PlannerFacts, rank: Any, berth_of: Any) -> None:
    """Bring the ships at anchor, in their turn, up to the arrival of `call`.

    Ships that arrive at the same instant and never go elsewhere are there already.
    """
    if known.limit_h[call] == inf:
        _insert(at_anchor, call, rank)
        return
    kept = 0
    for other in at_anchor:
        if berth_of[other] == -1:
            at_anchor[kept], kept = other, kept + 1
    del at_anchor[kept:]
    other = call
    while known.arrival_h[other] <= known.arrival_h[call] + SAME_INSTANT_H:
        if other == call or known.limit_h[other] == inf:
            _insert(at_anchor, other, rank)
        other += 1


def _insert(at_anchor: list[int], call: int, rank: Any) -> None:
    at = len(at_anchor)
    while at and rank[at_anchor[at - 1]] > rank[call]:
        at -= 1
    if not at or at_anchor[at - 1] != call:
        at_anchor.insert(at, call)


def expected_release_h(known: PlannerFacts, berth: int, stay: tuple[float, float, float, float], now_h: float) -> float:
    """As `ExpectedBerth` has it. The true times of the berth's last stay tell only what has happened by now."""
    due_h, departed_h, changeover_h, down_h = stay
    cleared_h = departed_h + changeover_h
    if departed_h > now_h + SAME_INSTANT_H:
        return max(now_h, due_h) + known.mean_gap_h[berth]
    if cleared_h > now_h + SAME_INSTANT_H:
        return departed_h + known.mean_gap_h[berth]
    if cleared_h + down_h <= now_h + SAME_INSTANT_H:
        return now_h
    usual_h = known.usual_downtimes_h[berth]
    longer_h = [hours for hours in usual_h if cleared_h + hours > now_h]
    return cleared_h + sum(longer_h) / len(longer_h) if longer_h else now_h + sum(usual_h) / len(usual_h)


def is_berthed_in_time(
    arriving: int,
    at_anchor: list[int],
    free_h: list[float],
    known: PlannerFacts,
    fit_row: Any,
    fastest_first: Any,
    speeds: Any,
) -> bool:
    """As `is_berthed_by`, for berths that never close. `free_h` is used up."""
    now_h = time_h = known.arrival_h[arriving]
    latest_h = _expected_ready_h(known, arriving, now_h) + known.limit_h[arriving] + ROUNDING_H
    waiting = at_anchor.copy()
    while time_h <= latest_h:
        is_free = [hour <= time_h + SAME_INSTANT_H for hour in free_h]
        free, next_h, turn = is_free.count(True), inf, 0
        while free and turn < len(waiting):
            call, turn = waiting[turn], turn + 1
            from_h, row = _expected_ready_h(known, call, now_h), fit_row[call]
            if from_h > time_h + SAME_INSTANT_H:
                next_h = min(next_h, from_h)
                continue
            for at in fastest_first[row]:
                if is_free[at] and speeds[row][at] > 0:
                    if call == arriving:
                        return True
                    free_h[at] = time_h + known.estimated_handling_h[call] / speeds[row][at] + known.mean_gap_h[at]
                    is_free[at], free, turn = False, free - 1, turn - 1
                    waiting.pop(turn)
                    break
        for at, hour in enumerate(free_h):
            next_h = next_h if is_free[at] else min(next_h, hour)
        time_h = next_h
    return False


def _expected_ready_h(known: PlannerFacts, call: int, now_h: float) -> float:
    return now_h if known.ready_h[call] <= now_h + SAME_INSTANT_H else max(now_h, known.usual_ready_h[call])


KERNEL_PARTS = (join_anchorage, _insert, expected_release_h, is_berthed_in_time, _expected_ready_h)
