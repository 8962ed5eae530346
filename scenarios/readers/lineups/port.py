"""A line-up in a scenario's port: its ships' classes, and the port's calendar on its clock."""

from datetime import timedelta

import numpy as np

from ....policies.errors import refusal
from ....policies.notices import Place, doubt, note, setting
from ...schema.berths import Quay
from ...schema.distributions import Floats
from ...schema.keys import ScenarioKeys, utc_offset_of
from ...schema.ships import ShipClass
from ...schema.voyages import JustInTime
from ...tables.formats.text import folded
from ...tables.table import Table
from ...tables.times import Times
from ...world.berth_calendar import BerthCalendar, Draughts, has_calendar
from ...world.layout import Site
from ...world.lineup_port import LineupPort
from ...world.period import UNDATED_START, Period, mean_of

_SPARE_H = 60 * 24.0
_LONGEST_DELAY_H = 5 * 8766.0
"""Beyond the time that all the work would take at one berth. Tides are worked out for the whole period."""
_ANY_SHIP = {"interarrival_h": 1000, "handling_h": 1}
_NOT_IN_A_PLAN = dict.fromkeys(("port", "diverts_after_h", "window", "voyage", "laytime"))
"""A line-up's ships have come to stay, and its own columns give their terms."""


def uses_cargo(scenario: ScenarioKeys) -> bool:
    return bool(scenario.yards) or any(ships.immersion_t_per_cm for ships in scenario.ships.values())


