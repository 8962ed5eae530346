"""What made a study's numbers: the versions of the software, and its policies and parts."""

import platform
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from ...policies.plain_data import HIDDEN
from ..agents.finding import Agent
from ..agents.recipes import Recipe, recipe_of
from .code_version import CODE_VERSION

_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "simpy", "numba", "llvmlite", "highspy", "networkx", "tzdata")
_ROLES = ("policies", "stowage", "parts")


@cache
def versions_now() -> dict[str, str]:
    found = {"portcall": CODE_VERSION, "python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found


@dataclass(frozen=True)
class Provenance:
    versions: dict[str, str]
    policies: list[Recipe]
    stowage: list[Recipe]
    parts: list[Recipe]
    files: dict[str, bytes] = field(default_factory=dict, metadata=HIDDEN)
    """The user's code as text, by its path in the study's folder."""

    @classmethod
    def of(cls, policies: Sequence[Agent], stowage: Sequence[Agent], parts: Sequence[Agent]) -> "Provenance":
        files: dict[str, bytes] = {}

        def recipes(agents: Sequence[Agent]) -> Iterator[Recipe]:
            for recipe, its_files in map(recipe_of, agents):
                files.update(its_files)
                yield recipe

        return cls(versions_now(), [*recipes(policies)], [*recipes(stowage)], [*recipes(parts)], files)

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> "Provenance":
        """Without the files' text."""
        keys = ("label", "name", "file", "digests")
        recipes: dict[str, Any] = {role: [Recipe(*map(one.get, keys)) for one in saved[role]] for role in _ROLES}
        return cls(saved["versions"], **recipes)

    @property
    def digests(self) -> dict[str, str]:
        recipes = (*self.policies, *self.stowage, *self.parts)
        return {path: digest for recipe in recipes for path, digest in (recipe.digests or {}).items()}
