"""The berths that a line-up's cells name, however they are spelt."""

import re
from collections.abc import Sequence

from ...tables.formats.text import folded
from ...tables.table import Table
from ...tables.values.cells import is_blank

_NO_BERTH = re.compile(
    r"t ?b ?[acdn]|to be \w+|any( berth)?|either|open|unassigned|not \w+|pending|waiting|(a|por) (definir|confirmar)|"
    r"(at |outer |inner )?(anchor|anch|anchorage|roads|fundeadouro|fundeio|fondeadero|fondeo|rada|rade|reede)"
    r"( \w{1,2})?|ao largo|at sea"
)
_LEADING_WORDS = re.compile(r"^((berth|berco|atraque|liegeplatz|ligplaats|poste|no|nr|n(?= )) ?(?=\d|\b\w))+")
_EXCEL_ERROR = re.compile(r"#\D.*[!?]")
_OR = re.compile(r"\s+(?:or|ou|o|oder)\s+", re.IGNORECASE)
_SLASH = re.compile(r"\s*[/,;|]\s*")


def berth_key(label: str) -> str:
    """The same for "Berth 1", "No. 01" and "1"."""
    return re.sub(r"(?<!\d)0+(?=\d)|(?<!\d) | (?!\d)", "", _LEADING_WORDS.sub("", folded(label))) or label


def berth_choices(table: Table, names: Sequence[str] = ()) -> list[list[str]]:
    """For each ship, the berth that it lies at, or those that it may have. "TBA" and "Anchorage" name none.

    "1/2" is a choice if one of the two is known as a berth, and otherwise a berth's name. The port's `names` go first.
    """
    port_keys = {berth_key(name) for name in names}

    def named(label: str) -> str:
        is_none = (
            is_blank(label) or _EXCEL_ERROR.fullmatch(label) or not folded(label) or _NO_BERTH.fullmatch(folded(label))
        )
        return "" if is_none and berth_key(label) not in port_keys else label

    labels = [
        named(one) or named(other) for one, other in zip(table.text("pinned_berth"), table.text("berth"), strict=True)
    ]
    known = port_keys | {berth_key(word) for name in names for word in name.split()[-1:]} | set(map(berth_key, labels))

    def choices(label: str) -> list[str]:
        if berth_key(label) in port_keys:
            return [label]
        parts = _SLASH.split(label)
        return parts if all(parts) and known & set(map(berth_key, parts)) else [label]

    return [
        [label] if berth_key(label) in port_keys else [part for one in _OR.split(label) if one for part in choices(one)]
        for label in labels
    ]


def berths_named(table: Table, count: int | None) -> list[str]:
    """The line-up's own labels name plain berths. Numbers from 1 leave room for those at which no ship lies."""
    spellings: dict[str, str] = {}
    for label in (label for choices in berth_choices(table) for label in choices):
        spellings.setdefault(berth_key(label), label)
    labels = [spellings[key] for key in sorted(spellings, key=lambda key: (len(key), key))]
    if labels and all(label.isdecimal() for label in labels) and max(map(int, labels)) <= (count or 2 * len(labels)):
        return [str(at + 1) for at in range(count or max(map(int, labels)))] if min(map(int, labels)) else labels
    spare = [f"free {at + 1}" for at in range((count or 0) - len(labels))]
    return labels + spare if labels else []


def find_berth(label: str, names: Sequence[str]) -> int | None:
    """By its name, by the end of its name, or by its number from 1."""
    key, is_numbered = berth_key(label), any(name[-1:].isdigit() for name in names)
    for found in (
        [at for at, name in enumerate(names) if folded(name) == folded(label)],
        [at for at, name in enumerate(names) if berth_key(name) == key],
        [at for at, name in enumerate(names) if [*map(berth_key, folded(name).split()[-1:])] == [key]],
        [int(key) - 1] if key.isdecimal() and 1 <= int(key) <= len(names) and not is_numbered else [],
    ):
        if len(found) == 1:
            return found[0]
    return None
