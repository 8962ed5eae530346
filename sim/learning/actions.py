"""A decision's choices as numbers: ships by arrival, each one's free berths fastest first, and last of all to hold."""

from dataclasses import dataclass
from math import inf
from operator import index
from typing import Any

import numpy as np

from ...policies.berth.model.ships_and_berths import Berth, Ship, occupancy_of
from ...policies.berth.model.view import Choice, PortView
from ...policies.errors import refusal

LONGEST_HOLD_H = 7 * 24.0
"""From the first hold since a ship was given a berth. It is well short of what the port counts as a stall."""

Slot = tuple[Ship, list[Berth]]


@dataclass
class Actions:
    """Those of one run. Action `slot * berths + n` gives the ship in that slot its free berth number `n`."""

    slots: int
    berths: int
    hold_until_h: float = inf

    @property
    def hold(self) -> int:
        return self.slots * self.berths

    def offered(self, port: PortView) -> list[Slot]:
        """A ship without a free berth takes no slot, so the first that has one is offered however long the queue is."""
        found: list[Slot] = []
        for ship in sorted(port.waiting, key=lambda ship: ship.arrival_h):
            if free := port.free_berths(ship):
                found.append((ship, free[: self.berths]))
                if len(found) == self.slots:
                    break
        return found

    def mask(self, port: PortView | None, offered: list[Slot]) -> np.ndarray:
        """Where there is nothing to decide, holding is the one legal action."""
        mask = np.zeros(self.hold + 1, bool)
        for slot, (_, free) in enumerate(offered):
            mask[slot * self.berths : slot * self.berths + len(free)] = True
        mask[-1] = port is None or (port.now < self.hold_until_h - 1e-6 and _expects_change(port))
        return mask

    def legal(self, action: Any, mask: np.ndarray) -> int:
        """The action, or if it is masked, the lowest that is not."""
        try:
            number = index(action.item() if hasattr(action, "item") else action)
        except (TypeError, ValueError):
            number = -1
        if not 0 <= number <= self.hold:
            raise refusal("not-an-action", given=f"{action!r:.80}", last=self.hold)
        return number if mask[number] else int(mask.argmax())

    def take(self, action: int, port: PortView, offered: list[Slot]) -> Choice | None:
        """A hold sets an alarm, since the change that a planner expects may never come."""
        if action == self.hold:
            self.hold_until_h = min(self.hold_until_h, port.now + LONGEST_HOLD_H)
            port.ask_again_at(self.hold_until_h)
            return None
        self.hold_until_h = inf
        ship, free = offered[action // self.berths]
        return ship, free[action % self.berths]


def _expects_change(port: PortView) -> bool:
    """By what a planner knows, since a mask that knew of unannounced ships would give the future away."""
    return bool(port.expected) or any(not berth.free or occupancy_of(berth).moorings for berth in port.berths)
