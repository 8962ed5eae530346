"""What ships' time costs, and what a ship that goes elsewhere is taken to spend there."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...scenarios.scenario import Scenario
from ...scenarios.schema.keys import diverting_classes
from ...scenarios.world.estimates.stays import estimate_stays
from ...scenarios.world.layout import sites_of
from ...scenarios.world.period import mean_handling_h, mean_of, period_of


class CallElsewhere(NamedTuple):
    """The hours of a class's average ship."""

    readiness_h: float
    wait_h: float
    work_h: float
    """With the usual stoppages. A ship's own is in proportion to its handling."""
    passages_h: float


@dataclass(frozen=True)
class Prices:
    ship_day: float | None = None
    """Without it, a ship's time costs its demurrage less its despatch, and has no price if it has no terms."""
    elsewhere: Mapping[str, CallElsewhere] = field(default_factory=dict)


def prices_of(case: Scenario, base: Scenario, ship_day: float | None) -> Prices:
    """A ship that goes elsewhere waits up to its limit, and is then served as the port of `base` would serve it.

    No what-if changes that, so none gains from ships that never call, and losing a ship saves none of its time.
    """
    elsewhere = {}
    for name, ships in diverting_classes(case).items():
        port = base if name in base.ships else case
        limit_h = port.ships[name].diverts_after_h
        elsewhere[name] = _call_in(port, name, (ships.diverts_after_h or 0) if limit_h is None else limit_h)
    return Prices(ship_day, elsewhere)


def ship_day_of(scenario: Scenario, case: Scenario) -> float | None:
    """The study's price of a day in port holds for the cases that keep its currency."""
    return scenario.investment.ship_day if scenario.investment and case.currency == scenario.currency else None


def _call_in(port: Scenario, name: str, limit_h: float) -> CallElsewhere:
    period, ships, kind = period_of(port), port.ships[name], port.classes.index(name)
    sites = sites_of(port.places, period)
    draught_m, length_m = mean_of(ships, "draught_m"), mean_of(ships, "length_m")
    cargo_t = mean_of(ships, "cargo_t") if ships.gives("cargo_t") else np.nan
    fits = [site.group.port == ships.port and bool(site.group.fits(name, length_m, draught_m)) for site in sites]
    stays = estimate_stays(port, sites, period).hours(
        kind, np.array([0, mean_handling_h(port, name)]), np.full(2, draught_m), np.full(2, cargo_t)
    )
    passages_h, whole_h = stays[:, fits].mean(axis=1).tolist()
    return CallElsewhere(ships.readiness_h.average, limit_h, whole_h - passages_h, passages_h)
