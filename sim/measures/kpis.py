"""The measures of one run or one log, overall and by class and berth. All derive from the record of calls."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, replace
from math import isnan
from typing import Any

import numpy as np

from ...policies.errors import refusal, suggest
from ...policies.notices import Term
from ...scenarios.schema.distributions import Floats
from .record import AT_BERTH_CAUSES, CAUSES, Record, is_measured
from .totals import HALVES

OVERALL = "all"
RESOURCE, USE = "resource", "use"
"""Beside a run's KPIs: a row for each crane set, pool, segment and yard, with the share of it in use."""
BOUND = "bound_mean_wait_h"
"""Beside a run's KPIs, on request: the least mean wait that any policy could reach."""
DIVERSION_KPIS = DIVERTED, DIVERTED_SHARE, LOST_CALL_COST = "diverted_calls", "diverted_share", "lost_call_cost"


PartKpis = Callable[[Mapping[str, Floats]], Mapping[str, float]]
_NO_KPI_READS = ("announced_h", "ready_h")


class Sample:
    """Some calls of a run. `sample["wait_h"]` is a column of those that arrived in the measured period."""

    def __init__(self, columns: dict[str, Floats], end_h: float, berths: int) -> None:
        self.columns, self.end_h, self.berths = columns, end_h, berths
        self._measured = is_measured(columns, end_h)
        self._selected: dict[str, Floats] = {}
        self.left = (columns["departed_h"] >= 0) & (columns["departed_h"] <= end_h)
        self.at_berth_h, self.wait_h = (
            mean_of_known(self["departed_h"] - self["berthed_h"]),
            mean_of_known(self["wait_h"]),
        )
        waits_h = np.sort(self["wait_h"])
        self.wait_quantiles = [_quantile(waits_h, share) for share in (0.5, 0.95, 1)]

    def __getitem__(self, column: str) -> Floats:
        if column not in self._selected:
            self._selected[column] = self.columns[column][self._measured] if column in self.columns else np.array([])
        return self._selected[column]

    def mean_present(self, first: str, last: str, size: Floats | float = 1.0) -> float:
        """How many ships, measured or not, were between two timestamps on average over the period."""
        hours = self._clipped(last) - self._clipped(first)
        return float(np.add.reduce(size * hours)) / self.end_h

    def _clipped(self, column: str) -> Floats:
        return np.maximum(np.fmin(self.columns[column], self.end_h), 0)


@dataclass(frozen=True)
class Kpi:
    unit: str
    """h, %, t, moves/h, or nothing. A share is stored from 0 to 1 and shown as a percentage."""
    measure: Callable[[Sample], float] | None = None
    """None for those of ships that go elsewhere, which are not in a sample of calls."""
    needs: str = "wait_h"
    """It is measured only where the record has this column."""
    more_is_better: bool = False
    least: float = 0.0
    name: str = ""
    title: Term | None = None
    """For one that a user's part brings."""

    @property
    def term(self) -> Term:
        return self.title or Term(f"kpi.{self.name}")

    @property
    def label(self) -> str:
        return str(self.term)

    @property
    def extent(self) -> tuple[float, float]:
        return self.least, 1.0 if self.unit == "%" else np.inf


def mean_of_known(values: np.ndarray) -> float:
    if len(values) and not isnan(total := float(np.add.reduce(values))):
        return total / len(values)
    known = values[~np.isnan(values)]
    return float(known.sum()) / len(known) if len(known) else np.nan


def _quantile(ordered: Floats, share: float) -> float:
    if not len(ordered):
        return np.nan
    below, beyond = divmod(share * (len(ordered) - 1), 1)
    low = float(ordered[int(below)])
    return low + beyond * (float(ordered[int(below) + 1]) - low) if beyond else low


def _total(values: np.ndarray) -> float:
    return np.nan if np.isnan(values).all() else float(np.nansum(values))


