"""How a notice names the case or the result that it is about, and how many of one kind are shown."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Protocol

from ....policies.notices import Notice, Term

_MOST_ALIKE = 4


class Places(Protocol):
    def in_cases(self, cases: list[str]) -> Term | None: ...
    def with_result(self, result: Mapping[str, str]) -> Term | None: ...


class GivenPlaces:
    """For a question that chooses its own cases, and has a term for each."""

    def __init__(self, terms: Mapping[str, Term | None]) -> None:
        self._terms = terms

    def in_cases(self, cases: list[str]) -> Term | None:
        return self._terms.get(cases[0])

    def with_result(self, result: Mapping[str, str]) -> Term | None:
        return self._terms.get(result["case"])


def places_of(given: Places | Mapping[str, Term | None]) -> Places:
    return GivenPlaces(given) if isinstance(given, Mapping) else given


def few(notices: Iterable[Notice]) -> list[Notice]:
    """A grid can raise the same caution for dozens of cases."""
    found = list(notices)
    if len(found) <= _MOST_ALIKE:
        return found
    last = replace(found[-1], values={**found[-1].values, "more_alike": len(found) - _MOST_ALIKE + 1})
    return [*found[: _MOST_ALIKE - 2], last]
