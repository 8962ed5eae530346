"""The search for a better plan where closures, tides or pinned places make stays depend on their times."""

from collections.abc import Iterable
from itertools import chain, takewhile
from math import inf, log
from random import Random
from typing import NamedTuple

import numpy as np

from ...budget import Budget, cooling
from ..model.problem import PEAKS, SLACK
from .draft import Berthing, DraftPlan
from .problem import PresentProblem

_MOVES_PER_SHIP, _MOST_LAYINGS = 500, 60_000
_PROVABLE_SHIPS, _PROVABLE_ON_A_QUAY = 9, 5
Score = tuple[float, float]
"""The hours past deadlines, and the objective's value."""


class _Turn(NamedTuple):
    ship: int
    berth: int | None
    """Without one, the ship goes where it can leave soonest."""
    position_m: float | None = None
    far_side: bool = False


class _Costs:
    def __init__(self, problem: PresentProblem) -> None:
        self._problem, self._objective, self._closes_h = problem, problem.objective, problem.closes_h.tolist()
        self._ships = list(
            zip(*(column.tolist() for column in (problem.arrival_h, problem.weight, problem.deadline_h)), strict=True)
        )

    def of(self, stays: Iterable[Berthing]) -> Score:
        late_h, values = zip(*map(self.of_stay, stays), strict=True)
        return self.together(late_h, values)

    def together(self, late_h: Iterable[float], values: Iterable[float]) -> Score:
        return round(sum(late_h), 6), max(values) if self._objective in PEAKS else sum(values)

    def _finished_h(self, stay: Berthing) -> float:
        problem = self._problem
        if problem.is_alongside[stay.ship] or not problem.calendar:
            return float(np.fmin(problem.finished_h[stay.ship], stay.end_h))
        return problem.calendar.finishing_h(stay.berth, stay.start_h, problem.handling_h[stay.ship, stay.berth])

    def of_stay(self, stay: Berthing) -> Score:
        arrival_h, weight, deadline_h = self._ships[stay.ship]
        late_h = max(stay.end_h - self._closes_h[stay.berth], 0)
        if stay.end_h > deadline_h:
            late_h = max(self._finished_h(stay) - deadline_h, late_h)
        if self._objective in ("makespan", "departures"):
            return late_h, stay.end_h
        hours = (stay.end_h if self._objective == "time-in-port" else stay.start_h) - arrival_h
        return late_h, hours if self._objective == "max-wait" else weight * hours


def improved(starts: Iterable[DraftPlan], budget: Budget) -> DraftPlan:
    """Simulated annealing over the order in which ships are laid, and their places."""
    starts = list(starts)
    problem, dice = starts[0].problem, Random(budget.seed)
    costs, empty = _Costs(problem), DraftPlan(problem)
    best = min(starts, key=lambda draft: costs.of(draft.stays))
    turns = [_Turn(stay.ship, stay.berth, stay.position_m) for stay in best.stays[len(empty.stays) :]]
    unit = sum(stay.end_h - stay.start_h for stay in best.stays) / len(best.stays) or 1.0
    unit *= float(problem.weight.mean()) or 1.0 if problem.objective in ("time-in-port", "wait") else 1.0

    def energy(draft: DraftPlan) -> float:
        late_h, value = costs.of(draft.stays)
        return value + 1e-3 * sum(stay.end_h for stay in draft.stays) + (late_h > 0) * (2 + late_h) * unit

    current, level, record = best, energy(best), costs.of(best.stays)
    moves = budget.effort * _MOVES_PER_SHIP * len(turns)
    moves = moves if budget.seconds is not None else min(moves, budget.effort * 2 * _MOST_LAYINGS / len(turns))
    if moves < budget.effort * len(turns):  # A line-up this long gains next to nothing from so few.
        return best
    for batch, temperature in cooling(budget, moves, 0.2 * unit, 0.005 * unit):
        for _ in takewhile(lambda _: budget.left_s, range(batch)):
            trial, first = _changed(turns, empty, dice)
            laid = _laid(empty, current.stays[len(empty.stays) :][:first], trial[first:])
            if laid and (found := energy(laid)) <= level - temperature * log(1 - dice.random()):
                turns, current, level = trial, laid, found
                if (score := costs.of(laid.stays)) < record:
                    best, record = laid, score
    return best


