"""The `--where` conditions. They ignore letter case and accents."""

from collections import Counter
from collections.abc import Callable
from functools import cache

from ...policies.errors import InputError, refusal, suggest
from ...policies.notices import Notice, Place, doubt, setting
from .formats.sheets import Cell, as_text
from .formats.text import folded
from .options import TableOptions


class Filters:
    """A column that ends in "!", as from COLUMN!=VALUE, drops the rows with that value."""

    def __init__(self, options: TableOptions) -> None:
        self.where = where = options.where
        self._option = options.hint("where")
        self.seen: dict[str, Counter[Cell]] = {column: Counter() for column, _ in where}

    def bound_to(self, titles: list[str], positions: dict[str, int], source: str) -> Callable[[list[Cell]], bool]:
        plain = positions | {folded(title): at for at, title in enumerate(titles)}
        tests = []
        for column, seen in self.seen.items():
            if folded(column) not in plain:
                raise refusal(
                    "filter-column-unknown",
                    Place(source, setting=self._option),
                    column=column,
                    suggestion=suggest(column, titles),
                )
            if column.endswith(("<", ">", "~")) and column not in titles:
                raise refusal("filter-comparison-unknown", self._option, remedy=setting("period"), column=column)
            wanted = {folded(value) for name, value in self.where if name == column}
            tests.append((plain[folded(column)], wanted, column.endswith("!") and column not in titles, seen))
        fold = cache(lambda cell: folded(as_text(cell)))

        def keep(row: list[Cell]) -> bool:
            kept = True
            for at, wanted, drops, seen in tests:
                seen[row[at]] += 1
                kept = kept and (fold(row[at]) in wanted) != drops
            return kept

        return keep

    def unused(self) -> list[Notice]:
        values = {column: [as_text(cell) for cell in seen] for column, seen in self.seen.items() if "!" in column}
        return [
            doubt(
                "filter-drops-nothing",
                self._option,
                column=column,
                value=value,
                suggestion=suggest(value, values[column][:5000]),
            )
            for column, value in self.where
            if column in values and folded(value) not in map(folded, values[column])
        ]

    def explain_nothing(self, source: str) -> InputError:
        if not any(self.seen.values()):
            return refusal("table-without-rows", source)
        place = Place(source, setting=self._option)
        for column, value in self.where:
            values = [as_text(cell) for cell, _ in self.seen[column].most_common(5000)]
            if folded(value) not in map(folded, values) and not column.endswith("!"):
                return refusal(
                    "filter-selects-nothing", place, column=column, value=value, suggestion=suggest(value, values)
                )
        return refusal("filters-exclude-each-other", place)
