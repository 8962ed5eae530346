"""Where a report's calls came from, in words."""

import re
from pathlib import Path


def source_in_words(source: str) -> str:
    """A log's files without their folders, and any filters: "2024.zip, where Terminal is TCP"."""
    files, filters = list[str](), list[str]()
    for part in source.split(", "):
        if files and (found := re.fullmatch(r"([^=/\\]+?)(!?)=(.*)", part)):
            filters.append(f"{found[1]} is not {found[3]}" if found[2] else f"{found[1]} is {found[3]}")
        elif filters:
            filters[-1] += f", {part}"
        else:
            files.append(Path(part).name)
    return f"{', '.join(files)}, where {' and '.join(filters)}" if filters else ", ".join(files)
