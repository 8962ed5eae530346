from typing import Annotated

from typer import Option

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
    Out,
    Overwrite,
    Where,
    log_from,
)
from .terminal import tell

_MARKER = "backtest.json"


def backtest(
    log: LogFiles,
    split: Annotated[str, Option(metavar="DATE", help="Calibrate on the calls before this, as in 2023-01-01.")],
    where: Where = None,
    berths: BerthCount = None,
    column: Columns = None,
    dates: Dates = None,
    decimal: Decimal = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: Json = False,
    anchorage: Anchorages = None,
    group: Groups = None,
    group_count: GroupCounts = None,
) -> None:
    """Test a calibration: predict the waits of a log's later calls from its earlier ones."""
    from ..reports.logs.backtest import backtest_doubts, backtest_findings, backtest_tables, write_backtest
    from ..scenarios.readers.logs.log import unused_rows
    from ..sim.calibration.backtest import backtest_of
    from ..sim.studies.storage.layout import REPORT
    from .folders import check_folder, claim_folder, save_left_out

    check_folder(out, _MARKER)
    calls = log_from(log, where, column, dates, decimal, anchorage, group, group_count)
    result = backtest_of(calls, split, berths)
    summary = result.summary()
    folder = claim_folder(out, f"{log[0].stem} backtest", _MARKER, summary, overwrite)
    page = write_backtest(result, folder / REPORT)
    save_left_out(unused_rows(calls), folder / "left-out.csv")
    tables = list(backtest_tables(result).values())
    tell(summary, backtest_findings(result), tables, page, as_json, backtest_doubts(result))
