"""A line-up in a scenario's port: its ships' classes, and the port's calendar on its clock."""

from datetime import timedelta

import numpy as np

from ....policies.errors import refusal
from ....policies.notices import Place, doubt, setting, term
from ...schema.distributions import Floats
from ...schema.keys import ScenarioKeys, utc_offset_of
from ...schema.ships import ShipClass
from ...tables.formats.text import folded
from ...tables.table import Table
from ...tables.times import Times
from ...world.berth_calendar import BerthCalendar, Draughts, has_calendar
from ...world.period import mean_of

_SPARE_H = 60 * 24.0


def classes_of(table: Table, scenario: ScenarioKeys) -> list[ShipClass | None]:
    """A ship without a known class is taken to be of the scenario's first."""
    first = next(iter(scenario.ships.values()), None)
    known = {folded(name): ships for name, ships in scenario.ships.items()}
    names = table.text("class")
    if len(known) > 1 and (unknown := [name for name in dict.fromkeys(names) if name and folded(name) not in known]):
        table.notes.append(doubt("lineup-class-unknown", classes=unknown, first=next(iter(scenario.ships))))
    return [scenario.ships.get(name) or known.get(folded(name), first) for name in names]


def calendar_of(
    table: Table,
    scenario: ScenarioKeys,
    classes: list[ShipClass | None],
    times: Times,
    handling_h: Floats,
    draught_m: Floats | None,
    now_h: float,
) -> BerthCalendar | None:
    """It also rules out, in `handling_h`, the berths that a ship is too deep to reach."""
    shared = {
        term("unplanned-cranes"): bool(scenario.cranes),
        term("unplanned-pools"): bool(scenario.pools),
        term("unplanned-yards"): bool(scenario.yards),
        term("unplanned-traffic"): any(part.one_way or part.spacing_h for part in scenario.fairway.values()),
    }
    if left_out := [part for part, is_used in shared.items() if is_used]:
        table.notes.append(doubt("parts-not-planned", parts=left_out))
    if not has_calendar(scenario):
        return None
    shift_h = 0.0
    if times.start and scenario.start:
        zone_h = utc_offset_of(scenario)
        shift_h = (times.start - scenario.start) / timedelta(hours=1)
        shift_h += zone_h - times.utc_offset_h if zone_h is not None and times.utc_offset_h is not None else 0
    elif times.start:
        scenario = scenario.model_copy(update={"run": scenario.run.model_copy(update={"start": times.start})})
        if scenario.tide or any(group.closures for group in scenario.places.values()):
            table.notes.append(doubt("port-dated-by-lineup", remedy=setting("run.start"), start=times.start))
    known_h = np.concatenate([[0.0], *times.hours.values(), [now_h]])
    known_h, work_h = known_h[np.isfinite(known_h)], np.where(np.isfinite(handling_h), handling_h, 0).max(axis=1).sum()
    closed_h = 24 * sum(closure.days for group in scenario.places.values() for closure in group.closures)
    span_h = known_h.min() - _SPARE_H, known_h.max() + 6 * work_h + 24 * len(table) + closed_h + _SPARE_H
    calendar = BerthCalendar(scenario, _draughts(table, scenario, classes, draught_m), shift_h, span_h)
    for row, berth in np.argwhere(np.isfinite(handling_h)).tolist():
        handling_h[row, berth] = handling_h[row, berth] if calendar.reaches(row, berth) else np.inf
        if not np.isfinite(handling_h[row]).any():
            raise refusal("lineup-ship-too-deep", Place(table.files[row], table.lines[row]))
    return calendar


def _draughts(
    table: Table, scenario: ScenarioKeys, classes: list[ShipClass | None], draught_m: Floats | None
) -> list[Draughts]:
    if draught_m is None and any(part.depth_m is not None for part in scenario.fairway.values()):
        table.notes.append(doubt("lineup-without-draughts", file=table.source))
    found = []
    for row, ships in enumerate(classes):
        laden_m = float(draught_m[row]) if draught_m is not None else mean_of(ships, "draught_m") if ships else 0.0
        cargo_t = mean_of(ships, "cargo_t") if ships and ships.gives("cargo_t") else 0.0
        ways_m = ships.draughts_m(laden_m, cargo_t) if ships else (laden_m, laden_m)
        found.append(Draughts(*ways_m, bool(ships and ships.daylight_only)))
    return found
