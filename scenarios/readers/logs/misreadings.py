"""Signs that a log was not read as it was meant."""

import shlex
from collections.abc import Iterator

import pandas as pd

from ....policies.errors import listed
from ...tables.table import Table
from .anchorages import likely_anchorages
from .columns import spare_times


def misreadings(table: Table, meaning: dict[str, str], stays: pd.DataFrame, has_dates: bool) -> Iterator[str]:
    dateless = [
        table.headers[column]
        for role, column in meaning.items()
        if has_dates and len(stays) > 1 and (stays[f"{role}_h"] % 24 == 0).mean() > 0.9
    ]
    if dateless:
        clocks = [title for title in table.unread if table.kinds[title] == "clock"]
        unused = f" The times of day in {listed(clocks)} could not be paired with a date." * bool(clocks)
        yield (
            f"Nearly every time in {listed(dict.fromkeys(dateless))} is at midnight, so hours are known only to the "
            f"day.{unused} If the time of day has a column, put it beside its date."
        )
    if (share := (stays["departed_h"] == stays["berthed_h"]).mean()) > 0.2:
        yield f"{share:.0%} of the stays last no time at all. Check the columns of berthing and departure."
    if (days := (stays["departed_h"] - stays["berthed_h"]).median() / 24) > 25:
        yield f"The usual stay lasts {days:,.0f} days. Check the order of day and month, and the columns of the times."
    if "arrived" in meaning and len(stays) > 5 and (stays["berthed_h"] == stays["arrived_h"]).all():
        yield "Every ship berths at the moment at which it arrives, so the log may not record waiting at all."
    if "arrived" not in meaning:
        for place in likely_anchorages(stays)[:3]:
            yield (
                f"'{place}' looks like an anchorage, since its ships go straight on to another place. It counts as a "
                f"berth here. To count time there as waiting, add --anchorage {shlex.quote(place)}"
            )
        spare = spare_times(table)
        if stays["arrived_h"].isna().all() and spare and not table.cells.keys() & {"arrived", "entered"}:
            option = table.options.hint_columns({"arrived": spare[0]})
            yield f"If '{spare[0]}' is the arrival, add {option} to get the waits."
