"""Turns a run's logbook into its record, with each wait split by cause."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from ...scenarios.schema.keys import counts_moves, diverting_classes
from ...scenarios.world.layout import BerthFit, Site
from ...scenarios.world.traffic.ships import Traffic
from ..measures.record import CAUSES, Record
from .logbook import Logbook

_ROUNDING_H = 1e-7


def record_calls(
    traffic: Traffic, logbook: Logbook, scenario: Scenario, sites: list[Site], fit: BerthFit, end_h: float
) -> Record:
    """Every ship that arrived while the run lasted, and stayed. One still at anchor has its wait so far."""
    stayed = traffic.arrival_h <= max(logbook.ended_h, end_h)
    stayed[logbook.diverted] = False
    came = np.flatnonzero(stayed)

    def logged(column: Sequence[float], kind: type = float) -> np.ndarray:
        return np.array(column[: came.max(initial=-1) + 1], kind)[came]

    arrived_h, ready_h = traffic.arrival_h[came], traffic.ready_h[came]
    berth, berthed_h = logged(logbook.berth, int), logged(logbook.berthed_h)
    berthed_h = np.where(np.abs(berthed_h - ready_h) < _ROUNDING_H, ready_h, berthed_h)
    until_h = np.where(np.isnan(berthed_h), np.maximum(logbook.ended_h, arrived_h), berthed_h)
    queued_h = np.minimum(ready_h, until_h)
    waits_h = {
        "readiness": queued_h - arrived_h,
        "closure": _all_closed_h(sites, fit.speeds, fit.row[came], queued_h, until_h),
        "policy": logged(logbook.held_h),
    }
    if any(site.stretch_closures for site in sites):
        for at in np.flatnonzero(until_h > queued_h):
            fitted = [sites[index] for index in np.flatnonzero(fit.speeds[fit.row[came[at]]])]
            waits_h["closure"][at] = _shut_out_h(fitted, traffic.length_m[came[at]], queued_h[at], until_h[at])
    more = {name: column[came] for name, column in logbook.more.items()}
    of_parts = [name[5:-2] for name in more if name.startswith("wait_")]
    for cause in of_parts:
        waits_h[cause] = waits_h.get(cause, 0) + more.pop(f"wait_{cause}_h")
    rest_h = until_h - arrived_h - sum(waits_h.values())
    if of_parts:  # A closure during another delay counts once.
        waits_h["closure"] = waits_h["closure"] + np.clip(rest_h, -waits_h["closure"], 0)
        rest_h = until_h - arrived_h - sum(waits_h.values())
    waits_h["berth"] = np.where(np.abs(rest_h) < _ROUNDING_H, 0.0, rest_h)
    return Record(
        {
            "call": came,
            "ship": traffic.ship[came],
            "ship_class": traffic.ship_class[came],
            "berth": berth,
            "due_h": traffic.due_h[came],
            "announced_h": traffic.announced_h[came],
            "arrived_h": arrived_h,
            "ready_h": ready_h,
            "berthed_h": berthed_h,
            "departed_h": np.maximum(logged(logbook.departed_h), berthed_h),
            "wait_h": until_h - arrived_h,
            **{f"wait_{cause}_h": waits_h[cause] for cause in (*CAUSES, *of_parts) if cause in waits_h},
            "weight": traffic.weight[came],
            **_cargo(traffic, came, scenario, more),
            **(_on_quays(traffic.length_m[came], logged(logbook.position_m), berth, sites) if scenario.quays else {}),
            **({"port": traffic.port[came]} if scenario.ports else {}),
            **more,
        },
        {"ship_class": scenario.classes, "berth": [site.name for site in sites]}
        | ({"port": scenario.ports} if scenario.ports else {}),
        _record_diverted(traffic, np.array(logbook.diverted, int), scenario) if diverting_classes(scenario) else None,
    )


def _record_diverted(traffic: Traffic, gone: np.ndarray, scenario: Scenario) -> Record:
    columns = {
        "call": gone,
        "ship": traffic.ship[gone],
        "ship_class": traffic.ship_class[gone],
        "due_h": traffic.due_h[gone],
        "arrived_h": traffic.arrival_h[gone],
        **_cargo(traffic, gone, scenario, {}),
    }
    labels = {"ship_class": scenario.classes}
    if scenario.ports:
        columns["port"], labels["port"] = traffic.port[gone], scenario.ports
    if all(ships.lost_call_cost is not None for ships in diverting_classes(scenario).values()):
        costs = np.array([ships.lost_call_cost for ships in scenario.ships.values()], float)
        columns["lost_call_cost"] = costs[columns["ship_class"]]
    return Record(columns, labels)


def _cargo(traffic: Traffic, calls: np.ndarray, scenario: Scenario, more: dict[str, Floats]) -> dict[str, Floats]:
    """Tonnes, or moves and TEU, or both. A liner's moves are taken out of `more`, and its rehandles are no TEU."""
    tonnes = {"cargo_t": traffic.cargo_t[calls]}
    if not counts_moves(scenario):
        return tonnes
    teu_per_move = np.array(
        [(scenario.ships.get(name) or scenario.services[name]).teu_per_move for name in scenario.classes]
    )
    moves = np.fmax(traffic.moves[calls], more.pop("moves", np.nan))
    teu = (moves - 2 * np.nan_to_num(more.get("rehandles", 0))) * teu_per_move[traffic.ship_class[calls]]
    has_tonnes = any(ships.gives("cargo_t") for ships in scenario.ships.values())
    return (tonnes if has_tonnes else {}) | {"moves": moves, "teu": teu}


def _on_quays(length_m: Floats, position_m: Floats, berth: np.ndarray, sites: list[Site]) -> dict[str, np.ndarray]:
    quay_m = np.array([site.quay_m for site in sites])[berth]
    share = np.divide(length_m, quay_m, out=np.ones(len(berth)), where=quay_m > 0)
    return {"position_m": position_m, "length_m": length_m, "berth_share": share}


def _shut_out_h(sites: list[Site], length_m: float, from_h: float, to_h: float) -> float:
    """The hours between two times in which closures left none of these places enough open length for a ship."""
    edges_h = sorted({edge_h for site in sites for edge_h in site.closure_edges_h(from_h, to_h)})
    return sum(
        end_h - start_h
        for start_h, end_h in pairwise(edges_h)
        if not any(open_m >= length_m - 1e-6 for site in sites for open_m in site.open_lengths_m(start_h))
    )


def _all_closed_h(sites: list[Site], speeds: Floats, row: np.ndarray, from_h: Floats, to_h: Floats) -> Floats:
    """For each call, the hours between two times in which every berth that it fits was closed."""
    closed_h = np.zeros(len(row))
    for index, speed in enumerate(speeds):
        calendars = [sites[at].closures for at in np.flatnonzero(speed)]
        if all(calendar.starts for calendar in calendars):
            edges = np.unique(np.concatenate([[*calendar.starts, *calendar.ends] for calendar in calendars]))
            shut = [all(calendar.open_from(edge) > edge for calendar in calendars) for edge in edges[:-1]]
            so_far = np.concatenate([[0], np.cumsum(np.diff(edges) * shut)])
            mine = row == index
            closed_h[mine] = np.interp(to_h[mine], edges, so_far) - np.interp(from_h[mine], edges, so_far)
    return closed_h
