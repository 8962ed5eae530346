"""Columns of the record that follow from a call's times: its fuel, and how it met its window."""

import numpy as np

from ..scenarios.schema import Scenario
from ..scenarios.traffic import Traffic
from .record import Record


def add_fuel(calls: Record, scenario: Scenario) -> None:
    """From the start of the voyage to departure. Auxiliaries run throughout, at sea as at anchor."""
    slowed_h, saved_t = (calls.columns.pop(name, np.zeros(len(calls))) for name in ("slowed_h", "saved_t"))
    fuel_t, co2_t = np.full((2, len(calls)), np.nan)
    at_berth_h = np.nan_to_num(calls["departed_h"] - calls["berthed_h"])
    for kind, ships in enumerate(scenario.ships.values()):
        if voyage := ships.voyage:
            mine, sea_h = calls["ship_class"] == kind, voyage.distance_nm / voyage.speed_kn
            berth_rate = voyage.auxiliary_t_per_day if voyage.berth_t_per_day is None else voyage.berth_t_per_day
            burnt = sea_h * voyage.engine_t_per_day + (sea_h + calls["wait_h"]) * voyage.auxiliary_t_per_day
            fuel_t[mine] = ((burnt + at_berth_h * berth_rate) / 24 - saved_t)[mine]
            co2_t[mine] = voyage.co2_per_t * fuel_t[mine]
    anchor_h = np.maximum(calls["wait_h"] - slowed_h - calls.columns.get("wait_passage_h", 0), 0)
    calls.columns.update(slowed_h=slowed_h, anchor_h=anchor_h, fuel_t=fuel_t, co2_t=co2_t)
    calls.columns.setdefault("wait_slowing_h", np.zeros(len(calls)))


def add_windows(calls: Record, traffic: Traffic, scenario: Scenario, ended_h: float) -> None:
    """A ship that has not left is late by as much as it is so far."""
    terms = np.full((len(scenario.classes), 3), np.nan)
    for kind, ships in enumerate(scenario.ships.values()):
        if ships.window:
            terms[kind] = ships.window.early_cost, ships.window.late_cost, ships.window.tolerance_h
    early_cost, late_cost, tolerance_h = terms[calls["ship_class"]].T
    due_h, has_left = traffic.window_h[calls["call"]], ~np.isnan(calls["departed_h"])
    off_h = np.where(has_left, calls["departed_h"], np.fmax(ended_h, due_h)) - due_h
    earliness_h, lateness_h = np.maximum(-off_h, 0), np.maximum(off_h, 0)
    in_window = np.where(np.isnan(off_h), np.nan, has_left & (np.abs(off_h) <= tolerance_h + 1e-9))
    calls.columns.update(window_h=due_h, earliness_h=earliness_h, lateness_h=lateness_h, in_window=in_window)
    calls.columns["window_cost"] = early_cost * earliness_h + late_cost * lateness_h
