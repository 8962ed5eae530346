"""Which files a scenario may name."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path, PureWindowsPath

from ....policies.errors import refusal

_ONLY_IN: ContextVar[Path | None] = ContextVar("only_in", default=None)


@contextmanager
def only_files_in(folder: Path) -> Iterator[None]:
    """For a scenario that someone has sent: it can name only the files that came with it."""
    before = _ONLY_IN.set(folder)
    try:
        yield
    finally:
        _ONLY_IN.reset(before)


def named_file(folder: Path, name: str) -> Path:
    """Every file that a scenario's keys name is opened at this path."""
    if (only_in := _ONLY_IN.get()) is None:
        return folder / name
    path = PureWindowsPath(name)  # It knows both kinds of slash, and drives.
    if path.anchor or ".." in path.parts or path.name not in {sent.name for sent in only_in.iterdir()}:
        raise refusal("file-not-sent", name=name)
    return only_in / path.name
