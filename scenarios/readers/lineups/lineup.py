"""A line-up of ships to be planned: a planner's table, or a benchmark file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ....policies.berth.model.problem import EARLY_LATE, BerthProblem
from ....policies.berth.present.laying import with_pins
from ....policies.berth.present.problem import PresentProblem
from ....policies.errors import refusal, suggest, within
from ....policies.limits import MAX_SHIPS
from ....policies.notices import Notice, doubt, setting, texts
from ...schema.berths import EVERY_CLASS, BerthGroup, Quay
from ...schema.distributions import Floats
from ...schema.keys import ScenarioKeys
from ...tables.formats.text import folded
from ...tables.numbers import require_amounts
from ...tables.options import TableOptions
from ...tables.table import Table
from ...tables.table_reader import read_table
from ...tables.times import Times
from ...world.berth_calendar import BerthCalendar
from ...world.layout import Site, sites_of
from ...world.lineup_port import LineupPort, needs_simulating, with_work_left
from ..common.column_units import release_misnamed
from ..common.headers import LINEUP, PER_BERTH, berth_in_header
from ..common.named_tables import read_times_and_amounts
from ..common.number_lines import NumberLines
from ..common.schedules import describe_handling, read_handling_or_schedule, scheduled_handling_h, stay_columns
from ..common.table_doubts import on_midnights, on_stays
from .berth_instances import read_berth_instance
from .berths import berths_named
from .charter_columns import Charters, on_laytime, read_charters
from .columns import stand_in_for_arrivals, take_present_columns
from .port import calendar_of, expected_ready_h, port_of, uses_cargo
from .present import Present
from .sailings import after_sailings
from .statuses import read_now

_TIMES = ("arrival", "deadline", "due", "berthed", "end", "pinned_time", "ready")
_LETTERED = re.compile(r"handling[ _]+([a-gi-z])", re.IGNORECASE)
_AMOUNTS = ("handling", "weight", "length", "draught", "early_cost", "late_cost", "position", "cargo")


@dataclass(frozen=True, eq=False)
class Lineup:
    """The ships of one file as a problem to plan, with how the file was read."""

    source: str
    problem: BerthProblem
    start: datetime | None = None
    """The date of hour 0, if the file has dates."""
    notices: list[Notice] = field(default_factory=list)
    reading: list[str] = field(default_factory=list)
    """Sentences on how the table was read."""
    _details: "LineupDetails | None" = field(default=None, repr=False)

    @property
    def warnings(self) -> list[str]:
        """The text of each notice."""
        return texts(self.notices)


class LineupDetails(NamedTuple):
    """What a table tells beside the problem."""

    charters: Charters | None
    work_h: Floats
    """By ship and berth, also for the ships alongside."""
    has_arrived: np.ndarray
    port: LineupPort
    sites: list[Site]
    calendar: BerthCalendar | None
    deadline_h: Floats
    """With those that are lost already."""


def details_of(lineup: Lineup) -> LineupDetails | None:
    """A benchmark file has none."""
    return lineup._details  # noqa: SLF001


def read_lineup(
    file: str | Path,
    port: int | ScenarioKeys | Mapping[str, BerthGroup] | None = None,
    *,
    objective: str = "time-in-port",
    now: str | float | datetime | None = None,
    weights: str = "weight",
    where: Mapping[str, str] | list[tuple[str, str]] | None = None,
    columns: Mapping[str, str] | None = None,
    dates: str | None = None,
    decimal: str | None = None,
) -> Lineup:
    """Read a table of ships or a benchmark file. `port` is a number of berths, or a scenario with the places.

    With `now`, as a date or in the table's hours, ships alongside stay where they are and nothing starts in the past.
    `weights` may be `"demurrage"`, to count each ship's hours at that column's rate.
    The other arguments are those of `read_log`.
    """
    path = Path(file)
    source = str(path)
    if lines := NumberLines.of(path, widest=2):
        problem = read_berth_instance(lines, objective)
        if port is not None and port != len(problem.berths):
            raise refusal("benchmark-has-berths", source, count=len(problem.berths))
        if now is not None:
            problem = PresentProblem(problem, read_now(now, Times({}, None), None))
        return Lineup(str(file), problem)

    options = TableOptions.of(where, columns, dates, decimal)
    table = read_handling_or_schedule(
        lambda required: read_table([path], LINEUP, required, options, berth_in_header), options
    )
    _restore_lettered_berth(table)
    release_misnamed(table)
    if len(table) > MAX_SHIPS:
        raise refusal("lineup-too-long", source, count=len(table), limit=MAX_SHIPS)
    per_berth = [column for column in table.cells if column.startswith(PER_BERTH)]
    per_berth.sort(key=lambda column: list(table.kinds).index(table.headers[column]))
    if per_berth and "handling" in table.cells:
        if len(per_berth) == 1:
            table.release(per_berth.pop())
        else:
            table.notes.append(
                doubt("handling-by-berth", source, titles=[table.headers[column] for column in per_berth])
            )
    if "cargo" in table.cells and not (
        isinstance(port, ScenarioKeys) and uses_cargo(port) and table.kinds[table.headers["cargo"]] != "text"
    ):
        table.release("cargo")
    table, sailed = take_present_columns(table, now is not None)
    charters = read_charters(table, port.currency if isinstance(port, ScenarioKeys) else "")
    stay = stay_columns(table, needs_handling=True)
    table.unread = [title for title in table.unread if title not in map(table.headers.get, ("berthed", "end"))]
    is_undated = np.zeros(len(table), bool) if stay else stand_in_for_arrivals(table)
    times, amounts = read_times_and_amounts(
        table,
        [name for name in _TIMES if name in table.cells] + stay,
        [n for n in _AMOUNTS if n in table.cells] + per_berth,
    )
    if "end" in times.hours and "handling" in amounts:  # `Present` works it out from the end.
        amounts["handling"][np.isnan(amounts["handling"]) & ~np.isnan(times.hours["end"])] = 1
    for name, values in amounts.items():
        require_amounts(
            table,
            name,
            values,
            blank_ok=name in ("position", "cargo") or (name.startswith("handling") and bool(per_berth)),
        )
    table.unread = [title for title in table.unread if title != sailed.title]
    if stay:
        amounts["handling"] = scheduled_handling_h(table, times)
    notices = [*table.describe_unread(), *on_midnights(table, times)]
    notices += on_stays(table, amounts["handling"]) if "handling" in amounts else ()
    if times.start and "arrival" not in times.hours:
        raise refusal("dates-without-arrivals", source)
    if "arrival" not in times.hours:
        notices.append(doubt("lineup-without-arrivals", file=source))
    named = [column.removeprefix(PER_BERTH) for column in per_berth] or berths_named(
        table, port if isinstance(port, int) else None
    )
    if port is None and not per_berth:
        notices.append(
            doubt(
                "berths-as-named" if named[1:] else "one-berth-assumed",
                remedy=setting("berths"),
                file=path.name,
                count=len(named) or 1,
                berths=named,
            )
        )

    sites = _sites(port, named)
    handling_h = _handling(table, amounts, per_berth, sites)
    if any(site.quay_m for site in sites) and "length" not in amounts:
        raise refusal("lineup-without-lengths", source, remedy=setting("column"))
    present, scenario = Present(table, times, now, sites, is_undated), port if isinstance(port, ScenarioKeys) else None
    in_port = port_of(table, scenario, sites, times, amounts, handling_h, present.now_h)
    calendar = calendar_of(table, in_port)
    nothing = np.full(len(table), np.nan)
    present.place(
        handling_h,
        amounts.get("length", np.zeros(len(table))),
        amounts.get("position"),
        amounts.get("handling", nothing),
    )
    present.work_to_ends(handling_h, amounts.get("length", nothing), calendar)
    notices += on_laytime(table, charters, handling_h)
    work_h = handling_h.copy()
    finished_h, left_h = present.stays(handling_h, amounts.get("length", nothing), calendar)
    in_port = with_work_left(in_port, work_h, left_h)
    ready_h = expected_ready_h(in_port, present.arrival_h)
    keys: dict[str, Any] = {
        "ships": [name or str(at + 1) for at, name in enumerate(table.text("ship"))],
        "weight": _weights(table, weights, amounts, charters),
        "length_m": amounts.get("length", 0.0),
        "deadline_h": np.nan_to_num(times.hours.get("deadline", np.inf), nan=np.inf, posinf=np.inf),
        **{name: amounts[name] for name in ("early_cost", "late_cost") if name in amounts},
        **after_sailings(sailed, sites, times, table.date_order, present),
        "changeover_h": [site.group.changeover_h for site in sites],
        "quay_m": [site.quay_m for site in sites],
        "clearance_m": [site.clearance_m for site in sites],
    }
    if "due" in times.hours and objective == EARLY_LATE:
        for row in np.flatnonzero(np.isnan(times.hours["due"])):
            raise refusal("due-time-missing", table.place(row, "due"))
        keys["due_h"] = times.hours["due"]
        if "weight" in amounts:
            notices.append(doubt("weight-not-used"))
    elif "due" in times.hours:
        notices.append(doubt("due-not-used", objective=setting("objective", EARLY_LATE)))
    if isinstance(port, Mapping) and any(site.group.closures for site in sites):
        notices.append(doubt("closures-not-planned"))
    deadline_h = np.broadcast_to(keys["deadline_h"], len(table))
    keys["deadline_h"] = present.deadlines(deadline_h, handling_h, ready_h, finished_h)
    with within(source):
        problem = BerthProblem(
            present.arrival_h, handling_h, [site.name for site in sites], objective=objective, **keys
        )
        is_pinned = (present.pins.berth >= 0).any() or not np.isnan(present.pins.start_h).all()
        simulated = in_port if needs_simulating(in_port.scenario) else None
        if now is not None or simulated or is_pinned or (ready_h > present.arrival_h).any():
            state = present.now_h, present.pins, present.is_alongside, calendar
            problem = PresentProblem(problem, *state, ready_h=ready_h, finished_h=finished_h, port=simulated)
            with_pins(problem)
    return Lineup(
        str(file),
        problem,
        times.start,
        [*table.notes, *notices, *present.notices, *_repeats(table)],
        texts([*table.reading().notices(), *describe_handling(table)]),
        LineupDetails(charters, work_h, present.has_arrived, in_port, sites, calendar, deadline_h),
    )


def _weights(table: Table, weights: str, amounts: dict[str, Floats], charters: Charters | None) -> Floats | float:
    if weights not in ("weight", "demurrage"):
        raise refusal("unknown-weights", setting("weights"), given=weights)
    if weights == "weight":
        return amounts.get("weight", 1.0)
    if not charters:
        cause = next((notice for notice in table.notes if notice.code == "demurrage-unread"), "")
        raise refusal("weights-need-demurrage", table.source, weights=setting("weights", weights), cause=cause)
    return charters.demurrage_per_day / 24


def _restore_lettered_berth(table: Table) -> None:
    """Beside "handling N", the title "handling S" names a berth and not seconds."""
    title = table.headers.get("handling", "")
    has_others = any(column.startswith(PER_BERTH) for column in table.cells)
    if has_others and "handling" not in table.options.columns and (found := _LETTERED.fullmatch(title)):
        table.release("handling")
        table.take(PER_BERTH + found[1], title)


def _sites(port: int | ScenarioKeys | Mapping[str, BerthGroup] | None, named: list[str]) -> list[Site]:
    if port is None or isinstance(port, int):
        return sites_of(numbered_places(port, named=named))
    return sites_of(port.places if isinstance(port, ScenarioKeys) else port)


def numbered_places(
    berths: int | None, quays_m: list[float] | None = None, clearance_m: float = 0, named: list[str] | None = None
) -> dict[str, BerthGroup]:
    """Plain berths called 1, 2 and so on, or by the table's own names, and then quays."""
    count = (len(named or []) or int(not quays_m)) if berths is None else berths
    names = named if named and len(named) == count else [str(at + 1) for at in range(count)]
    places = {name: BerthGroup() for name in names}
    for at, length_m in enumerate(quays_m or []):
        places["quay" if quays_m == [length_m] else f"quay {at + 1}"] = Quay(length_m=length_m, clearance_m=clearance_m)
    return places


