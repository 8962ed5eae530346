"""Plans for quays. A ship is a rectangle in space and time, and a separate berth is a quay one ship wide."""

from collections.abc import Iterator

import numpy as np

from ...compiled import kernel, step
from ..model.problem import SLACK, BerthPlan
from .cost_table import CostTable

ANYWHERE = -1
RECTANGLE = np.dtype(
    [("ship", int), ("wish", int), ("far_side", int), ("berth", int)]
    + [(name, float) for name in ("start", "clear", "low", "high", "last_start", "last_clear")]
)
"""A ship's turn. It goes to the berth of its `wish`, or `ANYWHERE`, and to the near or the far end of the room there.
The other fields follow from that, and the last two are the highest of all turns so far."""
LOOKBACK = 16
"""In a search a ship starts no sooner than those this many turns before it, so that laying it takes little time."""
_GREEDY_TRIES = 100_000


def layout_of(
    costs: CostTable, order: np.ndarray, wish: np.ndarray | int = ANYWHERE, lookback: int = LOOKBACK
) -> np.ndarray:
    """The taken stretches, then the ships in `order`, each laid as early as those before it allow."""
    layout = _unlaid(costs, order, wish)
    _lay_all(costs.table, costs.span, layout, lookback, 1, 0.0)
    return layout


def greedy_layouts(costs: CostTable) -> Iterator[np.ndarray]:
    """In order of arrival; always the ship that can start first; and always the one that can leave first."""
    by_arrival = _unlaid(costs, np.argsort(costs.problem.arrival_h, kind="stable"), ANYWHERE)
    widest = max(_GREEDY_TRIES // len(by_arrival), 8)
    for window, stay_counts in ((1, 0.0), (widest, 0.0), (widest, 1.0)):
        layout = by_arrival.copy()
        _lay_all(costs.table, costs.span, layout, LOOKBACK, window, stay_counts)
        yield layout


def _unlaid(costs: CostTable, order: np.ndarray, wish: np.ndarray | int) -> np.ndarray:
    taken, clearance_m = costs.problem.taken, costs.problem.clearance_m
    layout, last_h = np.zeros(len(taken) + len(order), RECTANGLE), max((held.until_h for held in taken), default=0)
    for at, (berth, position_m, length_m, until_h) in enumerate(taken):
        high_m = position_m + length_m + clearance_m[berth]
        layout[at] = -1, berth, 0, berth, -np.inf, until_h, position_m, high_m, -np.inf, last_h
    layout["ship"][len(taken) :] = order
    layout["wish"][len(taken) :] = wish if isinstance(wish, int) else wish[order]
    return layout


def plan_of_layout(costs: CostTable, layout: np.ndarray) -> BerthPlan:
    ships = layout[np.argsort(layout["ship"])[len(costs.problem.taken) :]]
    return BerthPlan(costs.problem, ships["berth"].copy(), ships["start"].copy(), ships["low"].copy())


@kernel
def _lay_all(
    table: np.ndarray, span: np.ndarray, layout: np.ndarray, lookback: int, window: int, stay_counts: float
) -> None:
    """Each turn goes to the ship, of the next `window`, that can start or leave soonest."""
    nearby = np.empty(len(layout), np.int64)
    for turn in range(len(layout) - table.shape[1], len(layout)):
        mine, own, soonest_h, pick = layout[turn], layout[turn].ship, np.inf, turn
        for at in range(turn, min(turn + window, len(layout)) if window > 1 else turn):
            mine.ship = layout[at].ship
            lay(table, span, layout, turn, lookback, nearby)
            time_h = mine.start + stay_counts * (mine.clear - mine.start)
            if time_h < soonest_h:
                soonest_h, pick = time_h, at
        mine.ship = own
        for at in range(pick, turn, -1):
            layout[at].ship, layout[at - 1].ship = layout[at - 1].ship, layout[at].ship
        lay(table, span, layout, turn, lookback, nearby)


@step
def lay(table: np.ndarray, span: np.ndarray, layout: np.ndarray, turn: int, lookback: int, nearby: np.ndarray) -> None:
    """Put the ship whose turn it is where it can leave soonest."""
    mine = layout[turn]
    mine.clear = np.inf
    floor_h = layout[turn - lookback].last_start if turn >= lookback else -np.inf
    for berth in range(len(span)):
        term = table[berth, mine.ship]
        from_h = max(term.release, floor_h)
        if (mine.wish == ANYWHERE or mine.wish == berth) and from_h + term.stay < mine.clear:
            count = _in_the_way(layout, turn, berth, from_h, nearby)
            start_h, low_m = _first_room(layout, nearby, count, term, from_h, span[berth], mine.far_side)
            if start_h + term.stay < mine.clear:
                mine.berth, mine.start, mine.clear = berth, start_h, start_h + term.stay
                mine.low, mine.high = low_m, low_m + term.width
    carry(layout, turn)


@step
def lay_in_place(table: np.ndarray, layout: np.ndarray, turn: int) -> None:
    """Keep the ship's berth and position, and start it once all earlier turns have left that stretch."""
    mine = layout[turn]
    term = table[mine.berth, mine.ship]
    start_h = term.release
    for at in range(turn - 1, -1, -1):
        other = layout[at]
        if other.last_clear <= start_h:
            break
        if other.berth == mine.berth and other.low < mine.high - SLACK and mine.low < other.high - SLACK:
            start_h = max(start_h, other.clear)
    mine.start, mine.clear = start_h, start_h + term.stay
    carry(layout, turn)


@step
def carry(layout: np.ndarray, turn: int) -> None:
    mine = layout[turn]
    mine.last_start = max(mine.start, layout[turn - 1].last_start) if turn else mine.start
    mine.last_clear = max(mine.clear, layout[turn - 1].last_clear) if turn else mine.clear


@step
def _in_the_way(layout: np.ndarray, turn: int, berth: int, from_h: float, nearby: np.ndarray) -> int:
    """List the earlier turns that hold part of the berth after `from_h`, in order along it."""
    count = 0
    for other in range(turn - 1, -1, -1):
        if layout[other].last_clear <= from_h:
            break
        if layout[other].clear > from_h and layout[other].berth == berth:
            at = count
            while at and layout[nearby[at - 1]].low > layout[other].low:
                nearby[at] = nearby[at - 1]
                at -= 1
            nearby[at] = other
            count += 1
    return count


@step
def _first_room(
    layout: np.ndarray, nearby: np.ndarray, count: int, term: np.record, start_h: float, span_m: float, far_side: int
) -> tuple[float, float]:
    while True:
        edge_m, found_m, next_h = 0.0, -1.0, np.inf
        for at in range(count + 1):
            wall_m, beyond_m = span_m, span_m
            if at < count:
                other = layout[nearby[at]]
                if other.clear <= start_h or other.start >= start_h + term.stay - 1e-9:
                    continue
                wall_m, beyond_m, next_h = other.low, other.high, min(next_h, other.clear)
            if wall_m - edge_m >= term.width - SLACK:
                if not far_side:
                    return start_h, edge_m
                found_m = max(wall_m - term.width, edge_m)
            edge_m = max(edge_m, beyond_m)
        if found_m >= 0:
            return start_h, found_m
        start_h = next_h
