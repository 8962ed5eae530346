"""A port with a log's own ships in it, and its delays scaled until they wait as long as they really did."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import refusal
from ...policies.limits import MAX_BERTHS
from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from ..measures.berth_use import share_of_time_with, was_overtaken
from .delays import Delays, estimate_delays
from .fits import rounded, spread
from .waits import simulated_waits

LOWEST_LEVEL = -0.5
_TUNING_CALLS, _MOST_TUNING_RUNS = 8_000, 16
_SLIGHT = 0.05
"""Readiness under this share of the wait is left out, if the wait comes this close without it."""
_OVERTAKING_SLACK = 0.04


@dataclass(frozen=True)
class GroupModel:
    """One group of berths. The level brings in its delays: changeover from 0 to 1, downtime to 2, then readiness.

    Below 0, it shortens the time for which a ship keeps the next one out, as where ships overlap at a berth.
    """

    berths: int
    delays: Delays
    level: float = 3.0
    speed: float = 1.0

    def berth_keys(self) -> dict[str, Any]:
        delays, keys = self.delays, dict[str, Any](count=self.berths)
        if (speed := rounded(self.speed * (1 - min(self.level, 0)), 3)) > 1:
            keys["speed"] = speed
        if changeover_h := rounded(delays.changeover_h * np.clip(self.level, 0, 1), 3):
            keys["changeover_h"] = changeover_h
        if chance := rounded(delays.downtime_chance * np.clip(self.level - 1, 0, 1), 3):
            keys["downtime"] = {
                "chance": chance,
                "lasts_h": {"dist": "exponential", "mean": rounded(delays.downtime_h, 3)},
            }
        return keys

    def with_downtime(self, factor: float) -> "GroupModel":
        return replace(self, delays=replace(self.delays, downtime_h=factor * self.delays.downtime_h))

    def class_keys(self, name: str) -> dict[str, Any]:
        """A class that has not been seen there is like the first."""
        readiness = self.delays.readiness.get(name) or next(iter(self.delays.readiness.values()))
        mean_h = readiness.mean_h * max(self.level - 2, 0)
        return {"readiness_h": spread(mean_h, readiness.cv * (readiness.cv > 0.08))} if mean_h >= 0.02 else {}

    def waits_h(self, calls: pd.DataFrame, runs: int) -> Floats:
        """By run and call, from the calls' arrivals and times at berth alone."""
        ships = {name: self.class_keys(name) for name in self.delays.readiness}
        return replayed_waits_h({"berth": self.berth_keys()}, ships, calls, runs)


def replayed_waits_h(berths: Mapping[str, Any], ships: Mapping[str, Any], calls: pd.DataFrame, runs: int) -> Floats:
    """By run and call, in a port with these keys. Each call's class is its `trade`."""
    turn, arrival_h = np.arange(len(calls)), (calls["arrived_h"] - calls["arrived_h"].min()).to_numpy()
    tables = pd.DataFrame({"arrival_h": arrival_h, "handling_h": calls["at_berth_h"].to_numpy(), "turn": turn})
    listed = {
        name: {"table": rows.to_dict("list"), **ships[name]} for name, rows in tables.groupby(calls["trade"].tolist())
    }
    berths = {
        name: keys | ({"accepts": [kind for kind in keys["accepts"] if kind in listed]} if "accepts" in keys else {})
        for name, keys in berths.items()
    }
    waits_h = np.empty((runs, len(calls)))
    for run, (_, run_h) in enumerate(
        simulated_waits(Scenario(run={"warmup_days": 0}, berths=berths, ships=listed), runs)
    ):
        waits_h[run, np.lexsort((turn, arrival_h))] = run_h
    return waits_h


def tuned_model(calls: pd.DataFrame, berths: int, weights: Floats | float = 1.0, speed: float = 1.0) -> GroupModel:
    """For the calls of one group."""
    if not 1 <= berths <= MAX_BERTHS:
        raise refusal("too-many-berths-to-fit", berths=berths, most=MAX_BERTHS)
    weights = weights * calls["wait_h"].notna().to_numpy() + 1e-12
    target_h = float(np.average(calls["wait_h"].fillna(0), weights=weights))
    lowest = LOWEST_LEVEL * (share_of_time_with(calls, berths + 1) > 0.03)
    runs = int(np.clip(_TUNING_CALLS // len(calls), 2, _MOST_TUNING_RUNS))

    def tuned(suspect_berths: bool) -> tuple[GroupModel, float]:
        """The model, and how far its share of overtaken ships is above the log's."""
        model = GroupModel(berths, estimate_delays(calls, berths, suspect_berths=suspect_berths), speed=speed)

        def excess_h(trial: GroupModel) -> float:
            return float(np.average(trial.waits_h(calls, runs).mean(axis=0), weights=weights) - target_h)

        if suspect_berths and model.delays.downtime_chance:  # Downtime with no ship waiting goes unseen.
            share = solve(lambda x: excess_h(model.with_downtime(x)), 1, (0.3, 4), 0.01 * target_h)
            model = model.with_downtime(share)
        is_slight = max(readiness.mean_h for readiness in model.delays.readiness.values()) < _SLIGHT * target_h
        tolerance_h, levels = (
            (_SLIGHT if is_slight else 0.01) * target_h + 0.005,
            (lowest, ceiling_level(model, target_h)),
        )
        level = solve(lambda x: excess_h(replace(model, level=x)), 2 if is_slight else 3, levels, tolerance_h)
        model = replace(model, level=level)
        replayed = [calls.assign(berthed_h=calls["arrived_h"] + waits_h) for waits_h in model.waits_h(calls, 2)]
        return model, float(np.nanmean([was_overtaken(run) for run in replayed]) - np.nanmean(was_overtaken(calls)))

    # Unready ships get overtaken, and ships behind a berth that is down keep their turn.
    model, too_many = tuned(suspect_berths=False)
    if too_many > _OVERTAKING_SLACK:
        other, other_too_many = tuned(suspect_berths=True)
        model = other if abs(other_too_many) < too_many else model
    return model


def ceiling_level(model: GroupModel, wait_h: float) -> float:
    """A level at which readiness alone is longer than this wait."""
    return 2 + 1.5 * (wait_h + 0.1) / min(readiness.mean_h for readiness in model.delays.readiness.values())


def solve(excess: Callable[[float], float], start: float, ends: tuple[float, float], tolerance: float) -> float:
    """Where a rising function is near 0, by the Illinois method, or the end that comes closest."""
    near, at_near = start, excess(start)
    if abs(at_near) <= tolerance:
        return start
    far = ends[1] if at_near < 0 else ends[0]
    at_far = excess(far)
    if at_far * at_near > 0:
        return far
    for _ in range(14):
        middle = (near * at_far - far * at_near) / (at_far - at_near)
        at_middle = excess(middle)
        far, at_far = (near, at_near) if at_middle * at_near < 0 else (far, at_far / 2)
        near, at_near = middle, at_middle
        if abs(at_near) <= tolerance:
            break
    return near