def _handling(table: Table, amounts: dict[str, Floats], per_berth: list[str], sites: list[Site]) -> Floats:
    """Hours by ship and berth. Where a row has times by berth, a blank one forbids that berth."""
    if not sites:
        raise refusal("plan-without-berths")
    classes, size = table.text("class"), [amounts.get(key, np.zeros(len(table))) for key in ("length", "draught")]
    by_class = {name for site in sites for name in (*(site.group.accepts or ()), *site.group.speed)} - {EVERY_CLASS}
    if by_class and "class" not in table.cells:
        raise refusal("lineup-without-classes", table.source, classes=sorted(by_class))
    speeds = np.array([[site.group.speed_for(name) for site in sites] for name in classes])
    handling_h = amounts.get("handling", np.full(len(table), np.nan))[:, None] / speeds
    if per_berth:
        if len(per_berth) != len(sites):
            titles = [table.headers[column] for column in per_berth]
            raise refusal("handling-columns-differ", table.source, count=len(titles), titles=titles, berths=len(sites))
        column_of = {folded(column.removeprefix(PER_BERTH)): column for column in per_berth}
        for site in (site for site in sites if folded(site.name) not in column_of):
            raise refusal("berth-without-handling", table.source, berth=site.name, hint=suggest(site.name, column_of))
        by_berth_h = np.array([amounts[column_of[folded(site.name)]] for site in sites]).T
        handling_h = np.where(np.isnan(by_berth_h).all(axis=1, keepdims=True), handling_h, by_berth_h)
    fits = [[site.group.fits(*ship) for site in sites] for ship in zip(classes, *size, strict=True)]
    return np.where(fits & ~np.isnan(handling_h), handling_h, np.inf)


def _repeats(table: Table) -> list[Notice]:
    seen: dict[int, int] = {}
    lines = [
        line for line, mark in zip(table.lines, table.fingerprints, strict=True) if seen.setdefault(mark, line) != line
    ]
    if not lines or "ship" not in table.cells:
        return []
    return [doubt("lineup-row-repeated", table.source, lines=lines)]
