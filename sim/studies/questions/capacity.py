"""How much traffic a port can take before a KPI passes a limit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ....policies.errors import refusal, suggest
from ....policies.notices import Notice, Place, Severity, at, doubt, setting, term
from ....policies.plain_data import HIDDEN, INLINE, OPTIONAL, as_json, notices_as_json
from ....policies.version import VERSION
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import diverting_classes, traffic_scale_of
from ....scenarios.world.estimates.expected_traffic import expected_traffic
from ....scenarios.world.estimates.shared_berths import berths_by_class
from ...measures.intervals import Estimate, difference, estimate, scaled, within
from ...measures.kpis import DIVERSION_KPIS, DIVERTED, KPIS
from ...parts.user_part import PartLike
from ..analysis.group_kpis import OCCUPANCY, is_level_of_service, occupancy_of
from ..analysis.pairing import Pairing
from ..analysis.years import YEAR_DAYS, one_off_closures, regular_calls_a_year, unlike_a_year
from ..checks.places import few
from ..design import Policies, Stowages, design_of
from ..execution.cluster import connected
from ..runner import Execution, Progress, ReplicationRange, run_design
from ..study import data_of, summary_of
from ..summary import StudySummary
from ..title_terms import TitleTerms
from .answer import Answer
from .capacity_search import MOST_ROLLED, NOT_REACHED, CapacitySearch, Point

USUAL_KPI = "queue_over_handling"
PIANC_LIMITS = {"containers": 0.1, "bulk": 0.3}
WITHHELD = "withheld"
"""The outcome where a blocking notice stands against the runs at the limit."""
_FAR_PAST = 1.5
_ALL_YEAR_DAYS = 300
_NONE: Estimate = {"mean": None, "low": None, "high": None}


@dataclass(frozen=True)
class LimitingGroup:
    """In a port with several groups of berths, the one that passes the limit first, or comes nearest to it."""

    berths: list[str]
    classes: list[str]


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
    """The KPI at the scenario's traffic. It is of `group` where there is one, as are `berth_occupancy` and `curve`."""
    outcome: str
    traffic_scale: Estimate
    versus_baseline: Estimate
    calls_a_year: Estimate
    tonnes_a_year: Estimate
    teu_a_year: Estimate
    berth_occupancy: Estimate
    saturates_at: float | None
    curve: list[CurvePoint]
    group: LimitingGroup | None = field(default=None, metadata=OPTIONAL)
    fills_liners: bool = field(default=False, metadata=HIDDEN)
    """Whether it is the liners that are full at `saturates_at`."""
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
            | ({"limiting_berths": ", ".join(result.group.berths)} if result.group else {})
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
    parts: Sequence[PartLike] = (),
    replications: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cluster: Any = None,
    progress: Progress | None = None,
) -> Capacity:
    """For each case and policy, the `traffic_scale` at which the mean of `kpi` reaches `limit`.

    The limit applies to each group of berths that classes share, and the first to pass it gives the answer.
    `limit` is a number, a share such as "70%", or "containers" or "bulk" for PIANC's usual limits. `progress` gets
    the searches done and their total. Other arguments are as in `run_study`.
    """
    design = design_of(scenario, policies, stowage, parts=parts, replications=replications, seed=seed, kpi=kpi)
    if "traffic_scale" in scenario.vary:
        raise refusal("capacity-sets-traffic", Place(key="vary.traffic_scale"))
    level, tell = _limit_of(limit, kpi), progress or (lambda done, total: None)
    runs = list(
        product(design.scenario.cases().values(), design.agents, [[stower] for stower in design.stowers] or [[]])
    )
    with connected(cluster) as client:
        tell(0, len(runs) + 1)
        today = summary_of(run_design(design, ReplicationRange.of(design), Execution(jobs, client)))
        searches, todays = [], []
        for done, ((case, agent, stowers), result) in enumerate(zip(runs, today.results, strict=True), start=1):
            tell(done, len(runs) + 1)
            waiting = case if kpi in DIVERSION_KPIS else _with_all_waiting(case)
            alone = replace(design, scenario=waiting, agents=[agent], stowers=stowers)
            searches.append(search := CapacitySearch(alone, Execution(jobs, client), level))
            if waiting is case and len(search.groups) == 1 and kpi != OCCUPANCY:
                todays.append(result.kpis[kpi])
            else:
                todays.append(_kpi_at(search, search.run(case.traffic_scale, case.run.replications)))
    on_savings = {notice.code for result in today.results for notice in result.notices}
    notices, titles = (
        [notice for notice in today.notices if notice.code not in on_savings],
        TitleTerms.of(design.scenario),
    )
    results, at_limits = [], []
    for result, search, now in zip(today.results, searches, todays, strict=True):
        results.append(_result(search, result.key, now, searches[0], len(runs) - 1))
        place = term("at-capacity", result=titles.with_result(result))
        found = [*(search.at_limit.study.notices if search.at_limit else ()), *_on_hidden_classes(search, level)]
        at_limits += [at(place, one) for one in found if _blocks(one) or one not in today.notices]
    for code in dict.fromkeys(notice.code for notice in at_limits if notice.code != "far-from-observed"):
        notices += few(notice for notice in at_limits if notice.code == code)
    notices += dict.fromkeys(notice for search in searches for notice in _on_the_search(search))
    if any(search.case is not run[0] for search, run in zip(searches, runs, strict=True)):
        remedy, share = setting("kpi", "diverted_share"), setting("limit", "5%")
        notices.append(doubt("capacity-with-all-waiting", remedy=remedy, limit=share))
    results = list(_with_changes(design.scenario, results, searches))
    return Capacity(design.scenario, notices, CapacityFindings(kpi, level, results, today))


