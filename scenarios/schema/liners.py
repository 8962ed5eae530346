"""The tables of a scenario file for several ports: sea legs and liner services."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...policies.errors import InputError, suggest
from ...policies.limits import MAX_PORTS
from ...policies.stowage.problem import check_ship
from .distributions import ZERO, Amount
from .fields import Hours, NonNegative, Positive, Scale, Section, Whole
from .parts import TeuPerMove
from .voyages import Window

Count = Annotated[Whole, Field(ge=1, le=100_000)]


class SeaLeg(Section):
    """A passage between two ports or waypoints, sailed both ways."""

    between: Annotated[list[str], Field(min_length=2, max_length=2)]
    """Its two ends"""
    distance_nm: Annotated[Positive, Field(le=30_000)]
    """Its length"""


class Service(Section):
    """Container ships that sail a rotation of ports on a schedule."""

    rotation: Annotated[list[str], Field(min_length=2, max_length=MAX_PORTS // 2)]
    """The ports in order. The ship then returns to the first."""
    every_h: Annotated[Hours, Field(ge=1)] = 168
    """The gap between sailings"""
    at_h: Hours = 0
    """The hour at which one is due at the first port"""
    ships: Count | None = None
    """A round trip is scheduled to take this many times `every_h`. By default, enough for 10% to spare."""
    speed_kn: Annotated[Positive, Field(ge=1, le=60)] = 16
    """The top speed"""
    sea_delay_h: Amount = ZERO
    """Hours lost on a passage"""
    on_time_h: Hours = 24
    """A call is on time if it arrives no later than this after its schedule"""

    bays: Count = 1
    """Bays in the ship"""
    stacks: Count
    """Stacks in a bay"""
    tiers: Count
    """Boxes in a full stack"""
    balance: Count | None = None
    """The most boxes by which two bays may differ"""
    length_m: NonNegative = 0
    """The ship's length"""
    draught_m: NonNegative = 0
    """The ship's draught"""
    weight: NonNegative = 1
    """Its priority"""

    boxes: dict[str, dict[str, Annotated[NonNegative, Field(le=1e6)]]]
    """The forecast for a voyage, by origin and then destination"""
    traffic_scale: Scale = 1
    """Multiplies its boxes, on top of the scenario's own `traffic_scale`"""
    boxes_cv: Annotated[NonNegative, Field(le=3)] = 0.2
    """The spread of real bookings, as a gamma distribution's sd over its mean"""
    moves_per_h: Annotated[Positive, Field(ge=0.1)]
    """At a berth of speed 1"""
    fixed_h: Hours = 0
    """Time at a berth beside the moves"""
    teu_per_move: TeuPerMove = 1.6
    """For the TEU of a port that also has classes with `moves`"""
    window: Window | None = None
    """The berth window that it holds at each call, with the keys of a [class's](#shipsnamewindow)"""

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