def port_of(
    table: Table,
    scenario: ScenarioKeys | None,
    sites: list[Site],
    times: Times,
    amounts: dict[str, Floats],
    work_h: Floats,
    now_h: float,
) -> LineupPort:
    """It has `work_h` itself, so it follows what is learnt of the ships alongside."""
    if scenario and len(scenario.ports) > 1:
        table.notes.append(doubt("ports-planned-as-one", ports=list(scenario.ports)))
    scenario, shift_h = _on_one_clock(table, _for_a_lineup(scenario, sites), times)
    kinds = _classes(table, scenario)
    classes = [list(scenario.ships.values())[kind] for kind in kinds]
    if "draught" not in amounts and any(part.depth_m is not None for part in scenario.fairway.values()):
        table.notes.append(doubt("lineup-without-draughts", file=table.source))
    means = {
        key: [mean_of(ships, key) if ships.gives(key) else 0.0 for ships in scenario.ships.values()]
        for key in ("draught_m", "cargo_t")
    }
    draught_m, usual_t = amounts.get("draught", np.take(means["draught_m"], kinds)), np.take(means["cargo_t"], kinds)
    cargo_t = np.where(np.isnan(stated_t := amounts.get("cargo", usual_t)), usual_t, stated_t)
    ready_h = times.hours.get("ready", np.full(len(table), np.nan))
    _say_what_is_assumed(table, scenario, classes, "cargo" in amounts, ready_h)
    known_h = np.concatenate([[0.0], *times.hours.values(), [now_h]])
    known_h, all_work_h = known_h[np.isfinite(known_h)], np.where(np.isfinite(work_h), work_h, 0).max(axis=1).sum()
    closed_h = 24 * sum(closure.days for group in scenario.places.values() for closure in group.closures)
    flows = [flow for yard in scenario.yards.values() for flow in (yard.inflow_t_per_h, yard.outflow_t_per_h) if flow]
    slow_h = cargo_t.sum() / min(flows, default=np.inf) + 20 * max(ships.readiness_h.average for ships in classes)
    first_h = 24 * ((known_h.min() + shift_h - _SPARE_H) // 24)
    delay_h = min(5 * all_work_h + 24 * len(table), _LONGEST_DELAY_H)
    last_h = known_h.max() + shift_h + all_work_h + delay_h + closed_h + slow_h + _SPARE_H
    period = Period(first_h, last_h, last_h, np.datetime64(scenario.start or UNDATED_START, "s"))
    return LineupPort(scenario, shift_h, period, kinds, draught_m, cargo_t, ready_h, work_h, np.ones(len(table)))


def classes_in(port: LineupPort) -> list[ShipClass]:
    classes = list(port.scenario.ships.values())
    return [classes[kind] for kind in port.ship_class]


def expected_ready_h(port: LineupPort, arrival_h: Floats) -> Floats:
    usual_h = arrival_h + [ships.readiness_h.average for ships in classes_in(port)]
    return np.where(np.isnan(port.stated_ready_h), usual_h, np.maximum(port.stated_ready_h, arrival_h))


def calendar_of(table: Table, port: LineupPort) -> BerthCalendar | None:
    """It also rules out, in the port's `work_h`, the berths that a ship is too deep to reach."""
    if not has_calendar(port.scenario):
        return None
    draughts = [
        Draughts(*ships.draughts_m(laden_m, cargo_t), ships.daylight_only)
        for ships, laden_m, cargo_t in zip(
            classes_in(port), port.draught_m.tolist(), port.cargo_t.tolist(), strict=True
        )
    ]
    calendar, work_h = BerthCalendar(port.scenario, draughts, port.shift_h, port.period), port.work_h
    for row, berth in np.argwhere(np.isfinite(work_h)).tolist():
        work_h[row, berth] = work_h[row, berth] if calendar.reaches(row, berth) else np.inf
        if not np.isfinite(work_h[row]).any():
            raise refusal("lineup-ship-too-deep", Place(table.files[row], table.lines[row]))
    return calendar


def _for_a_lineup(scenario: ScenarioKeys | None, sites: list[Site]) -> ScenarioKeys:
    if scenario is None:
        places = {site.group_name: site.group.model_copy(update={"closures": []}) for site in sites}
        quays = {name: group for name, group in places.items() if isinstance(group, Quay)}
        berths = {name: group for name, group in places.items() if name not in quays}
        scenario = ScenarioKeys().model_copy(update={"berths": berths, "quays": quays})
    changes: dict[str, object] = {
        kind: {name: group.model_copy(update={"port": None}) for name, group in getattr(scenario, kind).items()}
        for kind in ("berths", "quays")
    }
    ships = {name: ships.model_copy(update=_NOT_IN_A_PLAN) for name, ships in scenario.ships.items()}
    changes |= {
        "ships": ships or {"ship": ShipClass.model_validate(_ANY_SHIP)},
        "services": {},
        "just_in_time": JustInTime(),
    }
    return scenario.model_copy(update=changes)


def _on_one_clock(table: Table, scenario: ScenarioKeys, times: Times) -> tuple[ScenarioKeys, float]:
    """With the hour on the scenario's clock at which the line-up's starts."""
    if not times.start:
        return scenario, 0.0
    if scenario.start:
        zone_h, theirs_h = utc_offset_of(scenario), times.utc_offset_h
        shift_h = (times.start - scenario.start) / timedelta(hours=1)
        return scenario, shift_h + (zone_h - theirs_h if zone_h is not None and theirs_h is not None else 0)
    if scenario.tide or any(group.closures for group in scenario.places.values()):
        table.notes.append(doubt("port-dated-by-lineup", remedy=setting("run.start"), start=times.start))
    return scenario.model_copy(update={"run": scenario.run.model_copy(update={"start": times.start})}), 0.0


def _classes(table: Table, scenario: ScenarioKeys) -> np.ndarray:
    """A ship without a known class is taken to be of the scenario's first."""
    exact = {name: kind for kind, name in enumerate(scenario.ships)}
    known, names = {folded(name): kind for name, kind in exact.items()}, table.text("class")
    if len(known) > 1 and (unknown := [name for name in dict.fromkeys(names) if name and folded(name) not in known]):
        table.notes.append(doubt("lineup-class-unknown", classes=unknown, first=next(iter(scenario.ships))))
    return np.array([exact.get(name, known.get(folded(name), 0)) for name in names], int)


def _say_what_is_assumed(
    table: Table, scenario: ScenarioKeys, classes: list[ShipClass], has_cargo: bool, ready_h: Floats
) -> None:
    if delays_h := {
        ships.readiness_h.average for ships, hour in zip(classes, ready_h, strict=True) if np.isnan(hour)
    } - {0}:
        table.notes.append(doubt("readiness-assumed", hours=max(delays_h)))
    if any(ships.needs_cranes for ships in classes):
        table.notes.append(note("handling-with-all-cranes"))
    for cargo in dict.fromkeys(ships.cargo for ships in classes if ships.cargo in scenario.yards):
        stock_t, remedy = scenario.yards[cargo].opening_t, setting(f"yards.{cargo}.initial_t")
        table.notes.append(doubt("stock-assumed", remedy=remedy, cargo=cargo, stock_t=stock_t))
        table.notes += [] if has_cargo else [doubt("lineup-without-cargo", file=table.source)]
    if scenario.parts:
        table.notes.append(doubt("parts-not-planned", parts=list(scenario.parts)))
