"""How a line-up's ETAs and handling times may turn out, given what has happened so far."""

from dataclasses import dataclass
from math import isfinite, log1p, sqrt

import numpy as np
from scipy.special import ndtri

from ...policies.berth.model.overdue import expected_arrival_h
from ...policies.berth.present.problem import PresentProblem
from ...policies.errors import refusal
from ...policies.notices import Notice, note, setting
from ...scenarios.readers.lineups.lineup import LineupDetails
from ...scenarios.readers.lineups.port import classes_in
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
        self._classes = classes_in(details.port)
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
        problem, ships = self._problem, self._classes[ship]
        eta_h = problem.arrival_h[ship]
        if self._details.has_arrived[ship]:
            return np.array([eta_h])
        if self._options.eta_h is None and "eta_error_h" in ships.model_fields_set:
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
        """For a ship alongside, they apply to the work that is left."""
        ships = self._classes[ship]
        if self._options.handling is None and "handling_estimate_ratio" in ships.model_fields_set:
            self._sources.add("scenario handling")
            factors = 1 / np.maximum(ships.handling_estimate_ratio.quantile(_SHARES), 0.01)
        else:
            self._sources.add("handling")
            sigma = sqrt(log1p(self._handling_error**2))
            factors = np.exp(sigma * ndtri(_SHARES) - sigma**2 / 2)
        return factors
