"""Finds the policy that a user means: built in, installed, in a file, or given as an object."""

import copy
import inspect
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from importlib.metadata import EntryPoints, entry_points
from pathlib import Path
from typing import Any

from ...policies.berth.dispatch.berth_windows.policy import KeepWindows
from ...policies.berth.dispatch.rules import RULES
from ...policies.berth.model.view import BerthPolicy
from ...policies.berth.optimisers.planners import OPTIMISERS, refuse_unsuited
from ...policies.berth.planner import objective_of
from ...policies.errors import InputError, refusal, suggest
from ...policies.notices import Notice, Term, blocking, doubt, term
from ...policies.stowage.methods import METHODS, Beam, StowagePolicy
from ...policies.stowage.own_rules import LoadingRule, UnloadingRule
from ...policies.stowage.vessel.methods import LOADING_METHODS
from ...policies.stowage.vessel.problem import LoadingPolicy
from ...scenarios.scenario import Scenario
from .faults import cause_of
from .policy_files import PolicyFile, module_of

PolicyLike = str | BerthPolicy | type[BerthPolicy]
StowageLike = str | StowagePolicy | LoadingPolicy | LoadingRule | UnloadingRule | type


@dataclass(frozen=True)
class Kind:
    """A kind of decision that policies make."""

    term: str
    """The code of the term that names one of its policies."""
    built_in: Mapping[str, Any]
    entry_points: str
    method: str
    lacks_method: str
    """The code of the notice for a policy without that method."""

    def installed(self) -> EntryPoints:
        return entry_points(group=self.entry_points)


BERTH = Kind(
    "berth-policy",
    {**RULES, "windows": KeepWindows, **OPTIMISERS},
    "portcall.berth_policies",
    "choose",
    "policy-cannot-choose",
)
STOWAGE = Kind("stowage-policy", METHODS, "portcall.stowage_policies", "plan", "policy-cannot-stow")
LOADING = Kind("stowage-policy", LOADING_METHODS, "portcall.loading_policies", "load", "policy-cannot-load")
PART = Kind("user-part", {}, "portcall.parts", "start", "not-a-part")


class _Unsuited(InputError):
    """A policy lacks the method for its kind of decision."""


@dataclass(frozen=True)
class InFile:
    file: PolicyFile
    name: str


@dataclass(frozen=True)
class Agent:
    """A policy under the name that results give it."""

    label: str
    source: Any
    kind: Kind = field(default=BERTH, repr=False)

    def fresh(self) -> Any:
        """A new instance, so that no run inherits another's state."""
        source = self.loaded()
        try:
            policy = source() if isinstance(source, type) else copy.deepcopy(source)
        except Exception as error:
            raise refusal("policy-not-created", self.place, cause=cause_of(error)) from error
        if self.kind.method == "plan" and isinstance(policy, LoadingRule | UnloadingRule):
            return Beam([policy])
        if not callable(getattr(policy, self.kind.method, None)):
            raise _Unsuited(blocking(self.kind.lacks_method, self.place))
        return policy

    @property
    def place(self) -> Term:
        """How a notice names it."""
        return term(self.kind.term, name=self.label)

    def loaded(self) -> Any:
        """Its class or instance. This runs its file, if it has one."""
        return _load(self.source) if isinstance(self.source, InFile) else self.source

    @property
    def is_built_in(self) -> bool:
        return any(self.source is ours for ours in self.kind.built_in.values())

    @property
    def is_object(self) -> bool:
        """Whether it is a user's own class or instance, and not one of ours or a file."""
        return not isinstance(self.source, InFile) and not self.is_built_in

    @property
    def notices(self) -> list[Notice]:
        if self.kind.method != "plan" or not isinstance(self.loaded(), LoadingRule | UnloadingRule):
            return []
        return [doubt("rule-inside-beam", name=self.label)]

    @property
    def fingerprint(self) -> list[str]:
        """Changes with its name, its code and its settings, and not from one process to the next."""
        if isinstance(self.source, InFile):
            return [self.label, self.source.name, self.source.file.digest]
        kind = self.source if isinstance(self.source, type) else type(self.source)
        settings = "" if kind is self.source else repr(getattr(self.source, "__dict__", ""))
        try:
            code = inspect.getsource(kind) if self.is_object else ""
        except (OSError, TypeError):
            code = ""
        return [self.label, kind.__name__, code, re.sub(r" at 0x\w+", "", settings)]

    def refuse_unsuited(self, case: Scenario) -> None:
        """Say before any run that a planner cannot serve a case's quay or objective."""
        policy, has_quay = self.fresh(), any(quay.count for quay in case.quays.values())
        refuse_unsuited(policy, objective_of(policy, case.planning.objective), has_quay)


