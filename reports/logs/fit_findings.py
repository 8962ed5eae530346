"""How well a calibration fits, and what it says of the port, in whole sentences."""

from collections.abc import Iterator
from typing import NamedTuple, get_args

from ...policies.notices import Notice, doubt, setting, term
from ...scenarios.schema.calibration import Verdict
from ...sim.calibration.calibrate import WHAT_IF, Evidence
from ...sim.studies.checks.study import is_far
from ..wording.numbers import number
from ..wording.translation import _

_ALL_OF_IT = 0.98
_MUCH = 0.2
"""The share of the calls at which a worse fit colours the answer for the whole port."""


class Queueing(NamedTuple):
    """The part of the mean wait that more berths could remove, and the ends that the log leaves open."""

    mean_h: float
    least_h: float
    most_h: float


def waits_h(evidence: Evidence) -> tuple[float, float]:
    """In the model, and in the log."""
    return evidence.simulated_calls.mean_wait_h, evidence.observed.mean_wait_h


def is_too_far(evidence: Evidence) -> bool:
    model_h, observed_h = waits_h(evidence)
    return bool(model_h and is_far(model_h, observed_h))


def queueing_of(evidence: Evidence) -> Queueing | None:
    model_h, observed_h = waits_h(evidence)
    if not model_h or not observed_h or is_too_far(evidence):
        return None
    mean_h = model_h * evidence.queueing_share
    if mean_h > _ALL_OF_IT * model_h:
        return Queueing(model_h, model_h, model_h)
    return Queueing(mean_h, min(evidence.textbook_mean_wait_h, mean_h), max(evidence.wait_while_full_h, mean_h))


def shares_by_verdict(evidence: Evidence) -> dict[str, float]:
    """Of the calls, from the best verdict to the worst."""
    groups = evidence.groups
    calls = {verdict: [group.calls for group in groups if group.verdict == verdict] for verdict in get_args(Verdict)}
    return {verdict: sum(some) / sum(group.calls for group in groups) for verdict, some in calls.items() if some}


def answer(evidence: Evidence) -> str:
    model, observed = (number(hours, "h") for hours in waits_h(evidence))
    if is_too_far(evidence):
        return _(
            "The model gives a mean wait of {model}, where {observed} was observed. That is too far off to say what "
            "more berths would do.",
            model=model,
            observed=observed,
        )
    shares = shares_by_verdict(evidence)
    if shares.get("poor", 0) > _MUCH:
        lead = _("The model does not match the port closely, so its figures are rough.")
    elif shares.get("good", 0) >= 1 - _MUCH:
        lead = _("The model matches the port well.")
    else:
        lead = _("The model matches the port fairly well.")
    if len(shares) == 1:
        checks = {
            "good": _("In checks that were not tuned, the fit is good."),
            "fair": _("In checks that were not tuned, the fit is fair."),
            "poor": _("In checks that were not tuned, the fit is poor."),
        }[next(iter(shares))]
    else:
        checks = _(
            "In checks that were not tuned, the fit is good for {good} of the calls, fair for {fair} and poor for "
            "{poor}.",
            **{verdict: number(shares.get(verdict, 0), "%") for verdict in get_args(Verdict)},
        )
    return f"{lead} {checks}"


def more_findings(evidence: Evidence) -> list[str]:
    model_h, sentences = evidence.simulated_calls.mean_wait_h, []
    if (queueing := queueing_of(evidence)) and queueing.mean_h == model_h:
        sentences.append(_("All of the wait is queueing, which more berths could remove."))
    elif queueing:
        sentences.append(
            _(
                "About {queueing} of the simulated wait ({share:.0%}) is queueing, which more berths could remove. The "
                "other {rest} is ships not being ready (cargo, tide, papers), which more berths would not cure.",
                queueing=number(queueing.mean_h, "h"),
                share=queueing.mean_h / model_h,
                rest=number(model_h - queueing.mean_h, "h"),
            )
        )
    if evidence.groups[1:]:
        best = next(group for group in evidence.groups if group.what_if == WHAT_IF)
        sentences.append(
            _(
                "One more berth would save most in the group “{title}”. Running the scenario ranks all the groups.",
                title=best.title,
            )
        )
    return sentences


def doubts(evidence: Evidence) -> Iterator[Notice]:
    """Those that the calibration's notices do not hold."""
    groups = evidence.groups
    if len(groups) == 1 and groups[0].verdict == "fair":
        yield doubt("fair-fit", reasons=term("misfits", notices=groups[0].notices))
    if (queueing := queueing_of(evidence)) and queueing.least_h < queueing.most_h:
        least, most = (term("logged-hours", hours=hours) for hours in (queueing.least_h, queueing.most_h))
        yield doubt("cause-of-wait-unknown", least=least, most=most)
    if len(groups) > 1:
        yield doubt("groups-assumed", berths=evidence.berths, groups=len(groups))


def on_correcting_groups() -> str:
    return _("If the groups are not the port's real ones, correct them with {remedy}.", remedy=setting("group"))


def on_method(evidence: Evidence) -> list[str]:
    groups, (model_h, observed_h) = evidence.groups, waits_h(evidence)
    sentences = [
        _(
            "With {berths:#berth}, the scenario gives a mean wait of {model}, where {observed} was observed. A "
            "textbook queue gives {textbook}.",
            berths=evidence.berths,
            model=number(model_h, "h"),
            observed=number(observed_h, "h"),
            textbook=number(evidence.textbook_mean_wait_h, "h"),
        )
    ]
    if len(groups) == 1 and (dispersion := groups[0].monthly_dispersion):
        sentences.append(
            _(
                "Ships are scheduled and then stray, so that monthly counts vary {ratio:.2f} times as much as random "
                "ones would, and ships queue as the real ones did.",
                ratio=dispersion,
            )
        )
    elif len(groups) == 1 and abs(evidence.regularity - 1) > 0.02:
        sentences.append(
            _(
                "The spread of the gaps between arrivals is {ratio:.2f} times the log's, so that random arrivals queue "
                "as the real ones did.",
                ratio=evidence.regularity,
            )
        )
    if abs(evidence.plain_mean_wait_h - observed_h) > 0.005:
        sentences.append(
            _(
                "Read plainly, the log's mean wait is {wait}. The fit counts no second wait for a shift of berth, and "
                "no stale arrival.",
                wait=number(evidence.plain_mean_wait_h, "h", 2),
            )
        )
    return sentences
