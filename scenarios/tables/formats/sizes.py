"""The running size of the files that are read together, held against the limits."""

from collections import defaultdict

from ....policies import limits
from ....policies.errors import refusal
from ....policies.notices import Where, term


class Tally:
    def __init__(self) -> None:
        self._totals = defaultdict[str, float](float)

    def add_file(self, source: str, count: int = 1) -> None:
        self._add(source, count, limits.MAX_TABLE_FILES, "size-in-files", "too-many-table-files")

    def add_bytes(self, source: str, count: int) -> None:
        self._add(source, count / 1e6, limits.MAX_TABLE_BYTES / 1e6, "size-unpacked", "table-too-large")

    def add_rows(self, source: str, rows: int, columns: int) -> None:
        check_columns(source, columns)
        self._add(source, rows, limits.MAX_TABLE_ROWS, "size-in-rows", "table-too-long")
        self._add(source, rows * columns, limits.MAX_TABLE_CELLS, "size-in-cells", "table-too-large")

    def add_workbook_bytes(self, source: str, count: int) -> None:
        self._add(source, count / 1e6, limits.MAX_WORKBOOK_BYTES / 1e6, "size-of-workbook")

    def add_workbook_cells(self, source: str, count: int) -> None:
        self._add(source, count, limits.MAX_WORKBOOK_CELLS, "size-in-workbook-cells")

    def add_json(self, source: str, size: int, values: int, objects: int) -> None:
        self._add(source, size / 1e6, limits.MAX_JSON_BYTES / 1e6, "size-of-json")
        self._add(source, values, limits.MAX_JSON_VALUES, "size-in-json-values")
        self._add(source, objects, limits.MAX_JSON_OBJECTS, "size-in-json-objects")

    def _add(self, source: str, count: float, limit: float, measure: str, code: str = "too-large-unless-csv") -> None:
        """`measure` is the code of a term, and `code` that of the refusal."""
        self._totals[measure] += count
        self._totals[f"{measure} {source}"] += count
        if self._totals[measure] > limit:
            size, is_over_alone = term(measure, limit=limit), self._totals[f"{measure} {source}"] > limit
            raise refusal(code, source, limit=size if is_over_alone else term("size-with-earlier-files", size=size))


def check_columns(where: Where, columns: int) -> None:
    if columns > limits.MAX_TABLE_COLUMNS:
        raise refusal("too-many-table-columns", where, columns=columns, limit=limits.MAX_TABLE_COLUMNS)
