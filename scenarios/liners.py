"""The tables of a scenario file for several ports: sea legs and liner services."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..policies.errors import InputError, suggest
from ..policies.limits import MAX_PORTS
from ..policies.stowage.problem import check_ship
from .distributions import ZERO, Amount
from .fields import Hours, NonNegative, Positive, Section, Whole

Count = Annotated[Whole, Field(ge=1, le=100_000)]


class SeaLeg(Section):
    """A passage between two ports or waypoints, sailed both ways."""

    between: Annotated[list[str], Field(min_length=2, max_length=2)]
    distance_nm: Annotated[Positive, Field(le=30_000)]


class Service(Section):
    """Container ships that sail a rotation of ports on a schedule."""

    rotation: Annotated[list[str], Field(min_length=2, max_length=MAX_PORTS // 2)]
    every_h: Annotated[Hours, Field(ge=1)] = 168
    at_h: Hours = 0
    ships: Count | None = None
    speed_kn: Annotated[Positive, Field(ge=1, le=60)] = 16
    sea_delay_h: Amount = ZERO
    on_time_h: Hours = 24

    bays: Count = 1
    stacks: Count
    tiers: Count
    balance: Count | None = None
    length_m: NonNegative = 0
    draught_m: NonNegative = 0
    weight: NonNegative = 1

    boxes: dict[str, dict[str, Annotated[NonNegative, Field(le=1e6)]]]
    boxes_cv: Annotated[NonNegative, Field(le=3)] = 0.2
    moves_per_h: Annotated[Positive, Field(ge=0.1)]
    fixed_h: Hours = 0

    @property
    def slots(self) -> int:
        return self.bays * self.stacks * self.tiers

    def scaled(self, traffic_scale: float) -> Self:
        """More traffic is more boxes on the same schedule."""
        boxes = {port: {to: traffic_scale * count for to, count in row.items()} for port, row in self.boxes.items()}
        return self.model_copy(update={"boxes": boxes})

    @model_validator(mode="after")
    def _cargo_follows_the_rotation(self) -> Self:
        try:
            check_ship(self.bays, self.stacks, self.tiers, self.balance)
        except InputError as error:
            raise ValueError(str(error)) from None
        for port, following in zip(self.rotation, [*self.rotation[1:], self.rotation[0]], strict=True):
            if port == following:
                raise ValueError(f"rotation: '{port}' follows itself. The ship returns to the first port unasked.")
        for origin, bookings in self.boxes.items():
            for port in (port for port in (origin, *bookings) if port not in self.rotation):
                raise ValueError(f"boxes: '{port}' is not in the rotation. {suggest(port, self.rotation)}")
            if bookings.get(origin):
                raise ValueError(f"boxes.{origin}.{origin}: goes nowhere. Remove it.")
        return self
