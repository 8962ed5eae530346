"""Builds the vessel that a file's keys describe, and gives the keys of a vessel."""

from itertools import count
from typing import Any

import numpy as np

from ....policies.errors import InputError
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
    for own in vessel.stacks:
        alike = ("on_deck", "hatch", "floor_m", "first_tier", "max_height_m", "max_20_t", "max_40_t")
        stacks[own.bay].append(
            {"rows": [own.row], "tcg_m": [own.tcg_m], "tiers": len(own.plugs), "plugs": list(own.plugs)}
            | {key: getattr(own, key) for key in alike}
            | ({} if own.first_45_tier is None else {"takes_45_from": own.first_45_tier - own.first_tier})
        )
    return {
        "name": vessel.name,
        "max_tcg_m": vessel.max_tcg_m,
        "bays": [
            vars(bay) | {"buoyancy_t": list(bay.buoyancy_t), "stacks": own}
            for bay, own in zip(vessel.bays, stacks, strict=True)
        ],
        "hydrostatics": [
            {key: own for key, own in row._asdict().items() if own is not None} for row in vessel.hydrostatics
        ],
        "tanks": [
            {key: value for key, value in vars(tank).items() if key != "bay_shares"}
            | {"bays": [bay for bay, _ in tank.bay_shares], "shares": [share for _, share in tank.bay_shares]}
            for tank in vessel.tanks
        ],
    }


def _stacks(bays: list[BayKeys]) -> tuple[Stack, ...]:
    groups = [(at, own) for at, bay in enumerate(bays) for own in bay.stacks]
    rows = [row for _, own in groups for row in own.rows]
    centre, bottom_m = (min(rows) + max(rows)) / 2, min(own.floor_m for _, own in groups)

    def first_in_hold(own: StackKeys) -> int:
        return round((own.floor_m - bottom_m) / TIER_PITCH_M) if own.first_tier is None else own.first_tier

    deck = max((first_in_hold(own) + own.tiers + 1 for _, own in groups if not own.on_deck), default=0)
    stacks: list[Stack] = []
    for bay, own in groups:
        first = deck if own.on_deck and own.first_tier is None else first_in_hold(own)
        stacks += [
            Stack(
                bay,
                row,
                own.on_deck,
                own.hatch,
                own.tcg_m[at] if own.tcg_m else ROW_PITCH_M * (row - centre),
                own.floor_m,
                first,
                (*own.plugs, *[0] * (own.tiers - len(own.plugs))),
                own.max_height_m or _HIGH_CUBE_M * own.tiers,
                own.max_20_t or (90 if own.on_deck else 24 * own.tiers),
                own.max_40_t or (130 if own.on_deck else 30.5 * own.tiers),
                None if own.takes_45_from is None else first + own.takes_45_from,
            )
            for at, row in enumerate(own.rows)
        ]
    holds = {(stack.bay, stack.row): stack for stack in stacks if not stack.on_deck}
    for stack in stacks:
        if stack.on_deck and (hold := holds.get((stack.bay, stack.row))) and stack.first_tier < hold.tiers.stop:
            raise InputError(
                f"bays[{stack.bay + 1}].stacks: row {stack.row} starts on deck below its hold's top tier. Raise "
                "first_tier."
            )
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
        raise InputError(
            f"bays: their lcg_m must cover the hull, from {half_m:g} m forward to {half_m:g} m aft, and stay within "
            "it. List the bow, the engine room and the stern as bays without stacks."
        )
    lightship_t = keys.lightship_t or _LIGHTSHIP_SHARE * hull.displacement_t
    if not 0.15 <= lightship_t / hull.displacement_t <= 0.7:
        raise InputError(f"lightship_t: must be 15% to 70% of the greatest displacement, {hull.displacement_t:,.0f} t.")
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
            bay.model_copy(update={key: own for key, own in estimates.items() if getattr(bay, key) is None})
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
    for own in np.array_split(inner, min(5, len(inner))):
        bays, breadth_m = own.tolist(), hull.beam_m * float(fullness[own].mean())
        bottom_t = 0.85 * SEA_WATER * DOUBLE_BOTTOM_M * breadth_m * float(lengths_m[own].sum())
        wing_t = SEA_WATER * 1.7 * 0.6 * depth_m * float(lengths_m[own].sum())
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
