"""The stowage of a service's real vessels, box by box. Like the simple ship's, it does not depend on when they call."""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ...policies import notices
from ...policies.budget import Budget
from ...policies.errors import PolicyError
from ...policies.stowage.vessel.audit import ship_faults
from ...policies.stowage.vessel.costs import longest_crane
from ...policies.stowage.vessel.discharging import Cover, discharge, lifted_to_load
from ...policies.stowage.vessel.problem import Container, LoadingPlan, LoadingProblem, StowageRules
from ...policies.stowage.vessel.trimming import within_limits
from ...scenarios.world.streams import Streams
from ...scenarios.world.traffic.bookings import booked_boxes
from ...scenarios.world.traffic.rotations import Rotation, cells_for_45ft, vessel_plugs
from ..agents.asking import load_vessel
from ..agents.finding import LOADING, Agent, find_agents
from .box_ledger import BoxLedger
from .liner_stowage import StowageError

_AGENT_EFFORT = 0.02
"""An agent plans at every call, so each plan gets this share of the usual steps."""
_HELD_BACK = (0.02, 0.1, 1.0)
"""While a plan leaves a restowed box ashore, it is made again without this share of the bookings that it took."""


class VesselWork(NamedTuple):
    """What a real vessel's call involves."""

    moves: int
    """Of boxes. A restow is two."""
    rehandles: int
    loaded_boxes: int
    rolled_boxes: int
    discharged_boxes: int
    hatch_rehandles: int
    """Those of the rehandles that only a hatch cover caused."""
    hatch_covers: int
    longest_crane_moves: int
    ballast_t: float
    outside_limits: bool


class VesselStowage:
    columns = VesselWork._fields

    def __init__(self, rotation: Rotation, agent: Agent, streams: Streams, effort: float) -> None:
        service, stops = rotation.service, len(rotation.sea_h)
        assert rotation.vessel
        self.rotation, self._vessel, self._streams, self._effort = rotation, rotation.vessel, streams, effort
        self._label, self._policy = agent.label, find_agents([agent], LOADING)[0].fresh()
        self._rules = StowageRules(min_gm_m=service.min_gm_m, uses_ballast=service.ballast, cranes=service.cranes)
        self._plugs, self._long_cells = vessel_plugs(self._vessel), cells_for_45ft(self._vessel)
        self._sailed = [LoadingProblem(self._vessel, (), (), self._rules).arrival()] * rotation.ships
        """Each ship as it left its last port."""
        self._waiting: list[list[Container]] = [[] for _ in range(stops)]
        """At each stop, in order of booking."""
        self._seeds = streams.generator("services", rotation.name, "stowage")
        self._ledger = BoxLedger(stops)
        self._work: list[list[VesselWork]] = []

    def work(self, voyage: int, stop: int) -> VesselWork:
        while len(self._work) <= voyage:
            booked = booked_boxes(self.rotation, len(self._work), self._streams)
            ship = len(self._work) % self.rotation.ships
            with _collector_paused():
                self._work.append([self._call(ship, at, boxes) for at, boxes in enumerate(booked)])
        return self._work[voyage][stop]

    def handling_h(self, voyage: int, stop: int) -> float:
        """The ship is done when its busiest crane is."""
        service = self.rotation.service
        return service.fixed_h + self.work(voyage, stop).longest_crane_moves * service.cranes / service.moves_per_h

    def audit(self) -> None:
        aboard = [
            box for plan in self._sailed for box, slot in zip(plan.problem.containers, plan.slots, strict=True) if slot
        ]
        self._ledger.audit(aboard, self._waiting, [call for voyage in self._work for call in voyage])

    def _call(self, ship: int, stop: int, booked: list[Container]) -> VesselWork:
        self._ledger.book(booked, stop)
        found = discharge(self._sailed[ship])
        self._ledger.deliver(found.landed, stop)
        waiting = self._waiting[stop] + booked
        offered = self._offer(found.aboard + found.restows, waiting)
        plan, is_outside = self._stow(stop, found.aboard, found.restows, offered)
        self._sailed[ship], boxes, first = plan, plan.problem.containers, len(found.aboard)
        on_covers = lifted_to_load(plan)

        moves = Counter(slot.bay for slot in plan.slots[first:] if slot) + found.moves_by_bay
        for (bay, _), lifted in on_covers.items():
            moves[bay] += 2 * lifted
        box_moves, covers = moves.total(), set[Cover]((*found.covers, *on_covers))
        for bay, _ in covers:
            moves[bay] += self.rotation.service.hatch_cover_moves

        taken = {box.number for box, slot in zip(boxes[first:], plan.slots[first:], strict=True) if slot}
        self._waiting[stop] = [box for box in found.restows + waiting if box.number not in taken]
        return VesselWork(
            moves=box_moves,
            rehandles=len(found.restows) + sum(on_covers.values()),
            loaded_boxes=len(taken) - len(found.restows),
            rolled_boxes=len(self._waiting[stop]),
            discharged_boxes=len(found.landed),
            hatch_rehandles=found.hatch_restows + sum(on_covers.values()),
            hatch_covers=len(covers),
            longest_crane_moves=longest_crane(
                [moves[bay] for bay in range(len(self._vessel.bays))], self._rules.cranes
            ),
            ballast_t=float(sum(plan.ballast_t)),
            outside_limits=is_outside,
        )

    def _offer(self, through: Sequence[Container], waiting: Sequence[Container]) -> list[Container]:
        """The oldest bookings, as far as the free slots, plugs and 45 ft positions go."""
        teu = self._vessel.teu - sum(box.length_ft // 20 for box in through)
        plugs = self._plugs - sum(box.is_reefer for box in through)
        long_cells = self._long_cells - sum(box.length_ft == 45 for box in through)
        offered = []
        for box in waiting:
            if teu < box.length_ft // 20:
                break
            if box.is_reefer <= plugs and (box.length_ft == 45) <= long_cells:
                offered.append(box)
                teu, plugs = teu - box.length_ft // 20, plugs - box.is_reefer
                long_cells -= box.length_ft == 45
        return offered

    def _stow(
        self, stop: int, aboard: list[Container], restows: list[Container], new: list[Container]
    ) -> tuple[LoadingPlan, bool]:
        """The plan, and whether the ship is still outside its limits. Restowed boxes go back before any booking."""
        ports, through = self.rotation.service.rotation, range(len(aboard), len(aboard) + len(restows))
        seed = int(self._seeds.integers(2**62))
        for share in (*_HELD_BACK, None):
            problem = LoadingProblem(self._vessel, (*aboard, *restows, *new), ports[stop:] + ports[:stop], self._rules)
            try:
                plan = load_vessel(self._policy, problem, Budget(seed=seed, effort=_AGENT_EFFORT * self._effort))
            except PolicyError as error:
                raise StowageError(
                    notices.at(notices.term("stowage-policy", name=self._label), error.notice)
                ) from error
            if is_outside := bool(ship_faults(plan)):
                plan = within_limits(plan, keep=through)
                is_outside = bool(ship_faults(plan))
            left = sum(plan.slots[at] is None for at in through)
            if not left or not new or share is None:
                break
            new = [box for box, slot in zip(new, plan.slots[through.stop :], strict=True) if slot]
            new = new[: max(int((1 - share) * len(new)) - left, 0)]
        return plan, is_outside


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A call makes thousands of short-lived tuples, and searching them for cycles takes a sixth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
