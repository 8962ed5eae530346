"""How each call met its agreed window."""

import numpy as np

from ...policies.berth.ships_and_berths import Ship
from ...scenarios.scenario import Scenario
from ..engine.port import Port
from ..measures.record import Record
from .part import Part


class AgreedWindows(Part):
    @staticmethod
    def is_used_by(scenario: Scenario) -> bool:
        return any(ships.window for ships in scenario.ships.values())

    def start(self, port: Port) -> None:
        classes, due_h, call_of = (
            self.run.case.scenario.ships,
            self.run.traffic.window_h,
            self.run.calls.logbook.call_of,
        )

        def window_of(ship: Ship) -> tuple[float, float, float] | None:
            window = classes[ship.ship_class].window if ship.ship_class in classes else None
            return (float(due_h[call_of[ship.call]]), window.early_cost, window.late_cost) if window else None

        port.state.window_of = window_of

    def complete(self, record: Record) -> None:
        """A ship that has not left is late by as much as it is so far."""
        scenario, traffic, ended_h = self.run.case.scenario, self.run.traffic, self.run.env.now
        terms = np.full((len(scenario.classes), 3), np.nan)
        for kind, ships in enumerate(scenario.ships.values()):
            if ships.window:
                terms[kind] = ships.window.early_cost, ships.window.late_cost, ships.window.tolerance_h
        early_cost, late_cost, tolerance_h = terms[record["ship_class"]].T
        due_h, has_left = traffic.window_h[record["call"]], ~np.isnan(record["departed_h"])
        off_h = np.where(has_left, record["departed_h"], np.fmax(ended_h, due_h)) - due_h
        earliness_h, lateness_h = np.maximum(-off_h, 0), np.maximum(off_h, 0)
        in_window = np.where(np.isnan(off_h), np.nan, has_left & (np.abs(off_h) <= tolerance_h + 1e-9))
        record.columns.update(window_h=due_h, earliness_h=earliness_h, lateness_h=lateness_h, in_window=in_window)
        record.columns["window_cost"] = early_cost * earliness_h + late_cost * lateness_h
