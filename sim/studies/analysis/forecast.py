"""What a calibrated port's log would show over the next two years.

A simulated change holds all else equal, and a real port does not: ships, cargo and habits adapt, and waits drift for
reasons that no model has. So the forecast tempers the model's change, and mixes it with the plain change of load.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from math import exp, hypot, log, tanh
from typing import NamedTuple

import numpy as np

from ....scenarios.scenario import Scenario
from ....scenarios.schema.calibration import CalibratedGroup
from ....scenarios.schema.keys import BASE_CASE, diverting_classes, traffic_scale_of
from ....scenarios.world.estimates.load import preview
from ....scenarios.world.estimates.shared_berths import berths_by_class
from ...measures.intervals import Estimate, scaled
from .result_types import OneMoreBerth, Result, WaitForecast

TEMPER = 0.5
"""The model's log ratio counts for no more than this."""
DRIFT = log(1.75)
"""From one two years to the next, nine real terminals in ten stay within this of their forecast."""
_USUAL_CALLS = 100
"""A log of this many calls adds half to the variance of the drift."""
_SLIGHT_H = 0.1
_SAME_WORK = 0.005


def tempered(log_ratio: float, most: float = TEMPER) -> float:
    """A small change counts in full, and a large one hardly more than `most`."""
    return most * tanh(log_ratio / most)


def forecast_ratio(by_model: float, load: float, ships: float) -> float:
    """Of the real wait, from the model's log ratio and the ratios of the load and of the ships.

    It never moves against the model.
    """
    move = (tempered(by_model) + float(np.clip(log(load) - 0.5 * log(ships), -2, 2))) / 2
    return exp(move) if move * by_model > 0 else 1.0


class Demand:
    """What a case asks of its berths."""

    def __init__(self, case: Scenario) -> None:
        self._preview, self._usable, self._days = preview(case), berths_by_class(case), case.days

    def calls_a_year(self, classes: Sequence[str]) -> float:
        return sum(self._preview.calls.get(name, 0) for name in classes) * 365 / self._days

    def berths(self, classes: Iterable[str]) -> set[str]:
        """Those that ships of these classes fit."""
        return {berth for name in classes for berth in self._usable.get(name, ())}

    def load(self, classes: Sequence[str]) -> float:
        return float(np.mean([self._preview.load[name] for name in sorted(self.berths(classes))] or [0.0]))


def class_wait(result: Result, classes: Sequence[str], kpi: str = "mean_wait_h") -> float:
    """The mean wait, or other hours of a call, of these classes together."""
    rows = [result.by_ship_class[name] for name in classes if name in result.by_ship_class]
    calls, hours = (np.array([row[key]["mean"] or 0.0 for row in rows]) for key in ("calls", kpi))
    return float(calls @ hours / max(calls.sum(), 1e-9))


def with_forecasts(results: list[Result], scenario: Scenario) -> list[Result]:
    """A scenario that is not calibrated has none.

    Nor has a case whose ships go elsewhere: the forecast rests on logs, and those show only the ships that stayed.
    """
    if diverting_classes(scenario):
        return results
    if not scenario.calibration and not (scenario.observed_days and scenario.observed_mean_wait_h is not None):
        return results
    cases = scenario.cases()
    demands = {name: Demand(case) for name, case in cases.items()}
    as_fitted = next((run for run in results if (run.case, run.policy) == (BASE_CASE, "fcfs")), results[0])
    if not (groups := _references(scenario, demands[BASE_CASE], as_fitted)):
        return results
    logged = sum(group.calls_a_year for group in groups.values()) * (scenario.observed_days or 365) / 365
    drift, base = DRIFT * np.sqrt(1 + _USUAL_CALLS / logged / 2), results[0]

    def completed(result: Result) -> Result:
        berth = None
        for name, group in groups.items():
            is_its_what_if = group.what_if == result.case and result.policy == base.policy
            if is_its_what_if and _count(cases[result.case], name) == _count(cases[BASE_CASE], name) + 1:
                berth = OneMoreBerth(name, group.verdict, *(class_wait(run, group.classes) for run in (base, result)))
        unchanged = next(run for run in results if run.key == result.key | {"case": BASE_CASE})
        runs = _Run(result, demands[result.case]), _Run(unchanged, demands[BASE_CASE])
        return replace(result, forecast=_forecast(groups, *runs, drift), one_more_berth=berth)

    return [result if diverting_classes(cases[result.case]) else completed(result) for result in results]


def is_as_observed(scenario: Scenario) -> bool:
    """Whether the observed wait is of this port. A calibration remembers its ships and loads, which berths change."""
    if {scenario.handling_scale, *(traffic_scale_of(scenario, name) for name in scenario.classes)} != {1}:
        return False
    if not scenario.calibration or not (groups := scenario.calibration.groups.values()):
        return True
    demand, fitted = Demand(scenario), {name for group in groups for name in group.classes}
    return fitted >= set(scenario.classes) and np.allclose([_ratios(group, demand) for group in groups], 1, atol=0.02)


def _count(case: Scenario, group: str) -> int:
    return case.berths[group].count if group in case.berths else 0


