"""How much longer the parts of a port keep a berth taken. Policies see this in their estimates, as does the load."""

from typing import NamedTuple

import numpy as np

from ...policies.berth.closures import Closures
from ...policies.errors import InputError
from ..layout import Site
from ..period import Period, mean_of
from ..schema import Scenario
from ..streams import Streams
from .calendars import draw_calendars
from .waterway import Limit, Waterway, first_chance_h, mean_delay_h


class Allowance(NamedTuple):
    stretch: float = 1.0
    """Hours at the berth for each hour of work."""
    extra_h: float = 0.0
    """The passage in, and the waits for water or light both ways."""


def allowances_of(scenario: Scenario, sites: list[Site], period: Period) -> dict[str, Allowance]:
    """By ship class, over the berths that it fits. Raises `InputError` for ships that could never come, work or go."""
    if not scenario.has_parts:
        return dict.fromkeys(scenario.classes, Allowance())
    calendars, span_h = draw_calendars(scenario, sites, period, Streams(0, 0)), period.last_h - period.first_h
    stretches = []
    for site, by_kind in zip(sites, calendars.work, strict=True):
        stopped = Closures(span for kind, spans in by_kind.items() if kind != "closure" for span in spans)
        working = 1 - stopped.hours_in(period.first_h, period.last_h) / span_h
        if working < 1e-3:
            raise InputError(f"stoppages: they leave no time for work at '{site.name}'. Shorten them.")
        stretches.append(1 / working)
    waterway, found = Waterway(scenario, period) if scenario.fairway else None, {}
    for name in scenario.classes:
        usable = [at for at, site in enumerate(sites) if site.group.fits(name, 0, 0)]
        extras_h = []
        for at in {sites[at].group_name: at for at in usable}.values() if waterway else ():
            fixed = [spans for kind, spans in calendars.passage[at].items() if kind == "hours"]
            extras_h.append(_extra_h(scenario, name, sites[at], waterway, fixed, period))  # type: ignore[arg-type]
        found[name] = Allowance(float(np.mean([stretches[at] for at in usable])), float(np.mean(extras_h or [0])))
    return found


def _extra_h(
    scenario: Scenario, name: str, site: Site, waterway: Waterway, fixed: list[Closures], period: Period
) -> float:
    ships, berth_m = scenario.ships[name], site.group.depth_m or np.inf
    listed = ships.listed("draught_m")
    deepest_m, shallowest_m = (max(listed), min(listed)) if listed else ships.draught_m.extent[::-1]
    if shallowest_m > berth_m:
        return 0.0

    def limits(draught_m: float, inbound: bool) -> tuple[float, list[Limit]]:
        route = waterway.route(site.group_name, draught_m, inbound)
        found = route and waterway.limits(route, draught_m, ships.daylight_only)
        found = route and [*(found or []), *(Limit("hours", spans, 0, route[-1].to_h) for spans in fixed)]
        if not route or first_chance_h(found or [], 0, period.last_h) >= period.last_h:
            raise InputError(
                f"ships.{name}: no tide ever lets a ship of {draught_m:g} m {'reach' if inbound else 'leave'} "
                f"'{site.group_name}' with {waterway.tide.clearance_m:g} m of clearance, for its whole passage and in "
                f"the hours allowed. The highest water is {waterway.water.highest_m:.2f} m. Deepen the fairway, "
                "or keep "
                "the class from that berth with accepts."
            )
        return route[-1].to_h, found or []

    limits(min(deepest_m, berth_m), inbound=ships.operation == "discharge")
    laden_m = min(mean_of(ships, "draught_m"), berth_m)
    in_m, out_m = ships.draughts_m(laden_m, mean_of(ships, "cargo_t") if ships.gives("cargo_t") else 0.0)
    (passage_h, coming), (_, going) = limits(in_m, True), limits(out_m, False)
    return (
        passage_h
        + mean_delay_h(coming, period.end_h, waterway.tide.hold_h)
        + mean_delay_h(going, period.end_h, 24 * 60)
    )
