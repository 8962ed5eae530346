"""Which doubts stand beside a report's answer, and which follow in its detail or its notes."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil

from ...policies.notices import Notice, Severity
from .notices import for_a_reader
from .translation import _

_LETTERS_IN_LINE = 135
_GRAVEST = (
    "overloaded",
    "queue-grows",
    "quay-queue-grows",
    "ships-passed-over",
    "far-from-observed",
    "poor-fit",
    "cannot-keep-schedule",
    "cannot-keep-up",
    "near-overload",
    "unfinished-calls",
    "few-replications",
)


@dataclass(frozen=True)
class Doubts:
    shown: list[str]
    """On the first screen."""
    further: list[str]
    """Those that did not fit there. The detail starts with them."""
    notes: list[str]
    """Routine notes, and the whole text of any doubt that was shortened."""


def sorted_out(notices: Iterable[Notice], lines: int = 6) -> Doubts:
    """The doubts keep their order, after any that block. `lines` is the room on the first screen."""
    notices = list(dict.fromkeys(notices))
    doubts = [one for severity in (Severity.BLOCKING, Severity.DOUBT) for one in notices if one.severity == severity]
    shown = list[str]()
    for text in map(for_a_reader, doubts):
        lines -= ceil(len(text) / _LETTERS_IN_LINE)
        if shown and lines < 0:
            break
        shown.append(text)
    further = [doubt.text for doubt in doubts[len(shown) :]]
    rest = [notice.text for notice in dict.fromkeys([*doubts, *notices]) if notice.text not in (*shown, *further)]
    if further:
        shown.append(_("Read the report's section “Further doubts” too, before you rely on this."))
    return Doubts(shown, further, rest)


def of_a_study(notices: Iterable[Notice], from_results: Iterable[Notice] = ()) -> Doubts:
    """Its notices come in no order. One of each kind goes before a second of any, and the gravest kind first."""
    seen, order = Counter[int](), {}
    for notice in [*from_results, *notices]:
        other = len(_GRAVEST) + (notice not in from_results)
        kind = _GRAVEST.index(notice.code) if notice.code in _GRAVEST else other
        order[notice] = seen[kind], kind
        seen[kind] += kind < len(_GRAVEST)
    return sorted_out(sorted(order, key=order.__getitem__))
