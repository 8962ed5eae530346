"""The search for the traffic at which the first group of berths passes a limit, for one case under one policy."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import isfinite, log

import numpy as np
from scipy.special import expit

from ....policies.errors import InputError
from ....scenarios.scenario import Scenario
from ....scenarios.schema.distributions import Floats
from ....scenarios.schema.keys import has_harbour_parts
from ....scenarios.world.estimates.load import preview
from ....scenarios.world.estimates.shared_berths import SharedBerths, shared_berths
from ....scenarios.world.traffic.rotations import rotations_of
from ...measures.kpis import DIVERSION_KPIS, KPIS, OVERALL, mean_of_known
from ..analysis.group_kpis import OCCUPANCY, is_level_of_service, occupancy_of, of_calls, of_classes
from ..analysis.overload import load_is_exact
from ..design import Design
from ..runner import Execution, ReplicationRange, run_design
from ..study import Study, data_of
from ..study_data import StudyData

FOUND, NOT_REACHED, ALWAYS_PASSED = "found", "not reached", "passed at any traffic"
_LOWEST, _HIGHEST = -4.6, 3.5
"""The search runs over the log-odds of the load, from 1% to 97%. A wait's logarithm is nearly straight in it."""
_PILOT_REPLICATIONS, _PILOT_STEPS, _BRACKET = 10, 6, 0.3
_MOST_TRIES, _NEAR = 8, 0.01
_MOST_DIVERTING_LOAD = 2
"""A limit on the ships that go elsewhere can lie beyond a load of 100%, so its search covers this many times more."""
_LEAST_SCALE, _MOST_SCALE = 0.001, 1000.0
_CEILING_REPLICATIONS, _CEILING_MARGIN, _CEILING_STEPS, _CEILING_PRECISION = 5, 1.03, 6, 1.005
MOST_ROLLED = 0.02
"""Liners that leave more than this share of their boxes behind are full."""


@dataclass(frozen=True, eq=False)
class Point:
    """The runs at one level of traffic."""

    study: Study
    """With its KPIs alone."""
    values: list[Floats]
    """The KPI by replication, for each group that is judged."""

    @property
    def scale(self) -> float:
        return self.study.scenario.traffic_scale

    @property
    def leaves_boxes(self) -> bool:
        return any(
            (kpis["rolled_boxes"]["mean"] or 0) > MOST_ROLLED / (1 - MOST_ROLLED) * (kpis["loaded_boxes"]["mean"] or 0)
            for kpis in data_of(self.study).results[0].by_ship_class.values()
            if "rolled_boxes" in kpis
        )

    @property
    def is_full(self) -> bool:
        return bool(data_of(self.study).facts.overloads) or self.leaves_boxes


