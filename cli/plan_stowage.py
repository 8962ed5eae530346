from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .options import Columns, Decimal, Json, PlanOut, PlanSeed, TimeLimit, Where, pairs


def stowage(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Origin, destination and boxes; a matrix; or a benchmark file.")
    ],
    policy: Annotated[
        list[str] | None,
        Option(
            metavar="P",
            help="anneal (default), exact, beam, rule-1 to rule-8, greedy, descent, grasp, ils or file.py:Name. "
            "Repeatable.",
        ),
    ] = None,
    bays: Annotated[int, Option(metavar="N", min=1, help="The ship's bays.")] = 1,
    stacks: Annotated[int | None, Option(metavar="N", min=1, help="Stacks in each bay.")] = None,
    tiers: Annotated[int | None, Option(metavar="N", min=1, help="The height of a stack.")] = None,
    route: Annotated[str | None, Option(metavar="A,B,C", help="The ports in order.")] = None,
    circular: Annotated[bool, Option("--circular", help="The ship sails on from the last port to the first.")] = False,
    aboard: Annotated[
        Path | None, Option(metavar="FILE", help="Boxes on the arriving ship: bay, stack, tier and destination.")
    ] = None,
    balance: Annotated[
        int | None, Option(metavar="N", min=0, help="The most boxes by which two bays may differ.")
    ] = None,
    time_limit: TimeLimit = None,
    seed: PlanSeed = 1,
    where: Where = None,
    column: Columns = None,
    decimal: Decimal = None,
    out: PlanOut = None,
    as_json: Json = False,
) -> None:
    """Stow a ship along its route, with few rehandles."""
    from ..reports.plans.stowage_plan import moves_table, stowage_finding, stowage_summary, write_stowage_plan
    from ..scenarios.readers.cargo import read_cargo
    from ..sim.agents.finding import STOWAGE, find_agents
    from ..sim.planning.plans import plan_stowage
    from .plan_files import Presentation, plan_each

    agents = find_agents(policy or ["anneal"], STOWAGE)
    cargoes = [
        read_cargo(
            file,
            bays=bays,
            stacks=stacks,
            tiers=tiers,
            route=None if route is None else [port.strip() for port in route.split(",")],
            circular=circular,
            aboard=aboard,
            balance=balance,
            where=pairs("--where", where),
            columns=dict(pairs("--column", column)),
            decimal=decimal,
        )
        for file in files
    ]
    presentation = Presentation(
        stowage_summary,
        lambda _, plan, label: [stowage_finding(plan, label)],
        lambda _, plan: moves_table(plan),
        write_stowage_plan,
    )
    plan: Callable[..., object] = partial(plan_stowage, time_limit_s=time_limit, seed=seed)
    plan_each(cargoes, agents, lambda cargo, agent: plan(cargo.problem, agent), presentation, out, as_json)
