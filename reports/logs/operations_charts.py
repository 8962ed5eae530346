"""The charts of the operational report."""

from typing import Any

import pandas as pd

from ...sim.operations import Operations, subject_of
from ..common.figures import GREY, Figure, colour, figure, plain, rounded, rows_axis, rows_height, titled
from ..wording.marks import N_
from ..wording.translation import _, translate
from .operations_findings import names_in

_MOST_BARS, _LABEL_LETTERS = 8, 40
_MONTHS = {"type": "category", "nticks": 12, "fixedrange": True}
_CAPTIONS = {
    ("mean_wait_h", "group"): N_("Mean wait by group of berths"),
    ("mean_wait_h", "terminal"): N_("Mean wait by terminal"),
    ("mean_wait_h", "berth"): N_("Mean wait by berth"),
    ("mean_wait_h", "month"): N_("Mean wait in each whole month"),
    ("berth_occupancy", "group"): N_("Occupancy by group of berths"),
    ("berth_occupancy", "terminal"): N_("Occupancy by terminal"),
    ("berth_occupancy", "berth"): N_("Occupancy by berth"),
    ("berth_occupancy", "month"): N_("Occupancy in each whole month"),
    ("calls", "month"): N_("Calls in each whole month"),
}


def on_one_line(label: str) -> str:
    return label if len(label) <= _LABEL_LETTERS else f"{label[: _LABEL_LETTERS - 1]}…"


def leading_chart(operations: Operations) -> tuple[str, Figure]:
    """With its caption. It is by group where there are several, else by month, else by berth."""
    by = next((by for by in ("group", "terminal") if by in operations.tables), "berth")
    measure = "mean_wait_h" if "mean_wait_h" in operations.tables[by] else "berth_occupancy"
    monthly = translate(_CAPTIONS[measure, "month"])
    if by == "berth" and monthly in (charts := monthly_charts(operations, 300)):
        return monthly, charts[monthly]
    table, caption = operations.tables[by].set_axis(names_in(operations, by)), translate(_CAPTIONS[measure, by])
    if len(table) > _MOST_BARS and measure == "mean_wait_h":
        waited_h = (table["calls"] * table["mean_wait_h"]).fillna(0).to_numpy()
        table = table.iloc[(-waited_h).argsort(kind="stable")[:_MOST_BARS]]
        caption = _("{caption}, for the {count} where ships lose the most time", caption=caption, count=_MOST_BARS)
    elif len(table) > _MOST_BARS:
        caption = _("{caption}, for the {count} with the most calls", caption=caption, count=_MOST_BARS)
    table = table.head(_MOST_BARS).sort_values(measure, ascending=False)
    parts, axis = _parts(table, measure)
    data = [_bars(name, shade) | {"orientation": "h", "x": rounded(values)} for name, values, shade in parts]
    names = [on_one_line(_("Berth {name}", name=name) if name.isdecimal() else name) for name in table.index]
    height = 90 + rows_height(names)
    return caption, figure(data, height, axis | {"fixedrange": True}, rows_axis(names), barmode="stack")


def monthly_charts(operations: Operations, height: int = 240) -> dict[str, Figure]:
    """By their captions. A part of a month can hold a few odd ships, whose bar would dwarf the rest."""
    months, charts = operations.tables["month"].loc[subject_of(operations).whole_months], {}
    for measure in ("mean_wait_h", "berth_occupancy", "calls") if len(months) > 1 else ():
        if measure in months:
            parts, axis = _parts(months, measure)
            x = [plain(month) for month in months.index]
            data = [_bars(name, shade) | {"x": x, "y": rounded(values)} for name, values, shade in parts]
            charts[translate(_CAPTIONS[measure, "month"])] = figure(data, height, _MONTHS, axis, barmode="stack")
    return charts


def _parts(table: pd.DataFrame, measure: str) -> tuple[list[tuple[str, pd.Series, str]], dict[str, Any]]:
    """The name, values and colour of each part of a bar, and their axis."""
    if measure == "berth_occupancy":
        return [(_("Occupancy"), table[measure], colour(2))], {"tickformat": ".0%"}
    if measure == "calls":
        return [(_("Calls"), table[measure], GREY)], {}
    free_h = table["mean_wait_h"] * table.get("wait_while_free", pd.Series(0, table.index)).fillna(0)
    return [
        (_("While all berths were taken"), table["mean_wait_h"] - free_h, colour(0)),
        (_("While a berth was free"), free_h, colour(1)),
    ], titled(_("Hours"))


def _bars(name: str, shade: str) -> dict[str, Any]:
    return {"type": "bar", "name": name, "marker": {"color": shade}}
