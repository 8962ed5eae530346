"""Typed results as JSON's plain data, and notices back from it. Only the edges of portcall call these."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from math import isfinite
from types import MappingProxyType
from typing import Any

from .notices import Notice, Place, Setting, Severity, Term

OPTIONAL = MappingProxyType({"json": "optional"})
"""A field's metadata: its key is left out when it is None."""
INLINE = MappingProxyType({"json": "inline"})
"""A field's metadata: its own keys stand among those of the dataclass that holds it."""
HIDDEN = MappingProxyType({"json": "hidden"})
"""A field's metadata: it is for the reports alone."""


def as_json(value: Any) -> Any:
    """Dataclasses become objects and arrays lists. A number that JSON lacks becomes null."""
    if isinstance(value, Enum):
        return value.value
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float):
        return float(value) if isfinite(value) else None
    if isinstance(value, Notice):
        return _notice_as_json(value)
    if isinstance(value, Term | Setting | Place):
        parts = {key: part for key, part in _fields_of(value).items() if part not in (None, False, [], {})}
        return {"kind": type(value).__name__.lower(), **parts}
    if is_dataclass(value):
        return _fields_of(value)
    if isinstance(value, Mapping):
        return {str(key): as_json(inner) for key, inner in value.items()}
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return as_json(value.tolist())
    return [as_json(inner) for inner in value] if isinstance(value, list | tuple) else str(value)


def notices_as_json(notices: Iterable[Notice]) -> dict[str, Any]:
    """The two entries that every JSON answer has."""
    listed = [_notice_as_json(notice) for notice in notices]
    return {"warnings": [notice["text"] for notice in listed], "notices": listed}


def notice_from_json(saved: Mapping[str, Any]) -> Notice:
    """It keeps its saved text, since the version that reads it may word its code otherwise, or not at all."""
    values, remedy, places = (_revived(saved.get(key)) for key in ("values", "remedy", "places"))
    return Notice(saved["code"], Severity(saved["severity"]), values or {}, remedy, tuple(places or ()), saved["text"])


def _fields_of(result: Any) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for field in fields(result):
        value, form = getattr(result, field.name), field.metadata.get("json")
        if form == "inline":
            data |= as_json(value) or {}
        elif form != "hidden" and (form != "optional" or value is not None):
            data[field.name] = as_json(value)
    return data


def _notice_as_json(notice: Notice) -> dict[str, Any]:
    data = {"code": notice.code, "severity": notice.severity, "text": notice.text, "values": notice.values}
    return as_json(data | {key: part for key, part in (("remedy", notice.remedy), ("places", notice.places)) if part})


def _revived(value: Any) -> Any:
    if isinstance(value, list):
        return [_revived(inner) for inner in value]
    if not isinstance(value, dict):
        return value
    if value.keys() >= {"code", "severity", "text", "values"}:
        return notice_from_json(value)
    parts = {key: _revived(inner) for key, inner in value.items()}
    kind = {"term": Term, "setting": Setting, "place": Place}.get(str(value.get("kind")))
    return kind(**{key: part for key, part in parts.items() if key != "kind"}) if kind else parts
