"""How a notice names a study's cases, policies and groups of berths. `reports/wording/titles.py` gives the words."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from ...policies.notices import Term, term
from ...scenarios.scenario import Scenario, variants_of
from ...scenarios.schema.calibration import title_from
from ...scenarios.schema.keys import BASE_CASE
from ...scenarios.schema.parameter_grid import shown
from .analysis.result_types import Result
from .analysis.results import CaseFacts

_SCALES = ("traffic_scale", "handling_scale")
_READ = {"berths", "quays", "what_if", "calibration", *_SCALES}


def policy_term(name: str) -> Term:
    """A berth policy's title, in quotes."""
    return term("policy-title", name=name)


class TitleTerms:
    """Of one study. `keys` is its scenario as plain data, and `cases` is as in its summary."""

    def __init__(self, keys: Mapping[str, Any], cases: Iterable[CaseFacts]) -> None:
        self._keys = keys
        self._cases = {case.case: (case.what_if, case.vary) for case in cases}
        self.fitted = (keys.get("calibration") or {}).get("groups", {})

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        titles = cls(scenario.model_dump(include=_READ, exclude_unset=True, exclude_none=True), ())
        titles._cases = {name: (variant.what_if, variant.values) for name, variant in variants_of(scenario).items()}
        return titles

    def group(self, name: str) -> str:
        """A calibrated group of berths goes by the log's words for it, and any other by the name that it was given."""
        return title_from(name, self.fitted[name].get("title")) if name in self.fitted else name

    def berths(self, group: str, more: int) -> Term:
        """For a change in the number of a group's berths: "One more grain berth"."""
        is_only_group = len(self._keys.get("berths", ())) + len(self._keys.get("quays", ())) == 1
        title = self.group(group) if group in self.fitted else None
        if more and title == title_from(group):
            title = None
        return term("berths-title", group=group, more=more, is_only_group=is_only_group, title=title)

    def what_if(self, name: str) -> Term:
        """The user's title; else, for one that a calibration wrote, what it adds; else its name in words."""
        keys = self._keys.get("what_if", {}).get(name, {})
        title = " ".join(str(keys.get("title") or "").split())
        for group, fitted in () if title else self.fitted.items():
            if fitted.get("what_if") == name and (count := keys.get("berths", {}).get(group, {}).get("count")):
                return self.setting(f"berths.{group}.count", count)
        return term("what-if-title", name=name, title=title or None)

    def setting(self, key: str, value: Any) -> Term:
        """One value of a key of the grid."""
        is_number, section, *rest = type(value) in (int, float), *key.split(".")
        if key in _SCALES and is_number:
            return term("scale-title", key=key, scale=value)
        berths = self._keys.get("berths", {})
        if section == "berths" and rest[1:] == ["count"] and rest[0] in berths and is_number:
            return self.berths(rest[0], int(value) - berths[rest[0]].get("count", 1))
        return term("setting-title", key=key, value=value if is_number else shown(value))

    def settings(self, point: Mapping[str, Any]) -> list[Term]:
        """Those of a point of the grid that are not the base case's."""
        base = self._cases[BASE_CASE][1] if BASE_CASE in self._cases else {}
        return [self.setting(key, value) for key, value in point.items() if key not in base or base[key] != value]

    def changes(self, case: str) -> list[Term]:
        """All that sets a case apart from the base case."""
        what_if, point = self._cases[case]
        return ([] if what_if == BASE_CASE else [self.what_if(what_if)]) + self.settings(point)

    def scales(self) -> list[Term]:
        """A base case whose traffic or handling is scaled is not the port as it is."""
        return [term("scale-title", key=key, scale=self._keys[key]) for key in _SCALES if self._keys.get(key, 1) != 1]

    def case(self, case: str) -> Term:
        """For a table or a chart: "Third berth, traffic +20%"."""
        return term("case-title", changes=self.changes(case) or [term("as-it-is"), *self.scales()])

    def with_case(self, case: str) -> Term:
        """A notice's place: "With the option “Third berth” and traffic +20%", or "As it is"."""
        return term("with-case", changes=self.changes(case) or self.scales())

    def with_result(self, result: Result | Mapping[str, str]) -> Term:
        """A notice's place: "With traffic +20%, under “Shortest job first”". It takes a result or its key."""
        key = result.key if isinstance(result, Result) else result
        case = self.with_case(key["case"]) if self._cases.keys() - {BASE_CASE} or self.scales() else None
        return term("with-result", case=case, policy=key["policy"], stowage=key.get("stowage"))

    def listed(self, cases: Iterable[str], most: int = 4) -> Term:
        """Each case in quotes."""
        titles = [self.case(case) for case in cases]
        return term("case-titles", cases=titles[:most], more=len(titles[most:]))

    def in_cases(self, cases: list[str]) -> Term | None:
        """A notice's place, which a study of one case does not need."""
        if len(self._cases) == 1:
            return None
        return term("in-cases", cases=self.listed(cases)) if cases[1:] else self.with_case(cases[0])
