"""A container ship's hull, estimated from its main dimensions by the rules of thumb of early design."""

from dataclasses import dataclass

import numpy as np

from ....policies.errors import refusal
from ....policies.notices import Place
from ...schema.distributions import Floats
from ...schema.vessels import HydrostaticKeys, VesselKeys

SEA_WATER = 1.025
"""Tonnes a cubic metre."""
DOUBLE_BOTTOM_M = 1.7
_TRIM_BY_STERN, _TRIM_BY_HEAD = 0.012, 0.003
"""As shares of the length."""
_AFT_SHIFT = 0.04
"""How far aft of midships the fullest section is, in half lengths."""


@dataclass(frozen=True)
class Hull:
    length_m: float
    beam_m: float
    depth_m: float
    draught_m: float
    block: float

    @classmethod
    def of(cls, keys: VesselKeys) -> "Hull":
        hull = cls(*keys.dimensions_m, keys.block_coefficient)
        if hull.draught_m >= hull.depth_m:
            raise refusal("deck-awash", Place(key="draught_m"), depth_m=hull.depth_m)
        if not (4 <= hull.length_m / hull.beam_m <= 10 and 1.3 <= hull.beam_m / hull.depth_m <= 3):
            raise refusal("unusual-hull", length_m=hull.length_m, beam_m=hull.beam_m, depth_m=hull.depth_m)
        return hull

    @property
    def displacement_t(self) -> float:
        return SEA_WATER * self.block * self.length_m * self.beam_m * self.draught_m

    @property
    def max_bending_tm(self) -> float:
        """Amidships in still water. It grows with the length squared and the beam, as class rules have it."""
        return 0.0145 * self.length_m**2.4 * self.beam_m

    def fullness(self, lcg_m: Floats, coefficient: float) -> Floats:
        """A curve from 0 at the ends to 1 near midships, whose mean is `coefficient`."""
        along = 2 * lcg_m / self.length_m + _AFT_SHIFT
        return np.maximum(
            1 - np.abs(along / (1 + _AFT_SHIFT * np.sign(along))) ** (coefficient / (1 - coefficient)), 0.01
        )

    def condition(self, draught_m: float, lcg_m: Floats, lengths_m: Floats) -> tuple[HydrostaticKeys, Floats]:
        """At one draught: the table's row, and the buoyancy of bays with these centres and lengths."""
        # The waterplane narrows downwards as a power of the draught, so it keeps its ratio to the block coefficient.
        ratio = 1 + 0.19 / self.block
        block = self.block * (draught_m / self.draught_m) ** (ratio - 1)
        waterplane = min(ratio * block, 0.95)
        volume_m3 = block * self.length_m * self.beam_m * draught_m
        total_t = SEA_WATER * volume_m3
        kb_m = draught_m * ratio / (1 + ratio)
        bm_m = waterplane**2 / 11.7 * self.length_m * self.beam_m**3 / volume_m3
        mtc = SEA_WATER * waterplane / (3 - 2 * waterplane) / 12 * self.beam_m * self.length_m**2 / 100
        areas = self.fullness(lcg_m, block / 0.98) * lengths_m
        lcb_m, lever_m = float(areas @ lcg_m / areas.sum()), 100 * mtc * self.length_m / total_t
        row = HydrostaticKeys(
            displacement_t=total_t,
            min_lcg_m=lcb_m - _TRIM_BY_STERN * lever_m,
            max_lcg_m=lcb_m + _TRIM_BY_HEAD * lever_m,
            km_m=kb_m + bm_m,
            draught_m=draught_m,
            mtc_tm_per_cm=mtc,
        )
        return row, total_t * areas / areas.sum()
