"""One replication's ships, drawn before it runs, so that every policy meets the same ones."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...schema.distributions import Floats
from ...schema.keys import ScenarioKeys
from ...schema.voyages import Window
from ..crane_rates import busy_crane_rate
from ..period import Period
from ..streams import Streams
from .arrivals import Arrivals, draw_arrivals
from .rotations import Rotation, rotations_of


@dataclass(frozen=True)
class Traffic:
    """Columns with one entry per call, in order of arrival."""

    ship: NDArray[Any]
    """Its name in a table, or None."""
    ship_class: NDArray[np.int64]
    """An index into the scenario's classes."""
    draw: NDArray[np.int64]
    """Its place in its class's random streams."""
    port: NDArray[np.int64]
    """An index into the scenario's ports."""
    voyage: NDArray[np.int64]
    """For a liner's call, its voyage from 0, and otherwise -1. A liner's times and handling are as scheduled."""
    stop: NDArray[np.int64]
    """Its place in the rotation."""
    due_h: Floats
    """The time that decides whether it is measured: as listed in a table, else its arrival."""
    announced_h: Floats
    eta_h: Floats
    arrival_h: Floats
    ready_h: Floats
    known_readiness_h: Floats
    """The readiness delay where a planner knows it beforehand, else infinity."""
    handling_h: Floats
    estimated_handling_h: Floats
    window_h: Floats
    """When it is due to leave, if it has an agreed window."""
    scheduled_h: Floats
    """When it is due to arrive, if it has a timetable, a table or a rotation."""
    cargo_t: Floats
    moves: Floats
    weight: Floats
    length_m: Floats
    draught_m: Floats

    def __len__(self) -> int:
        return len(self.arrival_h)

    def measured(self, end_h: float) -> NDArray[np.intp]:
        return np.flatnonzero((self.due_h >= 0) & (self.due_h < end_h))

    def followed(self, end_h: float) -> int:
        """How many calls, from the first, must have left before a run may stop."""
        return int(max(np.searchsorted(self.arrival_h, end_h), self.measured(end_h).max(initial=-1) + 1))


def draw_traffic(scenario: ScenarioKeys, period: Period, streams: Streams) -> Traffic:
    arrivals = {name: draw_arrivals(scenario, name, period, streams) for name in scenario.ships}
    classes = [_draw_class(scenario, name, drawn, period, streams) for name, drawn in arrivals.items()]
    turns = [
        np.array(turn)[drawn.row] if (turn := scenario.ships[name].listed("turn")) else np.zeros(len(drawn.due_h))
        for name, drawn in arrivals.items()
    ]
    classes += [_schedule(scenario, rotation, period, streams) for rotation in rotations_of(scenario)]
    turns += [np.zeros(len(drawn)) for drawn in classes[len(turns) :]]
    arrival_h = np.concatenate([ships.arrival_h for ships in classes])
    if len(classes) == 1 and (np.diff(arrival_h) > 0).all():  # In order already, so nothing need be copied.
        inside = slice(*np.searchsorted(arrival_h, [period.first_h, period.last_h]))
        return Traffic(*(getattr(classes[0], column.name)[inside] for column in fields(Traffic)))
    order = np.lexsort((np.concatenate(turns), arrival_h))
    order = order[(period.first_h <= arrival_h[order]) & (arrival_h[order] < period.last_h)]
    return Traffic(
        *(np.concatenate([getattr(ships, column.name) for ships in classes])[order] for column in fields(Traffic))
    )


