"""A vessel's loading plan as files: a page, JSON, a CSV of its boxes and a BAPLIE."""

import json
from collections import Counter, defaultdict
from pathlib import Path

import pandas as pd

from ...policies.stowage.vessel.problem import TERMINAL, LoadingPlan
from ...policies.stowage.vessel.stability import Stability
from ...scenarios.readers.vessels.load_lists import LoadList
from ...sim.planning.loading_outcome import (
    ASHORE,
    LOADED,
    RESTOWED,
    LoadingOutcome,
    limit_terms,
    list_angle,
    outcome_of,
)
from ...sim.studies.storage.files import writing
from ..common.csv_files import write_csv
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.numbers import number, sentences
from ..wording.translation import _, ngettext
from .baplie_report import ports_table
from .baplie_writer import write_baplie
from .bay_drawings import DrawnBox, bay_sections, port_keys, side_view
from .bay_plans import port_label, port_name
from .loading_findings import loading_findings, loading_summary
from .strength_curves import strength_curve


def write_loading_plan(load_list: LoadList, plan: LoadingPlan, stem: str | Path, policy: str = "anneal") -> Path:
    """Write `stem` with the endings .json, .csv, .edi and .html, and return the page's path. `policy` is a label."""
    return write_outcome(outcome_of(load_list, plan), policy, Path(stem))


def write_outcome(outcome: LoadingOutcome, policy: str, stem: Path) -> Path:
    with writing(Path(f"{stem}.json")) as partial:
        partial.write_text(json.dumps(loading_summary(outcome, policy)), encoding="utf-8")
    write_csv(_rows(outcome), Path(f"{stem}.csv"))
    write_baplie(outcome.departure(), Path(f"{stem}.edi"))
    return _write_page(outcome, policy, Path(f"{stem}.html"))


def _rows(outcome: LoadingOutcome) -> pd.DataFrame:
    """With headers that `--aboard` reads at the next port."""
    route, rows = outcome.plan.problem.route, []
    for at, (box, action) in enumerate(zip(outcome.boxes, outcome.actions, strict=True)):
        place = ("", "", "") if action == ASHORE else (f"{part:02}" for part in box.position)
        restowed_at = route[outcome.restows_ahead[at]] if at in outcome.restows_ahead else ""
        facts = box.gross_kg, "E" if box.is_empty else "F", "Y" if box.is_reefer else "N"
        rows.append((box.number, box.size_type, *facts, box.load_port, box.discharge_port, *place, action, restowed_at))
    headers = "container size_type gross_kg full_empty reefer load_port discharge_port bay row tier action restowed_at"
    return pd.DataFrame(rows, columns=headers.split())


