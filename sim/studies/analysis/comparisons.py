"""What each result changes and saves against its pair: the KPIs, money, ships' days and fuel."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ....scenarios.scenario import Scenario
from ....scenarios.schema.distributions import Floats
from ...measures.intervals import Estimate, difference, estimate, given_a_sample, scaled
from ...measures.kpis import DIVERTED, KPIS, LOST_CALL_COST
from .lost_calls import MORE, SAME, change_in_diversions, change_in_ship_hours
from .pairing import Pair, Pairing
from .result_types import Comparison, Estimates, LeagueTraffic, Result, Savings, YearlyLaytime
from .results import runs_in

_DECIDING_KPIS = ("mean_wait_h", "mean_in_port_h", "net_demurrage")
_Samples = dict[str, Floats]
"""Each KPI by replication."""


def with_comparisons(results: list[Result], scenario: Scenario, pairing: Pairing, kpis: pd.DataFrame) -> list[Result]:
    """The results with their traffic, their money and their changes from their pairs."""
    names, cases, runs = [name for name in KPIS if name in kpis], scenario.cases(), list(runs_in(kpis))
    keys = [key for key, _ in runs]
    samples = [dict(zip(names, rows[names].to_numpy(float).T, strict=True)) for _, rows in runs]
    pairs, per_year = pairing.pairs(keys), 365 / scenario.days
    periods = scenario.observed_days / scenario.days if scenario.observed_days else None
    intervals = _Intervals(sum(pair is not None for pair in pairs), periods)
    ship_day = scenario.investment.ship_day if scenario.investment else None
    by_class = [rows for _, rows in runs_in(kpis, "ship_class")] if DIVERTED in names else []

    def compared(at: int, pair: Pair) -> Comparison:
        case, other = keys[at]["case"], keys[pair.other]["case"]
        changes = {name: samples[at][name] - samples[pair.other][name] for name in names}
        is_like, cost = pairing.leagues[case] == pairing.leagues[other], cases[case].yearly_cost
        cost -= cases[other].yearly_cost
        savings, diversions, price = Savings(), SAME, None
        if DIVERTED in names:
            diversions = change_in_diversions(runs[at][1], runs[pair.other][1], intervals.comparisons)
        if is_like:
            calls = (samples[at]["calls"] + samples[pair.other]["calls"]) / 2
            hours = np.where(calls > 0, changes["mean_in_port_h"] * calls, 0)
            if diversions != SAME:
                hours = change_in_ship_hours(by_class[at], by_class[pair.other])
            price = ship_day if cases[case].currency == scenario.currency else None
            time_cost = changes.get("net_demurrage") if price is None else price / 24 * hours
            savings = _savings(changes, hours, time_cost, cost, per_year, intervals)
            if DIVERTED in names:
                savings = _with_lost_calls(changes, savings, time_cost, diversions, cost, per_year, intervals)
            if cases[case].currency != cases[other].currency:
                savings = replace(savings, money_a_year=None, break_even_ship_day=None, lost_call_cost_a_year=None)
        return Comparison(
            compared_with=keys[pair.other],
            judged=pair.judged,
            varied_key=pair.varied_key,
            same_traffic=is_like,
            change={name: difference(change, intervals.comparisons) for name, change in changes.items()},
            diversions=diversions if DIVERTED in names else None,
            extra_cost=cost,
            savings=savings,
            net_gain=scaled(savings.money_a_year, 1, -cost) if savings.money_a_year else None,
            ship_day=price or None,
            given_the_log=intervals.given_the_log(changes),
        )

    def completed(at: int, pair: Pair | None) -> Result:
        case = results[at].case
        traffic, currency = pairing.traffic[case], cases[case].currency
        yearly = (estimate(per_year * samples[at][kpi])["mean"] for kpi in ("demurrage", "despatch"))
        return replace(
            results[at],
            **vars(compared(at, pair) if pair else Comparison(given_the_log=intervals.given_the_log({}))),
            traffic=LeagueTraffic(
                pairing.leagues[case], traffic.calls, traffic.cargo_t, traffic.boxes, traffic.moves or None
            ),
            currency=None if currency == scenario.currency else currency,
            yearly=YearlyLaytime(*yearly) if "demurrage" in names else None,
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

    def saving(self, changes: Floats | None, factor: float = 1) -> Estimate | None:
        """None where either result lacks the measure."""
        if changes is None or np.isnan(changes).all():
            return None
        return scaled(self.for_the_log(changes) or difference(changes, self.comparisons), -factor)


def _savings(
    changes: _Samples, hours: Floats, time_cost: Floats | None, cost: float, per_year: float, intervals: _Intervals
) -> Savings:
    """`time_cost` is the change in what the ships' time costs: at the price of a ship's day, or else in demurrage."""
    days = intervals.saving(hours, per_year / 24)
    return Savings(
        money_a_year=intervals.saving(time_cost, per_year),
        ship_days_a_year=days,
        break_even_ship_day=_break_even(cost, days) if days else None,
        fuel_t=intervals.saving(changes.get("fuel_t")),
        co2_t=intervals.saving(changes.get("co2_t")),
    )


def _with_lost_calls(
    changes: _Samples,
    savings: Savings,
    time_cost: Floats | None,
    diversions: str,
    cost: float,
    per_year: float,
    intervals: _Intervals,
) -> Savings:
    """Where ships may go elsewhere. What one burns on its way there is not known."""
    lost = changes.get(LOST_CALL_COST)
    on_calls, money = intervals.saving(lost, per_year), savings.money_a_year if diversions == SAME else None
    if on_calls and lost is not None:
        money = intervals.saving(lost + (0 if time_cost is None else np.nan_to_num(time_cost)), per_year)
    if diversions == SAME:
        return replace(savings, money_a_year=money, lost_call_cost_a_year=on_calls)
    days = savings.ship_days_a_year
    days = None if diversions == MORE and days and (days["mean"] or 0) > 0 else days
    break_even = _break_even(cost, days, on_calls) if days else None
    return Savings(money, days, break_even, lost_call_cost_a_year=on_calls)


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
