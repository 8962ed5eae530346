"""What a finished study holds: its tables, and the estimates that follow from them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from .analysis.results import KEYS, Result, results_of
from .lazy_tables import LazyTable


@dataclass(frozen=True, eq=False)
class StudyData:
    tables: dict[str, LazyTable]
    """`calls`, `kpis` and any `diverted` ships; and for charts, the first replication's `trace` and any `stocks`."""
    facts: dict[str, Any] = field(default_factory=dict)
    """Further entries of the summary."""
    observed: pd.DataFrame | None = None
    """In a replay, the calls as they really went."""

    @cached_property
    def kpis(self) -> pd.DataFrame:
        return self.tables["kpis"].frame()

    @cached_property
    def cases(self) -> dict[str, dict[str, Any]]:
        return {case["case"]: case for case in self.facts["cases"]}

    @cached_property
    def keys(self) -> list[str]:
        return [key for key in KEYS if key in self.kpis]

    @cached_property
    def results(self) -> list[Result]:
        return results_of(self.kpis)
