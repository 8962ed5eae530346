"""What a reader tells the table about the columns that it looks for, and how titles are matched to them."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from .formats.text import folded
from .values.units import unit_named

HOUR_UNITS = ("h", "hr", "hrs", "hours", "horas", "utc", "lt", "local")
"""Words that may follow any header."""
_CLOCKS = re.compile(r"(utc|gmt|lst|ldt|lt|local( time)?|[dmyhs ]{6,})( \w+)?")


class Headers(NamedTuple):
    titles: Mapping[str, tuple[str, ...]]
    """For each column, the titles that stand for it. Where several match, the earlier one wins."""
    times: tuple[str, ...] = ()
    """The columns of dates, whose time of day may stand in a column of its own."""
    repeatable: tuple[str, ...] = ()
    """The columns whose title may come twice."""
    complete: tuple[str, ...] = ()
    """A table that lacks one of these may take several rows for a record, and its reader decides from the contents.

    So it is taken if it has times at all, keeps its other columns, and is left for the reader to filter."""
    misleading: re.Pattern[str] | None = None
    """Words with which a title never stands for a column by its last part alone."""
    takes_units_row: bool = False
    """Whether its reader applies a row of units under the header."""


def words_of(title: str) -> list[str]:
    """Also where they are run together, as in `ArrivalDate`."""
    return folded(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", title)).split()


def squeezed(title: str) -> str:
    return folded(title).replace(" ", "")


def match_titles(titles: list[str], known: Headers, mapped: Mapping[str, str]) -> dict[str, int]:
    """The place of each column. A title counts as it is, then without its unit, then by the last part of `a.b`."""
    plain = {squeezed(title): at for at, title in enumerate(titles)}
    positions = {column: plain[squeezed(title)] for column, title in mapped.items() if squeezed(title) in plain}
    lasts = Counter(squeezed(title.rpartition(".")[2]) for title in titles)
    nested = {
        last: at
        for at, title in enumerate(titles)
        if re.search(r"\w\.\w", title) and lasts[last := squeezed(title.rpartition(".")[2])] == 1 and last != "name"
        if not (known.misleading and known.misleading.search(" ".join(words_of(title))))
    }
    for forms in (plain, {squeezed(_without_unit(title)): at for at, title in enumerate(titles)}, nested):
        for column, names in known.titles.items():
            found = (
                forms[name] for name in _spellings(names) if name in forms and forms[name] not in positions.values()
            )
            if column not in positions and (at := next(found, None)) is not None:
                positions[column] = at
    return positions


def _without_unit(title: str) -> str:
    found = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]|(.+?)(?:[ _]in)?[ _,]+(\w+)", title[:200])
    if not found:
        return title
    name, unit = found[1] or found[3], found[2] or found[4]
    is_unit = any(unit_named(unit, quantity) for quantity in ("length", "mass", "duration"))
    return name if is_unit or _CLOCKS.fullmatch(folded(unit)) else title


@cache
def _spellings(names: tuple[str, ...]) -> list[str]:
    return [name.replace(" ", "") + unit for name in names for unit in ("", *HOUR_UNITS)]
