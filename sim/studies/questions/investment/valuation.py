"""The savings set against the costs, under one set of assumptions."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .....scenarios.schema.distributions import Floats
from .....scenarios.schema.investment import InvestmentKeys
from .cash_flows import OpeningYears, best_schedule, discount_factors, open_in, rate_of_return
from .model_doubts import tempered_share
from .options import NOTHING, Combination, Options
from .savings import Savings


@dataclass(frozen=True, eq=False)
class Valuation:
    """A schedule's gains are against a port that has the options in `given` throughout."""

    options: Options
    savings: Savings
    keys: InvestmentKeys
    positions: Floats
    rate: float
    cost_factor: float = 1
    time_factor: float = 1
    is_tempered: bool = False
    """Whether waits respond only as much as those of real terminals have."""

    def saving(self, chosen: Combination, given: Combination = NOTHING) -> Floats:
        """By year and replication."""
        if (chosen, given) not in self._known:
            total = np.zeros((self.keys.years, self.options.base.run.replications))
            for terminal in self.savings.terminals(chosen - given):
                money = self.savings.at_terminal(terminal, chosen | given, given, self.positions)
                share = (
                    tempered_share(self.savings, terminal, chosen | given, given, self.positions)
                    if self.is_tempered
                    else 1
                )
                total += share * money.money(self.keys.ship_day, self.time_factor)
            self._known[chosen, given] = total
        return self._known[chosen, given]

    def cost(self, chosen: Combination) -> float:
        return self.cost_factor * sum(self.options.by_name[name].cost_a_year(self.rate) for name in sorted(chosen))

    def flows(self, schedule: OpeningYears, given: Combination = NOTHING) -> tuple[Floats, Floats]:
        """The saving by year and replication, and the cost by year."""
        stages = [open_in(schedule, year) for year in range(self.keys.years)]
        savings = np.array([self.saving(chosen, given)[year] for year, chosen in enumerate(stages)])
        return savings, np.array([self.cost(chosen) for chosen in stages], float)

    def npv(self, schedule: OpeningYears, given: Combination = NOTHING) -> Floats:
        """By replication."""
        savings, costs = self.flows(schedule, given)
        return self.factors @ (savings - costs[:, None])

    def rate_of_return(self, schedule: OpeningYears, given: Combination = NOTHING) -> float | None:
        """The annuities are worked out again at each rate that is tried."""
        if not any(self.options.by_name[name].capital_cost for name in schedule):
            return None
        savings = self.flows(schedule, given)[0].mean(axis=1)
        stages = [open_in(schedule, year) for year in range(self.keys.years)]

        def npv_at(rate: float) -> float:
            other = replace(self, rate=rate)
            return float(other.factors @ (savings - [other.cost(chosen) for chosen in stages]))

        return rate_of_return(npv_at)

    def npv_by_opening(self, name: str) -> dict[int, float]:
        """Of one option, in a port that has what it requires."""
        option = self.options.by_name[name]
        gains = self.factors * (
            self.saving(frozenset([name]), option.requires).mean(axis=1) - self.cost(frozenset([name]))
        )
        first = option.earliest_year - self.keys.first_year
        return {year: float(gains[year:].sum()) for year in range(first, self.keys.years)}

    def best_plan(self) -> dict[str, int]:
        """In the order of opening, with what an option requires before it."""
        gains = {
            chosen: self.factors * (self.saving(chosen).mean(axis=1) - self.cost(chosen))
            for chosen in self.options.feasible()
        }
        earliest = {option.name: option.earliest_year - self.keys.first_year for option in self.options.planned}
        found = best_schedule(gains, earliest)
        names = sorted(
            (n for n in earliest if n in found), key=lambda n: (found[n], len(self.options.by_name[n].requires))
        )
        return {name: found[name] for name in names}

    @cached_property
    def factors(self) -> Floats:
        return discount_factors(self.rate, self.keys.years)

    @cached_property
    def _known(self) -> dict[tuple[Combination, Combination], Floats]:
        return {}
