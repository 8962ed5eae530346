"""One method, two uses: it plans a whole line-up, and as an agent it re-plans on what is known."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import singledispatch
from math import inf

import numpy as np

from ..budget import Budget
from ..errors import require_plan
from .audit import audit_plan
from .model.overdue import WORK_LEFT_IN_A_PLAN, expected_leaving_h
from .model.problem import EARLY_LATE, BerthPlan, BerthProblem, Taken
from .model.ships_and_berths import (
    Berth,
    Mooring,
    Ship,
    closures_at,
    could_berth,
    expected_clear_h,
    has_room,
    occupancy_of,
    shut_within,
)
from .model.view import Choice, PortView, state_of

_LONGEST_STAY_H = 1e5
AGENT_EFFORT = 0.02
"""An agent plans thousands of times a run, so each plan gets this share of the usual steps."""
SOON_H = 1e-3
"""A place that is not free now is taken for at least this long."""


class Planner(ABC):
    """A berth policy that makes a plan at each change, and commits only what starts now."""

    _pending: tuple[Choice, ...] = ()
    _turn = -1
    _is_trusted = False
    """Ours skip the audit of each of their many plans in a run. The port checks every choice in any case."""

    @abstractmethod
    def plan(self, problem: BerthProblem, budget: Budget) -> BerthPlan:
        """A plan for every ship. Raises `InputError` for an objective or a constraint that it cannot serve."""

    def choose(self, port: PortView) -> Choice | None:
        """The next ship that the latest plan starts now. It plans once for each decision."""
        if self._turn != (turn := state_of(port).turn):
            self._turn, self._pending = turn, self._starting_now(port)
        while self._pending:
            choice, self._pending = self._pending[0], self._pending[1:]
            if choice[1].free and has_room(choice[1], choice[0], *choice[2:]):
                return choice
        return None

    def _starting_now(self, port: PortView) -> tuple[Choice, ...]:
        state, ships = state_of(port), _ships_to_plan(port)
        if not ships:
            return ()
        fastest = next(iter(ships[0].speeds))
        is_alone = len(ships) == 1 and not state.window_of(ships[0])
        if is_alone and fastest.free and not fastest.closures.ends and has_room(fastest, ships[0]):
            return ((ships[0], fastest),)
        problem = problem_of(port, ships, self)
        plan = self.plan(problem, agent_budget(port, port.rng))
        if not self._is_trusted:
            require_plan(plan, problem, BerthPlan)
            audit_plan(plan, windows=False)
        choices: list[Choice] = []
        for at in np.lexsort((plan.end_h, plan.start_h)):
            ship, berth = ships[at], port.berths[plan.berth[at]]
            if plan.start_h[at] <= 1e-9 and ship.call not in state.expected:
                on_quay = berth.quay_m and plan.position_m is not None
                choices.append((ship, berth, float(plan.position_m[at])) if on_quay else (ship, berth))  # type: ignore[index]
            elif problem.objective == EARLY_LATE and ship.call not in state.expected and berth.free:
                port.ask_again_at(port.now + plan.start_h[at])
        return tuple(choices)


@singledispatch
def objective_of(policy: object, scenario_objective: str) -> str:
    """What a policy lowers as an agent."""
    return scenario_objective


def agent_budget(port: PortView, rng: np.random.Generator) -> Budget:
    return Budget(seed=int(rng.integers(2**62)), effort=AGENT_EFFORT * state_of(port).planning.effort)


def _ships_to_plan(port: PortView) -> list[Ship]:
    """The first so many, by the time they are ready. None, if no waiting ship could start."""
    most, queue = state_of(port).planning.ships, state_of(port).queue
    can_start = next((ship for ship, _ in could_berth(queue)), None)
    if can_start is None:
        return []
    ships = queue[:most] if can_start in queue[:most] else [*queue[: most - 1], can_start]
    coming = [ship for ship in port.expected if port.now < ship.ready_h < inf]
    return (ships + sorted(coming, key=lambda ship: ship.ready_h))[:most]


def problem_of(port: PortView, ships: list[Ship], policy: object) -> BerthProblem:
    """Hour 0 is now. A closure counts as longer handling, for a ship that would meet it if it went next."""
    now, berths, by_tide_table = port.now, port.berths, state_of(port).planning.by_tide_table
    opens_h = [now if berth.free else max(expected_free_h(port, berth), now + SOON_H) for berth in berths]
    handling_h = np.full((len(ships), len(berths)), inf)
    for row, ship in zip(handling_h, ships, strict=True):
        for berth, speed in ship.speeds.items():
            from_h = max(ship.ready_h, opens_h[berth.index])
            stay_h = _stay_by_tides_h(port, ship, berth, from_h) if by_tide_table else ship.handling_h / speed
            row[berth.index] = berth.closures.stretch(from_h, stay_h)
    deadline_h = np.array([ship.deadline_h for ship in ships]) - now
    if np.isfinite(deadline_h).any():  # One that is lost already must not stop the plan for the rest.
        ends_h = np.maximum([[ship.ready_h] for ship in ships], opens_h) - now + handling_h
        deadline_h[ends_h.min(axis=1) > deadline_h] = inf
    due_h, early_cost, late_cost = np.array([port.window(ship) for ship in ships]).T
    return BerthProblem(
        [ship.ready_h - now for ship in ships],
        handling_h,
        objective=objective_of(policy, state_of(port).planning.objective),
        deadline_h=deadline_h,
        due_h=due_h - now,
        early_cost=early_cost,
        late_cost=np.minimum(late_cost, 1e7),
        weight=[ship.weight for ship in ships],
        length_m=[ship.length_m or 1.0 for ship in ships],
        opens_h=np.subtract(opens_h, now),
        changeover_h=[berth.changeover_h for berth in berths],
        quay_m=[berth.quay_m for berth in berths],
        clearance_m=[berth.clearance_m for berth in berths],
        taken=[
            Taken(
                berth.index,
                moored.position_m,
                moored.ship.length_m,
                max(expected_release_h(now, berth, moored) - now, SOON_H),
            )
            for berth in berths
            for moored in occupancy_of(berth).moorings
        ]
        + [shut for berth in berths for shut in _shut_stretches(now, berth, ships)],
    )


def _stay_by_tides_h(port: PortView, ship: Ship, berth: Berth, from_h: float) -> float:
    """From getting the berth then to casting off on the first tide after the work."""
    finished_h = port.next_passage(ship, berth, from_h)[1] + state_of(port).facilities.work_h(ship, berth)
    return min(port.next_passage(ship, berth, finished_h, inbound=False)[0] - from_h, _LONGEST_STAY_H)


def _shut_stretches(now: float, quay: Berth, ships: list[Ship]) -> Iterator[Taken]:
    """A stretch is taken until it reopens, while it is shut or about to catch a ship that berthed now.

    It is never given up for longer beforehand than the closure lasts, which is the most that a ship could lose.
    """
    if not occupancy_of(quay).stretch_closures:
        return
    stay_h = max((ship.handling_at(quay) for ship in ships if quay in ship.speeds and ship.ready_h <= now), default=0)
    for from_m, to_m, closures in shut_within(quay, now, stay_h):
        is_shut, change_h = closures.state_at(now)
        if is_shut or change_h - now < closures.open_from(change_h) - change_h:
            inset_m = min(quay.clearance_m, (to_m - from_m) / 2.001)  # A plan adds a clearance, and none is needed.
            until_h = closures.open_from(now if is_shut else change_h) - now
            yield Taken(quay.index, from_m + inset_m, to_m - from_m - 2 * inset_m, max(until_h, SOON_H))


def expected_free_h(port: PortView, berth: Berth) -> float:
    at = occupancy_of(berth)
    if at.ship is None:
        return port.free_at(berth)
    return berth.closures.open_from(expected_release_h(port.now, berth, Mooring(at.ship, 0.0, at.berthed_h)))


def expected_release_h(now: float, berth: Berth, moored: Mooring) -> float:
    if moored.cleared_h is not None:
        return expected_clear_h(berth, now, moored.cleared_h, moored.goes_down)
    work_h = moored.ship.handling_at(berth)
    closures = closures_at(berth, moored.position_m, moored.ship.length_m)
    end_h = moored.berthed_h + closures.stretch(moored.berthed_h, work_h)
    return expected_leaving_h(end_h, now, work_h, WORK_LEFT_IN_A_PLAN) + berth.changeover_h
