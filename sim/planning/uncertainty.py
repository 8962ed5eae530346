"""How a line-up's ETAs and handling times may turn out, given what has happened so far."""

from dataclasses import dataclass
from math import inf, isfinite, log1p, sqrt

import numpy as np
from scipy.special import ndtri

from ...policies.berth.model.overdue import WORK_LEFT_IN_A_PLAN, expected_arrival_h
from ...policies.berth.present.problem import PresentProblem
from ...policies.errors import refusal
from ...policies.notices import Notice, note, setting
from ...scenarios.readers.lineups.lineup import LineupDetails
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.streams import Streams

ETA_ERROR_H, ETA_ERROR_SHARE = 2.0, 0.05
"""By default an ETA's standard deviation is this many hours, plus this share of the time until then."""
HANDLING_ERROR = 0.15
_SHARES = (np.arange(1000) + 0.5) / 1000


@dataclass(frozen=True)
class ErrorOptions:
    """Each goes before the scenario's key, which goes before the default."""

    eta_h: float | None = None
    handling: float | None = None

    def __post_init__(self) -> None:
        if self.eta_h is not None and not 0 <= self.eta_h <= 1000:
            raise refusal("bad-eta-error", setting("eta-error"), hours=self.eta_h)
        if self.handling is not None and not 0 <= self.handling <= 1:
            raise refusal("bad-handling-error", setting("handling-error"), share=self.handling)


class Uncertainty:
    """For each ship, equally likely true arrivals, and true handling times over the estimate."""

    def __init__(self, problem: PresentProblem, details: LineupDetails, options: ErrorOptions) -> None:
        self._problem, self._details, self._options = problem, details, options
        self._handling_error = HANDLING_ERROR if options.handling is None else options.handling
        self._sources: set[str] = set()
        self.arrivals_h = [self._arrivals_h(ship) for ship in range(len(problem.ships))]
        self.factors = [self._factors(ship) for ship in range(len(problem.ships))]

    def drawn(self, streams: Streams, replications: int) -> tuple[Floats, Floats]:
        """Arrivals and factors, by replication and ship."""
        arrivals_h, factors = (
            np.array(
                [
                    outcomes[streams.generator("line-up", key, str(ship)).integers(len(outcomes), size=replications)]
                    for ship, outcomes in enumerate(values)
                ]
            ).T
            for key, values in (("eta", self.arrivals_h), ("handling", self.factors))
        )
        return arrivals_h, factors

    def expected_arrival_h(self, ship: int, now_h: float) -> float:
        """Of a ship that has not come by now: its ETA, or once that has passed, the mean of what is still possible."""
        if (eta_h := float(self._problem.arrival_h[ship])) > now_h:
            return eta_h
        later_h = self.arrivals_h[ship][self.arrivals_h[ship] > now_h]
        return float(later_h.mean()) if len(later_h) else now_h + 1

    def assumed(self) -> list[Notice]:
        """Where the errors come from, and how large they are."""
        eta_h, option = self._options.eta_h, setting("eta-error")
        notes = {
            "scenario eta": note("eta-errors-from-scenario"),
            "eta": note("usual-eta-error", hours=ETA_ERROR_H, share=ETA_ERROR_SHARE, option=option)
            if eta_h is None
            else note("given-eta-error", hours=eta_h, option=option),
            "scenario handling": note("handling-errors-from-scenario"),
            "handling": note("assumed-handling-error", share=self._handling_error, option=setting("handling-error")),
        }
        return [notice for source, notice in notes.items() if source in self._sources]

    def _arrivals_h(self, ship: int) -> Floats:
        problem, ships = self._problem, self._details.classes[ship]
        eta_h = problem.arrival_h[ship]
        if self._details.has_arrived[ship]:
            return np.array([eta_h])
        if self._options.eta_h is None and ships and "eta_error_h" in ships.model_fields_set:
            self._sources.add("scenario eta")
            arrivals_h = eta_h - ships.eta_error_h.quantile(_SHARES)
        else:
            self._sources.add("eta")
            ahead_h = eta_h - (problem.now_h if isfinite(problem.now_h) else problem.arrival_h.min())
            sd_h = ETA_ERROR_H + ETA_ERROR_SHARE * ahead_h if self._options.eta_h is None else self._options.eta_h
            arrivals_h = eta_h + sd_h * ndtri(_SHARES)
        possible_h = arrivals_h[arrivals_h >= problem.now_h]
        return possible_h if len(possible_h) else np.array([expected_arrival_h(arrivals_h.max(), problem.now_h)])

    def _factors(self, ship: int) -> Floats:
        """A ship that is still alongside cannot have finished."""
        problem, ships = self._problem, self._details.classes[ship]
        if self._options.handling is None and ships and "handling_estimate_ratio" in ships.model_fields_set:
            self._sources.add("scenario handling")
            factors = 1 / np.maximum(ships.handling_estimate_ratio.quantile(_SHARES), 0.01)
        else:
            self._sources.add("handling")
            sigma = sqrt(log1p(self._handling_error**2))
            factors = np.exp(sigma * ndtri(_SHARES) - sigma**2 / 2)
        if not problem.is_alongside[ship]:
            return factors
        berth, start_h, calendar = int(problem.pins.berth[ship]), float(problem.pins.start_h[ship]), problem.calendar
        work_h = max(float(self._details.work_h[ship, berth]), 1e-9)
        ends_h = (
            np.array([calendar.leaving_h(ship, berth, start_h, factor * work_h) for factor in factors])
            if calendar
            else start_h + factors * work_h
        )
        if len(possible := factors[(ends_h >= problem.now_h) & (ends_h < inf)]) >= 20:
            return possible
        done_h = (
            self._details.calendar.worked_h(berth, start_h, problem.now_h)
            if self._details.calendar
            else problem.now_h - start_h
        )
        return done_h / work_h + WORK_LEFT_IN_A_PLAN * factors
