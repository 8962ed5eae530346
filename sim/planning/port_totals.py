"""What a ship carries for each port ahead."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...scenarios.readers.vessels.bay_plan import PlacedBox


@dataclass(frozen=True)
class PortTotals:
    """What one port discharges and restows."""

    port: str
    boxes: int
    teu: int
    reefers: int
    empties: int
    gross_kg: int
    restows: int

    @classmethod
    def of(cls, port: str, boxes: Sequence[PlacedBox], restows: int) -> "PortTotals":
        teu = sum(1 if box.length_ft == 20 else 2 for box in boxes)
        reefers, empties = sum(box.is_reefer for box in boxes), sum(box.is_empty for box in boxes)
        return cls(port, len(boxes), teu, reefers, empties, round(sum(box.gross_kg or 0 for box in boxes)), restows)


def by_port(
    route: Sequence[str], boxes: Sequence[PlacedBox], discharge: Sequence[int], restows: Mapping[int, int]
) -> list[PortTotals]:
    """`discharge` and the values of `restows` are places on the route."""
    groups, lifted = [list[PlacedBox]() for _ in route], Counter(restows.values())
    for box, at in zip(boxes, discharge, strict=True):
        groups[at].append(box)
    return [PortTotals.of(port, groups[at], lifted[at]) for at, port in enumerate(route)]
