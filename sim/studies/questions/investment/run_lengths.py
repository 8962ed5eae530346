"""How long to simulate a level of traffic, so that its queue has settled and its period stands for a year."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from pydantic import BaseModel

from .....policies.notices import Notice
from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Distribution
from .....scenarios.schema.keys import diverting_classes, tables_of
from .....scenarios.world.estimates.load import LoadPreview
from .....scenarios.world.layout import sites_of
from .....scenarios.world.period import mean_handling_h
from ...analysis.years import YEAR_DAYS, unlike_a_year
from .measures import HIGHEST_LOAD

_LONGEST_DAYS, _LONGEST_WITH_A_TIDE = 50 * 365, 16 * 365
"""For the warm-up, and for the period."""
_SETTLING_TIMES, _MOST_YEARS_MORE = 5, 12


class Length(NamedTuple):
    warmup_days: float
    days: float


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


def settled_length(port: Scenario, settling: float) -> Length:
    """Tables have an end, so a port that has one keeps its period."""
    if tables_of(port):
        return Length(port.run.warmup_days, port.days)
    days = min(_SETTLING_TIMES * settling, _LONGEST_WITH_A_TIDE if port.tide else _LONGEST_DAYS)
    return Length(max(port.run.warmup_days, 30 * ceil(days / 30)), max(days // port.days, 1) * port.days)


def direct_length(ports: Sequence[Scenario], are_clockwork: bool) -> Length:
    """A year from the usual warm-up. Clockwork needs no more than its period, and a jammed quay is too slow for it."""
    port = ports[0]
    if any(map(tables_of, ports)):
        return Length(port.run.warmup_days, port.days)
    is_brief = are_clockwork or any(other.quays for other in ports)
    return Length(port.run.warmup_days, min(port.days, YEAR_DAYS) if is_brief else YEAR_DAYS)


def like_a_year(cases: Sequence[Scenario], length: Length) -> Length:
    """The shortest period from this one on that holds whole seasons and cycles in all these cases, if there is one."""

    def faults(days: float) -> list[Notice]:
        lasting = (case if days == case.days else case.changed({"run.days": days}) for case in cases)
        return [notice for case in lasting for notice in unlike_a_year(case, {*case.classes})]

    if any(map(tables_of, cases)) or not (found := faults(length.days)):
        return length
    cycles = {days for notice in found if notice.remedy for days in notice.remedy.choices if days >= length.days}
    first = ceil(length.days / YEAR_DAYS)
    tried = sorted({*cycles, *(YEAR_DAYS * years for years in range(first, first + _MOST_YEARS_MORE))})
    return length._replace(days=next((days for days in tried if not faults(days)), length.days))


def is_clockwork(port: Scenario) -> bool:
    """Whether nothing in it is left to chance."""
    has_downtime = any(group.downtime for group in port.places.values())
    return not (port.services or tables_of(port) or has_downtime) and _is_fixed(port)


def _is_fixed(keys: object) -> bool:
    if isinstance(keys, Distribution):
        return keys.is_fixed
    if isinstance(keys, BaseModel):
        return all(_is_fixed(value) for _, value in keys)
    return all(map(_is_fixed, keys.values() if isinstance(keys, dict) else keys if isinstance(keys, list) else ()))
