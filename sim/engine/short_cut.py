"""A short cut for the common run: a built-in dispatch rule on separate berths that never close, and no parts.

It fills the same logbook as the SimPy port, without an event for each step.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from heapq import heappop, heappush
from math import inf
from typing import Any

import numpy as np

from ...policies.berth.dispatch.rules import FirstComeFirstServed, Priority, ShortestFirst
from ...scenarios.schema.distributions import Floats
from ...scenarios.schema.keys import diverting_classes
from ...scenarios.world.traffic.ships import Traffic
from .case import Case
from .clock import SAME_INSTANT_H
from .draw import Draw
from .logbook import Logbook
from .short_cut_diversions import (
    KERNEL_PARTS,
    PlannerFacts,
    expected_release_h,
    is_berthed_in_time,
    join_anchorage,
    planner_facts,
)

_RANKS: dict[type, Callable[[Traffic], Floats]] = {
    FirstComeFirstServed: lambda traffic: traffic.arrival_h,
    ShortestFirst: lambda traffic: traffic.estimated_handling_h,
    Priority: lambda traffic: -traffic.weight,
}
_WORTH_COMPILING_CALLS = 500_000
"""Loading Numba takes about as long as this many calls, so for fewer the loop runs as plain Python."""
_CHOICES_PER_CALL = 50
"""In a port with many classes and berths, looking through this many pairs of them takes as long as a call."""


_DIVERTED = -2
"""In place of a berth."""
_CALLS_PER_DIVERSION_CHECK = 4


class _Tally:
    calls = 0


def load_compiled() -> None:
    """For a process that will answer many questions, and should pay for Numba before the first."""
    _Tally.calls += _WORTH_COMPILING_CALLS


def suits(case: Case, policy: object) -> bool:
    """The caller knows whether the scenario has parts."""
    is_plain = not any(site.quay_m or site.closures.starts for site in case.sites)
    return is_plain and type(policy) in _RANKS and case.scenario.planning.max_passed_over_h is None


def with_less_follow_on(case: Case) -> Case | None:
    """Most runs end early in their follow-on, and these rules never look ahead, so the rest need not be drawn.

    A run that does not finish in this case is run again in the whole one. Only renewals keep their order when cut.
    """
    period, classes = case.period, case.scenario.ships.values()
    if case.bound or any(ships.interarrival_h is None for ships in classes):
        return None
    return replace(case, period=replace(period, last_h=period.end_h + (period.last_h - period.end_h) / 10))


def dispatch(draw: Draw, policy: object) -> Logbook:
    case, traffic, fit, downtime_h = draw.case, draw.traffic, draw.fit, draw.downtime_h
    period, calls, followed = case.period, len(traffic), traffic.followed(case.period.end_h)
    by_rank = np.argsort(_RANKS[type(policy)](traffic), kind="stable")
    rank = np.empty(calls, np.int64)
    rank[by_rank] = np.arange(calls)
    by_readiness = np.argsort(traffic.ready_h, kind="stable")
    down_row = np.zeros(len(case.sites), np.int64)
    down_row[list(downtime_h)] = 1 + np.arange(len(downtime_h))
    inputs = (
        *(np.append(traffic.ready_h[by_readiness], inf), by_readiness, rank, by_rank, fit.row, traffic.handling_h),
        *(np.argsort(-fit.speeds, axis=1, kind="stable"), fit.speeds),
        *(np.array([site.group.changeover_h for site in case.sites], float), down_row),
        np.array([np.zeros(calls), *downtime_h.values()]) if downtime_h else np.zeros((1, 1)),
    )
    outputs = np.full(calls, -1), np.full(calls, np.nan), np.full(calls, np.nan)
    known = planner_facts(case, traffic) if diverting_classes(case.scenario) else None
    effort = followed * (1 + fit.speeds.size // _CHOICES_PER_CALL) * (_CALLS_PER_DIVERSION_CHECK if known else 1)
    _Tally.calls += effort
    limits = followed, float(period.first_h), float(period.last_h)
    if max(_Tally.calls, effort * case.scenario.run.replications) > _WORTH_COMPILING_CALLS:
        ended_h = _compiled()(*inputs, *outputs, *limits, known)
    else:
        lists = [column.tolist() for column in (*inputs, *outputs)]
        as_lists = known and PlannerFacts(*(column.tolist() for column in known))
        ended_h = _serve(*lists, *limits, as_lists)  # type: ignore[call-arg]
        outputs = np.array(lists[-3], int), np.array(lists[-2]), np.array(lists[-1])
    berth, berthed_h, departed_h = outputs
    departed_h[departed_h > ended_h] = np.nan
    diverted = np.flatnonzero(berth == _DIVERTED).tolist() if known else []
    berth[diverted] = -1
    return Logbook(berth, berthed_h, departed_h, np.full(calls, np.nan), np.zeros(calls), diverted, ended_h=ended_h)


@cache
def _compiled() -> Callable[..., float]:
    from numba.extending import register_jitable

    from ...policies.compiled import kernel

    for helper in KERNEL_PARTS:
        register_jitable(error_model="numpy")(helper)
    return kernel(_serve)


def _serve(
    ready_h: Any,
    by_readiness: Any,
    rank: Any,
    by_rank: Any,
    fit_row: Any,
    handling_h: Any,
    fastest_first: Any,
    speeds: Any,
    changeover_h: Any,
    down_row: Any,
    downtime_h: Any,
    berth_of: Any,
    berthed_h: Any,
    departed_h: Any,
    followed: int,
    first_h: float,
    last_h: float,
    known: PlannerFacts | None,
) -> float:
    """Fills the three columns by call, and returns the hour at which the run stops.

    Ships that fit the same berths share a queue, which is a heap of their ranks. Without `known`, no ship goes
    elsewhere, and Numba leaves that part out.
    """
    nobody = len(rank)
    queues = [[nobody] for _ in range(len(speeds))]
    is_free, releases = [True] * len(changeover_h), [(inf, 0)]
    coming, waiting, free, unberthed, last_departure_h = 0, 0, len(changeover_h), followed, first_h
    stop_h = last_h if followed else first_h
    arriving, at_anchor, last_call = 0, [nobody], [-1] * len(changeover_h)
    expected_free_h = [first_h] * len(changeover_h)
    at_anchor.pop()  # It has told Numba its type.
    while True:
        is_arrival = ready_h[coming] <= releases[0][0]
        now_h = ready_h[coming] if is_arrival else releases[0][0]
        instant_ends_h = now_h + SAME_INSTANT_H
        if known is not None:  # No ship has berthed since these arrived, so each can decide as of its own arrival.
            while known.arrival_h[arriving] <= instant_ends_h and known.arrival_h[arriving] + SAME_INSTANT_H < stop_h:
                call, then_h, arriving = arriving, known.arrival_h[arriving], arriving + 1
                join_anchorage(at_anchor, call, known, rank, berth_of)
                if known.limit_h[call] == inf:
                    continue
                for at, last in enumerate(last_call):
                    expected_free_h[at] = then_h
                    if last >= 0:
                        due_h = berthed_h[last] + known.estimated_handling_h[last] / speeds[fit_row[last]][at]
                        down_h = downtime_h[down_row[at]][last] if down_row[at] else 0.0
                        stay = due_h, departed_h[last], changeover_h[at], down_h
                        expected_free_h[at] = expected_release_h(known, at, stay, then_h)
                if not is_berthed_in_time(call, at_anchor, expected_free_h, known, fit_row, fastest_first, speeds):
                    berth_of[call] = _DIVERTED
                    if call < followed:
                        unberthed, last_departure_h = unberthed - 1, max(then_h, last_departure_h)
                        stop_h = last_h if unberthed else min(last_departure_h, last_h)
        if instant_ends_h >= stop_h:
            return stop_h
        if is_arrival:
            call, coming = by_readiness[coming], coming + 1
            if known is None or berth_of[call] != _DIVERTED:
                heappush(queues[fit_row[call]], rank[call])
                waiting += 1
        else:
            is_free[heappop(releases)[1]], free = True, free + 1
        if ready_h[coming] <= instant_ends_h or releases[0][0] <= instant_ends_h:
            continue  # Everything that happens at this instant comes before the decision.
        while waiting and free:
            first, berth = nobody, -1
            for row in range(len(queues)):
                if queues[row][0] < first:
                    for at in fastest_first[row]:
                        if is_free[at] and speeds[row][at] > 0:
                            first, berth = queues[row][0], at
                            break
            if first == nobody:
                break
            call = by_rank[first]
            heappop(queues[fit_row[call]])
            leaves_h = now_h + handling_h[call] / speeds[fit_row[call]][berth]
            berth_of[call], berthed_h[call], departed_h[call] = berth, now_h, leaves_h
            gap_h = changeover_h[berth] + (downtime_h[down_row[berth]][call] if down_row[berth] else 0.0)
            heappush(releases, (leaves_h + gap_h, berth))
            is_free[berth], waiting, free = False, waiting - 1, free - 1
            if known is not None:
                last_call[berth] = call
            if call < followed:
                unberthed -= 1
                last_departure_h = leaves_h if leaves_h > last_departure_h else last_departure_h
                stop_h = last_h if unberthed else min(last_departure_h, last_h)
