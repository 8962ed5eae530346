"""A port with a log's own ships in it, and its delays scaled until they wait as long as they really did."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import InputError
from ...policies.limits import MAX_BERTHS, MAX_CALIBRATED_CALLS
from ...scenarios.readers.logs import Log, corrected, require_arrivals
from ...scenarios.readers.stays import calls_of
from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.layout import fit_of
from ...scenarios.world.streams import Streams
from ...scenarios.world.traffic import draw_traffic
from ..agents.finding import find_agents
from ..engine.case import Case
from ..measures.berth_use import berths_in_use, was_overtaken
from ..studies.execution.simulation import simulate
from .delays import Delays, estimate_delays
from .fits import rounded, spread

FEWEST_CALLS = 30
_TUNING_CALLS = 16_000
_SLIGHT = 0.05
"""Readiness under this share of the wait is left out, if the wait comes this close without it."""
_OVERTAKING_SLACK = 0.04
_LAID_UP_H = 180 * 24


@dataclass(frozen=True)
class PortModel:
    """The level brings the delays in one after another: changeover from 0 to 1, downtime to 2, then readiness."""

    berths: int
    delays: Delays
    level: float = 3.0

    def berth_keys(self) -> dict[str, Any]:
        delays, keys = self.delays, dict[str, Any](count=self.berths)
        if changeover_h := rounded(delays.changeover_h * min(self.level, 1), 3):
            keys["changeover_h"] = changeover_h
        if chance := rounded(delays.downtime_chance * np.clip(self.level - 1, 0, 1), 3):
            keys["downtime"] = {
                "chance": chance,
                "lasts_h": {"dist": "exponential", "mean": rounded(delays.downtime_h, 3)},
            }
        return keys

    def with_downtime(self, factor: float) -> "PortModel":
        return replace(self, delays=replace(self.delays, downtime_h=factor * self.delays.downtime_h))

    def class_keys(self, name: str) -> dict[str, Any]:
        readiness = self.delays.readiness[name]
        mean_h = readiness.mean_h * max(self.level - 2, 0)
        return {"readiness_h": spread(mean_h, readiness.cv * (readiness.cv > 0.08))} if mean_h >= 0.02 else {}

    def waits_h(self, calls: pd.DataFrame, runs: int) -> Floats:
        """By run and call, from the calls' arrivals and times at berth alone."""
        first_h, turn = calls["arrived_h"].min(), np.arange(len(calls))
        tables = pd.DataFrame(
            {"arrival_h": calls["arrived_h"] - first_h, "handling_h": calls["at_berth_h"], "turn": turn}
        )
        ships = {
            name: {"table": table.to_dict("list"), **self.class_keys(name)}
            for name, table in tables.groupby(calls["ship_class"])
        }
        case = Case.of("log", Scenario(run={"warmup_days": 0}, berths={"berth": self.berth_keys()}, ships=ships))
        (agent,), waits_h = find_agents(["fcfs"]), np.empty((runs, len(calls)))
        for run in range(runs):
            streams = Streams(1, run)
            traffic = draw_traffic(case.scenario, case.period, streams)
            record, _ = simulate(case, traffic, fit_of(case.scenario, case.sites, traffic), agent, streams)
            waits_h[run, np.lexsort((turn, tables["arrival_h"]))] = record["wait_h"]
        return waits_h


def usable_calls(log: Log, purpose: str) -> tuple[pd.DataFrame, list[str]]:
    """The corrected calls, without ships that were laid up, which no queue could hold."""
    require_arrivals(log, purpose)
    calls = calls_of(corrected(log).stays)
    if len(calls) > MAX_CALIBRATED_CALLS:
        raise InputError(
            f"{log.source}: has {len(calls):,} calls, and {purpose} takes up to {MAX_CALIBRATED_CALLS:,}. "
            "Pick one terminal with --where."
        )
    calls = calls.assign(at_berth_h=calls["at_berth_h"].round(6))  # The same, whenever the ship berthed.
    laid_up = (calls["at_berth_h"] > _LAID_UP_H) & (calls["at_berth_h"] > 10 * calls["at_berth_h"].median())
    notes = [f"Line {line} is left out: its ship stayed over 180 days." for line in calls["line"][laid_up].head(10)]
    return calls[~laid_up], notes


def tuned_model(calls: pd.DataFrame, berths: int | None, weights: Floats | None = None) -> PortModel:
    berths = berths or berths_in_use(calls)
    if not 1 <= berths <= MAX_BERTHS:
        raise InputError(f"the port would have {berths:,} berths; the limit is {MAX_BERTHS}. Pick one terminal.")
    target_h, runs = float(np.average(calls["wait_h"], weights=weights)), runs_for(calls, _TUNING_CALLS)

    def tuned(suspect_berths: bool) -> tuple[PortModel, float]:
        """The model, and how far its share of overtaken ships is above the log's."""
        model = PortModel(berths, estimate_delays(calls, berths, suspect_berths=suspect_berths))

        def excess_h(trial: PortModel) -> float:
            return float(np.average(trial.waits_h(calls, runs).mean(axis=0), weights=weights) - target_h)

        if suspect_berths and model.delays.downtime_chance:  # Downtime with no ship waiting goes unseen.
            share = solve(lambda x: excess_h(model.with_downtime(x)), 1, (0.3, 4), 0.01 * target_h)
            model = model.with_downtime(share)
        is_slight = max(readiness.mean_h for readiness in model.delays.readiness.values()) < _SLIGHT * target_h
        tolerance_h, levels = (_SLIGHT if is_slight else 0.01) * target_h + 0.005, (0, ceiling_level(model, target_h))
        level = solve(lambda x: excess_h(replace(model, level=x)), 2 if is_slight else 3, levels, tolerance_h)
        model = replace(model, level=level)
        replayed = [calls.assign(berthed_h=calls["arrived_h"] + waits_h) for waits_h in model.waits_h(calls, 2)]
        return model, float(np.mean([was_overtaken(run) for run in replayed]) - was_overtaken(calls).mean())

    # Unready ships get overtaken, and ships behind a berth that is down keep their turn.
    model, too_many = tuned(suspect_berths=False)
    if too_many > _OVERTAKING_SLACK:
        other, other_too_many = tuned(suspect_berths=True)
        model = other if abs(other_too_many) < too_many else model
    return model


def ceiling_level(model: PortModel, wait_h: float) -> float:
    """A level at which readiness alone is longer than this wait."""
    return 2 + 1.5 * (wait_h + 0.1) / min(readiness.mean_h for readiness in model.delays.readiness.values())


def runs_for(calls: pd.DataFrame, total: int) -> int:
    return int(np.clip(total // len(calls), 2, 100))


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
