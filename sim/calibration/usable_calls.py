"""The calls of a log that a model is fitted to, by group of berths."""

from collections.abc import Sequence

import pandas as pd

from ...policies.errors import refusal
from ...policies.limits import MAX_CALIBRATED_CALLS
from ...policies.notices import Notice, Term, note, setting
from ...scenarios.readers.logs.log import Log, corrected, require_arrivals
from ...scenarios.readers.logs.stays import calls_of
from .structure.groups import Group, group_names

FEWEST_CALLS = 30
_LAID_UP_DAYS = 180


def usable_stays(log: Log, purpose: Term) -> tuple[pd.DataFrame, list[Notice]]:
    """The corrected stays, without ships that were laid up, which no queue could hold."""
    require_arrivals(log, purpose)
    stays = corrected(log).stays
    if (calls := (~stays["is_shift"]).sum()) > MAX_CALIBRATED_CALLS:
        raise refusal(
            "too-many-calls-to-fit",
            log.source,
            remedy=setting("where"),
            calls=calls,
            purpose=purpose,
            most=MAX_CALIBRATED_CALLS,
        )
    at_berth_h = (stays["departed_h"] - stays["berthed_h"]).groupby(stays["call"]).transform("sum").round(6)
    laid_up = (at_berth_h > 24 * _LAID_UP_DAYS) & (at_berth_h > 10 * at_berth_h.median())
    notes = [note("laid-up-ship", line=line, days=_LAID_UP_DAYS) for line in stays["line"][laid_up].head(10)]
    return stays[~laid_up], notes


def calls_by_group(groups: Sequence[Group], stays: pd.DataFrame) -> pd.DataFrame:
    """A ship that shifts to another group is a call there too, whose wait is unknown."""
    stays = stays.assign(group=group_names(groups, stays))
    visits = stays.assign(call=stays.groupby(["call", "group"]).ngroup())
    calls = calls_of(visits.assign(is_shift=visits.sort_values(["is_shift", "berthed_h"]).duplicated("call")))
    return calls.assign(at_berth_h=calls["at_berth_h"].round(6))  # The same, whenever the ship berthed.


def with_known_arrivals(calls: pd.DataFrame) -> pd.DataFrame:
    """A ship whose wait is unknown still takes a berth, and is taken to arrive as it does."""
    return calls.assign(arrived_h=calls["arrived_h"].where(calls["wait_h"].notna(), calls["berthed_h"]))
