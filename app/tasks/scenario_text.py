"""A scenario as the text that the page edits. It keeps the user's comments, and errors name their line."""

import re
import tomllib
from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import Any

import tomlkit

from ...policies.errors import InputError
from ...policies.limits import MAX_PAGE_SCENARIO_BYTES
from ...scenarios import Scenario
from ...scenarios.loading import scenario_from
from ...scenarios.schema.overlay import flattened
from .context import Context

FILE = "port.toml"
Keys = Mapping[tuple[str, ...], Any]
"""Values by their paths. None removes a key."""


class TextError(InputError):
    def __init__(self, message: str, line: int | None) -> None:
        super().__init__(f"Line {line}: {message}" if line else message)
        self.cause, self.line = message, line


def loaded(text: str) -> Scenario:
    if len(text.encode()) > MAX_PAGE_SCENARIO_BYTES:
        raise InputError(f"The page takes scenarios of up to {MAX_PAGE_SCENARIO_BYTES:,} bytes.")
    try:
        return scenario_from(text, Path(FILE))
    except InputError as error:
        raise TextError(str(error), line_of(text, str(error))) from None


def loaded_unseen(text: str) -> Scenario:
    """For text that the page wrote from its controls, whose lines mean nothing to the user."""
    try:
        return loaded(text)
    except TextError as error:
        raise InputError(error.cause) from None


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
        table.update({key: _inline(own) for key, own in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return tomlkit.item(value)


def line_of(text: str, message: str) -> int | None:
    """The line whose key is nearest to the one that the message begins with."""
    if message.startswith("not valid TOML"):
        found = re.search(r"at line (\d+)", message)
        return int(found[1]) if found else len(text.splitlines())
    places = re.match(r"(?:[^\s:.]+(?:\.[^:.\n]+)*: )*", message)
    unknown = re.findall(r"unknown key '([^']*)'", message.partition("\n")[0])
    wanted = [*filter(None, re.split(r": |\.|\[\d+\]", places[0] if places else "")), *unknown]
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