def _write_page(outcome: LoadingOutcome, policy: str, path: Path) -> Path:
    problem, found = outcome.plan.problem, outcome.stability
    names = [port_label(name) for name in problem.route]
    keys = [key._replace(name=name) for key, name in zip(port_keys(problem.route), names, strict=True)]
    drawn = [
        DrawnBox(
            box.position,
            container.discharge,
            box.is_reefer,
            at in outcome.restows_ahead or action == RESTOWED,
            action == LOADED,
        )
        for at, (box, container, action) in enumerate(
            zip(outcome.boxes, problem.containers, outcome.actions, strict=True)
        )
        if action != ASHORE
    ]
    answer, *details = loading_findings(outcome, policy)
    doubts = sorted_out([*outcome.notices[bool(outcome.broken_limits) :], *outcome.load_list.notices])
    here, ahead, floor_m = outcome.actions.count(RESTOWED), len(outcome.restows_ahead), problem.rules.min_gm_m
    loaded, ashore, ports = outcome.actions.count(LOADED), outcome.actions.count(ASHORE), {box.port for box in drawn}
    description = _(
        "At {port}, from {file}. The ship sails with {teu:,} TEU, and has room for {room:,}.",
        port=port_name(problem.route[0]),
        file=Path(outcome.load_list.source).name,
        teu=sum(port.teu for port in outcome.ports),
        room=problem.vessel.teu,
    )
    floor = _("no floor") if floor_m is None else _("floor {floor_m:g} m", floor_m=floor_m)
    return write_page(
        path,
        "vessel_plan.html",
        title=_("Loading plan for {ship}", ship=outcome.origins.voyage.vessel or problem.vessel.name),
        description=sentences(description, _("Its stability is approximate.") * problem.vessel.is_approximate),
        page=SummaryPage(
            question=_("Can the ship take this load list, and with how many restows?"),
            answer=answer,
            figures=[
                (_("Loaded"), f"{loaded:,}", _("{count:,} left ashore", count=ashore)),
                (_("Restows"), f"{here + ahead:,}", _("{here:,} here, {ahead:,} ahead", here=here, ahead=ahead)),
                (_("GM"), number(found.gm_m, "m", 2), floor),
                (_("Bending"), number(found.bending_use, "%"), _("of its limit")),
                (_("Shear"), number(found.shear_use, "%"), _("of its limit")),
            ],
            doubts=doubts.shown,
        ),
        doubts=doubts,
        is_unsafe=bool(outcome.broken_limits) or found.gm_m <= 0 or outcome.is_listing,
        details=details,
        ports=ports_table(outcome.ports),
        keys=[key for at, key in enumerate(keys) if at in ports],
        side_view=side_view(drawn, outcome.numbering.cells, keys),
        sections=bay_sections(drawn, outcome.numbering.cells, keys),
        loading={
            "stability": _stability_table(outcome),
            "curves": _curves(outcome),
            "lists": [*_left_ashore(outcome), *_inherited(outcome)],
            "assumptions": _assumptions(outcome),
        },
        reading=outcome.load_list.reading,
    )


def _stability_table(outcome: LoadingOutcome) -> Table:
    vessel, rules = outcome.plan.problem.vessel, outcome.plan.problem.rules
    floor_m = rules.min_gm_m
    low, high = (number(end_m, "", 2) for end_m in outcome.stability.lcg_window_m)
    heaviest = _("up to {most:,.0f}", most=vessel.hydrostatics[-1].displacement_t)
    most_list, least_gm = (
        (_("none"), _("none"))
        if floor_m is None
        else (f"±{rules.max_list_deg:g}", _("{least:g} or more", least=floor_m))
    )
    measures = [
        (_("Displacement"), "displacement_t", "t", 0, "displacement", heaviest),
        (_("Draught"), "draught_m", "m", 2, "", ""),
        (_("Trim by the stern"), "trim_m", "m", 2, "", ""),
        (_("Centre of gravity forward (LCG)"), "lcg_m", "m", 2, "trim", _("{low} to {high}", low=low, high=high)),
        (_("Centre of gravity to starboard (TCG)"), "tcg_m", "m", 3, "list", f"±{vessel.max_tcg_m:g}"),
        (_("List"), "list_deg", "°", 1, "list", most_list),
        (_("Metacentric height (GM)"), "gm_m", "m", 2, "GM", least_gm),
        (_("Shear"), "shear_use", "%", 0, "shear", "100%"),
        (_("Bending"), "bending_use", "%", 0, "bending", "100%"),
    ]
    states: list[tuple[Stability, list[str]]] = [
        (outcome.stability_before, outcome.broken_before),
        (outcome.stability, outcome.broken_limits),
    ]

    def is_outside(state: Stability, key: str, is_broken: bool) -> bool:
        """A fault of list may be in the centre of gravity, in the angle, or in both."""
        if key == "list_deg":
            return (
                is_broken
                and floor_m is not None
                and (state.list_deg is None or abs(state.list_deg) > rules.max_list_deg)
            )
        return is_broken and (key != "tcg_m" or abs(state.tcg_m) > vessel.max_tcg_m)

    rows = [
        [
            (label, ""),
            *(
                (
                    str(list_angle(state.list_deg))
                    if unit == "°" and state.list_deg is not None
                    else number(getattr(state, key), unit, places),
                    _("outside") * is_outside(state, key, name in broken),
                )
                for state, broken in states
            ),
            (limit, ""),
        ]
        for label, key, unit, places, name, limit in measures
        if getattr(outcome.stability, key) is not None
    ]
    return Table(["", _("Before loading"), _("On sailing"), _("Limit on sailing")], rows)


