"""What people call the port of a log."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

from ....policies.notices import term
from ...tables.formats.text import folded
from ...tables.table import Table
from .rows import labels

_SAYS_NOTHING = re.compile(
    r"(\d|\W|_|calls?|logs?|ports?|ships?|vessels?|berths?|data|export|report|book|sheet|table|final|copy|my|"
    r"atracac(ao|oes)|escalas?)*"
)
"""A file's name that has only these words names no port."""


def names_by_code(table: Table) -> dict[str, str]:
    """Where a log has a port's name beside its code, as ANTAQ's have. Without a column of codes, the code is ""."""
    if "port name" not in table.cells:
        return {}
    names: dict[str, set[str]] = {}
    for code, name in set(zip(labels(table, "terminal", ""), labels(table, "port name", ""), strict=True)):
        names.setdefault(code, set()).update(filter(None, [name]))
    return {code: min(spellings) for code, spellings in sorted(names.items()) if len(spellings) == 1}


def port_name(source: str, terminals: Collection[str], names: Mapping[str, str]) -> str:
    """The name that the log gives it, or failing that the file's name in words."""
    found = {names.get(code, code) for code in terminals} - {""}
    if len(found) == 1:
        return found.pop()
    file = Path(source.split(", ", maxsplit=1)[0])
    if _SAYS_NOTHING.fullmatch(folded(file.stem)[:60]):
        return str(term("terminals-in-log" if found else "port-in-log", file=file.name))
    words = re.sub(r"_|(?<!\d)-|-(?!\d)", " ", file.stem).split()
    return " ".join(word.capitalize() if word.islower() else word for word in words)
