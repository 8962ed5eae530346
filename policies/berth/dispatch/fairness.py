"""A cap on how long any policy may pass a ship over."""

from collections.abc import Callable

from ..model.ships_and_berths import Berth, occupancy_of
from ..model.view import Choice, PortView

Choose = Callable[[PortView], Choice | None]


def capped(choose: Choose, cap_h: float) -> Choose:
    """Ships that have been ready for `cap_h` go first, in turn. No other ship berths where one of them could."""

    def choose_fairly(port: PortView) -> Choice | None:
        reserved: set[Berth] = set()
        for ship in sorted(port.waiting, key=lambda ship: (ship.ready_h, ship.call)):
            if ship.ready_h + cap_h > port.now + 1e-9:
                port.ask_again_at(ship.ready_h + cap_h)
                break
            for berth in port.free_berths(ship):
                if berth not in reserved:
                    return ship, berth
            reserved.update(berth for berth in ship.speeds if berth.free)
        for berth in reserved:
            occupancy_of(berth).is_free = False
        try:
            return choose(port) if any(berth.free for berth in port.berths) else None
        finally:
            for berth in reserved:
                occupancy_of(berth).is_free = True

    return choose_fairly
