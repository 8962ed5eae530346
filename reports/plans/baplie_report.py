"""What a BAPLIE holds, as JSON, words and a page: boxes and weights by port, restows, and the bay plans."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, replace
from pathlib import Path
from typing import Any

from ...policies.notices import texts
from ...policies.plain_data import as_json, notices_as_json
from ...scenarios.readers.vessels.baplie import read_baplie
from ...scenarios.readers.vessels.bay_plan import VoyageHeader
from ...sim.planning.port_totals import PortTotals
from ...sim.planning.restows import Restows, restows_of
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.translation import _, ngettext
from .bay_drawings import DrawnBox, bay_sections, port_keys, side_view


def report_baplie(file: str | Path, page: str | Path, route: Sequence[str] | None = None) -> dict[str, Any]:
    """Write the page of a BAPLIE, and return its summary. `route` has the ports ahead, in order."""
    restows = restows_of(read_baplie(file), route)
    write_baplie_page(restows, Path(page))
    return baplie_summary(restows)


def baplie_summary(restows: Restows) -> dict[str, Any]:
    plan = restows.plan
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
            "ports": as_json(restows.ports),
        },
        "reading": plan.reading,
        **notices_as_json(plan.notices),
    }


def ports_table(ports: list[PortTotals]) -> Table:
    rows = [astuple(port) for port in ports if port.boxes or port.restows]
    rows.append((_("All"), *(sum(row[at] for row in rows) for at in range(1, 7))))
    return Table.of_text(
        [_("Port"), _("Boxes"), _("TEU"), _("Reefers"), _("Empties"), _("Gross t"), _("Restows")],
        [
            [port, *(f"{amount:,.0f}" for amount in (*counts, gross_kg / 1000, restows))]
            for port, *counts, gross_kg, restows in rows
        ],
    )


def baplie_findings(restows: Restows) -> list[str]:
    """The answer, its detail, and then what it rests on."""
    return [_answer(restows), *_details(restows), *texts(restows.caveats)]


def _answer(restows: Restows) -> str:
    boxes, count = len(restows.plan.boxes), len(restows.lifted)
    if not boxes:
        return _("The bay plan has no boxes.")
    if not restows.is_route_known and count:
        return _(
            "Of the {boxes:#box} on board, {count:,} will have to be restowed, if the ports come in the order that "
            "suits the stowage best.",
            boxes=boxes,
            count=count,
        )
    if not restows.is_route_known:
        return _(
            "Of the {boxes:#box} on board, none stands above a box for an earlier port, if the ports come in the order "
            "that suits the stowage best.",
            boxes=boxes,
        )
    if not count:
        return _("Of the {boxes:#box} on board, none stands above a box for an earlier port.", boxes=boxes)
    busiest = max(restows.ports, key=lambda port: port.restows)
    values = {"boxes": boxes, "count": count, "most": busiest.restows, "port": busiest.port}
    if busiest.restows == count:
        return _("Of the {boxes:#box} on board, {count:,} will have to be restowed at {port}.", **values)
    return _("Of the {boxes:#box} on board, {count:,} will have to be restowed, {most:,} of them at {port}.", **values)


def _details(restows: Restows) -> list[str]:
    route = _("The route is {route:100}.", route=restows.route)
    causes = _(
        "Overstows within a stack account for {overstows:,}, and deck boxes straight above hold cargo for an earlier "
        "port for {on_hatches:,}.",
        overstows=len(restows.overstows),
        on_hatches=len(restows.on_hatches),
    )
    return [route] * bool(restows.is_route_known and restows.plan.boxes) + [causes] * bool(restows.lifted)


def _sailing(voyage: VoyageHeader) -> list[str]:
    """A sentence for as much of the voyage as the file states."""
    values = {"number": voyage.number, "port": voyage.port, "next_port": voyage.next_port}
    sentences = {
        (True, True, True): _("Voyage {number} leaving {port} for {next_port}.", **values),
        (True, True, False): _("Voyage {number} leaving {port}.", **values),
        (True, False, True): _("Voyage {number} for {next_port}.", **values),
        (True, False, False): _("Voyage {number}.", **values),
        (False, True, True): _("Leaving {port} for {next_port}.", **values),
        (False, True, False): _("Leaving {port}.", **values),
        (False, False, True): _("For {next_port}.", **values),
    }
    return [sentence for stated, sentence in sentences.items() if stated == tuple(map(bool, values.values()))]


def write_baplie_page(restows: Restows, path: Path) -> Path:
    plan, keys, name = restows.plan, port_keys(restows.route), Path(restows.plan.source).name
    drawn = [
        DrawnBox(box.position, port, box.is_reefer, at in restows.lifted)
        for at, (box, port) in enumerate(zip(plan.boxes, restows.discharge, strict=True))
    ]
    whole = PortTotals.of("", plan.boxes, len(restows.lifted))
    notices = [replace(one, places=tuple(replace(place, file=name) for place in one.places)) for one in plan.notices]
    doubts = sorted_out([*restows.caveats, *notices], lines=7)
    route_note = _("on the route given") if restows.is_route_given else _("on an assumed route")
    ports_note = _("for {count:#port}", count=len({box.discharge_port for box in plan.boxes}))
    return write_page(
        path,
        "vessel_plan.html",
        title=_("Bay plan of {ship}", ship=plan.voyage.vessel or plan.voyage.call_sign or name),
        description=" ".join([*_sailing(plan.voyage), _("From {file}.", file=name)]),
        page=SummaryPage(
            question=_("How many boxes will have to be restowed on the way?"),
            answer=_answer(restows),
            figures=[
                (
                    _("Boxes"),
                    f"{whole.boxes:,}",
                    ngettext(
                        "{teu:,} TEU, {count:,} reefer", "{teu:,} TEU, {count:,} reefers", whole.reefers, teu=whole.teu
                    ),
                ),
                (_("Gross weight"), f"{whole.gross_kg / 1000:,.0f} t", ports_note),
                (_("Restows"), f"{whole.restows:,}", route_note),
            ],
            doubts=doubts.shown,
        ),
        doubts=doubts,
        is_unsafe=False,
        details=_details(restows),
        ports=ports_table(restows.ports),
        keys=[key for key, port in zip(keys, restows.ports, strict=True) if port.boxes],
        side_view=side_view(drawn, (), keys) if drawn else None,
        sections=bay_sections(drawn, (), keys),
        loading=None,
        reading=plan.reading,
    )
