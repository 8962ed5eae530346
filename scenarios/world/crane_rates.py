"""How fast shared cranes work a ship."""

import numpy as np

from ..schema.keys import ScenarioKeys, crane_sets_for


def busy_crane_rate(scenario: ScenarioKeys, ship_class: str) -> float:
    """The tonnes an hour that cranes give a ship of this class when every berth that they serve is taken."""
    ships, places, rates = scenario.ships[ship_class], scenario.places, []
    for place, group in places.items():
        for name in crane_sets_for(scenario, place, ships.cargo) if group.fits(ship_class, 0, 0) else ():
            gear = scenario.cranes[name]
            berths = sum(other.count for key, other in places.items() if gear.berths is None or key in gear.berths)
            rates.append(gear.rate_per_h[ships.cargo or ""] * gear.worth(gear.count / berths))
    return float(np.mean(rates))
