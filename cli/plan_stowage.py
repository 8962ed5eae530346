from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..policies.errors import refusal
from ..policies.notices import setting
from .options import Columns, Decimal, Json, PlanOut, PlanSeed, TimeLimit, Where, pairs, ports_in

_VESSEL = "A real vessel"


def stowage(
    files: Annotated[
        list[Path],
        Argument(
            metavar="FILE...",
            help="Origin, destination and boxes; a matrix; a benchmark file; or with --vessel, a load list.",
        ),
    ],
    policy: Annotated[
        list[str] | None,
        Option(
            metavar="P",
            help="anneal (default), exact, beam, rule-1 to rule-8, greedy, descent, grasp, ils or file.py:Name. "
            "With --vessel: anneal, blocks or file.py:Name. Repeatable.",
        ),
    ] = None,
    bays: Annotated[int, Option(metavar="N", min=1, help="The ship's bays.")] = 1,
    stacks: Annotated[int | None, Option(metavar="N", min=1, help="Stacks in each bay.")] = None,
    tiers: Annotated[int | None, Option(metavar="N", min=1, help="The height of a stack.")] = None,
    route: Annotated[
        str | None, Option(metavar="A,B,C", help="The ports in order, from the one where loading starts.")
    ] = None,
    circular: Annotated[bool, Option("--circular", help="The ship sails on from the last port to the first.")] = False,
    aboard: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Boxes on the arriving ship: bay, stack, tier and destination. With --vessel, a BAPLIE or a table.",
        ),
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
    vessel: Annotated[
        str | None,
        Option(metavar="FILE", help="A vessel file, a benchmark profile or a bundled name.", rich_help_panel=_VESSEL),
    ] = None,
    objective: Annotated[
        str | None,
        Option(metavar="O", help="terminal, or benchmark, which is the default on its files.", rich_help_panel=_VESSEL),
    ] = None,
    ballast: Annotated[bool, Option("--ballast", help="The plan may fill tanks.", rich_help_panel=_VESSEL)] = False,
    min_gm: Annotated[
        float | None,
        Option(
            metavar="M", help="The floor on GM: 0.15 m, and none on the benchmark's files.", rich_help_panel=_VESSEL
        ),
    ] = None,
    cranes: Annotated[
        int | None, Option(metavar="N", help="The cranes that load the ship. By default 3.", rich_help_panel=_VESSEL)
    ] = None,
    keep_room: Annotated[
        bool,
        Option("--keep-room", help="anneal spends crane moves to leave room for later ports.", rich_help_panel=_VESSEL),
    ] = False,
) -> None:
    """Stow a ship along its route, with few rehandles. With --vessel, place a load list on a real vessel."""
    if vessel is not None:
        from ..scenarios.readers.vessels.load_lists import read_load_list
        from ..scenarios.readers.vessels.vessel_files import read_vessel
        from .plan_vessel import plan_load_lists

        of_simple_ship = {"bays": bays != 1, "stacks": stacks, "tiers": tiers, "circular": circular, "balance": balance}
        for name in _given(of_simple_ship):
            raise refusal("option-of-simple-ship", option=setting(name), vessel=setting("vessel"))
        read = partial(
            read_load_list,
            vessel=read_vessel(vessel),
            route=ports_in(route),
            aboard=aboard,
            objective=objective,
            ballast=ballast,
            min_gm_m=min_gm,
            cranes=cranes,
            keep_room=keep_room,
            where=pairs("--where", where),
            columns=dict(pairs("--column", column)),
            decimal=decimal,
        )
        plan_load_lists([read(file) for file in files], policy or ["anneal"], time_limit, seed, out, as_json)
        return
    of_vessel = {"objective": objective, "ballast": ballast, "min-gm": min_gm, "cranes": cranes, "keep-room": keep_room}
    for name in _given(of_vessel):
        raise refusal("option-needs-vessel", option=setting(name), vessel=setting("vessel"))

    from ..reports.plans.stowage_plan import moves_table, stowage_finding, stowage_summary, write_stowage_plan
    from ..scenarios.readers.cargo.voyage_cargo import read_cargo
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
            route=ports_in(route),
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


def _given(options: Mapping[str, object]) -> list[str]:
    return [name for name, value in options.items() if value is not None and value is not False]
