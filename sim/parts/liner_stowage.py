"""The stowage of a service's ships. It does not depend on when they call, so berth policies share it."""

from typing import NamedTuple

import numpy as np

from ...policies.budget import Budget
from ...policies.errors import PolicyError
from ...policies.notices import at
from ...policies.stowage.problem import StowageProblem
from ...scenarios.world.streams import Streams
from ...scenarios.world.traffic.rotations import Rotation
from ..agents.asking import stow
from ..agents.finding import Agent

_AGENT_EFFORT = 0.001
"""An agent plans at every call, so each plan gets this share of the usual steps."""


class CallWork(NamedTuple):
    """What a call at a port involves."""

    moves: int
    rehandles: int
    loaded_boxes: int
    rolled_boxes: int


class LinerStowage:
    columns = CallWork._fields

    def __init__(self, rotation: Rotation, agent: Agent, streams: Streams, effort: float) -> None:
        bays, stacks, tiers = rotation.service.shape
        self.rotation, self._agent, self._streams, self._effort = rotation, agent, streams, effort
        self._policy = agent.fresh()
        self._holds = [np.zeros((bays * stacks, tiers), np.int8)] * rotation.ships
        self._rolled = np.zeros(rotation.forecast.shape, int)
        self._seeds = streams.generator("services", rotation.name, "stowage")
        self._work: list[list[CallWork]] = []

    def work(self, voyage: int, stop: int) -> CallWork:
        while len(self._work) <= voyage:
            bookings = self.rotation.bookings(len(self._work), self._streams)
            ship = len(self._work) % self.rotation.ships
            self._work.append([self._call(ship, at, booked) for at, booked in enumerate(bookings)])
        return self._work[voyage][stop]

    def handling_h(self, voyage: int, stop: int) -> float:
        service = self.rotation.service
        return service.fixed_h + self.work(voyage, stop).moves / service.moves_per_h

    def _call(self, ship: int, stop: int, booked: np.ndarray) -> CallWork:
        """Boxes that the last ship left behind go first. What does not fit waits for the next."""
        hold = self._holds[ship]
        room = int(np.count_nonzero(hold <= 1))
        taken = _within(self._rolled[stop], room)
        taken = taken + _within(booked, room - taken.sum())
        self._rolled[stop] += booked - taken
        budget = Budget(seed=int(self._seeds.integers(2**62)), effort=_AGENT_EFFORT * self._effort)
        try:
            plan = stow(self._policy, self._problem(hold, stop, taken), budget)
        except PolicyError as error:
            raise StowageError(at(self._agent.place, error.notice)) from error
        self._holds[ship] = np.maximum(plan.holds[0] - 1, 0).astype(np.int8)
        rehandles = int(plan.lifted[0].sum())
        moves = int(np.count_nonzero(hold == 1) + taken.sum() + 2 * rehandles)
        return CallWork(moves, rehandles, int(taken.sum()), int(self._rolled[stop].sum()))

    def _problem(self, hold: np.ndarray, stop: int, taken: np.ndarray) -> StowageProblem:
        """This port's real boxes, then the forecast for the rest of one round, as a line of calls."""
        service, stops = self.rotation.service, len(taken)
        boxes = np.zeros((2 * stops - 1, 2 * stops - 1), int)
        boxes[0, :stops] = taken
        for ahead in range(1, stops):
            room = hold.size - np.count_nonzero(hold > ahead + 1) - boxes[:, ahead + 1 :].sum()
            forecast = self.rotation.forecast[(stop + ahead) % stops].round().astype(int)
            boxes[ahead, ahead : ahead + stops] = _within(forecast, room)
        ports = [service.rotation[(stop + ahead) % stops] for ahead in range(len(boxes))]
        bays, stacks, tiers = service.shape
        return StowageProblem(
            boxes,
            bays=bays,
            stacks=stacks,
            tiers=tiers,
            circular=False,
            ports=ports,
            aboard=hold,
            balance=service.balance,
        )


class StowageError(PolicyError):
    """A fault of the stowage policy, which the message already names."""


def _within(boxes: np.ndarray, room: int) -> np.ndarray:
    """As many as there is room for, with each destination cut in proportion."""
    if boxes.sum() <= room:
        return boxes.copy()
    return np.diff(np.cumsum(boxes) * room // boxes.sum(), prepend=0)
