"""Drawn arrivals seldom queue just as the log's did. Their spread is tuned first, and then the delays."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from .group_fits import GroupFit, keys_of
from .tuning import LOWEST_LEVEL, ceiling_level, solve
from .waits import simulated_waits

_CLOSE = 0.04
"""A scenario that is within sampling error of its log is brought only this close, so as not to fit the log's luck."""
_TOLERANCE = 0.02
_SPREADS = (0.3, 1.3)


def matched(linked: Sequence[GroupFit], run: Mapping[str, Any]) -> list[GroupFit]:
    """For groups that have classes in common, each in turn, and then once more."""
    fits = list(linked)
    for at in [*range(len(fits))] * min(len(fits), 2):
        if fits[at].arrivals and fits[at].has_own_traffic and fits[at].home_calls["wait_h"].count():

            def yearly_h(trial: GroupFit, at: int = at) -> Floats:
                port = Scenario(**keys_of([*fits[:at], trial, *fits[at + 1 :]], run))
                return _yearly_waits_h(port, list(trial.arrivals))

            fits[at] = _matched(fits[at], yearly_h)
    return fits


def hours_saved_by_a_berth(linked: Sequence[GroupFit], run: Mapping[str, Any]) -> dict[str, float]:
    """For each group, in all the runs together."""

    def total_h(changes: Mapping[str, Any]) -> float:
        port = Scenario(**keys_of(linked, run)).changed(changes)
        return float(sum(waits_h.sum() for _, waits_h in simulated_waits(port, port.run.replications)))

    base_h = total_h({})
    return {fit.name: base_h - total_h({f"berths.{fit.name}.count": fit.group.count + 1}) for fit in linked}


def _yearly_waits_h(port: Scenario, classes: list[str]) -> Floats:
    kinds = [port.classes.index(name) for name in classes]
    runs = simulated_waits(port, port.run.replications)
    mine = [waits_h[np.isin(ship_class, kinds)] for ship_class, waits_h in runs]
    return np.array([waits_h.mean() for waits_h in mine if len(waits_h)] or [0.0])


def _matched(fit: GroupFit, yearly_h: Callable[[GroupFit], Floats]) -> GroupFit:
    first_h, observed_h = yearly_h(fit), fit.home_calls["wait_h"].mean()
    near = _CLOSE * (abs(first_h.mean() - observed_h) <= 1.65 * first_h.std() * np.sqrt(365 / fit.days))
    target_h = float(np.clip(first_h.mean(), (1 - near) * observed_h, (1 + near) * observed_h))
    seen_h = {(fit.spread, fit.model.level): float(first_h.mean())}

    def excess(spread: float, level: float) -> float:
        """As a log ratio, in which waits are close to a straight line."""
        if (spread, level) not in seen_h:
            seen_h[spread, level] = yearly_h(at(spread, level)).mean()
        return float(np.log((seen_h[spread, level] + 0.1) / (target_h + 0.1)))

    def at(spread: float, level: float) -> GroupFit:
        return replace(fit, spread=spread, model=replace(fit.model, level=level))

    spread = solve(lambda x: excess(x, fit.model.level), fit.spread, _SPREADS, _TOLERANCE)
    if spread not in _SPREADS:
        return at(spread, fit.model.level)
    levels = LOWEST_LEVEL, ceiling_level(fit.model, observed_h)
    return at(spread, solve(lambda level: np.expm1(excess(spread, level)), fit.model.level, levels, _TOLERANCE))