def _liner_at_berth_h(sample: Sample) -> float:
    return mean_of_known((sample["departed_h"] - sample["berthed_h"])[~np.isnan(sample["rehandles"])])


def _ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom > 0 else np.nan


def _queue_over_handling(sample: Sample) -> float:
    """Without the hours that a ship would take in an empty port: getting ready, and its passage."""
    unavoidable_h = sample["wait_readiness_h"] + (sample["wait_passage_h"] if "wait_passage_h" in sample.columns else 0)
    return _ratio(mean_of_known(np.maximum(sample["wait_h"] - unavoidable_h, 0)), sample.at_berth_h)


def _on_arrival(sample: Sample) -> float:
    """A ship that goes straight in has not waited, although its passage counts in `wait_h`."""
    is_prompt = sample["wait_h"] == 0
    if "wait_passage_h" in sample.columns:
        is_prompt = sample["wait_h"] - sample["wait_passage_h"] < 1e-7
    return _ratio(int(np.count_nonzero(is_prompt)), len(is_prompt))


def _longest_queue(sample: Sample) -> float:
    """It is longest at the start, or as a ship arrives."""
    joins_h, leaves_h = (np.sort(sample.columns[key], kind="stable") for key in ("arrived_h", "berthed_h"))
    first, last = joins_h.searchsorted(0, "right"), joins_h.searchsorted(sample.end_h)
    moments_h = np.concatenate([[0], joins_h[first:last]])
    return float((np.arange(first, last + 1) - leaves_h.searchsorted(moments_h, "right")).max())


def _occupancy(sample: Sample) -> float:
    """A quay counts as one berth, of which a ship takes its share of the length."""
    return sample.mean_present("berthed_h", "departed_h", sample.columns.get("berth_share", 1.0)) / sample.berths


def _handled(sample: Sample, column: str) -> float:
    amount = sample.columns[column]
    return np.nan if np.isnan(amount).all() else float(np.nansum(amount[sample.left]))


def _berth_productivity(sample: Sample) -> float:
    """Moves for each hour that a container ship lies at its berth."""
    moves, stay_h = sample["moves"], sample["departed_h"] - sample["berthed_h"]
    done = ~np.isnan(moves + stay_h)
    return _ratio(moves[done].sum(), stay_h[done].sum())


def _cause(cause: str) -> Kpi:
    return Kpi("h", lambda s: mean_of_known(s[f"wait_{cause}_h"]), f"wait_{cause}_h")


def _at_berth(cause: str) -> Kpi:
    column = f"at_berth_{cause}_h"
    return Kpi("h", lambda s: mean_of_known(s[column]), column)


