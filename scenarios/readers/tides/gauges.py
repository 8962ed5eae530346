"""A tide gauge's readings, or a tide table, as levels at even steps."""

from collections.abc import Mapping
from datetime import timedelta
from functools import partial
from math import isnan
from pathlib import Path
from typing import Any

import numpy as np

from ....policies.errors import refusal
from ....policies.limits import MAX_GAUGE_READINGS
from ....policies.notices import doubt, note
from ...schema.distributions import Floats
from ...tables.table import line_numbers
from ..common.headers import GAUGE
from ..common.named_tables import date_keys, read_named_table, read_times_and_amounts, reading_keys
from . import gauge_checks
from .gauge_columns import read_gauge_table
from .tide_tables import between_tides, is_tide_table

_BRIDGED_H, _FINEST_STEP_H = 2.0, 1 / 6
_FEWEST_READINGS = 24


def read_gauge(keys: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The keys of a `Gauge`."""
    table = read_gauge_table(partial(read_named_table, keys, folder, GAUGE))
    gauge_checks.refuse_named_stations(table)
    remarks = gauge_checks.blank_missing_codes(table)
    times, amounts = read_times_and_amounts(table, ["time"], ["level"], keys.get("units"), lenient=True)
    read_h, read_m = times.hours.get("time", np.full(len(table), np.nan)), amounts["level"]
    gauge_checks.refuse_impossible_levels(table, read_m)
    doubts = list(gauge_checks.on_repeated_times(table, read_h, read_m))
    if table.misshapen:
        lines = line_numbers([line for _, line in table.misshapen])
        doubts.append(doubt("wide-tide-rows-left-out", table.source, lines=lines))

    known = ~np.isnan(read_m + read_h)
    hours, first = np.unique(read_h[known], return_index=True)
    read_m = read_m[known][first]
    has_only_tides = is_tide_table(table, hours, read_m)
    if len(hours) > 1 and times.start and not (hours % 24).any():
        raise refusal("tide-times-at-midnight", table.source, title=table.headers["time"])
    if len(hours) < _FEWEST_READINGS and not has_only_tides:
        raise refusal("too-few-tide-readings", table.source, count=len(hours), least=_FEWEST_READINGS)
    dated = date_keys(keys, times)
    if times.start and "utc_offset_h" in dated:  # Steps counted from midnight would differ from zone to zone.
        dated["start"] = (times.start + timedelta(seconds=round(3600 * hours[0]))).isoformat()
        hours = hours - hours[0]
    usual_step_h = 0 if has_only_tides else round(60 * float(np.median(np.diff(hours)))) / 60
    step_h = max(usual_step_h, _FINEST_STEP_H)
    if step_h > _BRIDGED_H or hours[-1] / step_h > MAX_GAUGE_READINGS:
        raise refusal("tide-readings-too-sparse", table.source, step_h=_BRIDGED_H, most=MAX_GAUGE_READINGS)
    steps_h = step_h * np.arange(int(hours[-1] / step_h + 1e-6) + 1, dtype=float)
    level_m = (between_tides if has_only_tides else _between_readings)(steps_h, hours, read_m).round(3)
    remarks += [note("high-and-low-waters")] * has_only_tides
    remarks.append(gauge_checks.describe_levels(table, read_m))
    doubts += gauge_checks.on_the_unit(table, read_m)
    columns = {"file": keys["file"], "step_h": step_h, "level_m": [None if isnan(m) else m for m in level_m.tolist()]}
    return columns | dated | reading_keys(table, doubts, remarks)


def _between_readings(at_h: Floats, hours: Floats, read_m: Floats) -> Floats:
    """Gaps of up to two hours are bridged by a straight line, and longer ones left empty."""
    level_m = np.interp(at_h, hours, read_m, left=np.nan)
    after = np.clip(np.searchsorted(hours, at_h - 1e-6), 1, len(hours) - 1)
    level_m[(np.diff(hours)[after - 1] > _BRIDGED_H) & (hours[after] > at_h + 1e-6)] = np.nan
    return level_m
