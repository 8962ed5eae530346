"""Follows every box of a service by its number, apart from the code that moves them."""

from collections import Counter
from collections.abc import Sequence
from typing import Protocol

from ...policies.stowage.vessel.problem import Container
from ..engine.audit import AuditError


class _Counts(Protocol):
    @property
    def moves(self) -> int: ...
    @property
    def rehandles(self) -> int: ...
    @property
    def loaded_boxes(self) -> int: ...
    @property
    def discharged_boxes(self) -> int: ...


class BoxLedger:
    def __init__(self, stops: int) -> None:
        self._stops, self._delivered = stops, 0
        self._due: dict[str, int] = {}
        """For each box that is booked and not yet delivered, its stop."""

    def book(self, boxes: Sequence[Container], stop: int) -> None:
        self._due |= {box.number: (stop + box.discharge) % self._stops for box in boxes}

    def deliver(self, boxes: Sequence[Container], stop: int) -> None:
        for box in boxes:
            if self._due.pop(box.number, None) != stop:
                raise AuditError(f"box {box.number} was landed twice, or at the wrong port")
        self._delivered += len(boxes)

    def audit(
        self, aboard: Sequence[Container], waiting: Sequence[Sequence[Container]], calls: Sequence[_Counts]
    ) -> None:
        """Each box is delivered, on a ship or on a quay, and the calls' counts say the same."""
        found = Counter(box.number for boxes in (aboard, *waiting) for box in boxes)
        if found != Counter(self._due.keys()):
            raise AuditError("a box was lost, or is in two places")
        loaded, landed = sum(call.loaded_boxes for call in calls), sum(call.discharged_boxes for call in calls)
        if landed != self._delivered or loaded != landed + len(aboard):
            raise AuditError("the boxes loaded are not those discharged and those on board")
        if any(call.moves != call.loaded_boxes + call.discharged_boxes + 2 * call.rehandles for call in calls):
            raise AuditError("a call's moves are not its boxes and twice its rehandles")
