"""The user's code in a study's folder. Here it is only text: nothing runs it."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...agents.recipes import digest_of
from ..provenance import Provenance


def with_files(provenance: Provenance, folder: Path) -> Provenance:
    """A file that is missing or was edited is left out, and the study still opens."""
    files = {}
    for name, digest in provenance.digests.items():
        with suppress(OSError):
            if (folder / name).is_file() and digest_of(code := (folder / name).read_bytes()) == digest:
                files[name] = code
    return replace(provenance, files=files)


def remove_files(names: set[str], folder: Path) -> None:
    """With the subfolders that this leaves empty."""
    for name in names:
        with suppress(OSError):
            if (folder / name).resolve().is_relative_to(folder.resolve()):
                (folder / name).unlink()
                for parent in Path(name).parents[:-1]:
                    (folder / parent).rmdir()
