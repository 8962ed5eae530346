"""Demurrage and despatch, worked out call by call."""

from ...policies.berth.closures import Closures
from ...scenarios.parts.sections import Laytime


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
