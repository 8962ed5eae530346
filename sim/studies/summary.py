"""All that a study found, as the reports read it and as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from ...policies.notices import Notice
from ...policies.plain_data import INLINE, OPTIONAL, as_json, notices_as_json
from ...policies.version import VERSION
from ...scenarios.scenario import Scenario
from ..measures.declared import Declared, declare
from .analysis.overload import Overload
from .analysis.result_types import Result, result_as_json
from .analysis.results import CaseFacts, HindsightBound
from .provenance import Provenance

FORMAT = 1


@dataclass(frozen=True)
class PrecisionFacts:
    asked: str
    reached: bool
    small_changes: list[dict[str, str]] | None = field(default=None, metadata=OPTIONAL)
    """The keys of the results whose change is settled only as small. An old study does not say."""


@dataclass(frozen=True, kw_only=True, eq=False)
class StudyFacts:
    """What a summary says of a study beside its results."""

    cases: list[CaseFacts] = field(default_factory=list)
    days: float = 0
    traced_days: float = 0
    identity: dict[str, str] = field(default_factory=dict)
    reading: list[str] | None = field(default=None, metadata=OPTIONAL)
    """Sentences on how its log or tables were read."""
    question: str | None = field(default=None, metadata=OPTIONAL)
    precision: PrecisionFacts | None = field(default=None, metadata=OPTIONAL)
    observed: dict[str, float] | None = field(default=None, metadata=OPTIONAL)
    """In a replay, the log's own KPIs and counts."""
    overloads: list[Overload] | None = field(default=None, metadata=OPTIONAL)
    parts: list[Declared] | None = field(default=None, metadata=OPTIONAL)
    """What the user's own parts add to its tables."""
    provenance: Provenance | None = field(default=None, metadata=OPTIONAL)
    """An old study has none."""
    more: dict[str, Any] = field(default_factory=dict, metadata=INLINE)
    """Entries that are only passed on, such as the version that saved the study."""

    @classmethod
    def of(cls, entries: Mapping[str, Any]) -> "StudyFacts":
        """From a summary's plain data. Numbers keep their types, since the study's fingerprint is made of them."""
        known = _known(cls, entries)
        known["cases"] = [CaseFacts(**_known(CaseFacts, case)) for case in entries.get("cases", ())]
        if precision := entries.get("precision"):
            known["precision"] = PrecisionFacts(**_known(PrecisionFacts, precision))
        if parts := entries.get("parts"):
            known["parts"] = [Declared(**part) for part in parts]
            declare(known["parts"])
        if overloads := entries.get("overloads"):
            known["overloads"] = [Overload(**overload) for overload in overloads]
        if provenance := entries.get("provenance"):
            known["provenance"] = Provenance.from_json(provenance)
        known["more"] = {key: value for key, value in entries.items() if key not in known}
        return cls(**known)


@dataclass(frozen=True, kw_only=True, eq=False)
class StudySummary(StudyFacts):
    """`Study.summary()` with its types."""

    scenario: Scenario
    results: list[Result]
    notices: list[Notice]
    bounds: list[HindsightBound] | None = None

    @property
    def kpi(self) -> str:
        return self.scenario.run.kpi

    @property
    def baseline(self) -> Result:
        return self.results[0]

    @property
    def has_leagues(self) -> bool:
        return any(result.traffic.league for result in self.results)

    def case_of(self, result: Result) -> CaseFacts:
        return self._cases[result.case]

    @cached_property
    def scenario_keys(self) -> dict[str, Any]:
        return self.scenario.to_dict()

    @cached_property
    def _cases(self) -> dict[str, CaseFacts]:
        return {case.case: case for case in self.cases}


def summary_as_json(summary: StudySummary) -> dict[str, Any]:
    has_leagues = summary.has_leagues
    return {
        "format": FORMAT,
        "version": VERSION,
        "seed": summary.scenario.run.seed,
        "kpi": summary.kpi,
        "results": [result_as_json(result, has_leagues) for result in summary.results],
        **notices_as_json(summary.notices),
        **({"bounds": as_json(summary.bounds)} if summary.bounds else {}),
        **as_json(StudyFacts(**_known(StudyFacts, vars(summary)))),
        "scenario": summary.scenario.to_dict(),
    }


def _known(kind: type, entries: Mapping[str, Any]) -> dict[str, Any]:
    """A later version may add keys."""
    return {one.name: entries[one.name] for one in fields(kind) if one.name in entries}
