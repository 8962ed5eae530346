"""A load list, with the vessel and what it has on board, as a problem to plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import isfinite
from pathlib import Path
from typing import Any

from ....policies.errors import InputError, listed, suggest
from ....policies.limits import MAX_BOXES, MAX_CRANES
from ....policies.notices import Notice, as_given
from ....policies.stowage.vessel.problem import BENCHMARK, TERMINAL, LoadingProblem
from ....policies.stowage.vessel.profile import Vessel
from ...tables.options import TableOptions
from .arriving_ship import after_discharge, container_of
from .baplie import is_baplie, read_baplie
from .bay_plan import BayPlan, PlacedBox, VoyageHeader, places_on_route, port_key
from .benchmark_files import is_benchmark_load_list, read_benchmark_load_list
from .box_tables import BoxRows, read_boxes, read_boxes_on_board
from .numbering import Numbering
from .vessel_files import read_vessel


@dataclass(frozen=True)
class Origins:
    """What the files say beyond the problem, for the reports."""

    listed: int
    """How many of the problem's containers are the load list's. They come first."""
    voyage: VoyageHeader = field(default_factory=VoyageHeader)
    as_read: Sequence[PlacedBox] = ()
    """For each container, unless the load list is the benchmark's."""
    discharged: int = 0
    lifted: frozenset[int] = frozenset()
    """The containers that are restowed to discharge at this port."""


@dataclass(frozen=True, eq=False)
class LoadList:
    source: str
    problem: LoadingProblem
    warnings: list[str]
    reading: list[str]
    """Sentences on how the files were read."""
    _origins: Origins

    @property
    def notices(self) -> list[Notice]:  # SHIM: to become the field, and `warnings` the property
        return [as_given(str(text)) for text in self.warnings]


def origins_of(load_list: LoadList) -> Origins:
    return load_list._origins  # noqa: SLF001


