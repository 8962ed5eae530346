"""Signs that a line-up, a table of ships or a table of stoppages was not read as it was meant."""

from collections.abc import Iterator

import numpy as np

from ....policies.errors import listed
from ...schema.distributions import Floats
from ...tables.table import Table
from ...tables.times import Times

_LONGEST_USUAL_STAY_DAYS = 25


def on_midnights(table: Table, times: Times) -> Iterator[str]:
    filled = {name: hours[~np.isnan(hours)] for name, hours in times.hours.items() if name not in ("due", "deadline")}
    dateless = [name for name, hours in filled.items() if len(hours) > 1 and (hours % 24 == 0).mean() > 0.9]
    if times.start and dateless:
        titles = listed(f"'{table.headers[name]}'" for name in dateless)
        yield (
            f"{table.source}: nearly every time in {titles} is at midnight, so hours are known only to the day. "
            "If the time of day has a column, put it beside its date."
        )


def on_stays(table: Table, handling_h: Floats) -> Iterator[str]:
    if (share := (handling_h == 0).mean()) > 0.2:
        yield f"{table.source}: {share:.0%} of the ships take no time at all. Check the columns that give handling."
    if "departure" in table.cells and (days := np.median(handling_h) / 24) > _LONGEST_USUAL_STAY_DAYS:
        yield f"{table.source}: the usual stay lasts {days:,.0f} days. Check the order of day and month."
