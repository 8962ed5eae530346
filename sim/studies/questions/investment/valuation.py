"""The savings set against the costs, under one set of assumptions."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .....scenarios.schema.distributions import Floats
from .....scenarios.schema.investment import InvestmentKeys
from .cash_flows import OpeningYears, best_schedule, discount_factors, open_in, rate_of_return
from .model_doubts import tempered_share
from .options import NOTHING, Combination, Options
from .savings import Savings, Step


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
                money = self.savings.at_terminal(terminal, Step(chosen | given, given), self.positions)
                share = (
                    tempered_share(self.savings, terminal, chosen | given, given, self.positions)
                    if self.is_tempered
                    else 1
                )
                total += share * money.money(self.time_factor)
            self._known[chosen, given] = total
        return self._known[chosen, given]

    def cost(self, chosen: Combination) -> float:
        return self.cost_factor * sum(self.options.by_name[name].cost_a_year(self.rate) for name in sorted(chosen))

    def works_cost(self, name: str) -> Floats:
        """By opening year, what an option's own closures cost the ships."""
        return 0.0 - self.savings.works(name, self.positions).money(self.time_factor).mean(axis=1)

    def costs(self, schedule: OpeningYears) -> Floats:
        """By year."""
        costs = np.array([self.cost(open_in(schedule, year)) for year in range(self.keys.years)], float)
        for name, year in schedule.items():
            costs[year : year + 1] += self.works_cost(name)[year : year + 1]
        return costs

    def flows(self, schedule: OpeningYears, given: Combination = NOTHING) -> tuple[Floats, Floats]:
        """The saving by year and replication, and the cost by year."""
        stages = [open_in(schedule, year) for year in range(self.keys.years)]
        savings = np.array([self.saving(chosen, given)[year] for year, chosen in enumerate(stages)])
        return savings, self.costs(schedule)

    def npv(self, schedule: OpeningYears, given: Combination = NOTHING) -> Floats:
        """By replication."""
        savings, costs = self.flows(schedule, given)
        return self.factors @ (savings - costs[:, None])

    def rate_of_return(self, schedule: OpeningYears, given: Combination = NOTHING) -> float | None:
        """The annuities are worked out again at each rate that is tried."""
        if not any(self.options.by_name[name].capital_cost for name in schedule):
            return None
        savings = self.flows(schedule, given)[0].mean(axis=1)

        def npv_at(rate: float) -> float:
            other = replace(self, rate=rate)
            return float(other.factors @ (savings - other.costs(schedule)))

        return rate_of_return(npv_at)

    def npv_by_opening(self, name: str) -> dict[int, float]:
        """Of one option, in a port that has what it requires."""
        option = self.options.by_name[name]
        gains = self.factors * (
            self.saving(frozenset([name]), option.requires).mean(axis=1) - self.cost(frozenset([name]))
        )
        first = option.earliest_year - self.keys.first_year
        once = self.factors * self.works_cost(name)
        return {year: float(gains[year:].sum() - once[year]) for year in range(first, self.keys.years)}

    def best_plan(self, barred: Mapping[Combination, np.ndarray]) -> dict[str, int]:
        """In the order of opening, with what an option requires before it. `barred` has each combination's years."""
        gains = {
            chosen: np.where(years, -np.inf, self.factors * (self.saving(chosen).mean(axis=1) - self.cost(chosen)))
            for chosen, years in barred.items()
        }
        earliest = {option.name: option.earliest_year - self.keys.first_year for option in self.options.planned}
        found = best_schedule(gains, earliest, {name: self.factors * self.works_cost(name) for name in earliest})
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
