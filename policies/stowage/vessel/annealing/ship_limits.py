"""How far a plan is beyond the limits of the whole ship, and the fine for that."""

from ....compiled import step
from .arrays import BENDING, DISPLACEMENT, GM, LIMITS, LIST, SHEAR, TRIM, Stow, VesselArrays

_ALONG_M, _ACROSS_M, _UP_M = 50.0, 10.0, 10.0
"""A moment counts as the tonnes that would have to move this far."""
_ROUNDING_T = 1e-7


@step
def weigh(ship: VesselArrays, stow: Stow, transverse_tm: float, vertical_tm: float) -> float:
    """The penalty of a trial. It leaves the trial's excess over each limit, in tonnes."""
    terms, table, excess = ship.terms[0], ship.table, stow.excess
    total_t = along_tm = 0.0
    for bay in range(len(ship.bays)):
        total_t += stow.bay_t[bay]
        along_tm += stow.bay_t[bay] * ship.bays[bay].lcg_m
    above = _row_above(ship, stow, total_t)
    share = (total_t - table[above - 1, 0]) / (table[above, 0] - table[above - 1, 0])
    window_share = 1.0 if terms.as_benchmark else share
    aftmost_tm, foremost_tm = (
        total_t * _between(ship, above, 1, window_share),
        total_t * _between(ship, above, 2, window_share),
    )
    excess[1, DISPLACEMENT] = max(terms.least_t - total_t, total_t - terms.most_t, 0.0)
    excess[1, TRIM] = max(aftmost_tm - along_tm, along_tm - foremost_tm, 0.0) / _ALONG_M
    righting_tm, heeling_tm = _between(ship, above, 3, share) * total_t - vertical_tm, terms.max_tcg_m * total_t
    if terms.limits_list:
        heeling_tm = min(heeling_tm, terms.tcg_per_gm * max(righting_tm, 0.0))
    excess[1, LIST] = max(abs(transverse_tm) - heeling_tm, 0.0) / _ACROSS_M
    excess[1, GM] = max(terms.min_gm_m * total_t - righting_tm, 0.0) / _UP_M
    lcb_m = _between(ship, above, 5, share) / _between(ship, above, 4, share)
    trimming_tm = 0.0 if terms.as_benchmark else along_tm - total_t * lcb_m
    excess[1, SHEAR], excess[1, BENDING] = _overstress(ship, stow, above, share, trimming_tm)
    return fine(stow, 1)


@step
def fine(stow: Stow, which: int) -> float:
    total = 0.0
    for limit in range(LIMITS):
        total += stow.fines[limit] * stow.excess[which, limit]
    return total


@step
def adopt_trial(stow: Stow, penalty: float) -> None:
    stow.totals[0].penalty = penalty
    for limit in range(LIMITS):
        stow.excess[0, limit] = stow.excess[1, limit]


@step
def is_less_safe(stow: Stow) -> bool:
    """Whether the trial breaks a limit that the plan keeps, or is further beyond that on GM or displacement."""
    excess = stow.excess
    for limit in range(LIMITS):
        if excess[1, limit] > _ROUNDING_T >= excess[0, limit]:
            return True
    more_t = max(excess[1, GM] - excess[0, GM], excess[1, DISPLACEMENT] - excess[0, DISPLACEMENT])
    return more_t > _ROUNDING_T


@step
def _row_above(ship: VesselArrays, stow: Stow, total_t: float) -> int:
    row = stow.totals[0].table_row
    while row > 1 and ship.table[row - 1, 0] >= total_t:
        row -= 1
    while row < len(ship.table) - 1 and ship.table[row, 0] < total_t:
        row += 1
    stow.totals[0].table_row = row
    return row


@step
def _between(ship: VesselArrays, above: int, column: int, share: float) -> float:
    return (1 - share) * ship.table[above - 1, column] + share * ship.table[above, column]


@step
def _overstress(ship: VesselArrays, stow: Stow, above: int, share: float, trimming_tm: float) -> tuple[float, float]:
    """The excess of shear and of bending, summed over the bays."""
    sagging = 0.0 if ship.terms[0].as_benchmark else 1.0
    shear_t = bending_tm = over_t = over_tm = 0.0
    last_m = ship.bays[0].lcg_m
    for index in range(len(ship.bays)):
        bay = ship.bays[index]
        bending_tm += shear_t * (last_m - bay.lcg_m)
        buoyancy_t = (1 - share) * ship.buoyancy_t[above - 1, index] + share * ship.buoyancy_t[above, index]
        shear_t += stow.bay_t[index] - buoyancy_t - trimming_tm * ship.wedge[above, index]
        last_m = bay.lcg_m
        over_t += max(shear_t - bay.max_shear_t, bay.min_shear_t - shear_t, 0.0)
        over_tm += max(max(bending_tm, -sagging * bending_tm) - bay.max_bending_tm, 0.0)
    return over_t, over_tm / _ALONG_M
