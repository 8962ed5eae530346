"""The one estimate of how long a ship keeps a berth, by ship and berth.

Policies, the choice of the fastest berth, just-in-time arrival, the load and the warnings all read it. It has the
average effect of cranes, stoppages, tide and passage. Closures are on the calendar, and the changeover comes on top.
"""

from dataclasses import dataclass, replace
from itertools import product
from math import inf

import numpy as np

from ....policies.berth.model.closures import Closures
from ....policies.errors import refusal
from ....policies.notices import Place
from ...schema.distributions import Floats
from ...schema.keys import ScenarioKeys, crane_sets_for, has_harbour_parts
from ...schema.parts import BOXES
from ..calendars import Calendars, draw_calendars
from ..crane_rates import busy_crane_rate, closed_at_sample, crane_paces, mean_pace, places_served, ships_abreast
from ..layout import Site
from ..period import Period
from ..streams import Streams
from ..waterway import Waterway
from .passages import PassageEstimate, estimate_passages
from .typical_ships import typical_ships

_CLIMATE_H = 2 * 365 * 24.0
"""Random stoppages are averaged over this long, on luck of their own."""


@dataclass(frozen=True, eq=False)
class StayEstimates:
    scenario: ScenarioKeys
    per_hour: Floats
    """By class and berth: the hours at the berth for each hour of handling."""
    fixed_h: Floats
    passages: dict[tuple[int, int], PassageEstimate]

    def hours(self, ship_class: int, handling_h: Floats, draught_m: Floats, cargo_t: Floats) -> Floats:
        """By ship and berth, for ships of one class. It means nothing at a berth that a ship does not fit."""
        stay_h = handling_h[:, None] * self.per_hour[ship_class] + self.fixed_h[ship_class]
        if self.passages:
            ships = self.scenario.ships[self.scenario.classes[ship_class]]
            in_m = out_m = draught_m
            if ships.immersion_t_per_cm:
                in_m, out_m = np.reshape([*map(ships.draughts_m, draught_m.tolist(), cargo_t.tolist())], (-1, 2)).T
            for (kind, at), (steps_m, in_h, out_h) in self.passages.items():
                if kind == ship_class:
                    stay_h[:, at] += np.interp(in_m, steps_m, in_h) + np.interp(out_m, steps_m, out_h)
        return stay_h


def plain_stays(scenario: ScenarioKeys, sites: list[Site]) -> StayEstimates:
    """By the berths' speeds alone."""
    slowness = np.array([[1 / site.group.speed_for(name) for site in sites] for name in scenario.classes])
    return StayEstimates(scenario, slowness, np.zeros(slowness.shape), {})


def estimate_stays(scenario: ScenarioKeys, sites: list[Site], period: Period) -> StayEstimates:
    """Raises `InputError` for ships that could never come, work or go."""
    plain = plain_stays(scenario, sites)
    if not has_harbour_parts(scenario):
        return plain
    is_dated = any(stoppage.table or stoppage.monthly_profile for stoppage in scenario.stoppages.values())
    span_h = period.end_h if is_dated and period.end_h >= 7 * 24 else max(period.end_h, _CLIMATE_H)
    span = replace(period, first_h=0.0, last_h=max(span_h, _CLIMATE_H))
    calendars = draw_calendars(scenario, sites, span, Streams(0, 2**32))
    stretch, stopped_at_start_h, together = _stoppages(sites, calendars, span_h, span.last_h)
    passages, slowness = _passages(scenario, sites, calendars, period, span), plain.per_hour * stretch
    paces = {
        name: crane_paces(gear, calendars.cranes[name], places_served(scenario, gear), span_h)
        for name, gear in scenario.cranes.items()
    }
    for name in (name for name, pace in paces.items() if pace[0] < 1e-3):
        raise refusal("cranes-always-stopped", Place(key="stoppages"), name=name)
    gear, crane_h, crane_fixed_h = _crane_work(scenario, sites)

    room = np.array([ships_abreast(scenario, site.group_name) for site in sites])

    def with_cranes(work_per_h: Floats | None, extra_h: Floats | float = 0.0) -> StayEstimates:
        """Only ships that are being worked share cranes. Without `work_per_h`, every berth is taken."""
        scale = slowness.copy()
        for name, pace in paces.items():
            is_served = (gear == name).any(axis=0)
            for at in np.flatnonzero(is_served):
                rivals = together[at] * is_served
                offered = inf if work_per_h is None else (work_per_h * (gear == name)).sum(axis=0) @ rivals
                scale[gear[:, at] == name, at] /= mean_pace(pace, float(room @ rivals), offered)
        return StayEstimates(scenario, crane_h * scale, crane_fixed_h * scale + extra_h, passages)

    full = with_cranes(None)
    if any(ships.table for ships in scenario.ships.values()):  # How busy a list keeps the port lies in the future.
        return full
    ships_per_h, handling_h, queued = _spread_traffic(scenario, sites, period, full, room)
    work_per_h = ships_per_h * (crane_h * handling_h + crane_fixed_h) * slowness
    return with_cranes(work_per_h, stopped_at_start_h * (1 - queued))


