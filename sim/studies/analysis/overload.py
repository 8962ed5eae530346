"""Whether more work arrives than a port can do."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf, isnan

import pandas as pd

from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import diverting_classes, is_listed
from ....scenarios.world.estimates.load import LoadPreview
from ....scenarios.world.layout import sites_of
from ...measures.intervals import Estimate, estimate
from ...measures.totals import HALVES
from .results import runs_in

_GOOD_PART, _MANY_UNFINISHED = 0.25, 0.02
FEW_CALLS, FEW_DAYS = 20, 30
_RANDOM = ("interarrival_h", "handling_h", "cargo_t", "rate_t_per_h", "moves", "moves_per_h")


@dataclass(frozen=True)
class Overload:
    """The classes whose queues keep growing in one result."""

    result: dict[str, str]
    classes: list[str]


def overloads_in(
    cases: Mapping[str, Scenario], previews: Mapping[str, LoadPreview], kpis: pd.DataFrame, has_parts: bool = False
) -> list[Overload]:
    return [
        Overload(key, classes)
        for key, rows in runs_in(kpis, "ship_class")
        if (classes := overloaded_classes(cases[key["case"]], previews[key["case"]], rows, has_parts))
    ]


def overloaded_classes(
    scenario: Scenario, preview: LoadPreview, rows: pd.DataFrame, has_parts: bool = False
) -> list[str]:
    """`rows` are one result's KPIs by class.

    Where the load is only estimated, the runs outrank it. They also show a quay with gaps, or a port with parts,
    that is overloaded at a load under 100%.
    """
    found, sites, classes = preview.staying or preview, sites_of(scenario.places), []
    part_load = max((part.load for part in found.parts if is_too_much(scenario, preview, part.load)), default=0)
    may_surprise = bool(scenario.quays or scenario.pools or scenario.yards or has_parts or not load_is_exact(scenario))
    staying = {
        name: runs for name, runs in rows.groupby("group", sort=False) if name not in diverting_classes(scenario)
    }
    for name, runs in staying.items():
        port = scenario.ships[name].port if name in scenario.ships else None
        usable = (site for site in sites if site.group.fits(name, 0, 0) and port in (None, site.group.port))
        loads = [found.load[site.name] for site in usable]
        if is_too_much(scenario, preview, load := min(loads, default=0)):
            is_so = load_is_exact(scenario) or name in scenario.services or _bears_out(scenario, runs, load)
        elif is_too_much(scenario, preview, load := max([*loads, part_load])):  # Some of its ships may be caught.
            is_so = _bears_out(scenario, runs, load) and _is_long(runs)
        else:
            is_so = may_surprise and not _varies(scenario) and _keeps_rising(runs)
        classes += [name] * is_so
    is_certain = part_load or (load_is_exact(scenario) and is_overloaded(scenario, preview))
    return classes or (list(staying) if is_certain else [])


def load_is_exact(scenario: Scenario) -> bool:
    """A tide, a stoppage or a shared crane can fall in step with the ships, which an average does not know."""
    return not (scenario.fairway or scenario.cranes or scenario.stoppages)


def _bears_out(scenario: Scenario, runs: pd.DataFrame, load: float) -> bool:
    """Whether the waits rise by a stay, or by a good part of what that load would bring."""
    if runs["unfinished_calls"].sum() > _MANY_UNFINISHED * runs["calls"].sum():
        return True
    first_h, second_h = runs[list(HALVES)].mean()
    excess, half_h = load - 1, 12 * scenario.days
    if _varies(scenario) or isnan(first_h + second_h):
        return bool(runs["mean_wait_h"].mean() > max(_GOOD_PART * excess * half_h, runs["mean_at_berth_h"].mean()))
    rise, stay_h = _rise(runs), runs["mean_at_berth_h"].mean()
    least_h = max(min(_GOOD_PART * excess * half_h, stay_h), 0.03 * first_h)
    is_clear = rise["low"] is None or rise["low"] > 0 or second_h > 3 * stay_h
    return bool(second_h - first_h > least_h and is_clear)


def _keeps_rising(runs: pd.DataFrame) -> bool:
    first_h, second_h = runs[list(HALVES)].mean()
    low = _rise(runs)["low"]
    is_clear = (_is_long(runs) and (low is None or low > 0)) or (low or 0) > runs["mean_at_berth_h"].mean()
    return bool(second_h > 1.5 * first_h and is_clear)


def _is_long(runs: pd.DataFrame) -> bool:
    return not runs["mean_wait_h"].mean() <= 3 * runs["mean_at_berth_h"].mean()


def _rise(runs: pd.DataFrame) -> Estimate:
    return estimate((runs[HALVES[1]] - runs[HALVES[0]]).to_numpy(float))


def _varies(scenario: Scenario) -> bool:
    """Whether the two halves of the period may differ by design."""
    is_dated = any(stoppage.table or stoppage.monthly_profile for stoppage in scenario.stoppages.values())
    closures = (closure for group in scenario.places.values() for closure in group.closures)
    is_dated |= any(2 * (closure.every_days or inf) > scenario.days for closure in closures)
    return is_dated or any(ships.table or ships.monthly_profile for ships in scenario.ships.values())


def is_overloaded(scenario: Scenario, preview: LoadPreview) -> bool:
    return is_too_much(scenario, preview, preview.unavoidable_load)


def is_too_much(scenario: Scenario, preview: LoadPreview, load: float) -> bool:
    """A short list of ships has no long run to be overloaded in, and clockwork can run at exactly 100%."""
    if is_listed(scenario) and (sum(preview.calls.values()) < FEW_CALLS or scenario.days < FEW_DAYS):
        return False
    amounts = (getattr(ships, key) for ships in scenario.ships.values() for key in _RANDOM)
    is_clockwork = not scenario.services and all(amount is None or amount.is_fixed for amount in amounts)
    return load > (1 + 1e-9 if is_clockwork else 1 - 1e-9)