def _references(scenario: Scenario, demand: Demand, base: Result) -> dict[str, CalibratedGroup]:
    """Where the base case is still the port as fitted, it is the reference itself, so that its luck cancels."""
    if scenario.calibration and scenario.calibration.groups:
        groups = scenario.calibration.groups.items()
        logged_h = _logged_h(scenario.calibration.groups)  # Its weights are the model's ships, and not the log's.
        scale = scenario.observed_mean_wait_h / logged_h if scenario.observed_mean_wait_h and logged_h else 1
        return {
            name: _paired(group, demand, base).model_copy(
                update={"observed_mean_wait_h": scale * group.observed_mean_wait_h}
            )
            for name, group in groups
        }
    if scenario.observed_mean_wait_h is None or not demand.calls_a_year(classes := scenario.classes):
        return {}
    whole = CalibratedGroup(
        classes=classes,
        calls_a_year=demand.calls_a_year(classes) / scenario.traffic_scale,
        load=max(demand.load(classes), 1e-6) / scenario.traffic_scale / scenario.handling_scale,
        observed_mean_wait_h=scenario.observed_mean_wait_h,
        simulated_mean_wait_h=scenario.observed_mean_wait_h,
    )
    return {"port": _paired(whole, demand, base)}


def _paired(group: CalibratedGroup, demand: Demand, base: Result) -> CalibratedGroup:
    rows = [base.by_ship_class[name]["mean_wait_h"] for name in group.classes if name in base.by_ship_class]
    noise_h = max((row["high"] - (row["mean"] or 0) if row["high"] is not None else np.inf for row in rows), default=0)
    wait_h, ratios = class_wait(base, group.classes), _ratios(group, demand)
    reach_h = 2 * noise_h if base.policy == "fcfs" else noise_h if np.isfinite(noise_h) else 0
    is_as_fitted = np.allclose(ratios, 1, atol=0.002) and abs(wait_h - group.simulated_mean_wait_h) <= reach_h + 1e-9
    return group.model_copy(update={"simulated_mean_wait_h": wait_h}) if is_as_fitted else group


def _ratios(group: CalibratedGroup, demand: Demand) -> tuple[float, float]:
    """Of the ships and of the load, to those that were fitted."""
    return demand.calls_a_year(group.classes) / group.calls_a_year, demand.load(group.classes) / group.load


class _Run(NamedTuple):
    result: Result
    demand: Demand


def _by_model(group: CalibratedGroup, run: _Run) -> float:
    return log((class_wait(run.result, group.classes) + _SLIGHT_H) / (group.simulated_mean_wait_h + _SLIGHT_H))


def _ratio(group: CalibratedGroup, run: _Run, base: _Run) -> float:
    """It differs from the base case's only in the direction of the runs.

    With the same ships and the same stays it differs by no more than they do, so a berth that is hardly used counts
    for as little.
    """
    (ships, load), (base_ships, base_load) = _ratios(group, run.demand), _ratios(group, base.demand)
    ratio = forecast_ratio(_by_model(group, run), load, ships)
    if not (base_ships and base_load):
        return ratio
    base_ratio = forecast_ratio(_by_model(group, base), base_load, base_ships)
    move, modelled = log(ratio / base_ratio), _by_model(group, run) - _by_model(group, base)
    stays_h = [class_wait(one.result, group.classes, "mean_at_berth_h") for one in (run, base)]
    if move * modelled <= 0 or abs(modelled) < 1e-9:
        return base_ratio
    is_same_work = np.allclose([ships, stays_h[0]], [base_ships, stays_h[1]], rtol=_SAME_WORK)
    return base_ratio * exp(min(move, modelled, key=abs)) if is_same_work else ratio


def _classes(groups: Mapping[str, CalibratedGroup], run: _Run) -> tuple[list[str], list[str]]:
    """Those of the log, and the new ones that share a berth with them. A new terminal is no part of the forecast."""
    known = [name for group in groups.values() for name in group.classes]
    berths = run.demand.berths(known)
    return known, [
        name for name in run.result.by_ship_class if name not in known and run.demand.berths([name]) & berths
    ]


def _waits_h(groups: Mapping[str, CalibratedGroup], run: _Run, base: _Run) -> list[float]:
    """By the forecast, by the model's own change, and with no change."""
    rows = []
    for group in groups.values():
        ships, load = _ratios(group, run.demand)
        if ships and load:
            ratios = _ratio(group, run, base), exp(_by_model(group, run)), 1
            rows.append((ships * group.calls_a_year, *(group.observed_mean_wait_h * ratio for ratio in ratios)))
    for name in _classes(groups, run)[1]:  # Only the model knows of these.
        rows.append((run.demand.calls_a_year([name]), *[class_wait(run.result, [name])] * 3))
    calls, *waits_h = np.array(rows or [(0, 0, 0, 0)], float).T
    return [float(calls @ column / max(calls.sum(), 1e-9)) for column in waits_h]


def _forecast(groups: Mapping[str, CalibratedGroup], run: _Run, base: _Run, drift: float) -> WaitForecast:
    """The range reaches towards the model's own change and towards none, since either may be the truth."""
    (mean_h, *others_h), base_h = _waits_h(groups, run, base), _waits_h(groups, base, base)[0]
    with_h, without_h = (class_wait(one.result, list(chain(*_classes(groups, one)))) for one in (run, base))
    if (mean_h - base_h) * (with_h - without_h) < 0:  # The log weighs the groups otherwise than the model does.
        mean_h, others_h = base_h, [*others_h, mean_h]
    doubts = [log((other_h + _SLIGHT_H) / (mean_h + _SLIGHT_H)) for other_h in others_h]
    found: Estimate = {
        "mean": mean_h,
        "low": mean_h / exp(hypot(drift, min(*doubts, 0))),
        "high": mean_h * exp(hypot(drift, max(*doubts, 0))),
    }
    return WaitForecast(found, scaled(found, 1, -_logged_h(groups)))


def _logged_h(groups: Mapping[str, CalibratedGroup]) -> float:
    weights = [group.calls_a_year for group in groups.values()]
    return float(np.average([group.observed_mean_wait_h for group in groups.values()], weights=weights))
