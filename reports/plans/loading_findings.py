"""A vessel's loading plan as JSON and in words."""

from typing import Any

from ...policies.errors import counted
from ...policies.stowage.vessel.costs import benchmark_counts, cost_of, terminal_counts
from ...policies.stowage.vessel.problem import BENCHMARK
from ...policies.stowage.vessel.stability import Stability
from ...sim.planning.loading_outcome import ASHORE, LOADED, RESTOWED, LoadingOutcome
from ...sim.studies.titles import joined, stowage_title
from ..wording.numbers import number
from .baplie_report import boxes_in_words, by_port

_NOTABLE_LIST_DEG, _SMALL_ANGLE_DEG = 3, 10


def loading_summary(outcome: LoadingOutcome, policy: str) -> dict[str, Any]:
    plan, problem, listed = outcome.plan, outcome.plan.problem, outcome.origins.listed
    sailing = [at for at, action in enumerate(outcome.actions) if action != ASHORE]
    counts = (benchmark_counts if problem.rules.objective == BENCHMARK else terminal_counts)(plan)
    discharge = [problem.containers[at].discharge for at in sailing]
    return {
        "file": outcome.load_list.source,
        "vessel": problem.vessel.name,
        "policy": policy,
        "objective": problem.rules.objective,
        "keeps_room": problem.rules.keeps_room and problem.rules.objective != BENCHMARK,
        "feasible": not outcome.broken_limits,
        "broken_limits": outcome.broken_limits,
        "value": round(cost_of(plan), 4),
        "seconds": round(plan.seconds, 4),
        "counts": counts._asdict(),
        "discharged": outcome.origins.discharged,
        "loaded": outcome.actions.count(LOADED),
        "ashore": outcome.actions.count(ASHORE),
        "restows_here": outcome.actions.count(RESTOWED),
        "restows_ahead": len(outcome.restows_ahead),
        "ports": by_port(problem.route, [outcome.boxes[at] for at in sailing], discharge, outcome.restows_ahead)[1:],
        "stability": _stability(outcome.stability),
        "ballast_t": [round(float(own), 3) for own in plan.ballast_t],
        "before_loading": {
            "stability": _stability(outcome.stability_before),
            "broken_limits": outcome.broken_before,
            "faults": [{"fault": rule, "position": position} for rule, position in inherited_faults(outcome)],
        },
        "boxes": [None if slot is None else [int(own) for own in slot] for slot in plan.slots[:listed]],
        "positions": [None if plan.slots[at] is None else str(outcome.boxes[at].position) for at in range(listed)],
        "reading": outcome.load_list.reading,
        "warnings": [*plan_warnings(outcome), *outcome.load_list.warnings],
    }


def inherited_faults(outcome: LoadingOutcome) -> list[tuple[str, str]]:
    """Each with its box's position."""
    lengths = {box.slot: box.length_ft for box in outcome.plan.problem.containers}
    return [
        (fault.rule, str(outcome.numbering.position(fault.slot, lengths[fault.slot])))
        for fault in outcome.inherited
        if fault.slot
    ]


def _stability(found: Stability) -> dict[str, float | None]:
    keys = ("displacement_t", "draught_m", "trim_m", "lcg_m", "tcg_m", "list_deg", "gm_m", "shear_use", "bending_use")
    return {key: None if getattr(found, key) is None else round(float(getattr(found, key)), 4) for key in keys}


def limits_in_words(limits: list[str]) -> str:
    return f"limit{'s' * (len(limits) > 1)} on {joined(limits)}"


def is_listing(outcome: LoadingOutcome) -> bool:
    """The benchmark limits only the centre of gravity, which with little GM still allows a heavy list."""
    return "list" not in outcome.broken_limits and abs(outcome.stability.list_deg or 0) > _NOTABLE_LIST_DEG


def list_in_words(list_deg: float | None) -> str:
    """GM tells the list only while it is small."""
    if list_deg is None:
        return "–"
    return f"over {_SMALL_ANGLE_DEG}°" if abs(list_deg) > _SMALL_ANGLE_DEG else f"{abs(list_deg):.1f}°"


