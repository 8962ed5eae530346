"""How well a calibration fits, and what it says of the port, in whole sentences."""

from collections.abc import Mapping
from typing import Any, NamedTuple, get_args

from ...policies.errors import counted
from ...scenarios.schema.calibration import Verdict
from ...sim.calibration.calibrate import WHAT_IF
from ...sim.studies.checks.study import is_far
from ..wording.numbers import number

Summary = Mapping[str, Any]
_ALL_OF_IT = 0.98
_MUCH = 0.2
"""The share of the calls at which a worse fit colours the answer for the whole port."""


class Queueing(NamedTuple):
    """The part of the mean wait that more berths could remove, and the ends that the log leaves open."""

    mean_h: float
    least_h: float
    most_h: float


def waits_h(summary: Summary) -> tuple[float, float]:
    """In the model, and in the log."""
    return summary["simulated_calls"]["mean_wait_h"], summary["observed"]["mean_wait_h"]


def is_too_far(summary: Summary) -> bool:
    model_h, observed_h = waits_h(summary)
    return bool(model_h and is_far(model_h, observed_h))


def queueing_of(summary: Summary) -> Queueing | None:
    (model_h, observed_h), kpis = waits_h(summary), summary["simulated"]
    if not model_h or not observed_h or is_too_far(summary):
        return None
    mean_h = model_h * kpis["mean_wait_berth_h"]["mean"] / max(kpis["mean_wait_h"]["mean"], 1e-9)
    if mean_h > _ALL_OF_IT * model_h:
        return Queueing(model_h, model_h, model_h)
    return Queueing(mean_h, min(summary["textbook_mean_wait_h"], mean_h), max(summary["wait_while_full_h"], mean_h))


def shares_by_verdict(summary: Summary) -> dict[str, float]:
    """Of the calls, from the best verdict to the worst."""
    groups = summary["groups"]
    calls = {verdict: [own["calls"] for own in groups if own["verdict"] == verdict] for verdict in get_args(Verdict)}
    return {verdict: sum(own) / sum(group["calls"] for group in groups) for verdict, own in calls.items() if own}


def answer(summary: Summary) -> str:
    model, observed = (number(hours, "h") for hours in waits_h(summary))
    if is_too_far(summary):
        return (
            f"The model gives a mean wait of {model}, where {observed} was observed. That is too far off to say what "
            "more berths would do."
        )
    shares = shares_by_verdict(summary)
    if shares.get("poor", 0) > _MUCH:
        lead = "The model does not match the port closely, so its figures are rough."
    elif shares.get("good", 0) >= 1 - _MUCH:
        lead = "The model matches the port well."
    else:
        lead = "The model matches the port fairly well."
    if len(shares) == 1:
        return f"{lead} In checks that were not tuned, the fit is {next(iter(shares))}."
    good, fair, poor = (number(shares.get(verdict, 0), "%") for verdict in get_args(Verdict))
    return (
        f"{lead} In checks that were not tuned, the fit is good for {good} of the calls, fair for {fair} and poor for "
        f"{poor}."
    )


def more_findings(summary: Summary) -> list[str]:
    groups, (model_h, _), sentences = summary["groups"], waits_h(summary), []
    if (queueing := queueing_of(summary)) and queueing.mean_h == model_h:
        sentences.append("All of the wait is queueing, which more berths could remove.")
    elif queueing:
        sentences.append(
            f"About {number(queueing.mean_h, 'h')} of the simulated wait ({queueing.mean_h / model_h:.0%}) is "
            f"queueing, which more berths could remove. The other {number(model_h - queueing.mean_h, 'h')} is ships "
            "not being ready (cargo, tide, papers), which more berths would not cure."
        )
    if len(groups) > 1:
        best = next(group for group in groups if group["what_if"] == WHAT_IF)
        sentences.append(
            f"One more berth would save most at {best['title']}. Running the scenario ranks all the groups."
        )
    return sentences


def doubts(summary: Summary) -> list[str]:
    """Those that the calibration's warnings do not hold."""
    groups, sentences = summary["groups"], []
    if len(groups) == 1 and groups[0]["verdict"] == "fair":
        sentences.append(f"The fit is only fair, because {', and '.join(groups[0]['doubts'])}.")
    if (queueing := queueing_of(summary)) and queueing.least_h < queueing.most_h:
        sentences.append(
            "The log does not say why a ship waited, and one that was waiting for a particular berth looks unready. "
            f"Queueing could be as little as {number(queueing.least_h, 'h')}, or as much as the "
            f"{number(queueing.most_h, 'h')} for which all of a ship's berths were taken."
        )
    if len(groups) > 1:
        sentences.append(
            f"The {summary['berths']} berths are taken to form {len(groups)} groups with their own queues. Make sure "
            "that these are the port's real groups."
        )
    return sentences


def on_method(summary: Summary) -> list[str]:
    groups, (model_h, observed_h) = summary["groups"], waits_h(summary)
    sentences = [
        f"With {counted(summary['berths'], 'berth')}, the scenario gives a mean wait of {number(model_h, 'h')}, where "
        f"{number(observed_h, 'h')} was observed. A textbook queue gives "
        f"{number(summary['textbook_mean_wait_h'], 'h')}."
    ]
    if len(groups) == 1 and (dispersion := groups[0]["monthly_dispersion"]):
        sentences.append(
            f"Ships are scheduled and then stray, so that monthly counts vary {dispersion:.2f} times as much as random "
            "ones would, and ships queue as the real ones did."
        )
    elif len(groups) == 1 and abs(summary["regularity"] - 1) > 0.02:
        sentences.append(
            f"The spread of the gaps between arrivals is {summary['regularity']:.2f} times the log's, so that random "
            "arrivals queue as the real ones did."
        )
    if abs(summary["plain_mean_wait_h"] - observed_h) > 0.005:
        sentences.append(
            f"Read plainly, the log's mean wait is {number(summary['plain_mean_wait_h'], 'h', 2)}. The fit counts no "
            "second wait for a shift of berth, and no stale arrival."
        )
    return sentences
