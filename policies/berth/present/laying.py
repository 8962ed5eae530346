"""Ways to lay all the ships of a present problem: the pinned ones first, then by a plan or by a rule."""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import product
from math import inf

import numpy as np

from ...errors import InputError
from ..model.problem import EARLY_LATE, SLACK, BerthPlan, named_ships
from .problem import PresentProblem
from .schedule import Berthing, DraftPlan

_MOST_TRIES = 20_000


def with_pins(problem: PresentProblem, wished: dict[int, tuple[int, float | None]] | None = None) -> DraftPlan:
    """The ships alongside and those with a pinned time, which get their `wished` places if they can."""
    schedule, tries = DraftPlan(problem), 0
    timed = sorted(np.flatnonzero(problem.is_timed).tolist(), key=lambda ship: problem.pins.start_h[ship])
    deepest = 0

    def lay(turn: int) -> bool:
        nonlocal tries, deepest
        if turn == len(timed):
            return True
        ship, deepest = timed[turn], max(deepest, turn)
        first = [schedule.earliest(ship, wished[ship][0], position_m=wished[ship][1])] if wished else []
        others = (
            schedule.earliest(ship, berth, far_side=side)
            for berth, side in product(schedule.berths_of[ship], (False, True))
        )
        for stay in dict.fromkeys(filter(None, [*first, *others])):
            schedule.add(stay)
            if (tries := tries + 1) < _MOST_TRIES and lay(turn + 1):
                return True
            schedule.undo()
        return False

    if not lay(0):
        raise InputError(_why_not(problem, timed[deepest]))
    return schedule


def after_plan(problem: PresentProblem, rough: BerthPlan) -> DraftPlan:
    """The order and the places of a plan for the `remaining` ships, timed again around the pins and the calendar."""
    ships = problem.open_ships.tolist()
    positions_m = [None] * len(ships) if rough.position_m is None else rough.position_m.tolist()
    places = dict(zip(ships, zip(rough.berth.tolist(), positions_m, strict=True), strict=True))
    schedule = with_pins(problem, places)
    for row in np.lexsort((rough.end_h, rough.start_h)):
        if not problem.is_timed[ship := ships[row]]:
            from_h = float(rough.start_h[row]) if problem.objective == EARLY_LATE else -inf
            stay = schedule.earliest(ship, places[ship][0], from_h, places[ship][1]) or schedule.soonest_out(ship)
            schedule.add(_required(problem, ship, stay))
    return schedule


def by_rank(problem: PresentProblem, ranked: Sequence[int]) -> DraftPlan:
    """Whenever ships could berth, the first of them in `ranked` does, where it can leave soonest."""
    schedule = with_pins(problem)
    left = {ship: rank for rank, ship in enumerate(ranked) if not problem.is_timed[ship]}
    offers: list[tuple[float, int, float, Berthing]] = []

    def offer(stay: Berthing | None) -> None:
        if stay:
            heappush(offers, (round(stay.held_h, 7), left[stay.ship], stay.end_h, stay))

    for ship in left:
        for berth in schedule.berths_of[ship]:
            offer(schedule.earliest(ship, berth))
    while offers:  # A ship that is laid can only put other offers off, so each is checked when its turn comes.
        if (stay := heappop(offers)[-1]).ship in left:
            again = schedule.earliest(stay.ship, stay.berth, stay.held_h)
            if again and again.held_h <= stay.held_h + SLACK:
                schedule.add(again)
                del left[stay.ship]
            else:
                offer(again)
    for ship in left:
        _required(problem, ship, None)
    return schedule


def _required(problem: PresentProblem, ship: int, stay: Berthing | None) -> Berthing:
    if stay is None:
        raise InputError(
            f"ship '{problem.ships[ship]}' finds no tide or open berth to come in and leave on. Check its draught, "
            "and the scenario's closures."
        )
    return stay


def _why_not(problem: PresentProblem, ship: int) -> str:
    pinned_h, alone = problem.pins.start_h[ship], DraftPlan(problem)
    lead = f"ship '{problem.ships[ship]}' cannot keep its pinned time"
    if pinned_h < max(problem.arrival_h[ship], problem.now_h):
        return f"{lead}, which is {'in the past' if pinned_h < problem.now_h else 'before it arrives'}. Move the pin."
    alone.boxes = [
        boxes[: len(boxes) - sum(own.berth == at for own in alone.stays)] for at, boxes in enumerate(alone.boxes)
    ]
    if not (free := alone.soonest_out(ship)):
        return f"{lead}: a closure, the tide or the time that it needs to come in does not allow it. Move the pin."
    fits = np.isfinite(problem.handling_h)
    until_h = problem.pins.start_h + np.where(fits, problem.handling_h + problem.changeover_h, 0).max(axis=1)
    rivals = (fits & fits[ship]).any(axis=1) & (problem.pins.start_h < until_h[ship]) & (until_h > free.held_h)
    rivals[ship] = False
    return f"{lead}: its place is then held by {named_ships(problem, rivals)}. Move a pin, or take one out."
