"""Whether more work arrives than a port can do."""

from dataclasses import dataclass

import pandas as pd

from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import diverting_classes, has_harbour_parts, is_listed
from ....scenarios.world.estimates.load import LoadPreview
from ....scenarios.world.layout import sites_of
from ...measures.totals import HALVES

FEW_CALLS, FEW_DAYS = 20, 30
_RANDOM = ("interarrival_h", "handling_h", "cargo_t", "rate_t_per_h", "moves", "moves_per_h")


@dataclass(frozen=True)
class Overload:
    """The classes whose queues keep growing in one result."""

    result: dict[str, str]
    classes: list[str]


def overloaded_classes(scenario: Scenario, preview: LoadPreview, rows: pd.DataFrame) -> list[str]:
    """`rows` are one result's KPIs by class. The load is exact for plain berths; with parts, the runs decide."""
    found, sites, is_exact = preview.staying or preview, sites_of(scenario.places), not has_harbour_parts(scenario)
    classes = []
    for name, runs in rows.groupby("group", sort=False):
        load = min((found.load[site.name] for site in sites if site.group.fits(name, 0, 0)), default=0)
        first_h, second_h = runs[list(HALVES)].mean()
        is_left = runs["unfinished_calls"].sum() > 0.02 * runs["calls"].sum()
        rises = second_h > 1.5 * first_h and second_h > 3 * runs["mean_at_berth_h"].mean()
        is_expected = name not in diverting_classes(scenario) and is_too_much(scenario, preview, load)
        if (is_expected and (is_exact or is_left or second_h > 1.1 * first_h)) or (
            is_overloaded(scenario, preview) and not is_exact and (is_left or rises)
        ):
            classes.append(name)
    return classes


def is_overloaded(scenario: Scenario, preview: LoadPreview) -> bool:
    return is_too_much(scenario, preview, preview.unavoidable_load)


def is_too_much(scenario: Scenario, preview: LoadPreview, load: float) -> bool:
    """A short list of ships has no long run to be overloaded in, and clockwork can run at exactly 100%."""
    if is_listed(scenario) and (sum(preview.calls.values()) < FEW_CALLS or scenario.days < FEW_DAYS):
        return False
    amounts = (getattr(ships, key) for ships in scenario.ships.values() for key in _RANDOM)
    is_clockwork = not scenario.services and all(amount is None or amount.is_fixed for amount in amounts)
    return load > (1 + 1e-9 if is_clockwork else 1 - 1e-9)
