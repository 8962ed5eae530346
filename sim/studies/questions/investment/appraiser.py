"""From the valuations to the results of an investment case."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from .....policies.notices import Notice, Severity
from .....policies.version import VERSION
from .....scenarios.scenario import Scenario
from .....scenarios.schema.calibration import CalibrationKeys
from .....scenarios.schema.distributions import Floats
from .....scenarios.world.estimates.shared_berths import berths_by_class
from .....scenarios.world.terminals import Terminal
from ....measures.intervals import Estimate, skewed_difference
from ...table_readings import reading_of
from .cash_flows import OpeningYears, best_opening, open_in
from .growth import CENTRAL, TrafficForecast
from .measures import HIGHEST_LOAD, is_a_minimum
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
    YearCheck,
)
from .savings import Step
from .sensitivity import timing, variations
from .valuation import Valuation
from .verdicts import Verdicts

_UNKNOWN: Estimate = {"mean": None, "low": None, "high": None}
Classes = Mapping[Terminal, np.ndarray]
"""For each terminal, which of its classes are concerned."""


def decided(central: Valuation, checked: Mapping[str, list[Notice]]) -> tuple[Valuation, Verdicts]:
    """Run each year that would be named directly, and decide again, until every one of them has been run."""
    while True:
        verdicts = Verdicts(central, checked)
        plan = central.best_plan(verdicts.barred)
        named = [(Step(open_in(plan, year)), year) for year in plan.values()]
        for name, step in central.savings.steps.items():
            if (year := _best_year(central, verdicts, name)) is not None:
                named.append((step, year))
        if not central.savings.check(named):
            return central, verdicts
        central = replace(central)  # It forgets the savings that it had worked out.


class Appraiser:
    def __init__(self, scenario: Scenario, central: Valuation, verdicts: Verdicts, traffic: TrafficForecast) -> None:
        self._verdicts = verdicts
        self._scenario, self._central, self._traffic = scenario, central, traffic
        self._savings, self._years = central.savings, central.keys.calendar
        self._variations = list(variations(central, traffic, is_fitted(scenario)))

    def appraisal(self, policy: str) -> Appraisal:
        central, scenario, options = self._central, self._scenario, self._central.options
        plan, curves = central.best_plan(self._verdicts.barred), self._savings.curves
        misses = [size for curve in curves for size, _ in curve.misses().values()]
        return Appraisal(
            options=[self._option(option) for option in options.by_name.values()],
            plan=[self._plan_step(plan, name) for name in plan],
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

    def _plan_step(self, plan: OpeningYears, name: str) -> PlanStep:
        early, late = timing(self._central, plan, NOTHING, name)
        check = self._check(Step(open_in(plan, plan[name])), plan[name])
        return PlanStep(self._years[plan[name]], name, early, late, check)

    def _check(self, step: Step, year: int) -> YearCheck:
        checks, none = self._savings.checks(step, year), np.zeros(self._scenario.run.replications)
        estimated = sum(float(check.estimated.mean()) for check in checks)
        direct = skewed_difference(sum((check.direct for check in checks), none))
        return YearCheck(self._years[year], estimated, direct, any(check.is_miss for check in checks))

    def _concerned(self, names: Combination) -> Classes:
        """The classes that these options touch, or all of a terminal's if they touch none."""
        found = {}
        for terminal in self._savings.terminals(names):
            steps = (self._savings.steps[name] for name in names if terminal in self._savings.terminals([name]))
            touched = np.any([self._savings.contrast(terminal, step).touched() for step in steps], axis=0)
            found[terminal] = touched | ~touched.any()
        return found

    def _with_their_queues(self, concerned: Classes) -> Classes:
        """A class whose wait turns into slower work spends the same hours in port, but its service changes."""
        found = {}
        for terminal, flags in concerned.items():
            classes = self._savings.curve(terminal, NOTHING).port.classes
            used = {berth for name, flag in zip(classes, flags, strict=True) if flag for berth in self._usable[name]}
            found[terminal] = flags | np.array([bool(self._usable[name] & used) for name in classes])
        return found

    @cached_property
    def _usable(self) -> dict[str, set[str]]:
        return berths_by_class(self._central.options.base)

    def _berths(self, concerned: Classes) -> list[str]:
        places, found = self._central.options.base.places, list[str]()
        for terminal, flags in concerned.items():
            classes = np.array(self._savings.curve(terminal, NOTHING).port.classes)[flags].tolist()
            found += [p for p in terminal.places if p not in places or any(places[p].fits(n, 0, 0) for n in classes)]
        return found

    def _option(self, option: InvestmentOption) -> OptionWorth:
        central, name, given = self._central, option.name, option.requires
        by_opening, ranges = central.npv_by_opening(name), ValueRanges(self._scenario, central, frozenset([name]))
        schedule, terminals = {name: best_opening(by_opening)}, self._concerned(frozenset([name]))
        judged, best = self._verdicts.by_name[name], _best_year(central, self._verdicts, name)
        is_known = not judged.is_withheld
        early, late = timing(central, schedule, given, name) if is_known else (None, None)
        return OptionWorth(
            case=name,
            title=option.title,
            label=option.label,
            verdict=judged.verdict,
            missing=[notice for notice in judged.notices if notice.severity == Severity.BLOCKING],
            best_year=self._best_year(central, name),
            check=None if best is None else self._check(self._savings.steps[name], best),
            valued_year=self._years[schedule[name]],
            npv=ranges.npv(schedule, given) if is_known else _UNKNOWN,
            npv_is=judged.bound if is_known else None,
            irr=central.rate_of_return(schedule, given) if is_known else None,
            npv_by_opening_year={self._years[at]: npv for at, npv in by_opening.items() if is_known},
            early=early,
            late=late,
            requires=[other for other in central.options.by_name if other in given],
            has_cost=option.is_planned,
            capital_cost=option.capital_cost,
            life_years=option.life_years,
            yearly_cost=option.yearly_cost,
            cost_a_year=option.cost_a_year(central.rate),
            works_cost_by_opening_year=dict(zip(self._years, central.works_cost(name).tolist(), strict=True)),
            berths=self._berths(terminals),
            limit_year=self._limit_year(terminals, {}, given),
            limit_year_with=self._limit_year(terminals, {name: 0}, given),
            by_year=list(self._by_year({name: 0}, given, terminals, ranges)),
            sensitivity=[
                OptionSensitivity(factor, end, float(varied.npv(schedule, given).mean()), self._best_year(varied, name))
                for factor, end, varied in self._variations
                if is_known
            ],
        )

    def _best_year(self, valuation: Valuation, name: str) -> int | None:
        year = _best_year(valuation, self._verdicts, name)
        return None if year is None else self._years[year]

    def _plan_value(self, plan: OpeningYears) -> PlanWorth:
        central = self._central
        terminals = self._concerned(frozenset(plan or central.options.by_name))
        ranges, costs = ValueRanges(self._scenario, central, frozenset(plan)), central.flows(plan)[1]
        rows = zip(self._by_year(plan, NOTHING, terminals, ranges), costs, central.factors, strict=True)
        return PlanWorth(
            npv=ranges.npv(plan, NOTHING),
            npv_is="floor" if any(self._verdicts.by_name[name].bound == "floor" for name in plan) else None,
            irr=central.rate_of_return(plan),
            berths=self._berths(terminals),
            limit_year=self._limit_year(terminals, {}, NOTHING),
            limit_year_with=self._limit_year(terminals, plan, NOTHING),
            by_year=[
                PlanYear(**vars(row), cost=cost, present_value=factor * (row.mean_saving - cost))
                for row, cost, factor in rows
            ],
            sensitivity=[
                PlanSensitivity(
                    factor, end, float(varied.npv(plan).mean()), self._openings(varied.best_plan(self._verdicts.barred))
                )
                for factor, end, varied in self._variations
            ],
            combinations=[
                CombinationSavings([name for name in plan if name in chosen], **self._saved(chosen, NOTHING))
                for chosen in central.options.feasible()
                if chosen <= set(plan)
            ],
        )

    def _by_year(
        self, schedule: OpeningYears, given: Combination, terminals: Classes, ranges: ValueRanges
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
        found = self._savings.of(Step(chosen, given), self._central.positions)
        parts = {
            "ship_days_saved": found.ship_days,
            "demurrage_saved": found.demurrage,
            "lost_calls_saved": found.lost_calls,
        }
        return {key: values.mean(axis=1).tolist() for key, values in parts.items()}

    def _state(self, terminals: Classes, chosen: Combination) -> dict[str, list[Any]]:
        """By year, for these terminals together."""
        positions = self._central.positions
        waited_h, served, diverted = np.zeros((3, len(positions)))
        overloaded = np.zeros(len(positions), bool)
        for terminal, concerned in terminals.items():
            calls = self._savings.curve(terminal, chosen).calls_a_year(positions) * concerned
            found = self._savings.per_call(terminal, chosen, positions)
            waited_h, served, diverted = (
                total + (calls * np.maximum(part.mean(axis=2), 0)).sum(axis=1)
                for total, part in ((waited_h, found.waited_h), (served, found.served), (diverted, found.diverted))
            )
            overloaded |= self._savings.overloaded(terminal, chosen, positions)[:, concerned].any(axis=1)
        return {
            "mean_wait_h": (waited_h / np.maximum(served, 1e-9)).tolist(),
            "diverted_calls": diverted.tolist(),
            "overloaded": overloaded.tolist(),
        }

    def _limit_year(self, terminals: Classes, schedule: OpeningYears, given: Combination) -> int | None:
        """The first in which one of these classes is past the service limit, once any option has opened."""
        keys, positions = self._central.keys, self._central.positions
        sign, first = -1 if is_a_minimum(keys.service_kpi) else 1, max(schedule.values(), default=0)
        chosen, is_past = frozenset(schedule) | given, np.zeros(len(positions), bool)
        for terminal, concerned in self._with_their_queues(terminals).items():
            values = self._savings.per_call(terminal, chosen, positions).service.mean(axis=2)
            flags = (sign * (values - keys.service_limit) > 1e-9) | self._savings.overloaded(
                terminal, chosen, positions
            )
            is_past |= flags[:, concerned].any(axis=1)
        return next((year for at, year in enumerate(self._years) if at >= first and is_past[at]), None)

    def _openings(self, plan: OpeningYears) -> list[Opening]:
        return [Opening(self._years[year], name) for name, year in plan.items()]

    def _traffic_scales(self, positions: Floats) -> list[float]:
        """Where classes grow at their own rates, their mean by today's calls."""
        calls = self._central.options.calls_today
        factors = np.exp(np.outer(positions, [self._traffic.pace[name] for name in calls]))
        mean = np.average(factors, axis=1, weights=[count + 1e-12 for count in calls.values()])
        return np.round(self._scenario.traffic_scale * mean, 12).tolist()


def _best_year(valuation: Valuation, verdicts: Verdicts, name: str) -> int | None:
    """Counted from 0."""
    by_opening, judged = valuation.npv_by_opening(name), verdicts.by_name[name]
    best = best_opening(by_opening)
    return best if by_opening[best] > 1e-6 and not judged.is_withheld and judged.bound != "ceiling" else None