class CapacitySearch:
    """A few replications find the place. All of them then bracket it, and give each its own crossing by the slope."""

    def __init__(self, design: Design, execution: Execution, limit: float) -> None:
        self._design, self._execution, self._limit, self.case = design, execution, limit, design.scenario
        self._kpi, self._count = self.case.run.kpi, self.case.run.replications
        self._sign = -1 if KPIS[self._kpi].more_is_better and KPIS[self._kpi].unit in ("%", "moves/h") else 1
        self.groups = shared_berths(self.case)
        self.is_pooled = len(self.groups) > 1 and not is_level_of_service(self._kpi)
        self.points: dict[float, Point] = {}
        self.at_limit: Point | None = None
        self.scales: Floats = np.full(self._count, np.nan)
        self.first = 0
        """Which of the groups that are judged passes the limit first, or comes nearest to it."""
        self.fills_liners = False
        self.saturates_at = self._ceiling()
        self._full = self.saturates_at or min(_MOST_DIVERTING_LOAD * _estimated_ceiling(self.case), _MOST_SCALE)
        self.outcome = self._search()

    @property
    def group(self) -> SharedBerths | None:
        """The one that sets the answer, in a port with several."""
        return self.groups[self.first] if len(self.groups) > 1 and not self.is_pooled else None

    def run(self, scale: float, replications: int) -> Point:
        scale = min(max(scale, _LEAST_SCALE), _MOST_SCALE)
        scenario = self.case.changed({"traffic_scale": scale, "run.replications": min(replications, self._count)})
        design = replace(self._design, scenario=scenario, previews={"base": preview(scenario)})
        study = run_design(design, ReplicationRange.of(design), self._execution)
        data = data_of(study)
        kept = StudyData({"kpis": data.tables["kpis"].in_memory()}, data.facts)
        return Point(replace(study, _data=kept), self._values(study))

    def excess(self, values: Floats) -> float:
        """How far the mean is past the limit. Without ships it is nowhere near."""
        return self._sign * (mean - self._limit) if isfinite(mean := mean_of_known(values)) else -np.inf

    def _values(self, study: Study) -> list[Floats]:
        kpi, kpis, end_h = self._kpi, study.kpis, 24 * self.case.days
        if kpi == OCCUPANCY:
            return [occupancy_of(group.berths, kpis) for group in self.groups]
        if len(self.groups) == 1 or self.is_pooled:
            return [kpis.loc[kpis["by"] == OVERALL, kpi].to_numpy(float)]

        def of_group(group: SharedBerths) -> Floats:
            if kpi in DIVERSION_KPIS or not self.case.services.keys() & group.classes:
                return of_classes(kpi, group.classes, kpis, lambda: study.calls, end_h)
            calls = study.calls[study.calls["ship_class"].isin(group.classes) & (study.calls["port"] == group.port)]
            return of_calls(kpi, calls, study.scenario.run.replications, end_h)

        return [of_group(group) for group in self.groups]

    def _ceiling(self) -> float | None:
        """The traffic at which the runs show a queue that keeps growing, or full liners. The estimate is a first guess.

        None if ships that go elsewhere keep the port from it.
        """
        case, is_diverting = self.case, self._kpi in DIVERSION_KPIS
        guess = _estimated_ceiling(case, without_diverting=is_diverting)
        if is_diverting and guess >= min(_MOST_DIVERTING_LOAD * _estimated_ceiling(case), 0.99 * _MOST_SCALE):
            return None
        may_differ = case.quays or case.pools or case.yards or case.services or self._design.parts
        if (load_is_exact(case) and not may_differ) or guess >= 0.99 * _MOST_SCALE:
            return guess

        def is_full(scale: float) -> bool:
            try:
                point = self.run(scale, _CEILING_REPLICATIONS)
            except InputError:  # Such as more ships than a run may draw.
                return True
            self.fills_liners = point.leaves_boxes if point.is_full else self.fills_liners
            return point.is_full

        return _first_at(is_full, guess)

    def _search(self) -> str:
        below, above = _LOWEST, _HIGHEST
        for _ in range(_PILOT_STEPS):
            middle = (below + above) / 2
            below, above = (below, middle) if self._is_past(middle, _PILOT_REPLICATIONS) else (middle, above)
        step = _BRACKET
        below, above = max(below - step / 4, _LOWEST), min(above + step / 4, _HIGHEST)
        while self._is_past(below):
            if below == _LOWEST:
                self.first = self._worst(below)
                return ALWAYS_PASSED
            below, above, step = max(below - step, _LOWEST), below, 2 * step
        while not self._is_past(above):
            if above == _HIGHEST:
                self.first = self._worst(above)
                return NOT_REACHED
            below, above, step = above, min(above + step, _HIGHEST), 2 * step
        while above - below > _BRACKET + 1e-9:
            middle = (below + above) / 2
            below, above = (below, middle) if self._is_past(middle) else (middle, above)
        self._cross(below, above)
        return FOUND

    def _cross(self, below: float, above: float) -> None:
        """A KPI can jump, as where ships keep a timetable. The answer is then the last traffic that meets the limit."""
        slopes: dict[int, float] = {}
        for tries in range(_MOST_TRIES):
            past = [at for at, values in enumerate(self._point(above).values) if self.excess(values) > 0]
            guess, slope, self.first = min((*self._line(at, below, above), at) for at in past)
            slopes.setdefault(self.first, slope)
            guess = guess if tries < 2 else (below + above) / 2
            found = self._point(guess).values
            gaps = [self.excess(values) / self._tolerance(values) for values in found]
            if is_near := gaps[self.first] >= -1 and max(gaps) <= 1:
                break
            below, above = (below, guess) if self._is_past(guess) else (guess, above)
        self.at_limit = self._point(guess if is_near else below)
        crossings = guess - (self.at_limit.values[self.first] - self._limit) / slopes[self.first]
        if np.isnan(crossings).all():
            crossings = np.full(self._count, below)
        share = expit(np.clip(np.nanmean(crossings), below, above) if is_near else below)
        self.scales = self._full * share * (1 + (1 - share) * (crossings - np.nanmean(crossings)))

    def _line(self, group: int, below: float, above: float) -> tuple[float, float]:
        """Where the group's KPI should meet the limit, and its slope there."""
        first, last = (mean_of_known(self._point(odds).values[group]) for odds in (below, above))
        limit, width = self._limit, above - below
        if not isfinite(first):
            first = limit - (last - limit)
        if min(first, last, limit) > 0:
            return below + width * log(limit / first) / log(last / first), limit * log(last / first) / width
        return below + width * (limit - first) / (last - first), (last - first) / width

    def _tolerance(self, values: Floats) -> float:
        """Half a standard error, or a small share of the limit."""
        known = values[~np.isnan(values)]
        error = float(known.std(ddof=1)) / len(known) ** 0.5 if len(known) > 1 else 0.0
        return max(error / 2, _NEAR * abs(self._limit), 1e-9)

    def _worst(self, odds: float) -> int:
        return int(np.argmax([self.excess(values) for values in self._point(odds).values]))

    def _is_past(self, odds: float, replications: int | None = None) -> bool:
        return max(map(self.excess, self._point(odds, replications).values)) > 0

    def _point(self, odds: float, replications: int | None = None) -> Point:
        count = min(replications or self._count, self._count)
        if odds not in self.points or len(self.points[odds].values[0]) != count:
            self.points[odds] = self.run(self._full * float(expit(odds)), count)
        return self.points[odds]


