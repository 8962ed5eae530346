"""A liner service worked out: its sea passages, its forecast by stop, its schedule and its random bookings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from math import ceil, prod

import numpy as np

from ....policies.errors import refusal, within
from ....policies.notices import Place
from ....policies.stowage.vessel.profile import Vessel
from ...schema.distributions import Floats, Gamma
from ...schema.keys import ScenarioKeys, traffic_scale_of
from ...schema.liners import SeaLeg, Service
from ...schema.vessels import NamedVessel
from ..streams import Streams
from ..vessels.building import vessel_of

_BUFFER = 1.1
"""Unless told otherwise, a service gets enough ships for a round trip this much longer than it needs."""
VESSEL_ALLOWANCE = 1.3
"""A real vessel is scheduled for this much more than its boxes take: for restows, hatch covers and idle cranes."""
_MOST_OVERBOOKED = 10


@dataclass(frozen=True, eq=False)
class Rotation:
    name: str
    service: Service
    sea_h: Floats
    """From each stop to the next."""
    vessel: Vessel | None = None

    @classmethod
    def of(cls, name: str, service: Service, sea: Sequence[SeaLeg]) -> "Rotation":
        import networkx

        graph = networkx.MultiGraph()
        graph.add_nodes_from(service.rotation)
        graph.add_weighted_edges_from((*leg.between, leg.distance_nm) for leg in sea)
        distances_nm = []
        for origin, destination in pairwise([*service.rotation, service.rotation[0]]):
            if not networkx.has_path(graph, origin, destination):
                raise refusal(
                    "no-sea-route", Place(key=f"services.{name}.rotation"), origin=origin, destination=destination
                )
            distances_nm.append(networkx.shortest_path_length(graph, origin, destination, weight="weight"))
        with within(Place(key=f"services.{name}.vessel")):
            vessel = _built(service.vessel.model_dump_json(exclude_unset=True)) if service.vessel else None
        rotation = cls(name, service, np.array(distances_nm) / service.speed_kn, vessel)
        if vessel:
            rotation._check_cargo(vessel)
        if rotation.ships * service.every_h < rotation.needed_h:
            raise refusal(
                "too-few-ships-for-rotation",
                Place(key=f"services.{name}.ships"),
                needed_h=rotation.needed_h,
                ships=rotation.ships,
                every_h=service.every_h,
                least=ceil(rotation.needed_h / service.every_h),
            )
        return rotation

    def _check_cargo(self, vessel: Vessel) -> None:
        place, mix = f"services.{self.name}", self.service.mix
        if mix.reefers and not vessel_plugs(vessel):
            raise refusal("mix-without-plugs", Place(key=f"{place}.mix.reefers"))
        if mix.share_45ft and not cells_for_45ft(vessel):
            raise refusal("mix-without-45ft-room", Place(key=f"{place}.mix.share_45ft"))
        if self.forecast_loads.max() > _MOST_OVERBOOKED * self.slots:
            raise refusal(
                "service-overbooked", Place(key=f"{place}.boxes"), boxes=self.forecast_loads.max(), slots=self.slots
            )

    @cached_property
    def slots(self) -> int:
        """The most boxes on a ship. A real vessel may run out of cells, deadweight, plugs or 45 ft positions."""
        vessel, mix = self.vessel, self.service.mix
        if not vessel:
            return prod(self.service.shape)
        deadweight_t = vessel.hydrostatics[-1].displacement_t - sum(bay.lightship_t for bay in vessel.bays)
        limits = [
            (vessel.teu, mix.teu_per_box),
            (deadweight_t, mix.mean_weight_t),
            (vessel_plugs(vessel), mix.reefers * (1 - mix.share_45ft)),
            (cells_for_45ft(vessel), mix.share_45ft),
        ]
        return max(int(min(room / each for room, each in limits if each)), 1)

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
        """The forecast time at a berth of speed 1. The simple ship's is without rehandles."""
        discharged = sum(np.roll(self.forecast[:, ride], ride) for ride in range(len(self.sea_h)))
        carried = min(1, self.slots / max(self.forecast_loads.max(), 1)) * (VESSEL_ALLOWANCE if self.vessel else 1)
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


def vessel_plugs(vessel: Vessel) -> int:
    return sum(sum(stack.plugs) for stack in vessel.stacks)


def cells_for_45ft(vessel: Vessel) -> int:
    return sum(
        tier >= stack.first_45_tier
        for stack in vessel.stacks
        if stack.first_45_tier is not None
        for tier in stack.tiers
    )


@lru_cache(maxsize=32)
def _built(keys: str) -> Vessel:
    return vessel_of(NamedVessel.model_validate_json(keys))


def rotations_of(scenario: ScenarioKeys) -> list[Rotation]:
    services = scenario.services.items()
    return [Rotation.of(name, line.scaled(traffic_scale_of(scenario, name)), scenario.sea) for name, line in services]
