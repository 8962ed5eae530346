"""The berth template: where each window lies in the cycle in which all of them repeat, usually a week."""

from dataclasses import dataclass

from ....policies.notices import Notice, doubt, term, texts
from ...schema.keys import ScenarioKeys
from ..estimates.stays import StayEstimates
from ..layout import Site
from .placing import WindowPlace, WindowPlacing
from .windows import BerthWindow, common_cycle_h, over_cycle, windows_of


@dataclass(frozen=True)
class BerthTemplate:
    cycle_h: float | None
    """None where the timetables do not repeat together. No window has a place then."""
    windows: list[BerthWindow]
    places: dict[int, WindowPlace]
    """By the window's index. One that does not fit has none."""
    has_slack: bool
    """Whether there is room for the windows' `slack_h` as well as their stays."""
    notices: list[Notice]
    """One for each window that does not fit."""

    @property
    def clashes(self) -> list[str]:
        return texts(self.notices)

    def lasts_h(self, window: int) -> float:
        stay_h = self.windows[window].stay_h
        site = self.places[window].site if window in self.places else min(stay_h, key=stay_h.__getitem__)
        return self.windows[window].lasts_h(site, self.has_slack)


def template_of(scenario: ScenarioKeys, sites: list[Site], estimates: StayEstimates) -> BerthTemplate:
    """For a scenario that has berth windows."""
    windows = windows_of(scenario, sites, estimates)
    if (cycle_h := common_cycle_h(windows)) is None:
        return BerthTemplate(None, windows, {}, True, [])
    windows = sorted(over_cycle(windows, cycle_h), key=lambda window: window.opens_h)
    placing = WindowPlacing(windows, sites, cycle_h, with_slack=True)
    places = placing.solved()
    if len(places) < len(windows) and any(window.terms.slack_h.average for window in windows):
        placing = WindowPlacing(windows, sites, cycle_h, with_slack=False)
        places = placing.solved()
    clashes = [_clash(placing, places, at) for at in range(len(windows)) if at not in places]
    return BerthTemplate(cycle_h, windows, places, placing.with_slack, clashes)


def _clash(placing: WindowPlacing, places: dict[int, WindowPlace], at: int) -> Notice:
    """Names the windows in its way at the most crowded moment, at each berth or quay that it may use."""
    windows, window, reasons = placing.windows, placing.windows[at], []
    for index in window.stay_h:
        site, rivals = placing.sites[index], [other for other, place in places.items() if place.site == index]
        moments_h = [
            windows[other].opens_h for other in (at, *rivals) if placing.holds_at(at, index, windows[other].opens_h)
        ]
        crowds = {hour: [other for other in rivals if placing.holds_at(other, index, hour)] for hour in moments_h}
        hour = max(crowds, key=lambda hour: sum(windows[other].length_m + 1 for other in crowds[hour]))
        others = list(dict.fromkeys(windows[other].service for other in sorted(crowds[hour])))
        need_m = window.length_m + sum(windows[other].length_m + site.clearance_m for other in crowds[hour])
        clash = {"hour": round(hour, 1), "others": others, "berth": site.name}
        if site.quay_m and need_m > site.quay_m:
            reasons.append(term("window-clash-quay-full", **clash, need_m=need_m, quay_m=site.quay_m))
        else:
            reasons.append(term("window-clash-no-gap" if site.quay_m else "window-clash-at-berth", **clash))
    closes_h = window.opens_h + min(window.lasts_h(index, placing.with_slack) for index in window.stay_h)
    if len(reasons) > 3:
        reasons[3:] = [term("window-clash-elsewhere", count=len(reasons) - 3)]
    opens_h, closes_h = round(window.opens_h, 1), round(closes_h, 1)
    return doubt("window-has-no-room", service=window.service, opens_h=opens_h, closes_h=closes_h, reasons=reasons)
