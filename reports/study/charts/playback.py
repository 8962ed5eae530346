"""The data with which a report plays the first replication, two results side by side."""

from typing import Any

import pandas as pd

from ....scenarios.schema.keys import is_listed
from ....scenarios.world.layout import sites_of
from ....sim.measures.record import is_measured
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.study import Study, data_of
from ...common.figures import colour, rounded
from ...wording.titles import Titles

_MOST_CALLS = 1500


def playback_of(study: Study, results: dict[str, Result], traces: dict[str, pd.DataFrame]) -> dict[str, Any] | None:
    """It covers the measured period, or as much of it as has room."""
    scenario, cases = study.scenario, study.scenario.cases()
    arrivals = [traces[name]["arrived_h"] for name in results]
    end_h = min(
        [
            24 * data_of(study).facts.traced_days,
            *(a.iloc[_MOST_CALLS] for a in arrivals if len(a) > _MOST_CALLS),
        ]
    )
    if not any((arrived_h <= end_h).any() for arrived_h in arrivals) or end_h <= 0:
        return None
    if is_listed(scenario) and end_h == 24 * scenario.days:  # A short list is watched until its last ship has left.
        end_h = max(traces[name]["departed_h"].fillna(end_h).max() for name in results if len(traces[name]))
    titles = Titles.of(scenario)
    classes = list(dict.fromkeys(name for result in results.values() for name in cases[result.case].classes))
    runs = []
    for name, result in results.items():
        sites, calls = sites_of(cases[result.case].places), traces[name][traces[name]["arrived_h"] <= end_h]
        runs.append(
            {
                "name": name,
                "berths": [{"name": titles.member(site.name), "quay_m": site.quay_m} for site in sites],
                "has_fairway": bool(cases[result.case].fairway),
                "calls": _columns(calls, classes, [site.name for site in sites], 24 * scenario.days),
            }
        )
    names, baseline = list(results), next(iter(results.values()))
    rivals = sorted(names[1:], key=lambda name: (results[name].case != baseline.case, results[name].rank or 0))
    return {
        "end_h": float(end_h),
        "start": scenario.start and scenario.start.isoformat(),
        "classes": [{"name": titles.member(name), "colour": colour(at)} for at, name in enumerate(classes)],
        "runs": runs,
        "shown": [0, *(names.index(name) for name in rivals[:1])],
    }


def _columns(calls: pd.DataFrame, classes: list[str], berths: list[str], end_h: float) -> dict[str, list[Any]]:
    def column(name: str) -> pd.Series:
        return calls[name].fillna(0) if name in calls else pd.Series(0.0, calls.index)

    times_h = {name: calls[name] for name in ("arrived_h", "ready_h", "berthed_h", "departed_h")}
    times_h |= {"anchored_h": calls["arrived_h"] + column("slowed_h"), "passage_h": column("wait_passage_h")}
    return {name: rounded(hours, 4) for name, hours in times_h.items()} | {
        "call": calls["call"].tolist(),
        "ship": calls["ship"].fillna("").tolist() if "ship" in calls else [],
        "ship_class": pd.Index(classes).get_indexer(calls["ship_class"]).tolist(),
        "berth": pd.Index(berths).get_indexer(calls["berth"]).tolist(),
        "position_m": rounded(column("position_m"), 1),
        "length_m": rounded(column("length_m"), 1),
        "measured": is_measured({"arrived_h": calls["due_h"].to_numpy()}, end_h).astype(int).tolist(),
    }
