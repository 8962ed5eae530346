"""A user's part in a run: its keys, its luck, its columns, and the time for which it holds each call."""

import re
from collections.abc import Callable, Generator, Mapping, Sequence
from functools import cache
from typing import Any, get_type_hints

import numpy as np
from pydantic import ValidationError, create_model
from simpy import Event

from ...policies.berth.model.view import PortView
from ...policies.errors import InputError, refusal, within
from ...policies.notices import Place, setting
from ...scenarios.scenario import Scenario
from ...scenarios.schema.fields import Section, explain
from ..agents.faults import cause_of
from ..agents.finding import PART, Agent, find_agents
from ..engine.clock import Process
from ..engine.phases import Call, Hook
from ..measures.declared import Declared, refuse_taken
from ..measures.kpis import mean_of_known
from .built_in import BuiltInPart, RunContext
from .part import Part

PartLike = str | Part | type[Part]
_BEFORE_BERTHING, _ALONGSIDE = ("get_ready", "may_berth", "get_berth", "come_in"), ("start_work", "work", "leave")


def overrides(part: Part, hook: str) -> bool:
    return getattr(type(part), hook) is not getattr(Part, hook)


def name_of(part: Part) -> str:
    return part.name or re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", type(part).__name__).lower()


def declared_by(part: Part) -> Declared:
    causes = dict(part.causes) or {name_of(part): name_of(part).replace("_", " ").capitalize()}
    waits, stays = (any(overrides(part, hook) for hook in hooks) for hooks in (_BEFORE_BERTHING, _ALONGSIDE))
    return Declared(name_of(part), causes if waits else {}, causes if stays else {}, dict(part.kpis))


def find_parts(parts: Sequence[PartLike], cases: Sequence[Scenario]) -> list[Agent]:
    """Those given, and the installed ones that a case has keys for. Each case's keys are checked."""
    agents = find_agents([parts] if isinstance(parts, str | type | Part) else parts, PART) if parts else []
    for agent in agents:
        if not isinstance(agent.fresh(), Part):
            raise refusal("not-a-part", agent.place)
    names = [name_of(agent.fresh()) for agent in agents]
    for name in dict.fromkeys(name for case in cases for name in case.parts if name not in names):
        if name not in PART.installed().names:
            raise refusal(
                "part-not-given", Place(key=f"parts.{name}"), remedy=setting("part", "file.py:Name"), name=name
            )
        agents += find_agents([name], PART)
    refuse_taken([declared_by(agent.fresh()) for agent in agents])
    for agent in agents:
        for case in cases:
            keys_of(agent.fresh(), case)
    return agents


def keys_of(part: Part, scenario: Scenario) -> Any:
    with within(Place(key=f"parts.{name_of(part)}")):
        try:
            return _model_of(part.Keys)(**scenario.parts.get(name_of(part), {}))
        except ValidationError as error:
            raise InputError(explain(error)) from None


@cache
def _model_of(keys: type | None) -> type[Section]:
    class Checked(Section):
        model_config = Section.model_config | {"validate_default": True}

    hints = get_type_hints(keys, include_extras=True) if keys else {}
    fields: dict[str, Any] = {name: (kind, getattr(keys, name, ...)) for name, kind in hints.items()}
    return create_model("Keys", __base__=Checked, **fields)


class UserPart(BuiltInPart):
    """Stands among our parts for one of the user's, whose every phase is a real SimPy process."""

    def __init__(self, run: RunContext, agent: Agent) -> None:
        super().__init__(run)
        self.agent, self.part = agent, agent.fresh()
        part, scenario = self.part, run.case.scenario
        self.declared = declared_by(part)
        part.env, part.keys, part.scenario, part.port = run.env, keys_of(part, scenario), scenario, _LiveView(run)
        self._lent = part._host = _Host(run, self.declared)  # noqa: SLF001

    def hook_for(self, phase: str) -> Hook:
        act, env, holds = getattr(self.part, phase), self.run.env, phase in (*_BEFORE_BERTHING, *_ALONGSIDE)

        def hook(call: Call) -> Process | None:
            steps = self._as_ours(act, call)
            if not isinstance(steps, Generator):
                return None
            process = env.process(steps)
            return self._holding(call.number, process) if holds else None

        return hook

    def start(self) -> None:
        if isinstance(steps := self._as_ours(self.part.start), Generator):
            self.run.env.process(steps)

    def may_berth(self, call: Call) -> bool:
        return bool(self._as_ours(self.part.may_berth, call))

    def wait_causes(self) -> list[str]:
        return list(self.declared.wait_causes)

    def berth_causes(self) -> list[str]:
        return list(self.declared.berth_causes)

    def finish(self) -> dict[str, np.ndarray]:
        return self._lent.columns

    def measure(self, calls: Mapping[str, np.ndarray]) -> Mapping[str, float]:
        found = self._as_ours(self.part.measure, calls) if len(calls["wait_h"]) else {}
        spells = [f"wait_{cause}_h" for cause in self.wait_causes()] + [f"at_berth_{c}_h" for c in self.berth_causes()]
        means = {f"mean_{column}": mean_of_known(calls[column]) for column in spells}
        return means | {kpi: float(found.get(kpi, np.nan)) for kpi in self.part.kpis}

    def utilisation(self) -> Mapping[str, float]:
        shares = self._as_ours(self.part.utilisation)
        return {f"parts.{self.declared.part}.{name}": float(share) for name, share in shares.items()}

    def _holding(self, call: int, process: Event) -> Process:
        self._lent.held.add(call)
        self.run.calls.stopwatch.start(call, next(iter(self.declared.wait_causes or self.declared.berth_causes)))
        yield process
        self.run.calls.stopwatch.stop(call)
        self._lent.held.discard(call)

    def _as_ours(self, act: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return act(*arguments)
        except Exception as error:
            raise refusal("part-failed", self.agent.place, hour=self.run.env.now, cause=cause_of(error)) from error


class _LiveView(PortView):
    """A policy looks only at decisions. A part looks whenever one of its processes wakes, so it reads the clock."""

    __slots__ = ("_env",)

    def __init__(self, run: RunContext) -> None:
        super().__init__(run.port.state)
        self._env = run.env

    @property
    def now(self) -> float:  # type: ignore[override]
        return self._env.now


class _Host:
    """What the run does for the part."""

    def __init__(self, run: RunContext, declared: Declared) -> None:
        self._run, self._declared = run, declared
        self.columns = {kpi: np.zeros(len(run.traffic)) for kpi in declared.kpis}
        self.held: set[int] = set()
        self._luck: dict[tuple[str, int], np.ndarray] = {}

    def random(self, call: int, stream: str) -> float:
        traffic, kind = self._run.traffic, int(self._run.traffic.ship_class[call])
        if (stream, kind) not in self._luck:
            names = "parts", self._declared.part, stream, self._run.case.scenario.classes[kind]
            self._luck[stream, kind] = self._run.draw.streams.generator(*names).random(traffic.draw.max() + 1)
        return float(self._luck[stream, kind][traffic.draw[call]])

    def record(self, call: int, kpi: str, value: float) -> None:
        if kpi not in self.columns:
            raise refusal("undeclared-kpi", name=kpi)
        self.columns[kpi][call] = value

    def put_down_to(self, call: int, cause: str) -> None:
        if cause not in (self._declared.wait_causes or self._declared.berth_causes):
            raise refusal("undeclared-cause", name=cause)
        if call in self.held:
            self._run.calls.stopwatch.start(call, cause)

    def changed(self) -> None:
        self._run.port.changed()
