"""The charts of the operational report."""

from typing import Any

import pandas as pd

from ...sim.operations import Operations
from ..common.figures import GREY, Figure, colour, figure, plain, rounded, rows_axis, rows_height, titled
from .operations_findings import names_in

_MOST_BARS, _LABEL_LETTERS = 8, 40
_MONTHS = {"type": "category", "nticks": 12, "fixedrange": True}
_BY_ROW = {"group": "by group of berths", "terminal": "by terminal", "berth": "by berth"}


def on_one_line(label: str) -> str:
    return label if len(label) <= _LABEL_LETTERS else f"{label[: _LABEL_LETTERS - 1]}…"


def whole_months(operations: Operations) -> pd.DataFrame:
    """A part of a month can hold a few odd ships, whose bar would dwarf the rest."""
    months = operations.tables["month"]
    return months[~months.index.str.endswith("(part)")]


def leading_chart(operations: Operations) -> tuple[str, Figure]:
    """With its caption. It is by group where there are several, else by month, else by berth."""
    by = next((by for by in _BY_ROW if by in operations.tables), "berth")
    measure = "Mean wait" if "mean_wait_h" in operations.tables[by] else "Occupancy"
    if by == "berth" and measure in (charts := monthly_charts(operations, 300)):
        return f"{measure} in each whole month", charts[measure]
    table = operations.tables[by].set_axis(names_in(operations, by))
    caption = f"{measure} {_BY_ROW[by]}"
    if len(table) > _MOST_BARS and measure == "Mean wait":
        waited_h = (table["calls"] * table["mean_wait_h"]).fillna(0).to_numpy()
        table = table.iloc[(-waited_h).argsort(kind="stable")[:_MOST_BARS]]
        caption = f"{caption}, for the {_MOST_BARS} where ships lose the most time"
    elif len(table) > _MOST_BARS:
        caption, table = f"{caption}, for the {_MOST_BARS} with the most calls", table.head(_MOST_BARS)
    table = table.sort_values("mean_wait_h" if measure == "Mean wait" else "berth_occupancy", ascending=False)
    parts, axis = _parts(table, measure)
    data = [_bars(name, shade) | {"orientation": "h", "x": rounded(values)} for name, values, shade in parts]
    names = [on_one_line(f"Berth {name}" if name.isdecimal() else name) for name in table.index]
    height = 90 + rows_height(names)
    return caption, figure(data, height, axis | {"fixedrange": True}, rows_axis(names), barmode="stack")


def monthly_charts(operations: Operations, height: int = 240) -> dict[str, Figure]:
    months, charts = whole_months(operations), {}
    for measure in ("Mean wait", "Occupancy", "Calls") if len(months) > 1 else ():
        if measure != "Mean wait" or "mean_wait_h" in months:
            parts, axis = _parts(months, measure)
            x = [plain(month) for month in months.index]
            data = [_bars(name, shade) | {"x": x, "y": rounded(values)} for name, values, shade in parts]
            charts[measure] = figure(data, height, _MONTHS, axis, barmode="stack")
    return charts


def _parts(table: pd.DataFrame, measure: str) -> tuple[list[tuple[str, pd.Series, str]], dict[str, Any]]:
    """The name, values and colour of each part of a bar, and their axis."""
    if measure == "Occupancy":
        return [(measure, table["berth_occupancy"], colour(2))], {"tickformat": ".0%"}
    if measure == "Calls":
        return [(measure, table["calls"], GREY)], {}
    free_h = table["mean_wait_h"] * table.get("wait_while_free", pd.Series(0, table.index)).fillna(0)
    return [
        ("While all berths were taken", table["mean_wait_h"] - free_h, colour(0)),
        ("While a berth was free", free_h, colour(1)),
    ], titled("Hours")


def _bars(name: str, shade: str) -> dict[str, Any]:
    return {"type": "bar", "name": name, "marker": {"color": shade}}
