"""A finished study's folder: saving without loss, and opening again."""

import shutil
from contextlib import ExitStack, suppress
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from typing import Any

import pyarrow as pa

from ....policies.errors import InputError
from ....policies.notices import Notice, Term, blocking, setting, term
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import diverting_classes
from ...agents.recipes import CODE_FOLDER
from ...measures.totals import SHIP_HOURS
from ..code_version import CODE
from ..execution.batches import TABLES
from ..lazy_tables import InMemory, InParquet, LazyTable
from ..provenance import Provenance
from ..study import Study, data_of
from ..study_data import StudyData
from ..summary import FORMAT, StudyFacts
from .batch_store import batch_identities
from .edits import discard
from .files import explaining, json_bytes, read_json, writing
from .fingerprints import STUDY, fingerprints_of
from .layout import PLAN, REPORT, SUMMARY, UNFINISHED, is_vacant
from .saved_code import remove_files, with_files
from .summary_checks import checked_scenario, saved_notices
from .table_checks import disagreements, foreign_files

_MADE_FROM_IT = (REPORT, "operations.html", "operations.xlsx")
_DERIVED = {"format", "seed", "results", "warnings", "scenario"}
_PLAN_TYPES = {"identity": dict, "replications": int, "builds_on": int, "precision": str | None}
OVERWRITE = setting("overwrite")
FITS_IN_MEMORY = 1_000_000
"""Rows. A larger table stays on disk until it is asked for."""


class MismatchError(InputError):
    """A folder's summary is damaged, or its files come from more than one study."""


def mixed_files(folder: Path, reason: Term) -> MismatchError:
    return MismatchError(blocking("mixed-study-files", str(folder), remedy=OVERWRITE, reason=reason))


def _damaged(folder: Path, cause: Notice | Term) -> MismatchError:
    return MismatchError(blocking("damaged-summary", str(folder / SUMMARY), remedy=OVERWRITE, cause=cause))


def save_study(study: Study, folder: str | Path, *, overwrite: bool = False) -> None:
    """Write the study's tables and summary.

    The folder must be new, empty, or hold these very results; `overwrite` also allows another study.
    One that another version of portcall made is kept in a subfolder.
    """
    folder = Path(folder)
    if not accepts(folder, study):
        if not (overwrite and is_study(folder)):
            raise occupied(folder)
        if holds_other_version(folder, data_of(study).facts.identity):
            set_aside(folder)
    write_study(study, folder)


def write_study(study: Study, folder: Path) -> None:
    """Whatever study was there stays whole until every new file is written."""
    observed = (
        None if data_of(study).observed is None else pa.Table.from_pandas(data_of(study).observed, preserve_index=False)
    )
    tables = data_of(study).tables | ({} if observed is None else {"observed": LazyTable([InMemory(observed)])})
    content = study.summary()
    text, fingerprints = json_bytes(content), fingerprints_of(content)
    provenance, earlier_code = data_of(study).facts.provenance, _code_in(folder)
    code = provenance.files if provenance else {}
    with writing(folder / SUMMARY) as summary, ExitStack() as files:
        summary.write_bytes(text)
        for name, rows in tables.items():
            rows.write(files.enter_context(writing(table_path(folder, name))), fingerprints)
        for name, source in code.items():
            files.enter_context(writing(folder / name)).write_bytes(source)
        outdated = [table_path(folder, name).name for name in (*TABLES, "observed") if name not in tables]
        if not (folder / SUMMARY).is_file() or (folder / SUMMARY).read_bytes() != text:
            outdated.append(SUMMARY)
            for name in _MADE_FROM_IT:
                discard(folder / name)
        for name in outdated:
            (folder / name).unlink(missing_ok=True)
    remove_files(earlier_code - set(provenance.digests if provenance else ()), folder)
    if (folder / UNFINISHED / PLAN).exists():
        for batch in (folder / UNFINISHED).glob("*.batch"):  # The plan goes last, as it marks the rest as ours.
            batch.unlink()
        shutil.rmtree(folder / UNFINISHED, ignore_errors=True)


def _code_in(folder: Path) -> set[str]:
    """The files of code that the study there lists."""
    with suppress(InputError):
        if saved := summary_in(folder).get("provenance") and checked_summary(folder)[0]["provenance"]:
            return set(Provenance.from_json(saved).digests)
    return set()