def _blocks(notice: Notice) -> bool:
    return notice.severity == Severity.BLOCKING


def _is_withheld(search: CapacitySearch) -> bool:
    return search.at_limit is not None and any(map(_blocks, search.at_limit.study.notices))


def _scales(search: CapacitySearch) -> np.ndarray:
    return search.scales * (np.nan if _is_withheld(search) else 1)


def _kpi_at(search: CapacitySearch, point: Point) -> Estimate:
    return within(estimate(point.values[search.first]), *KPIS[search.case.run.kpi].extent)


def _result(
    search: CapacitySearch, key: dict[str, str], today: Estimate, baseline: CapacitySearch, comparisons: int
) -> CapacityResult:
    scale, group = within(estimate(_scales(search)), 0), search.group
    point = None if _is_withheld(search) else search.at_limit
    berths = [name for one in ([group] if group else search.groups) for name in one.berths]
    calls, tonnes, teu = (
        _yearly(point, kpi, scale) if point else _NONE for kpi in ("throughput_calls", "throughput_t", "throughput_teu")
    )
    return CapacityResult(
        key=key,
        today=today,
        outcome=WITHHELD if _is_withheld(search) else search.outcome,
        traffic_scale=scale,
        versus_baseline=difference(_scales(search) - _scales(baseline), comparisons),
        calls_a_year=calls,
        tonnes_a_year=tonnes,
        teu_a_year=teu,
        berth_occupancy=within(estimate(occupancy_of(berths, point.study.kpis)), 0, 1) if point else _NONE,
        saturates_at=search.saturates_at,
        curve=[
            CurvePoint(tried.scale, tried.study.scenario.run.replications, _kpi_at(search, tried))
            for _, tried in sorted(search.points.items())
        ],
        group=LimitingGroup(list(group.places), list(group.classes)) if group else None,
        fills_liners=search.fills_liners,
    )


def _yearly(point: Point, throughput: str, scale: Estimate) -> Estimate:
    """Each class's calls in a whole year, less those that go elsewhere, times what a call brings in the runs."""
    case, growing, fixed = point.study.scenario, list[float](), list[float]()
    for name, kpis in data_of(point.study).results[0].by_ship_class.items():
        amount, left, calls, gone = (
            kpis.get(kpi, _NONE)["mean"] for kpi in (throughput, "throughput_calls", "calls", DIVERTED)
        )
        drawn = (calls or 0) + (gone or 0)
        served = _calls_a_year(case, name, drawn) * (1 - (gone or 0) / max(drawn, 1e-9))
        if throughput == "throughput_calls":
            (fixed if name in case.services else growing).append(served)
        elif amount is not None and left:
            growing.append(served * amount / left)
    return scaled(scale, max(sum(growing), 1e-12) / point.scale, sum(fixed)) if growing or fixed else _NONE


def _calls_a_year(case: Scenario, name: str, in_period: float) -> float:
    if regular := regular_calls_a_year(case, name):
        return regular
    if gap := case.ships[name].interarrival_h:
        return 24 * YEAR_DAYS * traffic_scale_of(case, name) / gap.average
    return in_period * YEAR_DAYS / case.days


def _on_the_search(search: CapacitySearch) -> Iterator[Notice]:
    case = search.at_limit.study.scenario if search.at_limit else search.case
    if search.is_pooled:
        yield doubt("capacity-is-pooled", kpi=case.run.kpi)
    if unlike := next(unlike_a_year(case, {*case.classes}), None):
        yield doubt("capacity-of-a-period", remedy=unlike.remedy, days=case.days)
    if closed := sorted({name for name, _ in one_off_closures(case)}):
        yield doubt("capacity-with-closure", places=closed)
    if (listed := [name for name, ships in case.ships.items() if ships.table]) and case.days < _ALL_YEAR_DAYS:
        yield doubt("list-taken-as-a-year", classes=listed, days=case.days)
    if search.fills_liners and search.outcome == NOT_REACHED:
        yield doubt("capacity-of-full-liners", share=MOST_ROLLED)


def _on_hidden_classes(search: CapacitySearch, limit: float) -> Iterator[Notice]:
    """A class that has only some of its group's berths can fare far worse than the group's mean."""
    kpi = search.case.run.kpi
    if not search.at_limit or not is_level_of_service(kpi) or KPIS[kpi].more_is_better or kpi == OCCUPANCY:
        return
    usable, by_class = berths_by_class(search.case), data_of(search.at_limit.study).results[0].by_ship_class
    for group in search.groups:
        for name in (name for name in group.classes if usable[name] < set(group.berths)):
            found = by_class[name][kpi]
            if (mean := found["mean"] or 0) > _FAR_PAST * limit and (found["low"] or mean) > limit:
                yield doubt("class-past-the-limit", name=name, kpi=kpi, value=mean)


def _with_changes(
    scenario: Scenario, results: list[CapacityResult], searches: list[CapacitySearch]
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
        change = difference(_scales(search) - _scales(searches[pair.other]), sum(map(bool, pairs))) if is_like else None
        yield replace(unpaired, compared_with=keys[pair.other], same_traffic=is_like, change=change)


def _with_all_waiting(case: Scenario) -> Scenario:
    changes = {f"ships.{name}.diverts_after_h": None for name in diverting_classes(case)}
    return case.changed(changes) if changes else case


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
