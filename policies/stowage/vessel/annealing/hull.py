"""A vessel's own arrays, which are made once."""

from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..profile import Slot, Vessel
from .arrays import BAY, BLOCK, STACK, TANK


class HullArrays(NamedTuple):
    """Its stacks are in order of hatch, with those in the hold first."""

    stacks: np.ndarray
    plugs: np.ndarray
    blocks: np.ndarray
    bays: np.ndarray
    table: np.ndarray
    buoyancy_t: np.ndarray
    wedge: np.ndarray
    tanks: np.ndarray
    tank_shares: np.ndarray
    lightship_t: np.ndarray
    lightship_tm: float
    number_of: dict[Slot, int]
    """For each slot, its index in a flat array by stack, tier and half."""
    slot_of: dict[int, Slot]


@lru_cache(maxsize=16)
def hull_of(vessel: Vessel) -> HullArrays:
    ordered = sorted(vessel.stacks, key=lambda stack: (stack.bay, stack.hatch, stack.on_deck, stack.row))
    tiers = max((len(stack.plugs) for stack in ordered), default=1)
    stacks, blocks, plugs = (
        list[tuple[float, ...]](),
        list[tuple[float, ...]](),
        np.zeros((len(ordered), tiers), np.int8),
    )
    for (bay, _), group in groupby(ordered, key=lambda stack: (stack.bay, stack.hatch)):
        first, members = len(stacks), list(group)
        for stack in members:
            plugs[len(stacks), : len(stack.plugs)] = stack.plugs
            first_45 = tiers if stack.first_45_tier is None else stack.first_45_tier - stack.first_tier
            limits = stack.max_height_m, stack.max_20_t, stack.max_40_t
            stacks.append(
                (stack.tcg_m, stack.floor_m, *limits, bay, len(blocks), len(stack.plugs), first_45, stack.on_deck)
            )
        blocks.append((0, bay, first, first + sum(not stack.on_deck for stack in members), len(stacks), 0))
    shares = np.zeros((len(vessel.tanks), len(vessel.bays)))
    for index, tank in enumerate(vessel.tanks):
        for bay, share in tank.bay_shares:
            shares[index, bay] += share / sum(part for _, part in tank.bay_shares)
    number_of = {
        Slot(stack.bay, stack.row, tier, half + 1): (index * tiers + tier - stack.first_tier) * 2 + half
        for index, stack in enumerate(ordered)
        for tier in stack.tiers
        for half in (0, 1)
    }
    buoyancy_t = np.array([bay.buoyancy_t for bay in vessel.bays], float).T.copy()
    lcg_m = np.array([bay.lcg_m for bay in vessel.bays], float)
    return HullArrays(
        np.array(stacks, STACK),
        plugs,
        np.array(blocks, BLOCK),
        np.array([(bay.lcg_m, bay.min_shear_t, bay.max_shear_t, bay.max_bending_tm) for bay in vessel.bays], BAY),
        np.column_stack([[row[:4] for row in vessel.hydrostatics], buoyancy_t.sum(axis=1), buoyancy_t @ lcg_m]).copy(),
        buoyancy_t,
        _wedges(buoyancy_t, lcg_m),
        np.array([(tank.capacity_t, tank.tcg_m, tank.vcg_empty_m, tank.vcg_full_m) for tank in vessel.tanks], TANK),
        shares,
        np.array([bay.lightship_t for bay in vessel.bays], float),
        float(sum(bay.lightship_t * bay.lightship_vcg_m for bay in vessel.bays)),
        number_of,
        {number: slot for slot, number in number_of.items()},
    )


def _wedges(buoyancy_t: np.ndarray, lcg_m: np.ndarray) -> np.ndarray:
    wedges = np.zeros_like(buoyancy_t)
    for row, waterplane in enumerate(np.diff(buoyancy_t, axis=0), start=1):
        arm_m = lcg_m - np.average(lcg_m, weights=waterplane)
        wedges[row] = waterplane * arm_m / (waterplane @ arm_m**2 or 1)
    return wedges
