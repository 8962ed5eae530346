"""The boxes of a voyage: a planner's list or matrix with port names, or a benchmark file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

import numpy as np

from ....policies.errors import InputError, listed, suggest
from ....policies.limits import MAX_PORTS
from ....policies.notices import Notice, as_given
from ....policies.stowage.problem import StowageProblem, check_ship
from ...tables.formats.text import folded
from ...tables.numbers import read_counts
from ...tables.options import TableOptions
from ...tables.table import Table
from ...tables.table_reader import NoSuchTable, read_table
from ..common.headers import ABOARD, CARGO_LIST
from ..common.number_lines import NumberLines
from .matrices import read_matrix


@dataclass(frozen=True, eq=False)
class Cargo:
    source: str
    problem: StowageProblem
    warnings: list[str] = field(default_factory=list)
    reading: list[str] = field(default_factory=list)
    """Sentences on how the tables were read."""

    @property
    def notices(self) -> list[Notice]:  # SHIM: to become the field, and `warnings` the property
        return [as_given(str(text)) for text in self.warnings]


def read_cargo(
    file: str | Path,
    *,
    bays: int = 1,
    stacks: int | None = None,
    tiers: int | None = None,
    route: Sequence[str] | None = None,
    circular: bool = False,
    aboard: str | Path | None = None,
    balance: int | None = None,
    where: Mapping[str, str] | list[tuple[str, str]] | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> Cargo:
    """Read a file of boxes. A table needs the ship's size, and may need the `route`: its ports in order.

    `aboard` is a table of the boxes on the arriving ship. The last three arguments are those of `read_log`.
    """
    path, warnings, reading = Path(file), list[str](), list[str]()
    options = TableOptions.of(where, columns, None, decimal)
    if lines := NumberLines.of(path, widest=1):
        boxes, all_stacks, own_tiers = _instance(lines)
        ports, tiers = [str(at + 1) for at in range(len(boxes))], tiers or own_tiers
        if stacks is None and (bays < 1 or all_stacks % bays):
            raise InputError(f"{path}: its {all_stacks} stacks do not divide into {bays} bays. Change --bays.")
        stacks = stacks or all_stacks // bays
    else:
        try:
            table = read_table([path], CARGO_LIST, ["origin", "destination", "boxes"], options)
        except NoSuchTable as refusal:
            ports, boxes = read_matrix(path, options, str(refusal), warnings)
            reading.append(f"{path.name} was read as a matrix, with origins down the side and destinations on top.")
        else:
            ports, boxes = _listed(table, route is not None, circular, warnings)
            reading += table.reading().sentences()
    if route is not None:
        ports, boxes = _along(route, ports, boxes, path)
    if stacks is None or tiers is None:
        raise InputError(
            f"{path}: does not give the ship's size. Add --stacks and --tiers, and --bays if it has several."
        )
    check_ship(bays, stacks, tiers, balance)
    hold = None if aboard is None else _aboard(Path(aboard), ports, (bays, stacks, tiers), reading)
    try:
        problem = StowageProblem(
            boxes, bays=bays, stacks=stacks, tiers=tiers, circular=circular, ports=ports, aboard=hold, balance=balance
        )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return Cargo(str(file), problem, warnings, reading)


def _instance(lines: NumberLines) -> tuple[np.ndarray, int, int]:
    """Azevedo's format, or Parreño-Torres's, which has labels and a seed."""
    ports, tiers, stacks = (lines.counts(1, f"the number of {what}")[0] for what in ("ports", "tiers", "stacks"))
    if not 2 <= ports <= MAX_PORTS:
        raise InputError(f"{lines.source}: has {ports:,} ports; a route has from 2 to {MAX_PORTS}.")
    if lines.is_labelled and lines.width == 1:
        lines.take(1, "the seed")
    rows = [lines.take(ports, f"the boxes from port {at + 1}") for at in range(ports - 1)]
    rows.append(lines.take(ports, f"the boxes from port {ports}") if lines.width else np.zeros(ports))
    if lines.width:
        raise InputError(f"{lines.place}: is one row too many for {ports} ports. Correct the file.")
    return np.array(rows), stacks, tiers


def _listed(table: Table, has_route: bool, circular: bool, warnings: list[str]) -> tuple[list[str], np.ndarray]:
    """Rows for the same two ports add up."""
    counts, names = read_counts(table, ["boxes"])["boxes"], dict[str, str]()
    for column in ("origin", "destination"):
        for row, name in enumerate(table.text(column)):
            if not folded(name):
                raise InputError(f"{table.place(row, column)}: is empty. Name the port.")
            names.setdefault(folded(name), name)
    if len(names) > MAX_PORTS:
        raise InputError(f"{table.source}: names {len(names):,} ports; the limit is {MAX_PORTS}.")
    index = {key: at for at, key in enumerate(names)}
    ports, boxes = list(names.values()), np.zeros((len(names), len(names)))
    np.add.at(
        boxes, tuple([index[folded(name)] for name in table.text(end)] for end in ("origin", "destination")), counts
    )
    warnings += table.notes + table.describe_unread()
    if has_route:
        return ports, boxes
    if all(port.isdecimal() for port in ports):
        return _along(sorted(ports, key=int), ports, boxes, table.source)
    if circular:
        warnings.append(f"{table.source}: the route is taken as {listed(ports, MAX_PORTS)}. Set it with --route.")
        return ports, boxes
    return _along(_only_order(ports, boxes, table.source), ports, boxes, table.source)


def _only_order(ports: list[str], boxes: np.ndarray, source: str) -> list[str]:
    """The one order of ports in which every box goes forward."""
    advice = f"Give the ports in order, as in --route '{','.join(ports)}'"
    try:
        sorter: TopologicalSorter[int] = TopologicalSorter(
            {to: set(np.flatnonzero(boxes[:, to]).tolist()) - {to} for to in range(len(ports))}
        )
        order = list(sorter.static_order())
    except CycleError as error:
        ring = " to ".join(ports[at] for at in error.args[1])
        raise InputError(f"{source}: boxes go round from {ring}. {advice}, and add --circular.") from None
    for early, late in pairwise(order):
        if not boxes[early, late]:
            raise InputError(
                f"{source}: does not show whether '{ports[early]}' or '{ports[late]}' comes first. {advice}."
            )
    return [ports[at] for at in order]


def _along(route: Sequence[str], ports: list[str], boxes: np.ndarray, source: object) -> tuple[list[str], np.ndarray]:
    place = {folded(port): at for at, port in enumerate(route)}
    if len(place) != len(route) or "" in place or len(route) > MAX_PORTS:
        raise InputError(
            f"the route {listed(route, MAX_PORTS)} must name up to {MAX_PORTS} ports, each once. "
            "For a return to the first, add --circular."
        )
    for port in (port for port in ports if folded(port) not in place):
        raise InputError(f"{source}: the port '{port}' is not on the route. {suggest(port, route)}")
    ordered, places = np.zeros((len(route), len(route))), [place[folded(port)] for port in ports]
    ordered[np.ix_(places, places)] = boxes
    return list(route), ordered


def _aboard(path: Path, ports: list[str], shape: tuple[int, int, int], reading: list[str]) -> np.ndarray:
    table = read_table([path], ABOARD, ["stack", "tier", "destination"], TableOptions())
    reading += table.reading().sentences()
    slots = {"bay": np.ones(len(table), int)} | read_counts(
        table, [n for n in ("bay", "stack", "tier") if n in table.cells]
    )
    for (name, values), size in zip(slots.items(), shape, strict=True):
        for row in np.flatnonzero((values < 1) | (values > size)).tolist():
            raise InputError(f"{table.place(row, name)}: the ship has no {name} {values[row]}. Count from 1 to {size}.")
    number, hold = {folded(port): at + 1 for at, port in enumerate(ports)}, np.zeros(shape, int)
    where = np.array(list(slots.values())).T - 1
    for row, (slot, port) in enumerate(zip(map(tuple, where), table.text("destination"), strict=True)):
        if folded(port) not in number:
            raise InputError(f"{table.place(row, 'destination')}: '{port}' is not on the route. {suggest(port, ports)}")
        if hold[slot]:
            raise InputError(f"{table.place(row, 'tier')}: another box is in this slot. Correct one of them.")
        hold[slot] = number[folded(port)]
    for row, (bay, stack, tier) in enumerate(where):
        if tier and not hold[bay, stack, tier - 1]:
            raise InputError(f"{table.place(row, 'tier')}: there is no box under this one. Tier 1 is the bottom.")
    return hold.reshape(-1, shape[2])
