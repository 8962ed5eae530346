"""Where a study goes, and what the user is told about it."""

from itertools import count
from pathlib import Path

from ..reports import write_report
from ..reports.findings import findings_of
from ..reports.parts import cost_table
from ..reports.sailing import fuel_table, window_table
from ..reports.tables import liner_table, main_table
from ..sim import Study, save_study
from ..sim.folder import REPORT, accepts, is_study, is_vacant, refusal
from .folders import DEFAULT_PARENT, default_folder
from .options import require_writable
from .terminal import print_json, print_table, say, warn


def check_destination(out: Path | None) -> None:
    """Refuse a folder that no study could go into, before the work is done."""
    if out is not None and not is_vacant(out) and not is_study(out):
        raise refusal(out)
    require_writable(out or DEFAULT_PARENT)


def deliver(study: Study, out: Path | None, overwrite: bool, as_json: bool) -> Path:
    if out is None:
        folder = _free_folder(default_folder(study.scenario.name), study)
    elif overwrite or accepts(out, study):
        folder = out
    else:
        folder = _free_folder(out.absolute(), study)
        warn([f"{out} holds another study, which is kept. This one goes to {folder}. --overwrite replaces it."])
    save_study(study, folder, overwrite=overwrite)
    report = write_report(study, folder / REPORT)

    summary = study.summary()
    if as_json:
        print_json({key: value for key, value in summary.items() if key != "scenario"} | {"report": str(report)})
    else:
        findings = findings_of(summary)
        for sentence in findings.headline:
            say(sentence, "bold")
        for sentence in findings.limits:
            say(sentence)
        if findings.context:
            say(findings.context)
        for table in filter(
            None,
            (
                main_table(summary),
                liner_table(summary),
                cost_table(summary),
                fuel_table(summary),
                window_table(summary),
            ),
        ):
            print_table(table)
    warn(study.warnings)
    say(f"Report: {report}", stderr=as_json)
    return folder


def _free_folder(wish: Path, study: Study) -> Path:
    folders = (wish if number == 1 else wish.with_name(f"{wish.name}-{number}") for number in count(1))
    return next(folder for folder in folders if accepts(folder, study))
