from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..policies.errors import refusal
from ..policies.limits import MAX_BERTHS
from ..policies.notices import setting
from .options import Columns, Dates, Decimal, Json, PlanOut, PlanSeed, TimeLimit, Where, pairs

if TYPE_CHECKING:
    from ..scenarios import Scenario
    from ..scenarios.schema.berths import BerthGroup


def berths(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="A line-up in CSV or Excel, or a benchmark file.")],
    policy: Annotated[
        list[str] | None,
        Option(metavar="P", help="anneal (default), exact, atp-lp, jit-beam, a rule or file.py:Name. Repeatable."),
    ] = None,
    objective: Annotated[
        str | None,
        Option(metavar="O", help="time-in-port (default), wait, max-wait, makespan, departures or early-late."),
    ] = None,
    count: Annotated[
        int | None, Option("--berths", metavar="N", min=1, max=MAX_BERTHS, help="Berths that are alike.")
    ] = None,
    quay: Annotated[list[float] | None, Option(metavar="METRES", help="A continuous quay. Repeatable.")] = None,
    clearance: Annotated[float, Option(metavar="METRES", help="The gap between ships on a --quay.")] = 0,
    port: Annotated[
        str | None, Option(metavar="SCENARIO", help="Take the berths, closures and tides from a scenario.")
    ] = None,
    now: Annotated[
        str | None, Option(metavar="TIME", help="Plan from this moment: a date and time, the line-up's hours, or now.")
    ] = None,
    weights: Annotated[
        str, Option(metavar="COLUMN", help="What a ship's hour counts for: weight or demurrage.")
    ] = "weight",
    replications: Annotated[
        int | None, Option(metavar="N", help="Play the plan forward this often, for an 80% range on each berthing.")
    ] = None,
    eta_error: Annotated[
        float | None, Option(metavar="HOURS", help="For the ranges: an ETA's standard deviation.")
    ] = None,
    handling_error: Annotated[
        float | None, Option(metavar="SHARE", help="For the ranges: that of a handling time, such as 0.15.")
    ] = None,
    time_limit: TimeLimit = None,
    seed: PlanSeed = 1,
    where: Where = None,
    column: Columns = None,
    dates: Dates = None,
    decimal: Decimal = None,
    out: PlanOut = None,
    as_json: Json = False,
) -> None:
    """Give each ship of a line-up a berth and a time."""
    from ..reports.plans.berth_findings import plan_findings
    from ..reports.plans.berth_plan import plan_summary, plan_table, write_berth_plan
    from ..scenarios.readers.lineups.lineup import read_lineup
    from ..sim.agents.finding import find_agents
    from ..sim.planning.outlook import outlook_of
    from ..sim.planning.uncertainty import ErrorOptions
    from .plan_files import Presentation, plan_each

    agents = find_agents(policy or ["anneal"])
    objective = objective or ("early-late" if any(agent.label == "jit-beam" for agent in agents) else "time-in-port")
    errors = ErrorOptions(eta_error, handling_error)
    if errors != ErrorOptions() and replications is None:
        options = [setting("eta-error"), setting("handling-error")]
        raise refusal("errors-without-ranges", remedy=setting("replications", 500), options=options)
    places = _places(count, quay, clearance, port)
    rows, headers = pairs("--where", where), dict(pairs("--column", column))
    lineups = [
        read_lineup(
            file,
            places,
            objective=objective,
            now=now,
            weights=weights,
            where=rows,
            columns=headers,
            dates=dates,
            decimal=decimal,
        )
        for file in files
    ]
    presentation = Presentation(plan_summary, plan_findings, plan_table, write_berth_plan)
    plan = partial(outlook_of, time_limit_s=time_limit, seed=seed, replications=replications, errors=errors)
    plan_each(lineups, agents, plan, presentation, out, as_json)


def _places(
    count: int | None, quays_m: list[float] | None, clearance_m: float, port: str | None
) -> "int | Scenario | dict[str, BerthGroup] | None":
    from ..scenarios import load_scenario
    from ..scenarios.readers.lineups.lineup import numbered_places

    if port is not None:
        if count or quays_m or clearance_m:
            options = [setting("berths"), setting("quay"), setting("clearance")]
            raise refusal("port-gives-the-berths", port=setting("port"), options=options)
        return load_scenario(port)
    if not quays_m:
        if clearance_m:
            raise refusal("clearance-without-quay", remedy=setting("quay", "METRES"), clearance=setting("clearance"))
        return count
    if not all(0 < length_m < 1e6 for length_m in quays_m) or not 0 <= clearance_m < 1e6:
        raise refusal("bad-quay-or-clearance", quay=setting("quay"), clearance=setting("clearance"))
    return numbered_places(count, quays_m, clearance_m)
