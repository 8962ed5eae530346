"""Marks for text that is kept in a table, and translated when it is used."""

from typing import NamedTuple


def N_(text: str) -> str:
    return text


class Plural(NamedTuple):
    """Two forms, of which the value `count` chooses one."""

    one: str
    many: str


class Message(NamedTuple):
    """The words of one code of notice."""

    text: str | Plural
    """What is so, in whole sentences."""
    advice: str | Plural = ""
    """What to do, which follows the text. `{remedy}` is the notice's setting, as a flag, a key or a control."""
    manual: str = ""
    """What to do, for the manual alone, where the text needs no advice after it."""
