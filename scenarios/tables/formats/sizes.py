"""The running size of the files that are read together, held against the limits."""

from collections import defaultdict

from ....policies import limits
from ....policies.errors import InputError

_SHORTEN = "Keep a shorter period, or fewer columns."
_USE_CSV = "Save the table as CSV, which may be larger, or keep a shorter period."


class Tally:
    def __init__(self) -> None:
        self._totals = defaultdict[str, float](float)

    def add_file(self, source: str, count: int = 1) -> None:
        self._add(source, count, limits.MAX_TABLE_FILES, "files and sheets", "Join them into fewer.")

    def add_bytes(self, source: str, count: int) -> None:
        self._add(source, count / 1e6, limits.MAX_TABLE_BYTES / 1e6, "MB when unpacked", _SHORTEN)

    def add_rows(self, source: str, rows: int, columns: int) -> None:
        check_columns(source, columns)
        self._add(source, rows, limits.MAX_TABLE_ROWS, "rows", "Keep a shorter period.")
        self._add(source, rows * columns, limits.MAX_TABLE_CELLS, "cells", _SHORTEN)

    def add_workbook_bytes(self, source: str, count: int) -> None:
        self._add(source, count / 1e6, limits.MAX_WORKBOOK_BYTES / 1e6, "MB in an unpacked workbook", _USE_CSV)

    def add_workbook_cells(self, source: str, count: int) -> None:
        self._add(source, count, limits.MAX_WORKBOOK_CELLS, "cells in a workbook", _USE_CSV)

    def add_json(self, source: str, size: int, values: int, objects: int) -> None:
        self._add(source, size / 1e6, limits.MAX_JSON_BYTES / 1e6, "MB of JSON", _USE_CSV)
        self._add(source, values, limits.MAX_JSON_VALUES, "values in JSON", _USE_CSV)
        self._add(source, objects, limits.MAX_JSON_OBJECTS, "objects and arrays in JSON", _USE_CSV)

    def _add(self, source: str, count: float, limit: float, what: str, fix: str) -> None:
        self._totals[what] += count
        self._totals[f"{what} {source}"] += count
        if self._totals[what] > limit:
            others = ", with what is read before it" * (self._totals[f"{what} {source}"] <= limit)
            raise InputError(f"{source}: is over the limit of {limit:,.0f} {what}{others}. {fix}")


def check_columns(place: str, columns: int) -> None:
    if columns > limits.MAX_TABLE_COLUMNS:
        raise InputError(
            f"{place}: has {columns:,} columns, over the limit of {limits.MAX_TABLE_COLUMNS:,}. "
            "Keep only the columns that are needed."
        )
