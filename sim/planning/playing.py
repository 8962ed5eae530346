"""One way in which the week may really go, under the plan's own order or with a new plan at each turn."""

from contextlib import suppress
from dataclasses import dataclass
from math import inf

import numpy as np

from ...policies.berth.model.problem import EARLY_LATE, SLACK, BerthPlan
from ...policies.berth.model.view import BerthPolicy
from ...policies.berth.planner import AGENT_EFFORT
from ...policies.berth.present.draft import Berthing, DraftPlan
from ...policies.berth.present.problem import Pins, PresentProblem, altered, expected_end_h, only
from ...policies.budget import Budget
from ...policies.errors import InputError, PolicyError, refusal
from ...policies.notices import at, term
from ...scenarios.readers.lineups.lineup import LineupDetails
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.streams import Streams
from .from_now import plan_with
from .uncertainty import Uncertainty

_MOST_PLANNED = 20


@dataclass(frozen=True)
class Truth:
    """What really happens. No plan sees it."""

    problem: PresentProblem
    """With true arrivals and handling, and no pinned time but those of the ships alongside."""
    down_h: Floats
    """By ship and berth: how long the berth is out of use after the ship."""

    @classmethod
    def of(
        cls, planned: PresentProblem, details: LineupDetails, arrival_h: Floats, factors: Floats, streams: Streams
    ) -> "Truth":
        calendar = details.calendar.with_luck(streams) if details.calendar else None
        handling_h, down_h = details.work_h * factors[:, None], np.zeros(details.work_h.shape)
        for ship in np.flatnonzero(planned.is_alongside).tolist():
            berth, start_h = int(planned.pins.berth[ship]), float(planned.pins.start_h[ship])
            end_h = (
                calendar.leaving_h(ship, berth, start_h, handling_h[ship, berth])
                if calendar
                else start_h + handling_h[ship, berth]
            )
            handling_h[ship, berth] = max(end_h, planned.now_h) - start_h
        for berth, site in enumerate(details.sites):
            if downtime := site.group.downtime:
                luck = streams.generator("line-up", "downtime", site.unit).random((2, len(arrival_h)))
                down_h[:, berth] = (luck[0] < downtime.chance) * np.maximum(downtime.lasts_h.quantile(luck[1]), 0)
        pins = planned.pins._replace(start_h=np.where(planned.is_alongside, planned.pins.start_h, np.nan))
        true = altered(planned, arrival_h=arrival_h, handling_h=handling_h)
        return cls(PresentProblem(true, planned.now_h, pins, planned.is_alongside, calendar), down_h)

    def schedule(self) -> DraftPlan:
        return DraftPlan(self.problem, self.down_h if self.down_h.any() else None)


def turns_of(plan: BerthPlan) -> list[tuple[int, int, float, float]]:
    """The ships to come in their order, each with its berth, its position and any time that it waits for."""
    problem = plan.problem
    assert isinstance(problem, PresentProblem)
    turns = []
    for ship in (int(ship) for ship in np.lexsort((plan.end_h, plan.start_h)) if not problem.is_alongside[ship]):
        berth = int(plan.berth[ship])
        lead_h = problem.calendar.passage_h(ship, berth) if problem.calendar else 0.0
        waits = problem.is_timed[ship] or problem.objective == EARLY_LATE
        position_m = float(plan.position_m[ship]) if problem.quay_m[berth] and plan.position_m is not None else 0.0
        turns.append((ship, berth, position_m, float(plan.start_h[ship]) - lead_h if waits else -inf))
    return turns


def in_planned_order(turns: list[tuple[int, int, float, float]], truth: Truth) -> list[Berthing]:
    """Each ship keeps its place, and waits for those that the plan has there before it."""
    schedule = truth.schedule()
    for ship, berth, position_m, from_h in turns:
        high_m = position_m + schedule.width_m(ship, berth) - SLACK
        boxes = (schedule.footprint_of(stay) for stay in schedule.stays if stay.berth == berth)
        from_h = max([from_h, *(box[1] for box in boxes if box[2] < high_m and position_m < box[3] - SLACK)])
        schedule.add(_possible(truth, ship, schedule.earliest(ship, berth, from_h, position_m)))
    return sorted(schedule.stays)


