"""Whether a queue keeps growing, comes near that, or had too little time to settle."""

from collections.abc import Container, Iterator, Mapping, Sequence
from math import ceil, exp, log

import pandas as pd

from ....policies.notices import Notice, blocking, doubt, note, setting, term
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import diverting_classes, is_listed
from ....scenarios.world.estimates.load import LoadPreview
from ...measures.totals import HALVES
from ..analysis.overload import Overload, is_overloaded, is_too_much, load_is_exact
from ..analysis.result_types import Result
from ..analysis.results import runs_in
from .places import Places

_WARM_UP_BIAS = 0.05
_LONGEST_WARM_UP_DAYS = 5 * 365


def on_loads(
    cases: Mapping[str, Scenario],
    previews: Mapping[str, LoadPreview],
    places: Places,
    overloads: Sequence[Overload] | None = None,
) -> Iterator[Notice]:
    """`overloads` are what the runs showed. Before there are any, an estimated load can only raise a doubt."""
    high_loads = set()
    for name, scenario in cases.items():
        whole, found = previews[name], previews[name].staying or previews[name]
        load, peak, place = found.peak_load, found.busiest_month_load, places.in_cases([name])
        if whole.staying:
            place = term("case-of-staying-ships", case=place) if place else term("staying-ships")
        shown = {ships for seen in overloads or () if seen.result["case"] == name for ships in seen.classes}
        others = {*scenario.classes} - shown - diverting_classes(scenario).keys()
        only = note("only-these-classes", classes=sorted(shown)) if shown and others else ""
        for part in found.parts if whole.unavoidable_load > 1 - 1e-9 else ():
            if is_too_much(scenario, whole, part.load):
                yield blocking("overloaded", place, cause=part.reason, only=only)
            elif part.load > 1 + 1e-9:
                yield doubt("cannot-keep-up", place, cause=part.reason)
        if is_too_much(scenario, whole, load):
            if shown or load_is_exact(scenario):
                cause = term("berths-load" if load < 100 else "vast-load", load=load)
                yield blocking("overloaded", place, cause=cause, only=only)
            else:
                yield doubt("may-be-overloaded" if overloads is None else "load-not-borne-out", place, load=load)
        elif peak > max(1, load) + 1e-9:
            yield doubt("busiest-month-too-busy", place, load=peak)
        elif load > 0.93 and not shown and not is_listed(scenario) and round(load, 3) not in high_loads:
            high_loads.add(round(load, 3))
            yield doubt("high-load-at-some-berths" if len(scenario.places) > 1 else "high-load", place, load=load)


def on_growing_queues(
    cases: Mapping[str, Scenario],
    previews: Mapping[str, LoadPreview],
    kpis: pd.DataFrame,
    places: Places,
    overloads: Sequence[Overload],
) -> Iterator[Notice]:
    """The overloads that only the runs show."""
    for key, rows in runs_in(kpis, "ship_class"):
        scenario, classes = cases[key["case"]], next((seen.classes for seen in overloads if seen.result == key), [])
        if classes and not is_overloaded(scenario, previews[key["case"]]):
            first_h, second_h = rows[rows["group"].isin(classes)][list(HALVES)].mean()
            code = "quay-queue-grows" if scenario.quays else "queue-grows"
            yield blocking(code, places.with_result(key), first_h=first_h, second_h=second_h)


def passed_over(
    cases: Mapping[str, Scenario], results: list[Result], overloaded: Container[str], places: Places
) -> Iterator[tuple[tuple[str, ...], Notice]]:
    """Ships that are served first see a short queue and keep coming, so those behind them may never get a turn."""
    for result in results:
        left, calls = (result.mean(name) or 0 for name in ("unfinished_calls", "calls"))
        if diverting_classes(cases[result.case]) and result.case not in overloaded and left > 0.01 * calls:
            remedy = setting("planning.max_passed_over_h")
            yield tuple(result.key.values()), doubt("ships-passed-over", places.with_result(result.key), remedy=remedy)


def settled_clockwork(kpis: pd.DataFrame) -> Iterator[tuple[str, ...]]:
    """The results whose replications are all alike, and whose waits are not seen to rise."""
    for key, runs in runs_in(kpis):
        first_h, second_h = runs.reindex(columns=list(HALVES)).mean()
        if len(runs) > 1 and runs["mean_wait_h"].nunique() == 1 and not second_h > (1 + _WARM_UP_BIAS) * first_h:
            yield tuple(key.values())


def on_warm_up(
    cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], results: list[Result], places: Places
) -> Iterator[Notice]:
    """A queue that starts empty lacks about `settle_h` of its steady wait in all, and makes that up ever more slowly.

    In heavy traffic that time is the wait over the spare capacity. The ships must also first fill the port.
    """
    needs = []
    for result in results:
        scenario, found = cases[result.case], previews[result.case]
        hours = {name: estimated["mean"] or 0.0 for name, estimated in result.kpis.items()}
        has_no_queue = hours["mean_wait_berth_h"] < 0.01 * hours["mean_at_berth_h"]
        if is_listed(scenario) or found.unavoidable_load >= 1 or has_no_queue:
            continue
        settle_h = hours["mean_in_port_h"] + _queue_settling_h(scenario, found, hours["mean_wait_berth_h"])
        share = min(settle_h / (24 * scenario.days), 1)
        if share and share * exp(-12 * scenario.run.warmup_days / settle_h) > _WARM_UP_BIAS:
            needs.append((ceil(settle_h / 12 * log(share / 0.01) / 10) * 10, result.case))
    if endless := list(dict.fromkeys(name for days, name in needs if days > _LONGEST_WARM_UP_DAYS)):
        yield doubt("near-overload", places.in_cases(endless))
    if curable := [need for need in needs if need[0] <= _LONGEST_WARM_UP_DAYS]:
        days, name = max(curable)
        remedy = setting("run.warmup_days", days)
        yield doubt("short-warm-up", places.in_cases([name]), remedy=remedy, days=cases[name].run.warmup_days)


def _queue_settling_h(scenario: Scenario, found: LoadPreview, wait_h: float) -> float:
    """Where ships go elsewhere, the queue need only reach their limit, and the others' load sets the pace beyond it.

    An excess of work takes it there steadily. Near a load of 100% it drifts there by chance, in about the square of
    the wait over the gap between ships.
    """
    if not found.staying:
        return wait_h * found.peak_load / (1 - found.peak_load)
    load, staying = found.peak_load, found.staying.peak_load
    gap_h = 24 * scenario.days / max(sum(found.calls.values()), 1)
    to_limit_h = min(wait_h * min(load, 1) / max(abs(1 - load), 1e-9), wait_h**2 / gap_h)
    return max(to_limit_h, wait_h * staying / (1 - staying))
