"""A finished study, and its tables."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any

import pandas as pd

from ...policies.errors import InputError, suggest
from ...policies.notices import Notice, as_given
from ...policies.version import VERSION
from ...scenarios.scenario import Scenario
from ..measures.kpis import BOUND, DIVERTED, KPIS, OVERALL, require_measured
from ..measures.record import GROUPINGS
from .analysis.comparisons import comparisons_of
from .analysis.forecast import forecasts_of
from .analysis.pairing import Pairing
from .analysis.results import Result, bounds_of, key_of, ranking_of
from .study_data import StudyData

FORMAT = 1
_ENDS = ["mean", "low", "high"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Study:
    """What `run_study`, `find_bottlenecks`, `replay` and `load_study` return."""

    scenario: Scenario
    warnings: list[str]
    _data: StudyData

    @property
    def notices(self) -> list[Notice]:  # SHIM: to become the field, and `warnings` the property
        return [as_given(str(text)) for text in self.warnings]

    @cached_property
    def calls(self) -> pd.DataFrame:
        """One row per measured call, for every case, policy and replication. It is read when first asked for."""
        return self._data.tables["calls"].frame()

    @cached_property
    def diverted(self) -> pd.DataFrame:
        """One row per ship that arrived in the measured period and went elsewhere. These are not in `calls`."""
        if "diverted" not in self._data.tables:
            return pd.DataFrame(columns=[*self._data.keys, "replication", "call", "ship_class", "arrived_h"])
        return self._data.tables["diverted"].frame()

    @property
    def kpis(self) -> pd.DataFrame:
        """One row per run and group of calls: all of them, each class and each berth."""
        return self._data.kpis

    def table(self, by: str | None = None) -> pd.DataFrame:
        """The mean of each KPI for each case and policy, overall or by `"ship_class"`, `"berth"` or `"port"`."""
        groupings = [name for name in GROUPINGS if f"by_{name}" in self._data.results[0]]
        if by not in (None, *groupings):
            raise InputError(f"cannot group by '{by}'. {suggest(str(by), groupings)}")
        rows = self.kpis[self.kpis["by"] == (by or OVERALL)].rename(columns={"group": by or "group"})
        return rows.groupby([*self._data.keys, by] if by else self._data.keys, sort=False)[
            [name for name in KPIS if name in self.kpis]
        ].mean()

    def estimates(self) -> pd.DataFrame:
        """A row for each result, group and KPI, with its interval, and a column for each key that was varied."""
        rows = [
            self._labels(result) | {"by": by, "group": group, "kpi": kpi} | found
            for result in self._data.results
            for by in (OVERALL, *GROUPINGS)
            for group, kpis in ({OVERALL: result["kpis"]} if by == OVERALL else result.get(f"by_{by}", {})).items()
            for kpi, found in kpis.items()
        ]
        return pd.DataFrame(rows).astype(dict.fromkeys(_ENDS, float))

    def differences(self) -> pd.DataFrame:
        """A row for each result and KPI: its paired difference from the baseline, with its interval."""
        rows = [
            self._labels(result) | {"kpi": kpi} | difference
            for result in self._data.results[1:]
            for kpi, difference in result["versus_baseline"].items()
        ]
        table = pd.DataFrame(rows, columns=[*self._labels(self._data.results[0]), "kpi", *_ENDS])
        return table.astype(dict.fromkeys(_ENDS, float))

    def changes(self) -> pd.DataFrame:
        """A row for each result and KPI: its change from the result that differs from it in one thing.

        `compared_with` names that result. Where money is known and the traffic is the same, `net_gain` is a row too.
        """
        rows = [
            self._labels(result)
            | {"compared_with": " · ".join(result["compared_with"].values()), "same_traffic": result["same_traffic"]}
            | {"kpi": kpi, **found}
            for result in self._ranked_results
            if result["compared_with"]
            for kpi, found in (result["change"] | {"net_gain": result["net_gain"]}).items()
            if found
        ]
        columns = [*self._labels(self._data.results[0]), "compared_with", "same_traffic", "kpi", *_ENDS]
        return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(_ENDS, float))

    def ranking(self, kpi: str | None = None) -> pd.DataFrame:
        """The results from best to worst, by the scenario's `run.kpi` unless another is given.

        `behind` is the paired distance from the best. Cases with different traffic are ranked apart, each in its
        `league`, and the base case's comes first. Where ships go elsewhere, results that lose more of them come after.
        """
        kpi = kpi or self.scenario.run.kpi
        rows = [
            {"league": self._pairing.leagues[result["case"]]}
            | {"traffic_scale": self._data.cases[result["case"]].get("traffic_scale", 1), "rank": rank["rank"]}
            | self._labels(result)
            | {"kpi": kpi, **result["kpis"][kpi]}
            | {f"behind_{end}".removesuffix("_mean"): (rank["behind_best"] or {}).get(end) for end in _ENDS}
            | {"as_good_as_best": rank["as_good_as_best"], "overloaded": self._data.cases[result["case"]]["overloaded"]}
            | {key: rank[key] for key in ("loses_more_ships",) if key in rank}
            for result, rank in zip(self._data.results, self._ranks(kpi), strict=True)
        ]
        table = pd.DataFrame(rows).sort_values(["league", "rank"], kind="stable", ignore_index=True)
        return table.drop(columns=[key for key in ("league", "traffic_scale") if table[key].nunique() == 1])

    def summary(self) -> dict[str, Any]:
        """All estimates as plain data: what `--json` prints and `summary.json` holds."""
        return {
            "format": FORMAT,
            "version": VERSION,
            "seed": self.scenario.run.seed,
            "kpi": self.scenario.run.kpi,
            "results": self._ranked_results,
            "warnings": self.warnings,
            **({"bounds": bounds_of(self.kpis)} if BOUND in self.kpis else {}),
            **self._data.facts,
            "scenario": self.scenario.to_dict(),
        }

    def __repr__(self) -> str:
        notes = "".join(f"\nWarning: {warning}" for warning in self.warnings)
        return f"Study of {self.scenario.name}\n{self._overview().to_string(index=False)}{notes}"

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>⚠ {escape(warning)}</p>" for warning in self.warnings)
        note = f"Replications: {self._data.results[0]['replications']:,}. Figures in brackets are 95% intervals."
        table = self._overview().to_html(index=False, border=0)
        return f"<div><h4>{escape(self.scenario.name)}</h4>{table}<p>{note}</p>{notes}</div>"

    def _overview(self) -> pd.DataFrame:
        def text(found: dict[str, float | None], sign: str = "") -> str:
            mean, low, high = (f"{value:{sign},.2f}" if value is not None else "" for value in found.values())
            return mean if low == high else f"{mean} ({low} to {high})"

        def against(result: Result) -> str:
            other = result["compared_with"] or {}
            names = [name for key, name in other.items() if name != result[key]]
            return "".join(names) + " (other traffic)" * (result["same_traffic"] is False)

        def rank(result: Result) -> str:
            if len(leagues) > 1 and leagues[result["traffic"]["league"]] == 1:
                return ""
            return f"{result['rank'] or ''}{' *' * bool(result['as_good_as_best'])}"

        kpi, results = self.scenario.run.kpi, self._ranked_results
        leagues = Counter(result["traffic"]["league"] for result in results)
        return pd.DataFrame(
            key_of(result)
            | {kpi: text(result["kpis"][kpi])}
            | {"change": text(result["change"][kpi], "+") if result["change"] else "" if at else "baseline"}
            | ({"against": against(result)} if results[1:] else {})
            | ({"league": result["traffic"]["league"]} if len(leagues) > 1 else {})
            | {"rank": rank(result)}
            | {name: text(result["kpis"][name]).split(" ")[0] for name in ("p95_wait_h", "max_wait_h") if name != kpi}
            | {name: text(result["kpis"][name]).split(" ")[0] for name in {DIVERTED} & result["kpis"].keys() - {kpi}}
            for at, result in enumerate(results)
        )

    def _labels(self, result: Result) -> dict[str, Any]:
        case = self._data.cases[result["case"]]
        varied = {key: case["vary"].get(key) for key in self.scenario.vary}
        return key_of(result) | ({"what_if": case["what_if"]} if varied else {}) | varied

    def _ranks(self, kpi: str) -> list[dict[str, Any]]:
        require_measured(kpi, self.kpis)
        return ranking_of(self.kpis, kpi, self._data.facts["cases"], self._pairing.leagues)

    @cached_property
    def _pairing(self) -> Pairing:
        return Pairing(self.scenario)

    @cached_property
    def _ranked_results(self) -> list[Result]:
        ranks, comparisons = self._ranks(self.scenario.run.kpi), comparisons_of(self.scenario, self._pairing, self.kpis)
        entries = zip(
            self._data.results, ranks, comparisons, forecasts_of(self.scenario, self._data.results), strict=True
        )
        return [result | rank | compared | forecast for result, rank, compared, forecast in entries]


def data_of(study: Study) -> StudyData:
    return study._data  # noqa: SLF001