def find_agents(policies: Iterable[Any] | Mapping[str, Any], kind: Kind = BERTH) -> list[Agent]:
    """Check each policy, and give each its own label. A mapping supplies the labels."""
    if isinstance(policies, Mapping):
        found = [(str(label), _find(policy, kind)[1]) for label, policy in policies.items()]
    else:
        found = [_find(policy, kind) for policy in ([policies] if isinstance(policies, str) else policies)]
    if not found:
        raise refusal("no-policy", example=next(iter(kind.built_in)))
    uses: Counter[str] = Counter()
    agents = []
    for label, source in found:
        uses[label] += 1
        agents.append(Agent(label + (f"#{uses[label]}" if uses[label] > 1 else ""), source, kind))
        agents[-1].fresh()
    return agents


def find_stowers(policies: Iterable[Any] | Mapping[str, Any], cases: Iterable[Scenario]) -> list[Agent]:
    """Stowage policies, each of which must suit the kind of ship of every service."""
    services = {bool(line.vessel): name for case in cases for name, line in case.services.items()}
    agents: list[Agent] = []
    for has_vessel, name in sorted(services.items(), reverse=True):
        try:
            agents = find_agents(
                {agent.label: agent for agent in agents} or policies, LOADING if has_vessel else STOWAGE
            )
        except _Unsuited as error:
            code = "stowage-unsuited-to-vessel" if has_vessel else "stowage-unsuited-to-simple-ship"
            raise refusal(code, service=name, cause=error.notice) from None
    return agents


def _find(policy: Any, kind: Kind) -> tuple[str, Any]:
    """Its label, and what makes it."""
    if isinstance(policy, Agent):
        names = [name for name, ours in policy.kind.built_in.items() if ours is policy.source]
        return policy.label, _find(names[0], kind)[1] if names else policy.source
    if not isinstance(policy, str):
        return getattr(policy, "__name__", type(policy).__name__), policy
    if policy.lower() in kind.built_in:
        return policy.lower(), kind.built_in[policy.lower()]
    place = term(kind.term, name=policy)
    if kind.method in ("plan", "load") and policy.lower() in (STOWAGE.built_in.keys() | LOADING.built_in.keys()):
        code = "policy-only-for-vessels" if kind.method == "plan" else "policy-only-for-simple-ship"
        raise _Unsuited(blocking(code, name=policy, choices=list(kind.built_in)))
    if policy.endswith(".py"):
        raise refusal("policy-class-missing", place, file=policy)
    path, _, name = policy.rpartition(":")
    if path:
        if not name.strip().isidentifier():
            raise refusal("policy-with-arguments", place)
        try:
            return name, InFile(PolicyFile.read(Path(path)), name)
        except OSError as error:
            raise refusal("policy-file-unreadable", place, file=path, cause=error.strerror) from None
    installed = kind.installed()
    if policy in installed.names:
        return policy, installed[policy].load()
    raise refusal("unknown-policy", policy=place, suggestion=suggest(policy, [*kind.built_in, *installed.names]))


def _load(source: InFile) -> Any:
    path = source.file.path
    try:
        module = module_of(source.file)
    except Exception as error:
        raise refusal("policy-file-not-loaded", path, cause=cause_of(error)) from error
    if not hasattr(module, source.name):
        classes = [name for name, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
        raise refusal("policy-not-in-file", path, name=source.name, suggestion=suggest(source.name, classes))
    return getattr(module, source.name)
