"""One replication's ships, drawn before it runs, so that every policy meets the same ones."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrivals import draw_arrivals
from .distributions import Floats
from .period import Period
from .schema import Scenario
from .streams import Streams


@dataclass(frozen=True)
class Traffic:
    """Columns with one entry per call, in order of arrival."""

    ship: NDArray[Any]
    """Its name in a table, or None."""
    ship_class: NDArray[np.int64]
    """An index into the scenario's classes."""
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
    cargo_t: Floats
    weight: Floats
    length_m: Floats
    draught_m: Floats

    def __len__(self) -> int:
        return len(self.arrival_h)

    def measured(self, end_h: float) -> NDArray[np.intp]:
        return np.flatnonzero((self.due_h >= 0) & (self.due_h < end_h))


def draw_traffic(scenario: Scenario, period: Period, streams: Streams) -> Traffic:
    classes = [_draw_class(scenario, name, period, streams) for name in scenario.ships]
    arrival_h = np.concatenate([ships.arrival_h for ships in classes])
    turns = [
        ships.listed("turn") or np.zeros(len(drawn))
        for ships, drawn in zip(scenario.ships.values(), classes, strict=True)
    ]
    order = np.lexsort((np.concatenate(turns), arrival_h))
    order = order[(period.first_h <= arrival_h[order]) & (arrival_h[order] < period.last_h)]
    return Traffic(
        *(np.concatenate([getattr(ships, column.name) for ships in classes])[order] for column in fields(Traffic))
    )


def _draw_class(scenario: Scenario, name: str, period: Period, streams: Streams) -> Traffic:
    ships = scenario.ships[name]
    arrival_h = draw_arrivals(scenario, name, period, streams)
    count = len(arrival_h)

    def amount(key: str) -> Floats:
        if (listed := ships.listed(key)) is not None:
            return np.array(listed, dtype=float)
        if not ships.gives(key):
            return np.full(count, np.nan)
        return np.maximum(streams.draw(getattr(ships, key), count, "ships", name, key), 0)

    cargo_t = amount("cargo_t")
    handling_h = amount("handling_h") if ships.gives("handling_h") else cargo_t / amount("rate_t_per_h")
    readiness_h = amount("readiness_h")
    eta_h = arrival_h + streams.draw(ships.eta_error_h, count, "ships", name, "eta_error_h")
    return Traffic(
        ship=np.array(ships.listed("ship"), dtype=object) if ships.listed("ship") else np.full(count, None),
        ship_class=np.full(count, list(scenario.ships).index(name)),
        due_h=scenario.listed_arrivals(name) if ships.table else arrival_h,
        # Notice counts back from the ETA. Counted from the true arrival, it would give that away.
        announced_h=np.clip(eta_h - ships.notice_h, period.first_h, np.maximum(arrival_h, period.first_h)),
        eta_h=eta_h,
        arrival_h=arrival_h,
        ready_h=arrival_h + readiness_h,
        known_readiness_h=readiness_h if ships.readiness_h.is_fixed else np.full(count, np.inf),
        handling_h=handling_h,
        estimated_handling_h=handling_h * amount("handling_estimate_ratio"),
        cargo_t=cargo_t,
        weight=np.array(ships.listed("weight") or np.full(count, ships.weight), dtype=float),
        length_m=amount("length_m"),
        draught_m=amount("draught_m"),
    )
