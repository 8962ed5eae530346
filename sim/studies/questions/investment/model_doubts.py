"""How far the savings of a port that was fitted to a log may lie from the simulated ones."""

from math import exp, log, sqrt

import numpy as np

from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Floats
from .....scenarios.world.estimates.load import preview
from .....scenarios.world.terminals import Terminal
from ...analysis.forecast import DRIFT, forecast_ratio
from .measures import HIGHEST_LOAD
from .options import NOTHING, Combination
from .savings import Savings

_DRIFT_BY_VERDICT = {"good": 1.0, "fair": 1.25, "poor": 2.0}
"""A judgement: a model that fails its checks is taken to stray twice as far as one that passes them."""
_WIDEST_SHIFT = 0.25
_SLIGHT_H = 0.1


def is_fitted(scenario: Scenario) -> bool:
    return bool(scenario.calibration or scenario.observed_days)


def traffic_doubt(scenario: Scenario, classes: tuple[str, ...]) -> float:
    """How far, at 95%, the log's luck may have moved the load of these classes, as a log ratio.

    With random arrivals and handling, the load seen in n calls has a relative variance of 2 / n.
    """
    if not scenario.observed_days:
        return 0.0
    calls = sum(count for name, count in preview(scenario).calls.items() if name in classes)
    return min(1.96 * sqrt(2 / max(calls * scenario.observed_days / scenario.days, 1)), _WIDEST_SHIFT)


def luck_by_formula(load: float, shift: float) -> Floats:
    """The log ratios by which a single queue grows if its load is lower, or higher, by the log ratio `shift`."""
    loads = np.minimum(min(load, HIGHEST_LOAD) * np.exp([-shift, 0, shift]), HIGHEST_LOAD)
    queues = np.log(loads**2 / (1 - loads))
    return np.asarray(queues[[0, 2]] - queues[1])


def drift_factor(scenario: Scenario, terminal: Terminal) -> float:
    """How far real waits stray from a model's, either way, by the worst verdict on the terminal's groups."""
    groups = scenario.calibration.groups if scenario.calibration else {}
    verdicts = [group.verdict for name, group in groups.items() if name in terminal.places]
    return exp(DRIFT * max((_DRIFT_BY_VERDICT[verdict] for verdict in verdicts), default=1))


def tempered_share(
    savings: Savings, terminal: Terminal, chosen: Combination, against: Combination, positions: Floats
) -> Floats:
    """By year, the share of the simulated saving that is left if waits move only as the forecast has them."""
    today, base = np.zeros(1), savings.curve(terminal, NOTHING)
    today_h = savings.mean_hours(terminal, NOTHING, today)[0][0] + _SLIGHT_H
    ships = base.calls_a_year(positions).sum(axis=1) / base.calls_a_year(today).sum()
    saved_h, excess_h = np.zeros((2, len(positions)))
    for sign, built in ((1, against), (-1, chosen)):
        waits_h, in_port_h = savings.mean_hours(terminal, built, positions)
        waits_h = waits_h + _SLIGHT_H
        loads = savings.curve(terminal, built).load(positions) / base.load(0.0)
        ratios = [forecast_ratio(log(h / today_h), *rest) for h, *rest in zip(waits_h, loads, ships, strict=True)]
        saved_h += sign * in_port_h
        excess_h += sign * (waits_h - today_h * np.array(ratios))
    is_saving = saved_h > 1e-9
    return np.where(is_saving, np.clip(1 - excess_h / np.where(is_saving, saved_h, 1), 0, 1), 1)[:, None]
