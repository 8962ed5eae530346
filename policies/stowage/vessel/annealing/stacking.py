"""Lays boxes in one stack, by the rules, and adds up what they cost there."""

import numpy as np

from ....compiled import step
from ..stability import BOX_CENTRE_M, TIER_PITCH_M
from .arrays import Stow, VesselArrays

_SLACK = 1e-7


@step
def lay(ship: VesselArrays, stow: Stow, stack: int, row: int) -> bool:
    """Puts a row's entries on the boxes that arrived in a stack. Returns whether they may stand so."""
    terms, limits, count = ship.terms[0], ship.stacks[stack], stow.piles[row].count
    stow.piles[row] = stow.piles[stack]
    pile = stow.piles[row]
    pile.count = count
    if limits.on_deck:
        for port in range(terms.ports):
            stow.exposed[row, port] = stow.exposed[stack, port]
    for place in range(count):
        entry = stow.entries[row, place]
        box = entry >> 1
        half = 0 if ship.boxes[box].is_long else _usual_half(pile) ^ (entry & 1)
        if not _may_stand(ship, stow, stack, row, box, half):
            return False
        put(ship, stow, stack, row, box, pile.level[half], half)
    if count and ((terms.pairs_only and pile.lone) or not _is_within_limits(limits, pile)):
        return False
    if limits.on_deck:
        later = 0
        for port in range(terms.ports - 1, -1, -1):
            stow.exposed[row, port], later = later, later + stow.exposed[row, port]
    if not pile.ports:
        pile.cost += terms.empty_stack
    return True


@step
def put(ship: VesselArrays, stow: Stow, stack: int, row: int, index: int, tier: int, half: int) -> None:
    terms, limits, pile, box = ship.terms[0], ship.stacks[stack], stow.piles[row], ship.boxes[index]
    other = 1 - half if box.is_long else half
    beside = _beside(stow, stack, row, tier, half)
    overstows = min(pile.first_out[half], pile.first_out[other]) < box.port
    base_m = max(pile.top_m[half], pile.top_m[other])
    above_floor_m = TIER_PITCH_M * tier + BOX_CENTRE_M if terms.as_benchmark else base_m + box.height_m / 2
    moment_tm = box.weight_t * (limits.floor_m + above_floor_m)
    pile.weight_t += box.weight_t
    pile.moment_tm += moment_tm
    pile.ports |= 1 << box.port
    pile.latest = max(pile.latest, box.discharge)
    pile.cost += terms.overstow * overstows + terms.moment * moment_tm
    if ship.plugs[stack, tier] and not box.is_reefer and (beside < 0 or ship.boxes[beside].is_reefer):
        pile.cost += terms.plug_wasted
    if not limits.on_deck:
        pile.cost += terms.hold_score * (box.discharge + 1)
    elif not terms.is_benchmark:
        stow.exposed[row, box.port] += not overstows
    else:  # The benchmark counts a cell once, by the later of its ports.
        stow.exposed[row, box.port] += 1
        if beside >= 0:
            stow.exposed[row, min(box.port, ship.boxes[beside].port)] -= 1
    if not box.is_new:
        pile.aboard += 1
    elif beside < 0:
        pile.new_cells += 1
        pile.lone += not box.is_long
    elif ship.boxes[beside].is_new:
        pile.lone -= 1
    else:
        pile.new_cells += 1
    if box.is_long:
        pile.long_t += box.weight_t
    else:
        pile.short_t[half] += box.weight_t
    for covered in range(half, other + 1):
        stow.cells[stack, tier, covered] = index
        pile.level[covered], pile.top_is_long[covered] = tier + 1, box.is_long
        pile.top_m[covered], pile.top_t[covered] = base_m + box.height_m, box.weight_t
        pile.height_m[covered] += box.height_m
        pile.first_out[covered] = min(pile.first_out[covered], box.port)


@step
def free_halves(ship: VesselArrays, stow: Stow, stack: int) -> int:
    pile = stow.piles[stow.row[stack]]
    return 2 * ship.stacks[stack].tiers - pile.level[0] - pile.level[1]


@step
def _usual_half(pile: np.record) -> int:
    """The lower one, or else the one with the heavier box on top."""
    if pile.level[0] != pile.level[1]:
        return int(pile.level[1] < pile.level[0])
    return int(pile.top_t[1] > pile.top_t[0])


@step
def _beside(stow: Stow, stack: int, row: int, tier: int, half: int) -> int:
    """The box in the cell's other half, or -1."""
    return stow.cells[stack, tier, 1 - half] if stow.piles[row].level[1 - half] > tier else -1


@step
def _may_stand(ship: VesselArrays, stow: Stow, stack: int, row: int, index: int, half: int) -> bool:
    limits, pile, box = ship.stacks[stack], stow.piles[row], ship.boxes[index]
    tier, under_t = pile.level[half], pile.top_t[half]
    if tier >= limits.tiers:
        return False
    if box.is_long:
        if pile.level[1] != tier or (box.is_45 and tier < limits.first_45_tier):
            return False
        under_t += 0.0 if pile.top_is_long[0] else pile.top_t[1]
    elif pile.top_is_long[half]:
        return False
    if ship.terms[0].heavy_below and tier and box.weight_t > under_t + _SLACK:
        return False
    if box.is_reefer:
        beside = _beside(stow, stack, row, tier, half)
        return ship.plugs[stack, tier] > (beside >= 0 and ship.boxes[beside].is_reefer)
    return True


@step
def _is_within_limits(limits: np.record, pile: np.record) -> bool:
    return (
        max(pile.height_m[0], pile.height_m[1]) <= limits.max_height_m + _SLACK
        and max(pile.short_t[0], pile.short_t[1]) + pile.long_t / 2 <= limits.max_20_t + _SLACK
        and (pile.short_t[0] + pile.short_t[1]) / 2 + pile.long_t <= limits.max_40_t + _SLACK
    )
