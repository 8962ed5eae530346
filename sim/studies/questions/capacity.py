"""How much traffic a port can take before a KPI passes a limit."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from math import isfinite, log
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from ....policies.errors import InputError, refusal, suggest
from ....policies.notices import Place, at, doubt, setting, term
from ....policies.plain_data import HIDDEN, INLINE, as_json, notices_as_json
from ....policies.version import VERSION
from ....scenarios.scenario import Scenario
from ....scenarios.schema.distributions import Floats
from ....scenarios.schema.keys import diverting_classes, has_harbour_parts
from ....scenarios.world.estimates.expected_traffic import expected_traffic
from ....scenarios.world.estimates.load import preview
from ....scenarios.world.traffic.rotations import rotations_of
from ...measures.intervals import Estimate, difference, estimate, within
from ...measures.kpis import DIVERSION_KPIS, KPIS, OVERALL
from ..analysis.pairing import Pairing
from ..design import Design, Policies, Stowages, design_of
from ..execution.cluster import connected
from ..runner import Execution, Progress, ReplicationRange, run_design
from ..study import Study, data_of, summary_of
from ..study_data import StudyData
from ..summary import StudySummary
from ..title_terms import TitleTerms
from .answer import Answer

USUAL_KPI = "queue_over_handling"
PIANC_LIMITS = {"containers": 0.1, "bulk": 0.3}
FOUND, NOT_REACHED, ALWAYS_PASSED = "found", "not reached", "passed at any traffic"
_LOWEST, _HIGHEST = -4.6, 3.5
"""The search runs over the log-odds of the load, from 1% to 97%. A wait's logarithm is nearly straight in it."""
_PILOT_REPLICATIONS, _PILOT_STEPS, _BRACKET = 10, 6, 0.3
_MOST_DIVERTING_LOAD = 2
"""A limit on the ships that go elsewhere can lie beyond a load of 100%, so its search covers this many times more."""
_NONE: Estimate = {"mean": None, "low": None, "high": None}


@dataclass(frozen=True)
class CurvePoint:
    traffic_scale: float
    replications: int
    kpi: Estimate = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class CapacityResult:
    """Of one case under one policy."""

    key: dict[str, str] = field(metadata=INLINE)
    today: Estimate
    """The KPI at the scenario's traffic."""
    outcome: str
    traffic_scale: Estimate
    versus_baseline: Estimate
    calls_a_year: Estimate
    tonnes_a_year: Estimate
    teu_a_year: Estimate
    berth_occupancy: Estimate
    saturates_at: float | None
    curve: list[CurvePoint]
    scales_base_traffic: bool = True
    compared_with: dict[str, str] | None = None
    same_traffic: bool | None = None
    change: Estimate | None = None


@dataclass(frozen=True)
class CapacityFindings:
    kpi: str
    limit: float
    results: list[CapacityResult]
    study: StudySummary = field(metadata=HIDDEN)
    """The same cases and policies, at the scenario's traffic."""


@dataclass(frozen=True, eq=False, repr=False)
class Capacity(Answer):
    """What `find_capacity` returns."""

    _found: CapacityFindings

    def table(self) -> pd.DataFrame:
        """For each case and policy, the `traffic_scale` at which the limit is reached, with its interval."""
        return pd.DataFrame(
            result.key
            | {f"traffic_scale_{end}".removesuffix("_mean"): value for end, value in result.traffic_scale.items()}
            | {key: getattr(result, key)["mean"] for key in ("calls_a_year", "tonnes_a_year", "berth_occupancy")}
            | ({"teu_a_year": teu} if (teu := result.teu_a_year["mean"]) else {})
            | {"outcome": result.outcome}
            for result in self._found.results
        )

    def summary(self) -> dict[str, Any]:
        """As plain data: what `--json` prints."""
        study, run = self._found.study, self.scenario.run
        facts = {"replications": run.replications, "version": VERSION, "seed": run.seed, "days": study.days}
        facts |= {"cases": as_json(study.cases), "reading": study.reading or []}
        return {**facts, **as_json(self._found), **notices_as_json(self.notices)}

    def __repr__(self) -> str:
        return str(self._wording.capacity_as_text(self.scenario.name, self.table().round(3)))

    def _repr_html_(self) -> str:
        return str(self._wording.as_html(self.table().round(3), self.warnings))


def findings_of(capacity: Capacity) -> CapacityFindings:
    return capacity._found  # noqa: SLF001


