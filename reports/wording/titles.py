"""What people call a study's cases and policies, as text. A notice names them by `TitleTerms`."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from ...scenarios.scenario import Scenario
from ...sim.studies.analysis.result_types import Result
from ...sim.studies.analysis.results import CaseFacts
from ...sim.studies.title_terms import TitleTerms
from .title_words import (
    AS_IT_IS,
    SCALES,
    as_phrase,
    joined,
    key_title,
    name_in_words,
    policy_title,
    quoted,
    scale_title,
    stowage_title,
    together,
)
from .translation import _

__all__ = [
    "AS_IT_IS",
    "SCALES",
    "Titles",
    "as_phrase",
    "joined",
    "key_title",
    "name_in_words",
    "policy_title",
    "quoted",
    "scale_title",
    "stowage_title",
]


class Titles:
    """Of one study. Each method gives the words of the method of `TitleTerms` that has its name."""

    together = staticmethod(together)

    def __init__(self, keys: Mapping[str, Any], cases: Iterable[CaseFacts]) -> None:
        self.terms = TitleTerms(keys, cases)

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        titles = cls({}, ())
        titles.terms = TitleTerms.of(scenario)
        return titles

    def group(self, name: str) -> str:
        return self.terms.group(name)

    def member(self, name: str) -> str:
        """A berth or a class of ship, which a calibration names after its group."""
        groups = (group for group in self.terms.fitted if f"{name}-".startswith(f"{group}-"))
        group = max(groups, key=len, default=None)
        if group is None or name == group:
            return self.group(name)
        title, rest = self.group(group), name_in_words(name.removeprefix(f"{group}-"))
        return _("{group}, berth {number}", group=title, number=rest) if rest.isdigit() else f"{title}, {rest}"

    def berths(self, group: str, more: int) -> str:
        return str(self.terms.berths(group, more))

    def what_if(self, name: str) -> str:
        return str(self.terms.what_if(name))

    def setting(self, key: str, value: Any) -> str:
        return str(self.terms.setting(key, value))

    def settings(self, point: Mapping[str, Any]) -> list[str]:
        return list(map(str, self.terms.settings(point)))

    def changes(self, case: str) -> list[str]:
        return list(map(str, self.terms.changes(case)))

    def scales(self) -> list[str]:
        return list(map(str, self.terms.scales()))

    def case(self, case: str) -> str:
        return str(self.terms.case(case))

    def with_case(self, case: str) -> str:
        return str(self.terms.with_case(case))

    def with_result(self, result: Result | Mapping[str, str]) -> str:
        return str(self.terms.with_result(result))

    def listed(self, cases: Iterable[str], most: int = 4) -> str:
        return str(self.terms.listed(cases, most))
