"""The boxes of a voyage: a planner's list or matrix with port names, or a benchmark file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

import numpy as np

from ....policies.errors import refusal, suggest, within
from ....policies.limits import MAX_PORTS
from ....policies.notices import Notice, doubt, note, setting, term, texts
from ....policies.stowage.problem import StowageProblem, check_ship
from ...tables.formats.text import folded
from ...tables.numbers import read_counts
from ...tables.options import TableOptions
from ...tables.table import Table
from ...tables.table_reader import NoSuchTable, read_table
from ..common.headers import ABOARD, CARGO_LIST
from ..common.number_lines import NumberLines
from .matrices import read_matrix

_PARTS = {"bay": term("hold-bay"), "stack": term("hold-stack"), "tier": term("hold-tier")}


@dataclass(frozen=True, eq=False)
class Cargo:
    """The boxes of one file as a problem to stow, with how the file was read."""

    source: str
    problem: StowageProblem
    notices: list[Notice] = field(default_factory=list)
    reading: list[str] = field(default_factory=list)
    """Sentences on how the tables were read."""

    @property
    def warnings(self) -> list[str]:
        """The text of each notice."""
        return texts(self.notices)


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
    path, notices, reading = Path(file), list[Notice](), list[str]()
    options = TableOptions.of(where, columns, None, decimal)
    if lines := NumberLines.of(path, widest=1):
        boxes, all_stacks, stated_tiers = _instance(lines)
        ports, tiers = [str(at + 1) for at in range(len(boxes))], tiers or stated_tiers
        if stacks is None and (bays < 1 or all_stacks % bays):
            raise refusal("stacks-do-not-divide", str(path), remedy=setting("bays"), stacks=all_stacks, bays=bays)
        stacks = stacks or all_stacks // bays
    else:
        try:
            table = read_table([path], CARGO_LIST, ["origin", "destination", "boxes"], options)
        except NoSuchTable as error:
            ports, boxes = read_matrix(path, options, error.notice, notices)
            reading.append(note("read-as-matrix", file=path.name).text)
        else:
            ports, boxes = _listed(table, route is not None, circular, notices)
            reading += table.reading().sentences()
    if route is not None:
        ports, boxes = _along(route, ports, boxes, str(path))
    if stacks is None or tiers is None:
        raise refusal(
            "ship-size-missing", str(path), remedy=setting("stacks"), tiers=setting("tiers"), bays=setting("bays")
        )
    check_ship(bays, stacks, tiers, balance)
    hold = None if aboard is None else _aboard(Path(aboard), ports, (bays, stacks, tiers), reading)
    with within(str(path)):
        problem = StowageProblem(
            boxes, bays=bays, stacks=stacks, tiers=tiers, circular=circular, ports=ports, aboard=hold, balance=balance
        )
    return Cargo(str(file), problem, notices, reading)


def _instance(lines: NumberLines) -> tuple[np.ndarray, int, int]:
    """Azevedo's format, or Parreño-Torres's, which has labels and a seed."""
    sizes = term("instance-ports"), term("instance-tiers"), term("instance-stacks")
    ports, tiers, stacks = (lines.counts(1, size)[0] for size in sizes)
    if not 2 <= ports <= MAX_PORTS:
        raise refusal("number-of-ports", lines.source, count=ports, limit=MAX_PORTS)
    if lines.is_labelled and lines.width == 1:
        lines.take(1, term("instance-seed"))
    rows = [lines.take(ports, term("instance-boxes", port=at + 1)) for at in range(ports - 1)]
    rows.append(lines.take(ports, term("instance-boxes", port=ports)) if lines.width else np.zeros(ports))
    if lines.width:
        raise refusal("cargo-row-too-many", lines.place, ports=ports)
    return np.array(rows), stacks, tiers


def _listed(table: Table, has_route: bool, circular: bool, notices: list[Notice]) -> tuple[list[str], np.ndarray]:
    """Rows for the same two ports add up."""
    counts, names = read_counts(table, ["boxes"])["boxes"], dict[str, str]()
    for column in ("origin", "destination"):
        for row, name in enumerate(table.text(column)):
            if not folded(name):
                raise refusal("cargo-port-missing", table.place(row, column))
            names.setdefault(folded(name), name)
    if len(names) > MAX_PORTS:
        raise refusal("number-of-ports", table.source, count=len(names), limit=MAX_PORTS)
    index = {key: at for at, key in enumerate(names)}
    ports, boxes = list(names.values()), np.zeros((len(names), len(names)))
    np.add.at(
        boxes, tuple([index[folded(name)] for name in table.text(end)] for end in ("origin", "destination")), counts
    )
    notices += table.notes + table.describe_unread()
    if has_route:
        return ports, boxes
    if all(port.isdecimal() for port in ports):
        return _along(sorted(ports, key=int), ports, boxes, table.source)
    if circular:
        notices.append(doubt("circular-route-assumed", table.source, remedy=setting("route"), route=ports))
        return ports, boxes
    return _along(_only_order(ports, boxes, table.source), ports, boxes, table.source)


def _only_order(ports: list[str], boxes: np.ndarray, source: str) -> list[str]:
    """The one order of ports in which every box goes forward."""
    remedy = setting("route", ",".join(ports))
    try:
        sorter: TopologicalSorter[int] = TopologicalSorter(
            {to: set(np.flatnonzero(boxes[:, to]).tolist()) - {to} for to in range(len(ports))}
        )
        order = list(sorter.static_order())
    except CycleError as error:
        ring = " → ".join(ports[at] for at in error.args[1])
        raise refusal("cargo-goes-round", source, remedy=remedy, ring=ring, circular=setting("circular")) from None
    for early, late in pairwise(order):
        if not boxes[early, late]:
            raise refusal("port-order-unclear", source, remedy=remedy, one=ports[early], other=ports[late])
    return [ports[at] for at in order]


def _along(route: Sequence[str], ports: list[str], boxes: np.ndarray, source: str) -> tuple[list[str], np.ndarray]:
    place = {folded(port): at for at, port in enumerate(route)}
    if len(place) != len(route) or "" in place or len(route) > MAX_PORTS:
        raise refusal("cargo-route-invalid", remedy=setting("circular"), route=list(route), limit=MAX_PORTS)
    for port in (port for port in ports if folded(port) not in place):
        raise refusal("cargo-port-off-route", source, port=port, hint=suggest(port, route))
    ordered, places = np.zeros((len(route), len(route))), [place[folded(port)] for port in ports]
    ordered[np.ix_(places, places)] = boxes
    return list(route), ordered


def _aboard(path: Path, ports: list[str], shape: tuple[int, int, int], reading: list[str]) -> np.ndarray:
    table = read_table([path], ABOARD, ["stack", "tier", "destination"], TableOptions())
    reading += table.reading().sentences()
    slots = {"bay": np.ones(len(table), int)} | read_counts(table, [n for n in _PARTS if n in table.cells])
    for (name, values), size in zip(slots.items(), shape, strict=True):
        for row in np.flatnonzero((values < 1) | (values > size)).tolist():
            raise refusal("slot-outside-hold", table.place(row, name), part=_PARTS[name], number=values[row], size=size)
    number, hold = {folded(port): at + 1 for at, port in enumerate(ports)}, np.zeros(shape, int)
    where = np.array(list(slots.values())).T - 1
    for row, (slot, port) in enumerate(zip(map(tuple, where), table.text("destination"), strict=True)):
        if folded(port) not in number:
            raise refusal("cargo-port-off-route", table.place(row, "destination"), port=port, hint=suggest(port, ports))
        if hold[slot]:
            raise refusal("slot-taken-twice", table.place(row, "tier"))
        hold[slot] = number[folded(port)]
    for row, (bay, stack, tier) in enumerate(where):
        if tier and not hold[bay, stack, tier - 1]:
            raise refusal("box-unsupported", table.place(row, "tier"))
    return hold.reshape(-1, shape[2])
