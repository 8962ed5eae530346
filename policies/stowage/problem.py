"""The stowage problem, and a plan for it.

Inside, a route is a line of calls numbered from 1, and a box is the number of the call at which it leaves. A hold
is an array of stacks by tiers, from the bottom up, with 0 for an empty slot.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

import numpy as np

from ..errors import refusal
from ..limits import MAX_PORTS, MAX_SLOTS, MAX_TIERS
from ..notices import Place, Term, term
from .counter import lifted_boxes


class StowageProblem:
    """A ship of `bays` by `stacks` by `tiers`, and the `boxes[origin][destination]` to carry along a route.

    On a `circular` route the ship sails on from the last port to the first, until every box is delivered.
    `aboard` lists, for each stack of each bay in turn, the ports of its boxes from the bottom up, counted from 1.
    With `balance`, no two bays differ by more than that many boxes when the ship sails.
    """

    def __init__(
        self,
        boxes: Any,
        *,
        stacks: int,
        tiers: int,
        bays: int = 1,
        circular: bool = False,
        ports: Sequence[str] | None = None,
        aboard: Sequence[Sequence[int]] | np.ndarray | None = None,
        balance: int | None = None,
    ) -> None:
        check_ship(bays, stacks, tiers, balance)
        self.bays, self.stacks, self.tiers, self.balance, self.circular = bays, stacks, tiers, balance, circular
        self.boxes = _matrix(boxes)
        count = len(self.boxes)
        self.ports = [str(name) for name in (range(1, count + 1) if ports is None else ports)]
        if len(self.ports) != count:
            raise refusal("port-names-miscounted", Place(key="ports"), count=len(self.ports), ports=count)
        for origin, destination in np.argwhere(np.diag(np.diag(self.boxes)) if circular else np.tril(self.boxes)):
            ends: dict[str, Any] = {"origin": _port_name(self, origin), "destination": _port_name(self, destination)}
            if origin == destination:
                raise refusal("boxes-to-the-same-port", **ends)
            raise refusal("boxes-to-an-earlier-port", **ends)
        origins, destinations = np.nonzero(self.boxes)
        last_calls = destinations + count * (destinations < origins)
        calls = max(count + circular, last_calls.max(initial=0) + 1)
        self.route = [call % count for call in range(calls)]
        """The port of each call, as an index into `ports`."""
        self.cargo = np.zeros((calls + 1, calls + 1), int)
        """Boxes by the numbers of the calls at which they come and go."""
        self.cargo[origins + 1, last_calls + 1] = self.boxes[origins, destinations]
        self.hold = self._hold(aboard)
        """The ship as it reaches the first port."""
        leaving = self.cargo.sum(axis=0) + np.bincount(self.hold[self.hold > 0], minlength=calls + 1)
        self.loads = np.count_nonzero(self.hold) + np.cumsum(self.cargo.sum(axis=1) - leaving)[1:-1]
        """Boxes on each leg."""
        self._refuse_overload()

    @property
    def calls(self) -> int:
        """The number of port calls. A circular route has more calls than ports."""
        return len(self.route)

    def _hold(self, aboard: Sequence[Sequence[int]] | np.ndarray | None) -> np.ndarray:
        hold = np.zeros((self.bays * self.stacks, self.tiers), np.int8)
        if aboard is None:
            return hold
        if len(aboard) != len(hold):
            raise refusal("stacks-aboard-miscounted", Place(key="aboard"), given=len(aboard), stacks=len(hold))
        for at, stack in enumerate(aboard.tolist() if isinstance(aboard, np.ndarray) else aboard):
            boxes = [box for box in stack if box]
            if len(boxes) > self.tiers or any(box not in range(1, len(self.ports) + 1) for box in boxes):
                raise refusal(
                    "bad-stack-aboard", Place(key="aboard"), stack=at + 1, tiers=self.tiers, ports=len(self.ports)
                )
            hold[at, : len(boxes)] = boxes
        return hold

    def _refuse_overload(self) -> None:
        for leg in np.flatnonzero(self.loads > self.hold.size):
            raise refusal("leg-overbooked", boxes=int(self.loads[leg]), slots=self.hold.size, **leg_ports(self, leg))
        for leg in np.flatnonzero(self.loads % self.bays) if self.balance == 0 else ():
            raise refusal("bays-cannot-balance", boxes=int(self.loads[leg]), bays=self.bays, **leg_ports(self, leg))


@dataclass(frozen=True, eq=False)
class StowagePlan:
    """Where each box stands on each leg of the route."""

    problem: StowageProblem
    holds: np.ndarray
    """The hold on each leg: an array of legs by stacks by tiers, of call numbers."""
    bound: int = 0
    """No plan has fewer rehandles."""
    seconds: float = 0.0

    @cached_property
    def lifted(self) -> np.ndarray:
        """For each call, the slots of the arriving ship whose boxes are rehandled there."""
        return lifted_boxes(self.problem.hold, self.holds)

    @property
    def rehandles(self) -> int:
        """How often a box is lifted off before its own port, and put back."""
        return int(self.lifted.sum())

    @property
    def moves(self) -> int:
        """Every lift of a crane. A box that was aboard at the start is lifted only once."""
        return int(2 * (self.problem.cargo.sum() + self.rehandles) + np.count_nonzero(self.problem.hold))

    @property
    def optimal(self) -> bool:
        """Whether it is proven that no plan is better."""
        return self.rehandles <= max(self.bound, blocked_boxes(self.problem.hold))

    @property
    def legs(self) -> list[list[list[int]]]:
        """For each departure the stacks, each with its boxes' ports from the bottom up, counted from 1."""
        ports = np.array([-1, *self.problem.route])[self.holds] + 1
        return [[[port for port in stack if port] for stack in hold] for hold in ports.tolist()]


