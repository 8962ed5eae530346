"""The operational report of a log or a run: a page, and the same tables as a workbook."""

from pathlib import Path

import pandas as pd

from ...sim.measures.kpis import KPIS
from ...sim.operations import Operations, subject_of
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Cell, Table
from ..common.workbooks import write_workbook
from ..wording.marks import N_
from ..wording.numbers import number
from ..wording.translation import _, ngettext, translate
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

_MEASURES = {
    "mean_in_port_h": (N_("Turn-round"), "h"),
    "berth_occupancy": (N_("Occupancy"), "%"),
    "berths": (N_("Ships at once"), ""),
    "tonnes_per_h": (N_("Tonnes an hour at berth"), ""),
    "working_share": (N_("Working while at berth"), "%"),
    "wait_while_free": (N_("Waiting with a berth free"), "%"),
    "overtaken": (N_("Ships overtaken"), "%"),
    "wait_h": (N_("Wait"), "h"),
    "at_berth_h": (N_("Time at berth"), "h"),
}
"""Those that are no KPI, or that go by another name here."""
_UNITS = {name: kpi.unit for name, kpi in KPIS.items()} | {name: measure[1] for name, measure in _MEASURES.items()}
_BREAKDOWNS = {
    "month": N_("By month"),
    "terminal": N_("By terminal"),
    "group": N_("By group of berths"),
    "berth": N_("By berth"),
    "ship_class": N_("By class"),
}
_NAMES = {
    "month": N_("Month"),
    "terminal": N_("Terminal"),
    "group": N_("Group of berths"),
    "berth": N_("Berth"),
    "ship_class": N_("Class"),
    "ship": N_("Ship"),
    "berthed": N_("Berthed"),
    "period": N_("Period"),
    "file": N_("File"),
    "line": N_("Line"),
    "reason": N_("Reason"),
    "note": N_("Note"),
}
_ONLY_IN_WORKBOOK = ("median_wait_h", "max_wait_h", "throughput_t", "throughput_moves", "throughput_teu")
_MOST_ROWS = 36


