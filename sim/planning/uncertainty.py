"""How a line-up's ETAs and handling times may turn out, given what has happened so far."""

from dataclasses import dataclass
from math import inf, isfinite, log1p, sqrt

import numpy as np
from scipy.special import ndtri

from ...policies.berth.model.problem import OVERRUN
from ...policies.berth.present.problem import PresentProblem
from ...policies.errors import InputError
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
            raise InputError(f"--eta-error: must be from 0 to 1,000 hours, not {self.eta_h:g}.")
        if self.handling is not None and not 0 <= self.handling <= 1:
            raise InputError(
                f"--handling-error: must be a share from 0 to 1, such as 0.15 for 15%, not {self.handling:g}."
            )


class Errors:
    """For each ship, equally likely true arrivals, and true handling times over the estimate."""

    def __init__(self, problem: PresentProblem, details: LineupDetails, options: ErrorOptions) -> None:
        self._problem, self._details, self._options = problem, details, options
        self._sources: set[str] = set()
        self.arrivals_h = [self._arrivals_h(ship) for ship in range(len(problem.ships))]
        self.factors = [self._factors(ship) for ship in range(len(problem.ships))]

    def drawn(self, streams: Streams, replications: int) -> tuple[Floats, Floats]:
        """Arrivals and factors, by replication and ship."""
        arrivals_h, factors = (
            np.array(
                [
                    own[streams.generator("line-up", key, str(ship)).integers(len(own), size=replications)]
                    for ship, own in enumerate(values)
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

    def in_words(self) -> str:
        options = self._options
        eta = (
            f"{ETA_ERROR_H:g} h plus {ETA_ERROR_SHARE:.0%} of the time until then"
            if options.eta_h is None
            else f"{options.eta_h:g} h"
        )
        handling = HANDLING_ERROR if options.handling is None else options.handling
        sentences = {
            "scenario eta": "Errors in ETAs are the scenario's.",
            "eta": f"An ETA has a standard deviation of {eta} (--eta-error).",
            "scenario handling": "Errors in handling times are the scenario's.",
            "handling": f"A handling time has a standard deviation of {handling:.0%} (--handling-error).",
        }
        return " ".join(text for source, text in sentences.items() if source in self._sources)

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
        return (
            arrivals_h[arrivals_h >= problem.now_h] if arrivals_h.max() >= problem.now_h else np.array([problem.now_h])
        )

    def _factors(self, ship: int) -> Floats:
        """A ship that is still alongside cannot have finished."""
        problem, ships = self._problem, self._details.classes[ship]
        if self._options.handling is None and ships and "handling_estimate_ratio" in ships.model_fields_set:
            self._sources.add("scenario handling")
            factors = 1 / np.maximum(ships.handling_estimate_ratio.quantile(_SHARES), 0.01)
        else:
            self._sources.add("handling")
            sigma = sqrt(log1p((HANDLING_ERROR if self._options.handling is None else self._options.handling) ** 2))
            factors = np.exp(sigma * ndtri(_SHARES) - sigma**2 / 2)
        if not problem.is_alongside[ship]:
            return factors
        berth, start_h, calendar = int(problem.pins.berth[ship]), float(problem.pins.start_h[ship]), problem.calendar
        work_h = max(float(self._details.work_h[ship, berth]), 1e-9)
        ends_h = (
            np.array([calendar.leaving_h(ship, berth, start_h, own * work_h) for own in factors])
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
        return done_h / work_h + OVERRUN * factors
