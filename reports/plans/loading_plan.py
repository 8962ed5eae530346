"""A vessel's loading plan as files: a page, JSON, a CSV of its boxes and a BAPLIE."""

import json
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import pandas as pd

from ...policies.errors import listed
from ...policies.stowage.vessel.problem import TERMINAL, LoadingPlan
from ...policies.stowage.vessel.stability import Stability
from ...scenarios.readers.vessels.load_lists import LoadList
from ...sim.planning.loading_outcome import ASHORE, LOADED, RESTOWED, LoadingOutcome, outcome_of
from ...sim.studies.storage.files import writing
from ..common.csv_files import write_csv
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.numbers import number
from .baplie_report import boxes_in_words, ports_table
from .baplie_writer import write_baplie
from .bay_drawings import DrawnBox, bay_sections, port_keys, side_view
from .loading_findings import (
    inherited_faults,
    is_listing,
    limits_in_words,
    list_in_words,
    loading_findings,
    loading_summary,
)
from .strength_curves import strength_curve


def write_loading_plan(load_list: LoadList, plan: LoadingPlan, stem: str | Path, policy: str = "anneal") -> Path:
    """Write `stem` with the endings .json, .csv, .edi and .html, and return the page's path. `policy` is a label."""
    return write_outcome(outcome_of(load_list, plan), policy, Path(stem))


def write_outcome(outcome: LoadingOutcome, policy: str, stem: Path) -> Path:
    summary = loading_summary(outcome, policy)
    with writing(Path(f"{stem}.json")) as partial:
        partial.write_text(json.dumps(summary), encoding="utf-8")
    write_csv(_rows(outcome), Path(f"{stem}.csv"))
    write_baplie(outcome.departure(), Path(f"{stem}.edi"))
    return _write_page(outcome, summary, Path(f"{stem}.html"))


def _rows(outcome: LoadingOutcome) -> pd.DataFrame:
    """With headers that `--aboard` reads at the next port."""
    route, rows = outcome.plan.problem.route, []
    for at, (box, action) in enumerate(zip(outcome.boxes, outcome.actions, strict=True)):
        place = ("", "", "") if action == ASHORE else (f"{own:02}" for own in box.position)
        restowed_at = route[outcome.restows_ahead[at]] if at in outcome.restows_ahead else ""
        facts = box.gross_kg, "E" if box.is_empty else "F", "Y" if box.is_reefer else "N"
        rows.append((box.number, box.size_type, *facts, box.load_port, box.discharge_port, *place, action, restowed_at))
    headers = "container size_type gross_kg full_empty reefer load_port discharge_port bay row tier action restowed_at"
    return pd.DataFrame(rows, columns=headers.split())


