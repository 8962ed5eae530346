"""Demurrage and despatch, worked out call by call."""

from math import inf

import numpy as np

from ....policies.berth.closures import Closures
from ....scenarios.schema.parts import Laytime
from ....scenarios.world.calendars import weekly
from .history import HarbourHistory


def settle_all(harbour: HarbourHistory, now_h: float) -> dict[str, np.ndarray]:
    """A ship that has not finished when the run stops is charged so far."""
    traffic, logbook = harbour.traffic, harbour.logbook
    money = np.zeros((len(traffic), 2))
    for kind, ships in enumerate(harbour.scenario.ships.values()):
        if not (terms := ships.laytime):
            continue
        weekends = weekly(harbour.period, [0, 24], ["sat", "sun"]) if "weekends" in terms.excepts else []
        exceptions = [
            Closures([*(by_kind.get("weather", ()) if "weather" in terms.excepts else ()), *weekends])
            for by_kind in harbour.calendars.work
        ]
        for call in np.flatnonzero((traffic.ship_class == kind) & (traffic.arrival_h <= now_h)).tolist():
            berth = logbook.berth[call]
            berthed_h, finished_h = logbook.berthed_h[call] if berth >= 0 else inf, harbour.finished_h.get(call, now_h)
            notices_h = {"arrival": traffic.arrival_h[call], "ready": traffic.ready_h[call], "berth": berthed_h}
            times_h = notices_h[terms.notice], berthed_h, finished_h
            money[call] = settle(terms, exceptions[berth], traffic.cargo_t[call], *times_h)
            money[call, 1] *= call in harbour.finished_h
    return {"demurrage": money[:, 0], "despatch": money[:, 1]}


def settle(
    terms: Laytime, exceptions: Closures, cargo_t: float, notice_h: float, berthed_h: float, finished_h: float
) -> tuple[float, float]:
    """Laytime runs from the end of the turn time, or from berthing if that is sooner, to the end of the work.

    Exceptions stop the clock only until the time allowed is used up: once on demurrage, always on demurrage.
    Despatch is paid on the laytime saved.
    """
    allowed_h = 24 * cargo_t / terms.rate_t_per_day if terms.rate_t_per_day else terms.allowed_h or 0.0
    start_h = min(notice_h + terms.turn_h, berthed_h, finished_h)
    over_h = finished_h - start_h - exceptions.stretch(start_h, allowed_h)
    if over_h > 0:
        return over_h / 24 * terms.demurrage_per_day, 0.0
    used_h = finished_h - start_h - exceptions.hours_in(start_h, finished_h)
    return 0.0, max(allowed_h - used_h, 0) / 24 * terms.despatch_per_day