_KPIS = {
    "calls": Kpi("", lambda s: len(s["wait_h"]), more_is_better=True),
    "unfinished_calls": Kpi("", lambda s: int(np.count_nonzero(np.isnan(s["departed_h"])))),
    DIVERTED: Kpi(""),
    DIVERTED_SHARE: Kpi("%"),
    LOST_CALL_COST: Kpi(""),
    "mean_wait_h": Kpi("h", lambda s: s.wait_h),
    "median_wait_h": Kpi("h", lambda s: s.wait_quantiles[0]),
    "p95_wait_h": Kpi("h", lambda s: s.wait_quantiles[1]),
    "max_wait_h": Kpi("h", lambda s: s.wait_quantiles[2]),
    "weighted_wait_h": Kpi("h", lambda s: _ratio((s["weight"] * s["wait_h"]).sum(), s["weight"].sum())),
    **{f"mean_wait_{cause}_h": _cause(cause) for cause in CAUSES},
    "mean_at_berth_h": Kpi("h", lambda s: s.at_berth_h),
    **{f"mean_at_berth_{cause}_h": _at_berth(cause) for cause in AT_BERTH_CAUSES},
    "mean_in_port_h": Kpi("h", lambda s: s.wait_h + s.at_berth_h),
    "wait_over_handling": Kpi("", lambda s: _ratio(s.wait_h, s.at_berth_h)),
    "queue_over_handling": Kpi("", _queue_over_handling, "wait_readiness_h"),
    "berthed_on_arrival": Kpi("%", _on_arrival, more_is_better=True),
    "mean_queue": Kpi("", lambda s: s.mean_present("arrived_h", "berthed_h")),
    "max_queue": Kpi("", _longest_queue),
    "berth_occupancy": Kpi("%", _occupancy),
    "throughput_calls": Kpi("", lambda s: int(np.count_nonzero(s.left)), more_is_better=True),
    "throughput_t": Kpi("t", lambda s: _handled(s, "cargo_t"), "cargo_t", more_is_better=True),
    "throughput_moves": Kpi("", lambda s: _handled(s, "moves"), "teu", more_is_better=True),
    "throughput_teu": Kpi("", lambda s: _handled(s, "teu"), "teu", more_is_better=True),
    "berth_productivity": Kpi("moves/h", _berth_productivity, "teu", more_is_better=True),
    "demurrage": Kpi("", lambda s: s["demurrage"].sum(), "demurrage"),
    "despatch": Kpi("", lambda s: s["despatch"].sum(), "despatch", more_is_better=True),
    "net_demurrage": Kpi("", lambda s: (s["demurrage"] - s["despatch"]).sum(), "despatch", least=-np.inf),
    "mean_anchor_h": Kpi("h", lambda s: mean_of_known(s["anchor_h"]), "anchor_h"),
    "mean_slowed_h": Kpi("h", lambda s: mean_of_known(s["slowed_h"]), "slowed_h"),
    "fuel_t": Kpi("t", lambda s: _total(s["fuel_t"]), "fuel_t"),
    "co2_t": Kpi("t", lambda s: _total(s["co2_t"]), "co2_t"),
    "mean_earliness_h": Kpi("h", lambda s: mean_of_known(s["earliness_h"]), "earliness_h"),
    "mean_lateness_h": Kpi("h", lambda s: mean_of_known(s["lateness_h"]), "lateness_h"),
    "share_in_window": Kpi("%", lambda s: mean_of_known(s["in_window"]), "in_window", more_is_better=True),
    "window_cost": Kpi("", lambda s: _total(s["window_cost"]), "window_cost"),
    "arrived_in_window": Kpi("%", lambda s: mean_of_known(s["punctual"]), "punctual", more_is_better=True),
    "left_on_time": Kpi("%", lambda s: mean_of_known(s["left_on_time"]), "punctual", more_is_better=True),
    "delay_by_others_h": Kpi("h", lambda s: mean_of_known(s["delay_by_others_h"]), "punctual"),
    "late_ship_wait_h": Kpi("h", lambda s: mean_of_known(s["wait_h"][s["punctual"] == 0]), "punctual"),
    "rehandles": Kpi("", lambda s: _total(s["rehandles"]), "rehandles"),
    "rehandles_per_call": Kpi("", lambda s: mean_of_known(s["rehandles"]), "rehandles"),
    "liner_at_berth_h": Kpi("h", _liner_at_berth_h, "rehandles"),
    "schedule_reliability": Kpi("%", lambda s: mean_of_known(s["on_time"]), "on_time", more_is_better=True),
    "mean_late_h": Kpi("h", lambda s: mean_of_known(s["late_h"]), "late_h"),
    "loaded_boxes": Kpi("", lambda s: _total(s["loaded_boxes"]), "loaded_boxes", more_is_better=True),
    "rolled_boxes": Kpi("", lambda s: _total(s["rolled_boxes"]), "rolled_boxes"),
    "hatch_rehandles": Kpi("", lambda s: _total(s["hatch_rehandles"]), "hatch_covers"),
    "hatch_covers": Kpi("", lambda s: _total(s["hatch_covers"]), "hatch_covers"),
    "longest_crane_moves": Kpi("", lambda s: mean_of_known(s["longest_crane_moves"]), "hatch_covers"),
    "mean_ballast_t": Kpi("t", lambda s: mean_of_known(s["ballast_t"]), "hatch_covers"),
    "sailed_outside_limits": Kpi("%", lambda s: mean_of_known(s["outside_limits"]), "hatch_covers"),
}
KPIS = {name: replace(kpi, name=name) for name, kpi in _KPIS.items()}


