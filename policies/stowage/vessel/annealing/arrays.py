"""A loading problem and a plan in the making, as the arrays that the kernels read."""

from typing import NamedTuple

import numpy as np

QUAY = -1
"""In place of a stack, for a box that is ashore."""
NO_PORT = 63
"""Later than every port. A set of ports is the bits of one integer."""
DISPLACEMENT, TRIM, LIST, GM, SHEAR, BENDING = range(6)
LIMITS = 6


def _record(reals: str = "", integers: str = "", flags: str = "", *others: tuple[str, str, int]) -> np.dtype:
    kinds = (reals, "f8"), (integers, "i4"), (flags, "?")
    return np.dtype([*others, *((name, kind) for names, kind in kinds for name in names.split())], align=True)


BOX = _record("weight_t height_m", "port discharge rank reefer_rank", "is_long is_45 is_reefer is_new")
"""`port` counts only ports with cargo. A box goes under those of a higher `rank`, or `reefer_rank` to reach a plug."""
STACK = _record("tcg_m floor_m max_height_m max_20_t max_40_t", "bay block tiers first_45_tier", "on_deck")
"""Its tiers count from its own floor."""
PILE = np.dtype(
    [
        *((name, "f8", 2) for name in ("height_m", "top_m", "top_t", "short_t")),
        *((name, "f8") for name in ("long_t", "weight_t", "moment_tm", "cost")),
        ("ports", "i8"),
        *((name, "i2", 2) for name in ("level", "first_out")),
        *((name, "i2") for name in ("count", "aboard", "new_cells", "lone", "latest")),
        ("top_is_long", "i1", 2),
    ],
    align=True,
)
"""What one stack holds. Pairs are by half. `count` is of the boxes loaded here, and `aboard` of those that arrived.

`latest` is the last port that it has a box for, by its place on the route.
"""
BLOCK = _record("cost", "bay first first_on_deck end moves")
"""One hatch: a run of stacks with those in the hold first, and the crane's moves there."""
BAY = _record("lcg_m min_shear_t max_shear_t max_bending_tm")
TANK = _record("capacity_t tcg_m vcg_empty_m vcg_full_m")
TERMS = _record(
    "ashore overstow hatch_overstow crane_move block_port empty_stack plug_wasted hold_score moment restow_here cover "
    "ballast room_covered room_covered_long hold_mixing deck_mixing hatch_mixing stack_held deck_held hold_held "
    "focus max_tcg_m tcg_per_gm min_gm_m least_t most_t",
    "cranes ports",
    "is_benchmark heavy_below pairs_only as_benchmark uses_ballast limits_list",
)
"""The price of each thing that is counted, and the rules. `focus` is the share of moves that start from a restow."""
TOTALS = _record(
    "cost penalty best_cost transverse_tm vertical_tm", "crane_moves ashore table_row", "may_unload is_strict"
)


class VesselArrays(NamedTuple):
    """What no move changes."""

    terms: np.ndarray
    boxes: np.ndarray
    """Those to load come first, in order of port."""
    stacks: np.ndarray
    plugs: np.ndarray
    bays: np.ndarray
    table: np.ndarray
    """Displacement, the least and the most LCG, KM, and the buoyancy with its longitudinal moment."""
    buoyancy_t: np.ndarray
    """By row of the table, and bay."""
    wedge: np.ndarray
    """By row and bay, the buoyancy gained as the ship trims under a moment of 1 t m, between that row and the last."""
    tanks: np.ndarray
    tank_shares: np.ndarray
    """By tank and bay."""


class Stow(NamedTuple):
    """A plan. A stack's trial contents are laid out in a spare row, which becomes its own if they are kept.

    The first rows, one for each stack, hold the arrival condition.
    """

    totals: np.ndarray
    row: np.ndarray
    """For each stack, and then the two spare ones."""
    piles: np.ndarray
    entries: np.ndarray
    """By row, the boxes loaded from the bottom up: twice the box, plus one if a 20 ft box takes the unusual half."""
    exposed: np.ndarray
    """By row and port, what must be lifted off the deck if the hatch opens there."""
    cells: np.ndarray
    """By stack, tier and half. Above the boxes that arrived, it has the last contents that were tried."""
    blocks: np.ndarray
    stack_of: np.ndarray
    quay: np.ndarray
    """The boxes ashore, as many as the totals say."""
    hands: np.ndarray
    """For each of a move's two places: how many boxes are taken from it, and then which."""
    bay_t: np.ndarray
    bay_moves: np.ndarray
    ballast_t: np.ndarray
    excess: np.ndarray
    """Over each of the ship's limits: for the plan, and for the last trial."""
    fines: np.ndarray
    """For a unit of each excess."""
