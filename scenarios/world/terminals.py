"""The parts of a port that share no berth, ship or resource, and so can be simulated apart."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..schema.berths import EVERY_CLASS
from ..schema.keys import ScenarioKeys


@dataclass(frozen=True)
class Terminal:
    places: tuple[str, ...]
    classes: tuple[str, ...]

    def keys_in(self, port: ScenarioKeys) -> dict[str, Any]:
        """The keys of a scenario that has this terminal alone."""
        keys = port.model_dump(mode="json", exclude_unset=True, exclude_none=True)
        if set(port.places) <= set(self.places) and set(port.classes) <= set(self.classes):
            return keys
        keys["ships"] = {name: ships for name, ships in keys["ships"].items() if name in self.classes}
        for section in ("berths", "quays"):
            keys[section] = {name: group for name, group in keys.get(section, {}).items() if name in self.places}
            for group in (group for group in keys[section].values() if "speed" in group):
                group["speed"] = {
                    name: speed for name, speed in group["speed"].items() if name in (*self.classes, EVERY_CLASS)
                }
        for name, stoppage in list(keys.get("stoppages", {}).items()):
            if "berths" in stoppage:
                stoppage["berths"] = [place for place in stoppage["berths"] if place in self.places]
                if not stoppage["berths"]:
                    del keys["stoppages"][name]
        return keys


def terminals_of(variants: Sequence[ScenarioKeys], has_parts: bool = False) -> list[Terminal]:
    """Those that stand apart in every one of these variants of a port. A user's own parts may join any two."""
    import networkx as nx

    places = list(dict.fromkeys(name for port in variants for name in port.places))
    classes = list(dict.fromkeys(name for port in variants for name in port.classes))
    if has_parts or any(map(_has_shared_parts, variants)):
        return [Terminal(tuple(places), tuple(classes))]
    graph = nx.Graph(
        (("place", name), ("class", ships))
        for port in variants
        for name, group in port.places.items()
        for ships in (port.classes if group.accepts is None else group.accepts)
    )
    return [
        Terminal(
            *(tuple(n for n in names if (kind, n) in nodes) for kind, names in (("place", places), ("class", classes)))
        )
        for nodes in nx.connected_components(graph)
    ]


def _has_shared_parts(port: ScenarioKeys) -> bool:
    names_stoppages = any(
        name in port.stoppages
        for ships in port.ships.values()
        if ships.laytime
        for name in (*ships.laytime.excepts, *ships.laytime.always_excepts)
    )
    shared = (
        any(segment.between or segment.one_way or segment.spacing_h for segment in port.fairway.values()),
        port.pools,
        port.parts,
        port.cranes,
        port.yards,
        port.services,
        port.ports,
        port.just_in_time.enabled,
    )
    return any(shared) or names_stoppages
