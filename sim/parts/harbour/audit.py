"""Checks what the parts of a port did, from their logs and the scenario alone."""

import numpy as np

from ....scenarios.schema.keys import pools_held_for
from ...engine.audit import AuditError
from ...measures.record import Record
from .history import HarbourHistory
from .passages import transits_of

_SLACK = 1e-6


def audit_parts(harbour: HarbourHistory, calls: Record) -> None:
    left = ~np.isnan(calls["departed_h"])
    spent_h = sum(calls[key] for key in calls.columns if key.startswith("at_berth_"))
    _require(np.abs(spent_h - calls["departed_h"] + calls["berthed_h"])[left] < _SLACK, "causes do not sum to a stay")
    for name, cranes in harbour.scenario.cranes.items():
        _require(harbour.handling.most_cranes[name] <= cranes.count, f"more cranes of '{name}' worked than there are")
    _audit_passages(harbour)
    for cargo, stock in harbour.handling.stocks.items():
        jobs = [job for job in harbour.jobs.values() if job.cargo == cargo]
        capacity_t, moved_t = stock.yard.capacity_t, np.array([job.moved_t for job in jobs])
        slack_t = _SLACK * (capacity_t + np.abs(moved_t).sum())
        _require(
            np.abs(np.array(stock.levels_t) - capacity_t / 2) <= capacity_t / 2 + slack_t,
            f"the {cargo} yard broke its limits",
        )
        _require(
            abs(stock.yard.opening_t + moved_t.sum() + stock.by_land_t - stock.level_t) <= slack_t, f"{cargo} was lost"
        )
        whole = np.array([job.done.triggered for job in jobs], bool)
        booked_t = harbour.traffic.cargo_t[[job.call for job in jobs]]
        _require(
            np.isclose(np.abs(moved_t), booked_t, rtol=1e-4, atol=slack_t)[whole], f"a ship left with {cargo} unworked"
        )


def _audit_passages(harbour: HarbourHistory) -> None:
    scenario, passages = harbour.scenario, [p for p in harbour.passages if p.start_h < harbour.period.last_h]
    if not passages or not harbour.waterway:
        return
    water, clearance_m = harbour.waterway.water, harbour.waterway.tide.clearance_m
    for name, segment in scenario.fairway.items():
        enters_h, _, draught_m, heading = transits_of(passages, name)
        if segment.depth_m is not None:
            level_m = np.interp(enters_h[:, None] + np.linspace(0, segment.passage_h, 13), water.hours, water.level_m)
            _require(
                segment.depth_m + level_m.min(axis=1) >= draught_m + clearance_m - _SLACK,
                f"a ship lacked water in '{name}'",
            )
        for way in set(heading) if segment.spacing_h else ():
            _require(
                np.diff(enters_h[heading == way]) >= segment.spacing_h - _SLACK, f"ships were too close in '{name}'"
            )
        if segment.one_way:
            gaps_h = np.diff(enters_h)[heading[1:] != heading[:-1]]
            _require(gaps_h >= segment.passage_h + segment.spacing_h - _SLACK, f"ships met in '{name}'")
    for name, pool in pools_held_for(scenario, "passage").items():
        need = np.array([pool.need_of(ships) for ships in scenario.classes])
        need = need[harbour.traffic.ship_class[[p.call for p in passages]]]
        times_h = [p.start_h for p in passages] + [p.end_h + pool.return_h - _SLACK for p in passages]
        _require(
            np.cumsum(np.append(need, -need)[np.argsort(times_h)]) <= pool.count, f"more {name} worked than there are"
        )


def _require(holds: object, fault: str) -> None:
    if not np.all(holds):  # type: ignore[call-overload]
        raise AuditError(fault)
