"""When work or passage is stopped. Every spell is drawn before the run."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...policies.berth.closures import Closures
from ...policies.errors import InputError
from ...policies.limits import MAX_CLOSURES
from ..schema.keys import ScenarioKeys, table_shift_h
from ..schema.parts import STOPPAGE_KINDS, WEEKDAYS, Stoppage
from .layout import Site
from .period import Period
from .streams import Streams

Spans = list[tuple[float, float]]
ByKind = dict[str, Closures]


@dataclass(frozen=True)
class Calendars:
    work: list[ByKind]
    """For each berth, its closures and stoppages, in the order in which they take the blame."""
    passage: list[ByKind]
    cranes: dict[str, list[Closures]]
    """For each set, when each crane is out."""


def draw_calendars(scenario: ScenarioKeys, sites: list[Site], period: Period, streams: Streams) -> Calendars:
    """Weather and working hours are the same everywhere. A breakdown or maintenance hits each berth or crane alone."""
    shared = {
        name: spells_of(name, stoppage, scenario, period, streams)
        for name, stoppage in scenario.stoppages.items()
        if stoppage.every_h is None or stoppage.kind in ("weather", "hours")
    }

    def spans(names: list[str], unit: str, turn: float) -> Spans:
        return [
            span
            for name in names
            for span in (
                shared[name]
                if name in shared
                else spells_of(name, scenario.stoppages[name], scenario, period, streams, unit, turn)
            )
        ]

    def by_kind(at: int, site: Site, stops: str) -> ByKind:
        found: ByKind = {}
        for kind in STOPPAGE_KINDS:
            names = [
                name
                for name, stoppage in scenario.stoppages.items()
                if stoppage.kind == kind and stoppage.stops in (stops, "both") and applies(stoppage, site)
            ]
            found |= {kind: Closures(spans(names, site.unit, at / len(sites)))} if names else {}
        return found

    cranes = {}
    for name, gear in scenario.cranes.items():
        names = [key for key, stoppage in scenario.stoppages.items() if stoppage.cranes == name]
        cranes[name] = [Closures(spans(names, f"crane {at}", at / gear.count)) for at in range(gear.count)]
    return Calendars(
        [
            ({"closure": site.closures} if site.closures.starts else {}) | by_kind(at, site, "work")
            for at, site in enumerate(sites)
        ],
        [by_kind(at, site, "passage") for at, site in enumerate(sites)],
        cranes,
    )


def applies(stoppage: Stoppage, site: Site) -> bool:
    return stoppage.cranes is None and (stoppage.berths is None or site.group_name in stoppage.berths)


def spells_of(
    name: str,
    stoppage: Stoppage,
    scenario: ScenarioKeys,
    period: Period,
    streams: Streams,
    unit: str = "",
    turn: float = 0,
) -> Spans:
    """With a constant `every_h`, units take their `turn` through the cycle, so that they are not all out together."""
    if table := stoppage.table:
        shift_h = table_shift_h(scenario, table)
        return [(from_h + shift_h, to_h + shift_h) for from_h, to_h in zip(table.from_h, table.to_h, strict=True)]
    if stoppage.every_h is None or stoppage.lasts_h is None:
        return weekly(period, stoppage.daily_h or [0, 24], stoppage.weekdays or WEEKDAYS)
    gap, first_h, last_h = stoppage.every_h, period.first_h, period.last_h
    if stoppage.monthly_profile:
        real_h, paced_h = period.seasonal_clock(stoppage.monthly_profile)
        first_h, last_h = np.interp([first_h, last_h], real_h, paced_h)
    count = int(1.1 * (last_h - first_h) / gap.average) + 60
    if count > MAX_CLOSURES:
        raise InputError(f"stoppages.{name}: over {MAX_CLOSURES:,} spells in one run. Shorten the run.")
    if gap.is_fixed:
        starts_h = gap.average * (np.ceil(first_h / gap.average) + turn + np.arange(count))
    else:
        starts_h = first_h + np.cumsum(np.maximum(streams.draw(gap, 2 * count, "stoppages", name, unit, "every_h"), 0))
    starts_h = starts_h[starts_h < last_h]
    starts_h = np.interp(starts_h, paced_h, real_h) if stoppage.monthly_profile else starts_h
    lasts_h = np.maximum(streams.draw(stoppage.lasts_h, len(starts_h), "stoppages", name, unit, "lasts_h"), 0)
    return list(zip(starts_h.tolist(), (starts_h + lasts_h).tolist(), strict=True))


def weekly(period: Period, daily_h: list[float], weekdays: Sequence[str] = WEEKDAYS) -> Spans:
    """The same hours on these days. Hours such as [22, 6] run on past midnight."""
    first_day, origin_h = (
        period.origin.astype("M8[D]"),
        (period.origin - period.origin.astype("M8[D]")) / np.timedelta64(1, "h"),
    )
    days = np.arange(period.first_h // 24 - 2, period.last_h // 24 + 4)
    if len(days) > MAX_CLOSURES:
        raise InputError(f"hours of the day can be kept for {MAX_CLOSURES:,} days at most. Lower run.days.")
    weekday = (days + first_day.astype(int) + 3) % 7  # 1 January 1970 was a Thursday.
    midnights_h = 24 * days[np.isin(weekday, [WEEKDAYS.index(day) for day in weekdays])] - origin_h
    from_h, to_h = daily_h[0], daily_h[1] + 24 * (daily_h[1] < daily_h[0])
    return [(midnight_h + from_h, midnight_h + to_h) for midnight_h in midnights_h.tolist()]