def read_load_list(
    file: str | Path,
    vessel: Vessel | str | Path,
    *,
    route: Sequence[str] | None = None,
    aboard: str | Path | None = None,
    objective: str | None = None,
    ballast: bool = False,
    min_gm_m: float | None = None,
    cranes: int | None = None,
    keep_room: bool = False,
    where: Mapping[str, str] | list[tuple[str, str]] | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> LoadList:
    """Read the boxes to load on `vessel`, which may be a file or a bundled name. The `route` starts with this port.

    `aboard` is a BAPLIE or a table of the arriving ship. The last three arguments are those of `read_log`.
    """
    path, rules = Path(file), _rules(objective, ballast, min_gm_m, cranes)
    ship = vessel if isinstance(vessel, Vessel) else read_vessel(vessel)
    Numbering(ship)  # A ship that cannot be numbered is refused before it is planned.
    if is_baplie(path):
        raise InputError(f"{path}: is a BAPLIE, and not a list of boxes to load. Give it with --aboard.")
    if is_benchmark_load_list(path):
        if aboard or where or columns:
            raise InputError(
                f"{path}: is the benchmark's, and has its own boxes on board. Leave out --aboard, --where and --column."
            )
        found = _of_benchmark(path, ship, route)
    else:
        found = _of_table(path, ship, route, aboard, TableOptions.of(where, columns, None, decimal))
    if ballast and not ship.tanks:
        found.warnings.append(f"{ship.name} has no tanks, so it takes no ballast.")
    chosen = replace(found.problem.rules, keeps_room=keep_room, **rules)
    if keep_room and chosen.objective == BENCHMARK:
        raise InputError(f"{path}: the benchmark's objective keeps no room for later ports. Add --objective terminal.")
    return replace(found, source=str(file), problem=replace(found.problem, rules=chosen))


def _rules(objective: str | None, ballast: bool, min_gm_m: float | None, cranes: int | None) -> dict[str, Any]:
    """Those that the user sets."""
    if objective not in (None, BENCHMARK, TERMINAL):
        raise InputError(f"the objective '{objective}' is not known. {suggest(str(objective), (TERMINAL, BENCHMARK))}")
    if min_gm_m is not None and not (isfinite(min_gm_m) and min_gm_m >= 0):
        raise InputError(f"the floor on GM must be 0 m or more, not {min_gm_m:g}.")
    if cranes is not None and not 1 <= cranes <= MAX_CRANES:
        raise InputError(f"the number of cranes must be from 1 to {MAX_CRANES}, not {cranes}.")
    given = {"objective": objective, "uses_ballast": ballast, "min_gm_m": min_gm_m, "cranes": cranes}
    return {rule: value for rule, value in given.items() if value is not None}


def _of_benchmark(path: Path, vessel: Vessel, route: Sequence[str] | None) -> LoadList:
    problem = read_benchmark_load_list(path, vessel)
    if route is not None:
        places_on_route(route, [], str)
        if len(route) != len(problem.route):
            raise InputError(
                f"{path}: has {len(problem.route)} ports, and the route names {len(route)}. Name them all."
            )
        problem = replace(problem, route=list(route))
    reading = f"{path.name} was read as a load list of Larsen and Pacino's benchmark, and follows its rules."
    return LoadList(str(path), problem, [], [reading], Origins(len(problem.containers)))


def _of_table(
    path: Path, vessel: Vessel, route: Sequence[str] | None, aboard: str | Path | None, options: TableOptions
) -> LoadList:
    rows, arrival = read_boxes(path, options), BayPlan("", VoyageHeader(), [])
    if aboard is not None:
        is_edi = is_baplie(Path(aboard))
        arrival = (
            read_baplie(aboard) if is_edi else read_boxes_on_board(Path(aboard), TableOptions(decimal=options.decimal))
        )
    if route is None:
        here = arrival.voyage.next_port or next((box.load_port for box in rows.boxes if box.load_port), "HERE")
        ports = dict.fromkeys([here, *(box.discharge_port for box in (*rows.boxes, *arrival.boxes))])
        raise InputError(
            f"{path}: does not show the order of the ports. Give them from this port on, with --route. "
            f"The files name {listed(ports, most=30)}."
        )
    discharge = places_on_route(route, [box.discharge_port for box in rows.boxes], rows.place)
    if 0 in discharge:
        raise InputError(
            f"{rows.place(discharge.index(0))}: the box is for {route[0]}, where it is to be loaded. "
            "Start the route with the port of loading."
        )
    staying = after_discharge(arrival, vessel, route)
    as_read = [*rows.boxes, *(own.as_read for own in staying)]
    if len(as_read) > MAX_BOXES:
        raise InputError(f"{path}: has {len(as_read):,} boxes with those on board, over the limit of {MAX_BOXES:,}.")
    _check_numbers(rows, {own.as_read.number for own in staying})
    warnings = [*rows.table.notes, *arrival.warnings]
    if (next_port := arrival.voyage.next_port) and port_key(next_port) != port_key(route[0]):
        warnings.append(
            f"{aboard}: the ship is bound for {next_port}, and the route starts at {route[0]}. "
            f"Only the boxes for {route[0]} are discharged."
        )
    others = [
        at for at, box in enumerate(rows.boxes) if box.load_port and port_key(box.load_port) != port_key(route[0])
    ]
    if others:
        warnings.append(
            f"{rows.place(others[0], 'load_port')}: the port of loading is not {route[0]} ({len(others):,} in all). "
            "They are loaded here with the rest. To leave them out, use --where."
        )
    containers = [*map(container_of, rows.boxes, discharge), *(own.container for own in staying)]
    lifted = frozenset(at for at, own in enumerate(staying, len(rows.boxes)) if own.is_lifted)
    origins = Origins(len(rows.boxes), arrival.voyage, as_read, len(arrival.boxes) - len(staying), lifted)
    reading = [*rows.table.reading().sentences(), *arrival.reading]
    return LoadList(str(path), LoadingProblem(vessel, containers, list(route)), warnings, reading, origins)


def _check_numbers(rows: BoxRows, on_board: set[str]) -> None:
    """Stand-ins such as TBA may repeat."""
    first: dict[str, int] = {}
    for at, box in enumerate(rows.boxes):
        if len(box.number) == 11 and box.number[:4].isalpha() and box.number[4:].isdecimal():
            if box.number in on_board:
                raise InputError(f"{rows.place(at, 'number')}: {box.number} is on board already. Remove the row.")
            if first.setdefault(box.number, at) != at:
                line = rows.table.lines[rows.rows[first[box.number]]]
                raise InputError(f"{rows.place(at, 'number')}: {box.number} is on line {line} too. Keep one of them.")
