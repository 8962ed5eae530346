"""Files that the parts of a port name: a tide gauge's readings, and a table of stoppages."""

from collections.abc import Mapping
from datetime import timedelta
from math import isnan
from pathlib import Path
from typing import Any

import numpy as np

from ...policies.errors import InputError
from ...policies.limits import MAX_GAUGE_READINGS
from .headers import GAUGE, SPELLS
from .ship_tables import date_keys, read_named_table, read_times_and_amounts

_BRIDGED_H = 2.0


def read_gauge(keys: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """Readings at even steps. Gaps of up to two hours are bridged by a straight line, and longer ones left empty."""
    table = read_named_table(keys, folder, GAUGE, ["time", "level"])
    times, amounts = read_times_and_amounts(table, ["time"], ["level"], keys.get("units"))
    for row in np.flatnonzero(np.abs(amounts["level"]) > 20):
        raise InputError(
            f"{table.place(row, 'level')}: {amounts['level'][row]:g} is no tide in metres. Convert or blank it."
        )
    known = ~np.isnan(amounts["level"] + times.hours.get("time", np.nan))
    if known.sum() < 24:
        raise InputError(f"{table.source}: has {known.sum()} readings, and a tide needs 24 or more.")
    hours, first = np.unique(times.hours["time"][known], return_index=True)
    dated = date_keys(keys, times)
    if times.start and "utc_offset_h" in dated:  # Steps counted from midnight would differ from zone to zone.
        dated["start"] = (times.start + timedelta(seconds=round(3600 * hours[0]))).isoformat()
        hours = hours - hours[0]
    step_h = max(round(60 * float(np.median(np.diff(hours)))) / 60, 1 / 6)
    if step_h > _BRIDGED_H or hours[-1] / step_h > MAX_GAUGE_READINGS:
        raise InputError(
            f"{table.source}: needs a reading every {_BRIDGED_H:g} h or sooner, and {MAX_GAUGE_READINGS:,} at most."
        )
    steps_h = step_h * np.arange(int(hours[-1] / step_h + 1e-6) + 1)
    level_m = np.interp(steps_h, hours, amounts["level"][known][first], left=np.nan).round(3)
    after = np.clip(np.searchsorted(hours, steps_h - 1e-6), 1, len(hours) - 1)
    level_m[(np.diff(hours)[after - 1] > _BRIDGED_H) & (hours[after] > steps_h + 1e-6)] = np.nan
    columns = {"file": keys["file"], "step_h": step_h, "level_m": [None if isnan(m) else m for m in level_m.tolist()]}
    return columns | dated


def read_spells(keys: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    table = read_named_table(keys, folder, SPELLS, ["start", "end"])
    times, _ = read_times_and_amounts(table, ["start", "end"], [], keys.get("units"))
    from_h, to_h = (times.hours.get(name, np.full(len(table), np.nan)) for name in ("start", "end"))
    for row in np.flatnonzero(~(from_h <= to_h)):
        raise InputError(f"{table.place(row, 'end')}: a stoppage needs a start, and an end after it.")
    columns = {"file": keys["file"], "from_h": from_h.tolist(), "to_h": to_h.tolist()}
    return columns | date_keys(keys, times)
