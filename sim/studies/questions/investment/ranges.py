"""The range of a present value or of a saving: sampling error, and for a fitted port the doubts about its model."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Floats
from ....measures.intervals import Estimate, skewed_difference
from .cash_flows import OpeningYears
from .model_doubts import drift_factor, is_fitted, luck_by_formula, traffic_doubt
from .options import NOTHING, Combination
from .valuation import Valuation

_FULL_PACE = 0.8


class ValueRanges:
    """The doubts count as independent, and as factors on a saving, so no range takes a saving through zero."""

    def __init__(self, scenario: Scenario, central: Valuation, names: Combination) -> None:
        self._central, self._shifted, self._drift = central, list[Valuation](), 0.0
        self._luck = np.zeros(0)
        if is_fitted(scenario) and (terminals := central.savings.terminals(names)):
            shift = max(traffic_doubt(central.options.base, terminal.classes) for terminal in terminals)
            self._shifted = [replace(central, positions=central.positions + way * shift) for way in (-1, 1)]
            self._drift = float(np.log(max(drift_factor(scenario, terminal) for terminal in terminals)))
            for terminal in terminals:  # A shift of position hardly moves the traffic of classes that grow slowly.
                if (curve := central.savings.curve(terminal, NOTHING)).pace < _FULL_PACE:
                    doubt = traffic_doubt(central.options.base, terminal.classes)
                    self._luck = np.append(self._luck, luck_by_formula(curve.load(central.positions).mean(), doubt))

    def npv(self, schedule: OpeningYears, given: Combination) -> Estimate:
        costs = float(self._central.factors @ self._central.flows(schedule, given)[1])
        return self._of(lambda valuation: valuation.factors @ valuation.flows(schedule, given)[0], -costs)

    def savings(self, schedule: OpeningYears, given: Combination) -> list[Estimate]:
        flows = {valuation: valuation.flows(schedule, given)[0] for valuation in (self._central, *self._shifted)}
        return [self._of(lambda valuation, at=year: flows[valuation][at]) for year in range(self._central.keys.years)]  # type: ignore[misc]

    def _of(self, saving: Callable[[Valuation], Floats], shift: float = 0) -> Estimate:
        found = skewed_difference(saving(self._central))
        mean, low, high = found["mean"] or 0.0, found["low"], found["high"]
        if self._shifted and mean and low is not None and high is not None:
            ratios = np.log([max(saving(valuation).mean() / mean, 0.01) for valuation in self._shifted])
            ratios = np.append(ratios, self._luck)
            ends = [mean * np.exp(way * np.hypot(self._drift, max(*(way * ratios), 0))) - mean for way in (-1, 1)]
            low, high = mean - np.hypot(min(ends), mean - low), mean + np.hypot(max(ends), high - mean)
        return {
            "mean": mean + shift,
            "low": None if low is None else float(low + shift),
            "high": None if high is None else float(high + shift),
        }
