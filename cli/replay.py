import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..policies.errors import InputError
from .options import Bound, Columns, Dates, Decimal, Json, Out, Overwrite, Policies, Where, pairs


def replay(
    log: Annotated[list[Path], Argument(metavar="LOG...", help="A log of calls: CSV, Excel or a zip of them.")],
    where: Where = None,
    berths: Annotated[
        int | None, Option(metavar="N", min=1, help="By default, as many as the log shows in use.")
    ] = None,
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
) -> None:
    """Run a log's ships under each policy, beside what happened."""
    from .. import sim
    from ..scenarios import read_log
    from ..scenarios.loading import parse_value
    from .delivery import check_destination, deliver

    planning = {}
    for key, value in pairs("--set", settings):
        if not key.startswith("planning."):
            raise InputError(f"--set {key}: a replay takes only planning keys, such as planning.max_passed_over_h.")
        planning[key.removeprefix("planning.")] = parse_value(value)
    check_destination(out)
    calls = read_log(
        log, where=pairs("--where", where), columns=dict(pairs("--column", column)), dates=dates, decimal=decimal
    )
    with redirect_stdout(sys.stderr):
        study = sim.replay(calls, policy or ["fcfs"], berths=berths, notice_h=notice, planning=planning, bound=bound)
    deliver(study, out, overwrite, as_json)
