"""The ships of a line-up that have just sailed, whose changeovers still keep their places."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ....policies.berth.model.problem import Taken
from ....policies.errors import InputError
from ...tables.table import Table
from ...tables.times import Times
from ...tables.values.cells import as_number
from ...world.layout import Site
from .berths import find_berth
from .present import Present
from .statuses import read_now


class Sailings(NamedTuple):
    title: str | None = None
    """Of the column with their times."""
    rows: tuple[tuple[str, str, str, str], ...] = ()
    """Each one's berth, time, position and length, as they are written."""


def sailings_in(table: Table, has_gone: list[bool]) -> Sailings:
    columns = (table.text(column) for column in ("berth", "departure", "position", "length"))
    rows = tuple(row[:4] for row in zip(*columns, has_gone, strict=True) if row[4] and row[1])
    return Sailings(table.headers["departure"], rows) if rows else Sailings()


def after_sailings(
    sailed: Sailings, sites: list[Site], times: Times, date_order: str | None, present: Present
) -> dict[str, Any]:
    """The keys of a problem that say until when. A row whose time or place cannot be read keeps nothing."""
    opens_h, taken = np.full(len(sites), -np.inf), []
    for label, time, position, length in sailed.rows:
        berth = 0 if len(sites) == 1 else find_berth(label, [site.name for site in sites]) if label else None
        with suppress(InputError):
            sailed_h = read_now(time, times, date_order)
            if berth is None or not sailed_h <= present.now_h < (clear_h := sailed_h + sites[berth].group.changeover_h):
                continue
            is_here = present.is_alongside & (present.pins.berth == berth)
            if not sites[berth].quay_m:
                opens_h[berth] = opens_h[berth] if is_here.any() else max(opens_h[berth], clear_h)
            elif (from_m := as_number(position, ".")) is not None and (length_m := as_number(length, ".")):
                is_refilled = (np.abs(present.pins.position_m[is_here] - from_m) < length_m).any()
                taken += [] if is_refilled else [Taken(berth, from_m, length_m, clear_h)]
    if not np.isfinite(opens_h).any():
        return {"taken": taken}
    return {
        "taken": taken,
        "opens_h": np.where(np.isfinite(opens_h), opens_h, min(present.arrival_h.min(), present.now_h)),
    }
