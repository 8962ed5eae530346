"""How long to simulate a level of traffic, so that its queue has settled."""

from math import ceil

from .....scenarios.scenario import Scenario
from .....scenarios.schema.keys import diverting_classes, tables_of
from .....scenarios.world.estimates.load import LoadPreview
from .....scenarios.world.layout import sites_of
from .....scenarios.world.period import mean_handling_h
from .curves import HIGHEST_LOAD

_LONGEST_DAYS, _LONGEST_WITH_A_TIDE = 50 * 365, 16 * 365
"""For the warm-up, and for the period."""
_SETTLING_TIMES = 5


def settling_days(case: Scenario, load: LoadPreview) -> float:
    """The time scale of a queue with random arrivals and handling: the variance of its work over its drift squared.

    Five of these bring its mean within 1% of the steady one (Abate and Whitt, 1987).
    """
    busiest = [site for site in sites_of(case.places) if load.load[site.name] >= 0.999 * load.peak_load]
    stays_h = {
        name: mean_handling_h(case, name) / site.group.speed_for(name) + site.group.mean_gap_h
        for site in busiest
        for name in case.ships
        if site.group.fits(name, 0, 0)
    }
    work_h = sum(load.calls[name] * stay_h for name, stay_h in stays_h.items())
    stay_h = sum(load.calls[name] * stay_h**2 for name, stay_h in stays_h.items()) / max(work_h, 1e-9)
    abreast, share = sum(2 if site.quay_m else 1 for site in busiest), min(load.limiting_load, HIGHEST_LOAD)
    hours = 2 * stay_h / abreast * share / (1 - share) ** 2
    if load.unavoidable_load < load.limiting_load:  # The queue has only so far to go before ships leave.
        limit_h = max(ships.diverts_after_h or 0 for ships in diverting_classes(case).values())
        staying = min(load.unavoidable_load, HIGHEST_LOAD)
        bounded_h = limit_h + limit_h**2 * abreast / max(4 * stay_h, 1e-9)
        hours = min(hours, bounded_h + 2 * stay_h / abreast * staying / (1 - staying) ** 2)
    return (hours + stay_h + max((ships.readiness_h.average for ships in case.ships.values()), default=0)) / 24


def lengthened(case: Scenario, settling: float) -> Scenario:
    """Tables have an end, and a single closure must keep its share of the period, so those stay as they are."""
    if tables_of(case):
        return case
    days = min(_SETTLING_TIMES * settling, _LONGEST_WITH_A_TIDE if case.tide else _LONGEST_DAYS)
    warmup_days = max(case.run.warmup_days, 30 * ceil(days / 30))
    is_dated = any(not closure.every_days for group in case.places.values() for closure in group.closures)
    periods = 1 if is_dated else max(days // case.days, 1)
    return case.changed({"run.warmup_days": warmup_days, "run.days": periods * case.days})
