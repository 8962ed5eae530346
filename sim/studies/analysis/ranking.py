"""Which result is best, and which others cannot be told from it."""

from collections.abc import Hashable, Sequence

import numpy as np

from ....scenarios.schema.distributions import Floats
from ...measures.intervals import difference
from .result_types import Rank


def ranks_of(samples: Sequence[Floats], leagues: Sequence[Hashable], tiers: Sequence[int] | None = None) -> list[Rank]:
    """`samples` has each result's value by replication, where lower is better. Only those of one league compete.

    The intervals allow for the number of rivals, so the true best is among those marked at least 95% of the time.
    Where ships go elsewhere, `tiers` comes before the values: a higher one loses more ships.
    """
    means = [np.nan if np.isnan(values).all() else np.nanmean(values) for values in samples]
    ranks = [Rank()] * len(samples)
    tier = tiers or [0] * len(samples)
    for league in dict.fromkeys(leagues):
        rivals = [at for at, other in enumerate(leagues) if other == league and not np.isnan(means[at])]
        for at in rivals:
            best = min(rivals, key=lambda other: (tier[other], means[other]))
            behind = difference(samples[at] - samples[best], len(rivals) - 1)
            is_close = not behind["mean"] if behind["low"] is None else behind["low"] <= 0
            ranks[at] = Rank(
                rank=1 + sum(bool((tier[other], means[other]) < (tier[at], means[at] - 1e-9)) for other in rivals),
                behind_best=behind,
                as_good_as_best=is_close and tier[at] == tier[best],
                loses_more_ships=None if tiers is None else tier[at] > tier[best],
            )
    return ranks
