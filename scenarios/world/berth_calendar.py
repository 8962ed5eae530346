"""A scenario's closures, working hours and tides, on the clock of a line-up."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from ...policies.berth.model.closures import Closures
from ...policies.notices import Term, term
from ..schema.keys import ScenarioKeys
from .calendars import draw_calendars
from .layout import Site, sites_of
from .period import Period
from .streams import Streams
from .waterway import ShipRoute, Waterway, soonest_passage_h, with_closures, with_stoppages

_SLACK_H = 1e-6


class Draughts(NamedTuple):
    inbound_m: float
    outbound_m: float
    daylight_only: bool


def has_calendar(scenario: ScenarioKeys) -> bool:
    has_stoppages = any(stoppage.cranes is None for stoppage in scenario.stoppages.values())
    return bool(scenario.fairway or has_stoppages or any(group.closures for group in scenario.places.values()))


def without_luck(scenario: ScenarioKeys) -> ScenarioKeys:
    """With only the stoppages that a planner can know of beforehand."""
    known = {
        name: stoppage
        for name, stoppage in scenario.stoppages.items()
        if stoppage.every_h is None or (stoppage.every_h.is_fixed and stoppage.lasts_h and stoppage.lasts_h.is_fixed)
    }
    return scenario.model_copy(update={"stoppages": known})


def sites_over(scenario: ScenarioKeys, period: Period) -> list[Site]:
    return sites_of(scenario.places, replace(period, first_h=min(period.first_h, 0)))


class BerthCalendar:
    """What a planner can know of one ship's times, whatever the others do."""

    def __init__(self, scenario: ScenarioKeys, ships: Sequence[Draughts], shift_h: float, period: Period) -> None:
        """Hour 0 of the line-up is `shift_h` on the scenario's clock, on which `period` is."""
        self._ships, self._shift_h, self._period = list(ships), shift_h, period
        self._sites = sites_over(scenario, period)
        self._waterway = Waterway(scenario, period) if scenario.fairway else None
        known = without_luck(scenario).model_copy(update={"cranes": {}})
        drawn = draw_calendars(known, self._sites, period, Streams(0, 0))
        self._stopped = [Closures(span for spans in by_kind.values() for span in spans) for by_kind in drawn.work]
        self._no_passage = drawn.passage
        self._known: dict[tuple[Draughts, int, bool], list[ShipRoute]] = {}

    def reaches(self, ship: int, berth: int) -> bool:
        """Whether the highest tide gives it enough water, both ways."""
        return not self._waterway or all(self._options(ship, berth, inbound) for inbound in (True, False))

    def passage_h(self, ship: int, berth: int) -> float:
        return self._options(ship, berth, True)[0].route[-1].to_h if self._waterway else 0.0

    def entry_h(self, ship: int, berth: int, from_h: float) -> tuple[float, float]:
        if not self._waterway:
            start_h = self._sites[berth].closures.open_from(from_h + self._shift_h) - self._shift_h
            return max(start_h, from_h), max(start_h, from_h)
        return self._passage(ship, berth, True, from_h)

    def finishing_h(self, berth: int, start_h: float, work_h: float) -> float:
        return start_h + self._stopped[berth].stretch(start_h + self._shift_h, work_h)

    def leaving_h(self, ship: int, berth: int, start_h: float, work_h: float) -> float:
        if start_h == inf:
            return inf
        done_h = self.finishing_h(berth, start_h, work_h)
        return self._passage(ship, berth, False, done_h)[0] if self._waterway else done_h

    def worked_h(self, berth: int, from_h: float, to_h: float) -> float:
        return to_h - from_h - self._stopped[berth].hours_in(from_h + self._shift_h, to_h + self._shift_h)

    def closures(self, berth: int) -> list[tuple[float, float]]:
        return [(from_h - self._shift_h, to_h - self._shift_h) for from_h, to_h in self._sites[berth].closures]

    def shut_stretches(self, berth: int) -> list[tuple[float, float, float, float]]:
        """A plan keeps its ships clear of these."""
        return [
            (from_h - self._shift_h, to_h - self._shift_h, stretch.from_m, stretch.to_m)
            for stretch in self._sites[berth].stretch_closures
            for from_h, to_h in stretch.closures
            if to_h > self._period.first_h
        ]

    def fault(
        self, ship: int, berth: int, start_h: float, end_h: float, work_h: float, from_m: float, to_m: float
    ) -> Term | None:
        start_h, end_h = start_h + self._shift_h, end_h + self._shift_h

        def is_open(option: ShipRoute, from_h: float) -> bool:
            return all(
                limit.spans.hours_in(from_h + limit.from_h, from_h + limit.to_h) <= _SLACK_H for limit in option.limits
            )

        if self._sites[berth].closures.state_at(start_h + _SLACK_H)[0]:
            return term("stay-in-closure")
        for stretch in self._sites[berth].stretch_closures:
            if stretch.reaches(from_m, to_m - from_m) and stretch.closures.hours_in(start_h, end_h) > _SLACK_H:
                return term("stay-on-closed-stretch")
        if end_h - start_h - self._stopped[berth].hours_in(start_h, end_h) < work_h - _SLACK_H:
            return term("stay-ends-before-work")
        if self._waterway:
            if not any(is_open(option, start_h - option.route[-1].to_h) for option in self._options(ship, berth, True)):
                return term("stay-enters-off-tide")
            if not any(is_open(option, end_h) for option in self._options(ship, berth, False)):
                return term("stay-leaves-off-tide")
        return None

    def _passage(self, ship: int, berth: int, inbound: bool, from_h: float) -> tuple[float, float]:
        until_h = self._period.last_h
        sets_out_h, ends_h = soonest_passage_h(self._options(ship, berth, inbound), from_h + self._shift_h, until_h)
        if sets_out_h >= until_h:
            return inf, inf
        delay_h = sets_out_h - (from_h + self._shift_h)
        return from_h + delay_h, from_h + delay_h + (ends_h - sets_out_h)

    def _options(self, ship: int, berth: int, inbound: bool) -> list[ShipRoute]:
        assert self._waterway
        draughts = self._ships[ship]
        if (key := (draughts, berth, inbound)) not in self._known:
            site, draught_m = self._sites[berth], draughts.inbound_m if inbound else draughts.outbound_m
            options = self._waterway.options(site.group_name, draught_m, inbound, draughts.daylight_only)
            options = with_closures(options, site.closures) if inbound else options
            self._known[key] = with_stoppages(options, self._no_passage[berth])
        return self._known[key]
