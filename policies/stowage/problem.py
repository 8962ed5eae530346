"""The stowage problem, and a plan for it.

Inside, a route is a line of calls numbered from 1, and a box is the number of the call at which it leaves. A hold
is an array of stacks by tiers, from the bottom up, with 0 for an empty slot.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

import numpy as np

from ..errors import InputError
from ..limits import MAX_PORTS, MAX_SLOTS, MAX_TIERS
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
            raise InputError(f"ports: has {len(self.ports)} names for a matrix of {count} ports.")
        for origin, destination in np.argwhere(np.diag(np.diag(self.boxes)) if circular else np.tril(self.boxes)):
            route = f"boxes go from {_port_name(self, origin)} to {_port_name(self, destination)}"
            if origin == destination:
                raise InputError(f"{route}, the same port. Remove them.")
            raise InputError(f"{route}, which comes earlier. Correct the order of ports, or make the route circular.")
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
        return len(self.route)

    def _hold(self, aboard: Sequence[Sequence[int]] | np.ndarray | None) -> np.ndarray:
        hold = np.zeros((self.bays * self.stacks, self.tiers), np.int8)
        if aboard is None:
            return hold
        if len(aboard) != len(hold):
            raise InputError(f"aboard: has {len(aboard)} stacks, and the ship has {len(hold)}.")
        for at, stack in enumerate(aboard.tolist() if isinstance(aboard, np.ndarray) else aboard):
            boxes = [box for box in stack if box]
            if len(boxes) > self.tiers or any(box not in range(1, len(self.ports) + 1) for box in boxes):
                raise InputError(
                    f"aboard: stack {at + 1} must list up to {self.tiers} ports, each from 1 to {len(self.ports)}."
                )
            hold[at, : len(boxes)] = boxes
        return hold

    def _refuse_overload(self) -> None:
        for leg in np.flatnonzero(self.loads > self.hold.size):
            raise InputError(
                f"{leg_name(self, leg)} carries {self.loads[leg]:,} boxes, and the ship has {self.hold.size:,} slots. "
                "Book fewer boxes, or use a bigger ship."
            )
        for leg in np.flatnonzero(self.loads % self.bays) if self.balance == 0 else ():
            raise InputError(
                f"{leg_name(self, leg)} carries {self.loads[leg]:,} boxes, which {self.bays} bays cannot share "
                "equally. Set the balance to 1 or more."
            )


@dataclass(frozen=True, eq=False)
class StowagePlan:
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
            raise InputError(f"{name}: must be a whole number of {least} or more, not {value!r}.")
    if tiers > MAX_TIERS or bays * stacks * tiers > MAX_SLOTS:
        raise InputError(
            f"a ship of {bays * stacks:,} stacks by {tiers:,} tiers is past the limit of {MAX_TIERS} tiers or "
            f"{MAX_SLOTS:,} slots."
        )


def _matrix(boxes: Any) -> np.ndarray:
    try:
        matrix = np.array(boxes, dtype=float)
    except (TypeError, ValueError):
        raise InputError("boxes: must be rows of numbers, all of one length.") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not 2 <= len(matrix) <= MAX_PORTS:
        shape = " by ".join(map(str, matrix.shape))
        raise InputError(f"boxes: must be a square matrix of 2 to {MAX_PORTS} ports, not {shape or 'one number'}.")
    for row, column in np.argwhere(~((matrix >= 0) & (matrix <= 1e9) & (np.floor(matrix) == matrix))):
        raise InputError(
            f"boxes, row {row + 1}, column {column + 1}: must be a whole number of 0 or more, "
            f"not {matrix[row, column]:g}."
        )
    return matrix.astype(int)


def leg_name(problem: StowageProblem, leg: SupportsIndex) -> str:
    return f"the leg from {_port_name(problem, problem.route[leg])} to {_port_name(problem, problem.route[1:][leg])}"


def _port_name(problem: StowageProblem, port: int) -> str:
    return f"port {problem.ports[port]}" if problem.ports[port].isdigit() else f"'{problem.ports[port]}'"
