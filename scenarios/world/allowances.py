"""How much longer the parts of a port keep a berth taken. Policies see this in their estimates, as does the load."""

from typing import NamedTuple

import numpy as np

from ...policies.berth.closures import Closures
from ...policies.errors import InputError
from ..schema.keys import ScenarioKeys, crane_sets_for, has_harbour_parts
from .calendars import draw_calendars
from .layout import Site
from .period import Period, mean_of
from .streams import Streams
from .waterway import Limit, Waterway, first_chance_h, mean_delay_h


class Allowance(NamedTuple):
    stretch: float = 1.0
    """Hours at the berth for each hour of work."""
    extra_h: float = 0.0
    """The passage in, and the waits for water or light both ways."""


def allowances_of(scenario: ScenarioKeys, sites: list[Site], period: Period) -> dict[str, Allowance]:
    """By ship class, over the berths that it fits. Raises `InputError` for ships that could never come, work or go."""
    if not has_harbour_parts(scenario):
        return dict.fromkeys(scenario.classes, Allowance())
    calendars, span_h = draw_calendars(scenario, sites, period, Streams(0, 0)), period.last_h - period.first_h
    stretches = []
    for site, by_kind in zip(sites, calendars.work, strict=True):
        stopped = Closures(span for kind, spans in by_kind.items() if kind != "closure" for span in spans)
        working = 1 - stopped.hours_in(period.first_h, period.last_h) / span_h
        if working < 1e-3:
            raise InputError(f"stoppages: they leave no time for work at '{site.name}'. Shorten them.")
        stretches.append(1 / working)
    outages = {}
    for name, cranes in calendars.cranes.items():
        working = 1 - float(np.mean([out.hours_in(period.first_h, period.last_h) for out in cranes])) / span_h
        if working < 1e-3:
            raise InputError(f"stoppages: they leave the cranes '{name}' no time for work. Shorten them.")
        gear = scenario.cranes[name]
        each = gear.count / max(sum(gear.berths is None or site.group_name in gear.berths for site in sites), 1)
        outages[name] = gear.worth(each) / gear.worth(working * each)
    waterway, found = Waterway(scenario, period) if scenario.fairway else None, {}
    for name in scenario.classes:
        usable = [at for at, site in enumerate(sites) if site.group.fits(name, 0, 0)]
        extras_h = []
        for at in {sites[at].group_name: at for at in usable}.values() if waterway else ():
            fixed = [spans for kind, spans in calendars.passage[at].items() if kind == "hours"]
            extras_h.append(_extra_h(scenario, name, sites[at], waterway, fixed, period))  # type: ignore[arg-type]
        ships, slowed = scenario.ships.get(name), []
        for at in usable:
            sets = crane_sets_for(scenario, sites[at].group_name, ships.cargo) if ships and ships.needs_cranes else []
            slowed.append(stretches[at] * (outages[sets[0]] if sets else 1))
        found[name] = Allowance(float(np.mean(slowed)), float(np.mean(extras_h or [0])))
    return found


def _extra_h(
    scenario: ScenarioKeys, name: str, site: Site, waterway: Waterway, fixed: list[Closures], period: Period
) -> float:
    ships, berth_m = scenario.ships[name], site.group.depth_m or np.inf
    listed = ships.listed("draught_m")
    deepest_m, shallowest_m = (max(listed), min(listed)) if listed else ships.draught_m.extent[::-1]
    if shallowest_m > berth_m:
        return 0.0

    def limits(draught_m: float, inbound: bool) -> tuple[float, list[Limit]]:
        route = waterway.route(site.group_name, draught_m, inbound)
        found = route and waterway.limits(route, draught_m, ships.daylight_only)
        suits_the_tide = (
            bool(route)
            and first_chance_h((found or [])[: -1 if ships.daylight_only else None], 0, period.last_h) < period.last_h
        )
        found = route and [*(found or []), *(Limit("hours", spans, 0, route[-1].to_h) for spans in fixed)]
        if not route or first_chance_h(found or [], 0, period.last_h) >= period.last_h:
            if suits_the_tide:
                raise InputError(
                    f"ships.{name}: the working hours, daylight and tide never leave time for a whole passage to or "
                    f"from '{site.group_name}'. Shorten the stoppages of passage, or drop daylight_only."
                )
            raise InputError(
                f"ships.{name}: no tide ever lets a ship of {draught_m:g} m {'reach' if inbound else 'leave'} "
                f"'{site.group_name}' with {waterway.tide.clearance_m:g} m of clearance, for its whole passage and in "
                f"the hours allowed. The highest water is {waterway.water.highest_m:.2f} m. Deepen the fairway, or "
                "keep the class from that berth with accepts."
            )
        return route[-1].to_h, found or []

    limits(min(deepest_m, berth_m), inbound=ships.operation == "discharge")
    laden_m = min(mean_of(ships, "draught_m"), berth_m)
    if ships.immersion_t_per_cm and mean_of(ships, "cargo_t") / ships.immersion_t_per_cm / 100 > laden_m:
        raise InputError(f"ships.{name}.immersion_t_per_cm: its cargo would lift a ship out of the water. 60 is usual.")
    in_m, out_m = ships.draughts_m(laden_m, mean_of(ships, "cargo_t") if ships.gives("cargo_t") else 0.0)
    (passage_h, coming), (_, going) = limits(in_m, True), limits(out_m, False)
    return (
        passage_h
        + mean_delay_h(coming, period.end_h, waterway.tide.hold_h)
        + mean_delay_h(going, period.end_h, 24 * 60)
    )
