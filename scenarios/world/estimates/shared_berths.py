"""Which classes queue for the same berths, going by the berths that their ships really fit."""

from dataclasses import dataclass

from ...schema.keys import ScenarioKeys
from ..layout import sites_of
from ..period import period_of
from .typical_ships import typical_ships


@dataclass(frozen=True)
class SharedBerths:
    """Berths and the classes that use them. They lie in one port, and no other ship fits any of them."""

    places: tuple[str, ...]
    """The scenario's berth groups and quays."""
    berths: tuple[str, ...]
    classes: tuple[str, ...]
    port: str | None


def berths_by_class(scenario: ScenarioKeys) -> dict[str, set[str]]:
    sites, found = sites_of(scenario.places), {name: set[str]() for name in scenario.classes}
    for ships in typical_ships(scenario, sites, period_of(scenario)):
        found[scenario.classes[ships.ship_class]] |= {s.name for s, fits in zip(sites, ships.fits, strict=True) if fits}
    return found


def shared_berths(scenario: ScenarioKeys) -> list[SharedBerths]:
    """A berth that no ship fits is in none. A liner service is in one for each of its ports."""
    sites, usable, found = sites_of(scenario.places), berths_by_class(scenario), []
    for port in dict.fromkeys(site.group.port for site in sites):
        here, linked = [site for site in sites if site.group.port == port], list[set[str]]()
        for berths in usable.values():
            if mine := berths & {site.name for site in here}:
                joined = mine.union(*(other for other in linked if other & mine))
                linked = [*(other for other in linked if not other & mine), joined]
        for berths in linked:
            members = [site for site in here if site.name in berths]
            places = tuple(dict.fromkeys(site.group_name for site in members))
            classes = tuple(name for name in usable if usable[name] & berths)
            found.append(SharedBerths(places, tuple(site.name for site in members), classes, port))
    return found
