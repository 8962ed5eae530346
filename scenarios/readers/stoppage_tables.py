"""A table of stoppages."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ...policies.errors import refusal
from ...policies.notices import doubt
from .common.headers import SPELLS
from .common.named_tables import date_keys, read_named_table, read_times_and_amounts, reading_keys
from .common.table_doubts import on_midnights


def read_spells(keys: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    table = read_named_table(keys, folder, SPELLS, ["start", "end"])
    times, _ = read_times_and_amounts(table, ["start", "end"], [], keys.get("units"))
    from_h, to_h = (times.hours.get(name, np.full(len(table), np.nan)) for name in ("start", "end"))
    if table.headers["end"] in table.shares_date:  # An earlier time of day is on the next day.
        to_h = to_h + 24 * (to_h < from_h)
    for row in np.flatnonzero(~(from_h <= to_h)):
        raise refusal("stoppage-times", table.place(row, "end"))
    doubts = list(on_midnights(table, times))
    if (share := (from_h == to_h).mean()) > 0.2:
        doubts.append(doubt("stoppages-of-no-length", table.source, share=float(share)))
    columns = {"file": keys["file"], "from_h": from_h.tolist(), "to_h": to_h.tolist()}
    return columns | date_keys(keys, times) | reading_keys(table, doubts)
