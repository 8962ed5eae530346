"""When the ships of an agent's plan would berth, given the berths' closures."""

from collections.abc import Sequence

import numpy as np

from .problem import EARLY_LATE, BerthPlan
from .ships_and_berths import Berth, Ship


def berthing_times_h(plan: BerthPlan, ships: Sequence[Ship], berths: Sequence[Berth], now_h: float) -> list[float]:
    """A plan counts from now, and knows a closure only as longer handling. Each ship keeps its place and its turn."""
    problem, times_h = plan.problem, (now_h + plan.start_h).tolist()
    for berth in berths:
        if not berth.closures.ends or berth.closures.ends[-1] <= now_h:
            continue
        taken = [(from_m, from_m + m, now_h + hours) for at, from_m, m, hours in problem.taken if at == berth.index]
        here = np.flatnonzero(plan.berth == berth.index).tolist()
        for at in sorted(here, key=times_h.__getitem__):
            from_m = float(plan.position_m[at]) if berth.quay_m and plan.position_m is not None else 0.0
            to_m, gap_m = from_m + problem.length_m[at], berth.clearance_m - 1e-6
            wished_h = plan.start_h[at] if problem.objective == EARLY_LATE else problem.arrival_h[at]
            ahead_h = [until_h for low_m, high_m, until_h in taken if low_m < to_m + gap_m and from_m < high_m + gap_m]
            start_h = max([now_h + float(max(wished_h, problem.opens_h[berth.index])), *ahead_h])
            times_h[at] = start_h = berth.closures.open_from(start_h)
            stay_h = berth.closures.stretch(start_h, ships[at].handling_at(berth))
            taken.append((from_m, to_m, start_h + stay_h + berth.changeover_h))
    return times_h
