"""From a log's rows to calls. A call may have several stays, and it waits only once."""

import numpy as np
import pandas as pd

from ....policies.notices import term

STALE = term("row-stale-arrival")
_SAME_CALL_H = 12
"""Where calls have no number, a ship's stays with gaps up to this belong to one call."""
_SAME_NUMBER_H = 60 * 24
"""Numbers start again each year, so stays further apart than this are separate calls whatever their number."""


def mark_shifts(stays: pd.DataFrame) -> pd.DataFrame:
    """Rows of one ship with one arrival are one call, in which the ship shifted berth."""
    is_known = (stays["ship"] != "") & stays["arrived_h"].notna()
    alone = np.where(is_known, -1, np.arange(len(stays)))
    call = (
        stays.assign(alone=alone).groupby(["alone", "terminal", "ship", "arrived_h"], sort=False, dropna=False).ngroup()
    )
    return _with_shifts(stays.assign(call=call))


def join_anchorages(rows: pd.DataFrame) -> pd.DataFrame:
    """A call arrives when its first stay begins, at anchor or not. Calls that never reach a berth are dropped."""
    numbered = rows[rows["call"] != ""]
    if not numbered.duplicated(["ship", "call"]).any():  # They number the rows, and not the calls.
        rows = rows.assign(call="")
    in_turn = rows.sort_values(["ship", "call", "berthed_h"], kind="stable")
    before = in_turn.shift()
    is_same = (in_turn["ship"] == before["ship"]) & (in_turn["call"] == before["call"])
    gap_h = in_turn["berthed_h"] - before["departed_h"]
    follows = np.where(
        in_turn["call"] != "", gap_h <= _SAME_NUMBER_H, (in_turn["ship"] != "") & (gap_h <= _SAME_CALL_H)
    )
    rows = rows.assign(call=(~(is_same & follows)).cumsum())
    by_call = rows.groupby("call")
    rows = rows.assign(arrived_h=by_call["berthed_h"].transform("min"))[~by_call["at_anchor"].transform("all")]
    return rows.assign(
        is_shift=_with_shifts(rows[~rows["at_anchor"]])["is_shift"].reindex(rows.index, fill_value=False)
    )


def selected_calls(stays: pd.DataFrame, is_selected: pd.Series) -> pd.DataFrame:
    """The stays at a berth that meet the filters, with their time at anchor.

    Where only rows at anchor do, their calls are taken whole. A ship
    that comes from a berth that is filtered out has waited only since it left that one.
    """
    berths = stays[~stays["at_anchor"]].sort_values("berthed_h", kind="stable")
    is_kept = is_selected[berths.index]
    if not is_kept.any():
        is_kept = berths["call"].isin(stays["call"][is_selected[stays.index]])
    left_h = berths.groupby("call")["departed_h"].shift()
    kept = berths.assign(arrived_h=np.fmin(left_h, berths["berthed_h"]).where(left_h.notna(), berths["arrived_h"]))[
        is_kept
    ]
    kept = kept.assign(arrived_h=kept.groupby("call")["arrived_h"].transform("first"))
    return _with_shifts(kept).sort_index()


def set_aside_stale(stays: pd.DataFrame) -> pd.DataFrame:
    """Add `wait_h`, and as `correction` the code of the term that explains why a row has none.

    An arrival is stale, most likely a wrong month or year, if its wait is far beyond the others at its terminal.
    """
    wait_h = (stays["berthed_h"] - stays["arrived_h"]).where(~stays["is_shift"])
    others = wait_h.groupby(stays["terminal"])
    is_stale = (wait_h > 180 * 24) & (wait_h > 10 * others.transform("median"))
    is_stale |= (wait_h > 30 * 24) & (wait_h > 20 * others.transform("quantile", 0.95))
    reasons = ["row-shift-of-berth", STALE.code]
    return stays.assign(
        wait_h=wait_h.where(~is_stale), correction=np.select([stays["is_shift"], is_stale], reasons, "")
    )


def overlong(stays: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """The stays far longer than their terminal's others, and for those that cannot be right, when the next ship came.

    Those are at a berth that takes one ship at a time, and yet had three or more others meanwhile.
    """
    length_h = stays["departed_h"] - stays["berthed_h"]
    is_long = (length_h > 14 * 24) & (length_h > 5 * length_h.groupby(stays["terminal"]).transform("quantile", 0.95))
    next_h = pd.Series(np.nan, stays.index)
    places = stays[["berthed_h", "departed_h"]].groupby([stays["terminal"], stays["berth"]])
    for place, long in stays[is_long].groupby(["terminal", "berth"]):
        from_h, to_h = places.get_group(place).drop(long.index).sort_values("berthed_h").to_numpy().T
        if len(from_h) > 10 and np.mean(from_h[1:] < to_h[:-1]) < 0.05:
            first, last = (np.searchsorted(from_h, long[key]) for key in ("berthed_h", "departed_h"))
            next_h[long.index] = np.where(last - first >= 3, from_h[np.minimum(first, len(from_h) - 1)], np.nan)
    return is_long, next_h


def strays(stays: pd.DataFrame) -> pd.Series:
    """The few stays at either end of a log that a long empty spell cuts off from the rest."""
    in_turn = stays.sort_values("berthed_h")
    from_h, count = in_turn["berthed_h"].to_numpy(), len(stays)
    is_stray = np.zeros(count, bool)
    if count >= 30:
        few, usual_gap_h = max(count // 100, 2), np.ptp(np.quantile(from_h, [0.1, 0.9])) / (0.8 * count)
        empty_h = from_h[1:] - np.maximum.accumulate(in_turn["departed_h"].to_numpy())[:-1]
        for at in np.flatnonzero(empty_h > max(30 * 24, 15 * usual_gap_h)) + 1:
            is_stray[:at] |= at <= few
            is_stray[at:] |= count - at <= few
    return pd.Series(is_stray, in_turn.index)


def calls_of(stays: pd.DataFrame) -> pd.DataFrame:
    """One row per call, as if it had done all its time at berth in one go."""
    by_call = stays.assign(at_berth_h=stays["departed_h"] - stays["berthed_h"]).groupby("call")
    calls = stays[~stays["is_shift"]]
    at_berth_h, cargo_t = (calls["call"].map(by_call[name].sum(min_count=1)) for name in ("at_berth_h", "cargo_t"))
    return calls.assign(departed_h=calls["berthed_h"] + at_berth_h, at_berth_h=at_berth_h, cargo_t=cargo_t)


def _with_shifts(stays: pd.DataFrame) -> pd.DataFrame:
    return stays.assign(is_shift=stays.sort_values("berthed_h", kind="stable").duplicated("call"))
