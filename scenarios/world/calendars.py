"""When work or passage is stopped. Every spell is drawn before the run."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from ...policies.berth.model.closures import Closures
from ...policies.errors import refusal
from ...policies.limits import MAX_CLOSURES
from ...policies.notices import Place, setting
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
    excepted: list[dict[str, Spans]]
    """For each berth, the stoppages that some class's laytime names."""


def draw_calendars(scenario: ScenarioKeys, sites: list[Site], period: Period, streams: Streams) -> Calendars:
    """Weather and working hours are the same everywhere. A breakdown or maintenance hits each berth alone."""
    turns = _turns(scenario, sites)

    @cache
    def spells(name: str, at: int | None) -> Spans:
        stoppage = scenario.stoppages[name]
        if at is not None and (stoppage.every_h is None or stoppage.is_widespread):
            return spells(name, None)
        unit_and_turn = () if at is None else (sites[at].unit, turns[at])
        return spells_of(name, stoppage, scenario, period, streams, *unit_and_turn)

    def by_kind(at: int, stops: str) -> ByKind:
        found: ByKind = {}
        for kind in STOPPAGE_KINDS:
            names = [
                name
                for name, stoppage in scenario.stoppages.items()
                if stoppage.kind == kind and stoppage.stops in (stops, "both") and applies(stoppage, sites[at])
            ]
            found |= {kind: Closures(span for name in names for span in spells(name, at))} if names else {}
        return found

    terms = [ships.laytime for ships in scenario.ships.values() if ships.laytime]
    named = {
        name for laytime in terms for name in (*laytime.excepts, *laytime.always_excepts) if name in scenario.stoppages
    }
    return Calendars(
        [
            ({"closure": site.closures} if site.closures.starts else {}) | by_kind(at, "work")
            for at, site in enumerate(sites)
        ],
        [by_kind(at, "passage") for at in range(len(sites))],
        {name: _outages(name, scenario, period, streams) for name in scenario.cranes},
        [
            {name: spells(name, at) for name in named if applies(scenario.stoppages[name], site)}
            for at, site in enumerate(sites)
        ],
    )


def _outages(gear: str, scenario: ScenarioKeys, period: Period, streams: Streams) -> list[Closures]:
    """At random, each crane fails on its own. A spell from a table or the clock takes out one that is not out yet."""
    count = scenario.cranes[gear].count
    spans: list[Spans] = [[] for _ in range(count)]
    listed: Spans = []
    for name, stoppage in scenario.stoppages.items():
        if stoppage.cranes != gear:
            continue
        if stoppage.is_widespread:
            spells = spells_of(name, stoppage, scenario, period, streams)
            spans = [outages + spells for outages in spans]
        elif stoppage.every_h is None:
            listed += spells_of(name, stoppage, scenario, period, streams)
        else:
            for at, outages in enumerate(spans):
                outages += spells_of(name, stoppage, scenario, period, streams, f"crane {at}", at / count)
    back_h = [-np.inf] * count
    for from_h, to_h in sorted(listed):
        at = back_h.index(min(back_h))
        spans[at].append((from_h, to_h))
        back_h[at] = max(back_h[at], to_h)
    return [Closures(outages) for outages in spans]


def _turns(scenario: ScenarioKeys, sites: list[Site]) -> list[float]:
    """Each berth's share of the way through a cycle of maintenance, among the berths that it shares ships with."""
    pools = [{at} for at in range(len(sites))]
    ports: Sequence[str | None] = list[str | None](scenario.ports) or [None]
    for name, port in product(scenario.classes, ports):
        is_there = (
            port == scenario.ships[name].port if name in scenario.ships else port in scenario.services[name].rotation
        )
        usable = [
            at for at, site in enumerate(sites) if is_there and site.group.port == port and site.group.fits(name, 0, 0)
        ]
        joined = set[int]().union(*(pools[at] for at in usable))
        pools = [joined if at in joined else pool for at, pool in enumerate(pools)]
    return [sorted(pool).index(at) / len(pool) for at, pool in enumerate(pools)]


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
        raise refusal("too-many-spells", Place(key=f"stoppages.{name}"), most=MAX_CLOSURES)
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
        raise refusal("run-too-long-for-hours", remedy=setting("run.days"), most=MAX_CLOSURES)
    weekday = (days + first_day.astype(int) + 3) % 7  # 1 January 1970 was a Thursday.
    midnights_h = 24 * days[np.isin(weekday, [WEEKDAYS.index(day) for day in weekdays])] - origin_h
    from_h, to_h = daily_h[0], daily_h[1] + 24 * (daily_h[1] < daily_h[0])
    return [(midnight_h + from_h, midnight_h + to_h) for midnight_h in midnights_h.tolist()]
