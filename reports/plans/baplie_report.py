"""What a BAPLIE holds, as JSON, words and a page: boxes and weights by port, restows, and the bay plans."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...policies.errors import capitalised, counted
from ...scenarios.readers.vessels.baplie import read_baplie
from ...scenarios.readers.vessels.bay_plan import PlacedBox
from ...sim.planning.restows import EXACT_PORTS, Restows, restows_of
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from .bay_drawings import DrawnBox, bay_sections, port_keys, side_view

_ON_COVERS = "A BAPLIE does not show how wide the hatch covers are, so they may add more restows."


def report_baplie(file: str | Path, page: str | Path, route: Sequence[str] | None = None) -> dict[str, Any]:
    """Write the page of a BAPLIE, and return its summary. `route` has the ports ahead, in order."""
    restows = restows_of(read_baplie(file), route)
    summary = baplie_summary(restows)
    write_baplie_page(restows, summary, Path(page))
    return summary


def baplie_summary(restows: Restows) -> dict[str, Any]:
    plan, lifted = restows.plan, restows.overstows | restows.on_hatches
    lengths = Counter(box.length_ft for box in plan.boxes)
    return {
        "file": plan.source,
        "bay_plan": {
            "boxes": len(plan.boxes),
            "gross_kg": round(sum(box.gross_kg or 0 for box in plan.boxes)),
            "by_discharge_port": dict(Counter(box.discharge_port for box in plan.boxes).most_common()),
            "overstows": len(restows.overstows),
            "hatch_restows": len(restows.on_hatches),
            "by_length_ft": {str(length): lengths[length] for length in (20, 40, 45)},
            "vessel": plan.voyage.vessel,
            "voyage": plan.voyage.number,
            "port": plan.voyage.port,
            "route": restows.route,
            "is_route_given": restows.is_route_given,
            "ports": by_port(restows.route, plan.boxes, restows.discharge, lifted),
        },
        "reading": plan.reading,
        "warnings": plan.warnings,
    }


def by_port(
    route: Sequence[str], boxes: Sequence[PlacedBox], discharge: Sequence[int], restows: dict[int, int]
) -> list[dict[str, Any]]:
    """What each port discharges and restows."""
    groups, lifted = [list[PlacedBox]() for _ in route], Counter(restows.values())
    for box, at in zip(boxes, discharge, strict=True):
        groups[at].append(box)
    return [
        {
            "port": port,
            "boxes": len(own),
            "teu": sum(1 if box.length_ft == 20 else 2 for box in own),
            "reefers": sum(box.is_reefer for box in own),
            "empties": sum(box.is_empty for box in own),
            "gross_kg": round(sum(box.gross_kg or 0 for box in own)),
            "restows": lifted[at],
        }
        for at, (port, own) in enumerate(zip(route, groups, strict=True))
    ]


def ports_table(ports: list[dict[str, Any]]) -> Table:
    ports = [port for port in ports if port["boxes"] or port["restows"]]
    total = {
        key: sum(port[key] for port in ports) for key in ("boxes", "teu", "reefers", "empties", "gross_kg", "restows")
    }
    rows = [
        [own["port"], *(f"{own[key] / (1000 if key == 'gross_kg' else 1):,.0f}" for key in total)]
        for own in (*ports, {"port": "All"} | total)
    ]
    return Table.of_text(["Port", "Boxes", "TEU", "Reefers", "Empties", "Gross t", "Restows"], rows)


def boxes_in_words(count: int) -> str:
    return f"{count:,} box{'es' * (count != 1)}"


def baplie_findings(summary: dict[str, Any]) -> list[str]:
    """The answer, and then the route that it rests on."""
    found = summary["bay_plan"]
    if not found["boxes"]:
        return ["The bay plan has no boxes."]
    return [_answer(found), _on_route(found), *_on_causes(found), _ON_COVERS]


def _is_route_known(found: dict[str, Any]) -> bool:
    return found["is_route_given"] or len(found["route"]) == 1


def _answer(found: dict[str, Any]) -> str:
    boxes, restows = boxes_in_words(found["boxes"]), found["overstows"] + found["hatch_restows"]
    busiest = max(found["ports"], key=lambda port: port["restows"])
    if not _is_route_known(found) and restows:
        return (
            f"Of the {boxes} on board, {restows:,} will have to be restowed, if the ports come in the order that "
            "suits the stowage best."
        )
    if not _is_route_known(found):
        return (
            f"Of the {boxes} on board, none stands above a box for an earlier port, if the ports come in the order "
            "that suits the stowage best."
        )
    if not restows:
        return f"Of the {boxes} on board, none stands above a box for an earlier port."
    if busiest["restows"] == restows:
        return f"Of the {boxes} on board, {restows:,} will have to be restowed at {busiest['port']}."
    return (
        f"Of the {boxes} on board, {restows:,} will have to be restowed, {busiest['restows']:,} of them at "
        f"{busiest['port']}."
    )


def _on_route(found: dict[str, Any]) -> str:
    route = ", ".join(found["route"])
    if _is_route_known(found):
        return f"The route is {route}."
    advice = "That need not be the ship's own route. Give the true one with --route."
    if len(found["route"]) <= EXACT_PORTS:
        return (
            f"A BAPLIE names only the next port, so the route is taken as {route}, which gives the fewest overstows. "
            f"{advice}"
        )
    return f"A BAPLIE names only the next port, so the route is taken as {route}, which gives few overstows. {advice}"


def _on_causes(found: dict[str, Any]) -> list[str]:
    if not found["overstows"] + found["hatch_restows"]:
        return []
    return [
        f"Overstows within a stack account for {found['overstows']:,}, and deck boxes straight above hold cargo for an "
        f"earlier port for {found['hatch_restows']:,}."
    ]


def write_baplie_page(restows: Restows, summary: dict[str, Any], path: Path) -> Path:
    plan, found, keys = restows.plan, summary["bay_plan"], port_keys(restows.route)
    lifted, voyage = restows.overstows | restows.on_hatches, plan.voyage
    drawn = [
        DrawnBox(box.position, port, box.is_reefer, at in lifted)
        for at, (box, port) in enumerate(zip(plan.boxes, restows.discharge, strict=True))
    ]
    teu, reefers = (sum(port[key] for port in found["ports"]) for key in ("teu", "reefers"))
    answer, *details = baplie_findings(summary)
    caveats = [own for own in details if own == _ON_COVERS or (own == _on_route(found) and not _is_route_known(found))]
    warnings = [warning.replace(plan.source, Path(plan.source).name, 1) for warning in plan.warnings]
    doubts = sorted_out([*caveats, *warnings], lines=7)
    facts = {"Voyage": voyage.number, "leaving": voyage.port, "for": voyage.next_port}
    sailing = " ".join(f"{word} {fact}" for word, fact in facts.items() if fact)
    return write_page(
        path,
        "vessel_plan.html",
        title=f"Bay plan of {voyage.vessel or voyage.call_sign or Path(plan.source).name}",
        description=f"{capitalised(sailing)}. " * bool(sailing) + f"From {Path(plan.source).name}.",
        page=SummaryPage(
            question="How many boxes will have to be restowed on the way?",
            answer=answer,
            figures=[
                ("Boxes", f"{found['boxes']:,}", f"{teu:,} TEU, {reefers:,} reefers"),
                (
                    "Gross weight",
                    f"{found['gross_kg'] / 1000:,.0f} t",
                    f"for {counted(len(found['by_discharge_port']), 'port')}",
                ),
                (
                    "Restows",
                    f"{len(lifted):,}",
                    "on the route given" if restows.is_route_given else "on an assumed route",
                ),
            ],
            doubts=doubts.shown,
        ),
        doubts=doubts,
        is_unsafe=False,
        details=[own for own in details if own not in caveats],
        ports=ports_table(found["ports"]),
        keys=[key for key, port in zip(keys, found["ports"], strict=True) if port["boxes"]],
        side_view=side_view(drawn, (), keys) if drawn else None,
        sections=bay_sections(drawn, (), keys),
        loading=None,
        reading=plan.reading,
    )
