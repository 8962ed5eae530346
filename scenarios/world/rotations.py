"""A liner service worked out: its sea passages, its forecast by stop, its schedule and its random bookings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil

import numpy as np

from ...policies.errors import InputError, counted
from ..schema.distributions import Floats, Gamma
from ..schema.keys import ScenarioKeys, traffic_scale_of
from ..schema.liners import SeaLeg, Service
from .streams import Streams

_BUFFER = 1.1
"""Unless told otherwise, a service gets enough ships for a round trip this much longer than it needs."""


@dataclass(frozen=True, eq=False)
class Rotation:
    name: str
    service: Service
    sea_h: Floats
    """From each stop to the next."""

    @classmethod
    def of(cls, name: str, service: Service, sea: Sequence[SeaLeg]) -> "Rotation":
        import networkx

        graph = networkx.MultiGraph()
        graph.add_nodes_from(service.rotation)
        graph.add_weighted_edges_from((*leg.between, leg.distance_nm) for leg in sea)
        distances_nm = []
        for origin, destination in pairwise([*service.rotation, service.rotation[0]]):
            if not networkx.has_path(graph, origin, destination):
                raise InputError(
                    f"services.{name}.rotation: there is no route from '{origin}' to '{destination}'. Add a leg to "
                    f'sea, such as {{ between = ["{origin}", "{destination}"], distance_nm = 300 }}.'
                )
            distances_nm.append(networkx.shortest_path_length(graph, origin, destination, weight="weight"))
        rotation = cls(name, service, np.array(distances_nm) / service.speed_kn)
        if rotation.ships * service.every_h < rotation.needed_h:
            raise InputError(
                f"services.{name}.ships: a round trip needs {rotation.needed_h:,.0f} h, so "
                f"{counted(rotation.ships, 'ship')} cannot sail every {service.every_h:g} h. "
                f"Use {ceil(rotation.needed_h / service.every_h)} or more."
            )
        return rotation

    @cached_property
    def forecast(self) -> Floats:
        """Boxes by the stop at which they load, and by how many stops later they leave.

        Where a port comes twice in the rotation, its boxes take the shortest ride.
        """
        ports, stops = self.service.rotation, len(self.sea_h)
        boxes = np.zeros((stops, stops))
        for origin, bookings in self.service.boxes.items():
            for destination, count in bookings.items():
                rides = [
                    ((to - at) % stops, at)
                    for at in range(stops)
                    for to in range(stops)
                    if (ports[at], ports[to]) == (origin, destination)
                ]
                boxes[min(rides)[::-1]] = count
        return boxes

    @cached_property
    def forecast_loads(self) -> Floats:
        """Boxes aboard on leaving each stop."""
        loaded = [np.roll(self.forecast[:, back + 1 :].sum(axis=1), back) for back in range(len(self.sea_h))]
        return np.sum(loaded, axis=0)

    @cached_property
    def stay_h(self) -> Floats:
        """The forecast time at a berth of speed 1, without rehandles."""
        discharged = sum(np.roll(self.forecast[:, ride], ride) for ride in range(len(self.sea_h)))
        carried = min(1, self.service.slots / max(self.forecast_loads.max(), 1))
        return self.service.fixed_h + carried * (self.forecast.sum(axis=1) + discharged) / self.service.moves_per_h

    @property
    def needed_h(self) -> float:
        return float(self.sea_h.sum() + self.stay_h.sum())

    @property
    def ships(self) -> int:
        return self.service.ships or ceil(_BUFFER * self.needed_h / self.service.every_h)

    def due_h(self, first_h: float, last_h: float) -> Floats:
        """The schedule by voyage and stop. The time to spare is spread evenly over the legs."""
        service = self.service
        legs_h = self.stay_h + self.sea_h + (self.ships * service.every_h - self.needed_h) / len(self.sea_h)
        weeks = np.arange(
            ceil((first_h - service.at_h) / service.every_h), ceil((last_h - service.at_h) / service.every_h)
        )
        return service.at_h + service.every_h * weeks[:, None] + (np.cumsum(legs_h) - legs_h)

    def bookings(self, voyage: int, streams: Streams) -> np.ndarray:
        """One voyage's real boxes, in the shape of the forecast."""
        luck, cv = streams.generator("services", self.name, "boxes", str(voyage)), self.service.boxes_cv
        share, rounding = luck.random((2, *self.forecast.shape))
        scale = Gamma(dist="gamma", mean=1, cv=cv).quantile(share.ravel()).reshape(share.shape) if cv else 1
        return (self.forecast * scale + rounding).astype(int)

    def sea_delays_h(self, voyages: int, streams: Streams) -> Floats:
        """On the passage to each stop, by voyage."""
        drawn_h = streams.draw(
            self.service.sea_delay_h, voyages * len(self.sea_h), "services", self.name, "sea_delay_h"
        )
        return np.maximum(drawn_h, 0).reshape(voyages, len(self.sea_h))


def rotations_of(scenario: ScenarioKeys) -> list[Rotation]:
    services = scenario.services.items()
    return [Rotation.of(name, line.scaled(traffic_scale_of(scenario, name)), scenario.sea) for name, line in services]
