"""The population training algorithm. The paper's g, f, delta and alpha are quality, trained, rank and threshold."""

import numpy as np

from ....compiled import below, chance, kernel, step
from .columns import KIND, LENGTH, SHIPS, appraise, copy, cross, groom, insert, swap_two
from .settings import Breeding


@kernel
def breed(
    table: np.ndarray,
    kind_of: np.ndarray,
    arrival_h: np.ndarray,
    duals: np.ndarray,
    elders: np.ndarray,
    settings: Breeding,
    births: int,
    wanted: int,
    dice: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, int]:
    """Evolve populations until `births` columns are born, or `wanted` valid ones have a negative reduced cost.

    `elders` are the columns of the LP's solution. Returns the new columns, their costs, and the births.
    """
    width, size = SHIPS + len(arrival_h), settings.population + settings.generations
    herd, rank, ladder = np.zeros((size, width), np.int64), np.empty(size), np.empty(size, np.int64)
    spare, free_h = np.zeros(width, np.int64), np.empty(width + 1)
    found, costs, marks = np.zeros((wanted + size, width), np.int64), np.empty(wanted + size), np.empty(wanted + size)
    by_arrival = np.argsort(arrival_h)
    count = all_born = 0
    while all_born < births and count < wanted:
        worst = 0.0
        for born in range(settings.population):
            if settings.as_printed or not below(dice, 4):
                _deal(table, kind_of, by_arrival, herd[born], dice)
            else:
                copy(elders[below(dice, len(elders))], herd[born])
            worst = max(worst, _quality(table, duals, settings, herd[born]))
        threshold, alive = 0.0, 0
        for born in range(min(size, births - all_born)):
            column, all_born = herd[born], all_born + 1
            if born >= settings.population:
                if not alive:
                    break
                base = herd[ladder[below(dice, max(int(settings.base_share * alive), 1))]]
                cross(table, arrival_h, base, herd[ladder[below(dice, alive)]], column)
                if chance(dice) < settings.mutation:
                    swap_two(column, dice)
            if not settings.as_printed:
                groom(table, duals, column, free_h, dice)
            quality = _quality(table, duals, settings, column)
            trained = _train(table, duals, settings, column, quality, spare, dice)
            rank[born] = settings.d * (worst - quality) - (quality - trained)
            count = _harvest(table, duals, column, found, costs, marks, count)
            if born < settings.population or rank[born] > threshold:
                alive = _climb(ladder, alive, rank, born)
            if born >= settings.population:
                threshold += settings.step * alive * (rank[ladder[0]] - rank[ladder[alive - 1]]) / (size - born)
                while alive and rank[ladder[alive - 1]] <= threshold:
                    alive -= 1
    return found[:count], costs[:count], all_born


@step
def _deal(table: np.ndarray, kind_of: np.ndarray, by_arrival: np.ndarray, column: np.ndarray, dice: np.ndarray) -> None:
    """One berth's column, when each ship in turn goes to a random berth that can serve it."""
    mine = below(dice, len(kind_of))
    column[KIND], column[LENGTH] = kind_of[mine], 0
    for ship in by_arrival:
        berth = below(dice, len(kind_of))
        while table[kind_of[berth], ship].stay == np.inf:
            berth = below(dice, len(kind_of))
        if berth == mine:
            insert(column, SHIPS + column[LENGTH], ship)


@step
def _quality(table: np.ndarray, duals: np.ndarray, settings: Breeding, column: np.ndarray) -> float:
    """Below 1 where the reduced cost is negative."""
    cost, worth, _ = appraise(table, duals, settings.penalty, column)
    return cost / worth if worth > 0 else cost if column[LENGTH] else 1e9


@step
def _train(
    table: np.ndarray,
    duals: np.ndarray,
    settings: Breeding,
    column: np.ndarray,
    quality: float,
    spare: np.ndarray,
    dice: np.ndarray,
) -> float:
    """The best quality met in a short walk of swaps."""
    copy(column, spare)
    for _ in range(settings.neighbourhood):
        swap_two(spare, dice)
        neighbour = _quality(table, duals, settings, spare)
        if neighbour < quality:
            quality = neighbour
            if not settings.as_printed:
                copy(spare, column)
    return quality


@step
def _climb(ladder: np.ndarray, alive: int, rank: np.ndarray, born: int) -> int:
    at = alive
    while at and rank[ladder[at - 1]] < rank[born]:
        ladder[at] = ladder[at - 1]
        at -= 1
    ladder[at] = born
    return alive + 1


@step
def _harvest(
    table: np.ndarray,
    duals: np.ndarray,
    column: np.ndarray,
    found: np.ndarray,
    costs: np.ndarray,
    marks: np.ndarray,
    count: int,
) -> int:
    """Keep a column that the LP wants. Of those with the same berth and ships, only the cheapest stays."""
    cost, worth, valid = appraise(table, duals, 0.0, column)
    if not valid or cost - worth > -1e-6 * (1 + cost / 1000):
        return count
    mark = column[KIND]
    for at in range(SHIPS, SHIPS + column[LENGTH]):
        mark += ((column[at] + 1) * 2654435761 % 1000003) ** 2
    place = 0
    while place < count and marks[place] != mark:
        place += 1
    if place == count or cost < costs[place]:
        copy(column, found[place])
        costs[place], marks[place] = cost, mark
    return max(count, place + 1)
