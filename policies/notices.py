"""What portcall has to tell its user, as data: a note, a doubt or the cause of a refusal.

Every layer raises notices, so they live in the lowest. Their words are made in `reports/wording/`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any, Self


class Severity(StrEnum):
    """How much a notice matters."""

    NOTE = "note"
    """Routine: it could not change a decision."""
    DOUBT = "doubt"
    """It could change a decision, and stands beside the answer."""
    BLOCKING = "blocking"
    """There is no answer to rely on until it is dealt with."""


@cache
def _wording() -> ModuleType:
    """The one call upwards. A released `.warnings` or error is a sentence, in whichever layer it is asked for."""
    return import_module("..reports.wording.notices", __package__)


class _Worded:
    def __str__(self) -> str:
        return str(_wording().words(self))


@dataclass(frozen=True)
class Term(_Worded):
    """A name or noun phrase of ours, such as a column's role or a case's title, for a value or a place."""

    code: str
    values: Mapping[str, Any] = field(default_factory=dict, hash=False)


def term(code: str, /, **values: Any) -> Term:
    return Term(code, values)


@dataclass(frozen=True)
class Setting(_Worded):
    """Something that a user can set: a command's option without its dashes, or a scenario's dotted key."""

    name: str
    choices: tuple[Any, ...] = field(default=(), hash=False)
    """Values to try, each an alternative. One for `column`, `where` or the like is a mapping."""
    in_scenario: bool = False
    """Whether it is a key of a scenario, although a command has an option of that name."""


def setting(name: str, *choices: Any, in_scenario: bool = False) -> Setting:
    return Setting(name, choices, in_scenario)


@dataclass(frozen=True)
class Place(_Worded):
    """Where a fault lies. It is put before the sentence, so a user's title never has to fit into one."""

    file: str | None = None
    line: int | None = None
    column: str | None = None
    key: str | None = None
    """A dotted key of a scenario, or a function's argument."""
    setting: Setting | None = None
    subject: Term | None = None
    """Anything else, such as a case, a policy or a group of berths."""


Where = Place | Setting | Term | str | None
"""A place, or the one part that it has. Text is a file's name."""


def _places(where: Where) -> tuple[Place, ...]:
    if isinstance(where, Setting):
        return (Place(setting=where),)
    if isinstance(where, Term):
        return (Place(subject=where),)
    return (where,) if isinstance(where, Place) else (Place(where),) if where else ()


@dataclass(frozen=True, eq=False)
class Notice(_Worded):
    """One thing that a user should know. Two are equal if they read the same."""

    code: str
    """What kind of notice it is. Codes are stable, and the manual lists them."""
    severity: Severity
    values: Mapping[str, Any] = field(default_factory=dict)
    """The figures and names that its sentence states."""
    remedy: Setting | None = None
    """The setting that would deal with it, if there is one."""
    places: tuple[Place, ...] = ()
    """Where it applies, the widest first."""
    _saved_text: str | None = field(default=None, repr=False)

    @property
    def text(self) -> str:
        """Its place, what it says and what to do, as the command line words them."""
        return self._saved_text or str(self)

    def _at(self, where: Where) -> Self:
        return replace(self, places=_places(where) + self.places, _saved_text=None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notice) and (self.code, self.text) == (other.code, other.text)

    def __hash__(self) -> int:
        return hash((self.code, self.text))


def note(code: str, where: Where = None, /, *, remedy: Setting | None = None, **values: Any) -> Notice:
    return Notice(code, Severity.NOTE, values, remedy, _places(where))


def doubt(code: str, where: Where = None, /, *, remedy: Setting | None = None, **values: Any) -> Notice:
    return Notice(code, Severity.DOUBT, values, remedy, _places(where))


def blocking(code: str, where: Where = None, /, *, remedy: Setting | None = None, **values: Any) -> Notice:
    return Notice(code, Severity.BLOCKING, values, remedy, _places(where))


def at(where: Where, notice: Notice) -> Notice:
    """The same notice, inside a wider place."""
    return notice._at(where)  # noqa: SLF001


def as_given(text: str, severity: Severity = Severity.DOUBT) -> Notice:
    """A sentence that is not ours to word: one from a user's own code, or one that an earlier release saved."""
    return Notice("as-given", severity, {"text": text})


def texts(notices: Iterable[Notice]) -> list[str]:
    """The released form of notices, which is what `warnings` holds."""
    return [notice.text for notice in notices]
