"""The rows of a CSV or TSV file."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from ....policies.errors import refusal
from ....policies.limits import MAX_LINE_BYTES, MAX_TABLE_COLUMNS
from ....policies.notices import Place
from .sheet_rows import Row, Sheet
from .sizes import Tally, check_columns
from .text import encoding_of

_SEPARATORS = "\t;|,"
_HEAD_LINES = 200


def counted_lines(chunks: Iterable[bytes], source: str, tally: Tally) -> Iterator[bytes]:
    """The same chunks, stopped as soon as their lines pass a limit."""
    width = line = unended = 0
    for chunk in chunks:
        if not width:
            encoding_of(chunk[:2000], source)  # What is not text at all is told so, whatever its size.
        codes = np.frombuffer(chunk, np.uint8)
        ends = np.flatnonzero(codes == ord("\n"))
        if np.count_nonzero(returns := codes == ord("\r")) > 2 * len(ends) + 2:
            ends = np.flatnonzero(returns)
        lengths = np.diff(ends, prepend=-1 - unended, append=len(chunk)) - 1
        if lengths.max() > MAX_LINE_BYTES:
            raise refusal("line-too-long", Place(source, line + int(lengths.argmax()) + 1), limit=MAX_LINE_BYTES)
        width = width or _width(chunk)
        line, unended = line + len(ends), int(lengths[-1])
        filled = int(np.count_nonzero(lengths[:-1] > width))  # Excel may write a million rows of bare separators.
        tally.add_rows(source, filled, width)
        tally.add_rows(source, len(ends) - filled, 1)
        yield chunk


def _width(start: bytes) -> int:
    head = list(islice(io.StringIO(start.replace(b"\0", b"").decode("latin-1"), newline=""), _HEAD_LINES))
    try:
        return max([1, *map(len, csv.reader(head, delimiter=_separator(head), skipinitialspace=True))])
    except csv.Error:
        return 1  # Reading the rows will give the place.


def delimited_sheet(data: bytes, source: str) -> Sheet:
    encoding = encoding_of(data, source)

    def lines() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace", newline="")

    head = list(islice(lines(), _HEAD_LINES))
    declared = re.fullmatch(r'"?sep=([^\r\n"])"?\s*', head[0], re.IGNORECASE) if head else None
    separator = declared[1] if declared else _separator(head)

    def rows() -> Iterator[Row]:
        reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
        line = 1
        try:
            for cells in reader:
                if reader.line_num > line and any(_swallowed_rows(cell, separator) for cell in cells):
                    raise refusal("quotation-not-closed", Place(source, line))
                if len(cells) > MAX_TABLE_COLUMNS:
                    check_columns(Place(source, line), len(cells))
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise refusal("csv-unreadable", Place(source, line), cause=str(error)) from None

    return Sheet(source, islice(rows(), 1 if declared else 0, None), separator)


def _swallowed_rows(cell: str, separator: str) -> bool:
    return any(part.count(separator) >= 2 for part in cell.splitlines()[1:])


def _separator(head: list[str]) -> str:
    return max(_SEPARATORS, key=lambda mark: _evenness(head, mark))


def _evenness(lines: list[str], separator: str) -> int:
    """How many lines this separator splits into the same number of cells."""
    try:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator) if len(row) > 1)
    except csv.Error:
        return 0
    return max(widths.values(), default=0)
