"""The marks by which Babel finds every sentence, and the filling of a sentence with its values.

`_` and `ngettext` translate and fill at once. `N_` and `Plural` only mark, for text that is kept in a table.

A field takes Python's formats, as in `{wait_h:,.1f}`, and these:

| Field | Gives |
|---|---|
| `{count:#ship}` | `1 ship` or `1,200 ships`, for a noun in `nouns.py` |
| `{names}` | A list, with commas, cut short after eight; `{names:30}` cuts it after thirty |
| `{names:quoted}`, `{names:or}`, `{names:and}` | Each in quotes, or joined so; they combine, as in `quoted or` |
| `{moment:date}`, `{moment:time}` | `2026-12-23` and `2026-12-23 06:00` |
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime
from gettext import NullTranslations
from string import Formatter
from typing import Any

from .marks import Plural
from .nouns import NOUNS

_MOST_LISTED = 8
_ENGLISH = NullTranslations()
_TRANSLATIONS = ContextVar("translations", default=_ENGLISH)


@contextmanager
def translated_by(translations: NullTranslations) -> Iterator[None]:
    token = _TRANSLATIONS.set(translations)
    try:
        yield
    finally:
        _TRANSLATIONS.reset(token)


def translate(text: str) -> str:
    """Text that `N_` has marked, with its fields left as they are."""
    return _TRANSLATIONS.get().gettext(text) if text else ""


def translate_plural(one: str, many: str, count: float) -> str:
    return _TRANSLATIONS.get().ngettext(one, many, int(count) if count == int(count) else 2)


def _(text: str, /, **values: Any) -> str:
    return fill(text, values)


def ngettext(one: str, many: str, count: float, /, **values: Any) -> str:
    """The number is also the field `count`."""
    return fill(Plural(one, many), {"count": count, **values})


def fill(marked: str | Plural, values: Any) -> str:
    text = translate_plural(*marked, values["count"]) if isinstance(marked, Plural) else translate(marked)
    return _FIELDS.vformat(text, (), values)


class _Fields(Formatter):
    def format_field(self, value: Any, spec: str) -> str:
        if spec.startswith("#"):
            number = f"{value:,g}" if value < 1e6 else f"{value:,.0f}"
            return translate_plural(*NOUNS[spec[1:]], value).format(count=number)
        if spec in ("date", "time"):
            moment = datetime.fromisoformat(value) if isinstance(value, str) else value
            return f"{moment:%Y-%m-%d}" if spec == "date" else f"{moment:%Y-%m-%d %H:%M}"
        if isinstance(value, list | tuple):
            return _listed(list(map(str, value)), spec.split())
        return format(value, spec) if spec else str(value)


def _listed(items: list[str], how: list[str]) -> str:
    most = next((int(word) for word in how if word.isdecimal()), _MOST_LISTED)
    shown = [f"'{item}'" if "quoted" in how else item for item in items[:most]]
    if len(items) > most:
        return _("{items} and {count:,} more", items=", ".join(shown), count=len(items) - most)
    if shown[1:] and "or" in how:
        return _("{items} or {last}", items=", ".join(shown[:-1]), last=shown[-1])
    if shown[1:] and "and" in how:
        return _("{items} and {last}", items=", ".join(shown[:-1]), last=shown[-1])
    return ", ".join(shown)


_FIELDS = _Fields()
