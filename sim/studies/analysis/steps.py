"""The order of the steps that ease a port, from what each saves."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ....scenarios.scenario import Scenario
from ....scenarios.schema.distributions import Floats
from ...measures.intervals import difference
from ...measures.kpis import DIVERTED
from ...measures.totals import SHIP_HOURS
from .lost_calls import FEWER, MORE, tiers_of
from .ranking import ranks_of
from .result_types import Result
from .results import runs_in
from .years import YEAR_DAYS

MONEY, SHIP_DAYS = "money", "ship_days"
_UNPRICED_TIME = {"saved-time-unpriced", "added-time-unpriced"}
_UNPRICED_CALLS = {"won-calls-unpriced", "lost-calls-unpriced"}
_LOSSES = {"lost-calls-unpriced", "cargo-left-behind", "change-overloads"}


def is_all_demurrage(port: Scenario) -> bool:
    """Whether every ship's time is priced by its charter terms, and nothing else has a price."""
    has_terms = all(ships.laytime and ships.diverts_after_h is None for ships in port.ships.values())
    return has_terms and not port.services and not (port.investment and port.investment.ship_day)


def with_step_ranks(results: list[Result], scenario: Scenario, kpis: pd.DataFrame) -> list[Result]:
    """By money if all that the steps affect has a price, and otherwise by ships' time. A KPI that was chosen stands.

    A step that ends an overload saves more with every year, so it leads. One that loses ships or cargo comes last.
    """
    kpi, steps = scenario.run.kpi, results[1:]
    is_chosen = "kpi" in scenario.run.model_fields_set and not (kpi == "net_demurrage" and is_all_demurrage(scenario))
    savings = [step.saving for step in steps if step.saving]
    if is_chosen or SHIP_HOURS not in kpis or not steps or len(savings) < len(steps):
        return results
    codes = [set[str](), *({gap.notice.code for gap in saving.gaps} for saving in savings)]
    is_priced = all(saving.money is not None for saving in savings)
    by_money = is_priced and not any(found & _UNPRICED_TIME for found in codes)
    saved: list[Floats] = [np.zeros(results[0].replications)]
    for saving in savings:
        amounts = saving.money if by_money and saving.money is not None else saving.ship_days
        saved.append(amounts * (YEAR_DAYS / scenario.days if saving.is_once else 1))
    runs, leagues = [rows for _, rows in runs_in(kpis)], [0] * len(results)
    counts_calls = DIVERTED not in kpis or (by_money and not any(found & _UNPRICED_CALLS for found in codes))
    by_calls = leagues if counts_calls else tiers_of(runs, leagues) or leagues
    signs = [_clear_sign(amounts, len(steps)) for amounts in saved]
    loses = [
        bool(found & _LOSSES) or (not counts_calls and result.diversions == MORE)
        for result, found in zip(results, codes, strict=True)
    ]
    orders = [
        (lost, not ("saving-is-a-floor" in found and sign > 0), tier)
        for lost, found, sign, tier in zip(loses, codes, signs, by_calls, strict=True)
    ]
    ranks = ranks_of([-amounts for amounts in saved], leagues, [sorted(orders).index(order) for order in orders])
    best = runs[[rank.rank for rank in ranks].index(1)][kpi].to_numpy(float)
    return [
        replace(
            result,
            rank=rank.rank,
            as_good_as_best=rank.as_good_as_best,
            behind_best=difference(rows[kpi].to_numpy(float) - best, len(steps)),
            ranked_by=MONEY if by_money else SHIP_DAYS,
            has_effect=bool(sign) or lost or (not counts_calls and result.diversions == FEWER),
        )
        for result, rank, rows, sign, lost in zip(results, ranks, runs, signs, loses, strict=True)
    ]


def _clear_sign(saved: Floats, comparisons: int) -> int:
    found = difference(saved, comparisons)
    low, high = ((found["mean"] or 0.0) if end is None else end for end in (found["low"], found["high"]))
    return (low > 0) - (high < 0)
