"""A scenario without what-ifs, with all that its replications share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

from ...scenarios.scenario import Scenario
from ...scenarios.schema.keys import BASE_CASE
from ...scenarios.world.berth_windows.template import BerthTemplate, template_of
from ...scenarios.world.estimates.stays import StayEstimates, estimate_stays
from ...scenarios.world.layout import Site, sites_of
from ...scenarios.world.period import Period, period_of
from ...scenarios.world.waterway import Waterway
from ..agents.finding import Agent
from .prices import Prices, prices_of, ship_day_of


@dataclass(frozen=True)
class Case:
    name: str
    scenario: Scenario
    period: Period
    sites: list[Site]
    estimates: StayEstimates
    bound: bool = False
    """Whether to work out the hindsight bound."""
    stowage: Sequence[Agent] = ()
    """The stowage policies, each of which is run with every berth policy."""
    traced_h: float = inf
    """How far the first replication is kept for charts."""
    diversion_kpis: tuple[str, ...] = ()
    """Those that any case of the study measures. They are 0 in a case whose ships never go elsewhere."""
    keeps_calls: bool = True
    """Without it, a run leaves only its KPIs."""
    parts: Sequence[Agent] = ()
    """The user's own."""
    priced_by: Scenario | None = None
    """The scenario that it is a case of, whose base case and price of a ship's day its costs go by."""

    @cached_property
    def prices(self) -> Prices:
        whole = self.priced_by or self.scenario
        return prices_of(self.scenario, whole.cases()[BASE_CASE], ship_day_of(whole, self.scenario))

    @cached_property
    def waterway(self) -> Waterway | None:
        """Replications share it, with the routes that it has found."""
        return Waterway(self.scenario, self.period) if self.scenario.fairway else None

    def __getstate__(self) -> dict[str, object]:
        """A worker gets the prices, and not all the cases that they came from."""
        return {name: value for name, value in vars(self).items() if name != "waterway"} | {
            "prices": self.prices,
            "priced_by": None,
        }

    @cached_property
    def berth_template(self) -> BerthTemplate:
        """Of a case that has berth windows."""
        return template_of(self.scenario, self.sites, self.estimates)

    @classmethod
    def of(
        cls, name: str, scenario: Scenario, bound: bool = False, stowage: Sequence[Agent] = (), traced_h: float = inf
    ) -> "Case":
        period = period_of(scenario)
        sites = sites_of(scenario.places, period)
        return cls(name, scenario, period, sites, estimate_stays(scenario, sites, period), bound, stowage, traced_h)
