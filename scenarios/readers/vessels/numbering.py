"""The bay, row and tier numbers of a vessel's cells."""

from collections import defaultdict
from itertools import count, pairwise
from math import ceil
from statistics import median

from ....policies.errors import refusal
from ....policies.notices import Notice, note
from ....policies.stowage.vessel.profile import Slot, Stack, Vessel
from .bay_plan import LOWEST_DECK_TIER, Position

_USUAL_PITCH_M = 2.5


class Numbering:
    """Rows count outwards from the centre line. Tiers go up in twos, from 02 in the hold and from 82 on deck.

    A ship with more than nine deck tiers starts them at 72, or lower still, so that the highest has two digits.
    """

    def __init__(self, vessel: Vessel) -> None:
        self._vessel = vessel
        usual, with_cargo = count(2, 4), {stack.bay for stack in vessel.stacks}
        self.bays = vessel.bay_numbers or [next(usual) if at in with_cargo else None for at in range(len(vessel.bays))]
        hold, deck = (
            [tier for stack in vessel.stacks if stack.on_deck == side for tier in stack.tiers] or [0] for side in (0, 1)
        )
        first_on_deck = 82 - 10 * max(ceil((max(deck) - min(deck) - 8) / 5), 0)
        offsets = {False: 2 - 2 * min(hold), True: first_on_deck - 2 * min(deck)}
        self._positions = {
            (stack.bay, stack.row, tier): Position(self.bays[stack.bay] or 0, row, 2 * tier + offsets[stack.on_deck])
            for stack, row in _rows(vessel)
            for tier in stack.tiers
        }
        self.cells = {position: cell for cell, position in self._positions.items()}
        """By the position of a long box."""
        is_tall = first_on_deck < LOWEST_DECK_TIER or 2 * max(hold) + offsets[False] >= LOWEST_DECK_TIER
        if is_tall or len(self.cells) < len(self._positions) or any(cell.row > 99 for cell in self.cells):
            raise refusal("cells-not-numberable", vessel.name)

    def position(self, slot: Slot, length_ft: int) -> Position:
        cell = self._positions[slot[0], slot[1], slot[2]]
        return cell if length_ft > 20 else cell._replace(bay=cell.bay + (-1 if slot[3] == 1 else 1))

    def slot(self, position: Position) -> Slot | None:
        halves = ((position.bay + 1, 1), (position.bay - 1, 2)) if position.bay % 2 else ((position.bay, 1),)
        found = ((self.cells.get(position._replace(bay=bay)), half) for bay, half in halves)
        return next((Slot(*cell, half) for cell, half in found if cell), None)

    def explain(self, position: Position) -> Notice:
        """What the ship has in place of a position that it lacks."""
        in_bay = [cell for cell in self.cells if position.bay in (cell.bay, *cell.odd_bays)]
        in_row = [cell for cell in in_bay if cell.row == position.row]
        if in_row:
            return note("row-has-tiers", numbers=_numbers({cell.tier for cell in in_row}))
        if in_bay:
            return note("bay-has-rows", numbers=_numbers({cell.row for cell in in_bay}))
        return note("vessel-has-bays", numbers=_numbers({cell.bay for cell in self.cells}))


def _numbers(numbers: set[int]) -> list[str]:
    return [f"{number:02}" for number in sorted(numbers)]


def _rows(vessel: Vessel) -> list[tuple[Stack, int]]:
    """By distance from the centre line, so that a row keeps its number where others are missing."""
    abreast: dict[tuple[int, bool], list[Stack]] = defaultdict(list)
    for stack in sorted(vessel.stacks, key=lambda stack: stack.tcg_m):
        abreast[stack.bay, stack.on_deck].append(stack)
    steps_m = [right.tcg_m - left.tcg_m for stacks in abreast.values() for left, right in pairwise(stacks)]
    pitch_m, rows = median([step for step in steps_m if 2 < step < 3.5] or [_USUAL_PITCH_M]), []
    for stacks in abreast.values():
        last = {True: 0, False: 0, None: -1}
        for stack in sorted(stacks, key=lambda stack: abs(stack.tcg_m)):
            outwards = ceil(abs(stack.tcg_m) / pitch_m - 0.25)
            side = None if outwards == 0 and last[None] < 0 else stack.tcg_m > 0
            last[side] = max(outwards, last[side] + 1)
            rows.append((stack, 2 * last[side] - bool(side)))
    return rows
