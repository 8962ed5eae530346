"""Where a report's calls came from, in words."""

import re
from collections.abc import Container
from pathlib import Path

from ..wording.translation import _


def source_in_words(source: str, implied: Container[str] = ()) -> str:
    """A log's files without their folders, and any filters: "2024.zip, where Terminal is TCP".

    A filter that picks one value of a column in `implied` is left out, as the page's title says as much.
    """
    files, filters = list[str](), list[list[str]]()
    for part in source.split(", "):
        if files and (found := re.fullmatch(r"([^=/\\]+?)(!?)=(.*)", part)):
            filters.append(list(found.groups()))
        elif filters:
            filters[-1][-1] += f", {part}"
        else:
            files.append(Path(part).name)
    conditions = [
        _("{column} is not {value}", column=column, value=value)
        if is_not
        else _("{column} is {value}", column=column, value=value)
        for column, is_not, value in filters
        if is_not or column not in implied or not value.isalnum()
    ]
    names = ", ".join(files)
    return _("{files}, where {conditions:and}", files=names, conditions=conditions) if conditions else names
