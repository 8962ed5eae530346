"""Tables of containers, as terminals export them: a load list, or the boxes on board."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....policies.errors import InputError, refusal
from ....policies.limits import MAX_BOXES
from ....policies.notices import Place, Term, doubt, term
from ...schema.distributions import Floats
from ...tables.formats.text import folded
from ...tables.headers import Headers
from ...tables.numbers import read_counts, read_numbers
from ...tables.options import TableOptions
from ...tables.table import Table
from ...tables.table_reader import read_table
from ...tables.values.cells import is_blank
from ...tables.values.units import unit_terms
from ..common.column_units import unit_factors
from .bay_plan import MAX_BOX_T, BayPlan, PlacedBox, Position, VoyageHeader, check_cells, into_odd_bays
from .size_types import SizeType, size_type

_OF_BOXES = {
    "number": "container; container number; container no; container nr; container id; cntr; cntr no; ctr no; unit nbr; "
    "unit no; unit id; equipment number; equipment id; box; number; conteiner; contenedor",
    "size_type": "size type; iso; iso code; iso type; type iso; iso size type; size type code; sztp; sz tp; "
    "equipment type; eq type; container type; cntr type; size and type",
    "size": "size; length; container size; cntr size; sz; feet; tamanho",
    "type": "type; tp; type code; tipo",
    "height": "height; high cube; hc",
    "vgm": "vgm; verified gross mass; vgm weight; weight vgm",
    "gross": "gross; gross weight; gross wt; gross wgt; gross mass; weight; wgt; wt; gwt; peso bruto; peso",
    "port": "pod; discharge port; port of discharge; disch port; discharge; discharging port; port; destination; "
    "porto de descarga; destino",
    "load_port": "pol; load port; port of loading; loading port",
    "reefer": "reefer; live reefer; is reefer; plug; powered; requires power",
    "temperature": "temperature; temp; temp c; temperature c; set point; setpoint; reefer temp; set temp",
    "status": "full empty; f e; fe; empty full; e f; freight kind; frght kind; status",
}
_OF_PLACES = {
    "position": "position; stowage position; stow position; cell position; stowage; stow; cell; slot; bay row tier",
    "bay": "bay; baia; bahia",
    "row": "row",
    "tier": "tier",
}
LOAD_LIST, ON_BOARD = (
    Headers({column: tuple(names.split("; ")) for column, names in (_OF_BOXES | extra).items()}, takes_units_row=True)
    for extra in ({"boxes": "boxes; quantity; qty; count"}, _OF_PLACES)
)
_NOWHERE = Position(0, 0, 0)
_EMPTY = {"e", "mt", "mty", "empty", "vazio", "vacio"}
_YES, _NO = {"y", "yes", "true", "1", "x", "r", "rf", "live", "sim", "si"}, {"n", "no", "false", "0", "nor", "nao"}
_HIGH = re.compile(r"hc|hq|high( cube)?|9 ?(ft )?[56]( in)?|2 ?(9|90|896)( mm?)?")
_LOW = re.compile(r"std?|standard|8 ?(ft )?[056]?( in)?|2 ?(6|59|591|44|438)( mm?)?")
_LIGHTEST_T, _HEAVIEST_USUAL_KG = 1, 40_000


class BoxRows(NamedTuple):
    table: Table
    boxes: list[PlacedBox]
    rows: list[int]
    """For each box, its row in the table."""

    def place(self, at: int, column: str = "port") -> Place:
        return self.table.place(self.rows[at], column)


def read_boxes(path: Path, options: TableOptions) -> BoxRows:
    """Boxes with no position yet. A row stands for as many as its quantity says."""
    table = read_table([path], LOAD_LIST, ["port"], options)
    counts = read_counts(table, ["boxes"])["boxes"] if "boxes" in table.cells else np.ones(len(table), int)
    _check_size(table, int(counts.sum()))
    boxes, rows = _boxes(table), np.repeat(np.arange(len(table)), counts).tolist()
    return BoxRows(table, [boxes[row] for row in rows], rows)


def read_boxes_on_board(path: Path, options: TableOptions) -> BayPlan:
    table = read_table([path], ON_BOARD, ["port"], options)
    _check_size(table, len(table))
    if "position" in table.cells and not {"bay", "row", "tier"} <= table.cells.keys():
        column = "position"
    elif {"bay", "row", "tier"} <= table.cells.keys():
        column = "bay"
    else:
        raise _lacks(table, "position", term("box-position-column"))
    placed = [not is_blank(cell) for cell in table.cells[column]]
    if not all(placed):
        table.notes.append(
            doubt("box-without-position", table.place(placed.index(False), column), count=placed.count(False))
        )
        table = table.only(placed)
    if column == "bay":
        numbers = read_counts(table, ["bay", "row", "tier"]).values()
        positions: list[Position | None] = [Position(*map(int, cell)) for cell in zip(*numbers, strict=True)]
    else:
        positions = [Position.parse(re.sub(r"[-. /']", "", text)) for text in table.text(column)]
    boxes = []
    for row, (box, position) in enumerate(zip(_boxes(table), positions, strict=True)):
        if position is None:
            raise refusal("not-a-stowage-position", table.place(row, column), given=table.text(column)[row])
        boxes.append(box._replace(position=position))
    plan = BayPlan(
        str(path),
        VoyageHeader(),
        into_odd_bays(boxes),
        lambda row: Place(table.files[row], table.lines[row]),
        table.notes,
        table.reading().sentences(),
    )
    check_cells(plan)
    return plan


def _check_size(table: Table, boxes: int) -> None:
    if boxes > MAX_BOXES:
        raise refusal("too-many-boxes", table.source, count=boxes, limit=MAX_BOXES)


def _lacks(table: Table, column: str, what: Term) -> InputError:
    hint, others = table.options.hint_columns({column: "HEADER"}), table.unread
    return refusal(
        "box-column-unrecognised" if others else "box-column-missing",
        table.source,
        remedy=hint,
        what=what,
        others=others,
    )


def _boxes(table: Table) -> list[PlacedBox]:
    """One for each row."""
    sizes, (weights_t, are_verified), boxes = _sizes(table), _weights(table), []
    columns = ("port", "number", "load_port", "status", "reefer", "temperature")
    texts = ([text * (not is_blank(text)) for text in table.text(column)] for column in columns)
    for row, (port, number, load_port, status, plug, temperature) in enumerate(zip(*texts, strict=True)):
        if not folded(port):
            raise refusal("cargo-port-missing", table.place(row, "port"))
        if plug and folded(plug) not in _YES | _NO:
            raise refusal("reefer-not-yes-or-no", table.place(row, "reefer"), given=plug)
        (code, size), is_empty = sizes[row], folded(status) in _EMPTY
        is_reefer = folded(plug) in _YES if plug else size.is_refrigerated and (bool(temperature) or not is_empty)
        boxes.append(
            PlacedBox(
                _NOWHERE,
                port,
                code,
                size.length_ft,
                size.is_high_cube,
                round(1000 * weights_t[row]),
                is_reefer,
                is_empty,
                number.upper().replace(" ", ""),
                load_port,
                are_verified[row],
            )
        )
    return boxes


def _sizes(table: Table) -> list[tuple[str, SizeType]]:
    """From one code, or from a size, a type and a height."""
    columns = [column for column in ("size_type", "size", "type") if column in table.cells]
    if not columns:
        raise _lacks(table, "size_type", term("box-size-column"))
    lengths = [re.sub(r"\s*('|’|FT|FEET)$", "", text.upper()) for text in table.text("size")]
    is_in_feet, found = not {"22", "42", "25"} & set(lengths), []
    rows = zip(table.text("size_type"), lengths, table.text("type"), table.text("height"), strict=True)
    for row, (whole, length, kind, height) in enumerate(rows):
        code = (whole or (length if len(length) > 2 else kind)).upper()
        if not size_type(code) or (length and code.isdecimal() and len(code) == 2):
            if length == "45" and is_in_feet and (other := size_type(f"40{code}")):
                code = "L5R1" if other.is_refrigerated else "L5G1"
            else:
                code = length + code if code != length else code
        if not (size := size_type(code)):
            raise refusal("unknown-size-code", table.place(row, columns[0]), given=code)
        if folded(height) in _YES or _HIGH.fullmatch(folded(height)):
            size = size._replace(is_high_cube=True)
        elif not (is_blank(height) or folded(height) in _NO or _LOW.fullmatch(folded(height))):
            raise refusal("not-a-box-height", table.place(row, "height"), given=height)
        found.append((code, size))
    return found


def _weights(table: Table) -> tuple[list[float], list[bool]]:
    """In tonnes, and whether each is verified. The gross weight stands in for an empty VGM."""
    columns = [column for column in ("vgm", "gross") if column in table.cells]
    if not columns:
        raise _lacks(table, "gross", term("box-weight-column"))
    factors = unit_factors(table, columns, {})
    try:
        return _in_tonnes(table, factors)
    except InputError:
        # As a rule only one reading of 22,610 or 22.610 is a weight that a box can have.
        readings = []
        for mark in () if table.options.decimal else ".,":
            trial = replace(table, options=replace(table.options, decimal=mark), notes=[], units=dict(table.units))
            with suppress(InputError):
                readings.append((_in_tonnes(trial, factors), trial))
        if not readings or not np.allclose(readings[0][0][0], readings[-1][0][0]):
            raise
        found, trial = readings[0]
        table.units, table.notes = trial.units, table.notes + trial.notes
        return found


def _in_tonnes(table: Table, factors: dict[str, Floats]) -> tuple[list[float], list[bool]]:
    columns, factors = list(factors), dict(factors)
    weights_t, are_verified = np.full(len(table), np.nan), np.zeros(len(table), bool)
    for column, values in read_numbers(table, columns).items():
        is_used = np.isnan(weights_t) & ~np.isnan(values) & (values != 0)
        if column in table.assumed_units and is_used.any() and np.median(values[is_used]) > MAX_BOX_T:
            factors[column], table.units[column] = np.full(len(table), 0.001), "kilograms"
            heaviest = int(np.nanargmax(np.where(is_used, values, 0)))
            if values[heaviest] > _HEAVIEST_USUAL_KG:
                raise refusal("kilograms-or-pounds", table.place(heaviest, column), weight=values[heaviest])
            table.notes.append(doubt("box-weights-in-kilograms", table.source, title=table.headers[column]))
        weights_t[is_used] = (values * factors[column])[is_used]
        are_verified |= is_used & (column == "vgm")
        for row in np.flatnonzero(is_used & ((weights_t < _LIGHTEST_T) | (weights_t > MAX_BOX_T))):
            raise refusal(
                "not-a-box-weight", table.place(row, column), weight=values[row], unit=unit_terms(table.units[column])
            )
    for row in np.flatnonzero(np.isnan(weights_t)):
        raise refusal("box-weight-missing", table.place(row, columns[-1]))
    return weights_t.tolist(), are_verified.tolist()
