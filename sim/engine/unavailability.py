"""The processes that take a berth, or a stretch of a quay, out of use for a while."""

from bisect import insort
from types import MappingProxyType

from ...policies.berth.model.closures import StretchClosure
from ...policies.berth.model.problem import Taken
from ...policies.berth.model.ships_and_berths import Berth, Mooring, Ship, occupancy_of
from .clock import Process
from .port import Port


def keep_taken(port: Port, quay: Berth, held: Taken) -> Process:
    """To the policy, it is a ship that has left and whose place is not clear yet."""
    now, moorings = port.env.now, occupancy_of(quay).moorings
    ship = Ship(-1, "ship", now, now, 0.0, 0.0, held.length_m, 0.0, MappingProxyType({quay: 1.0}))
    insort(moorings, mooring := Mooring(ship, held.position_m, now, held.until_h), key=lambda other: other.position_m)
    yield port.env.timeout(held.until_h - now)
    moorings.remove(mooring)
    port.changed()


def change_over(port: Port, berth: Berth, until_h: float) -> Process:
    """After a ship that sailed before the run began."""
    occupancy_of(berth).cleared_h = until_h
    port.block(berth)
    yield port.env.timeout(until_h - port.env.now)
    port.unblock(berth)


def close_and_reopen(port: Port, berth: Berth) -> Process:
    env = port.env
    for start_h, end_h in berth.closures:
        if end_h > env.now:
            yield env.timeout(max(start_h - env.now, 0))
            port.block(berth)
            port.changed()
            yield env.timeout(end_h - env.now)
            port.unblock(berth)


def close_and_reopen_stretch(port: Port, quay: Berth, stretch: StretchClosure) -> Process:
    env, shut = port.env, occupancy_of(quay).shut
    for start_h, end_h in stretch.closures:
        if end_h > env.now:
            yield env.timeout(max(start_h - env.now, 0))
            shut.append(stretch)
            port.changed()
            yield env.timeout(end_h - env.now)
            shut.remove(stretch)
            port.changed()
