"""A study's tidy tables as CSV or Excel."""

from collections.abc import Callable, Iterable
from pathlib import Path

import pandas as pd

from ...policies.errors import InputError, suggest
from ...policies.limits import MAX_SHEET_ROWS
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
    path = Path(path)
    kind = path.suffix.lower()
    usual = [name for name in TABLES if name != "diverted" or name in data_of(study).tables]
    names = list(dict.fromkeys(tables or (["estimates"] if kind == ".csv" else usual)))
    for name in (name for name in names if name not in TABLES):
        raise InputError(f"there is no table '{name}'. {suggest(name, TABLES)}")
    if kind == ".csv" and names[1:]:
        raise InputError(f"{path}: a CSV file holds one table. Name a folder, or a file that ends in .xlsx.")
    if kind in (".xls", ".ods", ".parquet", ".json", ".tsv"):
        raise InputError(f"{path}: cannot be written as {kind}. Name a .xlsx or .csv file, or a folder.")
    files = [path] if kind in (".csv", ".xlsx") else [path / f"{name}.csv" for name in names]
    for file in (file for file in files if file.exists() and not overwrite):
        raise InputError(f"{file}: exists, and may hold your edits. Choose another name, or pass --overwrite.")
    if kind != ".xlsx":
        for name, file in zip(names, files, strict=True):
            write_csv(TABLES[name](study), file)
        return []
    sheets = {name: _if_it_fits(TABLES[name](study)) for name in names}
    notes = [
        f"The {name} table has over {MAX_SHEET_ROWS:,} rows, and is left out of the workbook. Export it as CSV."
        for name, table in sheets.items()
        if table is None
    ]
    kept = {name: pd.DataFrame({"note": notes}) if table is None else table for name, table in sheets.items()}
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
