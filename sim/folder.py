"""A study's folder: saving without loss, and opening again."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from ..policies.errors import InputError, listed
from ..scenarios.schema import Scenario
from .study import FORMAT, Study

SUMMARY, REPORT = "summary.json", "report.html"
_TABLES = {
    "calls": "calls.parquet",
    "kpis": "kpis.parquet",
    "_trace": "trace.parquet",
    "_observed": "observed.parquet",
    "_stocks": "stocks.parquet",
}
_DERIVED = {"format", "version", "seed", "results", "warnings", "scenario"}
_PARTIAL = ".partial"


def save_study(study: Study, folder: str | Path, *, overwrite: bool = False) -> None:
    """Write the study's tables and summary.

    The folder must be new, empty, or hold these very results; `overwrite` also allows another study.
    """
    folder = Path(folder)
    if not (overwrite and is_study(folder)) and not accepts(folder, study):
        raise refusal(folder)
    with writing(folder / SUMMARY) as partial:
        partial.write_text(json.dumps(study.summary(), indent=1, allow_nan=False), encoding="utf-8")
        for attribute, name in _TABLES.items():
            if (table := getattr(study, attribute)) is None:
                (folder / name).unlink(missing_ok=True)
            else:
                with writing(folder / name) as partial_table:
                    table.to_parquet(partial_table, index=False)


def load_study(folder: str | Path) -> Study:
    """Open a folder that `save_study` or the command line wrote."""
    folder = Path(folder)
    summary = _summary(folder)
    if summary is None:
        raise InputError(f"{folder}: holds no readable {SUMMARY} of a study. Check the path.")
    if summary["format"] != FORMAT:
        raise InputError(f"{folder}: has format {summary['format']}, and this portcall reads {FORMAT}. Upgrade it.")
    try:
        tables = {
            attribute: pd.read_parquet(folder / name)
            for attribute, name in _TABLES.items()
            if {"_observed": "observed" in summary, "_stocks": (folder / name).exists()}.get(attribute, True)
        }
    except (OSError, ValueError) as error:
        raise InputError(f"{folder}: a table is missing or damaged ({error}). Run the study again.") from None
    facts = {key: value for key, value in summary.items() if key not in {*_DERIVED, "bounds"}}
    return Study(scenario=Scenario(**summary["scenario"]), warnings=summary["warnings"], _facts=facts, **tables)


def is_vacant(folder: Path) -> bool:
    """Hidden files and our own half-written ones do not count."""
    if not folder.is_dir():
        return not folder.exists()
    return all(path.name.startswith(".") or path.suffix == _PARTIAL for path in folder.iterdir())


def is_study(folder: Path) -> bool:
    return _summary(folder) is not None


def accepts(folder: Path, study: Study) -> bool:
    """Whether writing `study` there would lose nothing."""
    if is_vacant(folder):
        return True
    saved = _summary(folder) or {}
    new = json.loads(json.dumps(study.summary()))
    return bool(saved) and all(saved[key] == new.get(key) for key in ("scenario", "results", "bounds") if key in saved)


def refusal(folder: Path, advice: str = ", or pass overwrite=True to replace it") -> InputError:
    if is_study(folder):
        return InputError(f"{folder}: holds another study. Choose a new folder{advice}.")
    if folder.is_dir():
        names = listed(sorted(path.name for path in folder.iterdir()), most=3)
        return InputError(f"{folder}: holds other files ({names}). Choose a new or empty folder.")
    return InputError(f"{folder}: is a file. Choose a new or empty folder.")


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """A scratch path that becomes `path` only once it is written whole."""
    partial = path.with_name(f"{path.name}.{os.getpid()}{_PARTIAL}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield partial
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}. Choose another place.") from None


def _summary(folder: Path) -> dict | None:  # type: ignore[type-arg]
    try:
        summary = json.loads((folder / SUMMARY).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
    return summary if isinstance(summary, dict) and set(summary) >= _DERIVED else None
