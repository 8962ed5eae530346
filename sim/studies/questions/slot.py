"""Where a service fits best: a study whose what-ifs try its window through its cycle."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....policies.errors import InputError, refusal, suggest
from ....policies.notices import Notice, Term, doubt, setting
from ....policies.plain_data import HIDDEN, as_json, notices_as_json
from ....scenarios.scenario import Scenario, variants_of
from ....scenarios.schema.keys import BASE_CASE, berth_windows
from ....scenarios.world.berth_windows.template import BerthTemplate
from ...measures.intervals import Estimate, difference
from ...measures.kpis import KPIS
from ..analysis.results import runs_in
from ..checks.berth_windows import on_windows
from ..design import Design, design_of
from ..runner import Execution, ReplicationRange, run_design
from ..study import data_of, summary_of
from ..title_terms import TitleTerms

_USUAL_TRIES, _MOST_TRIES = 14, 200


@dataclass(frozen=True)
class TriedHour:
    hour: float
    clashes: list[str]
    """A sentence for each window that does not fit."""
    kpis: dict[str, Estimate]
    service_kpis: dict[str, Estimate]
    rank: int | None
    behind_best: Estimate | None
    as_good_as_best: bool | None


@dataclass(frozen=True)
class WithoutService:
    estimate: Estimate
    change: Estimate
    """The paired change that the service makes at its best hour."""


@dataclass(frozen=True, eq=False)
class WindowSearch:
    service: str
    case: str
    policy: str
    kpi: str
    more_is_better: bool
    every_h: float
    stated_h: float
    best_h: float
    replications: int
    stated_less_best: Estimate
    hours: list[TriedHour]
    without: WithoutService | None
    notices: list[Notice] = field(metadata=HIDDEN)
    title: Term = field(metadata=HIDDEN)
    """That of `case`."""
    scenario: Scenario = field(metadata=HIDDEN)
    """With the service at its best hour."""
    template: BerthTemplate = field(metadata=HIDDEN)

    def at(self, hour: float) -> TriedHour:
        return next(tried for tried in self.hours if tried.hour == hour)

    def summary(self) -> dict[str, Any]:
        return {**as_json(self), **notices_as_json(self.notices)}


def search_windows(
    scenario: Scenario, service: str, policy: str, step_h: float | None, execution: Execution, **run: Any
) -> WindowSearch:
    """`service` may be one that a what-if adds. Its ships meet the same luck at every hour.

    Of the hours that cannot be told from the first in rank, the best leaves fewest windows without room.
    """
    name, case = _case_with(scenario, service)
    timetable = case.ships[service].timetable if service in case.ships else None
    every_h = timetable.every_h if timetable else case.services[service].every_h
    stated_h = (min(timetable.at_h) if timetable else case.services[service].at_h) % every_h
    step_h = every_h / _USUAL_TRIES if step_h is None else step_h
    if not every_h / _MOST_TRIES <= step_h < every_h:
        raise refusal(
            "slot-step-out-of-range", setting("step"), least_h=every_h / _MOST_TRIES, every_h=every_h, step_h=step_h
        )
    hours = sorted({stated_h, *np.arange(0, every_h - 1e-6, step_h).round(2).tolist()})
    moved = {f"hour {hour:g}": _moved(case, service, hour - stated_h) for hour in hours}
    base = case.changed(moved[f"hour {stated_h:g}"])
    names = [BASE_CASE if hour == stated_h else f"hour {hour:g}" for hour in hours]
    tries = Scenario(**base.to_dict(), what_if={key: changes for key, changes in moved.items() if key in names})
    stowage = [case.run.stowage[0]] if case.services else None
    design = design_of(tries, [policy], stowage, **run)
    study = run_design(design, ReplicationRange.of(design), execution)

    kpi, by_case = design.scenario.run.kpi, {tried.name: tried for tried in design.cases}
    results = {result.case: result for result in summary_of(study).results}
    samples = {key["case"]: rows[kpi].to_numpy(float) for key, rows in runs_in(data_of(study).kpis)}
    rivals = [key for key in names if results[key].as_good_as_best] or names
    best = min(rivals, key=lambda key: (len(by_case[key].berth_template.clashes), results[key].rank or 0))
    entries = [
        TriedHour(
            hour=hour,
            clashes=by_case[result.case].berth_template.clashes,
            kpis=result.kpis,
            service_kpis=result.by_ship_class[service],
            rank=result.rank,
            behind_best=result.behind_best,
            as_good_as_best=result.as_good_as_best,
        )
        for hour, result in zip(hours, (results[key] for key in names), strict=True)
    ]
    best_h, template, of_templates = hours[names.index(best)], by_case[best].berth_template, set(on_windows(design))
    return WindowSearch(
        service=service,
        case=name,
        policy=design.agents[0].label,
        kpi=kpi,
        more_is_better=KPIS[kpi].more_is_better,
        every_h=every_h,
        stated_h=stated_h,
        best_h=best_h,
        replications=design.scenario.run.replications,
        stated_less_best=difference(samples[BASE_CASE] - samples[best], len(names) - 1),
        hours=entries,
        without=_without(design, service, samples[best], execution),
        notices=[*_on_fit(entries, best_h, template), *(one for one in study.notices if one not in of_templates)],
        title=TitleTerms.of(scenario).case(name),
        scenario=by_case[best].scenario,
        template=template,
    )


def _on_fit(entries: list[TriedHour], best_h: float, template: BerthTemplate) -> Iterator[Notice]:
    fitting = [int(tried.hour) if tried.hour % 1 == 0 else tried.hour for tried in entries if not tried.clashes]
    if template.notices:
        yield doubt(
            "template-fits-at-other-hours" if fitting else "template-fits-at-no-hour",
            hours=fitting,
            hour=best_h,
            clash=template.notices[0],
        )


def _case_with(scenario: Scenario, service: str) -> tuple[str, Scenario]:
    """The first case in which it holds a window."""
    cases = {name: variant.scenario for name, variant in variants_of(scenario).items()}
    for name, case in cases.items():
        if service in berth_windows(case):
            return name, case
    known = dict.fromkeys(name for case in cases.values() for name in case.classes)
    if service in known:
        raise refusal("service-without-window", setting("service"), service=service)
    raise refusal("unknown-slot-service", setting("service"), service=service, suggestion=suggest(service, known))


def _moved(case: Scenario, service: str, by_h: float) -> dict[str, Any]:
    """The keys that move all its calls. It gives up any stated place, which may be taken at other hours."""
    window = berth_windows(case)[service]
    freed = {key: None for key in ("berth", "position_m") if key in window.berth_terms}
    if service in case.services:
        line = case.services[service]
        return {"services": {service: {"at_h": round((line.at_h + by_h) % line.every_h, 6), "window": freed}}}
    timetable = case.ships[service].timetable
    assert timetable is not None
    at_h = [round(hour + by_h, 6) % timetable.every_h for hour in timetable.at_h]
    return {"ships": {service: {"timetable": {"at_h": at_h}, "window": freed}}}


def _without(design: Design, service: str, best: np.ndarray, execution: Execution) -> WithoutService | None:
    base, kpi = design.scenario.cases()[BASE_CASE], design.scenario.run.kpi
    with suppress(InputError):  # It may be the only class, or other keys may name it.
        port = base.changed({f"{'ships' if service in base.ships else 'services'}.{service}": None})
        alone = design_of(port, design.agents, design.stowers if port.services else None)  # type: ignore[arg-type]
        study = run_design(alone, ReplicationRange.of(alone), execution)
        before = next(runs_in(data_of(study).kpis))[1][kpi].to_numpy(float)
        return WithoutService(data_of(study).results[0].kpis[kpi], difference(best - before))
    return None
