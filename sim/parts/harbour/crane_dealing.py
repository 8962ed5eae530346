"""How a set of cranes is dealt among the ships at work, which are given in the order of their berthing."""

from math import inf, isnan

from ....scenarios.schema.parts import Cranes

_ROUNDING_H = 1e-6


def evenly(gear: Cranes, working: int, ships: int) -> list[int]:
    """Any odd ones go to the ships that berthed first."""
    each, odd = divmod(working, ships)
    return [min(each + (at < odd), gear.most_per_ship or gear.count) for at in range(ships)]


def by_need(gear: Cranes, even: list[int], work_h: list[float], until_due_h: list[float]) -> list[int]:
    """Cranes go one by one to the ship that would be latest for its window, from the one with most time to spare.

    A ship keeps one crane, and as many as it needs for its own window. `work_h` is at the pace of one crane, and
    `until_due_h` is NaN for a ship without a window.
    """
    dealt, ships, most = list(even), range(len(even)), gear.most_per_ship or gear.count

    def late_h(ship: int, cranes: int) -> float:
        if isnan(until_due_h[ship]):
            return -inf
        return work_h[ship] / gear.worth(cranes) - until_due_h[ship] if cranes else inf

    while True:
        short = [ship for ship in ships if dealt[ship] < most and late_h(ship, dealt[ship]) > _ROUNDING_H]
        spare = [ship for ship in ships if dealt[ship] > 1 and late_h(ship, dealt[ship] - 1) <= _ROUNDING_H]
        if not short or not spare:
            return dealt
        dealt[max(short, key=lambda ship: late_h(ship, dealt[ship]))] += 1
        dealt[min(spare, key=lambda ship: (late_h(ship, dealt[ship] - 1), -dealt[ship]))] -= 1