def _stoppages(sites: list[Site], calendars: Calendars, span_h: float, whole_h: float) -> tuple[Floats, Floats, Floats]:
    """By berth: the hours for each hour of work; the wait for work to start, from any moment; and the chance that
    each other berth is at work when this one is. The berths of a group differ only by luck, and get their mean.
    """
    rows, at_work = [], []
    for site, by_kind in zip(sites, calendars.work, strict=True):
        stopped = Closures(span for kind, spans in by_kind.items() if kind != "closure" for span in spans)
        if stopped.hours_in(0, whole_h) > 0.999 * whole_h:
            raise refusal("berth-always-stopped", Place(key="stoppages"), name=site.name)
        lengths_h = np.clip(stopped.ends, 0, span_h) - np.clip(stopped.starts, 0, span_h)
        rows.append((lengths_h.sum() / span_h, (lengths_h**2).sum() / 2 / span_h))
        at_work.append(1.0 - closed_at_sample(stopped, span_h))
    alike = np.array([[one.group_name == other.group_name for other in sites] for one in sites], float)
    alike /= alike.sum(axis=1, keepdims=True)
    share, remaining_h = (alike @ np.array(rows)).T
    both = np.array(at_work) @ np.array(at_work).T + 1e-9
    return 1 / np.maximum(1 - share, 1e-3), remaining_h, alike @ (both / np.diag(both)[:, None])


def _passages(
    scenario: ScenarioKeys, sites: list[Site], calendars: Calendars, period: Period, span: Period
) -> dict[tuple[int, int], PassageEstimate]:
    if not scenario.fairway:
        return {}
    waterway, passages = Waterway(scenario, period), {}
    for kind, (name, ships) in enumerate(scenario.ships.items()):
        by_group: dict[str, PassageEstimate | None] = {}
        for at, site in enumerate(sites):
            if site.group.fits(name, 0, 0) and site.group_name not in by_group:
                by_group[site.group_name] = estimate_passages(ships, name, site, waterway, calendars.passage[at], span)
            if found := by_group.get(site.group_name):
                passages[kind, at] = found
    return passages


def _crane_work(scenario: ScenarioKeys, sites: list[Site]) -> tuple[np.ndarray, Floats, Floats]:
    """By class and berth: its cranes, if any, and one crane's hours for each hour of handling and for each call."""
    shape = len(scenario.classes), len(sites)
    gear, per_hour, fixed_h = np.full(shape, "", object), np.ones(shape), np.zeros(shape)
    for (kind, name), (at, site) in product(enumerate(scenario.classes), enumerate(sites)):
        ships = scenario.ships.get(name)
        cargo = (ships.cargo or "") if ships else BOXES
        for key in crane_sets_for(scenario, site.group_name, cargo) if not ships or ships.needs_cranes else ():
            cranes, gear[kind, at] = scenario.cranes[key], key
            if ships:
                per_hour[kind, at] = busy_crane_rate(scenario, name) / cranes.rate_per_h[cargo]
            else:
                line = scenario.services[name]
                per_hour[kind, at] = line.moves_per_h / cranes.rate_per_h[cargo]
                fixed_h[kind, at] = line.fixed_h * (cranes.worth(cranes.count) - per_hour[kind, at])
    return gear, per_hour, fixed_h


def _spread_traffic(
    scenario: ScenarioKeys, sites: list[Site], period: Period, full: StayEstimates, room: np.ndarray
) -> tuple[Floats, Floats, Floats]:
    """By class and berth, ships an hour and their mean handling; and by berth, the chance that a ship has queued.

    Each kind of ship is shared among its berths in proportion to what they can do.
    """
    ships_per_h, handling_h = np.zeros((2, len(scenario.classes), len(sites)))
    gap_h = np.array([site.group.mean_gap_h for site in sites])
    load, rivals = np.zeros(len(sites)), room.astype(float)
    for ships in typical_ships(scenario, sites, period):
        stay_h = full.hours(ships.ship_class, ships.handling_h, ships.draught_m, ships.cargo_t).mean(axis=0) + gap_h
        capacity = ships.fits * room / np.maximum(stay_h, 1e-9)
        flow = ships.calls / period.end_h * capacity / capacity.sum()
        ships_per_h[ships.ship_class] += flow
        handling_h[ships.ship_class] += flow * ships.handling_h.mean()
        load += flow * stay_h / room
        rivals = np.maximum(rivals, ships.fits * room[ships.fits].sum())
    queued = np.minimum(load, 1) ** (np.sqrt(2 * rivals + 2) - 1)  # Sakasegawa's approximation of Erlang's C.
    return ships_per_h, handling_h / np.maximum(ships_per_h, 1e-300), queued
