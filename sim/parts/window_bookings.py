"""Tells a policy of the berth windows ahead, from the timetables and from what the port has heard of the ships."""

from bisect import bisect_right
from math import inf

import numpy as np

from ...policies.berth.model.bookings import Booking
from ...policies.berth.model.port_state import PortState
from ...policies.berth.model.ships_and_berths import Ship
from ...scenarios.schema.keys import berth_windows
from .built_in import RunContext

ROUNDING_H = 1e-7
"""A ship that arrives just as its grace ends is in time."""


class WindowBookings:
    """It reads a call's time in the timetable, and nothing else of a call that is not announced."""

    def __init__(self, run: RunContext, state: PortState) -> None:
        scenario, traffic, template = run.case.scenario, run.traffic, run.case.berth_template
        self._state, self._call_of = state, run.calls.logbook.call_of
        self._template, self._heard = template, set[int]()
        self._notice_h = {name: ships.notice_h for name, ships in scenario.ships.items()}
        found = []
        for name, terms in berth_windows(scenario).items():
            for call in np.flatnonzero(traffic.ship_class == scenario.classes.index(name)).tolist():
                found.append(
                    (float(traffic.scheduled_h[call]) + terms.opens_after_h, name, int(traffic.stop[call]), call)
                )
        self._calendar = sorted(found)
        self._opens_h = [entry[0] for entry in self._calendar]
        self._entry_of = {entry[-1]: at for at, entry in enumerate(self._calendar)}
        self._window_of: dict[int, int] = {}
        self._longest_grace_h = max(window.terms.allowed_late_h for window in template.windows)

    def until(self, to_h: float) -> list[Booking]:
        """Those that open by then and are still held, in order of opening."""
        state, call_of = self._state, self._call_of
        self._heard.update(call_of[len(self._heard) :])
        known = {call_of[ship.call]: ship for ship in (*state.queue, *state.expected.values())}
        last = bisect_right(self._opens_h, to_h)
        entries = set(range(bisect_right(self._opens_h, state.now - self._longest_grace_h - 1), last))
        entries |= {at for call in known if (at := self._entry_of.get(call, last)) < last}
        bookings = []
        for at in sorted(entries):
            call = self._calendar[at][-1]
            if (call in known or call not in self._heard) and (booking := self._booking(at, known.get(call))):
                bookings.append(booking)
        return bookings

    def _booking(self, entry: int, ship: Ship | None) -> Booking | None:
        (opens_h, name, _, _), template, state = self._calendar[entry], self._template, self._state
        index = (
            self._window_of[entry]
            if entry in self._window_of
            else self._window_of.setdefault(entry, self._window(entry))
        )
        window = template.windows[index]
        latest_h = opens_h + window.terms.allowed_late_h
        # A ship that has not been announced by its usual notice cannot be in time.
        lapses_h = latest_h if ship else latest_h - self._notice_h.get(name, 0)
        if ship and ship.arrival_h > latest_h + ROUNDING_H:
            return None
        if ship and (ship.call not in state.expected or ship.arrival_h < state.now):
            lapses_h = inf
        if state.now > lapses_h + ROUNDING_H or (not ship and state.now > lapses_h - ROUNDING_H):
            return None
        place = template.places.get(index)
        return Booking(
            ship,
            opens_h,
            opens_h + template.lasts_h(index),
            lapses_h + 1e-3 * bool(ship),
            window.length_m,
            {state.berths[at]: hours for at, hours in window.stay_h.items()},
            (state.berths[place.site], place.position_m) if place else None,
            window.terms.berth is not None or window.terms.position_m is not None,
        )

    def _window(self, entry: int) -> int:
        """Its window in the template: its service's that opens at that hour of the cycle."""
        opens_h, name, stop, _ = self._calendar[entry]
        windows = self._template.windows

        def distance_h(at: int) -> float:
            cycle_h = self._template.cycle_h or windows[at].every_h
            return abs((opens_h - windows[at].opens_h + cycle_h / 2) % cycle_h - cycle_h / 2)

        return min(
            (at for at, window in enumerate(windows) if (window.service, window.stop) == (name, stop)), key=distance_h
        )
