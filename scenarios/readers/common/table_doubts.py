"""Signs that a line-up, a table of ships or a table of stoppages was not read as it was meant."""

from collections.abc import Iterator

import numpy as np

from ....policies.notices import Notice, doubt
from ...schema.distributions import Floats
from ...tables.table import Table
from ...tables.times import Times

LONGEST_USUAL_STAY_DAYS = 25


def on_midnights(table: Table, times: Times) -> Iterator[Notice]:
    filled = {name: hours[~np.isnan(hours)] for name, hours in times.hours.items() if name not in ("due", "deadline")}
    dateless = [name for name, hours in filled.items() if len(hours) > 1 and (hours % 24 == 0).mean() > 0.9]
    if times.start and dateless:
        yield doubt("times-at-midnight", table.source, titles=[table.headers[name] for name in dateless], unpaired="")


def on_stays(table: Table, handling_h: Floats) -> Iterator[Notice]:
    if (share := (handling_h == 0).mean()) > 0.2:
        yield doubt("ships-without-handling", table.source, share=share)
    if "departure" in table.cells and (days := np.median(handling_h) / 24) > LONGEST_USUAL_STAY_DAYS:
        yield doubt("usual-stay-too-long", table.source, days=days)
