"""Keeping the reports, workbooks and tables that a user has edited since portcall wrote them."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ....policies.notices import Notice, note
from .files import explaining, json_bytes, read_json, writing

DIGESTS = ".portcall-digests.json"
"""In each folder, the SHA-256 of each file for people as it was written, by its name."""


class _Care(NamedTuple):
    tell: Callable[[Notice], None]
    overwrite: bool


_CARE = ContextVar[_Care | None]("care", default=None)


def mind_edits(tell: Callable[[Notice], None], overwrite: bool) -> None:
    """From now on in this context, digests are kept. An edited file is moved aside, unless `overwrite` is set."""
    _CARE.set(_Care(tell, overwrite))


@contextmanager
def writing_for_people(path: Path) -> Iterator[Path]:
    """As `writing`, for a file that its reader may edit."""
    with writing(path) as partial:
        yield partial
        if not _CARE.get():
            return
        digest = _digest(partial)
        if path.is_file() and _digest(path) != digest:
            _keep_if_edited(path)
    digests = read_json(path.with_name(DIGESTS)) | {path.name: digest}
    with writing(path.with_name(DIGESTS)) as partial:
        partial.write_bytes(json_bytes(digests))


def discard(path: Path) -> None:
    """Remove a file for people that is out of date, unless it is to be kept for its edits."""
    with explaining(path):
        _keep_if_edited(path)
        path.unlink(missing_ok=True)


def _keep_if_edited(path: Path) -> None:
    """A file without a digest, such as an earlier release's, may have been edited."""
    if not (care := _CARE.get()) or care.overwrite or not path.is_file():
        return
    if read_json(path.with_name(DIGESTS)).get(path.name) != _digest(path):
        names = (path.with_stem(f"{path.stem}-edited-{number}") for number in count(1))
        kept = path.rename(next(name for name in names if not name.exists()))
        care.tell(note("edited-file-kept", str(path), name=kept.name))


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
