from pathlib import Path
from typing import Annotated

from typer import Option

from ..policies.errors import refusal
from ..policies.notices import setting
from .options import (
    Anchorages,
    BerthCount,
    Columns,
    Dates,
    Decimal,
    GroupCounts,
    Groups,
    Json,
    LogFiles,
    Overwrite,
    Where,
    log_from,
    require_writable,
)
from .terminal import say, tell


def calibrate(
    log: LogFiles,
    out: Annotated[Path, Option(metavar="SCENARIO", help="The scenario file to write.")],
    where: Where = None,
    berths: BerthCount = None,
    column: Columns = None,
    dates: Dates = None,
    decimal: Decimal = None,
    overwrite: Overwrite = False,
    as_json: Json = False,
    anchorage: Anchorages = None,
    group: Groups = None,
    group_count: GroupCounts = None,
) -> None:
    """Fit a scenario to a log, and show how well it fits."""
    from .. import sim
    from ..reports.logs.calibration import calibration_findings, leading_tables, next_steps, write_calibration
    from ..reports.logs.fit_findings import doubts
    from ..reports.logs.scenario_file import scenario_text
    from ..scenarios.readers.logs.log import unused_rows
    from ..sim.calibration.calibrate import evidence_of
    from ..sim.studies.storage.files import writing
    from .folders import save_left_out

    if out.is_dir() or any(out.resolve() == file.resolve() for file in log):
        raise refusal("bad-scenario-destination", str(out))
    require_writable(out.parent)
    calls = log_from(log, where, column, dates, decimal, anchorage, group, group_count)
    calibration = sim.calibrate(calls, berths=berths)
    text = scenario_text(calibration).encode()
    if out.exists() and not overwrite and out.read_bytes() != text:
        raise refusal("scenario-file-exists", str(out), remedy=setting("overwrite"))
    with writing(out) as partial:
        partial.write_bytes(text)
    page = write_calibration(calibration, out.with_name(f"{out.stem}-calibration.html"))
    save_left_out(unused_rows(calls), out.with_name(f"{out.stem}-left-out.csv"))
    tables, on_fit = leading_tables(calibration), doubts(evidence_of(calibration))
    tell(calibration.summary() | {"file": str(out)}, calibration_findings(calibration), tables, page, as_json, on_fit)
    for step in next_steps(calibration, out):
        say(step, stderr=as_json)