def _changed(turns: list[_Turn], draft: DraftPlan, dice: Random) -> tuple[list[_Turn], int]:
    """One ship moves in the order, and it and some after it look for new places. Returns the first that changed."""
    trial, at = turns.copy(), dice.randrange(len(turns))
    to = min(max(at + dice.randint(-4, 4), 0), len(turns) - 1) if dice.random() < 0.8 else dice.randrange(len(turns))
    if dice.random() < 0.5:
        trial[at], trial[to] = trial[to], trial[at]
    else:
        trial.insert(to, trial.pop(at))
    for turn in range(min(at, to), len(trial) if dice.random() < 0.2 else max(at, to) + 1):
        trial[turn] = _Turn(trial[turn].ship, None, None, trial[turn].far_side)
    ship = trial[to].ship
    trial[to] = _Turn(ship, dice.choice([None, dice.choice(draft.berths_of[ship])]), None, dice.random() < 0.5)
    return trial, min(at, to)


def _laid(empty: DraftPlan, kept: list[Berthing], turns: list[_Turn]) -> DraftPlan | None:
    draft = empty.copy()
    for earlier in kept:
        draft.add(earlier)
    for ship, berth, position_m, far_side in turns:
        if berth is None:
            stay = draft.soonest_out(ship, far_side=far_side)
        else:
            stay = draft.earliest(ship, berth, position_m=position_m, far_side=far_side)
        if stay is None:
            return None
        draft.add(stay)
    return draft


def proven(best: DraftPlan, budget: Budget) -> tuple[DraftPlan, bool]:
    """Branch and bound over ships in the order in which they come in, and whether it finished. It suits a few ships."""
    problem = best.problem
    ships, costs, draft = problem.open_ships.tolist(), _Costs(problem), DraftPlan(problem)
    if len(ships) > (_PROVABLE_ON_A_QUAY if problem.has_quay else _PROVABLE_SHIPS):
        return best, False
    places = {ship: [(at, m) for at in draft.berths_of[ship] for m in _positions(draft, ship, at)] for ship in ships}
    record = costs.of(best.stays)

    def branch(left: list[int], from_h: float) -> bool:
        nonlocal best, record
        options = [list(filter(None, (draft.earliest(ship, at, from_h, m) for at, m in places[ship]))) for ship in left]
        if not all(options):
            return True
        least = [[min(part) for part in zip(*map(costs.of_stay, stays), strict=True)] for stays in options]
        bound = costs.together(*zip(*least, *map(costs.of_stay, draft.stays), strict=True))
        if bound >= (record[0], record[1] - SLACK):
            return True
        if not left:
            best, record = draft.copy(), bound
        for stay in sorted(chain(*options), key=lambda stay: stay.end_h):
            if stay.held_h >= from_h - SLACK and stay == draft.earliest(stay.ship, stay.berth, -inf, stay.position_m):
                draft.add(stay)
                is_done = bool(budget.left_s) and branch([ship for ship in left if ship != stay.ship], stay.held_h)
                draft.undo()
                if not is_done:
                    return False
        return True

    is_done = branch(ships, -inf)
    return best, is_done


def _positions(draft: DraftPlan, ship: int, berth: int) -> list[float]:
    """Any plan can be pushed towards the quay's start, until each ship touches it, something fixed, or another ship."""
    problem = draft.problem
    if not problem.quay_m[berth]:
        return [0.0]
    if problem.pins.position_m[ship] >= 0:
        return [float(problem.pins.position_m[ship])]
    others = [other for other in problem.open_ships.tolist() if other != ship]
    edges_m = {0.0, *(held[3] for held in draft.footprints_at(berth))}
    edges_m |= {m + draft.width_m(other, berth) for other in others if (m := problem.pins.position_m[other]) >= 0}
    for other in others:
        edges_m |= {m + draft.width_m(other, berth) for m in edges_m}
    return sorted({round(m, 9) for m in edges_m if m + problem.length_m[ship] <= problem.quay_m[berth] + SLACK})
