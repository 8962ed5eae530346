"""The restows that a bay plan has in store, along a route that is given or inferred."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...policies.notices import Notice, doubt, setting
from ...scenarios.readers.vessels.bay_plan import BayPlan, places_on_route
from .port_totals import PortTotals, by_port

EXACT_PORTS = 16
"""With up to so many ports, every order of them is allowed for."""


@dataclass(frozen=True, eq=False)
class Restows:
    """Each box counts once, at the first port where it is in the way."""

    plan: BayPlan
    route: list[str]
    is_route_given: bool
    discharge: list[int]
    """For each box, its port's place on the route."""
    overstows: dict[int, int]
    """By index, the boxes above one for an earlier port, on deck or in the hold, each with the first such port."""
    on_hatches: dict[int, int]
    """The other deck boxes that stand straight above a hold box for an earlier port. Any hatch cover has these."""

    @cached_property
    def lifted(self) -> dict[int, int]:
        return self.overstows | self.on_hatches

    @cached_property
    def ports(self) -> list[PortTotals]:
        return by_port(self.route, self.plan.boxes, self.discharge, self.lifted)

    @property
    def is_route_known(self) -> bool:
        return self.is_route_given or len(self.route) == 1

    @property
    def caveats(self) -> list[Notice]:
        """What the count rests on: any route that is assumed, and the hatch covers."""
        is_best, remedy = len(self.route) <= EXACT_PORTS, setting("route")
        assumed = doubt("baplie-route-assumed" if is_best else "baplie-route-guessed", remedy=remedy, route=self.route)
        return [*[assumed] * (not self.is_route_known), doubt("hatch-covers-unknown")] if self.plan.boxes else []


def restows_of(plan: BayPlan, route: Sequence[str] | None = None) -> Restows:
    """The default route starts at the next port, and has the fewest overstows and then the fewest on hatches."""
    ports = [box.discharge_port for box in plan.boxes]
    names = sorted(set(ports))
    port_numbers = [names.index(port) for port in ports]
    in_stack, in_row = _ports_below(plan, port_numbers)
    is_given = route is not None
    if route is None:
        penalties = Counter[tuple[int, int]]()
        for port, stack, row in zip(port_numbers, in_stack, in_row, strict=True):
            penalties[port, stack] += len(port_numbers) + 1
            penalties[port, row] += 1
        first = names.index(plan.voyage.next_port) if plan.voyage.next_port in names else None
        route = [names[port] for port in _best_order(len(names), penalties, first)]
    discharge = places_on_route(route, ports, plan.place)
    on_route = dict(zip(port_numbers, discharge, strict=True))

    def blocked(below: list[int]) -> dict[int, int]:
        firsts = {mask: min(at for port, at in on_route.items() if mask >> port & 1) for mask in set(below) - {0}}
        return {at: firsts[mask] for at, mask in enumerate(below) if mask and firsts[mask] < discharge[at]}

    overstows, lifted = blocked(in_stack), blocked(in_row)
    on_hatches = {at: port for at, port in lifted.items() if at not in overstows}
    return Restows(plan, list(route), is_given, discharge, {at: lifted[at] for at in overstows}, on_hatches)


def _ports_below(plan: BayPlan, ports: list[int]) -> tuple[list[int], list[int]]:
    """For each box, as bits, the ports of the boxes that it pins down: in its stack, and with the hold below too."""
    found = [0] * len(ports), [0] * len(ports)
    upwards = sorted(range(len(ports)), key=lambda at: plan.boxes[at].position.tier)
    for below, stops_at_deck in zip(found, (True, False), strict=True):
        tops: dict[tuple[int, int, bool], int] = {}
        for at in upwards:
            position = plan.boxes[at].position
            columns = [(bay, position.row, stops_at_deck and position.on_deck) for bay in position.odd_bays]
            below[at] = tops.get(columns[0], 0) | tops.get(columns[-1], 0)
            tops[columns[0]] = tops[columns[-1]] = below[at] | 1 << ports[at]
    return found


def _best_order(count: int, penalties: Counter[tuple[int, int]], first: int | None) -> list[int]:
    """A penalty is due if its port comes after any port in its mask."""
    if count > EXACT_PORTS:
        return _good_order(count, penalties, first)
    visited = np.arange(1 << count)
    cost = np.zeros((count, len(visited)), np.int64)
    for (port, mask), penalty in penalties.items():
        cost[port, mask] += penalty
    for bit in range(count):  # Sums over subsets: the penalties whose masks lie within each set.
        halves = cost.reshape(count, -1, 2, 1 << bit)
        halves[:, :, 1] += halves[:, :, 0]
    cost = cost[:, -1:] - cost[:, ::-1]
    sizes = sum(visited >> bit & 1 for bit in range(count))
    rest, choice = np.full(len(visited), np.inf), np.zeros(len(visited), int)
    rest[-1] = 0
    for size in reversed(range(count)):
        layer = visited[sizes == size]
        for port in range(count):
            sets = layer[layer >> port & 1 == 0]
            total = cost[port, sets] + rest[sets | 1 << port]
            better = total < rest[sets]
            rest[sets[better]], choice[sets[better]] = total[better], port
    order = [] if first is None else [first]
    while len(order) < count:
        order.append(int(choice[sum(1 << port for port in order)]))
    return order


def _good_order(count: int, penalties: Counter[tuple[int, int]], first: int | None) -> list[int]:
    """Takes next the port that puts the fewest other boxes in the way."""
    masks, owners = np.array([mask for _, mask in penalties]), np.array([port for port, _ in penalties])
    open_penalties, order = np.array(list(penalties.values())), list[int]()
    while len(order) < count:
        harm = {
            port: open_penalties[(masks >> port & 1 == 1) & (owners != port)].sum()
            for port in range(count)
            if port not in order
        }
        port = min(harm, key=harm.__getitem__) if order or first is None else first
        open_penalties[(masks >> port & 1 == 1) | (owners == port)] = 0
        order.append(port)
    return order
