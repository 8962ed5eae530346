"""How each call met its agreed window."""

from functools import cache

import numpy as np

from ...policies.berth.model.ships_and_berths import Ship
from ...scenarios.schema.keys import agreed_windows, berth_windows
from ..engine.case import Case
from ..measures.record import Record
from .built_in import BuiltInPart
from .window_bookings import ROUNDING_H, WindowBookings


class AgreedWindows(BuiltInPart):
    @staticmethod
    def is_used_by(case: Case) -> bool:
        return bool(agreed_windows(case.scenario))

    def start(self) -> None:
        port = self.run.port
        windows, due_h, call_of = (
            agreed_windows(self.run.case.scenario),
            self.run.traffic.window_h,
            self.run.calls.logbook.call_of,
        )

        def window_of(ship: Ship) -> tuple[float, float, float] | None:
            window = windows.get(ship.ship_class)
            return (float(due_h[call_of[ship.call]]), window.early_cost, window.late_cost) if window else None

        port.state.window_of = window_of
        if berth_windows(self.run.case.scenario):
            bookings = cache(lambda: WindowBookings(self.run, port.state))  # Only a policy that asks pays for them.
            port.state.bookings_until = lambda to_h: bookings().until(to_h)

    def complete(self, record: Record) -> None:
        """A ship that has not left is late by as much as it is so far."""
        scenario, traffic, ended_h = self.run.case.scenario, self.run.traffic, self.run.env.now
        terms = np.full((len(scenario.classes), 3), np.nan)
        for name, window in agreed_windows(scenario).items():
            terms[scenario.classes.index(name)] = window.early_cost, window.late_cost, window.tolerance_h
        early_cost, late_cost, tolerance_h = terms[record["ship_class"]].T
        due_h, has_left = traffic.window_h[record["call"]], ~np.isnan(record["departed_h"])
        off_h = np.where(has_left, record["departed_h"], np.fmax(ended_h, due_h)) - due_h
        earliness_h, lateness_h = np.maximum(-off_h, 0), np.maximum(off_h, 0)
        in_window = np.where(np.isnan(off_h), np.nan, has_left & (np.abs(off_h) <= tolerance_h + 1e-9))
        record.columns.update(window_h=due_h, earliness_h=earliness_h, lateness_h=lateness_h, in_window=in_window)
        record.columns["window_cost"] = early_cost * earliness_h + late_cost * lateness_h
        if berth_windows(scenario):
            self._add_berth_windows(record, has_left & (off_h <= tolerance_h + 1e-9))

    def _add_berth_windows(self, record: Record, left_on_time: np.ndarray) -> None:
        """Others delay a ship if it came in time, and then waits for a berth after its window has opened."""
        scenario = self.run.case.scenario
        terms = np.full((len(scenario.classes), 2), np.nan)
        for name, window in berth_windows(scenario).items():
            terms[scenario.classes.index(name)] = window.opens_after_h, window.allowed_late_h
        opens_after_h, grace_h = terms[record["ship_class"]].T
        opens_h = self.run.traffic.scheduled_h[record["call"]] + opens_after_h
        is_punctual = record["arrived_h"] <= opens_h + grace_h + ROUNDING_H
        queued_h = record["wait_berth_h"] + record["wait_policy_h"]
        delay_h = np.maximum(queued_h - np.maximum(opens_h - record["ready_h"], 0), 0)
        record.columns.update(
            window_opens_h=opens_h,
            punctual=np.where(np.isnan(opens_h), np.nan, is_punctual),
            left_on_time=np.where(np.isnan(opens_h), np.nan, left_on_time),
            delay_by_others_h=np.where(is_punctual, delay_h, np.nan),
        )
