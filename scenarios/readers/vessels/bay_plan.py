"""The boxes on a ship by their bay, row and tier numbers, as planners exchange them. It needs no vessel's profile."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ....policies.errors import refusal, suggest
from ....policies.limits import MAX_PORTS
from ....policies.notices import Notice, Place, Term, setting, term
from ...tables.formats.text import folded
from .edifact import Segment

LOWEST_DECK_TIER = 50
"""Deck tiers start at 80 or 82, and on the tallest ships at 72 or lower. No hold comes near."""
MAX_BOX_T = 100
"""More than any container may weigh, so a sign of the wrong unit."""


class Position(NamedTuple):
    """An odd bay is 20 ft long, and an even bay covers its two neighbours. Odd rows are to starboard."""

    bay: int
    row: int
    tier: int

    def __str__(self) -> str:
        return f"{self.bay:03}{self.row:02}{self.tier:02}"

    @classmethod
    def parse(cls, text: str) -> "Position | None":
        """From BBBRRTT, whose leading zeros a spreadsheet may have dropped."""
        if not (text.isascii() and text.isdecimal() and 5 <= len(text) <= 7 and int(text[:-4])):
            return None
        return cls(int(text[:-4]), int(text[-4:-2]), int(text[-2:]))

    @property
    def cell(self) -> Term:
        return term("stowage-cell", **self._asdict())

    @property
    def on_deck(self) -> bool:
        return self.tier >= LOWEST_DECK_TIER

    @property
    def odd_bays(self) -> tuple[int, ...]:
        return (self.bay,) if self.bay % 2 else (self.bay - 1, self.bay + 1)


class PlacedBox(NamedTuple):
    position: Position
    discharge_port: str
    size_type: str
    length_ft: int
    is_high_cube: bool
    gross_kg: float | None
    is_reefer: bool = False
    """Whether it needs a plug."""
    is_empty: bool = False
    number: str = ""
    load_port: str = ""
    is_verified: bool = False
    """Whether its weight is a verified gross mass."""
    remarks: tuple[Segment, ...] = ()
    """What else a BAPLIE said of it, such as its temperature or dangerous goods, to be passed on."""


@dataclass(frozen=True)
class VoyageHeader:
    vessel: str = ""
    call_sign: str = ""
    number: str = ""
    carrier: str = ""
    port: str = ""
    """The port that the ship leaves with this plan."""
    next_port: str = ""


@dataclass(frozen=True, eq=False)
class BayPlan:
    source: str
    voyage: VoyageHeader
    boxes: Sequence[PlacedBox]
    place: Callable[[int], Place] = lambda index: Place(subject=term("bay-plan-box", index=index))
    """Where the file has the box with this index."""
    notices: list[Notice] = field(default_factory=list)
    reading: list[str] = field(default_factory=list)


def into_odd_bays(boxes: Sequence[PlacedBox]) -> list[PlacedBox]:
    """A 20 ft box with an even bay goes to its forward half, or to the aft one if another box is there."""
    taken, moved = {box.position for box in boxes}, list(boxes)
    for at, box in enumerate(boxes):
        if box.length_ft == 20 and box.position.bay % 2 == 0:
            forward, aft = (box.position._replace(bay=bay) for bay in box.position.odd_bays)
            moved[at] = box._replace(position=aft if forward in taken else forward)
    return moved


def check_cells(plan: BayPlan) -> None:
    taken: dict[tuple[int, int, int], int] = {}
    for at, box in enumerate(plan.boxes):
        for bay in box.position.odd_bays:
            if (first := taken.setdefault((bay, box.position.row, box.position.tier), at)) != at:
                other = plan.boxes[first].position
                raise refusal(
                    "cell-taken-twice" if other == box.position else "cell-taken-from-next-bay",
                    plan.place(at),
                    cell=box.position.cell,
                    bay=other.bay,
                    other=replace(plan.place(first), file=None),
                )


def places_on_route(route: Sequence[str], ports: Sequence[str], place: Callable[[int], Place]) -> list[int]:
    """For each box's port, its place on the route, whatever its case and spaces."""
    order = {port_key(port): at for at, port in enumerate(route)}
    if len(order) != len(route) or "" in order or len(route) > MAX_PORTS:
        raise refusal("vessel-route-invalid", route=list(route), limit=MAX_PORTS)
    found = {port: order.get(port_key(port), -1) for port in dict.fromkeys(ports)}
    if missing := [port for port, at in found.items() if at < 0]:
        port, *others = missing
        raise refusal(
            "box-ports-off-route" if others else "box-port-off-route",
            place(ports.index(port)),
            remedy=setting("route"),
            port=port,
            others=others,
            hint=suggest(port, route),
        )
    return [found[port] for port in ports]


def port_key(port: str) -> str:
    return folded(port).replace(" ", "")