def load_study(folder: str | Path) -> Study:
    """Open a folder that `run_study`, `save_study` or the command line wrote. No code in it is run."""
    folder = Path(folder)
    if not (folder / SUMMARY).is_file() and plan_in(folder):
        raise InputError(blocking("unfinished-study", str(folder)))
    if not _is_finished(folder):
        raise InputError(blocking("no-study-there", str(folder), file=SUMMARY))
    summary, scenario = checked_summary(folder)
    names = [*saved_tables(folder, scenario), *["observed"] * ("observed" in summary)]
    files = {name: InParquet(table_path(folder, name)) for name in names}
    tables = {name: _table_of(file) for name, file in files.items()}
    read_calls = files["calls"].size <= FITS_IN_MEMORY or STUDY not in files["calls"].metadata
    for reason in chain(foreign_files(summary, files), disagreements(summary, scenario, tables, read_calls)):
        raise mixed_files(folder, reason)
    observed = tables.pop("observed").frame() if "observed" in tables else None
    facts = {key: value for key, value in summary.items() if key not in {*_DERIVED, "notices", "bounds", "kpi"}}
    known = StudyFacts.of(facts)
    known = replace(known, provenance=with_files(known.provenance, folder) if known.provenance else None)
    released = None if SHIP_HOURS in tables["kpis"].schema.names else summary["results"]
    data = StudyData(tables, known, observed, released)
    return Study(scenario=scenario, notices=saved_notices(summary), _data=data)


def checked_summary(folder: Path) -> tuple[dict[str, Any], Scenario]:
    summary = read_json(folder / SUMMARY)
    if not summary:
        raise _damaged(folder, term("not-a-json-object"))
    if isinstance(summary.get("format"), int) and summary["format"] != FORMAT:
        raise InputError(blocking("newer-study-format", str(folder), found=summary["format"], known=FORMAT))
    try:
        return summary, checked_scenario(summary)
    except InputError as error:
        raise _damaged(folder, error.notice) from None


def tables_in(folder: Path) -> dict[str, LazyTable]:
    return {name: _table_of(InParquet(table_path(folder, name))) for name in saved_tables(folder)}


def _table_of(file: InParquet) -> LazyTable:
    return LazyTable([file]) if file.size > FITS_IN_MEMORY else LazyTable([file]).in_memory()


def saved_tables(folder: Path, scenario: Scenario | None = None) -> list[str]:
    """Those that are there, or should be."""
    cases = list(scenario.cases().values()) if scenario else []
    is_due = {"stocks": any(case.yards for case in cases), "diverted": any(map(diverting_classes, cases))}
    return [name for name in TABLES if is_due.get(name, True) or table_path(folder, name).exists()]


def table_path(folder: Path, name: str) -> Path:
    return folder / f"{name}.parquet"


def summary_in(folder: Path) -> dict[str, Any]:
    summary = read_json(folder / SUMMARY)
    return summary if set(summary) >= _DERIVED else {}


def plan_in(folder: Path) -> dict[str, Any]:
    plan = read_json(folder / UNFINISHED / PLAN)
    return plan if all(key in plan and isinstance(plan[key], kind) for key, kind in _PLAN_TYPES.items()) else {}


def is_study(folder: Path) -> bool:
    return _is_finished(folder) or bool(plan_in(folder))


def _is_finished(folder: Path) -> bool:
    """Beside our tables, a summary is a study's however damaged it is."""
    has_tables = all(table_path(folder, name).is_file() for name in ("calls", "kpis"))
    return bool(summary_in(folder)) or (has_tables and (folder / SUMMARY).is_file())


def holds_other_version(folder: Path, identity: dict[str, str]) -> bool:
    """Whether any work saved there may come from other code than the study with this identity."""
    found: list[Any] = list(batch_identities(folder / UNFINISHED).values())
    found += [plan["identity"]] if (plan := plan_in(folder)) else []
    found += [read_json(folder / SUMMARY).get("identity")] if _is_finished(folder) else []
    return any(not isinstance(other, dict) or other.get(CODE) != identity.get(CODE) for other in found)


def set_aside(folder: Path) -> None:
    """Move the study into a subfolder, since this code could not make its numbers again."""
    kept = next(path for number in count(1) if not (path := folder / f"other-version-{number}").exists())
    tables = [table_path(folder, name).name for name in (*TABLES, "observed")]
    with explaining(kept):
        kept.mkdir()
        for name in (*_MADE_FROM_IT, *tables, CODE_FOLDER, UNFINISHED, SUMMARY):
            if (folder / name).exists():
                (folder / name).rename(kept / name)


def accepts(folder: Path, study: Study) -> bool:
    """Whether writing `study` there would lose nothing."""
    if is_vacant(folder):
        return True
    saved, new = summary_in(folder), study.summary()
    is_same = all(json_bytes(saved.get(key)) == json_bytes(new.get(key)) for key in ("scenario", "results", "bounds"))
    return is_same and not plan_in(folder)


def occupied(folder: Path) -> InputError:
    """Why nothing else may be written there."""
    if is_study(folder):
        return InputError(blocking("folder-holds-another-study", str(folder), remedy=OVERWRITE))
    if folder.is_dir():
        return InputError(
            blocking("folder-holds-files", str(folder), names=sorted(path.name for path in folder.iterdir()))
        )
    return InputError(blocking("folder-is-a-file", str(folder)))
