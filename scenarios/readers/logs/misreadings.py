"""Signs that a log was not read as it was meant."""

from collections.abc import Iterator

import pandas as pd

from ....policies.notices import Notice, doubt, note, setting
from ...tables.table import Table
from ..common.table_doubts import LONGEST_USUAL_STAY_DAYS
from .anchorages import likely_anchorages
from .columns import spare_times


def misreadings(table: Table, meaning: dict[str, str], stays: pd.DataFrame, has_dates: bool) -> Iterator[Notice]:
    dateless = [
        table.headers[column]
        for role, column in meaning.items()
        if has_dates and len(stays) > 1 and (stays[f"{role}_h"] % 24 == 0).mean() > 0.9
    ]
    if dateless:
        clocks = [title for title in table.unread if table.kinds[title] == "clock"]
        unpaired = note("times-of-day-unpaired", titles=clocks) if clocks else ""
        yield doubt("times-at-midnight", titles=list(dict.fromkeys(dateless)), unpaired=unpaired)
    if (share := (stays["departed_h"] == stays["berthed_h"]).mean()) > 0.2:
        yield doubt("stays-without-length", share=share)
    if (days := (stays["departed_h"] - stays["berthed_h"]).median() / 24) > LONGEST_USUAL_STAY_DAYS:
        yield doubt("usual-stay-too-long", days=days)
    if "arrived" in meaning and len(stays) > 5 and (stays["berthed_h"] == stays["arrived_h"]).all():
        yield doubt("log-without-waits")
    if "arrived" not in meaning:
        for place in likely_anchorages(stays)[:3]:
            yield (doubt("berth-like-anchorage", remedy=setting("anchorage", place), place=place))
        spare = spare_times(table)
        if stays["arrived_h"].isna().all() and spare and not table.cells.keys() & {"arrived", "entered"}:
            yield doubt(
                "possible-arrival-column", remedy=table.options.hint_columns({"arrived": spare[0]}), title=spare[0]
            )
