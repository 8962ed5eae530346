import sys
from contextlib import redirect_stdout
from typing import Annotated

from typer import Option

from ..policies.errors import refusal
from ..policies.notices import setting
from .options import (
    Anchorages,
    BerthCount,
    Bound,
    Columns,
    Dates,
    Decimal,
    GroupCounts,
    Groups,
    Json,
    LogFiles,
    Out,
    Overwrite,
    Policies,
    Where,
    log_from,
    pairs,
)


def replay(
    log: LogFiles,
    where: Where = None,
    berths: BerthCount = None,
    policy: Policies = None,
    notice: Annotated[float, Option(metavar="H", help="Policies know of each ship this long before it arrives.")] = 0,
    settings: Annotated[
        list[str] | None, Option("--set", metavar="planning.KEY=VALUE", help="Change how policies plan. Repeatable.")
    ] = None,
    bound: Bound = False,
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
    """Run a log's ships under each policy, beside what happened."""
    from .. import sim
    from ..scenarios.loading import parse_value
    from .delivery import check_destination, save_and_deliver
    from .folders import save_left_out

    planning = {}
    for key, value in pairs("set", settings):
        if not key.startswith("planning."):
            raise refusal("not-a-planning-key", setting("set", key), remedy=setting("planning.max_passed_over_h"))
        planning[key.removeprefix("planning.")] = parse_value(value)
    check_destination(out)
    calls = log_from(log, where, column, dates, decimal, anchorage, group, group_count)
    with redirect_stdout(sys.stderr):
        study = sim.replay(calls, policy or ["fcfs"], berths=berths, notice_h=notice, planning=planning, bound=bound)
    save_left_out(calls.left_out, save_and_deliver(study, out, overwrite, as_json) / "left-out.csv")