def _curves(outcome: LoadingOutcome) -> list[tuple[str, str]]:
    bays, before, found = outcome.plan.problem.vessel.bays, outcome.stability_before, outcome.stability
    signs = (1,) if outcome.plan.problem.rules.as_benchmark else (1, -1)
    shear = [("limit", [bay.min_shear_t for bay in bays]), ("limit", [bay.max_shear_t for bay in bays])]
    bending = [("limit", [sign * bay.max_bending_tm for bay in bays]) for sign in signs]
    curves = {
        _("Shear, in thousands of tonnes"): [*shear, ("before", list(before.shear_t)), ("plan", list(found.shear_t))],
        _("Bending, in thousands of tonne-metres"): [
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
    rows = ([*kind, f"{count:,}"] for kind, count in kinds.most_common(15))
    table = Table.of_text([_("Port"), _("Size and type"), _("Boxes")], rows, 2)
    weight_t = sum(box.gross_kg or 0 for box in ashore) / 1000
    text = sentences(
        _("The plan leaves {count:#box} ashore, of {weight_t:,.0f} t.", count=len(ashore), weight_t=weight_t),
        _("These are the commonest kinds.") * (len(kinds) > 15),
        _("The CSV file marks each box."),
    )
    return [(_("Left ashore"), text, table)] if ashore else []


def _inherited(outcome: LoadingOutcome) -> list[tuple[str, str, Table | None]]:
    by_rule: dict[str, list[str]] = defaultdict(list)
    for rule, position in outcome.inherited_faults:
        by_rule[rule].append(position)
    rows = [
        [_("{fault}, at {positions:5}", fault=rule.capitalize(), positions=positions), f"{len(positions):,}"]
        for rule, positions in by_rule.items()
    ]
    limits = ngettext(
        "Before loading, and without ballast, the ship is outside its limit on {limits:and}.",
        "Before loading, and without ballast, the ship is outside its limits on {limits:and}.",
        len(outcome.broken_before),
        limits=limit_terms(outcome.broken_before),
    )
    text = sentences(
        _("These faults are among boxes that came with the ship, and are not the plan's.") * bool(rows),
        limits * bool(outcome.broken_before),
    )
    table = Table.of_text([_("Fault"), _("Cases")], rows) if rows else None
    return [(_("As the ship arrived"), text, table)] if text else []


def _assumptions(outcome: LoadingOutcome) -> list[tuple[str, str]]:
    rules, vessel = outcome.plan.problem.rules, outcome.plan.problem.vessel
    stacks = sentences(
        _(
            "No 20 ft box stands on a longer one, every reefer has a plug, and stacks keep their limits on weight and "
            "height."
        ),
        _("No box stands on a lighter one.") * rules.heavy_below,
        _("No 20 ft box is alone in its cell.") * rules.pairs_only,
    )
    stability = sentences(
        _("It is for still water."),
        _("The ship's tables are estimated from its main dimensions.")
        if vessel.is_approximate
        else _("The ship's tables are those of its file."),
        _("Ballast has no allowance for free surface.") if rules.uses_ballast else _("The tanks are empty."),
    )
    later_ports = sentences(
        _("The plan does not know what they will load, which can add restows."),
        _("The method anneal keeps room for their cargo, so its plan may cost more here than it need.")
        if rules.keeps_room and rules.objective == TERMINAL
        else _("No room is kept for their cargo."),
    )
    benchmark = _(
        "Only hogging is limited. The benchmark's rules and costs are taken from a transcription of Larsen and "
        "Pacino's paper, and not from the paper itself."
    )
    topics = [(_("Stacks"), stacks), (_("Stability"), stability), (_("Later ports"), later_ports)]
    return topics + [(_("The benchmark"), benchmark)] * rules.as_benchmark
