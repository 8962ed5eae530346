"""How much traffic a port can take before a KPI passes a limit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from html import escape
from itertools import product
from math import isfinite, log
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from ....policies.errors import InputError, suggest
from ....scenarios.scenario import Scenario
from ....scenarios.schema.distributions import Floats
from ....scenarios.schema.keys import diverting_classes, has_harbour_parts
from ....scenarios.world.estimates.expected_traffic import expected_traffic
from ....scenarios.world.estimates.load import preview
from ....scenarios.world.traffic.rotations import rotations_of
from ...measures.intervals import Estimate, difference, estimate, within
from ...measures.kpis import DIVERSION_KPIS, KPIS, OVERALL
from ..analysis.pairing import Pairing
from ..analysis.results import key_of
from ..design import Design, Policies, Stowages, design_of
from ..execution.cluster import connected
from ..runner import Execution, Progress, ReplicationRange, run_design
from ..study import Study, data_of
from ..study_data import StudyData
from ..titles import Titles

USUAL_KPI = "queue_over_handling"
PIANC_LIMITS = {"containers": 0.1, "bulk": 0.3}
_LOWEST, _HIGHEST = -4.6, 3.5
"""The search runs over the log-odds of the load, from 1% to 97%. A wait's logarithm is nearly straight in it."""
_PILOT_REPLICATIONS, _PILOT_STEPS, _BRACKET = 10, 6, 0.3
_MOST_DIVERTING_LOAD = 2
"""A limit on the ships that go elsewhere can lie beyond a load of 100%, so its search covers this many times more."""
_ALL_WAITING = (
    "Here every ship is taken to wait, however long, since a limit that is met by losing ships is no capacity. "
    "Use --kpi diverted_share --limit 5% for the traffic at which a share of ships goes elsewhere."
)
_NONE: Estimate = {"mean": None, "low": None, "high": None}


