"""The operational report of a log or a run: a page, and the same tables as a workbook."""

from pathlib import Path

import pandas as pd

from ...policies.errors import counted
from ...sim.measures.kpis import KPIS
from ...sim.operations import Operations
from ..common.figures import GREY, Figure, colour, figure, plain, rounded, titled
from ..common.page import write_page
from ..common.table import Cell, Table
from ..common.wording import LOG_PLACES, number
from ..common.workbooks import write_workbook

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
    months = tables["month"]
    return write_page(
        path,
        "operations.html",
        title=f"Port operations, {operations.period}",
        description=Path(operations.source).name,
        findings=operations_findings(operations),
        warnings=operations.warnings,
        overall=overall_table(operations),
        is_whole_log=operations.change is not None and operations.change.index[-1] != operations.period,
        change=None if operations.change is None else _change_table(operations.change),
        charts={label: chart for label, chart in _charts(months).items() if len(months) > 1},
        groups=[
            (_GROUPS[by].lower(), _group_table(by, table), max(len(table) - _MOST_ROWS, 0))
            for by, table in tables.items()
            if len(table) > 1 or by == "berth"
        ],
        members={own["name"]: ", ".join(own["berths"]) for own in operations.summary()["groups"] if "group" in tables},
        worst=_worst_table(operations.worst),
        reading=operations.summary().get("reading", []),
        has_waits="wait_h" in operations.worst,
        berths=counted(operations.summary()["berths"], "berth"),
    )


def operations_findings(operations: Operations) -> list[str]:
    found, read = operations.overall, pd.Series(operations.summary()["observed"], dtype=float)

    def shown(key: str) -> str:
        return number(found[key], _MEASURES[key][1])

    stayed = f"spent {shown('mean_at_berth_h')} at berth"
    waited = f"waited {shown('mean_wait_h')} and " if pd.notna(found["mean_wait_h"]) else ""
    sentences = [
        f"{counted(found['calls'], 'ship')} called, and on average {waited}{stayed}. "
        f"Occupancy was {shown('berth_occupancy')} of {counted(operations.summary()['berths'], 'berth')}."
    ]
    own = " of the ship's own group" * ("group" in operations.tables)
    if own:
        sentences.append(f"The berths fall into {len(operations.summary()['groups'])} groups, each with its own queue.")
    if pd.notna(found["wait_while_free"]):
        sentences.append(
            f"{shown('wait_while_free')} of the waiting happened while a berth{own} stood free. "
            f"{shown('overtaken')} of ships were overtaken by one that arrived later."
        )
    if pd.isna(read["mean_wait_h"]) or pd.isna(found["mean_wait_h"]):
        if read["calls"] != found["calls"]:
            sentences.append(f"Read plainly, with its doubtful rows, the log has {counted(read['calls'], 'call')}.")
    elif read["calls"] != found["calls"] or abs(read["mean_wait_h"] - found["mean_wait_h"]) > 1e-6:
        sentences.append(
            f"Read plainly, the log has {counted(read['calls'], 'call')} and a mean wait of "
            f"{number(read['mean_wait_h'], 'h', LOG_PLACES)}. Without second waits for shifts of berth, and without "
            f"doubtful dates, it is {number(found['mean_wait_h'], 'h', LOG_PLACES)}, which this report uses."
        )
    return sentences


def leading_tables(operations: Operations) -> list[Table]:
    keys = ["calls", "berths", "mean_wait_h", "mean_at_berth_h", "berth_occupancy", "wait_while_free"]
    by_group = [table.filter(keys) for by, table in operations.tables.items() if by == "group"]
    return [overall_table(operations), *(_group_table("group", table) for table in by_group)]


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
        step = _cell(key, after - before, "+")[0].replace("%", " points")
        rows.append([(_MEASURES[key][0], ""), _cell(key, before), _cell(key, after), (step, "")])
    return Table(["", *change.index, "Change"], rows)


def _group_table(by: str, table: pd.DataFrame) -> Table:
    table = (table.tail if by == "month" else table.head)(_MOST_ROWS).drop(
        columns=list(_ONLY_IN_WORKBOOK), errors="ignore"
    )
    rows = [[(name, ""), *(_cell(key, value) for key, value in row.items())] for name, row in table.iterrows()]
    return Table([_GROUPS[by], *(_MEASURES[key][0] for key in table)], rows)


def _worst_table(worst: pd.DataFrame) -> Table:
    def cell(key: str, value: object) -> Cell:
        if isinstance(value, float):
            return number(value, "h"), ""
        return f"{value:%Y-%m-%d}" if key == "berthed" else str(value) or "unnamed", ""

    rows = [[cell(key, value) for key, value in call.items()] for call in worst.to_dict("records")]
    return Table([_NAMES.get(key) or _MEASURES[key][0] for key in worst], rows, 4)


def _charts(months: pd.DataFrame) -> dict[str, Figure]:
    def bars(name: str, values: pd.Series, shade: str) -> dict[str, object]:
        return {
            "type": "bar",
            "name": name,
            "x": [plain(m) for m in months.index],
            "y": rounded(values),
            "marker": {"color": shade},
        }

    x = {"type": "category", "nticks": 12, "fixedrange": True}
    charts = {}
    if "wait_while_free" in months:
        free_h = months["mean_wait_h"] * months["wait_while_free"].fillna(0)
        data = [
            bars("All berths taken", months["mean_wait_h"] - free_h, colour(0)),
            bars("A berth free", free_h, colour(1)),
        ]
        charts["Mean wait"] = figure(data, 280, x, titled("Hours"), barmode="stack")
    charts["Occupancy"] = figure(
        [bars("Occupancy", months["berth_occupancy"], colour(2))], 200, x, {"tickformat": ".0%"}
    )
    charts["Calls"] = figure([bars("Calls", months["calls"], GREY)], 200, x, {})
    return charts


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
