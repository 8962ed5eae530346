"""A vessel's loading plan as JSON and in words."""

from typing import Any

from ...policies.notices import setting
from ...policies.plain_data import as_json, notices_as_json
from ...policies.stowage.vessel.costs import TerminalCounts
from ...policies.stowage.vessel.problem import BENCHMARK
from ...policies.stowage.vessel.stability import Stability
from ...sim.planning.loading_outcome import ASHORE, LOADED, RESTOWED, LoadingOutcome, list_angle
from ..wording.numbers import number
from ..wording.title_words import stowage_title
from ..wording.translation import _


def loading_summary(outcome: LoadingOutcome, policy: str) -> dict[str, Any]:
    plan, problem, listed = outcome.plan, outcome.plan.problem, outcome.origins.listed
    return {
        "file": outcome.load_list.source,
        "vessel": problem.vessel.name,
        "policy": policy,
        "objective": problem.rules.objective,
        "keeps_room": problem.rules.keeps_room and problem.rules.objective != BENCHMARK,
        "feasible": not outcome.broken_limits,
        "broken_limits": outcome.broken_limits,
        "value": round(outcome.cost, 4),
        "seconds": round(plan.seconds, 4),
        "counts": outcome.counts._asdict(),
        "discharged": outcome.origins.discharged,
        "loaded": outcome.actions.count(LOADED),
        "ashore": outcome.actions.count(ASHORE),
        "restows_here": outcome.actions.count(RESTOWED),
        "restows_ahead": len(outcome.restows_ahead),
        "ports": as_json(outcome.ports),
        "stability": _stability(outcome.stability),
        "ballast_t": [round(float(tank_t), 3) for tank_t in plan.ballast_t],
        "before_loading": {
            "stability": _stability(outcome.stability_before),
            "broken_limits": outcome.broken_before,
            "faults": [{"fault": rule, "position": position} for rule, position in outcome.inherited_faults],
        },
        "boxes": [None if slot is None else [*map(int, slot)] for slot in plan.slots[:listed]],
        "positions": [None if plan.slots[at] is None else str(outcome.boxes[at].position) for at in range(listed)],
        "reading": outcome.load_list.reading,
        **notices_as_json([*outcome.notices, *outcome.load_list.notices]),
    }


def _stability(found: Stability) -> dict[str, float | None]:
    keys = ("displacement_t", "draught_m", "trim_m", "lcg_m", "tcg_m", "list_deg", "gm_m", "shear_use", "bending_use")
    return {key: None if getattr(found, key) is None else round(float(getattr(found, key)), 4) for key in keys}


def _answer(outcome: LoadingOutcome) -> str:
    """A broken limit comes first."""
    loaded, ashore = outcome.actions.count(LOADED), outcome.actions[: outcome.origins.listed].count(ASHORE)
    here, ahead, found = outcome.actions.count(RESTOWED), len(outcome.restows_ahead), outcome.stability
    boxes = _("all {count:#box}", count=loaded) if loaded > 1 else _("{count:#box}", count=loaded)
    restows = _("{here:#restow} here and {ahead:,} at the ports ahead", here=here, ahead=ahead)
    values = {
        "boxes": _("{loaded:,} of the {count:#box}", loaded=loaded, count=loaded + ashore) if ashore else boxes,
        "restows": restows if here + ahead else _("no restows"),
        "limits": _("the benchmark's limits") if outcome.plan.problem.rules.as_benchmark else _("the ship's limits"),
    }
    if outcome.broken_limits:
        return " ".join([outcome.notices[0].text, _("It loads {boxes}, with {restows}.", **values)])
    if found.gm_m <= 0:
        caution = _("A real ship would be unstable, with a GM of {gm}.", gm=number(found.gm_m, "m", 2))
    elif outcome.is_listing:
        caution = _("The ship would list by {angle}.", angle=list_angle(found.list_deg or 0))
    else:
        return _("The plan loads {boxes} within {limits}, with {restows}.", **values)
    return " ".join([caution, _("The plan otherwise loads {boxes} within {limits}, with {restows}.", **values)])


def loading_findings(outcome: LoadingOutcome, policy: str) -> list[str]:
    """The answer, and then the detail."""
    rules, vessel, counts = outcome.plan.problem.rules, outcome.plan.problem.vessel, outcome.counts
    sentences, title = [_answer(outcome)], stowage_title(policy)
    falls_short = outcome.broken_limits or outcome.actions.count(ASHORE) > outcome.actions.count(LOADED) / 100
    if falls_short and not rules.uses_ballast and vessel.tanks:
        sentences.append(_("The plan takes no ballast. Allowing it with {option} may help.", option=setting("ballast")))
    if outcome.origins.discharged:
        sentences.append(_("The ship first discharges {count:#box}.", count=outcome.origins.discharged))
    if isinstance(counts, TerminalCounts):
        sentences.append(
            _(
                "With {cranes:#crane}, the busiest makes {moves:#move} to load. Hatch covers are opened "
                "{covers:#time}, to load here and to discharge ahead. In crane moves, “{title}” costs {cost:,.0f}.",
                cranes=rules.cranes,
                moves=counts.longest_crane_moves,
                covers=counts.hatch_covers,
                title=title,
                cost=outcome.cost,
            )
        )
    else:
        sentences.append(_("By the benchmark's costs, “{title}” comes to {cost:,.1f}.", title=title, cost=outcome.cost))
    if (ballast_t := sum(outcome.plan.ballast_t)) >= 0.5:
        sentences.append(_("The ship takes {ballast_t:,.0f} t of ballast.", ballast_t=ballast_t))
    if faults := len(outcome.inherited):
        sentences.append(
            _("The ship arrived with {count:#fault} in its stacks, which the plan leaves alone.", count=faults)
        )
    if vessel.is_approximate:
        sentences.append(
            _("The vessel's tables are estimated from its main dimensions, so its stability is approximate.")
        )
    return sentences