def _write_page(outcome: LoadingOutcome, summary: dict[str, Any], path: Path) -> Path:
    problem, found = outcome.plan.problem, outcome.stability
    names = [f"Port {name}" if name.isdecimal() else name for name in problem.route]
    keys = [key._replace(name=name) for key, name in zip(port_keys(problem.route), names, strict=True)]
    drawn = [
        DrawnBox(
            box.position,
            own.discharge,
            box.is_reefer,
            at in outcome.restows_ahead or action == RESTOWED,
            action == LOADED,
        )
        for at, (box, own, action) in enumerate(zip(outcome.boxes, problem.containers, outcome.actions, strict=True))
        if action != ASHORE
    ]
    answer, *details = loading_findings(outcome, summary)
    doubts = sorted_out(summary["warnings"][bool(outcome.broken_limits) :])
    here, ahead, floor_m = summary["restows_here"], summary["restows_ahead"], problem.rules.min_gm_m
    teu, ports = sum(port["teu"] for port in summary["ports"]), {box.port for box in drawn}
    return write_page(
        path,
        "vessel_plan.html",
        title=f"Loading plan for {outcome.origins.voyage.vessel or problem.vessel.name}",
        description=(
            f"At {names[0].replace('Port ', 'port ', 1)}, from {Path(summary['file']).name}. The ship sails with "
            f"{teu:,} TEU, and has room for {problem.vessel.teu:,}."
        )
        + " Its stability is approximate." * problem.vessel.is_approximate,
        page=SummaryPage(
            question="Can the ship take this load list, and with how many restows?",
            answer=answer,
            figures=[
                ("Loaded", f"{summary['loaded']:,}", f"{summary['ashore']:,} left ashore"),
                ("Restows", f"{here + ahead:,}", f"{here:,} here, {ahead:,} ahead"),
                ("GM", number(found.gm_m, "m", 2), "no floor" if floor_m is None else f"floor {floor_m:g} m"),
                ("Bending", number(found.bending_use, "%"), "of its limit"),
                ("Shear", number(found.shear_use, "%"), "of its limit"),
            ],
            doubts=doubts.shown,
        ),
        doubts=doubts,
        is_unsafe=bool(outcome.broken_limits) or found.gm_m <= 0 or is_listing(outcome),
        details=details,
        ports=ports_table(summary["ports"]),
        keys=[key for at, key in enumerate(keys) if at in ports],
        side_view=side_view(drawn, outcome.numbering.cells, keys),
        sections=bay_sections(drawn, outcome.numbering.cells, keys),
        loading={
            "stability": _stability_table(outcome),
            "curves": _curves(outcome),
            "lists": [*_left_ashore(outcome), *_inherited(outcome)],
            "assumptions": _assumptions(outcome),
        },
        reading=summary["reading"],
    )


def _stability_table(outcome: LoadingOutcome) -> Table:
    vessel, rules = outcome.plan.problem.vessel, outcome.plan.problem.rules
    floor_m = rules.min_gm_m
    low_m, high_m = outcome.stability.lcg_window_m
    measures = [
        (
            "Displacement",
            "displacement_t",
            "t",
            0,
            "displacement",
            f"up to {vessel.hydrostatics[-1].displacement_t:,.0f}",
        ),
        ("Draught", "draught_m", "m", 2, "", ""),
        ("Trim by the stern", "trim_m", "m", 2, "", ""),
        (
            "Centre of gravity forward (LCG)",
            "lcg_m",
            "m",
            2,
            "trim",
            f"{number(low_m, '', 2)} to {number(high_m, '', 2)}",
        ),
        ("Centre of gravity to starboard (TCG)", "tcg_m", "m", 3, "list", f"±{vessel.max_tcg_m:g}"),
        ("List", "list_deg", "°", 1, "list", "none" if floor_m is None else f"±{rules.max_list_deg:g}"),
        ("Metacentric height (GM)", "gm_m", "m", 2, "GM", "none" if floor_m is None else f"{floor_m:g} or more"),
        ("Shear", "shear_use", "%", 0, "shear", "100%"),
        ("Bending", "bending_use", "%", 0, "bending", "100%"),
    ]
    states: list[tuple[Stability, list[str]]] = [
        (outcome.stability_before, outcome.broken_before),
        (outcome.stability, outcome.broken_limits),
    ]

    def is_outside(own: Stability, key: str, is_broken: bool) -> bool:
        """A fault of list may be in the centre of gravity, in the angle, or in both."""
        if key == "list_deg":
            return (
                is_broken and floor_m is not None and (own.list_deg is None or abs(own.list_deg) > rules.max_list_deg)
            )
        return is_broken and (key != "tcg_m" or abs(own.tcg_m) > vessel.max_tcg_m)

    rows = [
        [
            (label, ""),
            *(
                (
                    list_in_words(own.list_deg) if unit == "°" else number(getattr(own, key), unit, places),
                    "outside" * is_outside(own, key, name in broken),
                )
                for own, broken in states
            ),
            (limit, ""),
        ]
        for label, key, unit, places, name, limit in measures
        if getattr(outcome.stability, key) is not None
    ]
    return Table(["", "Before loading", "On sailing", "Limit on sailing"], rows)


