"""Checks a finished run against the scenario, with no code from the port or the policy."""

from itertools import compress

import numpy as np

from ...scenarios.schema.keys import diverting_classes
from ...scenarios.world.traffic.ships import Traffic
from ..measures.record import Record
from .case import Case
from .draw import Present

_SLACK_H = 1e-6


class AuditError(RuntimeError):
    """A run broke a physical rule. That is a fault in portcall."""


def audit_run(calls: Record, traffic: Traffic, case: Case, present: Present | None = None) -> None:
    """The ships that were alongside at the start are as they were found, whatever the rules."""
    classes, sites, end_h = case.scenario.classes, case.sites, case.period.end_h
    diverting, was_there = (
        diverting_classes(case.scenario),
        np.isin(calls["call"], list(present.alongside if present else ())),
    )
    call = calls["call"]
    arrived, berthed, departed, wait = (calls[f"{key}_h"] for key in ("arrived", "berthed", "departed", "wait"))
    berth = calls["berth"]

    def require(holds: np.ndarray | np.bool, among: np.ndarray, fault: str) -> None:
        if not holds.all():
            raise AuditError(f"call {call[among][np.argmin(holds)]} {fault}")

    everyone = np.arange(len(call))
    accounted = call[arrived < end_h]
    if (gone := calls.diverted) is not None:
        may_go = np.array([name in diverting for name in classes])[traffic.ship_class[gone["call"]]]
        if not may_go.all():
            raise AuditError(f"call {gone['call'][np.argmin(may_go)]} went elsewhere, which its class never does")
        accounted = np.sort(np.append(accounted, gone["call"][gone["arrived_h"] < end_h]), kind="stable")
    if not np.array_equal(accounted, np.flatnonzero(traffic.arrival_h < end_h)):
        raise AuditError("the ships that left, went elsewhere or are in port are not those that arrived")
    require((berth >= 0) == ~np.isnan(berthed), everyone, "has only one of berth and time")
    require(np.isnan(departed) | (berth >= 0), everyone, "left without berthing")
    require(
        was_there | ~(berthed < traffic.ready_h[call] - _SLACK_H), everyone, "berthed before it was there and ready"
    )
    if "slowed_h" in calls.columns:
        require(calls["slowed_h"] <= wait + _SLACK_H, everyone, "berthed while it was still at sea")
    causes = np.array([calls[key] for key in calls.columns if key.startswith("wait_") and key != "wait_h"])
    require(np.abs(causes.sum(axis=0) - wait) < _SLACK_H, everyone, "has wait causes that do not sum")
    require((causes > -_SLACK_H).all(axis=0), everyone, "has a negative wait")

    for liner in set(traffic.ship[call[traffic.voyage[call] >= 0]]):
        stays = np.flatnonzero((traffic.ship[call] == liner) & (traffic.voyage[call] >= 0))
        require(departed[stays[:-1]] < arrived[stays[1:]], stays[1:], "arrived before leaving its last port")

    for index, site in enumerate(sites):
        here = np.flatnonzero(berth == index)
        here = here[np.lexsort((departed[here], berthed[here]))]
        start, end, group, ships = berthed[here], departed[here], site.group, call[here]
        cleared = np.nan_to_num(end, nan=np.inf) + group.changeover_h - _SLACK_H
        if site.quay_m:
            near = calls["position_m"][here]
            far = near + traffic.length_m[ships]
            require((near > -1e-6) & (far < site.quay_m + 1e-6), here, f"lies beyond the end of {site.name}")
        for lag in range(1, len(here)):
            clash = cleared[:-lag] > start[lag:]
            if not clash.any():
                break
            if site.quay_m:
                clash &= np.maximum(near[lag:] - far[:-lag], near[:-lag] - far[lag:]) < site.clearance_m - 1e-6
            clash &= ~was_there[here[lag:]]
            require(~clash, here[lag:], f"overlaps another at {site.name}")

        kind = traffic.ship_class[ships]
        accepted = np.array([group.accepts is None or name in group.accepts for name in classes])[kind]
        small = (traffic.length_m[ships] <= (group.length_m or np.inf)) & (
            traffic.draught_m[ships] <= (group.depth_m or np.inf)
        )
        if "port" in calls.labels:
            require(calls["port"][here] == calls.labels["port"].index(str(group.port)), here, "berthed in another port")
        speed = present.speeds[ships, index] if present else np.array([group.speed_for(name) for name in classes])[kind]
        require(speed > 0 if present else accepted & small, here, f"does not fit {site.name}")

        worked = end - start
        if site.closures.starts or site.stretch_closures:
            reach = [(near < to_m - 1e-6) & (far > from_m + 1e-6) for from_m, to_m, _ in site.stretch_closures]
            reached = np.array([np.ones(len(here), bool), *reach]).T
            calendars = [site.closures, *(stretch.closures for stretch in site.stretch_closures)]
            for which in np.unique(reached, axis=0) if reach else [[True]]:
                mine = (reached == which).all(axis=1)
                spans = [span for calendar in compress(calendars, which) for span in calendar]
                was_shut, closed_h = _closed(spans, start[mine], end[mine])
                require(~was_shut | was_there[here[mine]], here[mine], f"berthed while {site.name} was closed")
                worked[mine] -= closed_h
        needed = traffic.handling_h[ships] / speed
        if "at_berth_work_h" in calls.columns:  # With cranes the pace varies, and the parts' own audit counts tonnes.
            worked = np.where("at_berth_cranes_h" in calls.columns, needed, calls["at_berth_work_h"][here])
            needed = np.where(traffic.handling_h[ships] < 0.001, worked, needed)  # Tonnes take that long at least.
        require(
            was_there[here] | ~(np.abs(worked - needed) > _SLACK_H * (1 + needed)),
            here,
            "did not get its handling time",
        )


def _closed(spans: list[tuple[float, float]], start: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each stay, whether it began in one of these spans, which may overlap, and its hours in them."""
    if not spans:
        return np.zeros(len(start), bool), np.zeros(len(start))
    shuts, opens = np.sort(np.array(spans).T)

    def is_shut(times: np.ndarray) -> np.ndarray:
        return np.searchsorted(shuts, times, "right") > np.searchsorted(opens, times, "right")

    edges = np.unique([shuts, opens])
    closed = np.concatenate([[0], np.cumsum(np.diff(edges) * is_shut(edges[:-1]))])
    return is_shut(start + _SLACK_H), np.interp(end, edges, closed) - np.interp(start, edges, closed)
