"""The tables of a scenario file for several ports: sea legs and liner services."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...policies.errors import refusal, suggest
from ...policies.limits import MAX_PORTS
from ...policies.notices import Place, setting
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
    """A sea passage between two ports or waypoints, which can be sailed in both directions."""

    between: Annotated[list[str], Field(min_length=2, max_length=2)]
    """The names of the two ports or waypoints that it joins"""
    distance_nm: Annotated[Positive, Field(le=30_000)]
    """The length of the passage in nautical miles"""


class Service(Section):
    """A liner service, whose container ships sail a rotation of ports on a schedule."""

    rotation: Annotated[list[str], Field(min_length=2, max_length=MAX_PORTS // 2)]
    """The ports in the order of calling. After the last, the ship returns to the first."""
    every_h: Annotated[Hours, Field(ge=1)] = 168
    """The time between one sailing and the next, such as 168 for a weekly service"""
    at_h: Hours = 0
    """The hour at which a ship is due at the first port"""
    ships: Count | None = None
    """The number of ships. A round trip takes this many times `every_h`. By default, enough for 10% spare time."""
    speed_kn: Annotated[Positive, Field(ge=1, le=60)] = 16
    """The ships' top speed in knots"""
    sea_delay_h: Amount = ZERO
    """The time lost to delays on each sea passage"""
    on_time_h: Hours = 24
    """A call counts as on time if the ship arrives no more than this long after its scheduled time"""

    vessel: NamedVessel | None = None
    """A [vessel file](vessel-files.md) or a bundled vessel's name, to use a real vessel in place of the simple ship"""
    mix: BoxMix = BoxMix()
    """The sizes and weights of the boxes, for a service with a `vessel`"""
    cranes: Annotated[Count, Field(le=20)] = 3
    """The number of cranes that work a `vessel`. Together they achieve `moves_per_h`."""
    hatch_cover_moves: Annotated[Whole, Field(ge=0, le=100)] = 4
    """The time to lift a `vessel`'s hatch cover off and put it back, as a number of crane moves"""
    min_gm_m: Annotated[NonNegative, Field(le=10)] = 0.15
    """The lowest metacentric height (GM) with which a `vessel` may sail"""
    ballast: Annotated[bool, Field(strict=True)] = True
    """Whether a `vessel` may take on ballast"""

    bays: Count = 1
    """The number of bays in the simple ship"""
    stacks: Count | None = None
    """The number of stacks in each bay of the simple ship. It is required unless there is a `vessel`."""
    tiers: Count | None = None
    """The number of boxes in a full stack of the simple ship. It is required unless there is a `vessel`."""
    balance: Count | None = None
    """The greatest difference allowed between the numbers of boxes in any two bays"""
    length_m: NonNegative = 0
    """The ship's length. With a `vessel`, it defaults to that vessel's length overall."""
    draught_m: NonNegative = 0
    """The ship's draught. With a `vessel`, it defaults to that vessel's deepest draught."""
    weight: NonNegative = 1
    """The priority of the service's ships for a berth. Higher is more urgent."""

    boxes: dict[str, dict[str, Annotated[NonNegative, Field(le=1e6)]]]
    """The forecast number of boxes on each voyage, by port of origin and then by destination"""
    traffic_scale: Scale = 1
    """A factor on this service's boxes, in addition to the scenario's own `traffic_scale`"""
    boxes_cv: Annotated[NonNegative, Field(le=3)] = 0.2
    """How much real bookings vary about the forecast, as the coefficient of variation of a gamma distribution"""
    moves_per_h: Annotated[Positive, Field(ge=0.1)]
    """The crane moves an hour on the whole ship, at a berth of speed 1"""
    fixed_h: Hours = 0
    """The time at berth on each call in addition to the crane moves"""
    teu_per_move: TeuPerMove = 1.6
    """The TEU in one move, used if the port also has classes with `moves`. With a `vessel`, it defaults from `mix`."""
    window: Window | None = None
    """The berth window that the service holds at each port, with the keys of a [class's window](#shipsnamewindow)"""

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
                raise refusal("simple-ship-and-vessel", Place(key=key))
            length_m, draught_m = self.vessel.size_at_berth_m
            defaults = {"length_m": length_m, "draught_m": draught_m, "teu_per_move": self.mix.teu_per_box}
            # They do not count as given, so that they follow a what-if's vessel.
            vars(self).update({key: value for key, value in defaults.items() if key not in given})
            return self
        for key in (key for key in _OF_VESSELS if key in given):
            raise refusal("key-needs-vessel", Place(key=key), remedy=setting("vessel", "feeder-2500", in_scenario=True))
        for key in (key for key in ("stacks", "tiers") if getattr(self, key) is None):
            raise refusal("service-without-ship", Place(key=key))
        check_ship(*self.shape, self.balance)
        return self

    @model_validator(mode="after")
    def _cargo_follows_the_rotation(self) -> Self:
        for port, following in zip(self.rotation, [*self.rotation[1:], self.rotation[0]], strict=True):
            if port == following:
                raise refusal("port-follows-itself", Place(key="rotation"), port=port)
        for origin, bookings in self.boxes.items():
            for port in (port for port in (origin, *bookings) if port not in self.rotation):
                raise refusal("port-not-in-rotation", Place(key="boxes"), port=port, hint=suggest(port, self.rotation))
            if bookings.get(origin):
                raise refusal("boxes-go-nowhere", Place(key=f"boxes.{origin}.{origin}"))
        return self
