"""What can be wrong with a tide file's levels: codes for missing values, another unit, or several stations."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ....policies.errors import InputError, counted, listed
from ...schema.distributions import Floats
from ...tables.formats.sheets import as_text
from ...tables.table import Table
from ...tables.values.cells import as_number, is_blank

_CODE = re.compile(r"-?(9{2,}(\.9+)?|9\.99+|3276[78]|8{4,})")
_HIGHEST_M = 20
_LARGE_RANGE_M, _SMALL_RANGE_M = 6, 0.05
_MOST_SERIES = 2000


def blank_missing_codes(table: Table) -> list[str]:
    """Blank values such as -9999 or 99.999 that lie far from all others, and say so."""
    cells = table.cells["level"]
    numbers = {cell: as_number(cell, "," if "," in str(cell) else ".") for cell in dict.fromkeys(cells)}
    values = {cell: number for cell, number in numbers.items() if number is not None}
    codes = {cell for cell, number in values.items() if _CODE.fullmatch(f"{number:.10g}")}
    real = [number for cell, number in values.items() if cell not in codes] or [0.0]
    low, high = min(real), max(real)
    margin = (high - low) / 4
    codes = {cell for cell in codes if not low - margin <= values[cell] <= high + margin}
    if not codes:
        return []
    table.cells["level"] = ["" if cell in codes else cell for cell in cells]
    count = counted(sum(cell in codes for cell in cells), "level")
    return [f"The code {listed(sorted(map(as_text, codes)))} is taken as a missing value, for {count}."]


def refuse_named_stations(table: Table) -> None:
    if "station" in table.cells:
        _refuse_several(table, table.headers["station"], table.text("station"), "stations")


def on_repeated_times(table: Table, hours: Floats, level_m: Floats) -> Iterator[str]:
    """Times with several levels are refused if a column or the sheets tell the series apart."""
    readings = pd.DataFrame({"hours": hours, "level_m": level_m}).dropna().drop_duplicates()
    repeats = readings.duplicated("hours")
    if repeats.sum() <= max(0.01 * len(readings), 1):  # The end of summer time repeats an hour.
        return

    def separates(labels: list[str]) -> bool:
        left = readings.assign(label=np.array(labels, object)[readings.index]).duplicated(["hours", "label"])
        return bool(left.sum() < repeats.sum() / 10)

    for title in sorted(table.others, key=lambda title: (table.kinds[title] != "text", len(set(table.others[title])))):
        cells = table.others[title]
        if len(set(cells)) <= min(_MOST_SERIES, len(cells) / 10) and separates(labels := list(map(as_text, cells))):
            _refuse_several(table, title, labels, "stations or series")
    if separates(table.files):
        raise InputError(
            f"{listed(dict.fromkeys(table.files))} differ in their levels at the same times. Keep one station."
        )
    yield (
        f"{table.place(repeats.idxmax(), 'time')}: repeats an earlier time with another level, as do "
        f"{repeats.sum() - 1:,} more rows. The first level counts. Check that the file holds one station."
    )


def _refuse_several(table: Table, title: str, labels: list[str], what: str) -> None:
    names = [name for name in dict.fromkeys(labels) if not is_blank(name)]
    if len({name.casefold() for name in names}) > 1:
        raise InputError(
            f"{table.source}: holds {len(names):,} {what} in the column '{title}': {listed(names)}. "
            f"Pick one, as with {table.options.hint_where(title, names[0])} in gauge = {{ file = ... }}"
        )


def refuse_impossible_levels(table: Table, level_m: Floats) -> None:
    beyond = np.flatnonzero(np.abs(level_m) > _HIGHEST_M)
    for row in beyond[:1]:
        span, advice = np.nanmax(level_m) - np.nanmin(level_m), "Correct or blank it."
        if len(beyond) > len(level_m) / 50:
            likely = "mm" if span > 1200 else "cm" if span > 50 else "ft"
            advice = f"If the levels are in another unit, name it, as with {_hint(likely)}"
            advice += " Levels must count from the zero of the fairway's depths." * bool(len(beyond) == len(level_m))
        raise InputError(
            f"{table.place(row, 'level')}: {as_text(table.cells['level'][row])} is no tide in "
            f"{table.units['level']}. {advice}"
        )


def on_the_unit(table: Table, level_m: Floats) -> Iterator[str]:
    low_m, high_m = np.nanpercentile(level_m, [1, 99])
    span = f"{table.source}: read in {table.units['level']}, the levels span {high_m - low_m:.2g} m"
    if "level" in table.assumed_units and high_m - low_m > _LARGE_RANGE_M:
        yield f"{span}, which few ports have. They may be in feet. Say which: {_hint('ft')} or {_hint('m')}"
    elif 0 < high_m - low_m < _SMALL_RANGE_M and table.units["level"] != "metres":
        yield f"{span}, which is hardly a tide. If they are in metres, give {_hint('m')}"


def describe_levels(table: Table, level_m: Floats) -> str:
    assumed = f" The file names no unit. If it is not metres, say so, as with {_hint('ft')}"
    span = f"The levels run from {np.nanmin(level_m):.2f} to {np.nanmax(level_m):.2f} m."
    return span + assumed * ("level" in table.assumed_units)


def _hint(unit: str) -> str:
    return f'units = {{ level = "{unit}" }}'
