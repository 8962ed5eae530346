"""How fast shared cranes work a ship."""

import numpy as np

from ...policies.berth.model.closures import Closures
from ..schema.distributions import Floats
from ..schema.keys import ScenarioKeys, crane_sets_for
from ..schema.parts import Cranes


def ships_abreast(scenario: ScenarioKeys, place: str) -> int:
    """How many ships one berth or quay of a group takes at once. On a quay they are of the usual length."""
    quay = scenario.quays.get(place)
    if quay is None:
        return 1
    lengths_m = [
        float(np.mean(ships.listed("length_m") or ships.length_m.average))
        for name, ships in scenario.ships.items()
        if ships.port == quay.port and quay.fits(name, ships.length_m.extent[0], ships.draught_m.extent[0])
    ]
    lines = scenario.services.items()
    lengths_m += [
        s.length_m for name, s in lines if quay.port in s.rotation and quay.fits(name, s.length_m, s.draught_m)
    ]
    usual_m = float(np.mean(lengths_m or quay.length_m))
    return max(int((quay.length_m + quay.clearance_m) / (usual_m + quay.clearance_m) + 1e-6), 1)


def places_served(scenario: ScenarioKeys, gear: Cranes) -> int:
    """The most ships that can share a set of cranes."""
    places = (place for place in scenario.places if gear.berths is None or place in gear.berths)
    return max(sum(scenario.places[place].count * ships_abreast(scenario, place) for place in places), 1)


def busy_crane_rate(scenario: ScenarioKeys, ship_class: str) -> float:
    """The tonnes or moves an hour that define a class's handling time: its cranes' when all their berths are taken."""
    ships, rates = scenario.ships[ship_class], []
    for place, group in scenario.places.items():
        is_usable = group.port == ships.port and group.fits(ship_class, 0, 0)
        for name in crane_sets_for(scenario, place, ships.cargo) if is_usable else ():
            gear = scenario.cranes[name]
            rates.append(gear.rate_per_h[ships.cargo or ""] * gear.worth(gear.count / places_served(scenario, gear)))
    return float(np.mean(rates))


def crane_paces(gear: Cranes, outages: list[Closures], ships: int, span_h: float) -> Floats:
    """As how many lone cranes each ship is worked, on average, while 1, 2 and up to `ships` share the set."""
    out = np.sum([closed_at_sample(spans, span_h) for spans in outages], axis=0)
    chances = np.bincount(gear.count - out, minlength=gear.count + 1) / len(out)
    working = np.flatnonzero(chances).tolist()
    return np.array([sum(chances[k] * gear.worth(k / sharing) for k in working) for sharing in range(1, ships + 1)])


def mean_pace(paces: Floats, places: float, work_per_h: float) -> float:
    """With room for `places` ships at work, on average."""
    near = np.clip([int(places), int(places) + 1], 1, len(paces))
    return float(np.interp(places, near, [_mean_pace(paces[:count], work_per_h) for count in near]))


def _mean_pace(paces: Floats, work_per_h: float) -> float:
    """The pace that ships get on average, when `work_per_h` hours of one crane's work arrive in an hour.

    The number of ships is taken as a birth and death process. In a full port it is the last of `paces`.
    """
    ships = np.arange(1, len(paces) + 1)
    load = work_per_h / (ships[-1] * paces[-1])
    if not 0 < load < 1:
        return float(paces[-1 if load else 0])
    log_odds = np.cumsum(np.log(work_per_h / (ships * paces)))
    log_odds[-1] -= np.log1p(-load)
    odds = np.exp(log_odds - log_odds.max())
    return float((odds * ships * paces).sum() / (odds * ships).sum())


def closed_at_sample(spans: Closures, until_h: float) -> np.ndarray:
    """1 or 0 at each of 4,000 moments from hour 0 on, which are spread evenly and keep to no daily rhythm."""
    times_h = until_h * (np.arange(4000) * 0.6180339887 % 1)
    return np.searchsorted(spans.starts, times_h) - np.searchsorted(spans.ends, times_h)
