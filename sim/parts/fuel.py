"""Columns of the record that follow from a call's times: its fuel, and how it met its window."""

import numpy as np

from ...scenarios.scenario import Scenario
from ..engine.port import Port
from ..measures.record import Record
from .part import Part


class Fuel(Part):
    @staticmethod
    def wanted(scenario: Scenario) -> bool:
        return any(ships.voyage for ships in scenario.ships.values())

    def complete(self, record: Record) -> None:
        """From the start of the voyage to departure. Auxiliaries run throughout, at sea as at anchor."""
        scenario = self.stage.case.scenario
        slowed_h, saved_t = (record.columns.pop(name, np.zeros(len(record))) for name in ("slowed_h", "saved_t"))
        fuel_t, co2_t = np.full((2, len(record)), np.nan)
        at_berth_h = np.nan_to_num(record["departed_h"] - record["berthed_h"])
        for kind, ships in enumerate(scenario.ships.values()):
            if voyage := ships.voyage:
                mine, sea_h = record["ship_class"] == kind, voyage.distance_nm / voyage.speed_kn
                berth_rate = voyage.auxiliary_t_per_day if voyage.berth_t_per_day is None else voyage.berth_t_per_day
                burnt = sea_h * voyage.engine_t_per_day + (sea_h + record["wait_h"]) * voyage.auxiliary_t_per_day
                fuel_t[mine] = ((burnt + at_berth_h * berth_rate) / 24 - saved_t)[mine]
                co2_t[mine] = voyage.co2_per_t * fuel_t[mine]
        anchor_h = np.maximum(record["wait_h"] - slowed_h - record.columns.get("wait_passage_h", 0), 0)
        record.columns.update(slowed_h=slowed_h, anchor_h=anchor_h, fuel_t=fuel_t, co2_t=co2_t)
        record.columns.setdefault("wait_slowing_h", np.zeros(len(record)))


class Windows(Part):
    @staticmethod
    def wanted(scenario: Scenario) -> bool:
        return any(ships.window for ships in scenario.ships.values())

    def start(self, port: Port) -> None:
        traffic = self.stage.traffic
        for kind, ships in enumerate(self.stage.case.scenario.ships.values()):
            if window := ships.window:
                for call in np.flatnonzero(traffic.ship_class == kind).tolist():
                    port.view._windows[call] = float(traffic.window_h[call]), window.early_cost, window.late_cost

    def complete(self, record: Record) -> None:
        """A ship that has not left is late by as much as it is so far."""
        scenario, traffic, ended_h = self.stage.case.scenario, self.stage.traffic, self.stage.env.now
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
