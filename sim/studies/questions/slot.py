"""Where a service fits best: a study whose what-ifs try its window through its cycle."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....policies.errors import InputError, suggest
from ....scenarios.scenario import Scenario, variants_of
from ....scenarios.schema.keys import BASE_CASE, berth_windows
from ....scenarios.world.berth_windows.template import BerthTemplate
from ...measures.intervals import difference
from ...measures.kpis import KPIS
from ..analysis.results import runs_in
from ..checks.berth_windows import on_windows
from ..design import Design, design_of
from ..runner import Execution, ReplicationRange, run_design
from ..study import data_of

_USUAL_TRIES, _MOST_TRIES = 14, 200


@dataclass(frozen=True)
class WindowSearch:
    scenario: Scenario
    """With the service at its best hour."""
    template: BerthTemplate
    summary: dict[str, Any]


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
        raise InputError(f"--step: must be from {every_h / _MOST_TRIES:.3g} to under {every_h:g} h, not {step_h:g}.")
    hours = sorted({stated_h, *np.arange(0, every_h - 1e-6, step_h).round(2).tolist()})
    moved = {f"hour {hour:g}": _moved(case, service, hour - stated_h) for hour in hours}
    base = case.changed(moved[f"hour {stated_h:g}"])
    names = [BASE_CASE if hour == stated_h else f"hour {hour:g}" for hour in hours]
    tries = Scenario(**base.to_dict(), what_if={key: changes for key, changes in moved.items() if key in names})
    stowage = [case.run.stowage[0]] if case.services else None
    design = design_of(tries, [policy], stowage, **run)
    study = run_design(design, ReplicationRange.of(design), execution)

    kpi, by_case = design.scenario.run.kpi, {own.name: own for own in design.cases}
    results = {result["case"]: result for result in study.summary()["results"]}
    samples = {key["case"]: rows[kpi].to_numpy(float) for key, rows in runs_in(data_of(study).kpis)}
    rivals = [key for key in names if results[key]["as_good_as_best"]] or names
    best = min(rivals, key=lambda key: (len(by_case[key].berth_template.clashes), results[key]["rank"] or 0))
    entries = [
        {"hour": hour, "clashes": by_case[key].berth_template.clashes, "kpis": results[key]["kpis"]}
        | {"service_kpis": results[key]["by_ship_class"][service]}
        | {field: results[key][field] for field in ("rank", "behind_best", "as_good_as_best")}
        for hour, key in zip(hours, names, strict=True)
    ]
    of_templates = set(on_windows(design))
    summary = {
        "service": service,
        "case": name,
        "policy": design.agents[0].label,
        "kpi": kpi,
        "more_is_better": KPIS[kpi].more_is_better,
        "every_h": every_h,
        "stated_h": stated_h,
        "best_h": hours[names.index(best)],
        "replications": design.scenario.run.replications,
        "stated_less_best": difference(samples[BASE_CASE] - samples[best], len(names) - 1),
        "hours": entries,
        "without": _without(design, service, samples[best], execution),
        "warnings": [note for note in study.warnings if note not in of_templates],
    }
    return WindowSearch(by_case[best].scenario, by_case[best].berth_template, summary)


def _case_with(scenario: Scenario, service: str) -> tuple[str, Scenario]:
    """The first case in which it holds a window."""
    cases = {name: variant.scenario for name, variant in variants_of(scenario).items()}
    for name, case in cases.items():
        if service in berth_windows(case):
            return name, case
    known = dict.fromkeys(name for case in cases.values() for name in case.classes)
    if service in known:
        raise InputError(f"--service: '{service}' holds no berth window. Give it a timetable and a window.")
    raise InputError(f"--service: there is no ship class or service '{service}'. {suggest(service, known)}")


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


def _without(design: Design, service: str, best: np.ndarray, execution: Execution) -> dict[str, Any] | None:
    """The port without the service, and the paired change that it makes at its best hour."""
    base, kpi = design.scenario.cases()[BASE_CASE], design.scenario.run.kpi
    with suppress(InputError):  # It may be the only class, or other keys may name it.
        port = base.changed({f"{'ships' if service in base.ships else 'services'}.{service}": None})
        alone = design_of(port, design.agents, design.stowers if port.services else None)  # type: ignore[arg-type]
        study = run_design(alone, ReplicationRange.of(alone), execution)
        before = next(runs_in(data_of(study).kpis))[1][kpi].to_numpy(float)
        return {"estimate": data_of(study).results[0]["kpis"][kpi], "change": difference(best - before)}
    return None
