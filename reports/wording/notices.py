"""A notice in words, for the command line or for the page."""

from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

from ...policies.notices import Notice, Place, Setting, Term
from . import messages
from .marks import Message, Plural
from .settings import setting_in_words
from .translation import _, fill, ngettext


@cache
def subjects() -> list[ModuleType]:
    return [import_module(f"{messages.__name__}.{found.name}") for found in iter_modules(messages.__path__)]


@cache
def catalogue() -> dict[str, Message]:
    return {code: message for subject in subjects() for code, message in subject.MESSAGES.items()}


@cache
def glossary() -> dict[str, str | Plural | Callable[..., str]]:
    """A title that has to be worked out has a function, which takes the term's values."""
    return {code: text for subject in subjects() for code, text in getattr(subject, "TERMS", {}).items()}


def words(thing: Notice | Place | Setting | Term, on_page: bool = False) -> str:
    if isinstance(thing, Notice):
        return _sentences(thing, on_page, with_advice=True)
    if isinstance(thing, Setting):
        return setting_in_words(thing, on_page)
    if isinstance(thing, Term):
        entry = glossary()[thing.code]
        return entry(**thing.values) if callable(entry) else fill(entry, _worded(thing.values, on_page))
    parts = [
        thing.file,
        None if thing.line is None else _("line {number}", number=thing.line),
        None if thing.column is None else _("column '{title}'", title=thing.column),
        thing.key,
        *(words(part, on_page) for part in (thing.setting, thing.subject) if part),
    ]
    return ", ".join(part for part in parts if part)


def for_a_reader(notice: Notice) -> str:
    """Without advice that names a setting, which is for whoever runs the tool."""
    return _sentences(notice, on_page=False, with_advice=not notice.remedy)


def _sentences(notice: Notice, on_page: bool, with_advice: bool) -> str:
    try:
        message, values = catalogue()[notice.code], _worded({**notice.values, "remedy": notice.remedy}, on_page)
        said = [fill(message.text, values), fill(message.advice, values) if with_advice else ""]
        if more := notice.values.get("more_alike"):
            said.append(ngettext("{count} more is like this.", "{count} more are like this.", more))
        places = [words(place, on_page) for place in notice.places]
    except (KeyError, TypeError, ValueError):
        if notice._saved_text:  # noqa: SLF001 - Another version's notice may have other values than ours.
            return notice.text
        raise
    return ": ".join([*places, " ".join(part.strip() for part in said if part)])


def _worded(value: Any, on_page: bool) -> Any:
    if isinstance(value, Notice | Place | Setting | Term):
        return words(value, on_page)
    if isinstance(value, Mapping):
        return {key: _worded(inner, on_page) for key, inner in value.items()}
    return [_worded(inner, on_page) for inner in value] if isinstance(value, list | tuple) else value
