"""A finished study, and the estimates that it supports."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from ..policies.errors import InputError, suggest
from ..scenarios.schema import Scenario
from .estimates import Estimate, estimate
from .kpis import BOUND, KPIS, OVERALL, RESOURCE, USE
from .record import GROUPINGS

FORMAT = 1
KEYS = ["case", "policy", "stowage"]
"""What tells one result from another. Only a study with liner ships has the last."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Study:
    """What `run_study`, `replay` and `load_study` return."""

    scenario: Scenario
    calls: pd.DataFrame
    """One row per measured call, for every case, policy and replication."""
    kpis: pd.DataFrame
    """One row per run and group of calls: all of them, each class and each berth."""
    warnings: list[str]
    _trace: pd.DataFrame
    """Every call of the first replication, with the warm-up and the follow-on."""
    _facts: dict[str, Any] = field(default_factory=dict)
    """Further entries of the summary."""
    _observed: pd.DataFrame | None = None
    """In a replay, the calls as they really went."""
    _stocks: pd.DataFrame | None = None
    """The yards' stock through the first replication."""

    def table(self, by: str | None = None) -> pd.DataFrame:
        """The mean of each KPI for each case and policy, overall or by `"ship_class"`, `"berth"` or `"port"`."""
        if by not in (None, *self._groupings):
            raise InputError(f"cannot group by '{by}'. {suggest(str(by), self._groupings)}")
        rows = self.kpis[self.kpis["by"] == (by or OVERALL)].rename(columns={"group": by or "group"})
        return rows.groupby([*self._keys, by] if by else self._keys, sort=False)[self._kpi_names].mean()

    def differences(self) -> pd.DataFrame:
        """Each paired difference from the baseline, with its interval."""
        rows = [
            {key: result[key] for key in self._keys} | {"kpi": kpi} | difference
            for result in self._results[1:]
            for kpi, difference in result["versus_baseline"].items()
        ]
        return pd.DataFrame(rows, columns=[*self._keys, "kpi", "mean", "low", "high"]).set_index([*self._keys, "kpi"])

    def summary(self) -> dict[str, Any]:
        """All estimates as plain data: what `--json` prints and `summary.json` holds."""
        return {
            "format": FORMAT,
            "version": version("portcall"),
            "seed": self.scenario.run.seed,
            "results": self._results,
            "warnings": self.warnings,
            **({"bounds": self._bounds} if BOUND in self.kpis else {}),
            **self._facts,
            "scenario": self.scenario.to_dict(),
        }

    def __repr__(self) -> str:
        shown = self.table()[["mean_wait_h", "p95_wait_h", "max_wait_h", "berth_occupancy"]]
        return f"Study of {self.scenario.name}\n{shown.round(2).to_string()}"

    @cached_property
    def _keys(self) -> list[str]:
        return [key for key in KEYS if key in self.kpis]

    @cached_property
    def _groupings(self) -> list[str]:
        return [by for by in GROUPINGS if (self.kpis["by"] == by).any()]

    @cached_property
    def _kpi_names(self) -> list[str]:
        return [name for name in KPIS if name in self.kpis]

    @cached_property
    def _results(self) -> list[dict[str, Any]]:
        runs = list(self._runs())
        baseline = self._matrix(runs[0][1], OVERALL)
        return [
            key
            | {
                "replications": len(baseline),
                "kpis": self._estimates(self._matrix(rows, OVERALL)),
                "versus_baseline": self._differences(self._matrix(rows, OVERALL) - baseline, len(runs) - 1),
            }
            | {f"by_{by}": self._by_group(rows, by) for by in self._groupings}
            | ({"resources": self._resources(rows)} if USE in rows else {})
            for key, rows in runs
        ]

    @cached_property
    def _bounds(self) -> list[dict[str, Any]]:
        """For each case the bound, and each policy's paired distance from it."""
        bounds = []
        for case, rows in self.kpis[self.kpis["by"] == OVERALL].groupby("case", sort=False):
            runs = [(key, mine) for key, mine in self._runs() if key["case"] == case]
            least = estimate(rows.drop_duplicates("replication")[BOUND].to_numpy())
            room = {key["policy"]: estimate((mine["mean_wait_h"] - mine[BOUND]).to_numpy()) for key, mine in runs}
            bounds.append({"case": case, "mean_wait_h": _not_negative(least)})
            bounds[-1]["above_bound_h"] = {policy: _not_negative(found) for policy, found in room.items()}
        return bounds

    def _runs(self) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
        for key, rows in self.kpis.groupby(self._keys, sort=False):
            yield dict(zip(self._keys, key, strict=True)), rows

    def _resources(self, rows: pd.DataFrame) -> dict[str, Estimate]:
        groups = rows[rows["by"] == RESOURCE].groupby("group", sort=False)
        return {name: _not_negative(estimate(mine[USE].to_numpy())) for name, mine in groups}

    def _by_group(self, rows: pd.DataFrame, by: str) -> dict[str, dict[str, Estimate]]:
        groups = rows[rows["by"] == by].groupby("group", sort=False)
        return {group: self._estimates(self._matrix(members, by)) for group, members in groups}

    def _matrix(self, rows: pd.DataFrame, by: str) -> np.ndarray:
        return rows.loc[rows["by"] == by, self._kpi_names].to_numpy(float)

    def _estimates(self, matrix: np.ndarray) -> dict[str, Estimate]:
        """No KPI but one is negative and no share is above 1, so neither is an interval's end."""
        estimates = {name: estimate(values) for name, values in zip(self._kpi_names, matrix.T, strict=True)}
        for name, found in estimates.items():
            if found["low"] is not None and found["high"] is not None and name != "net_demurrage":
                found["low"] = max(found["low"], 0.0)
                found["high"] = min(found["high"], 1.0) if KPIS[name].unit == "%" else found["high"]
        return estimates

    def _differences(self, matrix: np.ndarray, comparisons: int) -> dict[str, Estimate]:
        matrix = np.where(np.abs(matrix) < 1e-9, 0.0, matrix)  # Sums taken in another order differ by this much.
        return {name: estimate(values, comparisons) for name, values in zip(self._kpi_names, matrix.T, strict=True)}


def _not_negative(found: Estimate) -> Estimate:
    return {"mean": found["mean"], "low": found["low"] and max(found["low"], 0.0), "high": found["high"]}
