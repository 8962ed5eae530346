"""A column is one berth's line of ships. These are its cost under the LP's duals, and the ways to change it."""

import numpy as np

from ....compiled import below, step

KIND, LENGTH, SHIPS = 0, 1, 2
"""A column is a row of integers: its kind of berth, its number of ships, and then the ships."""
_MOST_ADDED = 12


@step
def appraise(table: np.ndarray, duals: np.ndarray, penalty: float, column: np.ndarray) -> tuple[float, float, bool]:
    """Its cost with penalties, the sum of its duals, and whether it keeps every window."""
    free_h, cost, worth, valid = -np.inf, 0.0, duals[table.shape[1] + column[KIND]], True
    for at in range(SHIPS, SHIPS + column[LENGTH]):
        term = table[column[KIND], column[at]]
        start_h = max(free_h, term.release)
        free_h, cost, worth = start_h + term.stay, cost + term.slope * start_h + term.fixed, worth + duals[column[at]]
        if start_h > term.latest:
            cost, valid = cost + penalty * (start_h - term.latest), False
    return cost, worth, valid


@step
def copy(source: np.ndarray, target: np.ndarray) -> None:
    for at in range(SHIPS + source[LENGTH]):
        target[at] = source[at]


@step
def swap_two(column: np.ndarray, dice: np.ndarray) -> None:
    if column[LENGTH] > 1:
        one, other = below(dice, column[LENGTH]), below(dice, column[LENGTH] - 1)
        other += other >= one
        column[SHIPS + one], column[SHIPS + other] = column[SHIPS + other], column[SHIPS + one]


@step
def insert(column: np.ndarray, place: int, ship: int) -> None:
    for at in range(SHIPS + column[LENGTH], place, -1):
        column[at] = column[at - 1]
    column[place] = ship
    column[LENGTH] += 1


@step
def remove(column: np.ndarray, place: int) -> None:
    column[LENGTH] -= 1
    for at in range(place, SHIPS + column[LENGTH]):
        column[at] = column[at + 1]


@step
def has(column: np.ndarray, ship: int) -> bool:
    found = False
    for at in range(SHIPS, SHIPS + column[LENGTH]):
        found |= column[at] == ship
    return found


@step
def cross(table: np.ndarray, arrival_h: np.ndarray, base: np.ndarray, guide: np.ndarray, child: np.ndarray) -> None:
    """The base's berth, with the ships of both that it can serve, in order of arrival."""
    child[KIND], child[LENGTH] = base[KIND], 0
    for at in range(base[LENGTH] + guide[LENGTH]):
        ship = base[SHIPS + at] if at < base[LENGTH] else guide[SHIPS + at - base[LENGTH]]
        if table[child[KIND], ship].stay < np.inf and not has(child, ship):
            place = SHIPS + child[LENGTH]
            while place > SHIPS and arrival_h[child[place - 1]] > arrival_h[ship]:
                place -= 1
            insert(child, place, ship)


@step
def groom(table: np.ndarray, duals: np.ndarray, column: np.ndarray, free_h: np.ndarray, dice: np.ndarray) -> None:
    """Our addition. Drop a ship or two at random, then add and drop ships while the reduced cost falls."""
    for _ in range(min(below(dice, 3), column[LENGTH])):
        remove(column, SHIPS + below(dice, column[LENGTH]))
    costs = table[column[KIND]]
    for _ in range(_MOST_ADDED):
        while _drop_worst(costs, duals, column, free_h):
            pass
        if not _add_best(costs, duals, column, free_h, dice):
            break


@step
def _time(costs: np.ndarray, column: np.ndarray, free_h: np.ndarray) -> int:
    """Fill in when the berth is free for each place. Returns the first place that is late, or 0."""
    free_h[SHIPS] = -np.inf
    for at in range(SHIPS, SHIPS + column[LENGTH]):
        term = costs[column[at]]
        if free_h[at] > term.latest:
            return at
        free_h[at + 1] = max(free_h[at], term.release) + term.stay
    return 0


@step
def _knock_on(costs: np.ndarray, column: np.ndarray, free_h: np.ndarray, place: int, new_free_h: float) -> float:
    """The change in cost from `place` on, if the berth is free for it at another time."""
    change = 0.0
    for at in range(place, SHIPS + column[LENGTH]):
        term = costs[column[at]]
        start_h = max(new_free_h, term.release)
        shift_h = start_h - max(free_h[at], term.release)
        if start_h > term.latest:
            return np.inf
        if not shift_h:
            break
        change, new_free_h = change + term.slope * shift_h, start_h + term.stay
    return change


@step
def _drop_worst(costs: np.ndarray, duals: np.ndarray, column: np.ndarray, free_h: np.ndarray) -> bool:
    worst, lowest = _time(costs, column, free_h), -1e-9
    for at in range(SHIPS, SHIPS if worst else SHIPS + column[LENGTH]):
        term = costs[column[at]]
        change = duals[column[at]] - term.slope * max(free_h[at], term.release) - term.fixed
        change += _knock_on(costs, column, free_h, at + 1, free_h[at])
        if change < lowest:
            worst, lowest = at, change
    if worst:
        remove(column, worst)
    return worst > 0


@step
def _add_best(costs: np.ndarray, duals: np.ndarray, column: np.ndarray, free_h: np.ndarray, dice: np.ndarray) -> bool:
    """Half of the ships, at random, are tried, so that a dropped ship does not always come straight back."""
    lowest, best_ship, best_place = -1e-9, -1, 0
    for ship in range(len(costs)):
        term = costs[ship]
        if term.stay == np.inf or term.slope * term.release + term.fixed - duals[ship] >= lowest:
            continue
        if below(dice, 2) or has(column, ship):
            continue
        for place in range(SHIPS, SHIPS + column[LENGTH] + 1):
            if place < SHIPS + column[LENGTH] and free_h[place + 1] <= term.release:
                continue
            start_h = max(free_h[place], term.release)
            change = term.slope * start_h + term.fixed - duals[ship]
            if change >= lowest or start_h > term.latest:
                break
            change += _knock_on(costs, column, free_h, place, start_h + term.stay)
            if change < lowest:
                lowest, best_ship, best_place = change, ship, place
    if best_ship >= 0:
        insert(column, best_place, best_ship)
    return best_ship >= 0
