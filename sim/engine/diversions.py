"""Ships that go elsewhere when, on arrival, they are expected to wait too long for a berth."""

from collections.abc import Callable
from math import inf

from ...policies.berth.model.ships_and_berths import Ship
from .case import Case
from .expected_wait import ExpectedBerth, is_berthed_by
from .port import Port

ROUNDING_H = 1e-7
"""A ship that is expected to wait just as long as its limit stays."""


class Diversions:
    """Ships decide once all else has happened at the instant of their arrival, in order, and before the policy does."""

    def __init__(self, case: Case, port: Port, divert: Callable[[Ship], None]) -> None:
        self._port, self._divert = port, divert
        self._classes = case.scenario.ships
        self._gaps_h = [site.group.mean_gap_h for site in case.sites]
        self._readiness_h = {name: ships.readiness_h.average for name, ships in self._classes.items()}
        self._undecided: dict[Ship, float] = {}

    def arrive(self, ship: Ship) -> None:
        if (limit_h := self._classes[ship.ship_class].diverts_after_h) is not None:
            self._undecided[ship] = limit_h
            self._port.env.decisions.insert(0, self._decide)

    def _decide(self) -> None:
        port, now_h, arriving = self._port, self._port.env.now, next(iter(self._undecided))
        limit_h = self._undecided.pop(arriving)
        ready_h = {ship: self._ready_h(ship, now_h) for ship in port.anchorage.in_turn() if ship not in self._undecided}
        berths = [ExpectedBerth(*both, now_h) for both in zip(port.state.berths, self._gaps_h, strict=True)]
        if not is_berthed_by(arriving, ready_h[arriving] + limit_h + ROUNDING_H, ready_h, berths, now_h):
            port.anchorage.withdraw(arriving)
            self._divert(arriving)

    def _ready_h(self, ship: Ship, now_h: float) -> float:
        """Where nobody can tell, a ship is taken to need its class's mean time."""
        return max(now_h, ship.ready_h if ship.ready_h < inf else ship.arrival_h + self._readiness_h[ship.ship_class])
