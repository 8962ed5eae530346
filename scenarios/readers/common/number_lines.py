"""Benchmark files: lines of numbers with no headers."""

import re
from pathlib import Path

import numpy as np

from ....policies.errors import refusal
from ....policies.limits import MAX_SCENARIO_BYTES
from ....policies.notices import Place, Term
from ...tables.formats.sheets import is_packed
from ...tables.formats.text import read_bytes, read_text

_LABEL = re.compile(r"^\s*(N|R|C|seed)\s*:", re.IGNORECASE)


class NumberLines:
    """A file's filled lines, to be taken one after another."""

    def __init__(self, source: str, text: str) -> None:
        self.source = source
        self.is_labelled = bool(_LABEL.match(text))
        numbered = enumerate(text.split("\n"), start=1)
        self._lines = [(number, words) for number, line in numbered if (words := _LABEL.sub("", line).split())][::-1]

    @classmethod
    def of(cls, path: Path, widest: int) -> "NumberLines | None":
        """None for a table with headers, which does not open with a line of at most `widest` numbers."""
        if is_packed(read_bytes(path, MAX_SCENARIO_BYTES)):
            return None
        text = read_text(path, MAX_SCENARIO_BYTES)
        lines = cls(str(path), text)
        head = [words for _, words in lines._lines[-2:]]
        is_numeric = all(re.fullmatch(r"[-+.\d]+", word) for words in head for word in words)
        return lines if head and lines.width <= widest and is_numeric else None

    @property
    def width(self) -> int:
        """How many numbers the next line holds, and 0 at the end."""
        return len(self._lines[-1][1]) if self._lines else 0

    @property
    def place(self) -> Place:
        return Place(self.source, self._lines[-1][0] if self._lines else None)

    def take(self, count: int, what: Term, *, surplus: bool = False) -> np.ndarray:
        if not self._lines:
            raise refusal("benchmark-file-cut-short", self.source, what=what)
        place, words = self.place, self._lines.pop()[1]
        if len(words) < count or (len(words) > count and not surplus):
            raise refusal("benchmark-line-length", place, found=len(words), what=what, needed=count)
        for word in words:
            if not re.fullmatch(r"\+?\d{1,12}(\.\d*)?", word):
                raise refusal("benchmark-number-invalid", place, word=word, what=what)
        return np.array(words[:count], dtype=float)

    def counts(self, count: int, what: Term) -> list[int]:
        place, values = self.place, self.take(count, what)
        if (values < 1).any() or (values % 1).any():
            raise refusal("benchmark-count-invalid", place, what=what)
        return [int(value) for value in values]
