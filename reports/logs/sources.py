"""Where a report's calls came from, in words."""

import re
from collections.abc import Container
from pathlib import Path


def source_in_words(source: str, implied: Container[str] = ()) -> str:
    """A log's files without their folders, and any filters: "2024.zip, where Terminal is TCP".

    A filter that picks one value of a column in `implied` is left out, as the page's title says as much.
    """
    files, filters = list[str](), list[str]()
    for part in source.split(", "):
        if files and (found := re.fullmatch(r"([^=/\\]+?)(!?)=(.*)", part)):
            filters.append(f"{found[1]} is not {found[3]}" if found[2] else f"{found[1]} is {found[3]}")
        elif filters:
            filters[-1] += f", {part}"
        else:
            files.append(Path(part).name)
    filters = [own for own in filters if not _is_implied(own, implied)]
    return f"{', '.join(files)}, where {' and '.join(filters)}" if filters else ", ".join(files)


def _is_implied(words: str, columns: Container[str]) -> bool:
    column, _, value = words.partition(" is ")
    return column in columns and value.isalnum()