def measure(
    calls: Record, end_h: float, ports: Sequence[str | None], of_parts: Sequence[PartKpis] = ()
) -> list[dict[str, object]]:
    """One row of KPIs for all calls, and one for each class, berth and port. `ports` has each berth's."""
    columns = {key: column for key, column in calls.columns.items() if column.dtype == float}
    columns.setdefault("weight", np.ones(len(calls)))
    kpis = {name: kpi.measure for name, kpi in KPIS.items() if kpi.measure and kpi.needs in columns}

    def row(by: str, group: str, sample: Sample) -> dict[str, object]:
        found: dict[str, object] = {"by": by, "group": group} | {name: float(kpi(sample)) for name, kpi in kpis.items()}
        for of_part in of_parts:
            found |= of_part({key: sample[key] for key in sample.columns})
        return found

    rows = [row(OVERALL, OVERALL, Sample(columns, end_h, len(ports)))]
    for by, groups in calls.labels.items():
        for code, group in enumerate(groups):
            mine = np.flatnonzero(calls[by] == code)
            berths = {"berth": 1, "port": max(ports.count(group), 1)}.get(by, len(ports))
            if len(mine) == len(calls) and berths == len(ports):
                rows.append(rows[0] | {"by": by, "group": group})
            else:
                selected = {
                    key: values[mine] for key, values in columns.items() if of_parts or key not in _NO_KPI_READS
                }
                rows.append(row(by, group, Sample(selected, end_h, berths)))
    if calls.diverted is not None:
        gone = calls.diverted.measured(end_h)
        return [found | _diversions(gone, found) for found in rows]
    return rows


def _diversions(gone: Record, row: Mapping[str, Any]) -> dict[str, float]:
    """A ship that goes elsewhere has a class and a port, and no berth."""
    if row["by"] in gone.labels:
        gone = gone.only(gone[row["by"]] == gone.labels[row["by"]].index(row["group"]))
    elif row["by"] != OVERALL:
        return {}
    cost = {LOST_CALL_COST: float(gone[LOST_CALL_COST].sum())} if LOST_CALL_COST in gone.columns else {}
    return {DIVERTED: float(len(gone)), DIVERTED_SHARE: _ratio(len(gone), len(gone) + row["calls"]), **cost}


def require_measured(kpi: str, columns: Container[str]) -> None:
    if kpi not in (measured := [name for name in KPIS if name in columns]):
        raise refusal("kpi-not-measured", kpi=kpi, suggestion=suggest(kpi, measured))


def waits_by_half(measured: Record, end_h: float) -> dict[str, float]:
    is_late = measured["arrived_h"] >= end_h / 2
    return dict(zip(HALVES, (mean_of_known(measured["wait_h"][half]) for half in (~is_late, is_late)), strict=True))


def queue_steps(from_h: Floats, to_h: Floats) -> tuple[Floats, Floats]:
    """The moments at which the number of ships between two timestamps changes, and the number from then on."""
    joins, leaves = np.sort(from_h), np.sort(to_h[~np.isnan(to_h)])
    times_h = np.sort(np.concatenate([joins, leaves]), kind="stable")  # Merges two runs, far quicker than unique.
    times_h = times_h[np.diff(times_h, append=np.inf) != 0]
    return times_h, 1.0 * (np.searchsorted(joins, times_h, "right") - np.searchsorted(leaves, times_h, "right"))
