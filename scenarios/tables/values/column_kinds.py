"""What a cell or a column holds, judged from its contents alone."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from ..formats.sheets import Cell, as_text
from .cells import as_number, is_blank
from .dates import as_moment, from_epoch

Kind = Literal["time", "clock", "number", "text", "blank"]
"""A `time` has a date, and a `clock` is a time of day without one."""

_CLOCK = re.compile(
    r"([01]?\d|2[0-4])[:h][0-5]\d(:[0-5]\d(\.\d+)?)?\s*([ap]\.?m\.?|h|hrs|lt|uhr|z|utc|gmt)?", re.IGNORECASE
)


def is_number(cell: Cell) -> bool:
    return as_number(cell, ".") is not None or as_number(cell, ",") is not None


def date_text(cell: Cell) -> str:
    """The cell as text, with a count of seconds since 1970 written as its date."""
    text = as_text(cell)
    return (len(text) in (10, 13) and text.isascii() and text.isdigit() and from_epoch(float(text))) or text


@lru_cache(maxsize=20_000)
def kind_of(cell: Cell) -> Kind:
    text = as_text(cell)
    if is_blank(cell):
        return "blank"
    if _CLOCK.fullmatch(text):
        return "clock"
    if is_number(cell):
        is_compact = text.isdigit() and len(text) in (8, 10, 12, 13, 14)
        return "time" if is_compact and as_moment(date_text(cell), {}) else "number"
    is_wordy = len(re.findall(r"[^\W\d]", text)) > 22  # A title that holds a date is no date.
    return "time" if not is_wordy and as_moment(text, {}) else "text"


def kind_of_column(cells: Iterable[Cell]) -> Kind:
    """That of most of its filled cells."""
    kinds = Counter(kind for cell in cells if (kind := kind_of(cell)) != "blank")
    return kinds.most_common(1)[0][0] if kinds else "blank"


def lacks_time_of_day(cells: Iterable[Cell]) -> bool:
    """Whether most of these dates stand at midnight."""
    hours = [moment.hour for cell in cells if (moment := as_moment(date_text(cell), {}))]
    return hours.count(0) > len(hours) / 2
