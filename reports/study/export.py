"""A study's tidy tables as CSV or Excel."""

from collections.abc import Callable, Iterable
from pathlib import Path

import pandas as pd

from ...policies.errors import refusal, suggest
from ...policies.limits import MAX_SHEET_ROWS
from ...policies.notices import Notice, note, setting, texts
from ...sim.studies.study import Study, data_of
from ..common.csv_files import write_csv
from ..common.workbooks import write_workbook

TABLES: dict[str, Callable[[Study], Iterable[pd.DataFrame]]] = {
    "ranking": lambda study: [study.ranking()],
    "estimates": lambda study: [study.estimates()],
    "differences": lambda study: [study.differences()],
    "changes": lambda study: [study.changes()],
    "kpis": lambda study: [study.kpis],
    "calls": lambda study: (piece.to_pandas() for piece in data_of(study).tables["calls"].pieces()),
    "diverted": lambda study: [study.diverted],
    "warnings": lambda study: [pd.DataFrame({"warning": study.warnings}, dtype=object)],
}


def export_study(
    study: Study, path: str | Path, tables: Iterable[str] | None = None, *, overwrite: bool = False
) -> list[str]:
    """Write a workbook if `path` ends in .xlsx, one table if it ends in .csv, and otherwise a folder of CSV files.

    `tables` picks from ranking, estimates, differences, changes, kpis, calls, diverted and warnings. Returns what
    had to be left out.
    """
    return texts(write_tables(study, Path(path), tables, overwrite))


def write_tables(study: Study, path: Path, tables: Iterable[str] | None, overwrite: bool) -> list[Notice]:
    kind = path.suffix.lower()
    usual = [name for name in TABLES if name != "diverted" or name in data_of(study).tables]
    names = list(dict.fromkeys(tables or (["estimates"] if kind == ".csv" else usual)))
    for name in (name for name in names if name not in TABLES):
        raise refusal("unknown-export-table", name=name, hint=suggest(name, TABLES))
    if kind == ".csv" and names[1:]:
        raise refusal("one-table-in-a-csv", str(path))
    if kind in (".xls", ".ods", ".parquet", ".json", ".tsv"):
        raise refusal("unknown-export-format", str(path), suffix=kind)
    files = [path] if kind in (".csv", ".xlsx") else [path / f"{name}.csv" for name in names]
    for file in (file for file in files if file.exists() and not overwrite):
        raise refusal("export-exists", str(file), remedy=setting("overwrite"))
    if kind != ".xlsx":
        for name, file in zip(names, files, strict=True):
            write_csv(TABLES[name](study), file)
        return []
    sheets = {name: _if_it_fits(TABLES[name](study)) for name in names}
    notes = [
        note("table-too-long-for-excel", name=name, most=MAX_SHEET_ROWS)
        for name, table in sheets.items()
        if table is None
    ]
    kept = {name: pd.DataFrame({"note": texts(notes)}) if table is None else table for name, table in sheets.items()}
    write_workbook(kept, None, path)
    return notes


def _if_it_fits(pieces: Iterable[pd.DataFrame]) -> pd.DataFrame | None:
    """A sheet that is cut short would give wrong sums without a sign."""
    kept = []
    for piece in pieces:
        kept.append(piece)
        if sum(map(len, kept)) > MAX_SHEET_ROWS:
            return None
    return pd.concat(kept, ignore_index=True)