def _draw_class(scenario: ScenarioKeys, name: str, arrivals: Arrivals, period: Period, streams: Streams) -> Traffic:
    ships = scenario.ships[name]
    arrival_h, due_h, scheduled_h, row = arrivals
    count = len(arrival_h)

    def amount(key: str) -> Floats:
        if (listed := ships.listed(key)) is not None:
            return np.array(listed, dtype=float)[row]
        if not ships.gives(key):
            return np.full(count, np.nan)
        return np.maximum(streams.draw(getattr(ships, key), count, "ships", name, key), 0)

    cargo_t, moves = amount("cargo_t"), amount("moves")
    rate = busy_crane_rate(scenario, name) if ships.needs_cranes else amount(ships.rate_key)
    handling_h = (
        amount("handling_h") if ships.gives("handling_h") else (moves if ships.gives("moves") else cargo_t) / rate
    )
    by_demurrage = scenario.planning.weights == "demurrage" and ships.laytime
    own_weight = amount("weight") if ships.listed("weight") else ships.weight
    weight = by_demurrage.demurrage_per_day / 24 if by_demurrage else own_weight
    readiness_h = amount("readiness_h")
    eta_h = arrival_h + streams.draw(ships.eta_error_h, count, "ships", name, "eta_error_h")
    estimated_h = handling_h * amount("handling_estimate_ratio")
    slack_h = streams.draw(ships.window.slack_h, count, "ships", name, "slack_h") if ships.window else np.nan
    return Traffic(
        ship=np.array(ships.listed("ship"), dtype=object)[row] if ships.listed("ship") else np.full(count, None),
        ship_class=np.full(count, list(scenario.ships).index(name)),
        port=np.full(count, 0 if ships.port is None else scenario.ports.index(ships.port)),
        draw=np.arange(count),
        voyage=np.full(count, -1),
        stop=np.zeros(count, int),
        due_h=due_h,
        # Notice counts back from the ETA. Counted from the true arrival, it would give that away.
        announced_h=np.clip(eta_h - ships.notice_h, period.first_h, np.maximum(arrival_h, period.first_h)),
        eta_h=eta_h,
        arrival_h=arrival_h,
        ready_h=arrival_h + readiness_h,
        known_readiness_h=readiness_h if ships.readiness_h.is_fixed else np.full(count, np.inf),
        handling_h=handling_h,
        estimated_handling_h=estimated_h,
        window_h=_due_out_h(ships.window, eta_h if scheduled_h is None else scheduled_h, estimated_h, slack_h),
        scheduled_h=np.full(count, np.nan) if scheduled_h is None else scheduled_h,
        cargo_t=cargo_t,
        moves=moves,
        weight=np.full(count, weight, dtype=float),
        length_m=amount("length_m"),
        draught_m=amount("draught_m"),
    )


def _due_out_h(window: Window | None, due_in_h: Floats, handling_h: Floats, slack_h: Floats | float) -> Floats:
    opens_h = due_in_h + window.opens_after_h if window else due_in_h
    return opens_h + window.lasts_h if window and window.lasts_h else opens_h + handling_h + slack_h


def _schedule(scenario: ScenarioKeys, rotation: Rotation, period: Period, streams: Streams) -> Traffic:
    service, by_voyage_h = rotation.service, rotation.due_h(period.first_h, period.last_h)
    (voyage, stop), due_h = np.indices(by_voyage_h.shape).reshape(2, -1), by_voyage_h.ravel()
    constants = {"known_readiness_h": 0.0, "cargo_t": np.nan, "moves": np.nan, "weight": float(service.weight)}
    constants |= {"length_m": float(service.length_m), "draught_m": float(service.draught_m)}
    window = service.window
    slack_h = streams.draw(window.slack_h, len(stop), "services", rotation.name, "slack_h") if window else np.nan
    return Traffic(
        ship=np.array([f"{rotation.name} {ship + 1}" for ship in range(rotation.ships)], object)[
            voyage % rotation.ships
        ],
        ship_class=np.full(len(stop), scenario.classes.index(rotation.name)),
        port=np.array([scenario.ports.index(port) for port in service.rotation])[stop],
        draw=np.arange(len(stop)),
        voyage=voyage,
        stop=stop,
        window_h=_due_out_h(window, due_h, rotation.stay_h[stop], slack_h),
        **dict.fromkeys(("due_h", "scheduled_h", "announced_h", "eta_h", "arrival_h", "ready_h"), due_h),
        **dict.fromkeys(("handling_h", "estimated_handling_h"), rotation.stay_h[stop]),
        **{name: np.full(len(stop), value) for name, value in constants.items()},
    )


def draw_downtime_h(scenario: ScenarioKeys, traffic: Traffic, streams: Streams) -> dict[int, Floats]:
    """For each berth that can go down, by index: the hours that it would be out after each call.

    Each class has its own streams, so other traffic leaves a ship's luck as it was.
    """
    drawn: dict[int, Floats] = {}
    first = 0
    for name, group in scenario.places.items():
        if downtime := group.downtime:
            hours = np.zeros(len(traffic))
            for kind, ships in enumerate(scenario.classes):
                mine = np.flatnonzero((traffic.ship_class == kind) & group.fits(ships, 0, 0))
                if len(draw := traffic.draw[mine]):
                    luck = streams.generator("berths", name, "downtime", ships).random((draw.max() + 1, 2))[draw]
                    happens = luck[:, 0] < downtime.chance
                    hours[mine[happens]] = np.maximum(downtime.lasts_h.quantile(luck[happens, 1]), 0)
            drawn |= dict.fromkeys(range(first, first + group.count), hours)
        first += group.count
    return drawn
