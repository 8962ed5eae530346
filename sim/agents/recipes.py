"""What a saved study keeps of each policy and part, so that it can be made again."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path, PurePosixPath

from ...policies.errors import refusal
from ...policies.notices import term
from ...policies.plain_data import OPTIONAL
from .finding import LOADING, STOWAGE, Agent, InFile, Kind
from .object_source import NAME, file_for
from .policy_files import PolicyFile

CODE_FOLDER = "code"


@dataclass(frozen=True)
class Recipe:
    label: str
    name: str | None = None
    """Its name in its file, or else as a built-in or installed one. None if it cannot be made again."""
    file: str | None = field(default=None, metadata=OPTIONAL)
    """From the study's folder."""
    digests: dict[str, str] | None = field(default=None, metadata=OPTIONAL)
    """The SHA-256 of that file and of each of its helpers, by path."""


def digest_of(code: bytes) -> str:
    return sha256(code).hexdigest()


def recipe_of(agent: Agent) -> tuple[Recipe, dict[str, bytes]]:
    """With the text of its files."""
    if name := _known_name(agent):
        return Recipe(agent.label, name), {}
    is_in_file = isinstance(agent.source, InFile)
    file, name = (agent.source.file, agent.source.name) if is_in_file else (file_for(agent.source), NAME)
    if file is None:
        return Recipe(agent.label), {}
    folder, main = f"{CODE_FOLDER}/{file.digest[:12]}", Path(file.path).with_suffix(".py").name
    files = {f"{folder}/{path}": code for path, code in (*file.helpers, (main, file.code))}
    return Recipe(agent.label, name, f"{folder}/{main}", {path: digest_of(code) for path, code in files.items()}), files


def recipe_by_label(label: str) -> Recipe:
    """For a study that kept only its labels."""
    return Recipe(label, label.partition("#")[0])


def agent_from(recipe: Recipe, kind: Kind, files: Mapping[str, bytes], folder: Path) -> Agent | None:
    """None if it is not there. None of its code runs yet. `files` are those that match their digests."""
    if recipe.name and recipe.file and recipe.digests:
        for path in sorted({recipe.file, *recipe.digests} - files.keys()):
            raise refusal("saved-code-changed", term(kind.term, name=recipe.label), file=str(folder / path))
        home = PurePosixPath(recipe.file).parent
        helpers = [(str(PurePosixPath(path).relative_to(home)), files[path]) for path in recipe.digests]
        helpers = [helper for helper in helpers if helper[0] != PurePosixPath(recipe.file).name]
        file = PolicyFile(str(folder.resolve() / recipe.file), files[recipe.file], tuple(sorted(helpers)), True)
        return Agent(recipe.label, InFile(file, recipe.name), kind)
    for one in (STOWAGE, LOADING) if kind is STOWAGE else (kind,):
        if recipe.name and recipe.name in one.built_in:
            return Agent(recipe.label, one.built_in[recipe.name], one)
        if recipe.name and recipe.name in one.installed().names:
            return Agent(recipe.label, one.installed()[recipe.name].load(), one)
    return None


def _known_name(agent: Agent) -> str | None:
    if agent.is_built_in:
        return next(name for name, ours in agent.kind.built_in.items() if ours is agent.source)
    loaded = (entry for entry in agent.kind.installed() if entry.module in sys.modules) if agent.is_object else ()
    return next((e.name for e in loaded if getattr(sys.modules[e.module], e.attr or "", None) is agent.source), None)
