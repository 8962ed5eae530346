"""From the KPIs of every run to the estimates of a summary."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...measures.intervals import Estimate, difference, estimate, within
from ...measures.kpis import BOUND, KPIS, OVERALL, RESOURCE, USE
from ...measures.record import GROUPINGS
from .lost_calls import COUNT_LOST_CALLS, tiers_of
from .ranking import ranks_of
from .result_types import KEYS, Rank, Result


@dataclass(frozen=True)
class CaseFacts:
    """What sets a case apart, and how heavily it is loaded."""

    case: str
    load: float
    overloaded: bool
    what_if: str
    vary: dict[str, Any]
    traffic_scale: float
    yearly_cost: float


@dataclass(frozen=True)
class HindsightBound:
    """The least mean wait that any policy could reach in a case, and each policy's paired distance from it."""

    case: str
    mean_wait_h: Estimate
    above_bound_h: dict[str, Estimate]


def results_of(kpis: pd.DataFrame) -> list[Result]:
    names = [name for name in KPIS if name in kpis]
    values, uses = kpis[names].to_numpy(float), kpis[USE].to_numpy(float) if USE in kpis else None
    keys = [key for key in KEYS if key in kpis]
    runs: dict[tuple[str, ...], dict[str, dict[str, np.ndarray]]] = {}
    groups = kpis.groupby([*keys, "by", "group"], sort=False).indices
    for (*key, by, group), rows in sorted(groups.items(), key=lambda item: item[1][0]):
        runs.setdefault(tuple(key), {}).setdefault(by, {})[group] = rows
    baseline = values[next(iter(runs.values()))[OVERALL][OVERALL]]
    groupings = [by for by in GROUPINGS if any(by in run for run in runs.values())]

    def estimates(rows: np.ndarray) -> dict[str, Estimate]:
        return {
            name: within(estimate(sample), *KPIS[name].extent)
            for name, sample in zip(names, values[rows].T, strict=True)
        }

    results = []
    for key, run in runs.items():
        changes = zip(names, (values[run[OVERALL][OVERALL]] - baseline).T, strict=True)
        result: dict[str, Any] = dict(zip(keys, key, strict=True)) | {
            "replications": len(baseline),
            "kpis": estimates(run[OVERALL][OVERALL]),
            "versus_baseline": {name: difference(change, len(runs) - 1) for name, change in changes},
        }
        for by in groupings:
            result[f"by_{by}"] = {group: estimates(rows) for group, rows in run.get(by, {}).items()}
        if uses is not None:
            result["resources"] = {name: within(estimate(uses[at]), 0) for name, at in run.get(RESOURCE, {}).items()}
        results.append(Result(**result))
    return results


def ranking_of(kpis: pd.DataFrame, kpi: str, cases: list[CaseFacts], leagues: Mapping[str, int]) -> list[Rank]:
    """In the order of the results. Less traffic is no achievement, so only cases with the same traffic compete.

    Nor is losing ships or cargo, so a result that loses more of them ranks behind one that loses fewer.
    """
    runs, by_name = list(runs_in(kpis)), {case.case: case for case in cases}
    samples, run_cases = [rows[kpi].to_numpy(float) for _, rows in runs], [by_name[key["case"]] for key, _ in runs]
    traffic = [leagues[case.case] for case in run_cases]
    tiers = tiers_of([rows for _, rows in runs], traffic) if kpi not in COUNT_LOST_CALLS else None
    ranks = ranks_of([-values if KPIS[kpi].more_is_better else values for values in samples], traffic, tiers)
    if len(set(traffic)) > 1:
        for league in dict.fromkeys(traffic):
            rivals = [at for at in range(len(runs)) if traffic[at] == league]
            first = next((at for at in rivals if _is_unchanged(run_cases[at], cases[0])), rivals[0])
            for at in rivals:
                change = None if at == first else difference(samples[at] - samples[first], len(rivals) - 1)
                ranks[at] = replace(ranks[at], at_same_traffic=change)
    return ranks


def _is_unchanged(case: CaseFacts, base: CaseFacts) -> bool:
    """Whether it differs from the base case in its traffic alone."""
    traffic = {"traffic_scale": None}
    return case.what_if == base.what_if and case.vary | traffic == base.vary | traffic


def bounds_of(kpis: pd.DataFrame) -> list[HindsightBound]:
    bounds: dict[str, HindsightBound] = {}
    for key, rows in runs_in(kpis):
        least = HindsightBound(key["case"], within(estimate(rows[BOUND].to_numpy()), 0), {})
        room = within(estimate((rows["mean_wait_h"] - rows[BOUND]).to_numpy()), 0)
        bounds.setdefault(key["case"], least).above_bound_h[key["policy"]] = room
    return list(bounds.values())


def runs_in(kpis: pd.DataFrame, by: str = OVERALL) -> Iterator[tuple[dict[str, str], pd.DataFrame]]:
    keys = [key for key in KEYS if key in kpis]
    for key, rows in kpis[kpis["by"] == by].groupby(keys, sort=False):
        yield dict(zip(keys, key, strict=True)), rows
