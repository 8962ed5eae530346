"""Finds the policy that a user means: built in, installed, in a file, or given as an object."""

import copy
import sys
import traceback
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType
from typing import Any

from ..policies.berth.optimisers import OPTIMISERS, AtpLp
from ..policies.berth.rules import RULES
from ..policies.berth.view import BerthPolicy
from ..policies.errors import InputError, PolicyError, suggest
from ..scenarios.schema import BASE_CASE, Scenario

ENTRY_POINTS = "portcall.berth_policies"
BUILT_IN: dict[str, type[BerthPolicy]] = {**RULES, **OPTIMISERS}
PolicyLike = str | BerthPolicy | type[BerthPolicy]


@dataclass(frozen=True)
class _InFile:
    """A user's file travels as its text, so that every worker runs the same code."""

    path: str
    code: bytes
    name: str


@dataclass(frozen=True)
class Agent:
    """A policy under the name that results give it."""

    label: str
    source: Any

    def fresh(self) -> BerthPolicy:
        """A new instance, so that no run inherits another's state."""
        source = _load(self.source) if isinstance(self.source, _InFile) else self.source
        try:
            policy = source() if isinstance(source, type) else copy.deepcopy(source)
        except Exception as error:
            raise InputError(f"policy '{self.label}' {blame(error, 'could not be created')}") from error
        if not callable(getattr(policy, "choose", None)):
            raise InputError(
                f"policy '{self.label}' has no choose(port) method. Add one, or subclass DispatchRule and add "
                "rank(ship)."
            )
        return policy


def find_agents(policies: Iterable[PolicyLike] | Mapping[str, PolicyLike]) -> list[Agent]:
    """Check each policy, and give each its own label. A mapping supplies the labels."""
    if isinstance(policies, Mapping):
        found = [Agent(label, _find(policy).source) for label, policy in policies.items()]
    else:
        found = [_find(policy) for policy in ([policies] if isinstance(policies, str) else policies)]
    if not found:
        raise InputError("policies: name at least one, such as fcfs.")
    uses: Counter[str] = Counter()
    agents = []
    for agent in found:
        agent.fresh()
        uses[agent.label] += 1
        repeat = f"#{uses[agent.label]}" if uses[agent.label] > 1 else ""
        agents.append(Agent(agent.label + repeat, agent.source))
    return agents


def refuse_unsuited(agents: list[Agent], cases: Mapping[str, Scenario]) -> None:
    """Say before any run that a planner cannot serve a case's quay or objective."""
    for agent in agents:
        if isinstance(policy := agent.fresh(), AtpLp):
            for name, case in cases.items():
                try:
                    policy.check(case.planning.objective, any(quay.count for quay in case.quays.values()))
                except InputError as error:
                    raise InputError(f"{'' if name == BASE_CASE else f'what_if.{name}: '}{error}") from None


def blame(error: Exception, what: str) -> PolicyError:
    """An error in a policy's code, told with the line of that code."""
    ours = {Path(__file__).parent, Path(__file__).parents[1] / "policies"}
    theirs = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not ours & set(Path(frame.filename).parents) and "site-packages" not in frame.filename
    ]
    place = f" ({Path(theirs[-1].filename).name}, line {theirs[-1].lineno})" if theirs else ""
    kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
    return PolicyError(f"{what}: {kind}{error}{place}")


def _find(policy: PolicyLike) -> Agent:
    if not isinstance(policy, str):
        return Agent(getattr(policy, "__name__", type(policy).__name__), policy)
    if policy.lower() in BUILT_IN:
        return Agent(policy.lower(), BUILT_IN[policy.lower()])
    if policy.endswith(".py"):
        raise InputError(f"policy '{policy}': add the name of the class, as in {policy}:MyPolicy.")
    path, _, name = policy.rpartition(":")
    if path:
        try:
            return Agent(name, _InFile(str(Path(path).resolve()), Path(path).read_bytes(), name))
        except OSError as error:
            raise InputError(f"policy '{policy}': cannot read {path}: {error.strerror}. Check the path.") from None
    installed = entry_points(group=ENTRY_POINTS)
    if policy in installed.names:
        return Agent(policy, installed[policy].load())
    raise InputError(
        f"there is no policy '{policy}'. {suggest(policy, [*BUILT_IN, *installed.names])} "
        "Your own is written path/to/file.py:Name."
    )


@cache
def _load(source: _InFile) -> Any:
    module = ModuleType(f"portcall_policy_{sha256(source.code).hexdigest()[:12]}")
    module.__file__ = source.path
    sys.modules[module.__name__] = module
    sys.path.append(str(Path(source.path).parent))  # So that it can import the files beside it.
    try:
        exec(compile(source.code, source.path, "exec"), module.__dict__)
    except Exception as error:
        raise InputError(f"policy file {source.path} {blame(error, 'could not be loaded')}") from error
    if not hasattr(module, source.name):
        classes = [name for name, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
        raise InputError(f"policy file {source.path} defines no '{source.name}'. {suggest(source.name, classes)}")
    return getattr(module, source.name)