@dataclass(frozen=True, eq=False, repr=False)
class Capacity:
    """What `find_capacity` returns."""

    scenario: Scenario
    warnings: list[str]
    _summary: dict[str, Any]

    def table(self) -> pd.DataFrame:
        """For each case and policy, the `traffic_scale` at which the limit is reached, with its interval."""
        return pd.DataFrame(
            key_of(result)
            | {f"traffic_scale_{end}".removesuffix("_mean"): value for end, value in result["traffic_scale"].items()}
            | {key: result[key]["mean"] for key in ("calls_a_year", "tonnes_a_year", "berth_occupancy")}
            | ({"teu_a_year": teu} if (teu := result["teu_a_year"]["mean"]) else {})
            | {"outcome": result["outcome"]}
            for result in self._summary["results"]
        )

    def summary(self) -> dict[str, Any]:
        """As plain data: what `--json` prints."""
        return self._summary | {"warnings": self.warnings}

    def __repr__(self) -> str:
        return f"Capacity of {self.scenario.name}\n{self.table().round(3).to_string(index=False)}"

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>⚠ {escape(warning)}</p>" for warning in self.warnings)
        return f"<div>{self.table().round(3).to_html(index=False, border=0)}{notes}</div>"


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
        raise InputError("vary.traffic_scale: a search for capacity sets the traffic itself. Remove it.")
    level, tell = _limit_of(limit, kpi), progress or (lambda done, total: None)
    runs = list(product(design.scenario.cases().values(), design.agents, [[own] for own in design.stowers] or [[]]))
    with connected(cluster) as client:
        tell(0, len(runs) + 1)
        today = run_design(design, ReplicationRange.of(design), Execution(jobs, client))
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
                all_waiting[done - 1] = searches[-1].at_own_traffic()
    results = [
        key_of(result) | {"today": all_waiting.get(at, result["kpis"][kpi])} | search.result(searches[0], len(runs) - 1)
        for at, (result, search) in enumerate(zip(data_of(today).results, searches, strict=True))
    ]
    results = [result | own for result, own in zip(results, _changes(design.scenario, results, searches), strict=True)]
    warnings = today.warnings + [
        f"{Titles.of(design.scenario).with_result(result)}, this holds at the capacity. {warning}"
        for result, search in zip(results, searches, strict=True)
        for warning in (search.at_limit.warnings if search.at_limit else ())
        if warning not in today.warnings and not warning.startswith("The model is far")
    ]
    warnings += [_ALL_WAITING] * bool(all_waiting)
    facts = {"kpi": kpi, "limit": level, "replications": design.scenario.run.replications}
    facts |= {key: today.summary()[key] for key in ("version", "seed", "cases", "days")}
    facts["reading"] = today.summary().get("reading", [])
    return Capacity(design.scenario, warnings, facts | {"results": results})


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

    def result(self, baseline: "_Search", comparisons: int) -> dict[str, Any]:
        scale, found = within(estimate(self.scales), 0), self.at_limit
        kpis = data_of(found).results[0]["kpis"] if found else dict.fromkeys(KPIS, _NONE)
        return {
            "outcome": self.outcome,
            "traffic_scale": scale,
            "versus_baseline": difference(self.scales - baseline.scales, comparisons),
            "calls_a_year": self._yearly(kpis["calls"], scale),
            "tonnes_a_year": self._yearly(kpis.get("throughput_t", _NONE), scale),
            "teu_a_year": self._yearly(kpis.get("throughput_teu", _NONE), scale),
            "berth_occupancy": kpis["berth_occupancy"],
            "saturates_at": None if self._kpi in DIVERSION_KPIS else self._full,
            "curve": [
                {"traffic_scale": study.scenario.traffic_scale, "replications": study.scenario.run.replications}
                | data_of(study).results[0]["kpis"].get(self._kpi, _NONE)
                for _, study in sorted(self._points.items())
            ],
        }

    def at_own_traffic(self) -> Estimate:
        design = replace(self._design, previews={"base": preview(self._design.scenario)})
        return data_of(run_design(design, ReplicationRange.of(design), self._execution)).results[0]["kpis"][self._kpi]

    def _search(self) -> str:
        below, above = _LOWEST, _HIGHEST
        for _ in range(_PILOT_STEPS):
            middle = (below + above) / 2
            below, above = (below, middle) if self._is_past(middle, _PILOT_REPLICATIONS) else (middle, above)
        step = _BRACKET
        below, above = max(below - step / 4, _LOWEST), min(above + step / 4, _HIGHEST)
        while self._is_past(below):
            if below == _LOWEST:
                return "passed at any traffic"
            below, above, step = max(below - step, _LOWEST), below, 2 * step
        while not self._is_past(above):
            if above == _HIGHEST:
                return "not reached"
            below, above, step = above, min(above + step, _HIGHEST), 2 * step
        while above - below > _BRACKET + 1e-9:
            middle = (below + above) / 2
            below, above = (below, middle) if self._is_past(middle) else (middle, above)
        self._cross(below, above)
        return "found"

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


def _changes(scenario: Scenario, results: list[dict[str, Any]], searches: list[_Search]) -> Iterator[dict[str, Any]]:
    """Two scales can be compared only where they multiply the same ships and cargo."""
    keys = [key_of(result) for result in results]
    pairs = Pairing(scenario).pairs(keys)
    unscaled = {
        name: expected_traffic(case.model_copy(update={"traffic_scale": 1})) for name, case in scenario.cases().items()
    }
    for key, search, pair in zip(keys, searches, pairs, strict=True):
        own = {"scales_base_traffic": unscaled[key["case"]].equals(unscaled[keys[0]["case"]])}
        if pair is None:
            yield own | dict.fromkeys(("compared_with", "same_traffic", "change"))
            continue
        is_like = unscaled[key["case"]].equals(unscaled[keys[pair.other]["case"]])
        change = difference(search.scales - searches[pair.other].scales, sum(map(bool, pairs)))
        yield own | {"compared_with": keys[pair.other], "same_traffic": is_like, "change": change if is_like else None}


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
    text = str(limit).strip().lower()
    if text in PIANC_LIMITS:
        if not kpi.endswith("_over_handling"):
            raise InputError(f"limit: PIANC's limits are on the wait over the handling time. Give a number for {kpi}.")
        return PIANC_LIMITS[text]
    try:
        level = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        raise InputError(
            f"limit: must be a number or a kind of cargo, not {limit}. {suggest(text, PIANC_LIMITS)}"
        ) from None
    least, most = KPIS[kpi].extent
    if not least < level < most:
        advice = "a share above 0 and below 1, such as 0.7 or 70%" if most == 1 else "a finite number above 0"
        raise InputError(f"limit: for {kpi} it must be {advice}, not {limit}.")
    return level