def plan_warnings(outcome: LoadingOutcome) -> list[str]:
    """What makes the plan unfit to use as it is."""
    warnings, gm_m = [], outcome.stability.gm_m
    if outcome.broken_limits:
        warnings.append(f"This plan breaks the ship's {limits_in_words(outcome.broken_limits)}, so it cannot sail.")
    if outcome.plan.problem.rules.min_gm_m is None and gm_m <= 0:
        warnings.append(
            f"GM is {number(gm_m, 'm', 2)}, so a real ship would be unstable. The benchmark's rules do not limit it. "
            "Set a floor with --min-gm, and allow --ballast."
        )
    if is_listing(outcome):
        warnings.append(
            f"The centre of gravity is near the centre line, but GM is so low that the ship would list by "
            f"{list_in_words(outcome.stability.list_deg)}. Set a floor with --min-gm, and allow --ballast."
        )
    if stranded := outcome.actions[outcome.origins.listed :].count(ASHORE):
        warnings.append(
            f"The plan has no place for {boxes_in_words(stranded)} that came with the ship, and had to be lifted off "
            "to discharge here."
        )
    return warnings


def loading_answer(outcome: LoadingOutcome) -> str:
    """A broken limit comes first."""
    loaded, ashore = outcome.actions.count(LOADED), outcome.actions[: outcome.origins.listed].count(ASHORE)
    share = (
        f"{loaded:,} of the {boxes_in_words(loaded + ashore)}"
        if ashore
        else f"{'all ' * (loaded > 1)}{boxes_in_words(loaded)}"
    )
    here, ahead = outcome.actions.count(RESTOWED), len(outcome.restows_ahead)
    restows = f"{counted(here, 'restow')} here and {ahead:,} at the ports ahead" if here + ahead else "no restows"
    warnings = plan_warnings(outcome)
    if outcome.broken_limits:
        return f"{warnings[0]} It loads {share}, with {restows}."
    limits = "the benchmark's limits" if outcome.plan.problem.rules.as_benchmark else "the ship's limits"
    if outcome.stability.gm_m <= 0:
        doubt = f"A real ship would be unstable, with a GM of {number(outcome.stability.gm_m, 'm', 2)}."
    elif is_listing(outcome):
        doubt = f"The ship would list by {list_in_words(outcome.stability.list_deg)}."
    else:
        return f"The plan loads {share} within {limits}, with {restows}."
    return f"{doubt} The plan otherwise loads {share} within {limits}, with {restows}."


def loading_findings(outcome: LoadingOutcome, summary: dict[str, Any]) -> list[str]:
    """The answer, and then the detail."""
    rules, counts, sentences = outcome.plan.problem.rules, summary["counts"], [loading_answer(outcome)]
    falls_short = outcome.broken_limits or summary["ashore"] > summary["loaded"] / 100
    if falls_short and not rules.uses_ballast and outcome.plan.problem.vessel.tanks:
        sentences.append("The plan takes no ballast. Allowing it with --ballast may help.")
    if summary["discharged"]:
        sentences.append(f"The ship first discharges {boxes_in_words(summary['discharged'])}.")
    if rules.objective == BENCHMARK:
        sentences.append(
            f"By the benchmark's costs, “{stowage_title(summary['policy'])}” comes to {summary['value']:,.1f}."
        )
    else:
        sentences.append(
            f"With {counted(rules.cranes, 'crane')}, the busiest makes "
            f"{counted(counts['longest_crane_moves'], 'move')} to load. Hatch covers are opened "
            f"{counted(counts['hatch_covers'], 'time')}, to load here and to discharge ahead. In crane moves, "
            f"“{stowage_title(summary['policy'])}” costs {summary['value']:,.0f}."
        )
    if sum(outcome.plan.ballast_t) >= 0.5:
        sentences.append(f"The ship takes {sum(outcome.plan.ballast_t):,.0f} t of ballast.")
    if outcome.inherited:
        sentences.append(
            f"The ship arrived with {counted(len(outcome.inherited), 'fault')} in its stacks, which the plan leaves "
            "alone."
        )
    if outcome.plan.problem.vessel.is_approximate:
        sentences.append("The vessel's tables are estimated from its main dimensions, so its stability is approximate.")
    return sentences
