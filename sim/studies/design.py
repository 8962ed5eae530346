"""What a study will run, checked in full before any of it does."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from math import inf
from typing import Any

from ...policies.errors import refusal, suggest, within
from ...policies.limits import MAX_CALLS_PER_STUDY, MAX_KPI_ROWS, MAX_REPLICATIONS
from ...policies.notices import Place, setting, term
from ...scenarios.scenario import Scenario, variants_of
from ...scenarios.schema.keys import BASE_CASE, diverting_classes
from ...scenarios.schema.parameter_grid import shown
from ...scenarios.world.estimates.load import LoadPreview, preview
from ..agents.finding import Agent, PolicyLike, StowageLike, find_agents, find_stowers
from ..engine.case import Case
from ..measures.declared import declare
from ..measures.kpis import DIVERTED, DIVERTED_SHARE, KPIS, LOST_CALL_COST
from ..parts.user_part import PartLike, declared_by, find_parts
from .analysis.overload import is_overloaded
from .analysis.results import CaseFacts
from .code_version import CODE, CODE_VERSION
from .provenance import Provenance
from .summary import StudyFacts
from .table_readings import reading_of

Policies = Iterable[PolicyLike] | Mapping[str, PolicyLike]
Stowages = Iterable[StowageLike] | Mapping[str, StowageLike]
BOTTLENECKS = "bottlenecks"
_TRACED_CALLS, _TRACED_CALLS_PER_RUN = 200_000, 2000
"""Charts over time follow the first replication for about this many calls in all, and no fewer for each run."""


@dataclass(frozen=True)
class Design:
    """A study is run in units: one case in one replication, under every policy. Units count cases first."""

    scenario: Scenario
    agents: list[Agent]
    stowers: list[Agent]
    previews: dict[str, LoadPreview]
    bound: bool
    question: str | None = None
    """`BOTTLENECKS`, where the what-ifs are ours and not the user's."""
    parts: Sequence[Agent] = ()

    @cached_property
    def cases(self) -> list[Case]:
        cases = self.scenario.cases().items()
        costs = [ships.lost_call_cost for _, case in cases for ships in diverting_classes(case).values()]
        kpis = (DIVERTED, DIVERTED_SHARE) * bool(costs) + (LOST_CALL_COST,) * any(cost is not None for cost in costs)
        return [
            replace(
                Case.of(name, case, self.bound, self.stowers, self.traced_h),
                diversion_kpis=kpis,
                priced_by=self.scenario,
                parts=self.parts,
            )
            for name, case in cases
        ]

    @property
    def runs_per_case(self) -> int:
        return len(self.agents) * max(len(self.stowers), 1)

    @cached_property
    def calls_per_unit(self) -> list[float]:
        return [self.runs_per_case * sum(found.calls.values()) for found in self.previews.values()]

    @cached_property
    def traced_h(self) -> float:
        most = max(_TRACED_CALLS, _TRACED_CALLS_PER_RUN * self.runs_per_case * len(self.previews))
        share = most / max(sum(self.calls_per_unit), 1)
        return share * 24 * self.scenario.days if share < 1 else inf

    @cached_property
    def most_replications(self) -> int:
        by_calls = MAX_CALLS_PER_STUDY / max(sum(self.calls_per_unit), 1)
        return int(min(by_calls, MAX_KPI_ROWS / self._kpi_rows, MAX_REPLICATIONS))

    @cached_property
    def identity(self) -> dict[str, str]:
        """Studies that agree in all of this give the same numbers in each replication."""
        beside = {"run": {"replications", "policies", "stowage", "kpi", "seed"}}
        parts = {
            "scenario": self.scenario.model_dump(mode="json", exclude=beside),
            "seed": self.scenario.run.seed,
            "policies": [[agent.fingerprint for agent in agents] for agents in (self.agents, self.stowers)],
            "use of --bound": self.bound,
            CODE: CODE_VERSION,
            **({"parts": [part.fingerprint for part in self.parts]} if self.parts else {}),
        }
        return {name: sha256(json.dumps(part).encode()).hexdigest()[:16] for name, part in parts.items()}

    @cached_property
    def provenance(self) -> Provenance:
        return Provenance.of(self.agents, self.stowers, self.parts)

    def facts(self) -> StudyFacts:
        cases = [
            CaseFacts(
                case=name,
                load=self.previews[name].peak_load,
                overloaded=is_overloaded(case, self.previews[name]),
                what_if=what_if,
                vary={key: _plain(value) for key, value in values.items()},
                traffic_scale=case.traffic_scale,
                yearly_cost=case.yearly_cost,
            )
            for name, (case, what_if, values) in variants_of(self.scenario).items()
        ]
        return StudyFacts(
            cases=cases,
            days=self.scenario.days,
            traced_days=min(self.traced_h / 24, self.scenario.days),
            identity=self.identity,
            reading=reading_of(self.scenario.cases().values()) or None,
            question=self.question,
            provenance=self.provenance,
            parts=[declared_by(part.fresh()) for part in self.parts] or None,
        )

    def refuse_too_large(self, replications: int) -> None:
        if (calls := sum(self.calls_per_unit) * replications) > MAX_CALLS_PER_STUDY:
            raise refusal("study-too-large", size=term("size-in-calls", size=calls), most=MAX_CALLS_PER_STUDY)
        if (rows := self._kpi_rows * replications) > MAX_KPI_ROWS:
            raise refusal("study-too-large", size=term("size-in-kpi-rows", size=rows), most=MAX_KPI_ROWS)

    @property
    def _kpi_rows(self) -> int:
        groups = (
            1 + len(case.classes) + sum(group.count for group in case.places.values())
            for case in self.scenario.cases().values()
        )
        return self.runs_per_case * sum(groups)


