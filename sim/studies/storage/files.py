"""Writing files so that a crash or a full disk leaves the old one or the new one, and never half."""

import errno
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ....policies.errors import refusal

PARTIAL = ".partial"


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """A scratch path that becomes `path` only once it is written whole."""
    partial = path.with_name(f"{path.name}.{os.getpid()}{PARTIAL}")
    with explaining(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield partial
            with partial.open("r+b") as written:
                os.fsync(written.fileno())
            partial.replace(path)
        finally:
            with suppress(OSError):
                partial.unlink()


@contextmanager
def explaining(path: Path) -> Iterator[None]:
    """Turns a failure to write at `path` into a message."""
    try:
        yield
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise refusal("disk-full" if is_full else "cannot-write-there", str(path), cause=cause) from None


def read_json(path: Path) -> dict[str, Any]:
    """Empty if there is no such file, or it holds something else."""
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}


def json_bytes(content: Any) -> bytes:
    return json.dumps(content, indent=1, allow_nan=False).encode()
