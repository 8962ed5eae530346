"""Which result is best, and which others cannot be told from it."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ....scenarios.schema.distributions import Floats
from ...measures.intervals import difference


def ranks_of(
    samples: Sequence[Floats], leagues: Sequence[Hashable], tiers: Sequence[int] | None = None
) -> list[dict[str, Any]]:
    """`samples` has each result's value by replication, where lower is better. Only those of one league compete.

    The intervals allow for the number of rivals, so the true best is among those marked at least 95% of the time.
    Where ships go elsewhere, `tiers` comes before the values: a higher one loses more ships.
    """
    means = [np.nan if np.isnan(values).all() else np.nanmean(values) for values in samples]
    ranks: list[dict[str, Any]] = [{"rank": None, "behind_best": None, "as_good_as_best": None} for _ in samples]
    tier = tiers or [0] * len(samples)
    for league in dict.fromkeys(leagues):
        rivals = [at for at, own in enumerate(leagues) if own == league and not np.isnan(means[at])]
        for at in rivals:
            best = min(rivals, key=lambda other: (tier[other], means[other]))
            behind = difference(samples[at] - samples[best], len(rivals) - 1)
            ranks[at] = {
                "rank": 1 + sum(bool((tier[other], means[other]) < (tier[at], means[at] - 1e-9)) for other in rivals),
                "behind_best": behind,
                "as_good_as_best": not behind["mean"] if behind["low"] is None else behind["low"] <= 0,
            }
            if tiers is not None:
                ranks[at]["loses_more_ships"] = tier[at] > tier[best]
                ranks[at]["as_good_as_best"] &= tier[at] == tier[best]
    return ranks
