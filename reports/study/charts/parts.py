"""A study's charts and tables on the parts of a port: time by cause, resources and stock."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ....sim.measures.record import AT_BERTH_CAUSES
from ....sim.studies.summary import StudySummary
from ...common.figures import Figure, TimeAxis, colour, figure, plain, rounded, titled
from ...common.table import Table
from ...wording.numbers import number
from ...wording.translation import _
from ..naming import names_of
from .comparisons import stacked_hours


def at_berth_chart(summary: StudySummary) -> Figure | None:
    kpis = {str(label): f"mean_at_berth_{cause}_h" for cause, label in AT_BERTH_CAUSES.items()}
    return stacked_hours(summary, kpis, _("Mean time at berth, h"))


def resource_table(summary: StudySummary) -> Table | None:
    by_result = [result.resources or {} for result in summary.results]
    names = dict.fromkeys(name for uses in by_result for name in uses)
    rows = [
        [
            (name.replace(".", ": ", 1), ""),
            *((number(uses[name]["mean"] if name in uses else None, "%"), "") for uses in by_result),
        ]
        for name in names
    ]
    return Table(["", *names_of(summary)], rows) if names else None


def stock_charts(stocks: Mapping[str, pd.DataFrame], axis: TimeAxis, end_h: float) -> dict[str, Figure]:
    lines: dict[str, list[dict[str, Any]]] = {}
    for at, (name, table) in enumerate(stocks.items()):
        for cargo, rows in table[table["time_h"].between(-240, end_h + 240)].groupby("cargo"):
            rows = rows.iloc[:: 1 + len(rows) // 3000]
            line = {
                "x": axis.at(rows["time_h"]),
                "y": rounded(rows["stock_t"], 0),
                "name": plain(name),
                "mode": "lines",
            }
            style = {"line": {"color": colour(at), "width": 1.2}, "visible": True if at < 2 else "legendonly"}
            lines.setdefault(cargo, []).append(line | style)
    y = titled(_("Tonnes")) | {"rangemode": "tozero"}
    return {cargo: figure(data, 280, axis.layout, y, showlegend=True) for cargo, data in lines.items()}
