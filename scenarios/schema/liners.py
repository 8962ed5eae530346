"""The tables of a scenario file for several ports: sea legs and liner services."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...policies.errors import InputError, suggest
from ...policies.limits import MAX_PORTS
from ...policies.stowage.problem import check_ship
from .box_mix import BoxMix
from .distributions import ZERO, Amount
from .fields import Hours, NonNegative, Positive, Scale, Section, Whole
from .parts import TeuPerMove
from .vessels import NamedVessel
from .voyages import Window

Count = Annotated[Whole, Field(ge=1, le=100_000)]
_OF_SIMPLE_SHIPS = ("bays", "stacks", "tiers", "balance")
_OF_VESSELS = ("mix", "cranes", "hatch_cover_moves", "min_gm_m", "ballast")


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

    vessel: NamedVessel | None = None
    """A [vessel file](vessel-files.md) or a bundled vessel, for a real ship in place of the simple one"""
    mix: BoxMix = BoxMix()
    """With a `vessel`: the sizes and weights of its boxes"""
    cranes: Annotated[Count, Field(le=20)] = 3
    """With a `vessel`: the cranes that share its bays, and together make `moves_per_h`"""
    hatch_cover_moves: Annotated[Whole, Field(ge=0, le=100)] = 4
    """With a `vessel`: lifting a hatch cover off and putting it back takes as long as this many moves"""
    min_gm_m: Annotated[NonNegative, Field(le=10)] = 0.15
    """With a `vessel`: the least metacentric height with which it may sail"""
    ballast: Annotated[bool, Field(strict=True)] = True
    """With a `vessel`: whether it may take ballast"""

    bays: Count = 1
    """Bays in the simple ship"""
    stacks: Count | None = None
    """Stacks in a bay of the simple ship, which needs this key"""
    tiers: Count | None = None
    """Boxes in a full stack of the simple ship, which needs this key"""
    balance: Count | None = None
    """The most boxes by which two bays may differ"""
    length_m: NonNegative = 0
    """The ship's length. With a `vessel`, by default its length overall."""
    draught_m: NonNegative = 0
    """The ship's draught. With a `vessel`, by default its deepest."""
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
    """For the TEU of a port that also has classes with `moves`. With a `vessel`, by default that of `mix`."""
    window: Window | None = None
    """The berth window that it holds at each call, with the keys of a [class's](#shipsnamewindow)"""

    @property
    def shape(self) -> tuple[int, int, int]:
        """The simple ship's bays, stacks and tiers."""
        assert self.stacks and self.tiers
        return self.bays, self.stacks, self.tiers

    def scaled(self, traffic_scale: float) -> Self:
        """More traffic is more boxes on the same schedule."""
        boxes = {port: {to: traffic_scale * count for to, count in row.items()} for port, row in self.boxes.items()}
        return self.model_copy(update={"boxes": boxes})

    @model_validator(mode="after")
    def _has_one_kind_of_ship(self) -> Self:
        given = self.model_fields_set
        if self.vessel:
            for key in (key for key in _OF_SIMPLE_SHIPS if key in given):
                raise ValueError(f"{key}: describes the simple ship, and this service has a vessel. Remove one.")
            length_m, draught_m = self.vessel.size_at_berth_m
            defaults = {"length_m": length_m, "draught_m": draught_m, "teu_per_move": self.mix.teu_per_box}
            # They do not count as given, so that they follow a what-if's vessel.
            vars(self).update({key: value for key, value in defaults.items() if key not in given})
            return self
        for key in (key for key in _OF_VESSELS if key in given):
            raise ValueError(f'{key}: needs a real vessel. Add one, as in vessel = "feeder-2500", or remove this key.')
        for key in (key for key in ("stacks", "tiers") if getattr(self, key) is None):
            raise ValueError(f"{key}: is missing. Add this key, or name a vessel.")
        try:
            check_ship(*self.shape, self.balance)
        except InputError as error:
            raise ValueError(str(error)) from None
        return self

    @model_validator(mode="after")
    def _cargo_follows_the_rotation(self) -> Self:
        for port, following in zip(self.rotation, [*self.rotation[1:], self.rotation[0]], strict=True):
            if port == following:
                raise ValueError(f"rotation: '{port}' follows itself. The ship returns to the first port unasked.")
        for origin, bookings in self.boxes.items():
            for port in (port for port in (origin, *bookings) if port not in self.rotation):
                raise ValueError(f"boxes: '{port}' is not in the rotation. {suggest(port, self.rotation)}")
            if bookings.get(origin):
                raise ValueError(f"boxes.{origin}.{origin}: goes nowhere. Remove it.")
        return self
