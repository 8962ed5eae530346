"""Builds the vessel that a file's keys describe, and gives the keys of a vessel."""

from itertools import count
from typing import Any

import numpy as np

from ....policies.errors import refusal
from ....policies.notices import Place
from ....policies.stowage.vessel.profile import Bay, HydrostaticRow, Stack, Tank, Vessel
from ...schema.vessels import BayKeys, StackKeys, TankKeys, VesselKeys
from .arrangement import ROW_PITCH_M, TIER_PITCH_M, bays_of
from .hull import DOUBLE_BOTTOM_M, SEA_WATER, Hull

_LIGHTSHIP_SHARE = 0.29
_HIGH_CUBE_M = 2.93


def vessel_of(keys: VesselKeys) -> Vessel:
    whole = keys if keys.hydrostatics else _with_estimates(keys)
    numbers = count(2, 4)
    bays: list[Any] = whole.bays
    return Vessel(
        keys.name or "Vessel",
        tuple(
            Bay(
                bay.lcg_m,
                bay.lightship_t,
                bay.lightship_vcg_m,
                tuple(bay.buoyancy_t),
                bay.min_shear_t or -bay.max_shear_t,
                bay.max_shear_t,
                bay.max_bending_tm,
            )
            for bay in bays
        ),
        _stacks(bays),
        tuple(HydrostaticRow(**dict(row)) for row in whole.hydrostatics),
        tuple(_tank(tank, bays) for tank in whole.tanks or ()),
        keys.max_tcg_m,
        is_approximate=not keys.hydrostatics,
        bay_numbers=tuple((bay.number or next(numbers)) if bay.stacks else None for bay in bays),
    )


def keys_of(vessel: Vessel) -> dict[str, Any]:
    """As plain data, from which `vessel_of` builds the same ship."""
    stacks: list[list[dict[str, Any]]] = [[] for _ in vessel.bays]
    for stack in vessel.stacks:
        alike = ("on_deck", "hatch", "floor_m", "first_tier", "max_height_m", "max_20_t", "max_40_t")
        stacks[stack.bay].append(
            {"rows": [stack.row], "tcg_m": [stack.tcg_m], "tiers": len(stack.plugs), "plugs": list(stack.plugs)}
            | {key: getattr(stack, key) for key in alike}
            | ({} if stack.first_45_tier is None else {"takes_45_from": stack.first_45_tier - stack.first_tier})
        )
    return {
        "name": vessel.name,
        "max_tcg_m": vessel.max_tcg_m,
        "bays": [
            vars(bay) | {"buoyancy_t": list(bay.buoyancy_t), "stacks": in_bay}
            for bay, in_bay in zip(vessel.bays, stacks, strict=True)
        ],
        "hydrostatics": [
            {key: value for key, value in row._asdict().items() if value is not None} for row in vessel.hydrostatics
        ],
        "tanks": [
            {key: value for key, value in vars(tank).items() if key != "bay_shares"}
            | {"bays": [bay for bay, _ in tank.bay_shares], "shares": [share for _, share in tank.bay_shares]}
            for tank in vessel.tanks
        ],
    }


def _stacks(bays: list[BayKeys]) -> tuple[Stack, ...]:
    groups = [(at, group) for at, bay in enumerate(bays) for group in bay.stacks]
    rows = [row for _, group in groups for row in group.rows]
    centre, bottom_m = (min(rows) + max(rows)) / 2, min(group.floor_m for _, group in groups)

    def first_in_hold(group: StackKeys) -> int:
        return round((group.floor_m - bottom_m) / TIER_PITCH_M) if group.first_tier is None else group.first_tier

    deck = max((first_in_hold(group) + group.tiers + 1 for _, group in groups if not group.on_deck), default=0)
    stacks: list[Stack] = []
    for bay, group in groups:
        first = deck if group.on_deck and group.first_tier is None else first_in_hold(group)
        stacks += [
            Stack(
                bay,
                row,
                group.on_deck,
                group.hatch,
                group.tcg_m[at] if group.tcg_m else ROW_PITCH_M * (row - centre),
                group.floor_m,
                first,
                (*group.plugs, *[0] * (group.tiers - len(group.plugs))),
                group.max_height_m or _HIGH_CUBE_M * group.tiers,
                group.max_20_t or (90 if group.on_deck else 24 * group.tiers),
                group.max_40_t or (130 if group.on_deck else 30.5 * group.tiers),
                None if group.takes_45_from is None else first + group.takes_45_from,
            )
            for at, row in enumerate(group.rows)
        ]
    holds = {(stack.bay, stack.row): stack for stack in stacks if not stack.on_deck}
    for stack in stacks:
        if stack.on_deck and (hold := holds.get((stack.bay, stack.row))) and stack.first_tier < hold.tiers.stop:
            raise refusal("deck-below-hold-top", Place(key=f"bays[{stack.bay + 1}].stacks"), row=stack.row)
    return tuple(stacks)