def _curves(outcome: LoadingOutcome) -> list[tuple[str, str]]:
    bays, before, found = outcome.plan.problem.vessel.bays, outcome.stability_before, outcome.stability
    signs = (1,) if outcome.plan.problem.rules.as_benchmark else (1, -1)
    shear = [("limit", [bay.min_shear_t for bay in bays]), ("limit", [bay.max_shear_t for bay in bays])]
    bending = [("limit", [sign * bay.max_bending_tm for bay in bays]) for sign in signs]
    curves = {
        "Shear, in thousands of tonnes": [*shear, ("before", list(before.shear_t)), ("plan", list(found.shear_t))],
        "Bending, in thousands of tonne-metres": [
            *bending,
            ("before", list(before.bending_tm)),
            ("plan", list(found.bending_tm)),
        ],
    }
    lcg_m = [bay.lcg_m for bay in bays]
    return [(label, strength_curve(label, lcg_m, outcome.numbering.bays, lines)) for label, lines in curves.items()]


def _left_ashore(outcome: LoadingOutcome) -> list[tuple[str, str, Table | None]]:
    ashore = [box for box, action in zip(outcome.boxes, outcome.actions, strict=True) if action == ASHORE]
    kinds = Counter((box.discharge_port, box.size_type) for box in ashore)
    table = Table.of_text(["Port", "Size and type", "Boxes"], ([*own, f"{n:,}"] for own, n in kinds.most_common(15)), 2)
    sentence = (
        f"The plan leaves {boxes_in_words(len(ashore))} ashore, of "
        f"{sum(box.gross_kg or 0 for box in ashore) / 1000:,.0f} t. "
        f"{'These are the commonest kinds. ' * (len(kinds) > 15)}The CSV file marks each box."
    )
    return [("Left ashore", sentence, table)] if ashore else []


def _inherited(outcome: LoadingOutcome) -> list[tuple[str, str, Table | None]]:
    positions: dict[str, list[str]] = defaultdict(list)
    for rule, position in inherited_faults(outcome):
        positions[rule].append(position)
    rows = [[f"{rule.capitalize()}, at {listed(own, most=5)}", f"{len(own):,}"] for rule, own in positions.items()]
    sentences = ["These faults are among boxes that came with the ship, and are not the plan's."] * bool(rows)
    if outcome.broken_before:
        sentences.append(
            f"Before loading, and without ballast, the ship is outside its {limits_in_words(outcome.broken_before)}."
        )
    table = Table.of_text(["Fault", "Cases"], rows) if rows else None
    return [("As the ship arrived", " ".join(sentences), table)] if sentences else []


def _assumptions(outcome: LoadingOutcome) -> list[tuple[str, str]]:
    rules, vessel = outcome.plan.problem.rules, outcome.plan.problem.vessel
    stacking = (
        "No 20 ft box stands on a longer one, every reefer has a plug, and stacks keep their limits on weight and "
        "height."
    )
    tables = "are estimated from its main dimensions" if vessel.is_approximate else "are those of its file"
    ballast = "Ballast has no allowance for free surface." if rules.uses_ballast else "The tanks are empty."
    room = "No room is kept for their cargo."
    if rules.keeps_room and rules.objective == TERMINAL:
        room = "The method anneal keeps room for their cargo, so its plan may cost more here than it need."
    benchmark = (
        "Only hogging is limited. The benchmark's rules and costs are taken from a transcription of Larsen and "
        "Pacino's paper, and not from the paper itself."
    )
    return [
        (
            "Stacks",
            stacking
            + " No box stands on a lighter one." * rules.heavy_below
            + " No 20 ft box is alone in its cell." * rules.pairs_only,
        ),
        ("Stability", f"It is for still water. The ship's tables {tables}. {ballast}"),
        ("Later ports", f"The plan does not know what they will load, which can add restows. {room}"),
        *[("The benchmark", benchmark)] * rules.as_benchmark,
    ]
