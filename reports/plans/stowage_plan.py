"""A stowage plan as words, moves per port, JSON and a page of bay plans."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import counted
from ...policies.stowage.problem import StowagePlan
from ...scenarios.readers.cargo.voyage_cargo import Cargo
from ...sim.studies.storage.files import writing
from ...sim.studies.titles import stowage_title
from ..common.csv_files import write_csv
from ..common.figures import BAD, GREY, colour, figure, plain, titled
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.numbers import number
from .bay_plans import bay_plan, port_colours

_PLAIN_GRID = (
    "The ship is taken as a plain grid of equal boxes. Weights, box sizes, hatch covers and stability are not checked."
)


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
    return (
        f"{stowage_title(policy)} needs {counted(plan.rehandles, 'rehandle')} and {counted(plan.moves, 'move')}. "
        f"{_on_the_best(plan)}"
    )


def _on_the_best(plan: StowagePlan) -> str:
    if plan.optimal:
        return "No plan needs fewer."
    if plan.bound:
        return f"No plan has fewer than {counted(plan.bound, 'rehandle')}."
    return "A plan with fewer may exist."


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
    doubts = sorted_out([*cargo.warnings[:1], _PLAIN_GRID, *cargo.warnings[1:]])
    return write_page(
        Path(f"{stem}.html"),
        "stowage_plan.html",
        title="Stowage plan",
        description=(
            f"For the cargo in {Path(cargo.source).name}, on a ship with {counted(problem.bays, 'bay')} of "
            f"{counted(problem.stacks, 'stack')}, {problem.tiers} high. Method: {stowage_title(policy)}."
        ),
        page=_summary_page(plan, doubts.shown),
        doubts=doubts,
        reading=cargo.reading,
        table=moves_table(plan),
        legend=list(zip(problem.ports, port_colours(len(problem.ports)), strict=True)),
        plans=[
            (
                f"{caption}, with {lifted.sum()} to rehandle at {name}" if lifted.any() else caption,
                bay_plan(problem, hold, lifted),
            )
            for caption, name, hold, lifted in zip(captions, names, holds, plan.lifted, strict=True)
            if hold.any()
        ],
    )


def _summary_page(plan: StowagePlan, doubts: list[str]) -> SummaryPage:
    calls = _calls(plan)
    names = [f"Port {call['port']}" if call["port"].isdecimal() else call["port"] for call in calls]
    parts = (
        ("Discharging", "discharged", 1, GREY),
        ("Loading", "loaded", 1, colour(0)),
        ("Rehandling", "rehandles", 2, BAD),
    )
    bars = [
        {"type": "bar", "name": name, "y": [moves * call[key] for call in calls], "marker": {"color": shade}}
        for name, key, moves, shade in parts
    ]
    ports = {"tickvals": list(range(len(calls))), "ticktext": [plain(name) for name in names], "fixedrange": True}
    rehandles, moves = counted(plan.rehandles, "rehandle"), counted(plan.moves, "crane move")
    fullest = max(call["sails_with"] for call in calls) / plan.problem.hold.size
    return SummaryPage(
        question="How can the ship be stowed so that the fewest boxes have to be moved twice?",
        answer=f"This plan needs {rehandles}, and {moves} in all. {_on_the_best(plan)}",
        more=["A rehandle is a box taken off and put back, which is two moves."],
        figures=[
            (
                "Rehandles",
                f"{plan.rehandles:,}",
                f"{number(2 * plan.rehandles / max(plan.moves, 1), '%')} of all moves",
            ),
            ("Crane moves", f"{plan.moves:,}", f"in {counted(len(calls), 'port call')}"),
            ("Fullest leg", number(fullest, "%"), f"of {counted(plan.problem.hold.size, 'slot')}"),
        ],
        doubts=doubts,
        chart=figure(bars, 300, ports, titled("Moves"), barmode="stack"),
        caption="Crane moves at each port",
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
