"""A loaded vessel's displacement, trim, list, metacentric height, shear and bending."""

from dataclasses import dataclass
from math import atan, degrees

import numpy as np

from .problem import LoadingPlan

TIER_PITCH_M, BOX_CENTRE_M = 2.61, 1.3
"""Where the benchmark has a box's centre of gravity: so much for each tier, and this above its cell's floor."""


@dataclass(frozen=True)
class Stability:
    """There is no allowance for the free surface of ballast."""

    displacement_t: float
    is_in_table: bool
    """If not, the table's last step is carried on."""
    lcg_m: float
    lcg_window_m: tuple[float, float]
    lcb_m: float
    tcg_m: float
    gm_m: float
    cargo_moment_tm: float
    """Of the cargo, about the keel."""
    draught_m: float | None
    trim_m: float | None
    """Positive by the stern. It needs a table with the moment to change trim."""
    shear_t: np.ndarray
    """At the aft end of each bay: weight less buoyancy, summed from the bow."""
    bending_tm: np.ndarray
    """About each bay's centre. Hogging is positive."""
    shear_use: float
    """The highest share of a bay's limit."""
    bending_use: float

    @property
    def list_deg(self) -> float | None:
        """To starboard. A ship without positive GM has no steady list."""
        return degrees(atan(self.tcg_m / self.gm_m)) if self.gm_m > 0 else None


def stability_of(plan: LoadingPlan) -> Stability:
    vessel, rules = plan.problem.vessel, plan.problem.rules
    lcg_m, weights_t = (np.array([getattr(bay, key) for bay in vessel.bays]) for key in ("lcg_m", "lightship_t"))
    lightship_tm = float(weights_t @ [bay.lightship_vcg_m for bay in vessel.bays])
    transverse_tm = cargo_tm = ballast_tm = 0.0
    for stack, boxes in zip(vessel.stacks, plan.by_stack, strict=True):
        fore_m = aft_m = stack.floor_m
        stack_t = 0.0
        for _, box, slot in boxes:
            height_m = rules.heights_m[box.is_high_cube]
            if box.length_ft > 20:
                top_m = fore_m = aft_m = max(fore_m, aft_m) + height_m
            elif slot.half == 1:
                top_m = fore_m = fore_m + height_m
            else:
                top_m = aft_m = aft_m + height_m
            by_tier_m = stack.floor_m + TIER_PITCH_M * (slot.tier - stack.first_tier) + BOX_CENTRE_M
            cargo_tm += box.weight_t * (by_tier_m if rules.as_benchmark else top_m - height_m / 2)
            stack_t += box.weight_t
        weights_t[stack.bay] += stack_t
        transverse_tm += stack_t * stack.tcg_m
    for tank, ballast_t in zip(vessel.tanks, plan.ballast_t, strict=False):
        for bay, share in tank.bay_shares:
            weights_t[bay] += ballast_t * share / sum(part for _, part in tank.bay_shares)
        transverse_tm += ballast_t * tank.tcg_m
        ballast_tm += ballast_t * tank.vcg_m(ballast_t)

    total_t, table = float(weights_t.sum()), vessel.hydrostatics
    above = int(np.clip(np.searchsorted([row.displacement_t for row in table], total_t), 1, len(table) - 1))
    low, high = table[above - 1], table[above]
    share = (total_t - low.displacement_t) / (high.displacement_t - low.displacement_t)
    _, least_m, most_m, km_m, draught_m, mtc = (
        None if one is None or other is None else one + share * (other - one)
        for one, other in zip(low, high, strict=True)
    )
    assert least_m is not None and most_m is not None and km_m is not None
    buoyancy_t = np.array(
        [(1 - share) * bay.buoyancy_t[above - 1] + share * bay.buoyancy_t[above] for bay in vessel.bays]
    )
    centre_m, lcb_m = float(weights_t @ lcg_m) / total_t, float(buoyancy_t @ lcg_m / buoyancy_t.sum())
    if not rules.as_benchmark:
        waterplane = np.array([bay.buoyancy_t[above] - bay.buoyancy_t[above - 1] for bay in vessel.bays])
        buoyancy_t += total_t * (centre_m - lcb_m) * _trim_wedge(waterplane, lcg_m)
    shear_t = np.cumsum(weights_t - buoyancy_t)
    bending_tm = np.concatenate([[0], np.cumsum(shear_t[:-1] * -np.diff(lcg_m))])
    shear_limits_t = [
        bay.max_shear_t if force_t > 0 else bay.min_shear_t for bay, force_t in zip(vessel.bays, shear_t, strict=True)
    ]
    limited_tm = bending_tm if rules.as_benchmark else np.abs(bending_tm)
    return Stability(
        displacement_t=total_t,
        is_in_table=-1e-6 <= share <= 1 + 1e-6,
        lcg_m=centre_m,
        lcg_window_m=(high.min_lcg_m, high.max_lcg_m) if rules.as_benchmark else (least_m, most_m),
        lcb_m=lcb_m,
        tcg_m=transverse_tm / total_t,
        gm_m=km_m - (lightship_tm + cargo_tm + ballast_tm) / total_t,
        cargo_moment_tm=cargo_tm,
        draught_m=draught_m,
        trim_m=total_t * (lcb_m - centre_m) / mtc / 100 if mtc else None,
        shear_t=shear_t,
        bending_tm=bending_tm,
        shear_use=float(np.max(shear_t / shear_limits_t)),
        bending_use=float(np.max(limited_tm / [bay.max_bending_tm for bay in vessel.bays])),
    )


def _trim_wedge(waterplane: np.ndarray, lcg_m: np.ndarray) -> np.ndarray:
    """The buoyancy that each bay gains as the ship trims about its centre of flotation, for a moment of 1 t m."""
    arm_m = lcg_m - waterplane @ lcg_m / waterplane.sum()
    return waterplane * arm_m / (waterplane @ arm_m**2 or 1)
