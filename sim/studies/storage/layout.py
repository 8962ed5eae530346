"""The names in a study's folder, and whether a folder is free. It needs none of the heavy libraries."""

import re
from pathlib import Path

from .files import PARTIAL

SUMMARY, REPORT = "summary.json", "report.html"
UNFINISHED, PLAN = "unfinished", "study.json"
"""While a study runs, this subfolder holds its batches, and this file in it says which study they belong to."""
_KEPT = re.compile(r"other-version-\d+")


def is_vacant(folder: Path) -> bool:
    """Hidden files, our own half-written ones and studies that were set aside do not count."""
    if not folder.is_dir():
        return not folder.exists()
    return all(
        path.name.startswith(".")
        or _KEPT.fullmatch(path.name)
        or path.suffix == PARTIAL
        or (path.name == UNFINISHED and is_vacant(path))
        or (path.name == "code" and path.is_dir() and all(f.is_dir() or f.suffix == PARTIAL for f in path.rglob("*")))
        for path in folder.iterdir()
    )
