"""Where a study goes, and what the user is told about it."""

import os
import re
from itertools import count
from pathlib import Path

from ..policies.errors import InputError
from ..reports import write_report
from ..reports.findings import findings_of
from ..reports.tables import main_table
from ..scenarios.readers.text import folded
from ..sim import Study, save_study
from ..sim.folder import REPORT, accepts, is_study, is_vacant, refusal
from .terminal import print_json, print_table, say, warn

_DEFAULT_PARENT = Path("results")


def check_destination(out: Path | None) -> None:
    """Refuse a folder that no study could go into, before the work is done."""
    if out is not None and not is_vacant(out) and not is_study(out):
        raise refusal(out)
    target = (out or _DEFAULT_PARENT).absolute()
    nearest = next(path for path in (target, *target.parents) if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(f"{out or _DEFAULT_PARENT}: cannot be written. Choose another folder with --out.")


def deliver(study: Study, out: Path | None, overwrite: bool, as_json: bool) -> None:
    if out is None:
        folder = _free_folder(
            _DEFAULT_PARENT / (re.sub(r"\W+", "-", folded(study.scenario.name))[:60] or "study"), study
        )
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
        if findings.context:
            say(findings.context)
        print_table(main_table(summary))
    warn(study.warnings)
    say(f"Report: {report}", stderr=as_json)


def _free_folder(wish: Path, study: Study) -> Path:
    folders = (wish if number == 1 else wish.with_name(f"{wish.name}-{number}") for number in count(1))
    return next(folder for folder in folders if accepts(folder, study))
