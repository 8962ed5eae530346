"""A load list, with the vessel and what it has on board, as a problem to plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import isfinite
from pathlib import Path
from typing import Any

from ....policies.errors import refusal, suggest
from ....policies.limits import MAX_BOXES, MAX_CRANES
from ....policies.notices import Notice, Place, doubt, note, setting, texts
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
    """The boxes of one call on a real vessel as a problem to plan, with how the files were read."""

    source: str
    problem: LoadingProblem
    notices: list[Notice]
    reading: list[str]
    """Sentences on how the files were read."""
    _origins: Origins

    @property
    def warnings(self) -> list[str]:
        """The text of each notice."""
        return texts(self.notices)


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
        raise refusal("baplie-as-load-list", str(path), remedy=setting("aboard"))
    if is_benchmark_load_list(path):
        if aboard or where or columns:
            raise refusal(
                "benchmark-has-boxes-aboard",
                str(path),
                options=[setting("aboard"), setting("where"), setting("column")],
            )
        found = _of_benchmark(path, ship, route)
    else:
        found = _of_table(path, ship, route, aboard, TableOptions.of(where, columns, None, decimal))
    if ballast and not ship.tanks:
        found.notices.append(doubt("vessel-without-tanks", vessel=ship.name))
    chosen = replace(found.problem.rules, keeps_room=keep_room, **rules)
    if keep_room and chosen.objective == BENCHMARK:
        raise refusal("benchmark-keeps-no-room", str(path), remedy=setting("objective", TERMINAL))
    return replace(found, source=str(file), problem=replace(found.problem, rules=chosen))


def _rules(objective: str | None, ballast: bool, min_gm_m: float | None, cranes: int | None) -> dict[str, Any]:
    """Those that the user sets."""
    if objective not in (None, BENCHMARK, TERMINAL):
        raise refusal("unknown-loading-objective", given=objective, hint=suggest(str(objective), (TERMINAL, BENCHMARK)))
    if min_gm_m is not None and not (isfinite(min_gm_m) and min_gm_m >= 0):
        raise refusal("gm-floor-invalid", given=min_gm_m)
    if cranes is not None and not 1 <= cranes <= MAX_CRANES:
        raise refusal("loading-cranes-invalid", given=cranes, limit=MAX_CRANES)
    given = {"objective": objective, "uses_ballast": ballast, "min_gm_m": min_gm_m, "cranes": cranes}
    return {rule: value for rule, value in given.items() if value is not None}


def _of_benchmark(path: Path, vessel: Vessel, route: Sequence[str] | None) -> LoadList:
    problem = read_benchmark_load_list(path, vessel)
    if route is not None:
        places_on_route(route, [], lambda _: Place(str(path)))
        if len(route) != len(problem.route):
            raise refusal("route-length-differs", str(path), count=len(problem.route), named=len(route))
        problem = replace(problem, route=list(route))
    reading = note("read-as-benchmark-load-list", file=path.name).text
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
        raise refusal("load-list-without-route", str(path), remedy=setting("route"), ports=list(ports))
    discharge = places_on_route(route, [box.discharge_port for box in rows.boxes], rows.place)
    if 0 in discharge:
        raise refusal("box-for-loading-port", rows.place(discharge.index(0)), port=route[0])
    staying = after_discharge(arrival, vessel, route)
    as_read = [*rows.boxes, *(box.as_read for box in staying)]
    if len(as_read) > MAX_BOXES:
        raise refusal("too-many-boxes-with-aboard", str(path), count=len(as_read), limit=MAX_BOXES)
    _check_numbers(rows, {box.as_read.number for box in staying})
    notices = [*rows.table.notes, *arrival.notices]
    if (next_port := arrival.voyage.next_port) and port_key(next_port) != port_key(route[0]):
        notices.append(doubt("bound-for-another-port", str(aboard), bound_for=next_port, port=route[0]))
    others = [
        at for at, box in enumerate(rows.boxes) if box.load_port and port_key(box.load_port) != port_key(route[0])
    ]
    if others:
        place = rows.place(others[0], "load_port")
        notices.append(doubt("other-load-ports", place, remedy=setting("where"), port=route[0], count=len(others)))
    containers = [*map(container_of, rows.boxes, discharge), *(box.container for box in staying)]
    lifted = frozenset(at for at, box in enumerate(staying, len(rows.boxes)) if box.is_lifted)
    origins = Origins(len(rows.boxes), arrival.voyage, as_read, len(arrival.boxes) - len(staying), lifted)
    reading = [*rows.table.reading().sentences(), *arrival.reading]
    return LoadList(str(path), LoadingProblem(vessel, containers, list(route)), notices, reading, origins)


def _check_numbers(rows: BoxRows, on_board: set[str]) -> None:
    """Stand-ins such as TBA may repeat."""
    first: dict[str, int] = {}
    for at, box in enumerate(rows.boxes):
        if len(box.number) == 11 and box.number[:4].isalpha() and box.number[4:].isdecimal():
            if box.number in on_board:
                raise refusal("box-aboard-already", rows.place(at, "number"), number=box.number)
            if first.setdefault(box.number, at) != at:
                line = rows.table.lines[rows.rows[first[box.number]]]
                raise refusal("box-listed-twice", rows.place(at, "number"), number=box.number, line=line)
