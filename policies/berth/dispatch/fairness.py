"""A cap on how long any policy may pass a ship over."""

from ..model.ships_and_berths import Berth
from ..model.view import Choice, PortView


def overdue_first(port: PortView, cap_h: float) -> tuple[Choice | None, set[Berth]]:
    """Ships that have been ready for `cap_h` go first, in turn. No other ship berths where one of them could.

    Returns the choice that the cap makes, if it makes one, and the free berths that it keeps from the policy.
    """
    reserved: set[Berth] = set()
    for ship in sorted(port.waiting, key=lambda ship: (ship.ready_h, ship.call)):
        if ship.ready_h + cap_h > port.now + 1e-9:
            port.ask_again_at(ship.ready_h + cap_h)
            break
        for berth in port.free_berths(ship):
            if berth not in reserved:
                return (ship, berth), set()
        reserved.update(berth for berth in ship.speeds if berth.free)
    return None, reserved
