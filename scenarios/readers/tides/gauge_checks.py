"""What can be wrong with a tide file's levels: codes for missing values, another unit, or several stations."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ....policies.errors import refusal
from ....policies.notices import Notice, Setting, doubt, note, setting
from ...schema.distributions import Floats
from ...tables.formats.sheets import as_text
from ...tables.table import Table
from ...tables.values.cells import as_number, is_blank
from ...tables.values.units import unit_terms

_CODE = re.compile(r"-?(9{2,}(\.9+)?|9\.99+|3276[78]|8{4,})")
_HIGHEST_M = 20
_LARGE_RANGE_M, _SMALL_RANGE_M = 6, 0.05
_MOST_SERIES = 2000


def blank_missing_codes(table: Table) -> list[Notice]:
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
    return [note("missing-level-code", codes=sorted(map(as_text, codes)), count=sum(cell in codes for cell in cells))]


def refuse_named_stations(table: Table) -> None:
    if "station" in table.cells:
        _refuse_several(table, table.headers["station"], table.text("station"), "several-tide-stations")


def on_repeated_times(table: Table, hours: Floats, level_m: Floats) -> Iterator[Notice]:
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
            _refuse_several(table, title, labels, "several-tide-series")
    if separates(table.files):
        raise refusal("tide-files-differ", files=list(dict.fromkeys(table.files)))
    yield (doubt("tide-times-repeated", table.place(repeats.idxmax(), "time"), more=int(repeats.sum()) - 1))


def _refuse_several(table: Table, title: str, labels: list[str], code: str) -> None:
    names = [name for name in dict.fromkeys(labels) if not is_blank(name)]
    if len({name.casefold() for name in names}) > 1:
        raise refusal(
            code,
            table.source,
            remedy=table.options.hint_where(title, names[0]),
            count=len(names),
            title=title,
            names=names,
        )


def refuse_impossible_levels(table: Table, level_m: Floats) -> None:
    beyond = np.flatnonzero(np.abs(level_m) > _HIGHEST_M)
    for row in beyond[:1]:
        place, span = table.place(row, "level"), np.nanmax(level_m) - np.nanmin(level_m)
        level, units = as_text(table.cells["level"][row]), unit_terms(table.units["level"])
        if len(beyond) <= len(level_m) / 50:
            raise refusal("tide-level-impossible", place, level=level, units=units)
        code = "tide-unit-or-datum-wrong" if len(beyond) == len(level_m) else "tide-unit-wrong"
        likely = _units("mm" if span > 1200 else "cm" if span > 50 else "ft")
        raise refusal(code, place, remedy=likely, level=level, units=units)


def on_the_unit(table: Table, level_m: Floats) -> Iterator[Notice]:
    span_m, units = np.ptp(np.nanpercentile(level_m, [1, 99])), unit_terms(table.units["level"])
    if "level" in table.assumed_units and span_m > _LARGE_RANGE_M:
        yield doubt("tide-range-large", table.source, remedy=_units("ft", "m"), units=units, span_m=span_m)
    elif 0 < span_m < _SMALL_RANGE_M and table.units["level"] != "metres":
        yield doubt("tide-range-small", table.source, remedy=_units("m"), units=units, span_m=span_m)


def describe_levels(table: Table, level_m: Floats) -> Notice:
    low_m, high_m = np.nanmin(level_m), np.nanmax(level_m)
    if "level" in table.assumed_units:
        return note("tide-unit-assumed", remedy=_units("ft"), low_m=low_m, high_m=high_m)
    return note("tide-levels-read", low_m=low_m, high_m=high_m)


def _units(*symbols: str) -> Setting:
    return setting("units", *({"level": symbol} for symbol in symbols), in_scenario=True)
