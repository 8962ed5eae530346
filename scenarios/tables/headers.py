"""What a reader tells the table about the columns that it looks for."""

from collections.abc import Mapping
from typing import NamedTuple


class Headers(NamedTuple):
    titles: Mapping[str, tuple[str, ...]]
    """For each column, the titles that stand for it. Where several match, the earlier one wins."""
    times: tuple[str, ...] = ()
    """The columns of dates, whose time of day may stand in a column of its own."""
    repeatable: tuple[str, ...] = ()
    """The columns whose title may come twice."""


HOUR_UNITS = ("h", "hr", "hrs", "hours", "horas", "utc", "lt", "local")
"""Words that may follow any header."""
