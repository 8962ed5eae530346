from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..policies.errors import refusal
from ..policies.notices import setting
from .options import (
    Anchorages,
    Columns,
    Dates,
    Decimal,
    GroupCounts,
    Groups,
    Json,
    Out,
    Overwrite,
    Where,
    given,
    log_from,
    pairs,
    ports_in,
)
from .terminal import say, tell

_MARKER = "operations.json"


def report(
    source: Annotated[
        list[Path], Argument(metavar="LOG...|DIR|FILE.edi", help="A log of calls, a study's folder or a BAPLIE.")
    ],
    period: Annotated[
        str | None, Option(metavar="P", help="2024, 2024-Q1, 2024-03 or 2024-01-15..2024-02-14. By default, all.")
    ] = None,
    where: Where = None,
    column: Columns = None,
    dates: Dates = None,
    decimal: Decimal = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: Json = False,
    anchorage: Anchorages = None,
    group: Groups = None,
    group_count: GroupCounts = None,
    route: Annotated[str | None, Option(metavar="A,B,C", help="For a BAPLIE: the ports ahead, in order.")] = None,
) -> None:
    """Write the operational report of a log or a saved study, as HTML and Excel. A study's own is rebuilt too.

    For a BAPLIE, write its boxes by port, the restows to expect and the bay plans.
    """
    from ..scenarios.readers.vessels.baplie import is_baplie

    if bay_plan := next(filter(is_baplie, source), None):
        from .report_baplie import report_bay_plan

        if len(source) > 1:
            raise refusal("baplie-among-files", str(bay_plan))
        for_logs = {"period": period, "where": where, "column": column, "dates": dates, "decimal": decimal}
        for_logs |= {"anchorage": anchorage, "group": group, "group-count": group_count}
        for option in given(for_logs):
            raise refusal("option-not-for-baplie", option=option)
        report_bay_plan(bay_plan, ports_in(route), out, overwrite, as_json)
        return
    if route is not None and source[0].exists():
        raise refusal("option-only-for-baplie", option=setting("route"))

    from ..reports import write_operations, write_report
    from ..reports.logs.operations import files_written, leading_tables
    from ..reports.logs.operations_findings import on_the_figures, operations_findings
    from ..sim import load_study, operations_of
    from ..sim.studies.storage.layout import REPORT
    from .folders import check_folder, claim_folder, save_left_out

    is_study = len(source) == 1 and source[0].is_dir()
    in_place = is_study and (out is None or out.resolve() == source[0].resolve())
    if not in_place:
        check_folder(out, _MARKER)
    if is_study:
        study = load_study(source[0])
        operations = operations_of(study, period, dict(pairs("where", where)))
    else:
        operations = operations_of(
            log_from(source, where, column, dates, decimal, anchorage, group, group_count), period
        )
    summary = operations.summary()
    if in_place:
        write_report(study, source[0] / REPORT)
        page = write_operations(operations, source[0] / "operations.html")
    else:
        folder = claim_folder(out, f"{source[0].stem} {period or 'operations'}", _MARKER, summary, overwrite)
        page = write_operations(operations, folder / REPORT)
        save_left_out(operations.left_out, folder / "left-out.csv")
    tell(
        summary, operations_findings(operations), leading_tables(operations), page, as_json, on_the_figures(operations)
    )
    for line in files_written(page, source[0] / REPORT if in_place else None):
        say(line, stderr=as_json)
