"""Finds the policy that a user means: built in, installed, in a file, or given as an object."""

import copy
import inspect
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from ...policies.berth.dispatch.berth_windows.policy import KeepWindows
from ...policies.berth.dispatch.rules import RULES
from ...policies.berth.model.view import BerthPolicy
from ...policies.berth.optimisers.planners import OPTIMISERS, refuse_unsuited
from ...policies.berth.planner import objective_of
from ...policies.errors import InputError, listed, suggest
from ...policies.stowage.methods import METHODS, Beam, StowagePolicy
from ...policies.stowage.own_rules import LoadingRule, UnloadingRule
from ...policies.stowage.vessel.methods import LOADING_METHODS
from ...policies.stowage.vessel.problem import LoadingPolicy
from ...scenarios.scenario import Scenario
from .faults import blame
from .policy_files import PolicyFile, module_of

PolicyLike = str | BerthPolicy | type[BerthPolicy]
StowageLike = str | StowagePolicy | LoadingPolicy | LoadingRule | UnloadingRule | type
_NO_ARGUMENTS = "For a setting, name an instance in the file, as in Gentle = Aging(0.5), and pass file.py:Gentle."


@dataclass(frozen=True)
class Kind:
    """A kind of decision that policies make."""

    noun: str
    built_in: Mapping[str, Any]
    entry_points: str
    method: str
    advice: str


BERTH = Kind(
    "policy",
    {**RULES, "windows": KeepWindows, **OPTIMISERS},
    "portcall.berth_policies",
    "choose",
    "has no choose(port) method. Add one, or subclass DispatchRule and add rank(ship).",
)
STOWAGE = Kind(
    "stowage policy",
    METHODS,
    "portcall.stowage_policies",
    "plan",
    "needs place(box, stacks, tiers), keep(stack, call) or plan(problem, budget). Add one.",
)
LOADING = Kind(
    "stowage policy",
    LOADING_METHODS,
    "portcall.loading_policies",
    "load",
    "has no load(problem, budget) method, which a real vessel needs. Add one.",
)
_OTHER_SHIP = {"plan": "real vessels", "load": "the simple ship"}


class _Unsuited(InputError):
    """A policy lacks the method for its kind of decision."""


@dataclass(frozen=True)
class _InFile:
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
        source = self._loaded()
        try:
            policy = source() if isinstance(source, type) else copy.deepcopy(source)
        except Exception as error:
            raise InputError(f"policy '{self.label}' {blame(error, 'could not be created')}") from error
        if self.kind.method == "plan" and isinstance(policy, LoadingRule | UnloadingRule):
            return Beam([policy])
        if not callable(getattr(policy, self.kind.method, None)):
            raise _Unsuited(f"{self.kind.noun} '{self.label}' {self.kind.advice}")
        return policy

    def _loaded(self) -> Any:
        return _load(self.source) if isinstance(self.source, _InFile) else self.source

    @property
    def is_built_in(self) -> bool:
        return any(self.source is ours for ours in self.kind.built_in.values())

    @property
    def is_object(self) -> bool:
        """Whether it is a user's own class or instance, and not one of ours or a file."""
        return not isinstance(self.source, _InFile) and not self.is_built_in

    @property
    def warnings(self) -> list[str]:
        if self.kind.method != "plan" or not isinstance(self._loaded(), LoadingRule | UnloadingRule):
            return []
        return [
            f"{self.label} is a rule, so its figures are those of beam search with it among the eight built-in rules. "
            f"Compare it with beam, or run it alone as Beam([{self.label}()], alone=True)."
        ]

    @property
    def fingerprint(self) -> list[str]:
        """Changes with its name, its code and its settings, and not from one process to the next."""
        if isinstance(self.source, _InFile):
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
        raise InputError(f"name at least one {kind.noun}, such as {next(iter(kind.built_in))}.")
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
            agents = find_agents({own.label: own for own in agents} or policies, LOADING if has_vessel else STOWAGE)
        except _Unsuited as error:
            ship = "names a vessel" if has_vessel else "has the simple ship"
            raise InputError(f"service '{name}' {ship}, and {error}") from None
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
    if kind.method in _OTHER_SHIP and policy.lower() in (STOWAGE.built_in.keys() | LOADING.built_in.keys()):
        raise _Unsuited(
            f"stowage policy '{policy}' is only for {_OTHER_SHIP[kind.method]}. Use one of: "
            f"{listed(kind.built_in, most=30)}."
        )
    if policy.endswith(".py"):
        raise InputError(f"policy '{policy}': add the name of the class, as in {policy}:MyPolicy.")
    path, _, name = policy.rpartition(":")
    if path:
        if not name.strip().isidentifier():
            raise InputError(f"policy '{policy}': must end in a name. {_NO_ARGUMENTS}")
        try:
            return name, _InFile(PolicyFile.read(Path(path)), name)
        except OSError as error:
            raise InputError(f"policy '{policy}': cannot read {path}: {error.strerror}. Check the path.") from None
    installed = entry_points(group=kind.entry_points)
    if policy in installed.names:
        return policy, installed[policy].load()
    raise InputError(
        f"there is no {kind.noun} '{policy}'. {suggest(policy, [*kind.built_in, *installed.names])} "
        "Your own is written path/to/file.py:Name."
    )


def _load(source: _InFile) -> Any:
    path = source.file.path
    try:
        module = module_of(source.file)
    except Exception as error:
        raise InputError(f"policy file {path} {blame(error, 'could not be loaded')}") from error
    if not hasattr(module, source.name):
        classes = [name for name, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
        raise InputError(f"policy file {path} defines no '{source.name}'. {suggest(source.name, classes)}")
    return getattr(module, source.name)
