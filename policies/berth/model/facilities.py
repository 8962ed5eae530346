"""What a planner knows of the port beyond its berths. A port without parts gives these answers."""

from .ships_and_berths import Berth, Ship


class Facilities:
    def stock_t(self) -> dict[str, float]:
        return {}

    def free_cranes(self) -> dict[str, int]:
        return {}

    def water_level_m(self, time_h: float) -> float:
        return 0.0

    def passage_h(self, ship: Ship, berth: Berth, from_h: float, inbound: bool) -> tuple[float, float]:
        return from_h, from_h

    def work_h(self, ship: Ship, berth: Berth) -> float:
        """The ship's expected stay without its passages."""
        return ship.handling_at(berth)