def design_of(
    scenario: Scenario,
    policies: Policies | None = None,
    stowage: Stowages | None = None,
    *,
    bound: bool = False,
    parts: Sequence[PartLike] = (),
    **run: Any,
) -> Design:
    """`run` has keys of the scenario's run table to change. Those that are None stay."""
    if not isinstance(scenario, Scenario):
        raise TypeError("a study needs a Scenario. Get one from load_scenario().")
    scenario = scenario.changed({f"run.{key}": value for key, value in run.items() if value is not None})
    plugged_in = find_parts(parts, list(scenario.cases().values()))
    declare(declared_by(part.fresh()) for part in plugged_in)
    if bound and plugged_in:
        raise refusal("no-bound-with-parts", remedy=setting("bound"))
    if scenario.run.kpi not in KPIS:
        raise refusal("no-such-kpi", Place(key="run.kpi"), kpi=scenario.run.kpi, hint=suggest(scenario.run.kpi, KPIS))
    agents, cases = find_agents(scenario.run.policies if policies is None else policies), scenario.cases()
    has_liners = any(case.services for case in cases.values())
    if stowage is not None and not has_liners:
        raise refusal("stowage-without-liners")
    if bound and has_liners:
        raise refusal("no-bound-with-liners", remedy=setting("bound"))
    if bound and any(case.cranes for case in cases.values()):
        raise refusal("no-bound-with-cranes", remedy=setting("bound"))
    if bound and any(diverting_classes(case) for case in cases.values()):
        raise refusal("no-bound-with-diversions", remedy=setting("bound"))
    stowers = find_stowers(scenario.run.stowage if stowage is None else stowage, cases.values()) if has_liners else []
    previews = {name: _preview(name, case, agents) for name, case in cases.items()}
    return Design(scenario, agents, stowers, previews, bound, parts=plugged_in)


def _preview(name: str, case: Scenario, agents: Sequence[Agent]) -> LoadPreview:
    with within(None if name == BASE_CASE else term("case-key", name=name)):
        for agent in agents:
            agent.refuse_unsuited(case)
        return preview(case)


def _plain(value: Any) -> Any:
    return value if type(value) in (int, float) else shown(value)
