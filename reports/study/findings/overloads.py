"""Queues that keep growing, and the waits of the ships that are not in them."""

from ....sim.studies.analysis.result_types import Result
from ....sim.studies.summary import StudySummary
from ...wording.numbers import in_words, sentences
from ...wording.translation import _
from ..naming import is_whole_port, overloaded_classes, overloads_that_matter, pair_of
from ..signs import mean_of

_WAIT = "mean_wait_h"


def pools_an_overload(summary: StudySummary, result: Result) -> bool:
    """Whether its mean wait, or its pair's, includes ships that have no steady wait."""
    return any(overloaded_classes(summary, side) for side in (result, pair_of(summary, result)))


def steady_class(summary: StudySummary, result: Result) -> str | None:
    """Of the classes with a steady wait on both sides, the one whose wait changes most."""
    other = pair_of(summary, result)
    shared = [name for name in steady_classes(summary, result) if name in steady_classes(summary, other)]
    return max(shared, key=lambda name: abs(_wait_h(result, name) - _wait_h(other, name)), default=None)


def steady_classes(summary: StudySummary, result: Result) -> list[str]:
    """The longest wait first."""
    growing = overloaded_classes(summary, result)
    names = [name for name, kpis in result.by_ship_class.items() if kpis[_WAIT]["mean"] is not None]
    return sorted((name for name in names if name not in growing), key=lambda name: -_wait_h(result, name))


def on_overload(summary: StudySummary) -> str:
    if not (classes := overloaded_classes(summary, summary.baseline)):
        return ""
    if is_whole_port(summary.baseline, classes):
        return _("The port is overloaded: its queue keeps growing, so it has no steady mean wait.")
    return _(
        "The port is overloaded for {classes:quoted and}: that queue keeps growing, so it has no steady mean wait.",
        classes=classes,
    )


def on_queues(summary: StudySummary, result: Result, subject: str) -> str:
    """In place of the change in a mean wait that pools an overload."""
    with_it, without_it = overloads_that_matter(summary, result)
    if added := [name for name in with_it if name not in without_it]:
        if is_whole_port(result, added):
            return _("{subject} overloads the port: the queue keeps growing.", subject=subject)
        return _("{subject} makes the queue of {classes:quoted and} keep growing.", subject=subject, classes=added)
    if ended := [name for name in without_it if name not in with_it]:
        name = next((name for name in steady_classes(summary, result) if name in ended), ended[0])
        return sentences(
            _("{subject} stops the queue of {classes:quoted and} from growing.", subject=subject, classes=ended),
            _("Ships of '{name}' then wait {wait} on average.", name=name, wait=wait_of(result, name)),
        )
    other, steady = pair_of(summary, result), steady_class(summary, result)
    if steady and _wait_h(result, steady) != _wait_h(other, steady):
        return _(
            "{subject} takes the mean wait of '{name}' from {before} to {after}.",
            subject=subject,
            name=steady,
            before=wait_of(other, steady),
            after=wait_of(result, steady),
        )
    return _("{subject} does not stop the queue from growing.", subject=subject)


def wait_of(result: Result, name: str) -> str:
    return in_words(result.by_ship_class[name][_WAIT], "h") if name in result.by_ship_class else "–"


def _wait_h(result: Result, name: str) -> float:
    return mean_of(result.by_ship_class[name][_WAIT])
