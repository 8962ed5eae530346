"""A policy's view of the port as a row of numbers, whose length is the same at every decision."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ...policies.berth.model.ships_and_berths import Ship, occupancy_of
from ...policies.berth.model.view import PortView
from ...scenarios.scenario import Scenario
from .actions import Slot

LARGEST = 1e9
_COMING = 3
_OF_SHIP = (
    *("present", "wait_h", "handling_h", "weight", "length_m"),
    *("cargo_t", "moves", "laytime_left_h", "demurrage_per_day"),
)
_OF_ACTION = ("berth", "stay_h", "tide_in_h")
_OF_BERTH = ("free", "free_in_h", "taken_share")
_OF_COMING = ("present", "ready_in_h", "handling_h", "weight")
_OF_PORT = ("hour", "waiting", "expected")


class Observer:
    """It has room for the largest of the cases, so that one policy can run in them all. What is absent is 0."""

    def __init__(self, case: Scenario, cases: Sequence[Scenario], slots: int) -> None:
        self.slots = slots
        self.berths = max(sum(group.count for group in other.places.values()) for other in cases)
        self._yards = list(dict.fromkeys(name for other in cases for name in other.yards))
        self._cranes = list(dict.fromkeys(name for other in cases for name in other.cranes))
        self._terms = {name: ships.laytime for name, ships in case.ships.items()}

    def __repr__(self) -> str:
        return f"Observer({vars(self)})"

    def names(self) -> list[str]:
        tables = (
            ("ship", self.slots, _OF_SHIP),
            ("action", self.slots * self.berths, _OF_ACTION),
            ("berth", self.berths, _OF_BERTH),
            ("coming", _COMING, _OF_COMING),
        )
        return [
            *(f"{table}.{row}.{name}" for table, rows, names in tables for row in range(rows) for name in names),
            *_OF_PORT,
            *(f"stock_t.{cargo}" for cargo in self._yards),
            *(f"free_cranes.{name}" for name in self._cranes),
        ]

    def observe(self, port: PortView, offered: list[Slot]) -> np.ndarray:
        now_h, expected = port.now, port.expected
        ships = np.zeros((self.slots, len(_OF_SHIP)))
        actions = np.zeros((self.slots, self.berths, len(_OF_ACTION)))
        for slot, (ship, free) in enumerate(offered):
            ships[slot] = (
                *(1, now_h - ship.arrival_h, ship.handling_h, ship.weight, ship.length_m),
                *(ship.cargo_t, ship.moves, self._laytime_left_h(ship, now_h), ship.demurrage_per_day),
            )
            for at, berth in enumerate(free):
                actions[slot, at] = berth.index, ship.handling_at(berth), port.next_passage(ship, berth)[0] - now_h
        berths = np.zeros((self.berths, len(_OF_BERTH)))
        for berth in port.berths[: self.berths]:
            taken_m = sum(moored.ship.length_m for moored in occupancy_of(berth).moorings)
            share = taken_m / berth.quay_m if berth.quay_m else occupancy_of(berth).ship is not None
            berths[berth.index] = berth.free, port.free_at(berth) - now_h, share
        coming = np.zeros((_COMING, len(_OF_COMING)))
        soonest = sorted((ship for ship in expected if ship.ready_h < inf), key=lambda ship: ship.ready_h)
        for at, ship in enumerate(soonest[:_COMING]):
            coming[at] = 1, max(ship.ready_h - now_h, 0), ship.handling_h, ship.weight
        stock_t, cranes = port.stock_t, port.free_cranes
        whole = [now_h, len(port.waiting), len(expected)]
        whole += [stock_t.get(cargo, 0) for cargo in self._yards] + [cranes.get(name, 0) for name in self._cranes]
        row = np.concatenate([ships.ravel(), actions.ravel(), berths.ravel(), coming.ravel(), whole])
        row[np.isnan(row)] = 0
        return row.clip(-LARGEST, LARGEST).astype(np.float32)

    def _laytime_left_h(self, ship: Ship, now_h: float) -> float:
        """If it berthed now, with no time excepted. It is below 0 on demurrage."""
        if not (terms := self._terms.get(ship.ship_class)) or ship.laytime_h == inf:
            return 0.0
        notice_h = {"arrival": ship.arrival_h, "ready": ship.ready_h, "berth": now_h}[terms.notice]
        return ship.laytime_h - max(now_h - notice_h - terms.turn_h, 0)
