"""`portcall report` on a BAPLIE."""

from pathlib import Path

from ..reports.plans.baplie_report import baplie_findings, baplie_summary, ports_table, write_baplie_page
from ..scenarios.readers.vessels.baplie import read_baplie
from ..sim.planning.restows import restows_of
from ..sim.studies.storage.layout import REPORT
from .folders import check_folder, claim_folder
from .terminal import tell

_MARKER = "bay-plan.json"


def report_bay_plan(file: Path, route: list[str] | None, out: Path | None, overwrite: bool, as_json: bool) -> None:
    check_folder(out, _MARKER)
    restows = restows_of(read_baplie(file), route)
    summary = baplie_summary(restows)
    folder = claim_folder(out, f"{file.stem} bay plan", _MARKER, summary, overwrite)
    page = write_baplie_page(restows, folder / REPORT)
    tell(summary, baplie_findings(restows), [ports_table(restows.ports)], page, as_json, restows.caveats)
