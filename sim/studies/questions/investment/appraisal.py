"""In which year should each what-if open, and what is it worth?"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from .....policies.errors import refusal, suggest
from .....policies.notices import Place, setting
from .....policies.plain_data import as_json, notices_as_json
from .....scenarios.scenario import Scenario
from .....scenarios.schema.investment import InvestmentKeys
from ....agents.finding import PolicyLike, StowageLike
from ....measures.kpis import KPIS
from ....parts.user_part import PartLike
from ...design import design_of
from ...execution.cluster import connected
from ...runner import Execution, Progress
from ..answer import Answer
from .appraiser import Appraiser, decided
from .cautions import cautions_of, study_checks
from .growth import CENTRAL, forecast_traffic
from .model_doubts import traffic_doubt
from .options import Options
from .results import Appraisal, Opening
from .runs import Runs
from .savings import Savings
from .valuation import Valuation

RUNS = "runs"
"""The subfolder that keeps the simulated levels."""


@dataclass(frozen=True, eq=False, repr=False)
class Investment(Answer):
    """What `appraise` returns."""

    _found: Appraisal

    def table(self) -> pd.DataFrame:
        """For each option by itself: its best year, its net present value with its range, and its rate of return."""
        return pd.DataFrame(
            {"case": option.case, "best_year": option.best_year}
            | {f"npv_{end}".removesuffix("_mean"): value for end, value in option.npv.items()}
            | {"irr": option.irr, "limit_year": option.limit_year, "verdict": option.verdict.value}
            for option in self._found.options
        ).astype({"best_year": "Int64", "limit_year": "Int64", "npv": float})

    def summary(self) -> dict[str, Any]:
        """As plain data: what `--json` prints."""
        keys = self._found.keys.model_dump(mode="json")
        return {**as_json(self._found), "investment": keys, **notices_as_json(self.notices)}

    def __repr__(self) -> str:
        return str(self._wording.investment_as_text(self.scenario.name, self._rounded(), self._plan))

    def _repr_html_(self) -> str:
        return str(self._wording.as_html(self._rounded(), self.warnings, self._plan))

    @property
    def _plan(self) -> Sequence[Opening] | None:
        """An empty plan would read as advice to build nothing."""
        return self._found.plan or (None if any(option.is_withheld for option in self._found.options) else [])

    def _rounded(self) -> pd.DataFrame:
        return self.table().round({"npv": 0, "npv_low": 0, "npv_high": 0, "irr": 3})


def appraisal_of(investment: Investment) -> Appraisal:
    return investment._found  # noqa: SLF001


def appraise(
    scenario: Scenario,
    policy: PolicyLike | None = None,
    *,
    stowage: StowageLike | None = None,
    parts: Sequence[PartLike] = (),
    replications: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cluster: Any = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Investment:
    """Value each what-if over the years of the scenario's `[investment]` table, and find the best staged plan.

    The policies default to the scenario's first. With `out`, the simulated levels are kept in that folder, so a call
    that was stopped resumes, and one with other costs reuses them. Other arguments are as in `run_study`.
    """
    keys = _keys_of(scenario)
    has_liners = any(case.services for case in scenario.cases().values())
    stowages = [stowage or scenario.run.stowage[0]] if stowage or has_liners else None
    plain = scenario.changed({"vary": None} if scenario.vary else {})
    design = design_of(
        plain, [policy or scenario.run.policies[0]], stowages, parts=parts, replications=replications, seed=seed
    )
    options, traffic = Options(design.scenario), forecast_traffic(keys, scenario.classes)
    _require_a_value_of_time(options, keys)
    with connected(cluster) as client:
        runs = Runs(design, keys, Execution(jobs, client, progress), Path(out) / RUNS if out else None)
        savings = Savings(options, traffic, keys, lambda terminal: traffic_doubt(options.base, terminal.classes), runs)
        savings.simulate()
        central = Valuation(options, savings, keys, traffic.paths[CENTRAL], keys.discount_rate)
        central, verdicts = decided(central, study_checks(options, savings))
    found = Appraiser(design.scenario, central, verdicts, traffic).appraisal(design.agents[0].label)
    notices = [*(design.stowers[0].notices if design.stowers else ()), *cautions_of(scenario, central, found.policy)]
    notices += [notice for judged in verdicts.by_name.values() for notice in judged.notices]
    return Investment(design.scenario, list(dict.fromkeys(notices)), found)


def _keys_of(scenario: Scenario) -> InvestmentKeys:
    if not isinstance(scenario, Scenario):
        raise TypeError("an investment case needs a Scenario. Get one from load_scenario().")
    if not (keys := scenario.investment) or keys.is_price_alone:
        raise refusal("investment-missing", Place(key="investment"), remedy=setting("investment.first_year", 2027))
    if (kpi := keys.service_kpi) not in KPIS:
        raise refusal("no-such-kpi", Place(key="investment.service_kpi"), kpi=kpi, hint=suggest(kpi, KPIS))
    if keys.service_limit >= KPIS[kpi].extent[1]:
        raise refusal("service-limit-not-a-share", Place(key="investment.service_limit"), kpi=kpi)
    return keys


def _require_a_value_of_time(options: Options, keys: InvestmentKeys) -> None:
    """Where only some classes have one, the options that touch the others get no verdict."""
    ports = [options.port_with(option.requires | {name}) for name, option in options.by_name.items()]
    if keys.ship_day is None and not any(ships.laytime for port in ports for ships in port.ships.values()):
        label, classes = next(iter(options.by_name.values())).label, options.base.classes
        raise refusal("no-value-of-time", Place(key="investment.ship_day"), option=label, classes=classes)
