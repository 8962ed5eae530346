"""The berth template: where each window lies in the cycle in which all of them repeat, usually a week."""

from dataclasses import dataclass

from ...schema.keys import ScenarioKeys
from ..estimates.stays import StayEstimates
from ..layout import Site
from .placing import Place, WindowPlacing
from .windows import BerthWindow, common_cycle_h, over_cycle, windows_of


@dataclass(frozen=True)
class BerthTemplate:
    cycle_h: float | None
    """None where the timetables do not repeat together. No window has a place then."""
    windows: list[BerthWindow]
    places: dict[int, Place]
    """By the window's index. One that does not fit has none."""
    has_slack: bool
    """Whether there is room for the windows' `slack_h` as well as their stays."""
    clashes: list[str]
    """A sentence for each window that does not fit."""

    def lasts_h(self, window: int) -> float:
        own = self.windows[window]
        site = self.places[window].site if window in self.places else min(own.stay_h, key=own.stay_h.__getitem__)
        return own.lasts_h(site, self.has_slack)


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


def _clash(placing: WindowPlacing, places: dict[int, Place], at: int) -> str:
    """Names the windows in its way at the most crowded moment, at each berth or quay that it may use."""
    windows, own, reasons = placing.windows, placing.windows[at], []
    for index in own.stay_h:
        site, rivals = placing.sites[index], [other for other, place in places.items() if place.site == index]
        moments_h = [
            windows[other].opens_h for other in (at, *rivals) if placing.holds_at(at, index, windows[other].opens_h)
        ]
        crowds = {hour: [other for other in rivals if placing.holds_at(other, index, hour)] for hour in moments_h}
        hour = max(crowds, key=lambda hour: sum(windows[other].length_m + 1 for other in crowds[hour]))
        names = " and ".join(dict.fromkeys(windows[other].service for other in sorted(crowds[hour])))
        need_m = own.length_m + sum(windows[other].length_m + site.clearance_m for other in crowds[hour])
        reason = f"at hour {round(hour, 1):,g} it overlaps {names} at '{site.name}'"
        if site.quay_m:
            is_full = need_m > site.quay_m
            reason += (
                f", where they need {need_m:,.0f} m of {site.quay_m:,.0f}"
                if is_full
                else ", whose places leave it no gap"
            )
        reasons.append(reason)
    closes_h = own.opens_h + min(own.lasts_h(index, placing.with_slack) for index in own.stay_h)
    more = f"; and likewise at {len(reasons) - 3} more" * (len(reasons) > 3)
    return (
        f"The window of {own.service} from hour {round(own.opens_h, 1):,g} to {round(closes_h, 1):,g} has no room: "
        f"{'; '.join(reasons[:3])}{more}."
    )
