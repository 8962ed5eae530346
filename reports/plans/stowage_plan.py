"""A stowage plan as words, moves per port, JSON and a page of bay plans."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import counted
from ...policies.stowage.problem import StowagePlan
from ...scenarios.readers.cargo import Cargo
from ...sim.studies.storage.files import writing
from ..common.csv_files import write_csv
from ..common.page import write_page
from ..common.table import Table
from .bay_plans import bay_plan, port_colours


def stowage_summary(cargo: Cargo, plan: StowagePlan, policy: str) -> dict[str, Any]:
    return {
        "file": cargo.source,
        "policy": policy,
        "rehandles": plan.rehandles,
        "moves": plan.moves,
        "bound": plan.rehandles if plan.optimal else plan.bound,
        "optimal": plan.optimal,
        "seconds": round(plan.seconds, 4),
        "ports": plan.problem.ports,
        "calls": _calls(plan),
        "legs": plan.legs,
        "reading": cargo.reading,
        "warnings": cargo.warnings,
    }


def stowage_finding(plan: StowagePlan, policy: str) -> str:
    sentence = f"{policy} needs {counted(plan.rehandles, 'rehandle')} and {counted(plan.moves, 'move')}"
    if plan.optimal:
        return f"{sentence}, and no plan needs fewer."
    return f"{sentence}. No plan has fewer than {counted(plan.bound, 'rehandle')}." if plan.bound else f"{sentence}."


def moves_table(plan: StowagePlan) -> Table:
    rows = [[value if isinstance(value, str) else f"{value:,}" for value in call.values()] for call in _calls(plan)]
    return Table.of_text(["Port", "Discharged", "Loaded", "Rehandles", "Moves", "Sails with"], rows)


def write_stowage_plan(cargo: Cargo, plan: StowagePlan, policy: str, stem: Path) -> Path:
    """Write JSON, a CSV of every box on every leg, and the page, whose path is returned."""
    problem = plan.problem
    with writing(Path(f"{stem}.json")) as partial:
        partial.write_text(json.dumps(stowage_summary(cargo, plan, policy)), encoding="utf-8")
    names, (leg, stack, tier) = np.array(problem.ports, object)[problem.route], np.nonzero(plan.holds)
    boxes = {"leg": leg + 1, "leaving": names[leg], "bay": stack // problem.stacks + 1}
    boxes |= {
        "stack": stack % problem.stacks + 1,
        "tier": tier + 1,
        "destination": names[plan.holds[leg, stack, tier] - 1],
    }
    write_csv(pd.DataFrame(boxes | {"rehandled_next": plan.lifted[leg + 1, stack, tier]}), Path(f"{stem}.csv"))
    names = np.array([f"port {name}" if name.isdecimal() else name for name in names], object)
    holds, captions = (
        [problem.hold, *plan.holds],
        [f"Arriving at {names[0]}", *(f"Leaving {name}" for name in names[:-1])],
    )
    return write_page(
        Path(f"{stem}.html"),
        "stowage_plan.html",
        title=f"Stowage plan for {Path(cargo.source).name}",
        description=f"{counted(problem.bays, 'bay')} of {counted(problem.stacks, 'stack')}, {problem.tiers} high.",
        finding=stowage_finding(plan, policy),
        reading=cargo.reading,
        warnings=cargo.warnings,
        table=moves_table(plan),
        legend=list(zip(problem.ports, port_colours(len(problem.ports)), strict=True)),
        plans=[
            (
                caption + f", with {lifted.sum()} to rehandle at {name}" * lifted.any().item(),
                bay_plan(problem, hold, lifted),
            )
            for caption, name, hold, lifted in zip(captions, names, holds, plan.lifted, strict=True)
            if hold.any()
        ],
    )


def _calls(plan: StowagePlan) -> list[dict[str, Any]]:
    problem = plan.problem
    loaded, rehandles, sails = problem.cargo.sum(axis=1)[1:], plan.lifted.sum(axis=(1, 2)), np.append(problem.loads, 0)
    discharged = np.append(np.count_nonzero(problem.hold), problem.loads) + loaded - sails
    columns = {"discharged": discharged, "loaded": loaded, "rehandles": rehandles}
    columns |= {"moves": discharged + loaded + 2 * rehandles, "sails_with": sails}
    return [
        {"port": problem.ports[port]} | {name: int(values[at]) for name, values in columns.items()}
        for at, port in enumerate(problem.route)
    ]