def _tank(tank: TankKeys, bays: list[BayKeys]) -> Tank:
    shares = tank.shares or [1 / len(tank.bays)] * len(tank.bays)
    centre_m = float(np.average([bays[bay].lcg_m for bay in tank.bays], weights=shares))
    lcg_m = centre_m if tank.lcg_m is None else tank.lcg_m
    borne = tuple(zip(tank.bays, shares, strict=True))
    return Tank(tank.capacity_t, lcg_m, tank.tcg_m, tank.vcg_empty_m, tank.vcg_full_m, borne)


def _with_estimates(keys: VesselKeys) -> VesselKeys:
    hull = Hull.of(keys)
    bays = keys.bays or bays_of(hull, keys)
    lcg_m, half_m = np.array([bay.lcg_m for bay in bays]), hull.length_m / 2
    lengths_m = -np.diff([half_m, *(lcg_m[1:] + lcg_m[:-1]) / 2, -half_m])
    if np.abs(lcg_m).max() >= half_m or max(lengths_m[0], lengths_m[-1]) > max(30, 0.15 * hull.length_m):
        raise refusal("bays-do-not-cover-hull", Place(key="bays"), half_m=half_m)
    lightship_t = keys.lightship_t or _LIGHTSHIP_SHARE * hull.displacement_t
    if not 0.15 <= lightship_t / hull.displacement_t <= 0.7:
        raise refusal("lightship-out-of-range", Place(key="lightship_t"), displacement_t=hull.displacement_t)
    rows = [hull.condition(float(share) * hull.draught_m, lcg_m, lengths_m) for share in np.linspace(0.2, 1, 17)]

    # Steel follows the hull's shape. Machinery, fuel and the deckhouse are a hump aft.
    steel = lengths_m * (0.3 + hull.fullness(lcg_m, 0.65))
    machinery = lengths_m * np.exp(-(((lcg_m / hull.length_m + 0.27) / 0.12) ** 2))
    weights_t = lightship_t * (0.86 * steel / steel.sum() + 0.14 * machinery / machinery.sum())
    estimated = []
    for at, bay in enumerate(bays):
        estimates = {
            "lightship_t": float(weights_t[at]),
            "lightship_vcg_m": 0.62 * hull.depth_m,
            "buoyancy_t": [float(buoyancy_t[at]) for _, buoyancy_t in rows],
            "max_shear_t": 4.5 * hull.max_bending_tm / hull.length_m,
            "max_bending_tm": hull.max_bending_tm * float(np.interp(abs(bay.lcg_m) / half_m, [0.4, 1], [1, 0.2])),
        }
        estimated.append(
            bay.model_copy(update={key: value for key, value in estimates.items() if getattr(bay, key) is None})
        )
    tanks = _typical_tanks(hull, lcg_m, lengths_m) if keys.tanks is None else keys.tanks
    return keys.model_copy(update={"bays": estimated, "hydrostatics": [row for row, _ in rows], "tanks": tanks})


def _typical_tanks(hull: Hull, lcg_m: np.ndarray, lengths_m: np.ndarray) -> list[TankKeys]:
    """A peak tank at each end. Between them, in up to five lengths, a double-bottom tank and a pair of wing tanks."""
    depth_m, peak_t = hull.depth_m, 0.014 * hull.displacement_t
    tanks = [
        TankKeys(capacity_t=peak_t, bays=[bay], vcg_empty_m=floor * depth_m, vcg_full_m=(floor + 0.3) * depth_m)
        for bay, floor in ((0, 0.05), (len(lcg_m) - 1, 0.4))
    ]
    fullness, inner = hull.fullness(lcg_m, 0.68), np.arange(1, len(lcg_m) - 1 - len(lcg_m) // 7)
    for section in np.array_split(inner, min(5, len(inner))):
        bays, breadth_m = section.tolist(), hull.beam_m * float(fullness[section].mean())
        bottom_t = 0.85 * SEA_WATER * DOUBLE_BOTTOM_M * breadth_m * float(lengths_m[section].sum())
        wing_t = SEA_WATER * 1.7 * 0.6 * depth_m * float(lengths_m[section].sum())
        tanks.append(TankKeys(capacity_t=bottom_t, bays=bays, vcg_empty_m=0, vcg_full_m=DOUBLE_BOTTOM_M / 2))
        tanks += [
            TankKeys(
                capacity_t=wing_t,
                bays=bays,
                tcg_m=side * (breadth_m / 2 - 1),
                vcg_empty_m=DOUBLE_BOTTOM_M,
                vcg_full_m=DOUBLE_BOTTOM_M + 0.3 * depth_m,
            )
            for side in (-1, 1)
        ]
    return tanks
