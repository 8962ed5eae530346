"""What each result changes and saves against its pair: the KPIs, money, ships' days and fuel."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pandas as pd

from ....scenarios.scenario import Scenario
from ....scenarios.schema.distributions import Floats
from ...engine.prices import ship_day_of
from ...measures.intervals import Estimate, difference, given_a_sample, scaled
from ...measures.kpis import DIVERTED, KPIS
from .lost_calls import SAME, change_in_diversions
from .overload import Overload
from .pairing import Pair, Pairing
from .result_types import Comparison, Estimates, LeagueTraffic, Result, Savings, YearlyLaytime
from .results import runs_in
from .savings import Accounts, Saving, Verdict, notices_on, saving_between, total_a_year, verdict_on
from .years import stands_for_a_year

_DECIDING_KPIS = ("mean_wait_h", "mean_in_port_h", "net_demurrage")
_NO_BREAK_EVEN = ("lost-calls-unpriced", "change-overloads")
_Samples = dict[str, Floats]
"""Each KPI by replication."""


def with_comparisons(
    results: list[Result], scenario: Scenario, pairing: Pairing, kpis: pd.DataFrame, overloads: Sequence[Overload] = ()
) -> list[Result]:
    """The results with their traffic, their money and their changes from their pairs."""
    names, cases, runs = [name for name in KPIS if name in kpis], scenario.cases(), list(runs_in(kpis))
    keys = [key for key, _ in runs]
    samples = [dict(zip(names, rows[names].to_numpy(float).T, strict=True)) for _, rows in runs]
    pairs = pairing.pairs(keys)
    periods = scenario.observed_days / scenario.days if scenario.observed_days else None
    intervals = _Intervals(sum(pair is not None for pair in pairs), periods)
    by_class = [rows for _, rows in runs_in(kpis, "ship_class")]

    @cache
    def accounts(at: int) -> Accounts:
        case = cases[keys[at]["case"]]
        overloaded = frozenset(name for found in overloads if found.result == keys[at] for name in found.classes)
        return Accounts.of(case, by_class[at], ship_day_of(scenario, case), overloaded)

    def compared(at: int, pair: Pair) -> Comparison:
        case, other = cases[keys[at]["case"]], cases[keys[pair.other]["case"]]
        changes = {name: samples[at][name] - samples[pair.other][name] for name in names}
        is_like = pairing.leagues[keys[at]["case"]] == pairing.leagues[keys[pair.other]["case"]]
        diversions = None
        if DIVERTED in names:
            diversions = change_in_diversions(runs[at][1], runs[pair.other][1], intervals.comparisons)
        found = Comparison(
            compared_with=keys[pair.other],
            judged=pair.judged,
            varied_key=pair.varied_key,
            same_traffic=is_like,
            change={name: difference(change, intervals.comparisons) for name, change in changes.items()},
            diversions=diversions,
            extra_cost=case.yearly_cost - other.yearly_cost,
            given_the_log=intervals.given_the_log(changes),
        )
        if not is_like:
            return found
        saving = saving_between(accounts(pair.other), accounts(at))
        if case.currency != other.currency:
            saving = replace(saving, time_cost=None, lost_call_cost=None)
        found = replace(found, ship_day=ship_day_of(scenario, case) or None)
        return _valued(
            found, saving, changes if diversions in (None, SAME) else {}, intervals, case.currency == other.currency
        )

    def completed(at: int, pair: Pair | None) -> Result:
        case = results[at].case
        traffic, currency = pairing.traffic[case], cases[case].currency
        yearly = (total_a_year(cases[case], by_class[at], kpi) for kpi in ("demurrage", "despatch"))
        return replace(
            results[at],
            **vars(compared(at, pair) if pair else Comparison(given_the_log=intervals.given_the_log({}))),
            traffic=LeagueTraffic(
                pairing.leagues[case], traffic.calls, traffic.cargo_t, traffic.boxes, traffic.moves or None
            ),
            currency=None if currency == scenario.currency else currency,
            yearly=YearlyLaytime(*yearly) if "demurrage" in names and stands_for_a_year(cases[case]) else None,
        )

    return [completed(at, pair) for at, pair in enumerate(pairs)]


@dataclass(frozen=True)
class _Intervals:
    comparisons: int
    log_periods: float | None
    """The length of the log that the scenario was fitted to, if there is one, in measured periods."""

    def for_the_log(self, changes: Floats) -> Estimate | None:
        return given_a_sample(changes, self.log_periods, self.comparisons) if self.log_periods else None

    def given_the_log(self, changes: _Samples) -> Estimates | None:
        found = {name: self.for_the_log(changes[name]) for name in _DECIDING_KPIS if name in changes}
        return {name: change for name, change in found.items() if change} if self.log_periods else None

    def of(self, changes: Floats) -> Estimate:
        return self.for_the_log(changes) or difference(changes, self.comparisons)

    def known(self, changes: Floats | None, factor: float = 1) -> Estimate | None:
        """None where either result lacks the measure."""
        return None if changes is None or np.isnan(changes).all() else self.of(factor * changes)


def _valued(
    found: Comparison, saving: Saving, changes: _Samples, intervals: _Intervals, has_one_currency: bool
) -> Comparison:
    """`changes` is empty where ships go elsewhere, since what one burns on its way there is not known."""
    cost = found.extra_cost
    verdict = verdict_on(saving, cost, intervals.of)
    days, money, on_calls = (
        None if saving.is_void else intervals.known(part)
        for part in (saving.ship_days, saving.money, saving.lost_call_cost)
    )
    fuel = {key: intervals.known(changes.get(key), -1) for key in ("fuel_t", "co2_t")}
    if saving.is_once:
        savings = Savings(money_once=money, ship_days_once=days, **fuel)
    else:
        can_break_even = days and has_one_currency and not any(gap.notice.code in _NO_BREAK_EVEN for gap in saving.gaps)
        break_even = _break_even(cost, days, on_calls) if days and can_break_even else None
        savings = Savings(money, days, break_even, lost_call_cost_a_year=on_calls, **fuel)
    is_known = savings.money_a_year and verdict != Verdict.WITHHELD
    return replace(
        found,
        savings=savings,
        saving=saving,
        net_gain=scaled(savings.money_a_year, 1, -cost) if savings.money_a_year and is_known else None,
        verdict=verdict,
        saving_is=None if saving.is_void else saving.bound,
        notices=notices_on(saving, verdict, cost),
    )


def _break_even(cost: float, days: Estimate, on_calls: Estimate | None = None) -> Estimate | None:
    """What a ship's day must be worth to pay the cost, less what is saved on lost calls.

    None unless such a cost is left, and days are clearly saved.
    """
    ends = days["mean"], days["high"], days["low"]
    saved = (on_calls["mean"], on_calls["high"], on_calls["low"]) if on_calls else (0.0, 0.0, 0.0)
    if cost <= max(saved[0] or 0, 0) or any(end is not None and end <= 0 for end in ends):
        return None
    mean, low, high = (end and max(cost - (part or 0), 0) / end for end, part in zip(ends, saved, strict=True))
    return {"mean": mean, "low": low, "high": high}
