"""One cycle of berth windows, as the timetables give them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from ...schema.keys import ScenarioKeys, berth_windows, traffic_scale_of
from ...schema.voyages import Window
from ..estimates.stays import StayEstimates
from ..layout import Site
from ..period import mean_handling_h, mean_of
from ..traffic.rotations import rotations_of

MOST_WINDOWS = 200
"""In one cycle. Timetables that take longer to repeat together have no template."""
ROUNDING = 1e-6


@dataclass(frozen=True)
class BerthWindow:
    service: str
    stop: int
    """Its place in a liner's rotation, and 0 for a ship class."""
    every_h: float
    opens_h: float
    """From the start of the cycle."""
    length_m: float
    """Of its longest ship."""
    stay_h: dict[int, float]
    """For each berth or quay that it may use, by index: how long its usual ship needs it."""
    terms: Window

    def lasts_h(self, site: int, with_slack: bool) -> float:
        return self.terms.lasts_h or self.stay_h[site] + with_slack * self.terms.slack_h.average


def windows_of(scenario: ScenarioKeys, sites: list[Site], estimates: StayEstimates | None) -> list[BerthWindow]:
    """Each window in the first round of its own timetable. Without `estimates`, stays take no time."""
    windows, terms = [], berth_windows(scenario)

    def stays_h(name: str, port: str | None, length_m: float, draught_m: float, work: list[float]) -> dict[int, float]:
        handling_h, cargo_t, readiness_h = np.array(work)[:, None]
        hours = np.zeros(len(sites))
        if estimates:
            by_site = estimates.hours(scenario.classes.index(name), handling_h, np.array([draught_m]), cargo_t)[0]
            hours = by_site + max(readiness_h[0] - terms[name].opens_after_h, 0)
        fits = [
            at
            for at, site in enumerate(sites)
            if site.group.port == port and site.group.fits(name, length_m, draught_m)
        ]
        named = [at for at in fits if terms[name].berth in (sites[at].name, sites[at].group_name)]
        return {at: float(hours[at]) for at in named or fits}

    for name, ships in scenario.ships.items():
        if name in terms and ships.timetable:
            scale, length_m = traffic_scale_of(scenario, name), ships.length_m.extent[1]
            cargo_t = mean_of(ships, "cargo_t") if ships.gives("cargo_t") else 0.0
            work = [mean_handling_h(scenario, name), cargo_t, ships.readiness_h.average]
            stay_h, every_h = (
                stays_h(name, ships.port, length_m, ships.draught_m.extent[1], work),
                ships.timetable.every_h / scale,
            )
            for at_h in ships.timetable.at_h:
                opens_h = (at_h / scale + terms[name].opens_after_h) % every_h
                windows.append(BerthWindow(name, 0, every_h, opens_h, length_m, stay_h, terms[name]))
    for rotation in (rotation for rotation in rotations_of(scenario) if rotation.name in terms):
        name, line = rotation.name, rotation.service
        for stop, due_h in enumerate(rotation.due_h(line.at_h, line.at_h + line.every_h / 2)[0].tolist()):
            stay_h = stays_h(name, line.rotation[stop], line.length_m, line.draught_m, [rotation.stay_h[stop], 0, 0])
            opens_h = (due_h + terms[name].opens_after_h) % line.every_h
            windows.append(BerthWindow(name, stop, line.every_h, opens_h, line.length_m, stay_h, terms[name]))
    return windows


def common_cycle_h(windows: list[BerthWindow]) -> float | None:
    """The shortest time after which all of them repeat, and which is no shorter than any of them lasts."""
    every_h = np.array([window.every_h for window in windows])
    longest_h = max(window.lasts_h(site, True) for window in windows for site in window.stay_h)
    for rounds in range(max(ceil(longest_h / every_h.max()), 1), MOST_WINDOWS + 1):
        repeats = rounds * every_h.max() / every_h
        if repeats.sum() > MOST_WINDOWS + ROUNDING:
            break
        if np.allclose(repeats, repeats.round(), rtol=0, atol=1e-9):
            return float(rounds * every_h.max())
    return None


def over_cycle(windows: list[BerthWindow], cycle_h: float) -> Iterator[BerthWindow]:
    for window in windows:
        for repeat in range(round(cycle_h / window.every_h)):
            yield replace(window, opens_h=window.opens_h + repeat * window.every_h)


def is_open_at(opens_h: float, lasts_h: float, time_h: float, cycle_h: float) -> bool:
    """A window that runs over the end of the cycle goes on at its start."""
    return (time_h - opens_h + ROUNDING / 2) % cycle_h < lasts_h - ROUNDING / 2
