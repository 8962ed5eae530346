"""What the stays in a log show about its berths."""

import numpy as np
import pandas as pd
from scipy import special

from ...scenarios.schema.distributions import Floats
from .kpis import queue_steps

_RARE = 0.002
_SHUNNED = 0.25
_PASSED_OVER = 0.15


def berths_in_use(stays: pd.DataFrame) -> int:
    """How many ships lie alongside at once, leaving out rare overlaps. Berth labels do not tell this.

    One ship more counts as another berth if it happens at least a quarter as readily as in a port with no limit, and
    if ships do not go on waiting while that place is empty, as they do at a jetty that only now and then takes two.
    """
    times_h, alongside = _alongside(stays)
    hours = np.bincount(alongside[:-1].astype(int), np.diff(times_h), minlength=2)[1:]
    at_least = np.cumsum(hours[::-1])[::-1]
    if not at_least[0]:
        return 1
    unlimited = special.pdtrc(np.arange(len(at_least)), at_least.sum() / np.ptp(times_h))
    is_berth = at_least[1:] * unlimited[:-1] > _SHUNNED * unlimited[1:] * at_least[:-1]
    uptake = _uptake(stays, times_h, alongside, len(at_least))
    is_berth &= uptake[1:] >= np.minimum(1, _PASSED_OVER * uptake[:-1])
    return 1 + int(np.cumprod(is_berth & (at_least[1:] > _RARE * at_least[0])).sum())


def found_alongside(stays: pd.DataFrame) -> np.ndarray:
    """How many other ships each one found at the berths when it berthed."""
    berthed_h = stays["berthed_h"].to_numpy()
    turn = np.argsort(np.argsort(berthed_h, kind="stable"))
    return np.maximum(turn - np.searchsorted(np.sort(stays["departed_h"].to_numpy()), berthed_h, "right"), 0)


def share_of_time_with(stays: pd.DataFrame, ships: int) -> float:
    """With at least this many alongside."""
    times_h, alongside = _alongside(stays)
    return float(np.diff(times_h) @ (alongside[:-1] >= ships) / max(np.ptp(times_h), 1e-9))


def _uptake(stays: pd.DataFrame, times_h: Floats, alongside: Floats, levels: int) -> Floats:
    """For each number of ships alongside: berthings per mean stay of the time in which a ship was waiting."""
    is_known, until_h = stays["wait_h"].notna().to_numpy(), stays["berthed_h"].to_numpy()
    if not is_known.any():
        return np.ones(levels)
    steps_h, queue = queue_steps((until_h - stays["wait_h"].to_numpy())[is_known], until_h[is_known])
    queued_h = np.interp(times_h, steps_h, np.concatenate([[0], np.cumsum(np.diff(steps_h) * (queue[:-1] > 0))]))
    hours = np.bincount(np.maximum(alongside[:-1], 0).astype(int), np.diff(queued_h), levels)[:levels]
    berthings = np.bincount(found_alongside(stays), minlength=levels)[:levels]
    return berthings * np.mean(stays["departed_h"].to_numpy() - until_h) / np.maximum(hours, 1e-6)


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
