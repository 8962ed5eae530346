"""The runs of an investment case, each made once."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .....scenarios.schema.investment import InvestmentKeys
from .....scenarios.world.estimates.load import preview
from ....measures.kpis import require_measured
from ...design import Design
from ...runner import Execution
from ..kpi_runs import KpiDesign, run_kpis
from .closures import NO_CLOSURES, Dated
from .curves import Curve
from .measures import Level, level_of
from .run_lengths import Length


class Run(NamedTuple):
    curve: Curve
    position: float
    length: Length
    closures: Dated = NO_CLOSURES


class Runs:
    def __init__(self, design: Design, keys: InvestmentKeys, execution: Execution, folder: Path | None) -> None:
        self._design, self._keys, self._execution, self._folder = design, keys, execution, folder
        self.has_parts = bool(design.parts)
        self.levels: dict[Run, Level] = {}

    def make(self, wanted: Iterable[Run]) -> None:
        missing = dict.fromkeys(run for run in wanted if run not in self.levels)
        if not (runs := {f"{at}: {run.position:.6f}": run for at, run in enumerate(missing)}):
            return
        design, keys = self._design, self._keys
        prices = {"first_year": keys.first_year, "growth": 0, "discount_rate": 0, "ship_day": keys.ship_day}
        cases = {name: run.curve.scenario_at(run.position, run.length, run.closures) for name, run in runs.items()}
        bases = {
            name: run.curve.base.scenario_at(run.position, run.length).changed({"investment": prices})
            for name, run in runs.items()
        }
        previews = {name: preview(case) for name, case in cases.items()}
        shared = design.scenario, design.agents, design.stowers, previews, False
        kpis = run_kpis(
            KpiDesign(*shared, parts=design.parts, scenarios=cases, priced_by=bases), self._execution, self._folder
        )
        require_measured(keys.service_kpi, kpis)
        for name, rows in kpis.groupby("case", sort=False):
            calls = runs[name].curve.calls_a_year(np.array([runs[name].position]))[0]
            self.levels[runs[name]] = level_of(
                cases[name], previews[name], rows, calls, keys.ship_day, keys.service_kpi
            )
