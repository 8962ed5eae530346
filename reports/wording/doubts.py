"""Which doubts stand beside a report's answer, and which follow in its detail or its notes."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil

_LETTERS_IN_LINE = 135
_SETTING = re.compile(r"(?<![\w-])--[a-z]|\w = |\brun\.[a-z]|\b[a-z]+_[a-z_]+\b(?!\.\w)")
"""A flag, or a key of a scenario."""
_ROUTINE = re.compile(
    r"The replay has \d|The port's time zone is taken|The gauge has no readings for \d\.\d%"
    r"|Cranes are dealt by need|The fit is also poor"
)
"""A study's warning that is not listed here counts as a doubt."""
_GRAVEST = (
    "overloaded",
    "far from",
    "poor fit",
    "cannot keep",
    "too near overload",
    "had not left",
    "Ranges from only",
)


@dataclass(frozen=True)
class Doubts:
    shown: list[str]
    """On the first screen."""
    further: list[str]
    """Those that did not fit there. The detail starts with them."""
    notes: list[str]
    """Routine notes, and the whole text of any doubt that was shortened."""


def sorted_out(doubts: Iterable[str], notes: Iterable[str] = (), lines: int = 6) -> Doubts:
    """The gravest doubt comes first. `notes` may repeat them, and `lines` is the room on the first screen."""
    doubts, shown = list(dict.fromkeys(doubts)), list[str]()
    for doubt in map(_without_settings, doubts):
        lines -= ceil(len(doubt) / _LETTERS_IN_LINE)
        if shown and lines < 0:
            break
        shown.append(doubt)
    further = doubts[len(shown) :]
    rest = [note for note in dict.fromkeys([*doubts, *notes]) if note not in (*shown, *further)]
    if further:
        shown.append("Read the report's section “Further doubts” too, before you rely on this.")
    return Doubts(shown, further, rest)


def of_a_study(warnings: Sequence[str], from_results: Sequence[str] = ()) -> Doubts:
    """Its warnings come in no order. One of each kind goes before a second of any, and the gravest kind first."""
    seen, order = Counter[int](), {}
    for text in [*from_results, *(warning for warning in warnings if not _ROUTINE.match(warning))]:
        grave = (at for at, words in enumerate(_GRAVEST) if words in text)
        kind = len(_GRAVEST) if text in from_results else next(grave, len(_GRAVEST) + 1)
        order[text] = seen[kind], kind
        seen[kind] += kind < len(_GRAVEST)
    return sorted_out(sorted(order, key=order.__getitem__), warnings)


def _without_settings(doubt: str) -> str:
    """A remedy that names a flag or a key is for whoever runs the tool, and is left to the notes."""
    first, *rest = re.split(r"(?<=[.?]) (?=[A-Z])", doubt)
    return " ".join([first, *(sentence for sentence in rest if not _SETTING.search(sentence))])
