"""A finished study's folder: saving without loss, and opening again."""

import shutil
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pyarrow as pa

from ....policies.errors import InputError, listed
from ....scenarios.scenario import Scenario
from ..execution.batches import TABLES
from ..lazy_tables import InMemory, InParquet, LazyTable
from ..study import FORMAT, Study, data_of
from ..study_data import StudyData
from .files import PARTIAL, json_bytes, read_json, writing

SUMMARY, REPORT = "summary.json", "report.html"
UNFINISHED, PLAN = "unfinished", "study.json"
"""While a study runs, this subfolder holds its batches, and this file in it says which study they belong to."""
_MADE_FROM_IT = (REPORT, "operations.html", "operations.xlsx")
_DERIVED = {"format", "version", "seed", "results", "warnings", "scenario"}
FITS_IN_MEMORY = 1_000_000
"""Rows. A larger table stays on disk until it is asked for."""


def save_study(study: Study, folder: str | Path, *, overwrite: bool = False) -> None:
    """Write the study's tables and summary.

    The folder must be new, empty, or hold these very results; `overwrite` also allows another study.
    """
    folder = Path(folder)
    if not (overwrite and is_study(folder)) and not accepts(folder, study):
        raise refusal(folder)
    write_study(study, folder)


def write_study(study: Study, folder: Path) -> None:
    """Whatever study was there stays whole until every new file is written."""
    observed = (
        None if data_of(study).observed is None else pa.Table.from_pandas(data_of(study).observed, preserve_index=False)
    )
    tables = data_of(study).tables | ({} if observed is None else {"observed": LazyTable([InMemory(observed)])})
    text = json_bytes(study.summary())
    with writing(folder / SUMMARY) as summary, ExitStack() as files:
        summary.write_bytes(text)
        for name, rows in tables.items():
            rows.write(files.enter_context(writing(table_path(folder, name))))
        outdated = [table_path(folder, name).name for name in (*TABLES, "observed") if name not in tables]
        if not (folder / SUMMARY).is_file() or (folder / SUMMARY).read_bytes() != text:
            outdated += [SUMMARY, *_MADE_FROM_IT]
        for name in outdated:
            (folder / name).unlink(missing_ok=True)
    if (folder / UNFINISHED / PLAN).exists():
        for batch in (folder / UNFINISHED).glob("*.batch"):  # The plan goes last, as it marks the rest as ours.
            batch.unlink()
        shutil.rmtree(folder / UNFINISHED, ignore_errors=True)


def load_study(folder: str | Path) -> Study:
    """Open a folder that `run_study`, `save_study` or the command line wrote."""
    folder = Path(folder)
    summary = summary_in(folder)
    if not summary and plan_in(folder):
        raise InputError(f"{folder}: holds a study that has not finished. Run its command again to resume it.")
    if not summary:
        raise InputError(f"{folder}: holds no readable {SUMMARY} of a study. Check the path.")
    if summary["format"] != FORMAT:
        raise InputError(f"{folder}: has format {summary['format']}, and this portcall reads {FORMAT}. Upgrade it.")
    try:
        scenario = Scenario(**summary["scenario"])
    except (InputError, TypeError) as error:
        raise InputError(f"{folder / SUMMARY}: its scenario is damaged: {error}") from None
    return Study(
        scenario=scenario,
        warnings=summary["warnings"],
        _data=StudyData(
            tables_in(folder),
            {key: value for key, value in summary.items() if key not in {*_DERIVED, "bounds", "kpi"}},
            LazyTable([InParquet(table_path(folder, "observed"))]).frame() if "observed" in summary else None,
        ),
    )


def tables_in(folder: Path) -> dict[str, LazyTable]:
    files = {name: InParquet(table_path(folder, name)) for name in saved_tables(folder)}
    return {
        name: LazyTable([file]) if file.size > FITS_IN_MEMORY else LazyTable([file]).in_memory()
        for name, file in files.items()
    }


def saved_tables(folder: Path) -> list[str]:
    return [name for name in TABLES if name != "stocks" or table_path(folder, name).exists()]


def table_path(folder: Path, name: str) -> Path:
    return folder / f"{name}.parquet"


def summary_in(folder: Path) -> dict[str, Any]:
    summary = read_json(folder / SUMMARY)
    return summary if set(summary) >= _DERIVED else {}


def plan_in(folder: Path) -> dict[str, Any]:
    plan = read_json(folder / UNFINISHED / PLAN)
    return plan if set(plan) >= {"identity", "replications", "builds_on", "precision"} else {}


def is_vacant(folder: Path) -> bool:
    """Hidden files and our own half-written ones do not count."""
    if not folder.is_dir():
        return not folder.exists()
    return all(
        path.name.startswith(".") or path.suffix == PARTIAL or (path.name == UNFINISHED and is_vacant(path))
        for path in folder.iterdir()
    )


def is_study(folder: Path) -> bool:
    return bool(summary_in(folder) or plan_in(folder))


def accepts(folder: Path, study: Study) -> bool:
    """Whether writing `study` there would lose nothing."""
    if is_vacant(folder):
        return True
    saved, new = summary_in(folder), study.summary()
    is_same = all(json_bytes(saved.get(key)) == json_bytes(new.get(key)) for key in ("scenario", "results", "bounds"))
    return is_same and not plan_in(folder)


def refusal(folder: Path, holds: str = "another study") -> InputError:
    if is_study(folder):
        return InputError(f"{folder}: holds {holds}. Choose a new folder, or replace it with --overwrite.")
    if folder.is_dir():
        names = listed(sorted(path.name for path in folder.iterdir()), most=3)
        return InputError(f"{folder}: holds other files ({names}). Choose a new or empty folder.")
    return InputError(f"{folder}: is a file. Choose a new or empty folder.")