class Replanning:
    """Whenever a ship could come in, the policy plans again on what is known, and only what starts then is done."""

    def __init__(
        self,
        planned: PresentProblem,
        details: LineupDetails,
        errors: Uncertainty,
        truth: Truth,
        method: BerthPolicy,
        seed: int,
    ) -> None:
        self._planned, self._details, self._errors, self._truth = planned, details, errors, truth
        self._method, self._seed, self._schedule = method, seed, truth.schedule()
        self._left = sorted(planned.open_ships.tolist(), key=lambda ship: planned.arrival_h[ship])

    def played(self) -> list[Berthing]:
        arrival_h = self._truth.problem.arrival_h
        now_h = max(self._planned.now_h, arrival_h.min())
        while self._left:
            options = [self._schedule.soonest_in(ship, now_h) for ship in self._left]
            now_h = min(
                _possible(self._truth, ship, stay).held_h for ship, stay in zip(self._left, options, strict=True)
            )
            clears_h = [self._schedule.footprint_of(stay)[1] for stay in self._schedule.stays]
            news_h = min((hour for hour in (*arrival_h[self._left], *clears_h) if hour > now_h + SLACK), default=inf)
            now_h = self._follow(self._plan(now_h), now_h, news_h)
        return sorted(self._schedule.stays)

    def _follow(self, turns: list[tuple[int, int, float, float]], now_h: float, news_h: float) -> float:
        """Carry out the plan until the next news, and return when that is."""
        for ship, berth, position_m, from_h in turns:
            if from_h < news_h - SLACK and self._truth.problem.arrival_h[ship] <= now_h + SLACK:
                stay = self._schedule.earliest(ship, berth, max(from_h, now_h), position_m)
                if stay and stay.held_h < news_h - SLACK:
                    self._schedule.add(stay)
                    self._left.remove(ship)
                    news_h = min(news_h, self._schedule.footprint_of(stay)[1])
        return max(news_h, now_h) if news_h < inf else now_h + 1

    def _plan(self, now_h: float) -> list[tuple[int, int, float, float]]:
        here = [stay for stay in self._schedule.stays if self._schedule.footprint_of(stay)[1] > now_h + SLACK]
        arrival_h = self._truth.problem.arrival_h
        coming = sorted(self._left, key=lambda ship: arrival_h[ship] > now_h + SLACK)[:_MOST_PLANNED]
        ships = [*(stay.ship for stay in here), *coming]
        budget = Budget(seed=self._seed + len(self._left), effort=AGENT_EFFORT)
        plan = None
        with suppress(InputError):
            plan = plan_with(self._method, self._known(now_h, here, ships, True), budget, is_quick=True)
        try:
            plan = plan or plan_with(self._method, self._known(now_h, here, ships, False), budget, is_quick=True)
        except PolicyError as error:
            raise PolicyError(at(term("planning-again"), error.notice)) from error
        calendar = self._details.calendar
        return [
            (
                ships[row],
                berth,
                position_m,
                float(plan.start_h[row]) - (calendar.passage_h(ships[row], berth) if calendar else 0),
            )
            for row, berth, position_m, _ in turns_of(plan)
        ]

    def _known(self, now_h: float, here: list[Berthing], ships: list[int], keeps_times: bool) -> PresentProblem:
        """If the pinned times cannot all be kept any more, each is only the earliest."""
        planned, true_h = self._planned, self._truth.problem.arrival_h
        known, calendar = only(planned, np.array(ships)), self._details.calendar
        pins, known.handling_h = Pins(*(column[ships] for column in planned.pins)), self._details.work_h[ships]
        known.arrival_h = np.array(
            [
                true_h[ship] if true_h[ship] <= now_h + SLACK else self._errors.expected_arrival_h(ship, now_h)
                for ship in ships
            ]
        )
        for row, stay in enumerate(here):
            pins.berth[row], pins.start_h[row], pins.position_m[row] = stay.berth, stay.start_h, stay.position_m
            work_h, end_h = known.handling_h[row, stay.berth], stay.end_h
            if end_h > now_h:
                end_h = expected_end_h(calendar, stay.ship, stay.berth, stay.start_h, work_h, now_h + 1e-3)[0]
            known.handling_h[row, stay.berth] = (
                max(end_h, now_h + 1e-3 - planned.changeover_h[stay.berth]) - stay.start_h
            )
        is_alongside = np.arange(len(ships)) < len(here)
        if not keeps_times:
            known.arrival_h = np.where(is_alongside, known.arrival_h, np.fmax(known.arrival_h, pins.start_h))
            pins.start_h[~is_alongside] = np.nan
        problem = PresentProblem(known, now_h, pins, is_alongside, calendar.only(ships) if calendar else None)
        opens_h = np.full(len(planned.berths), now_h)
        for row, stay in enumerate(here):
            if not planned.quay_m[stay.berth]:
                opens_h[stay.berth] = (
                    stay.start_h + known.handling_h[row, stay.berth] + planned.changeover_h[stay.berth]
                )
        ends_h = (np.maximum(known.arrival_h[:, None], opens_h) + problem.handling_h).min(axis=1)
        problem.deadline_h = np.where(ends_h > known.deadline_h, inf, known.deadline_h)
        return problem


def _possible(truth: Truth, ship: int, stay: Berthing | None) -> Berthing:
    if stay is None:
        raise refusal("no-tide-or-open-berth", term("a-played-week"), ship=truth.problem.ships[ship])
    return stay