def blocked_boxes(hold: np.ndarray) -> int:
    """How many boxes lie above one that leaves sooner, and so must be rehandled."""
    return int((hold > np.minimum.accumulate(hold, axis=1)).sum())


def check_ship(bays: int, stacks: int, tiers: int, balance: int | None) -> None:
    for name, value, least in (("bays", bays, 1), ("stacks", stacks, 1), ("tiers", tiers, 1), ("balance", balance, 0)):
        if not (isinstance(value, int | np.integer) and value >= least) and (name, value) != ("balance", None):
            raise refusal("argument-not-whole", Place(key=name), least=least, value=repr(value))
    if tiers > MAX_TIERS or bays * stacks * tiers > MAX_SLOTS:
        raise refusal(
            "too-many-slots-to-stow", stacks=bays * stacks, tiers=tiers, most_tiers=MAX_TIERS, most_slots=MAX_SLOTS
        )


def _matrix(boxes: Any) -> np.ndarray:
    try:
        matrix = np.array(boxes, dtype=float)
    except (TypeError, ValueError):
        raise refusal("argument-not-rows", Place(key="boxes")) from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not 2 <= len(matrix) <= MAX_PORTS:
        raise refusal("box-matrix-not-square", Place(key="boxes"), most=MAX_PORTS, shape=list(matrix.shape) or [1])
    for row, column in np.argwhere(~((matrix >= 0) & (matrix <= 1e9) & (np.floor(matrix) == matrix))):
        value = float(matrix[row, column])
        raise refusal("bad-count-of-boxes", Place(key="boxes"), row=int(row) + 1, column=int(column) + 1, value=value)
    return matrix.astype(int)


def leg_ports(problem: StowageProblem, leg: SupportsIndex) -> dict[str, Any]:
    """A leg's two ends, as a notice's values."""
    route = problem.route
    return {"origin": _port_name(problem, route[leg]), "destination": _port_name(problem, route[1:][leg])}


def _port_name(problem: StowageProblem, port: int) -> Term:
    return term("port-by-number" if problem.ports[port].isdigit() else "port-by-name", name=problem.ports[port])
