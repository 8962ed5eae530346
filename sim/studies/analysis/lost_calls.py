"""How results compare when they do not serve the same ships, since some go elsewhere."""

from collections.abc import Sequence

import pandas as pd

from ...measures.intervals import difference
from ...measures.kpis import DIVERSION_KPIS, DIVERTED

MORE, FEWER, UNCLEAR, SAME = "more", "fewer", "unclear", "same"
COUNT_LOST_CALLS = (*DIVERSION_KPIS, "calls", "throughput_calls", "throughput_t", "throughput_moves", "throughput_teu")
"""The KPIs that cannot be improved by losing ships."""
_NOTABLE_SHARE = 0.01


def change_in_diversions(rows: pd.DataFrame, other: pd.DataFrame, comparisons: int) -> str:
    """Of two results' overall KPIs by replication. Over 1% of the ships counts even with too few runs to be sure."""
    changes = rows[DIVERTED].to_numpy(float) - other[DIVERTED].to_numpy(float)
    if not changes.any():
        return SAME
    found, arrivals = difference(changes, comparisons), (rows["calls"] + rows[DIVERTED]).mean()
    mean, low, high = found["mean"] or 0.0, found["low"], found["high"]
    if low is None or high is None or low > 0 or high < 0 or mean > _NOTABLE_SHARE * arrivals:
        return MORE if mean > 0 else FEWER
    return UNCLEAR


def tiers_of(runs: Sequence[pd.DataFrame], leagues: Sequence[int]) -> list[int]:
    """0 for the results that lose the fewest ships at their traffic, 1 for the same among the rest, and so on."""
    tiers = [0] * len(runs)
    for league in set(leagues):
        rivals = [at for at, other in enumerate(leagues) if other == league]
        rest = sorted(rivals, key=lambda at: runs[at][DIVERTED].mean())
        while rest := [at for at in rest if change_in_diversions(runs[at], runs[rest[0]], len(rivals) - 1) == MORE]:
            for at in rest:
                tiers[at] += 1
    return tiers
