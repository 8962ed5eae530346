"""A tide table lists only high and low waters. The level between them follows half a cosine."""

import numpy as np

from ...schema.distributions import Floats
from ...tables.formats.sheets import as_text
from ...tables.formats.text import folded
from ...tables.table import Table

FEWEST_TIDES = 4
_USUAL_HALF_H, _LONGEST_HALF_H = 9, 18
"""From high to low water where there are two tides a day, and where there is one."""
_HIGH_AND_LOW = {"h", "l", "hh", "ll", "hw", "lw", "high", "low", "high water", "low water", "high tide", "low tide"}
_HIGH_AND_LOW |= {"pm", "bm", "nw", "pleamar", "bajamar", "preamar", "baixa mar"}


def is_tide_table(table: Table, hours: Floats, level_m: Floats) -> bool:
    """Whether the levels rise and fall by turns, hours apart. Readings every six hours do too, but at even steps."""
    steps_h = np.diff(hours)
    if len(hours) < FEWEST_TIDES or not 3 < np.median(steps_h) < _LONGEST_HALF_H or _turns(level_m).mean() < 0.8:
        return False
    labels = ({folded(as_text(cell)) for cell in set(cells)} for cells in table.others.values())
    return not np.allclose(steps_h, steps_h.round()) or any(
        len(words) > 1 and words <= _HIGH_AND_LOW for words in labels
    )


def between_tides(at_h: Floats, hours: Floats, level_m: Floats) -> Floats:
    """NaN outside the table, and where it lacks a tide."""
    steps_h, turns = np.diff(hours), _turns(level_m)
    is_whole = (steps_h <= _USUAL_HALF_H) | ((steps_h <= _LONGEST_HALF_H) & turns[:-1] & turns[1:])
    last = np.clip(np.searchsorted(hours, at_h, "right") - 1, 0, len(steps_h) - 1)
    share = (at_h - hours[last]) / steps_h[last]
    found_m = level_m[last] + np.diff(level_m)[last] * (1 - np.cos(np.pi * share)) / 2
    return np.where(is_whole[last] & (share >= 0), found_m, np.nan)


def _turns(level_m: Floats) -> np.ndarray:
    """Which levels are above or below both their neighbours. The two ends count as such."""
    rises = np.diff(level_m)
    return np.concatenate([[True], rises[:-1] * rises[1:] < 0, [True]])
