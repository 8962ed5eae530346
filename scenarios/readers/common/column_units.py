"""The unit of each measured column: from a key, its cells, a column or row of units, or its header."""

import re
from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from ....policies.errors import refusal, suggest
from ....policies.notices import Place, Term, doubt, term
from ...schema.distributions import Floats
from ...tables.formats.sheets import Cell, as_text
from ...tables.headers import words_of
from ...tables.table import Table
from ...tables.values.cells import is_blank
from ...tables.values.units import HOURS, METRES, TONNES, Quantity, Unit, symbols, unit_in, unit_named, unit_terms
from .headers import PER_BERTH

_QUANTITIES: dict[str, Quantity] = {
    **dict.fromkeys(("handling", "arrival", "berthing", "departure", "deadline", "due"), "duration"),
    **dict.fromkeys(("time", "start", "end", "pinned_time", "berthed", "laytime"), "duration"),
    **dict.fromkeys(("length", "draught", "level", "position"), "length"),
    **dict.fromkeys(("cargo", "gross", "vgm"), "mass"),
}
_USUAL: dict[Quantity, Unit] = {"duration": HOURS, "length": METRES, "mass": TONNES}
_UNIT_WORDS = {"unit", "units", "uom", "unitname", "unidade", "unidad", "unidades", "unite", "einheit", "eenheid"}
_FILLERS = {"of", "measure", "measurement", "name", "de", "medida", "meta", "metadata", "value"}
_WITH_UNIT = re.compile(r"([-+\u2212]?[\d.,' ]*\d)\s*([^\W\d][^\d]*)")


def quantity_of(column: str) -> Quantity | None:
    return _QUANTITIES.get("handling" if column.startswith(PER_BERTH) else column)


def _in_words(quantity: Quantity) -> Term:
    return term(f"quantity-of-{quantity}")


def check_given_units(given: Mapping[str, str], columns: Sequence[str]) -> None:
    """`given` is a scenario's key `units`."""
    measured = {column: quantity for column in columns if (quantity := quantity_of(column))}
    for column, word in given.items():
        if column not in measured:
            raise refusal("unit-column-unknown", Place(key=f"units.{column}"), suggestion=suggest(column, measured))
        if not unit_named(word, measured[column]):
            raise refusal(
                "unit-unknown",
                Place(key=f"units.{column}"),
                given=word,
                quantity=_in_words(measured[column]),
                units=symbols(measured[column]),
            )


def release_misnamed(table: Table) -> None:
    """A header whose unit measures something else, such as "weight (t)" or "length (days)", is not our column."""
    for column, title in list(table.headers.items()):
        wanted = quantity_of(column)
        if column in table.options.columns or column.startswith(PER_BERTH) or len(words_of(title)) < 2:
            continue
        if table.kinds.get(title) != "number" or (wanted and unit_in(title, wanted)):
            continue
        if other := next((quantity for quantity in _USUAL if unit_in(title, quantity)), None):
            if column in ("handling", "arrival", "time", "level", "start", "end"):
                raise refusal(
                    "unit-of-another-quantity",
                    table.source,
                    title=title,
                    found=_in_words(other),
                    column=column,
                    wanted=_in_words(wanted or other),
                    units=symbols(wanted or other),
                )
            table.release(column)


def unit_factors(table: Table, columns: Sequence[str], given: Mapping[str, str]) -> dict[str, Floats]:
    """What turns each row of these columns into hours, metres or tonnes. Cells such as "12 ft" lose their unit."""
    factors = {}
    for column in columns:
        if quantity := quantity_of(column):
            in_row = table.units_row.get(table.headers[column], "")
            units = _units_by_row(table, column, quantity, given.get(column), unit_in(in_row, quantity))
            table.units[column] = " and ".join(unit.name for unit in dict.fromkeys(units))
            factors[column] = np.array([unit.factor for unit in units])
    return factors


def _units_by_row(table: Table, column: str, quantity: Quantity, key: str | None, in_row: Unit | None) -> list[Unit]:
    title = table.headers[column]
    if column.startswith(PER_BERTH):  # A berth may be called D or S.
        title = " ".join(re.findall(r"[(\[].*?[)\]]", title))
    stated, given = unit_in(title, quantity) or in_row, unit_named(key or "", quantity)
    if given and stated not in (None, given):
        table.notes.append(
            doubt("unit-overridden", table.source, title=table.headers[column], units=unit_terms(given.name))
        )
    beside = None if given else _units_column(table, column, quantity, is_stated=bool(stated))

    @cache
    def split(cell: Cell) -> tuple[Cell, Unit | None]:
        found = _WITH_UNIT.fullmatch(as_text(cell)) if isinstance(cell, str) else None
        unit = found and unit_named(found[2], quantity)
        return (found[1], unit) if found and unit else (cell, None)

    pairs, usual = list(map(split, table.cells[column])), given or stated or _USUAL[quantity]
    table.cells[column] = [cell for cell, _ in pairs]
    by_row = [unit or other for (_, unit), other in zip(pairs, beside or [None] * len(table), strict=True)]
    if not (given or stated or any(by_row)):
        table.assumed_units.add(column)
    if not (given or stated) and len(named := set(by_row) - {None}) == 1:
        usual = named.pop() or usual
    units = [unit or usual for unit in by_row]
    for row, cell in enumerate(table.cells[column] if quantity == "duration" else ()):
        if units[row] != HOURS and ":" in as_text(cell):
            raise refusal("cell-not-in-unit", table.place(row, column), cell=cell, units=unit_terms(units[row].name))
    return units


def _units_column(table: Table, column: str, quantity: Quantity, is_stated: bool) -> list[Unit | None] | None:
    """The units in a column such as "cargo unit", or in a plain "unit" if the header names none."""
    mine = {column, *words_of(table.headers[column])}
    for title, cells in table.others.items():
        words = set(words_of(title.rpartition(".")[2]))
        subject = words - _UNIT_WORDS - _FILLERS
        if not words & _UNIT_WORDS or (not subject & mine if subject else is_stated):
            continue
        units = {cell: unit_in(as_text(cell), quantity) for cell in dict.fromkeys(cells) if not is_blank(cell)}
        if not units or not (subject or any(units.values())):
            continue
        for cell in (cell for cell, unit in units.items() if unit is None):
            row = cells.index(cell)
            raise refusal(
                "unit-cell-unknown",
                Place(table.files[row], table.lines[row], title),
                remedy=table.options.hint_where(f"{title}!", as_text(cell)),
                given=cell,
                quantity=_in_words(quantity),
                units=symbols(quantity),
            )
        table.unread = [other for other in table.unread if other != title]
        return [units.get(cell) for cell in cells]
    return None
