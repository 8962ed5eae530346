"""How long a ship is expected to keep its berth while it comes in, and while it waits to go out."""

from math import inf
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ....policies.errors import refusal
from ....policies.notices import Place
from ...schema.distributions import Floats
from ...schema.ships import ShipClass
from ..calendars import ByKind
from ..layout import Site
from ..period import Period, mean_of
from ..waterway import ShipRoute, Waterway, soonest_passage_h, with_stoppages

_STEP_M = 0.25
_MOMENTS = 200
_LONGEST_WAIT_H = 60 * 24


class PassageEstimate(NamedTuple):
    """For one class at one berth, at each of some draughts."""

    draughts_m: Floats
    in_h: Floats
    """The passage, and the waits before it for which the berth is kept."""
    out_h: Floats


def estimate_passages(
    ships: ShipClass, name: str, site: Site, waterway: Waterway, stoppages: ByKind, span: Period
) -> PassageEstimate | None:
    """None if the berth is too shallow for all of the class. Raises `InputError` if a ship could never come or go."""
    listed = ships.listed("draught_m")
    shallowest_m, deepest_m = (min(listed), max(listed)) if listed else ships.draught_m.extent
    deepest_m = min(deepest_m, site.group.depth_m or inf)
    if shallowest_m > deepest_m:
        return None
    if ships.immersion_t_per_cm and mean_of(ships, "cargo_t") / ships.immersion_t_per_cm / 100 > mean_of(
        ships, "draught_m"
    ):
        raise refusal("immersion-too-small", Place(key=f"ships.{name}.immersion_t_per_cm"))
    _require_a_passage(ships, name, site, waterway, stoppages, deepest_m, span.last_h)
    lightest_m = 0 if ships.immersion_t_per_cm else shallowest_m
    steps_m = _STEP_M * np.arange(lightest_m // _STEP_M, deepest_m / _STEP_M)
    draughts_m = np.append(steps_m[steps_m < deepest_m] if lightest_m < deepest_m else [], deepest_m)
    times_h = (max(span.end_h, 24 * 30) * (np.arange(_MOMENTS) * 0.6180339887 % 1)).tolist()
    known: dict[object, float] = {}

    def mean_h(draught_m: float, inbound: bool) -> float:
        natural = waterway.options(site.group_name, draught_m, inbound, ships.daylight_only)
        key = (
            inbound,
            *((route[-1].to_h, *(limit for limit in limits if limit.spans.starts)) for route, limits in natural),
        )
        if key not in known:
            hold_h = waterway.tide.hold_h if inbound else None
            known[key] = fmean(_kept_h(natural, with_stoppages(natural, stoppages), at_h, hold_h) for at_h in times_h)
        return known[key]

    in_h, out_h = (np.array([mean_h(step_m, way) for step_m in draughts_m.tolist()]) for way in (True, False))
    return PassageEstimate(draughts_m, in_h, out_h)


def _kept_h(natural: list[ShipRoute], options: list[ShipRoute], time_h: float, hold_h: float | None) -> float:
    """`hold_h` is for the way in, on which a ship whose tide is far off leaves the berth to others meanwhile."""
    until_h = time_h + _LONGEST_WAIT_H
    if hold_h is None:
        return soonest_passage_h(options, time_h, until_h)[0] - time_h
    time_h = max(time_h, soonest_passage_h(natural, time_h, until_h)[0] - hold_h)
    return min(soonest_passage_h(options, time_h, until_h)[1], until_h) - time_h


def _require_a_passage(
    ships: ShipClass, name: str, site: Site, waterway: Waterway, stoppages: ByKind, draught_m: float, until_h: float
) -> None:
    inbound, until_h = ships.operation == "discharge", min(until_h, waterway.period.last_h)
    place, hours = site.group_name, {kind: spans for kind, spans in stoppages.items() if kind == "hours"}
    options = with_stoppages(waterway.options(place, draught_m, inbound, ships.daylight_only), hours)
    if soonest_passage_h(options, 0, until_h)[0] < until_h:
        return
    if soonest_passage_h(waterway.options(place, draught_m, inbound, False), 0, until_h)[0] < until_h:
        raise refusal("no-time-for-passage", Place(key=f"ships.{name}"), place=place)
    raise refusal(
        "no-tide-to-reach-berth" if inbound else "no-tide-to-leave-berth",
        Place(key=f"ships.{name}"),
        draught_m=draught_m,
        place=place,
        clearance_m=waterway.tide.clearance_m,
        highest_m=waterway.water.highest_m,
    )
