"""What the stays in a log show about its berths."""

import numpy as np
import pandas as pd
from scipy import special

from ...scenarios.schema.distributions import Floats
from .kpis import queue_steps

_RARE = 0.002
_SHUNNED = 0.25


def berths_in_use(stays: pd.DataFrame) -> int:
    """How many ships lie alongside at once, leaving out rare overlaps. Berth labels do not tell this.

    One ship more counts as another berth if it happens at least a quarter as readily as in a port with no limit.
    """
    times_h, alongside = _alongside(stays)
    hours = np.bincount(alongside[:-1].astype(int), np.diff(times_h), minlength=2)[1:]
    at_least = np.cumsum(hours[::-1])[::-1]
    if not at_least[0]:
        return 1
    unlimited = special.pdtrc(np.arange(len(at_least)), at_least.sum() / np.ptp(times_h))
    is_berth = at_least[1:] * unlimited[:-1] > _SHUNNED * unlimited[1:] * at_least[:-1]
    return 1 + int(np.cumprod(is_berth & (at_least[1:] > _RARE * at_least[0])).sum())


def wait_while_full_h(stays: pd.DataFrame, berths: int) -> Floats:
    """The part of each wait in which every berth had a ship."""
    times_h, alongside = _alongside(stays)
    so_far_h = np.concatenate([[0], np.cumsum(np.diff(times_h) * (alongside[:-1] >= berths))])
    until_h = stays["berthed_h"].to_numpy()
    return np.interp(until_h, times_h, so_far_h) - np.interp(until_h - stays["wait_h"].to_numpy(), times_h, so_far_h)


def was_overtaken(stays: pd.DataFrame) -> Floats:
    """1 where a ship that arrived later berthed sooner, and NaN where the wait is unknown."""
    known = stays["wait_h"].notna().to_numpy()
    arrived_h, berthed_h = stays["arrived_h"].to_numpy()[known], stays["berthed_h"].to_numpy()[known]
    order = np.argsort(arrived_h)
    first_later_h = np.append(np.minimum.accumulate(berthed_h[order][::-1])[::-1], np.inf)
    overtaken = np.full(len(stays), np.nan)
    overtaken[known] = first_later_h[np.searchsorted(arrived_h[order], arrived_h, "right")] < berthed_h
    return overtaken


def _alongside(stays: pd.DataFrame) -> tuple[Floats, Floats]:
    return queue_steps(stays["berthed_h"].to_numpy(), stays["departed_h"].to_numpy())
