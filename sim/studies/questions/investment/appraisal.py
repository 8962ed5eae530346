"""In which year should each what-if open, and what is it worth?"""

from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from .....policies.errors import InputError, listed, suggest
from .....policies.version import VERSION
from .....scenarios.scenario import Scenario
from .....scenarios.schema.calibration import CalibrationKeys
from .....scenarios.schema.investment import InvestmentKeys
from ....agents.finding import PolicyLike, StowageLike
from ....measures.kpis import KPIS
from ...design import design_of
from ...execution.cluster import connected
from ...runner import Execution, Progress
from ...table_readings import reading_of
from .cautions import cautions_of
from .curves import HIGHEST_LOAD
from .growth import CENTRAL, forecast_traffic
from .model_doubts import is_fitted, traffic_doubt
from .options import Options
from .savings import Savings
from .summary import Summary
from .valuation import Valuation

RUNS = "runs"
"""The subfolder that keeps the simulated levels."""


@dataclass(frozen=True, eq=False, repr=False)
class Investment:
    """What `appraise` returns."""

    scenario: Scenario
    warnings: list[str]
    _summary: dict[str, Any]

    def table(self) -> pd.DataFrame:
        """For each option by itself: its best year, its net present value with its range, and its rate of return."""
        return pd.DataFrame(
            {"case": option["case"], "best_year": option["best_year"]}
            | {f"npv_{end}".removesuffix("_mean"): value for end, value in option["npv"].items()}
            | {key: option[key] for key in ("irr", "limit_year")}
            for option in self._summary["options"]
        ).astype({"best_year": "Int64", "limit_year": "Int64"})

    def summary(self) -> dict[str, Any]:
        """As plain data: what `--json` prints."""
        return self._summary | {"warnings": self.warnings}

    def __repr__(self) -> str:
        return f"Investment case of {self.scenario.name}\n{self._rounded().to_string(index=False)}\n{self._plan()}"

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>{escape(text)}</p>" for text in (self._plan(), *(f"⚠ {own}" for own in self.warnings)))
        return f"<div>{self._rounded().to_html(index=False, border=0)}{notes}</div>"

    def _rounded(self) -> pd.DataFrame:
        return self.table().round({"npv": 0, "npv_low": 0, "npv_high": 0, "irr": 3})

    def _plan(self) -> str:
        steps = [f"{step['case']} in {step['year']}" for step in self._summary["plan"]]
        return f"Plan: {', '.join(steps) or 'build nothing'}"


def appraise(
    scenario: Scenario,
    policy: PolicyLike | None = None,
    *,
    stowage: StowageLike | None = None,
    replications: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cluster: Any = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Investment:
    """Value each what-if over the years of the scenario's `[investment]` table, and find the best staged plan.

    The policies default to the scenario's first. With `out`, the simulated levels are kept in that folder, so a call
    that was stopped resumes, and one with other costs needs no new runs. Other arguments are as in `run_study`.
    """
    keys = _keys_of(scenario)
    has_liners = any(case.services for case in scenario.cases().values())
    stowages = [stowage or scenario.run.stowage[0]] if stowage or has_liners else None
    plain = scenario.changed({"vary": None} if scenario.vary else {})
    design = design_of(plain, [policy or scenario.run.policies[0]], stowages, replications=replications, seed=seed)
    options, traffic = Options(design.scenario), forecast_traffic(keys, scenario.classes)
    savings = Savings(options, traffic, keys, lambda terminal: traffic_doubt(options.base, terminal.classes))
    _require_a_value_of_time(options, savings, keys)
    with connected(cluster) as client:
        savings.simulate(design, Execution(jobs, client, progress), Path(out) / RUNS if out else None)
    central = Valuation(options, savings, keys, traffic.paths[CENTRAL], keys.discount_rate)
    misses = [size for curve in savings.curves for size, _ in curve.misses().values()]
    facts = {
        "version": VERSION,
        "seed": design.scenario.run.seed,
        "replications": design.scenario.run.replications,
        "policy": design.agents[0].label,
        "currency": scenario.currency,
        "investment": keys.model_dump(mode="json"),
        "is_fitted": is_fitted(scenario),
        "berths": list(options.base.places),
        "berth_titles": {
            name: (scenario.calibration or CalibrationKeys()).title_of(name) for name in options.base.places
        },
        "interpolation": {
            "curves": len(savings.curves),
            "levels": sum(len(curve.measured) for curve in savings.curves),
            "median_miss": float(pd.Series(misses).median()) if misses else None,
            "highest_load": HIGHEST_LOAD,
        },
        "reading": reading_of([options.base]),
    }
    warnings = [*design.stowers[0].warnings] if design.stowers else []
    warnings += dict.fromkeys(cautions_of(scenario, central))
    return Investment(design.scenario, warnings, Summary(design.scenario, central, traffic).as_data() | facts)


def _keys_of(scenario: Scenario) -> InvestmentKeys:
    if not isinstance(scenario, Scenario):
        raise TypeError("an investment case needs a Scenario. Get one from load_scenario().")
    if not (keys := scenario.investment):
        raise InputError(
            "investment: this table is missing. Give it first_year, growth, discount_rate and ship_day, in the file "
            "or as in --set investment.first_year=2027. The example master-plan shows how."
        )
    if keys.service_kpi not in KPIS:
        raise InputError(
            f"investment.service_kpi: there is no KPI '{keys.service_kpi}'. {suggest(keys.service_kpi, KPIS)}"
        )
    if keys.service_limit >= KPIS[keys.service_kpi].extent[1]:
        raise InputError(f"investment.service_limit: for {keys.service_kpi} it is a share below 1, such as 0.7.")
    return keys


def _require_a_value_of_time(options: Options, savings: Savings, keys: InvestmentKeys) -> None:
    if keys.ship_day is not None:
        return
    for name in options.by_name:
        ships = options.port_with(options.by_name[name].requires | {name}).ships
        classes = [own for terminal in savings.terminals([name]) for own in terminal.classes] or list(ships)
        if not any(own in ships and ships[own].laytime for own in classes):
            raise InputError(
                f"investment.ship_day: is missing, so there is no way to value the time that '{name}' saves. Give what "
                f"a ship's day in port costs, or give charter terms (laytime) to {listed(classes)}."
            )
