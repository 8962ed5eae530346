"""The operational report of a log or a run: a page, and the same tables as a workbook."""

from pathlib import Path

import pandas as pd

from ...policies.errors import counted
from ...sim.measures.kpis import KPIS
from ...sim.operations import Operations
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Cell, Table
from ..common.workbooks import write_workbook
from ..wording.numbers import number
from .operations_charts import leading_chart, monthly_charts
from .operations_findings import (
    answer,
    berth_in_words,
    description,
    doubts_on,
    more_findings,
    names_in,
    operations_findings,
)

_MEASURES = {name: (kpi.label, kpi.unit) for name, kpi in KPIS.items()} | {
    "mean_in_port_h": ("Turn-round", "h"),
    "berth_occupancy": ("Occupancy", "%"),
    "berths": ("Ships at once", ""),
    "tonnes_per_h": ("Tonnes an hour at berth", ""),
    "working_share": ("Working while at berth", "%"),
    "wait_while_free": ("Waiting with a berth free", "%"),
    "overtaken": ("Ships overtaken", "%"),
    "wait_h": ("Wait", "h"),
    "at_berth_h": ("Time at berth", "h"),
}
_GROUPS = {
    "month": "Month",
    "terminal": "Terminal",
    "group": "Group of berths",
    "berth": "Berth",
    "ship_class": "Class",
}
_NAMES = {"ship": "Ship", "berthed": "Berthed", **_GROUPS}
_ONLY_IN_WORKBOOK = ("median_wait_h", "max_wait_h", "throughput_t", "throughput_moves", "throughput_teu")
_MOST_ROWS = 36


def write_operations(operations: Operations, path: str | Path) -> Path:
    """Write the page, and beside it a workbook with the same name."""
    path, tables = Path(path), operations.tables
    write_workbook(
        _sheets(operations), {_title(key): unit for key, (_, unit) in _MEASURES.items()}, path.with_suffix(".xlsx")
    )
    doubts, (caption, chart) = doubts_on(operations), leading_chart(operations)
    summary = operations.summary()
    has_waits = "wait_h" in operations.worst
    return write_page(
        path,
        "operations.html",
        title=summary["port"],
        description=description(operations),
        page=SummaryPage(
            question="How long did ships wait, and how busy were the berths?"
            if has_waits
            else "How busy were the berths?",
            answer=answer(operations),
            more=more_findings(operations),
            figures=_key_figures(operations),
            doubts=doubts.shown,
            chart=chart,
            caption=caption,
        ),
        doubts=doubts,
        overall=overall_table(operations),
        is_whole_log=operations.change is not None and operations.change.index[-1] != operations.period,
        change=None if operations.change is None else _change_table(operations.change),
        charts={label: own for label, own in monthly_charts(operations).items() if own["data"] != chart["data"]},
        groups=[
            (_GROUPS[by].lower(), _group_table(operations, by), max(len(table) - _MOST_ROWS, 0))
            for by, table in tables.items()
            if len(table) > 1 or by == "berth"
        ],
        members=[(own["title"], ", ".join(own["berths"])) for own in summary["groups"] if "group" in tables],
        worst=_worst_table(operations),
        reading=summary.get("reading", []),
        has_waits=has_waits,
        berths=counted(summary["berths"], "berth"),
    )


def _key_figures(operations: Operations) -> list[tuple[str, str, str]]:
    found = operations.overall
    shown = {key: _cell(key, value)[0] for key, value in found.items()}
    notes = {
        "calls": f"{number(found['throughput_t'], 't', 0)} of cargo" if found["throughput_t"] > 0 else "",
        "mean_wait_h": f"half waited {shown['median_wait_h']} or less"
        if found["median_wait_h"]
        else "half did not wait",
        "p95_wait_h": "1 ship in 20 waited longer",
        "mean_at_berth_h": "for each call",
        "berth_occupancy": f"of {counted(operations.summary()['berths'], 'berth')}",
    }
    labels = {key: _MEASURES[key][0] for key in notes} | {"p95_wait_h": "Long waits"}
    return [(labels[key], shown[key], note) for key, note in notes.items() if pd.notna(found[key])]


def leading_tables(operations: Operations) -> list[Table]:
    keys = ["calls", "berths", "mean_wait_h", "mean_at_berth_h", "berth_occupancy", "wait_while_free"]
    by_group = [_group_table(operations, "group", keys)] if "group" in operations.tables else []
    return [overall_table(operations), *by_group]


def overall_table(operations: Operations) -> Table:
    known = operations.overall.dropna()
    return Table(
        ["", operations.period], [[(_MEASURES[key][0], ""), _cell(key, value)] for key, value in known.items()]
    )


def _cell(key: str, value: float, sign: str = "") -> Cell:
    return number(value, _MEASURES[key][1], 0 if key in ("calls", "berths") else None, sign), ""


def _change_table(change: pd.DataFrame) -> Table:
    rows = []
    for key, (before, after) in change.items():
        step = _cell(key, after - before, "+")[0]
        step = step.replace("%", " point" if step in ("+1%", "−1%") else " points")
        rows.append([(_MEASURES[key][0], ""), _cell(key, before), _cell(key, after), (step, "")])
    return Table(["", *change.index, "Change"], rows)


def _group_table(operations: Operations, by: str, keys: list[str] | None = None) -> Table:
    table = operations.tables[by].set_axis(names_in(operations, by))
    table = table.filter(keys or [key for key in table if key not in _ONLY_IN_WORKBOOK])
    table = table.tail(_MOST_ROWS) if by == "month" else table.head(_MOST_ROWS)
    rows = [[(name, ""), *(_cell(key, value) for key, value in row.items())] for name, row in table.iterrows()]
    return Table([_GROUPS[by], *(_MEASURES[key][0] for key in table)], rows)


def _worst_table(operations: Operations) -> Table:
    def cell(key: str, value: object) -> Cell:
        if isinstance(value, float):
            return number(value, "h"), ""
        if key == "berth":
            return berth_in_words(operations, str(value)), ""
        return f"{value:%Y-%m-%d}" if key == "berthed" else str(value) or "unnamed", ""

    rows = [[cell(key, value) for key, value in call.items()] for call in operations.worst.to_dict("records")]
    return Table([_NAMES.get(key) or _MEASURES[key][0] for key in operations.worst], rows, 4)


def _title(key: str) -> str:
    label, unit = _MEASURES.get(key, (_NAMES.get(key, key.capitalize()), ""))
    return f"{label}, {unit}" if unit in ("h", "t") else label


def _sheets(operations: Operations) -> dict[str, pd.DataFrame]:
    notes = [
        operations.source,
        *operations_findings(operations),
        *operations.warnings,
        *operations.summary().get("reading", []),
    ]
    sheets = {"Summary": operations.overall.dropna().to_frame().T.reset_index(names="period")}
    if operations.change is not None:
        sheets["Change"] = operations.change.reset_index(names="period")
    sheets |= {f"By {_GROUPS[by].lower()}": table.reset_index(names=by) for by, table in operations.tables.items()}
    sheets |= {"Worst calls": operations.worst, "Left out": operations.left_out, "Notes": pd.DataFrame({"note": notes})}
    return {name: table.rename(columns=_title) for name, table in sheets.items()}
