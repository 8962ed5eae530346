"""Where a service fits best: a study whose what-ifs try its window through its cycle."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ....policies.errors import InputError, refusal, suggest
from ....policies.notices import Notice, Severity, Term, at, doubt, note, setting, term
from ....policies.plain_data import HIDDEN, as_json, notices_as_json
from ....scenarios.scenario import Scenario, variants_of
from ....scenarios.schema.keys import BASE_CASE, berth_windows, traffic_scale_of
from ....scenarios.world.berth_windows.template import BerthTemplate
from ...engine.prices import ship_day_of
from ...measures.intervals import Estimate, difference, estimate, within
from ...measures.kpis import DIVERTED, KPIS
from ...parts.user_part import PartLike
from ..analysis.group_kpis import is_level_of_service, of_classes
from ..analysis.results import runs_in
from ..analysis.savings import Accounts, notices_on, saving_between
from ..checks import study as checks
from ..design import Design, design_of
from ..runner import Execution, ReplicationRange, run_design
from ..study import Study, data_of, summary_of
from ..title_terms import TitleTerms

_USUAL_TRIES, _MOST_TRIES = 14, 200
_WAIT, _STAYS = "mean_wait_h", ("mean_in_port_h", "mean_at_berth_h")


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
    """Of the other ships alone, so that both sides have the same ships."""

    kpi: str
    estimate: Estimate
    change: Estimate
    """The paired change that the service makes to them at its best hour."""
    added_ship_days_a_year: Estimate | None
    added_cost_a_year: Estimate | None
    """None unless every class that it affects has a price."""
    loses_ships: bool
    """Whether it changes how many go elsewhere, which leaves the KPI with other ships on each side."""
    notices: list[Notice] = field(metadata=HIDDEN)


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
    slower_h: list[float] = field(metadata=HIDDEN)
    """The hours that are as good by the KPI, but keep ships longer at the berth and in port."""
    without: WithoutService | None
    notices: list[Notice] = field(metadata=HIDDEN)
    title: Term = field(metadata=HIDDEN)
    """That of `case`."""
    scenario: Scenario = field(metadata=HIDDEN)
    """With the service at its best hour."""
    template: BerthTemplate = field(metadata=HIDDEN)

    @property
    def is_withheld(self) -> bool:
        """Whether even the best hour is no answer."""
        return any(notice.severity == Severity.BLOCKING for notice in self.notices)

    def at(self, hour: float) -> TriedHour:
        return next(tried for tried in self.hours if tried.hour == hour)

    def summary(self) -> dict[str, Any]:
        return {**as_json(self), "withheld": self.is_withheld, **notices_as_json(self.notices)}


def search_windows(
    scenario: Scenario, service: str, policy: str, step_h: float | None, execution: Execution, **run: Any
) -> WindowSearch:
    """`service` may be one that a what-if adds. Its ships meet the same luck at every hour.

    Hours are real ones, which for a timetable depend on the traffic. Of the hours that cannot be told from the first in
    rank, the best leaves fewest windows without room and does not slow the work.
    """
    name, case = _case_with(scenario, service)
    timetable = case.ships[service].timetable if service in case.ships else None
    scale = traffic_scale_of(case, service) if timetable else 1
    every_h = timetable.every_h / scale if timetable else case.services[service].every_h
    first_h = (min(timetable.at_h) / scale if timetable else case.services[service].at_h) % every_h
    stated_h = round(first_h, 2)
    step_h = every_h / _USUAL_TRIES if step_h is None else step_h
    if not every_h / _MOST_TRIES <= step_h < every_h:
        raise refusal(
            "slot-step-out-of-range", setting("step"), least_h=every_h / _MOST_TRIES, every_h=every_h, step_h=step_h
        )
    hours = sorted({stated_h, *np.arange(0, every_h - 1e-6, step_h).round(2).tolist()})
    moved = {f"hour {hour:g}": _moved(case, service, scale * (hour - first_h) * (hour != stated_h)) for hour in hours}
    base = case.changed(moved[f"hour {stated_h:g}"])
    names = [BASE_CASE if hour == stated_h else f"hour {hour:g}" for hour in hours]
    tries = Scenario(
        **base.to_dict() | _prices(scenario, case), what_if={key: keys for key, keys in moved.items() if key in names}
    )
    stowage = [case.run.stowage[0]] if case.services else None
    design = design_of(tries, [policy], stowage, **run)
    study = run_design(design, ReplicationRange.of(design), execution)

    kpi, by_case = design.scenario.run.kpi, {tried.name: tried for tried in design.cases}
    results = {result.case: result for result in summary_of(study).results}
    samples = {key["case"]: rows[kpi].to_numpy(float) for key, rows in runs_in(data_of(study).kpis)}
    overloaded = {found.result["case"] for found in data_of(study).facts.overloads or ()}
    sound = [key for key in names if key not in overloaded] or names
    rivals = [key for key in sound if results[key].as_good_as_best] or [min(sound, key=lambda k: results[k].rank or 0)]
    fewest = min(len(by_case[key].berth_template.clashes) for key in rivals)
    fitting = [key for key in rivals if len(by_case[key].berth_template.clashes) == fewest]
    slower = _slower(fitting, data_of(study).kpis)
    best = min(fitting, key=lambda key: (key in slower, results[key].rank or 0))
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
    best_h, template = hours[names.index(best)], by_case[best].berth_template
    without = _without(design, service, study, best, execution, run.get("parts", ()))
    notices = [*_on_fit(entries, best_h, template), *_on_the_best(design, study, best)]
    if without:
        notices += [at(term("with-service", service=service), notice) for notice in without.notices]
    elif len(case.classes) > 1:
        notices.append(doubt("no-port-without-service", service=service))
    if scale != 1:
        notices.append(note("slot-hours-are-scaled", service=service, every_h=every_h, at_h=scale * best_h))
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
        slower_h=[hour for hour, key in zip(hours, names, strict=True) if key in slower],
        without=without,
        notices=notices,
        title=TitleTerms.of(scenario).case(name),
        scenario=by_case[best].scenario,
        template=template,
    )


def _slower(cases: list[str], kpis: pd.DataFrame) -> set[str]:
    """Ships that share cranes can work more slowly at an hour at which they wait no longer."""
    hours = {key["case"]: rows[list(_STAYS)].to_numpy(float) for key, rows in runs_in(kpis)}
    quickest = hours[min(cases, key=lambda case: hours[case][:, 0].mean())]
    lows = {case: [difference(gap, len(cases))["low"] for gap in (hours[case] - quickest).T] for case in cases}
    return {case for case in cases if all((low or 0) > 1e-6 for low in lows[case])}


def _prices(scenario: Scenario, case: Scenario) -> dict[str, Any]:
    """An investment case with only its price of a ship's day, since its growth may name the service."""
    return {"investment": {"ship_day": ship_day}} if (ship_day := ship_day_of(scenario, case)) else {}