def _first_at(is_full: Callable[[float], bool], guess: float) -> float:
    """The guess stands if the port is full just above it and not just below."""
    below, above, step = guess / _CEILING_MARGIN, guess * _CEILING_MARGIN, _CEILING_MARGIN**2
    if not is_full(above):
        for _ in range(_CEILING_STEPS):
            below, above, step = above, min(above * step, _MOST_SCALE), step**1.5
            if is_full(above):
                break
    elif is_full(below):
        for _ in range(_CEILING_STEPS):
            below, above, step = max(below / step, _LEAST_SCALE), below, step**1.5
            if not is_full(below):
                break
    else:
        return guess
    while above / below > _CEILING_PRECISION:
        middle = (below * above) ** 0.5
        below, above = (below, middle) if is_full(middle) else (middle, above)
    return below


def _estimated_ceiling(scenario: Scenario, without_diverting: bool = False) -> float:
    """The traffic at which a berth or a part is loaded to 100%, or liners are full or cannot keep their schedule."""
    if not (scenario.services or scenario.pools or has_harbour_parts(scenario)):  # The load is then in proportion.
        found = preview(scenario)
        load = found.unavoidable_load if without_diverting else found.peak_load
        return min(scenario.traffic_scale / max(load, 1e-9), _MOST_SCALE)

    def loads(scale: float) -> Iterator[float]:
        try:
            scaled = scenario.changed({"traffic_scale": scale})
            found = preview(scaled)
            yield found.unavoidable_load if without_diverting else found.limiting_load
            yield from (rotation.forecast_loads.max() / rotation.slots for rotation in rotations_of(scaled))
        except InputError:
            yield 1

    below, above = _LEAST_SCALE, _MOST_SCALE
    for _ in range(16):
        middle = (below * above) ** 0.5
        below, above = (middle, above) if max(loads(middle)) < 1 else (below, middle)
    return below
