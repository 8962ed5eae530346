"""Demurrage and despatch, worked out call by call."""

from bisect import bisect_right
from math import inf

import numpy as np

from ....policies.berth.model.closures import Closures
from ....scenarios.schema.parts import Laytime
from ....scenarios.world.calendars import Spans, weekly
from .history import HarbourHistory


class _Exceptions:
    """The spells at one berth that some terms name. Those of the berth's own gear count only for the ship alongside."""

    def __init__(self, harbour: HarbourHistory, names: list[str], berth: int) -> None:
        calendars, stoppages = harbour.calendars, harbour.scenario.stoppages
        for_all = weekly(harbour.period, [0, 24], ["sat", "sun"]) if "weekends" in names else []
        for_all += calendars.work[berth].get("weather", ()) if "weather" in names else ()
        alongside: Spans = []
        for name, spans in calendars.excepted[berth].items():
            if name in names and name not in ("weather", "weekends"):
                (for_all if stoppages[name].is_widespread else alongside).extend(spans)
        self._for_all, self._alongside = Closures(for_all), Closures(alongside)

    def for_call(self, from_h: float, berthed_h: float, finished_h: float) -> Closures:
        if not self._alongside.starts:
            return self._for_all
        return Closures([*_within(self._for_all, from_h, finished_h), *_within(self._alongside, berthed_h, finished_h)])


def _within(spans: Closures, from_h: float, to_h: float) -> Spans:
    inside = range(bisect_right(spans.ends, from_h), bisect_right(spans.starts, to_h))
    return [(max(spans.starts[at], from_h), spans.ends[at]) for at in inside]


def settle_all(harbour: HarbourHistory, now_h: float) -> dict[str, np.ndarray]:
    """A ship that has not finished when the run stops is charged so far."""
    traffic, logbook = harbour.traffic, harbour.logbook
    money = np.zeros((len(traffic), 2))
    for kind, ships in enumerate(harbour.scenario.ships.values()):
        if not (terms := ships.laytime):
            continue
        laytime, always = (
            [_Exceptions(harbour, names, at) for at in range(len(harbour.calendars.work))]
            for names in ([*terms.excepts, *terms.always_excepts], terms.always_excepts)
        )
        for call in np.flatnonzero((traffic.ship_class == kind) & (traffic.arrival_h <= now_h)).tolist():
            berth = logbook.berth[call]
            berthed_h, finished_h = logbook.berthed_h[call] if berth >= 0 else inf, logbook.finished_h.get(call, now_h)
            notices_h = {"arrival": traffic.arrival_h[call], "ready": traffic.ready_h[call], "berth": berthed_h}
            times_h = notices_h[terms.notice], berthed_h, finished_h
            before, after = (
                by_berth[berth].for_call(min(times_h), berthed_h, finished_h) for by_berth in (laytime, always)
            )
            money[call] = settle(terms, before, after, traffic.cargo_t[call], *times_h)
            money[call, 1] *= call in logbook.finished_h
    return {"demurrage": money[:, 0], "despatch": money[:, 1]}


def settle(
    terms: Laytime,
    exceptions: Closures,
    on_demurrage: Closures,
    cargo_t: float,
    notice_h: float,
    berthed_h: float,
    finished_h: float,
) -> tuple[float, float]:
    """Laytime runs from the end of the turn time, or from berthing if that is sooner, to the end of the work.

    `exceptions` stop the clock until the time allowed is used up, and only those `on_demurrage` do after that.
    Despatch is paid on the laytime saved.
    """
    allowed_h = terms.allowed_for(cargo_t)
    start_h = min(notice_h + terms.turn_h, berthed_h, finished_h)
    over_h = finished_h - start_h - exceptions.stretch(start_h, allowed_h)
    if over_h > 0:
        over_h -= on_demurrage.hours_in(finished_h - over_h, finished_h)
        return over_h / 24 * terms.demurrage_per_day, 0.0
    used_h = finished_h - start_h - exceptions.hours_in(start_h, finished_h)
    return 0.0, max(allowed_h - used_h, 0) / 24 * terms.despatch_per_day
