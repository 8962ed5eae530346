"""Where `plan` writes. It never replaces a file."""

from itertools import count
from pathlib import Path

from .options import require_writable

_SUFFIXES = (".html", ".json", ".csv")


def plan_stems(files: list[Path], out: Path | None) -> list[Path | None]:
    """For each input, a path without a suffix under which nothing exists yet."""
    if out is None:
        return [None] * len(files)
    require_writable(out)
    stems: list[Path | None] = []
    for file in files:
        wishes = (out / f"{file.stem}-plan{f'-{number}' * (number > 1)}" for number in count(1))
        free = (stem for stem in wishes if not any(Path(f"{stem}{suffix}").exists() for suffix in _SUFFIXES))
        stems.append(next(stem for stem in free if stem not in stems))
    return stems
