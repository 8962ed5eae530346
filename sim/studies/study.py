"""A finished study, and its tables."""

from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import Any

import pandas as pd

from ...policies.errors import refusal, suggest
from ...policies.notices import Notice, Place, texts
from ...scenarios.scenario import Scenario
from ..measures.kpis import BOUND, KPIS, OVERALL, require_measured
from ..measures.record import GROUPINGS
from .analysis.comparisons import with_comparisons
from .analysis.forecast import with_forecasts
from .analysis.pairing import Pairing
from .analysis.released import with_saved_money
from .analysis.result_types import Rank, Result
from .analysis.results import bounds_of, ranking_of
from .analysis.steps import with_step_ranks
from .design import BOTTLENECKS
from .study_data import StudyData
from .summary import StudySummary, summary_as_json

_ENDS = ["mean", "low", "high"]
_OVERVIEW = "...reports.wording.study_overview"
"""A call upwards, as for a notice's text: a prompt or a notebook asks the study itself for its words."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Study:
    """What `run_study`, `find_bottlenecks`, `replay` and `load_study` return."""

    scenario: Scenario
    notices: list[Notice]
    """Its notes and doubts, as data."""
    _data: StudyData

    @property
    def warnings(self) -> list[str]:
        """The text of each notice."""
        return texts(self.notices)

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
        groupings = [name for name in GROUPINGS if self._data.results[0].groups(name) is not None]
        if by not in (None, *groupings):
            raise refusal("unknown-grouping", Place(key="by"), name=by, hint=suggest(str(by), groupings))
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
            for group, kpis in ({OVERALL: result.kpis} if by == OVERALL else result.groups(by) or {}).items()
            for kpi, found in kpis.items()
        ]
        return pd.DataFrame(rows).astype(dict.fromkeys(_ENDS, float))

    def differences(self) -> pd.DataFrame:
        """A row for each result and KPI: its paired difference from the baseline, with its interval."""
        rows = [
            self._labels(result) | {"kpi": kpi} | difference
            for result in self._data.results[1:]
            for kpi, difference in result.versus_baseline.items()
        ]
        table = pd.DataFrame(rows, columns=[*self._labels(self._data.results[0]), "kpi", *_ENDS])
        return table.astype(dict.fromkeys(_ENDS, float))

    def changes(self) -> pd.DataFrame:
        """A row for each result and KPI: its change from the result that differs from it in one thing.

        `compared_with` names that result. Where money is known and the traffic is the same, `net_gain` is a row too.
        """
        rows = [
            self._labels(result)
            | {"compared_with": " · ".join(result.compared_with.values()), "same_traffic": result.same_traffic}
            | {"kpi": kpi, **found}
            for result in self._ranked_results
            if result.compared_with
            for kpi, found in [*result.change.items(), ("net_gain", result.net_gain)]
            if found
        ]
        columns = [*self._labels(self._data.results[0]), "compared_with", "same_traffic", "kpi", *_ENDS]
        return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(_ENDS, float))

    def ranking(self, kpi: str | None = None) -> pd.DataFrame:
        """The results from best to worst, by the scenario's `run.kpi` unless another is given.

        `behind` is the paired distance from the best. Cases with different traffic are ranked apart, each in its
        `league`, and the base case's comes first. Where ships go elsewhere, results that lose more of them come after.
        """
        summary = summary_of(self)
        kpi, ranks = (kpi, self._ranks(kpi)) if kpi else (summary.kpi, summary.results)
        rows = [
            {"league": result.traffic.league, "traffic_scale": summary.case_of(result).traffic_scale, "rank": rank.rank}
            | self._labels(result)
            | {"kpi": kpi, **result.kpis[kpi]}
            | {f"behind_{end}".removesuffix("_mean"): dict(rank.behind_best or {}).get(end) for end in _ENDS}
            | {"as_good_as_best": rank.as_good_as_best, "overloaded": summary.case_of(result).overloaded}
            | ({} if rank.loses_more_ships is None else {"loses_more_ships": rank.loses_more_ships})
            | ({"ranked_by": rank.ranked_by} if rank.ranked_by else {})
            for result, rank in zip(summary.results, ranks, strict=True)
        ]
        table = pd.DataFrame(rows).sort_values(["league", "rank"], kind="stable", ignore_index=True)
        return table.drop(columns=[key for key in ("league", "traffic_scale") if table[key].nunique() == 1])

    def summary(self) -> dict[str, Any]:
        """All estimates as plain data: what `--json` prints and `summary.json` holds."""
        return summary_as_json(summary_of(self))

    def __repr__(self) -> str:
        return str(import_module(_OVERVIEW, __package__).as_text(summary_of(self)))

    def _repr_html_(self) -> str:
        return str(import_module(_OVERVIEW, __package__).as_html(summary_of(self)))

    def _labels(self, result: Result) -> dict[str, Any]:
        case = next(case for case in self._data.facts.cases if case.case == result.case)
        varied = {key: case.vary.get(key) for key in self.scenario.vary}
        return result.key | ({"what_if": case.what_if} if varied else {}) | varied

    def _ranks(self, kpi: str) -> list[Rank]:
        require_measured(kpi, self.kpis)
        return ranking_of(self.kpis, kpi, self._data.facts.cases, self._pairing.leagues)

    @cached_property
    def _pairing(self) -> Pairing:
        return Pairing(self.scenario)

    @cached_property
    def _ranked_results(self) -> list[Result]:
        ranks = zip(self._data.results, self._ranks(self.scenario.run.kpi), strict=True)
        results = [replace(result, **vars(rank)) for result, rank in ranks]
        results = with_comparisons(results, self.scenario, self._pairing, self.kpis, self._data.facts.overloads or ())
        if self._data.facts.question == BOTTLENECKS:
            results = with_step_ranks(results, self.scenario, self.kpis)
        results = with_forecasts(results, self.scenario)
        return with_saved_money(results, saved) if (saved := self._data.released_results) else results


def data_of(study: Study) -> StudyData:
    return study._data  # noqa: SLF001


def summary_of(study: Study) -> StudySummary:
    return StudySummary(
        **vars(data_of(study).facts),
        scenario=study.scenario,
        results=study._ranked_results,  # noqa: SLF001
        notices=study.notices,
        bounds=bounds_of(study.kpis) if BOUND in study.kpis else None,
    )
