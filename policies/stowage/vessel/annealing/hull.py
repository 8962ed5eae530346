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
    ordered = sorted(vessel.stacks, key=lambda own: (own.bay, own.hatch, own.on_deck, own.row))
    tiers = max((len(own.plugs) for own in ordered), default=1)
    stacks, blocks, plugs = (
        list[tuple[float, ...]](),
        list[tuple[float, ...]](),
        np.zeros((len(ordered), tiers), np.int8),
    )
    for (bay, _), group in groupby(ordered, key=lambda own: (own.bay, own.hatch)):
        first, members = len(stacks), list(group)
        for own in members:
            plugs[len(stacks), : len(own.plugs)] = own.plugs
            first_45 = tiers if own.first_45_tier is None else own.first_45_tier - own.first_tier
            limits = own.max_height_m, own.max_20_t, own.max_40_t
            stacks.append((own.tcg_m, own.floor_m, *limits, bay, len(blocks), len(own.plugs), first_45, own.on_deck))
        blocks.append((0, bay, first, first + sum(not own.on_deck for own in members), len(stacks), 0))
    shares = np.zeros((len(vessel.tanks), len(vessel.bays)))
    for index, tank in enumerate(vessel.tanks):
        for bay, share in tank.bay_shares:
            shares[index, bay] += share / sum(own for _, own in tank.bay_shares)
    number_of = {
        Slot(own.bay, own.row, tier, half + 1): (index * tiers + tier - own.first_tier) * 2 + half
        for index, own in enumerate(ordered)
        for tier in own.tiers
        for half in (0, 1)
    }
    buoyancy_t = np.array([bay.buoyancy_t for bay in vessel.bays], float).T.copy()
    lcg_m = np.array([bay.lcg_m for bay in vessel.bays], float)
    return HullArrays(
        np.array(stacks, STACK),
        plugs,
        np.array(blocks, BLOCK),
        np.array([(own.lcg_m, own.min_shear_t, own.max_shear_t, own.max_bending_tm) for own in vessel.bays], BAY),
        np.column_stack([[row[:4] for row in vessel.hydrostatics], buoyancy_t.sum(axis=1), buoyancy_t @ lcg_m]).copy(),
        buoyancy_t,
        _wedges(buoyancy_t, lcg_m),
        np.array([(own.capacity_t, own.tcg_m, own.vcg_empty_m, own.vcg_full_m) for own in vessel.tanks], TANK),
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
