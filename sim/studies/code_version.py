"""Which code gives a replication's numbers. Replications from two of these are never put in one study."""

from hashlib import sha256
from pathlib import Path

from ...policies.version import VERSION

_NUMBER_GIVING = ("policies", "scenarios", "sim")


def source_digest(root: Path) -> str:
    """The same wherever the source is installed, and whatever its line endings."""
    files = (path for folder in _NUMBER_GIVING for path in (root / folder).rglob("*.py"))
    modules = {path.relative_to(root).as_posix(): path for path in files if path.stem.isidentifier()}
    digest = sha256()
    for name, path in sorted(modules.items()):
        digest.update(b"\0".join([name.encode(), path.read_bytes().replace(b"\r\n", b"\n"), b""]))
    return digest.hexdigest()[:12]


CODE = "version of portcall"
"""Its entry in a study's identity."""
CODE_VERSION = f"{VERSION}+{source_digest(Path(__file__).parents[2])}"
"""Taken on import, so that it describes the code that runs even if the files change later."""