def find_capacity(
    scenario: Scenario,
    limit: float | str,
    policies: Policies | None = None,
    *,
    kpi: str = USUAL_KPI,
    stowage: Stowages | None = None,
    replications: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cluster: Any = None,
    progress: Progress | None = None,
) -> Capacity:
    """For each case and policy, the `traffic_scale` at which the mean of `kpi` reaches `limit`.

    `limit` is a number, a share such as "70%", or "containers" or "bulk" for PIANC's usual limits. `progress` gets
    the searches done and their total. Other arguments are as in `run_study`.
    """
    design = design_of(scenario, policies, stowage, replications=replications, seed=seed, kpi=kpi)
    if "traffic_scale" in scenario.vary:
        raise refusal("capacity-sets-traffic", Place(key="vary.traffic_scale"))
    level, tell = _limit_of(limit, kpi), progress or (lambda done, total: None)
    runs = list(
        product(design.scenario.cases().values(), design.agents, [[stower] for stower in design.stowers] or [[]])
    )
    with connected(cluster) as client:
        tell(0, len(runs) + 1)
        today = summary_of(run_design(design, ReplicationRange.of(design), Execution(jobs, client)))
        searches, all_waiting = [], {}
        for done, (case, agent, stowers) in enumerate(runs, start=1):
            tell(done, len(runs) + 1)
            alone = replace(
                design,
                scenario=case if kpi in DIVERSION_KPIS else _with_all_waiting(case),
                agents=[agent],
                stowers=stowers,
            )
            searches.append(_Search(alone, Execution(jobs, client), level))
            if alone.scenario is not case:
                all_waiting[done - 1] = searches[-1].at_todays_traffic()
    results, notices, titles = [], list(today.notices), TitleTerms.of(design.scenario)
    for place, (result, search) in enumerate(zip(today.results, searches, strict=True)):
        results.append(search.result(result.key, all_waiting.get(place, result.kpis[kpi]), searches[0], len(runs) - 1))
        notices += [
            at(term("at-capacity", result=titles.with_result(result)), notice)
            for notice in (search.at_limit.notices if search.at_limit else ())
            if notice not in today.notices and notice.code != "far-from-observed"
        ]
    if all_waiting:
        remedy, share = setting("kpi", "diverted_share"), setting("limit", "5%")
        notices.append(doubt("capacity-with-all-waiting", remedy=remedy, limit=share))
    results = list(_with_changes(design.scenario, results, searches))
    return Capacity(design.scenario, notices, CapacityFindings(kpi, level, results, today))


class _Search:
    """A few replications find the place. All of them then bracket it, and give each its own crossing by the slope."""

    def __init__(self, design: Design, execution: Execution, limit: float) -> None:
        self._design, self._execution, self._limit = design, execution, limit
        self._kpi, self._count = design.scenario.run.kpi, design.scenario.run.replications
        self._sign = -1 if KPIS[self._kpi].more_is_better and KPIS[self._kpi].unit == "%" else 1
        self._full = _saturating_scale(design.scenario)
        if self._kpi in DIVERSION_KPIS:
            self._full = min(self._full * _MOST_DIVERTING_LOAD, 1000)
        self._points: dict[float, Study] = {}
        self.at_limit: Study | None = None
        self.scales: Floats = np.full(self._count, np.nan)
        self.outcome = self._search()

    def result(self, key: dict[str, str], today: Estimate, baseline: "_Search", comparisons: int) -> CapacityResult:
        scale, found = within(estimate(self.scales), 0), self.at_limit
        kpis = data_of(found).results[0].kpis if found else dict.fromkeys(KPIS, _NONE)
        return CapacityResult(
            key=key,
            today=today,
            outcome=self.outcome,
            traffic_scale=scale,
            versus_baseline=difference(self.scales - baseline.scales, comparisons),
            calls_a_year=self._yearly(kpis["calls"], scale),
            tonnes_a_year=self._yearly(kpis.get("throughput_t", _NONE), scale),
            teu_a_year=self._yearly(kpis.get("throughput_teu", _NONE), scale),
            berth_occupancy=kpis["berth_occupancy"],
            saturates_at=None if self._kpi in DIVERSION_KPIS else self._full,
            curve=[
                CurvePoint(
                    study.scenario.traffic_scale,
                    study.scenario.run.replications,
                    data_of(study).results[0].kpis.get(self._kpi, _NONE),
                )
                for _, study in sorted(self._points.items())
            ],
        )

    def at_todays_traffic(self) -> Estimate:
        design = replace(self._design, previews={"base": preview(self._design.scenario)})
        return data_of(run_design(design, ReplicationRange.of(design), self._execution)).results[0].kpis[self._kpi]

    def _search(self) -> str:
        below, above = _LOWEST, _HIGHEST
        for _ in range(_PILOT_STEPS):
            middle = (below + above) / 2
            below, above = (below, middle) if self._is_past(middle, _PILOT_REPLICATIONS) else (middle, above)
        step = _BRACKET
        below, above = max(below - step / 4, _LOWEST), min(above + step / 4, _HIGHEST)
        while self._is_past(below):
            if below == _LOWEST:
                return ALWAYS_PASSED
            below, above, step = max(below - step, _LOWEST), below, 2 * step
        while not self._is_past(above):
            if above == _HIGHEST:
                return NOT_REACHED
            below, above, step = above, min(above + step, _HIGHEST), 2 * step
        while above - below > _BRACKET + 1e-9:
            middle = (below + above) / 2
            below, above = (below, middle) if self._is_past(middle) else (middle, above)
        self._cross(below, above)
        return FOUND

    def _cross(self, below: float, above: float) -> None:
        first, last, width = self._mean(below), self._mean(above), above - below
        if min(first, last, self._limit) > 0:
            guess = below + width * log(self._limit / first) / log(last / first)
            slope = self._limit * log(last / first) / width
        else:
            first = first if isfinite(first) else 0
            guess, slope = below + width * (self._limit - first) / (last - first), (last - first) / width
        self.at_limit = self._study(guess, self._count)
        crossings = guess - (self._values(self.at_limit) - self._limit) / slope
        share = expit(np.clip(np.nanmean(crossings), below, above))
        self.scales = self._full * share * (1 + (1 - share) * (crossings - np.nanmean(crossings)))

    def _is_past(self, odds: float, replications: int | None = None) -> bool:
        return self._sign * (self._mean(odds, replications) - self._limit) > 0

    def _mean(self, odds: float, replications: int | None = None) -> float:
        values = self._values(self._study(odds, min(replications or self._count, self._count)))
        return np.nan if np.isnan(values).all() else float(np.nanmean(values))

    def _values(self, study: Study) -> Floats:
        return study.kpis.loc[study.kpis["by"] == OVERALL, self._kpi].to_numpy(float)

    def _study(self, odds: float, replications: int) -> Study:
        if odds not in self._points or self._points[odds].scenario.run.replications != replications:
            scale = max(self._full * float(expit(odds)), 0.001)
            scenario = self._design.scenario.changed({"traffic_scale": scale, "run.replications": replications})
            design = replace(self._design, scenario=scenario, previews={"base": preview(scenario)})
            study = run_design(design, ReplicationRange.of(design), self._execution)
            self._points[odds] = replace(study, _data=StudyData({"kpis": data_of(study).tables["kpis"].in_memory()}))
        return self._points[odds]

    def _yearly(self, in_period: Estimate, scale: Estimate) -> Estimate:
        if self.at_limit is None or in_period["mean"] is None:
            return _NONE
        per_scale = in_period["mean"] * 365 / self.at_limit.scenario.days / self.at_limit.scenario.traffic_scale
        mean, low, high = (end and per_scale * end for end in (scale["mean"], scale["low"], scale["high"]))
        return {"mean": mean, "low": low, "high": high}


