"""How results compare when they do not serve the same ships, since some go elsewhere."""

from collections.abc import Sequence

import pandas as pd

from ...measures.intervals import difference
from ...measures.kpis import DIVERSION_KPIS, DIVERTED

MORE, FEWER, UNCLEAR, SAME = "more", "fewer", "unclear", "same"
COUNT_LOST_CALLS = (*DIVERSION_KPIS, "calls", "throughput_calls", "throughput_t", "throughput_moves", "throughput_teu")
"""The KPIs that cannot be improved by losing ships."""
_NOTABLE_SHARE, _NOTABLE_CARGO = 0.01, 0.005
_LOADED, _ROLLED = "loaded_boxes", "rolled_boxes"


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


def tiers_of(runs: Sequence[pd.DataFrame], leagues: Sequence[int]) -> list[int] | None:
    """0 for the results that lose the fewest ships and boxes at their traffic, 1 for the same among the rest, and on.

    None if no ship may go elsewhere, and no result leaves more boxes behind than another.
    """
    tiers, diverts = [0] * len(runs), DIVERTED in runs[0]
    losses = [tuple(rows.reindex(columns=[DIVERTED, _ROLLED]).fillna(0).mean()) for rows in runs]

    def loses_more(at: int, best: int, comparisons: int) -> bool:
        is_more = diverts and change_in_diversions(runs[at], runs[best], comparisons) == MORE
        return is_more or _leaves_more_boxes(runs[at], runs[best], comparisons)

    for league in set(leagues):
        rivals = [at for at, other in enumerate(leagues) if other == league]
        rest = sorted(rivals, key=losses.__getitem__)
        while rest := [at for at in rest[1:] if loses_more(at, rest[0], len(rivals) - 1)]:
            for at in rest:
                tiers[at] += 1
    return tiers if diverts or any(tiers) else None


def _leaves_more_boxes(rows: pd.DataFrame, other: pd.DataFrame, comparisons: int) -> bool:
    if _LOADED not in rows or not rows[_ROLLED].mean() > other[_ROLLED].mean():
        return False
    found = difference(other[_LOADED].to_numpy(float) - rows[_LOADED].to_numpy(float), comparisons)
    return (found["mean"] or 0) > _NOTABLE_CARGO * other[_LOADED].mean() and (found["low"] is None or found["low"] > 0)
