"""From a measured period to a year, and what in a period keeps it from standing for one."""

from collections.abc import Iterator

from ....policies.notices import Notice, Setting, doubt, setting
from ....scenarios.scenario import Scenario
from ....scenarios.schema.berths import Closure
from ....scenarios.schema.keys import traffic_scale_of
from ....scenarios.world.layout import sites_of
from ....scenarios.world.period import period_of

YEAR_DAYS = 365
_NEARLY = 0.02
_MANY_YEARS = 10
_FOUR_WEEKS = 28
_SHARE_TOLERANCE = 0.15
"""How far the closures' share of the period may lie from their share of all time."""


def regular_calls_a_year(case: Scenario, name: str) -> float | None:
    """For a class that keeps a timetable, since a period may hold a part of its cycle."""
    if line := case.services.get(name):
        return 24 * YEAR_DAYS * len(line.rotation) / line.every_h
    ships = case.ships[name]
    if ships.timetable and not ships.monthly_profile:
        return 24 * YEAR_DAYS * traffic_scale_of(case, name) * len(ships.timetable.at_h) / ships.timetable.every_h
    if ships.interarrival_h and ships.interarrival_h.is_fixed and not ships.monthly_profile:
        return 24 * YEAR_DAYS * traffic_scale_of(case, name) / ships.interarrival_h.average
    return None


def is_whole_years(days: float) -> bool:
    years = days / YEAR_DAYS
    return years >= _MANY_YEARS or (round(years) >= 1 and abs(years - round(years)) <= _NEARLY)


def one_off_closures(case: Scenario) -> list[tuple[str, Closure]]:
    """Those that happen once and begin in the period, each with its place. One that fills it is for good."""
    return [
        (name, closure)
        for name, group in case.places.items()
        for closure in group.closures
        if group.count and not closure.every_days and closure.start_day < case.days
        if not (closure.start_day <= 0 and closure.start_day + closure.days >= case.days)
    ]


def stands_for_a_year(case: Scenario) -> bool:
    """Whether the totals of its period may be scaled to a year."""
    repeats_a_one_off = one_off_closures(case) and abs(case.days / YEAR_DAYS - 1) > _NEARLY
    return not repeats_a_one_off and not any(unlike_a_year(case, {*case.classes}))


def unlike_a_year(case: Scenario, classes: set[str]) -> Iterator[Notice]:
    """Why the period of these classes cannot be scaled to a year. They are those that a change affects."""
    places = {name: g for name, g in case.places.items() if g.count and any(g.fits(ships, 0, 0) for ships in classes)}
    stoppages = {name: s for name, s in case.stoppages.items() if s.berths is None or places.keys() & s.berths}
    whole_years = setting("run.days", YEAR_DAYS * max(round(case.days / YEAR_DAYS), 1))
    profiles = {name: case.ships[name].monthly_profile for name in sorted(classes & case.ships.keys())}
    profiles |= {name: stoppage.monthly_profile for name, stoppage in stoppages.items()}
    seasonal = [name for name, profile in profiles.items() if profile and len(set(profile)) > 1]
    if seasonal and not is_whole_years(case.days):
        yield doubt("part-of-a-year", remedy=whole_years, days=case.days, names=seasonal)
    for name, group in places.items():
        repeating = [closure for closure in group.closures if closure.every_days]
        for closure in (closure for closure in repeating if case.days < _MANY_YEARS * (closure.every_days or 0)):
            alone = group.model_copy(update={"closures": [closure.model_copy(update={"from_m": None, "to_m": None})]})
            period, usual = period_of(case), closure.days / (closure.every_days or 1)
            share = sites_of({name: alone}, period)[0].closures.hours_in(0, period.end_h) / period.end_h
            if abs(share - usual) > _SHARE_TOLERANCE * usual:
                remedy = setting(
                    "run.days", round(max(case.days // (closure.every_days or 1), 1) * (closure.every_days or 1))
                )
                yield doubt("part-of-a-cycle", remedy=remedy, name=name, share=share, usual=usual)
    for name, stoppage in stoppages.items():
        if not stoppage.every_h or not stoppage.every_h.is_fixed:
            continue
        cycles = 24 * case.days / stoppage.every_h.average
        if round(cycles) < 1 or abs(cycles - round(cycles)) > _SHARE_TOLERANCE * cycles:
            remedy = setting("run.days", round(max(round(cycles), 1) * stoppage.every_h.average / 24))
            yield doubt("part-of-a-stoppages-cycle", remedy=remedy, name=name, days=case.days)
    for name in sorted(classes & case.ships.keys()):
        if (timetable := case.ships[name].timetable) and case.days * 24 * traffic_scale_of(
            case, name
        ) < timetable.every_h:
            yield doubt("part-of-a-timetable", remedy=whole_years, name=name, days=case.days)
    if case.days < _FOUR_WEEKS:
        yield from _on_a_short_period(case, classes, whole_years)


def _on_a_short_period(case: Scenario, classes: set[str], remedy: Setting) -> Iterator[Notice]:
    ships = [case.ships[name] for name in classes & case.ships.keys()]
    terms = [one.laytime for one in ships if one.laytime]
    if case.days % 7 and any("weekends" in (*term.excepts, *term.always_excepts) for term in terms):
        yield doubt("part-of-a-week", remedy=remedy, days=case.days)
    if case.tide and len(case.tide.constituents) > 1 and any(one.draught_m for one in ships):
        yield doubt("few-spring-tides", remedy=remedy, days=case.days)