def _with_changes(
    scenario: Scenario, results: list[CapacityResult], searches: list[_Search]
) -> Iterator[CapacityResult]:
    """Two scales can be compared only where they multiply the same ships and cargo."""
    keys = [result.key for result in results]
    pairs = Pairing(scenario).pairs(keys)
    unscaled = {
        name: expected_traffic(case.model_copy(update={"traffic_scale": 1})) for name, case in scenario.cases().items()
    }
    for result, search, pair in zip(results, searches, pairs, strict=True):
        traffic = unscaled[result.key["case"]]
        unpaired = replace(result, scales_base_traffic=traffic.equals(unscaled[keys[0]["case"]]))
        if pair is None:
            yield unpaired
            continue
        is_like = traffic.equals(unscaled[keys[pair.other]["case"]])
        change = difference(search.scales - searches[pair.other].scales, sum(map(bool, pairs))) if is_like else None
        yield replace(unpaired, compared_with=keys[pair.other], same_traffic=is_like, change=change)


def _with_all_waiting(case: Scenario) -> Scenario:
    changes = {f"ships.{name}.diverts_after_h": None for name in diverting_classes(case)}
    return case.changed(changes) if changes else case


def _saturating_scale(scenario: Scenario) -> float:
    """The traffic at which a berth or a part is loaded to 100%, or liners are full or cannot keep their schedule."""
    if not scenario.services and not has_harbour_parts(scenario):  # The load is then in proportion to the traffic.
        return min(scenario.traffic_scale / max(preview(scenario).peak_load, 1e-9), 1000)

    def loads(scale: float) -> Iterator[float]:
        try:
            scaled = scenario.changed({"traffic_scale": scale})
            yield preview(scaled).limiting_load
            yield from (rotation.forecast_loads.max() / rotation.slots for rotation in rotations_of(scaled))
        except InputError:
            yield 1

    below, above = 0.001, 1000.0
    for _ in range(16):
        middle = (below * above) ** 0.5
        below, above = (middle, above) if max(loads(middle)) < 1 else (below, middle)
    return below


def _limit_of(limit: float | str, kpi: str) -> float:
    text, where = str(limit).strip().lower(), Place(key="limit")
    if text in PIANC_LIMITS:
        if not kpi.endswith("_over_handling"):
            raise refusal("limit-needs-a-ratio", where, kpi=kpi)
        return PIANC_LIMITS[text]
    try:
        level = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        raise refusal("unknown-limit", where, limit=limit, suggestion=suggest(text, PIANC_LIMITS)) from None
    least, most = KPIS[kpi].extent
    if not least < level < most:
        raise refusal("limit-not-a-share" if most == 1 else "limit-not-positive", where, kpi=kpi, limit=limit)
    return level
