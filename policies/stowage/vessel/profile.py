"""A vessel's profile: its bays, stacks, hydrostatic table and tanks.

Bay 0 is at the bow, and `lcg_m` is positive forward of midships. `tcg_m` is positive to starboard.
Tier 0 is the lowest.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Slot(NamedTuple):
    """A cell takes one long box, in half 1, or a 20 ft box in each of half 1 (forward) and half 2."""

    bay: int
    row: int
    tier: int
    half: int = 1


@dataclass(frozen=True)
class Bay:
    """A 40 ft length of the hull, with or without cargo space."""

    lcg_m: float
    lightship_t: float
    """The empty ship's share, with stores and fuel."""
    lightship_vcg_m: float
    buoyancy_t: tuple[float, ...]
    """For each row of the hydrostatic table."""
    min_shear_t: float
    max_shear_t: float
    max_bending_tm: float


@dataclass(frozen=True)
class Stack:
    """The cells of one row of a bay, either on deck or in the hold."""

    bay: int
    row: int
    on_deck: bool
    hatch: int
    """Within its bay. A deck stack stands on the cover over the hold stacks with the same number."""
    tcg_m: float
    floor_m: float
    first_tier: int
    plugs: tuple[int, ...]
    """For each cell from the bottom up, its reefer plugs: 0, 1 or 2."""
    max_height_m: float
    max_20_t: float
    """For each half: its 20 ft boxes, and half of the long ones."""
    max_40_t: float
    """The long boxes, and half of the 20 ft ones."""
    first_45_tier: int | None = None
    """The lowest tier with room for a 45 ft box, if any has."""

    @property
    def tiers(self) -> range:
        return range(self.first_tier, self.first_tier + len(self.plugs))


class HydrostaticRow(NamedTuple):
    displacement_t: float
    min_lcg_m: float
    """With `max_lcg_m`, the window that keeps the trim within its limits."""
    max_lcg_m: float
    km_m: float
    draught_m: float | None = None
    mtc_tm_per_cm: float | None = None
    """The moment to change trim by a centimetre."""


@dataclass(frozen=True)
class Tank:
    capacity_t: float
    lcg_m: float
    tcg_m: float
    vcg_empty_m: float
    vcg_full_m: float
    bay_shares: tuple[tuple[int, float], ...]
    """The bays that bear its weight, each with its share."""

    def vcg_m(self, ballast_t: float) -> float:
        return self.vcg_empty_m + (self.vcg_full_m - self.vcg_empty_m) * ballast_t / self.capacity_t


@dataclass(frozen=True, eq=False)
class Vessel:
    name: str
    bays: tuple[Bay, ...]
    stacks: tuple[Stack, ...]
    hydrostatics: tuple[HydrostaticRow, ...]
    """In order of displacement."""
    tanks: tuple[Tank, ...] = ()
    max_tcg_m: float = 0.1
    is_approximate: bool = False
    """Whether its tables are estimated from its main dimensions."""
    bay_numbers: tuple[int | None, ...] = ()
    """Each bay's even number in a bay plan, or None without cargo space. By default 2, 6, 10 and so on."""

    @cached_property
    def stack_at(self) -> dict[tuple[int, int, int], int]:
        """For the bay, row and tier of each cell, the index of its stack."""
        return {(stack.bay, stack.row, tier): at for at, stack in enumerate(self.stacks) for tier in stack.tiers}

    @property
    def teu(self) -> int:
        return 2 * len(self.stack_at)
