"""Plans for quays. A ship is a rectangle in space and time, and a separate berth is a quay one ship wide."""

import numpy as np

from ..compiled import kernel, step
from .problem import SLACK, BerthPlan
from .terms import Terms

ANYWHERE = -1
RECTANGLE = np.dtype(
    [("ship", int), ("wish", int), ("far_side", int), ("berth", int)]
    + [(name, float) for name in ("start", "clear", "low", "high")]
)
"""A ship's turn. It goes to the berth of its `wish`, or `ANYWHERE`, and to the near or the far end of the room there.
The other fields follow from that."""


def layout_of(terms: Terms, order: np.ndarray, wish: np.ndarray | int = ANYWHERE) -> np.ndarray:
    """The taken stretches, then the ships in `order`, each laid as early as those before it allow."""
    taken, clearance_m = terms.problem.taken, terms.problem.clearance_m
    layout = np.zeros(len(taken) + len(order), RECTANGLE)
    for at, (berth, position_m, length_m, until_h) in enumerate(taken):
        layout[at] = -1, berth, 0, berth, -np.inf, until_h, position_m, position_m + length_m + clearance_m[berth]
    layout["ship"][len(taken) :] = order
    layout["wish"][len(taken) :] = wish if isinstance(wish, int) else wish[order]
    _lay_all(terms.table, terms.span, layout, len(taken))
    return layout


def plan_of_layout(terms: Terms, layout: np.ndarray) -> BerthPlan:
    ships = layout[np.argsort(layout["ship"])[len(terms.problem.taken) :]]
    return BerthPlan(terms.problem, ships["berth"].copy(), ships["start"].copy(), ships["low"].copy())


@kernel
def _lay_all(table: np.ndarray, span: np.ndarray, layout: np.ndarray, first: int) -> None:
    nearby = np.empty(len(layout), np.int64)
    for turn in range(first, len(layout)):
        lay(table, span, layout, turn, nearby)


@step
def lay(table: np.ndarray, span: np.ndarray, layout: np.ndarray, turn: int, nearby: np.ndarray) -> None:
    """Put the ship whose turn it is where it can leave soonest."""
    mine = layout[turn]
    mine.clear = np.inf
    for berth in range(len(span)):
        term = table[berth, mine.ship]
        if (mine.wish == ANYWHERE or mine.wish == berth) and term.release + term.stay < mine.clear:
            count = _in_the_way(layout, turn, berth, term.release, nearby)
            start_h, low_m = _first_room(layout, nearby, count, term, span[berth], mine.far_side)
            if start_h + term.stay < mine.clear:
                mine.berth, mine.start, mine.clear = berth, start_h, start_h + term.stay
                mine.low, mine.high = low_m, low_m + term.width


@step
def _in_the_way(layout: np.ndarray, turn: int, berth: int, from_h: float, nearby: np.ndarray) -> int:
    """List the earlier turns that hold part of the berth after `from_h`, in order along it."""
    count = 0
    for other in range(turn):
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
    layout: np.ndarray, nearby: np.ndarray, count: int, term: np.record, span_m: float, far_side: int
) -> tuple[float, float]:
    start_h = term.release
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
