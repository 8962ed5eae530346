"""A stowage plan as words, moves per port, JSON and a page of bay plans."""

import json
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from ...policies.notices import doubt
from ...policies.plain_data import as_json, notices_as_json
from ...policies.stowage.problem import StowagePlan
from ...scenarios.readers.cargo.voyage_cargo import Cargo
from ...sim.studies.storage.files import writing
from ..common.csv_files import write_csv
from ..common.figures import BAD, GREY, colour, figure, plain, titled
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.numbers import number
from ..wording.title_words import stowage_title
from ..wording.translation import _
from .bay_plans import bay_plan, port_colours, port_label, port_name


@dataclass(frozen=True)
class _CallMoves:
    port: str
    discharged: int
    loaded: int
    rehandles: int
    moves: int
    sails_with: int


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
        "calls": as_json(_calls(plan)),
        "legs": plan.legs,
        "reading": cargo.reading,
        **notices_as_json(cargo.notices),
    }


def stowage_finding(plan: StowagePlan, policy: str) -> str:
    needs = _(
        "{method} needs {rehandles:#rehandle} and {moves:#move}.",
        method=stowage_title(policy),
        rehandles=plan.rehandles,
        moves=plan.moves,
    )
    return f"{needs} {_on_the_best(plan)}"


def _on_the_best(plan: StowagePlan) -> str:
    if plan.optimal:
        return _("No plan needs fewer.")
    if plan.bound:
        return _("No plan has fewer than {count:#rehandle}.", count=plan.bound)
    return _("A plan with fewer may exist.")


def moves_table(plan: StowagePlan) -> Table:
    rows = [[call.port, *(f"{count:,}" for count in astuple(call)[1:])] for call in _calls(plan)]
    return Table.of_text([_("Port"), _("Discharged"), _("Loaded"), _("Rehandles"), _("Moves"), _("Sails with")], rows)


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
    doubts = sorted_out([*cargo.notices[:1], doubt("plain-grid"), *cargo.notices[1:]])
    return write_page(
        Path(f"{stem}.html"),
        "stowage_plan.html",
        title=_("Stowage plan"),
        description=_(
            "For the cargo in {file}, on a ship with {bays:#bay} of {stacks:#stack}, {tiers} high. Method: {method}.",
            file=Path(cargo.source).name,
            bays=problem.bays,
            stacks=problem.stacks,
            tiers=problem.tiers,
            method=stowage_title(policy),
        ),
        page=_summary_page(plan, doubts.shown),
        doubts=doubts,
        reading=cargo.reading,
        table=moves_table(plan),
        legend=list(zip(problem.ports, port_colours(len(problem.ports)), strict=True)),
        plans=_holds(plan),
    )


def _holds(plan: StowagePlan) -> list[tuple[str, Markup]]:
    """The ship as it comes to each port, with a caption."""
    problem, drawings = plan.problem, []
    names = [port_name(problem.ports[port]) for port in problem.route]
    for at, (hold, lifted) in enumerate(zip([problem.hold, *plan.holds], plan.lifted, strict=True)):
        caption = _("Leaving {port}", port=names[at - 1]) if at else _("Arriving at {port}", port=names[0])
        if count := lifted.sum():
            caption = _("{leg}, with {count} to rehandle at {port}", leg=caption, count=count, port=names[at])
        if hold.any():
            drawings.append((caption, bay_plan(problem, hold, lifted)))
    return drawings


def _summary_page(plan: StowagePlan, doubts: list[str]) -> SummaryPage:
    calls, slots = _calls(plan), plan.problem.hold.size
    parts = (
        (_("Discharging"), [call.discharged for call in calls], GREY),
        (_("Loading"), [call.loaded for call in calls], colour(0)),
        (_("Rehandling"), [2 * call.rehandles for call in calls], BAD),
    )
    bars = [{"type": "bar", "name": name, "y": moves, "marker": {"color": shade}} for name, moves, shade in parts]
    names = [plain(port_label(call.port)) for call in calls]
    ports = {"tickvals": list(range(len(calls))), "ticktext": names, "fixedrange": True}
    needs = _(
        "This plan needs {rehandles:#rehandle}, and {moves:#crane-move} in all.",
        rehandles=plan.rehandles,
        moves=plan.moves,
    )
    share, fullest = 2 * plan.rehandles / max(plan.moves, 1), max(call.sails_with for call in calls) / slots
    return SummaryPage(
        question=_("How can the ship be stowed so that the fewest boxes have to be moved twice?"),
        answer=f"{needs} {_on_the_best(plan)}",
        more=[_("A rehandle is a box taken off and put back, which is two moves.")],
        figures=[
            (_("Rehandles"), f"{plan.rehandles:,}", _("{share} of all moves", share=number(share, "%"))),
            (_("Crane moves"), f"{plan.moves:,}", _("in {count:#port-call}", count=len(calls))),
            (_("Fullest leg"), number(fullest, "%"), _("of {count:#slot}", count=slots)),
        ],
        doubts=doubts,
        chart=figure(bars, 300, ports, titled(_("Moves")), barmode="stack"),
        caption=_("Crane moves at each port"),
    )


def _calls(plan: StowagePlan) -> list[_CallMoves]:
    problem = plan.problem
    loaded, rehandles, sails = problem.cargo.sum(axis=1)[1:], plan.lifted.sum(axis=(1, 2)), np.append(problem.loads, 0)
    discharged = np.append(np.count_nonzero(problem.hold), problem.loads) + loaded - sails
    columns = discharged, loaded, rehandles, discharged + loaded + 2 * rehandles, sails
    return [
        _CallMoves(problem.ports[port], *(int(column[at]) for column in columns))
        for at, port in enumerate(problem.route)
    ]
