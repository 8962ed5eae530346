"""Ways to lay all the ships of a present problem: the pinned ones first, then by a plan or by a rule."""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import product
from math import inf

import numpy as np

from ...errors import InputError, refusal
from ..model.problem import EARLY_LATE, SLACK, BerthPlan, named_ships
from .draft import Berthing, DraftPlan
from .problem import PresentProblem

_MOST_TRIES = 20_000


def with_pins(problem: PresentProblem, wished: dict[int, tuple[int, float | None]] | None = None) -> DraftPlan:
    """The ships alongside and those with a pinned time, which get their `wished` places if they can."""
    draft, tries = DraftPlan(problem), 0
    timed = sorted(np.flatnonzero(problem.is_timed).tolist(), key=lambda ship: problem.pins.start_h[ship])
    deepest = 0

    def lay(turn: int) -> bool:
        nonlocal tries, deepest
        if turn == len(timed):
            return True
        ship, deepest = timed[turn], max(deepest, turn)
        first = [draft.earliest(ship, wished[ship][0], position_m=wished[ship][1])] if wished else []
        others = (
            draft.earliest(ship, berth, far_side=side) for berth, side in product(draft.berths_of[ship], (False, True))
        )
        for stay in dict.fromkeys(filter(None, [*first, *others])):
            draft.add(stay)
            if (tries := tries + 1) < _MOST_TRIES and lay(turn + 1):
                return True
            draft.undo()
        return False

    if not lay(0):
        raise _why_not(problem, timed[deepest])
    return draft


def after_plan(problem: PresentProblem, rough: BerthPlan) -> DraftPlan:
    """The order and the places of a plan for the `remaining` ships, timed again around the pins and the calendar."""
    ships = problem.open_ships.tolist()
    positions_m = [None] * len(ships) if rough.position_m is None else rough.position_m.tolist()
    places = dict(zip(ships, zip(rough.berth.tolist(), positions_m, strict=True), strict=True))
    draft = with_pins(problem, places)
    for row in np.lexsort((rough.end_h, rough.start_h)):
        if not problem.is_timed[ship := ships[row]]:
            from_h = float(rough.start_h[row]) if problem.objective == EARLY_LATE else -inf
            stay = draft.earliest(ship, places[ship][0], from_h, places[ship][1]) or draft.soonest_out(ship)
            draft.add(_required(problem, ship, stay))
    return draft


def by_rank(problem: PresentProblem, ranked: Sequence[int]) -> DraftPlan:
    """Whenever ships could berth, the first of them in `ranked` does, where it can leave soonest."""
    draft = with_pins(problem)
    left = {ship: rank for rank, ship in enumerate(ranked) if not problem.is_timed[ship]}
    offers: list[tuple[float, int, float, Berthing]] = []

    def offer(stay: Berthing | None) -> None:
        if stay:
            heappush(offers, (round(stay.held_h, 7), left[stay.ship], stay.end_h, stay))

    for ship in left:
        for berth in draft.berths_of[ship]:
            offer(draft.earliest(ship, berth))
    while offers:  # A ship that is laid can only put other offers off, so each is checked when its turn comes.
        if (stay := heappop(offers)[-1]).ship in left:
            again = draft.earliest(stay.ship, stay.berth, stay.held_h)
            if again and again.held_h <= stay.held_h + SLACK:
                draft.add(again)
                del left[stay.ship]
            else:
                offer(again)
    for ship in left:
        _required(problem, ship, None)
    return draft


def _required(problem: PresentProblem, ship: int, stay: Berthing | None) -> Berthing:
    if stay is None:
        raise refusal("no-tide-or-open-berth", ship=problem.ships[ship])
    return stay


def _why_not(problem: PresentProblem, ship: int) -> InputError:
    pinned_h, alone = problem.pins.start_h[ship], DraftPlan(problem)
    name = problem.ships[ship]
    if pinned_h < max(problem.arrival_h[ship], problem.now_h):
        return refusal("pin-in-the-past" if pinned_h < problem.now_h else "pin-before-arrival", ship=name)
    while alone.stays:
        alone.undo()
    if not (free := alone.soonest_out(ship)):
        return refusal("pin-shut-out", ship=name)
    fits = np.isfinite(problem.handling_h)
    until_h = problem.pins.start_h + np.where(fits, problem.handling_h + problem.changeover_h, 0).max(axis=1)
    rivals = (fits & fits[ship]).any(axis=1) & (problem.pins.start_h < until_h[ship]) & (until_h > free.held_h)
    rivals[ship] = False
    return refusal("pinned-place-held", ship=name, rivals=named_ships(problem, rivals))
