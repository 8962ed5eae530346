"""A scenario as the text that the page edits. It keeps the user's comments, and errors name their line."""

import re
import tomllib
from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any

import tomlkit

from ...policies.errors import InputError, refusal
from ...policies.limits import MAX_PAGE_SCENARIO_BYTES
from ...policies.notices import Notice, Place, at, term
from ...scenarios import Scenario
from ...scenarios.loading import scenario_from
from ...scenarios.schema.overlay import flattened
from .context import Context

FILE = "port.toml"
Keys = Mapping[tuple[str, ...], Any]
"""Values by their paths. None removes a key."""


class TextError(InputError):
    """A fault in the text that the user sees. Its notice begins with `line`, where that is known."""

    def __init__(self, notice: Notice, line: int | None) -> None:
        inner = replace(notice, places=tuple(place for place in notice.places if place != Place(line=line)))
        super().__init__(at(term("line-of-the-text", line=line), inner) if line else notice)
        self.line = line


def loaded(text: str) -> Scenario:
    try:
        return loaded_unseen(text)
    except InputError as error:
        raise TextError(error.notice, line_of(text, error.notice)) from None


def loaded_unseen(text: str) -> Scenario:
    """For text that the page wrote from its controls, whose lines mean nothing to the user."""
    if len(text.encode()) > MAX_PAGE_SCENARIO_BYTES:
        raise refusal("scenario-too-long-for-page", most=MAX_PAGE_SCENARIO_BYTES)
    return scenario_from(text, Path(FILE))


def check_text(context: Context) -> None:
    loaded(context.text("scenario"))


def edited(text: str, keys: Keys) -> str:
    document = tomlkit.parse(text)
    for (*tables, last), value in keys.items():
        table: MutableMapping[str, Any] = document
        for depth, name in enumerate(tables):
            if name not in table:
                table[name] = tomlkit.table(is_super_table=depth < len(tables) - 1)
            table = table[name]
        if value is None:
            table.pop(last, None)
        else:
            table[last] = value
    return tomlkit.dumps(document)


def with_what_if(text: str, name: str, keys: Keys) -> str:
    lines = [f"{'.'.join(map(_key, path))} = {_inline(value).as_string()}" for path, value in keys.items()]
    return "\n".join([text.rstrip(), "", f"[what_if.{_key(name)}]", *lines, ""])


def _key(name: str) -> str:
    return tomlkit.key(name).as_string()


def _inline(value: Any) -> Any:
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _inline(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return tomlkit.item(value)


def line_of(text: str, notice: Notice) -> int | None:
    """The line of a fault of syntax, or else the one whose key is nearest to the notice's."""
    if notice.places and notice.places[0].line and not notice.places[0].file:
        return notice.places[0].line
    wanted = [part for place in notice.places for part in re.split(r"\.|\[\d+\]", place.key or "") if part]
    nearness = [(sum(takewhile(bool, map(str.__eq__, path, wanted))), -line) for line, path in _paths(text)]
    depth, line = max(nearness, default=(0, 0))
    return -line if depth else None


def _paths(text: str) -> Iterator[tuple[int, list[str]]]:
    table: list[str] = []
    for number, line in enumerate(text.split("\n"), start=1):
        header = re.match(r"\s*\[\[?([^\]]+)\]\]?\s*(#.*)?$", line)
        for attempt in (f"{header[1]} = 0",) if header else (line, f"{line.partition('=')[0]} = 0"):
            with suppress(ValueError, RecursionError):
                paths = [key.split(".") for key, _ in flattened(tomllib.loads(attempt))]
                table = paths[0] if header else table
                yield from ((number, path if header else table + path) for path in paths)
                break
