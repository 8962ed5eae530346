"""What one cell holds, if it is a number or nothing."""

import re

from ..formats.sheets import Cell, as_text

BLANKS = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "n/d", "nan", "nat", "null", "none"}


_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF0B, 0xFF1A)}
"""Full-width signs, marks and digits, to the usual ones."""
_SHAPES = {
    mark: re.compile(
        rf"[+-]?(\d+|[1-9]\d{{0,2}}([{group} '’]\d{{3}})+|(?=\{mark}\d))(\{mark}\d*)?([eE][+-]?\d{{1,2}})?"
    )
    for mark, group in ((".", ","), (",", "."))
}


def is_blank(cell: Cell) -> bool:
    return as_text(cell).lower() in BLANKS


def as_number(cell: Cell, mark: str) -> float | None:
    if isinstance(cell, float):
        return cell
    text = as_text(cell).replace("\u2212", "-").removeprefix("'")
    text = text if text.isascii() else text.translate(_NARROW)
    if not _SHAPES[mark].fullmatch(text):
        return None
    return float(re.sub(rf"[^\d\{mark}eE+-]", "", text).replace(",", "."))
