"""From the valuations to the results of an investment case."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .....policies.version import VERSION
from .....scenarios.scenario import Scenario
from .....scenarios.schema.calibration import CalibrationKeys
from .....scenarios.schema.distributions import Floats
from .....scenarios.world.terminals import Terminal
from ....measures.kpis import KPIS
from ...table_readings import reading_of
from .cash_flows import OpeningYears, open_in
from .curves import HIGHEST_LOAD
from .growth import CENTRAL, TrafficForecast
from .model_doubts import is_fitted
from .options import NOTHING, Combination, InvestmentOption
from .ranges import ValueRanges
from .results import (
    Appraisal,
    AppraisedYear,
    CombinationSavings,
    Interpolation,
    Opening,
    OptionSensitivity,
    OptionWorth,
    PlanSensitivity,
    PlanStep,
    PlanWorth,
    PlanYear,
)
from .sensitivity import timing, variations
from .valuation import Valuation


class Appraiser:
    def __init__(self, scenario: Scenario, central: Valuation, traffic: TrafficForecast) -> None:
        self._scenario, self._central, self._traffic = scenario, central, traffic
        self._savings, self._years = central.savings, central.keys.calendar
        self._variations = list(variations(central, traffic, is_fitted(scenario)))

    def appraisal(self, policy: str) -> Appraisal:
        central, scenario, options = self._central, self._scenario, self._central.options
        plan, curves = central.best_plan(), self._savings.curves
        misses = [size for curve in curves for size, _ in curve.misses().values()]
        return Appraisal(
            options=[self._option(option) for option in options.by_name.values()],
            plan=[PlanStep(self._years[at], name, *timing(central, plan, NOTHING, name)) for name, at in plan.items()],
            plan_value=self._plan_value(plan),
            alternatives=options.alternatives,
            is_growth_by_class=len(set(self._traffic.pace.values())) > 1,
            traffic={name: self._traffic_scales(positions) for name, positions in self._traffic.paths.items()},
            version=VERSION,
            seed=scenario.run.seed,
            replications=scenario.run.replications,
            policy=policy,
            currency=scenario.currency,
            keys=central.keys,
            is_fitted=is_fitted(scenario),
            berths=list(options.base.places),
            berth_titles={
                name: (scenario.calibration or CalibrationKeys()).title_of(name) for name in options.base.places
            },
            interpolation=Interpolation(
                curves=len(curves),
                levels=sum(len(curve.measured) for curve in curves),
                median_miss=float(np.median(misses)) if misses else None,
                highest_load=HIGHEST_LOAD,
            ),
            reading=reading_of([options.base]),
        )

    def _option(self, option: InvestmentOption) -> OptionWorth:
        central, name, given = self._central, option.name, option.requires
        by_opening, ranges = central.npv_by_opening(name), ValueRanges(self._scenario, central, frozenset([name]))
        schedule, terminals = {name: _best(by_opening)}, self._savings.terminals([name])
        early, late = timing(central, schedule, given, name)
        return OptionWorth(
            case=name,
            title=option.title,
            label=option.label,
            best_year=self._best_year(central, name),
            valued_year=self._years[schedule[name]],
            npv=ranges.npv(schedule, given),
            irr=central.rate_of_return(schedule, given),
            npv_by_opening_year={self._years[at]: npv for at, npv in by_opening.items()},
            early=early,
            late=late,
            requires=[other for other in central.options.by_name if other in given],
            has_cost=option.is_planned,
            capital_cost=option.capital_cost,
            life_years=option.life_years,
            yearly_cost=option.yearly_cost,
            cost_a_year=option.cost_a_year(central.rate),
            berths=[place for terminal in terminals for place in terminal.places],
            limit_year=self._limit_year(terminals, {}, given),
            limit_year_with=self._limit_year(terminals, {name: 0}, given),
            by_year=list(self._by_year({name: 0}, given, terminals, ranges)),
            sensitivity=[
                OptionSensitivity(factor, end, float(varied.npv(schedule, given).mean()), self._best_year(varied, name))
                for factor, end, varied in self._variations
            ],
        )

    def _best_year(self, valuation: Valuation, name: str) -> int | None:
        by_opening = valuation.npv_by_opening(name)
        return self._years[best] if by_opening[best := _best(by_opening)] > 1e-6 else None

    def _plan_value(self, plan: OpeningYears) -> PlanWorth:
        central = self._central
        terminals = self._savings.terminals(plan or central.options.by_name)
        ranges, costs = ValueRanges(self._scenario, central, frozenset(plan)), central.flows(plan)[1]
        rows = zip(self._by_year(plan, NOTHING, terminals, ranges), costs, central.factors, strict=True)
        return PlanWorth(
            npv=ranges.npv(plan, NOTHING),
            irr=central.rate_of_return(plan),
            berths=[place for terminal in terminals for place in terminal.places],
            limit_year=self._limit_year(terminals, {}, NOTHING),
            limit_year_with=self._limit_year(terminals, plan, NOTHING),
            by_year=[
                PlanYear(**vars(row), cost=cost, present_value=factor * (row.mean_saving - cost))
                for row, cost, factor in rows
            ],
            sensitivity=[
                PlanSensitivity(factor, end, float(varied.npv(plan).mean()), self._openings(varied.best_plan()))
                for factor, end, varied in self._variations
            ],
            combinations=[
                CombinationSavings([name for name in plan if name in chosen], **self._saved(chosen, NOTHING))
                for chosen in central.options.feasible()
                if chosen <= set(plan)
            ],
        )

    def _by_year(
        self, schedule: OpeningYears, given: Combination, terminals: list[Terminal], ranges: ValueRanges
    ) -> Iterator[AppraisedYear]:
        scales, savings = self._traffic_scales(self._traffic.paths[CENTRAL]), ranges.savings(schedule, given)
        stages = [open_in(schedule, year) | given for year in range(len(self._years))]
        states = {chosen: self._state(terminals, chosen) for chosen in {given, *stages}}
        saved = {chosen: self._saved(chosen, given) for chosen in set(stages)}
        for at, (year, chosen) in enumerate(zip(self._years, stages, strict=True)):
            columns: dict[str, Any] = (
                states[given] | saved[chosen] | {f"{key}_with": values for key, values in states[chosen].items()}
            )
            yield AppraisedYear(year, scales[at], savings[at], **{key: values[at] for key, values in columns.items()})

    def _saved(self, chosen: Combination, given: Combination) -> dict[str, list[float]]:
        found = self._savings.of(chosen, given, self._central.positions)
        parts = {
            "ship_days_saved": found.ship_days,
            "demurrage_saved": found.demurrage,
            "lost_calls_saved": found.lost_calls,
        }
        return {key: values.mean(axis=1).tolist() for key, values in parts.items()}

    def _state(self, terminals: list[Terminal], chosen: Combination) -> dict[str, list[Any]]:
        """By year, for these terminals together."""
        positions = self._central.positions
        waited_h, served, diverted = np.zeros((3, len(positions)))
        overloaded = np.zeros(len(positions), bool)
        for terminal in terminals:
            curve, found = self._savings.curve(terminal, chosen), self._savings.per_call(terminal, chosen, positions)
            calls, share = curve.calls_a_year(positions), np.clip(found.diverted.mean(axis=1), 0, 1)
            served, diverted = served + calls * (1 - share), diverted + calls * share
            waited_h = waited_h + calls * (1 - share) * np.maximum(found.wait_h.mean(axis=1), 0)
            overloaded |= curve.is_overloaded(positions)
        return {
            "mean_wait_h": (waited_h / np.maximum(served, 1e-9)).tolist(),
            "diverted_calls": diverted.tolist(),
            "overloaded": overloaded.tolist(),
        }

    def _limit_year(self, terminals: list[Terminal], schedule: OpeningYears, given: Combination) -> int | None:
        """The first in which one of these terminals is past the service limit, once any option has opened."""
        keys, positions = self._central.keys, self._central.positions
        kpi = KPIS[keys.service_kpi]
        sign = -1 if kpi.more_is_better and kpi.unit == "%" else 1
        for at, year in list(enumerate(self._years))[max(schedule.values(), default=0) :]:
            chosen = open_in(schedule, at) | given
            for terminal in terminals:
                value = self._savings.per_call(terminal, chosen, positions).service[at].mean()
                if (
                    sign * (value - keys.service_limit) > 0
                    or self._savings.curve(terminal, chosen).is_overloaded(positions)[at]
                ):
                    return year
        return None

    def _openings(self, plan: OpeningYears) -> list[Opening]:
        return [Opening(self._years[year], name) for name, year in plan.items()]

    def _traffic_scales(self, positions: Floats) -> list[float]:
        """Where classes grow at their own rates, their mean by today's calls."""
        calls = self._central.options.calls_today
        factors = np.exp(np.outer(positions, [self._traffic.pace[name] for name in calls]))
        mean = np.average(factors, axis=1, weights=[count + 1e-12 for count in calls.values()])
        return np.round(self._scenario.traffic_scale * mean, 12).tolist()


def _best(npv_by_opening: dict[int, float]) -> int:
    """In a tie, the later year."""
    return max(npv_by_opening, key=lambda year: npv_by_opening[year] + 1e-6 * year)