def write_operations(operations: Operations, path: str | Path) -> Path:
    """Write the page, and beside it a workbook with the same name."""
    path, tables = Path(path), operations.tables
    units = {_title(key): unit for key, unit in _UNITS.items()}
    write_workbook(_sheets(operations), units, path.with_suffix(".xlsx"))
    doubts, (caption, chart) = doubts_on(operations), leading_chart(operations)
    subject, has_waits = subject_of(operations), "wait_h" in operations.worst
    return write_page(
        path,
        "operations.html",
        title=subject.port,
        description=description(operations),
        page=SummaryPage(
            question=_("How long did ships wait, and how busy were the berths?")
            if has_waits
            else _("How busy were the berths?"),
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
        charts={
            label: monthly for label, monthly in monthly_charts(operations).items() if monthly["data"] != chart["data"]
        },
        groups=[
            (by, translate(_BREAKDOWNS[by]), _group_table(operations, by), max(len(table) - _MOST_ROWS, 0))
            for by, table in tables.items()
            if len(table) > 1 or by == "berth"
        ],
        members=[(group.title, ", ".join(group.berths)) for group in subject.groups if "group" in tables],
        worst=_worst_table(operations),
        reading=subject.reading.get("reading", []),
        has_waits=has_waits,
        berths=subject.berths,
    )


def files_written(page: Path, rebuilt: Path | None) -> list[str]:
    """Besides the page itself."""
    workbook = _("Workbook: {file}", file=page.with_suffix(".xlsx"))
    return [workbook, _("The study's own report is rebuilt: {file}", file=rebuilt)] if rebuilt else [workbook]


def _key_figures(operations: Operations) -> list[tuple[str, str, str]]:
    found = operations.overall
    shown = {key: _cell(key, value)[0] for key, value in found.items()}
    notes = {
        "calls": _("{tonnes} of cargo", tonnes=number(found["throughput_t"], "t", 0))
        if found["throughput_t"] > 0
        else "",
        "mean_wait_h": _("half waited {wait} or less", wait=shown["median_wait_h"])
        if found["median_wait_h"]
        else _("half did not wait"),
        "p95_wait_h": _("1 ship in 20 waited longer"),
        "mean_at_berth_h": _("for each call"),
        "berth_occupancy": _("of {berths:#berth}", berths=subject_of(operations).berths),
    }
    labels = {key: _label(key) for key in notes} | {"p95_wait_h": _("Long waits")}
    return [(labels[key], shown[key], note) for key, note in notes.items() if pd.notna(found[key])]


def leading_tables(operations: Operations) -> list[Table]:
    keys = ["calls", "berths", "mean_wait_h", "mean_at_berth_h", "berth_occupancy", "wait_while_free"]
    by_group = [_group_table(operations, "group", keys)] if "group" in operations.tables else []
    return [overall_table(operations), *by_group]


def overall_table(operations: Operations) -> Table:
    known = operations.overall.dropna()
    return Table(["", operations.period], [[(_label(key), ""), _cell(key, value)] for key, value in known.items()])


def _cell(key: str, value: float, sign: str = "") -> Cell:
    return number(value, _UNITS[key], 0 if key in ("calls", "berths") else None, sign), ""


def _change_table(change: pd.DataFrame) -> Table:
    rows = []
    for key, (before, after) in change.items():
        step = _cell(key, after - before, "+")[0]
        if _UNITS[key] == "%" and pd.notna(after - before):
            points = abs(round(100 * (after - before)))
            step = ngettext("{change} point", "{change} points", points, change=step.removesuffix("%"))
        rows.append([(_label(key), ""), _cell(key, before), _cell(key, after), (step, "")])
    return Table(["", *change.index, _("Change")], rows)


def _group_table(operations: Operations, by: str, keys: list[str] | None = None) -> Table:
    table = operations.tables[by].set_axis(names_in(operations, by))
    table = table.filter(keys or [key for key in table if key not in _ONLY_IN_WORKBOOK])
    table = table.tail(_MOST_ROWS) if by == "month" else table.head(_MOST_ROWS)
    rows = [[(name, ""), *(_cell(key, value) for key, value in row.items())] for name, row in table.iterrows()]
    return Table([_label(by), *(_label(key) for key in table)], rows)


def _worst_table(operations: Operations) -> Table:
    def cell(key: str, value: object) -> Cell:
        if isinstance(value, float):
            return number(value, "h"), ""
        if key == "berth":
            return berth_in_words(operations, str(value)), ""
        return f"{value:%Y-%m-%d}" if key == "berthed" else str(value) or _("unnamed"), ""

    rows = [[cell(key, value) for key, value in call.items()] for call in operations.worst.to_dict("records")]
    return Table([_label(key) for key in operations.worst], rows, 4)


def _label(key: str) -> str:
    marked = _MEASURES[key][0] if key in _MEASURES else _NAMES.get(key)
    return translate(marked) if marked else KPIS[key].label


def _title(key: str) -> str:
    unit = _UNITS.get(key)
    return f"{_label(key)}, {unit}" if unit in ("h", "t") else _label(key)


def _sheets(operations: Operations) -> dict[str, pd.DataFrame]:
    notes = [
        operations.source,
        *operations_findings(operations),
        *operations.warnings,
        *subject_of(operations).reading.get("reading", []),
    ]
    sheets = {_("Summary"): operations.overall.dropna().to_frame().T.reset_index(names="period")}
    if operations.change is not None:
        sheets[_("Change")] = operations.change.reset_index(names="period")
    sheets |= {translate(_BREAKDOWNS[by]): table.reset_index(names=by) for by, table in operations.tables.items()}
    sheets |= {
        _("Worst calls"): operations.worst,
        _("Left out"): operations.left_out,
        _("Notes"): pd.DataFrame({"note": notes}),
    }
    return {name: table.rename(columns=_title) for name, table in sheets.items()}
