"""A user's policy file. It travels as text, with the files that it imports, so every worker runs the same code."""

import ast
import atexit
import shutil
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from importlib import invalidate_caches
from pathlib import Path
from types import ModuleType


@dataclass(frozen=True)
class PolicyFile:
    path: str
    code: bytes
    helpers: tuple[tuple[str, bytes], ...]
    """The modules and packages beside it that it imports, by relative path."""
    is_saved: bool = False
    """Whether it lies in a study's folder, from which nothing but this checked text may be imported."""

    @classmethod
    def read(cls, path: Path) -> "PolicyFile":
        return cls.of(path.resolve(), path.read_bytes())

    @classmethod
    def of(cls, path: Path, code: bytes) -> "PolicyFile":
        """As if the code were in a file at that path."""
        helpers: dict[str, bytes] = {}
        unread = [code]
        while unread:
            for file in _imported(unread.pop(), path.parent):
                if (name := file.relative_to(path.parent).as_posix()) not in helpers:
                    helpers[name] = file.read_bytes()
                    unread.append(helpers[name])
        return cls(str(path), code, tuple(sorted(helpers.items())))

    @property
    def digest(self) -> str:
        return sha256(repr((self.code, self.helpers)).encode()).hexdigest()


@cache
def module_of(file: PolicyFile) -> ModuleType:
    module = ModuleType(f"portcall_policy_{file.digest[:12]}")
    module.__file__ = file.path
    sys.modules[module.__name__] = module
    if file.helpers:
        _offer_helpers(file)
    exec(compile(file.code, file.path, "exec"), module.__dict__)
    return module


_offered: list[str] = []


def _offer_helpers(file: PolicyFile) -> None:
    """Make them importable: from their own folder where it is at hand and unchanged, and otherwise from a copy."""
    folder = Path(file.path).parent
    is_at_hand = all((folder / name).is_file() and (folder / name).read_bytes() == code for name, code in file.helpers)
    if file.is_saved or not is_at_hand:
        folder = Path(tempfile.mkdtemp(prefix="portcall-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        for name, code in file.helpers:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(code)
    # A worker outlives a study, and may hold an earlier version of a helper.
    names = {Path(name).parts[0].removesuffix(".py") for name, _ in file.helpers}
    for name in [name for name in sys.modules if name.partition(".")[0] in names]:
        home = Path(getattr(sys.modules[name], "__file__", None) or "").parents
        if any(Path(earlier) in home for earlier in _offered):
            del sys.modules[name]
    at = min((sys.path.index(earlier) for earlier in _offered if earlier in sys.path), default=len(sys.path))
    sys.path.insert(at, str(folder))
    _offered.append(str(folder))
    invalidate_caches()


def _imported(code: bytes, folder: Path) -> Iterator[Path]:
    try:
        tree = ast.parse(code)
    except (SyntaxError, ValueError):
        return  # Running it gives the message.
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [node.module or ""] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
            for name in {name.partition(".")[0] for name in names} - {"", "portcall", *sys.stdlib_module_names}:
                yield from folder.glob(f"{name}.py")
                yield from folder.glob(f"{name}/**/*.py")
