"""JSON and JSON Lines: recognised, counted and parsed, with the line on which each object opens."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ....policies.errors import refusal
from ....policies.notices import Place, term
from .sizes import Tally
from .text import encoding_of

JSON_SUFFIXES = (".json", ".jsonl", ".ndjson", ".geojson")
_OPENING = re.compile(rb'\{\s*["}]|\[\s*[\[{"\]]')
_SPACE = re.compile(r"[\s\x1e\x1a\ufeff]*")
_TO_BRACE = re.compile(r'(?:[^"{}]++|"(?:[^"\\]++|\\.)*+")*+([{}]|\Z)')


@dataclass(frozen=True)
class Document:
    root: Any
    lines: dict[int, int]
    """The line of each object, by its `id`."""


def is_json(head: bytes, name: str) -> bool:
    start = head[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe\x1e \t\r\n")
    is_meant = name.lower().endswith(JSON_SUFFIXES) and start.startswith((b"[", b"{", b"/", b"`"))
    return is_meant or bool(_OPENING.match(start))


def counted_values(chunks: Iterable[bytes], source: str, tally: Tally) -> Iterator[bytes]:
    """The same chunks, stopped as soon as they pass a limit."""
    for chunk in chunks:
        tally.add_json(source, len(chunk), values=chunk.count(b","), objects=chunk.count(b"{") + chunk.count(b"["))
        yield chunk


def parse_json(data: bytes, source: str) -> Document:
    """Several values, one after another, are taken as an array of them."""
    text = data.decode(encoding_of(data, source), errors="replace")
    objects, repeated = list[dict[str, Any]](), list[tuple[int, str]]()

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        objects.append(found := dict(pairs))
        if len(found) < len(pairs):
            repeated.extend((id(found), key) for key, value in pairs if found[key] != value)
        return found

    decoder = json.JSONDecoder(
        object_pairs_hook=as_object, parse_int=_whole_number, parse_constant=lambda _: None, strict=False
    )
    values, at = [], 0
    try:
        while (space := _SPACE.match(text, at)) and space.end() < len(text):
            value, at = decoder.raw_decode(text, space.end())
            values.append(value)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = error.msg[0].lower() + re.sub(r"( starting)? at$", "", error.msg[1:])
        where = Place(source, error.lineno, subject=term("character-in-line", number=error.colno))
        raise refusal("json-cut-short" if is_cut else "json-invalid", where, cause=cause) from None
    lines = dict(zip(map(id, objects), _opening_lines(text), strict=False))
    for place, key in repeated:
        raise refusal("json-key-repeated", Place(source, lines[place]), key=key)
    return Document(values[0] if len(values) == 1 else values, lines)


def _whole_number(digits: str) -> float | str:
    """A long one is an identifier, and a float would lose its last digits."""
    return float(digits) if len(digits) <= 15 else digits


def _opening_lines(text: str) -> Iterator[int]:
    """In the order in which the objects close, as the decoder meets them."""
    line, unclosed = 1, []
    for stretch in _TO_BRACE.finditer(text):
        line += text.count("\n", *stretch.span())
        if stretch[1] == "{":
            unclosed.append(line)
        elif stretch[1]:
            yield unclosed.pop()