def _on_the_best(design: Design, study: Study, best: str) -> Iterator[Notice]:
    """The checks of any study. What is wrong at another hour is no fault of the answer."""
    cases, places = {best: design.scenario.cases()[best]}, {best: None}
    overloads = [found for found in data_of(study).facts.overloads or () if found.result["case"] == best]
    yield from (notice for agent in design.stowers for notice in agent.notices)
    yield from checks.without_windows(cases, design.agents)
    yield from checks.on_cases(cases, design.previews, places)
    yield from (notice for notice in study.notices if notice.code == "far-from-observed")
    yield from checks.on_runs(cases, design.previews, study.kpis[study.kpis["case"] == best], places, overloads)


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


def _without(
    design: Design, service: str, study: Study, best: str, execution: Execution, parts: Sequence[PartLike]
) -> WithoutService | None:
    try:
        port = _port_without(design.scenario, service)
        stowers = design.stowers if port.services else None
        alone = design_of(port, design.agents, stowers, parts=parts, kpi=_WAIT)  # type: ignore[arg-type]
    except InputError:  # It may be the only class, or other keys may need it.
        return None
    sides = [(run_design(alone, ReplicationRange.of(alone), execution), BASE_CASE), (study, best)]
    kpi = design.scenario.run.kpi
    kpi = kpi if is_level_of_service(kpi) and kpi in sides[0][0].kpis else _WAIT
    before, after = (_of_the_others(port, kpi, *side) for side in sides)
    if np.isnan(before).all():
        kpi, (before, after) = _WAIT, (_of_the_others(port, _WAIT, *side) for side in sides)
    saving = saving_between(*(_accounts(port, *side) for side in sides))
    codes = {gap.notice.code for gap in saving.gaps}
    is_priced = not any(code.endswith("-unpriced") for code in codes)
    return WithoutService(
        kpi=kpi,
        estimate=within(estimate(before), *KPIS[kpi].extent),
        change=difference(after - before),
        added_ship_days_a_year=None if saving.is_void else difference(-saving.ship_days),
        added_cost_a_year=difference(-saving.money)
        if saving.money is not None and is_priced and not saving.is_void
        else None,
        loses_ships=not _lost_calls(port, *sides[0]).equals(_lost_calls(port, *sides[1])),
        notices=notices_on(saving, None, 0),
    )


def _port_without(tries: Scenario, service: str) -> Scenario:
    keys = {key: value for key, value in tries.to_dict().items() if key != "what_if"}
    del keys["ships" if service in tries.ships else "services"][service]
    for group in (group for section in ("berths", "quays") for group in keys.get(section, {}).values()):
        if "accepts" in group:
            group["accepts"] = [name for name in group["accepts"] if name != service]
        if isinstance(group.get("speed"), dict):
            group["speed"].pop(service, None)
    for pool in (pool for pool in keys.get("pools", {}).values() if isinstance(pool.get("need"), dict)):
        pool["need"].pop(service, None)
    return Scenario(**keys)


def _rows(port: Scenario, study: Study, case: str) -> pd.DataFrame:
    """The KPIs of the classes of `port`."""
    kpis = study.kpis
    return kpis[(kpis["case"] == case) & (kpis["by"] == "ship_class") & kpis["group"].isin(port.classes)]


def _of_the_others(port: Scenario, kpi: str, study: Study, case: str) -> np.ndarray:
    calls, kpis = data_of(study).tables["calls"], study.kpis[study.kpis["case"] == case]
    return of_classes(kpi, port.classes, kpis, lambda: calls.frame([{"case": case}]), 24 * port.days)


def _lost_calls(port: Scenario, study: Study, case: str) -> pd.Series:
    rows = _rows(port, study, case).reindex(columns=["replication", DIVERTED], fill_value=0.0)
    return rows.groupby("replication")[DIVERTED].sum()


def _accounts(port: Scenario, study: Study, case: str) -> Accounts:
    overloads = (found for found in data_of(study).facts.overloads or () if found.result["case"] == case)
    overloaded = frozenset(name for found in overloads for name in found.classes)
    return Accounts.of(port, _rows(port, study, case), ship_day_of(port, port), overloaded)
