"""Which of a study's warnings stand beside its answer, and which are routine."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

_ROUTINE = re.compile(
    r"The replay has \d|The port's time zone is taken|The gauge has no readings for \d\.\d%"
    r"|Cranes are dealt by need|The fit is also poor"
)
"""A warning that is not listed here counts as a doubt."""
_GRAVEST = ("overloaded", "far from", "poor fit", "cannot keep", "too near overload", "had not left")
_ADVICE = re.compile(r"(?<=\.) (?:Try|Set|Give|Check|Raise|Correct|Use) (?:[^.]|\.(?=\S))*?(?:\w[_.][a-z]|--\w).*")
"""A closing sentence that tells the analyst which key or option to change."""
_MOST_LETTERS = 560


def routine_notes(warnings: Iterable[str]) -> list[str]:
    return [warning for warning in warnings if _ROUTINE.match(warning)]


def cautions(warnings: Iterable[str]) -> list[str]:
    return [warning for warning in warnings if not _ROUTINE.match(warning)]


def beside_the_answer(warnings: Iterable[str], doubts: Sequence[str] = ()) -> list[str]:
    """As many as there is room for: one of each kind before a second of any, and the gravest kind first."""
    seen, order = Counter[int](), {}
    for text in [*doubts, *cautions(warnings)]:
        grave = (at for at, words in enumerate(_GRAVEST) if words in text)
        kind = len(_GRAVEST) if text in doubts else next(grave, len(_GRAVEST) + 1)
        order[_ADVICE.sub("", text)] = seen[kind], kind
        seen[kind] += kind < len(_GRAVEST)
    shown: list[str] = []
    for text in sorted(order, key=order.__getitem__):
        if len(shown) < 2 or sum(map(len, [*shown, text])) <= _MOST_LETTERS:
            shown.append(text)
    if (left := len(order) - len(shown)) == 1:
        shown[-1] += " The report's list of cautions has one more."
    elif left:
        shown[-1] += f" The report's list of cautions has {left:,} more."
    return shown
