"""Finds the few boxes that cause restows, so that the search can give them more than their share of its moves."""

import numpy as np

from ....compiled import step
from .arrays import NO_PORT, Stow, VesselArrays


@step
def list_restows(ship: VesselArrays, stow: Stow, found: np.ndarray) -> int:
    """Of the boxes loaded here, those over one for an earlier port or under a cover that came loaded.

    It takes a stack's two halves as one. Returns how many it has put in `found`.
    """
    count = 0
    for index in range(len(stow.blocks)):
        block, opens, is_covered = stow.blocks[index], NO_PORT, False
        for stack in range(block.first_on_deck, block.end):
            is_covered |= stow.piles[stack].aboard > 0
        for stack in range(block.first, block.end):
            row, on_deck, arrived = stow.row[stack], stack >= block.first_on_deck, stow.piles[stack]
            first_out = min(arrived.first_out[0], arrived.first_out[1], opens if on_deck else NO_PORT)
            for place in range(stow.piles[row].count):
                box = stow.entries[row, place] >> 1
                if ship.boxes[box].port > first_out or (is_covered and not on_deck):
                    found[count] = box
                    count += 1
                first_out = min(first_out, ship.boxes[box].port)
            if not on_deck:
                opens = min(opens, first_out)
    return count
