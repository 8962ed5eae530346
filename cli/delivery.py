"""Where a study goes, and what the user is told about it."""

from collections.abc import Callable, Iterable
from pathlib import Path

from ..policies.notices import Notice, note, texts
from ..policies.plain_data import notices_as_json
from ..reports import write_report
from ..reports.study.findings.options import option_table
from ..reports.study.findings.overview import findings_of
from ..reports.study.report import leading_tables
from ..reports.wording.translation import _
from ..sim import Study, save_study
from ..sim.studies.design import Design
from ..sim.studies.rerun import SavedStudy
from ..sim.studies.runner import Execution, ReplicationRange, run_design
from ..sim.studies.storage.folder import accepts, holds_other_version, is_study, occupied
from ..sim.studies.storage.layout import REPORT, is_vacant
from ..sim.studies.storage.resuming import objection
from ..sim.studies.study import summary_of
from .folders import DEFAULT_PARENT, default_folder, numbered
from .options import require_writable
from .terminal import progress_bar, say, tell, warn


def run_and_deliver(
    design: Design,
    length: ReplicationRange,
    jobs: int | None,
    cluster: str | None,
    out: Path | None,
    overwrite: bool,
    as_json: bool,
    saved: SavedStudy | None = None,
) -> None:
    """`saved` is the study that this one runs again, whose folder stays as it is."""
    check_destination(out)
    name = f"{design.scenario.name} {design.question or ''}"
    spared = saved.folder.resolve() if saved else None
    folder = out or _default(name, overwrite, lambda folder: not objection(folder, design, length.most), spared)
    if overwrite and holds_other_version(folder, design.identity):
        warn([note("other-version-set-aside", str(folder))])
    try:
        with progress_bar(_("Replications")) as progress:
            study = run_design(design, length, Execution(jobs, cluster, progress), folder, overwrite)
    except KeyboardInterrupt as stop:
        say(" ".join([_("Stopped."), *getattr(stop, "__notes__", ())]), stderr=True)
        raise
    _deliver(study, folder, as_json, saved.on_rerun(study) if saved else ())


def save_and_deliver(study: Study, out: Path | None, overwrite: bool, as_json: bool) -> Path:
    folder = out or _default(study.scenario.name, overwrite, lambda folder: accepts(folder, study))
    save_study(study, folder, overwrite=overwrite)
    _deliver(study, folder, as_json)
    return folder


def check_destination(out: Path | None) -> None:
    """Refuse a folder that no study could go into, before the work is done."""
    if out is not None and not is_vacant(out) and not is_study(out):
        raise occupied(out)
    require_writable(out or DEFAULT_PARENT)


def _default(name: str, overwrite: bool, suits: Callable[[Path], bool], spared: Path | None = None) -> Path:
    """The folder that holds this study already, or else the first that is free."""
    wish = default_folder(name)
    taken = sorted(folder for folder in wish.parent.glob(f"{wish.name}*") if not is_vacant(folder))
    if mine := next((folder for folder in taken if folder.resolve() != spared and suits(folder)), None):
        return mine
    may_replace = overwrite and is_study(wish) and wish.resolve() != spared
    return wish if may_replace else next(filter(is_vacant, numbered(wish)))


def _deliver(study: Study, folder: Path, as_json: bool, more: Iterable[Notice] = ()) -> None:
    page, summary, data = write_report(study, folder / REPORT), summary_of(study), study.summary()
    findings, tables = findings_of(summary), [*filter(None, [option_table(summary)]), *leading_tables(summary).values()]
    del data["scenario"]
    data |= {key: [*data[key], *added] for key, added in notices_as_json(more).items()}
    told = [findings.answer, *findings.more, *texts(findings.doubts), *findings.context]
    tell(data, told, tables, page, as_json, findings.doubts)
