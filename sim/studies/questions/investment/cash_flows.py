"""The arithmetic of an investment: present values, the rate of return, and the best year for each option."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy.optimize import brentq

from .....scenarios.schema.distributions import Floats
from .options import NOTHING, Combination

OpeningYears = Mapping[str, int]
"""For each option that is built, its opening year, counted from 0."""
_LOWEST_RETURN, _HIGHEST_RETURN = -0.5, 10.0


def discount_factors(rate: float, years: int) -> Floats:
    return (1 + rate) ** -np.arange(years, dtype=float)


def open_in(schedule: OpeningYears, year: int) -> Combination:
    return frozenset(name for name, opens in schedule.items() if opens <= year)


def rate_of_return(npv_at: Callable[[float], float]) -> float | None:
    """The discount rate at which a project just pays, if that lies between -50% and 1,000% a year."""
    if npv_at(_LOWEST_RETURN) <= 0 or npv_at(_HIGHEST_RETURN) >= 0:
        return None
    return float(brentq(npv_at, _LOWEST_RETURN, _HIGHEST_RETURN))


def best_opening(npv_by_opening: Mapping[int, float]) -> int:
    """In a tie, the later year."""
    return max(npv_by_opening, key=lambda year: npv_by_opening[year] + 1e-6 * year)


def best_schedule(
    present_values: Mapping[Combination, Floats], earliest: Mapping[str, int], on_opening: Mapping[str, Floats]
) -> dict[str, int]:
    """The opening years with the highest total, given each combination's discounted net gain in each year.

    `on_opening` is an option's discounted cost in the year in which it opens. What is open stays open, so this is a
    longest path through the combinations. In a tie, building less or later wins.
    """
    combinations: Sequence[Combination] = sorted(present_values, key=len)
    values = np.array([present_values[chosen] for chosen in combinations])
    for at, chosen in enumerate(combinations):
        values[at, : max((earliest[name] for name in chosen), default=0)] = -np.inf
        values[at] -= 1e-6 * len(chosen)
    follows = np.array([[before <= after for before in combinations] for after in combinations])
    totals, steps = np.where([chosen == NOTHING for chosen in combinations], 0, -np.inf), []
    once = np.array(
        [sum((on_opening[n] for n in sorted(chosen)), np.zeros(values.shape[1])) for chosen in combinations]
    )
    for gains, costs in zip(values.T, once.T, strict=True):
        reachable = np.where(follows, totals + costs - costs[:, None], -np.inf)
        steps.append(reachable.argmax(axis=1))
        totals = reachable.max(axis=1) + gains
    at, schedule = int(totals.argmax()), dict[str, int]()
    for year in reversed(range(len(steps))):
        schedule |= dict.fromkeys(combinations[at], year)
        at = steps[year][at]
    return schedule
