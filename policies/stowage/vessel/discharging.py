"""What has to be lifted at a port: the boxes for it, those in their way, and the hatch covers."""

from collections import Counter
from typing import NamedTuple

from .problem import Container, LoadingPlan

Cover = tuple[int, int]
"""A hatch cover's bay, and its number there."""


class Discharge(NamedTuple):
    """In `aboard` and `restows`, ports count from the one that the ship has come to."""

    landed: list[Container]
    aboard: list[Container]
    """Those that were not touched, each with its slot."""
    restows: list[Container]
    """Those on the quay that must go back."""
    hatch_restows: int
    """How many of them were lifted only to open a cover."""
    covers: set[Cover]
    moves_by_bay: Counter[int]


def discharge(plan: LoadingPlan) -> Discharge:
    """At the next port on the plan's route."""
    stacks = [(stack, boxes) for stack, boxes in zip(plan.problem.vessel.stacks, plan.by_stack, strict=True) if boxes]
    covers = {
        (stack.bay, stack.hatch)
        for stack, boxes in stacks
        if not stack.on_deck and any(stowed.box.discharge == 1 for stowed in boxes)
    }
    landed, aboard, restows = list[Container](), list[Container](), list[Container]()
    hatch_restows, moves = 0, Counter[int]()
    for stack, boxes in stacks:
        is_cleared, emptied, before = stack.on_deck and (stack.bay, stack.hatch) in covers, 0, len(aboard)
        for _, box, slot in boxes:
            halves = slot.half if box.length_ft == 20 else 3  # As bits.
            if box.discharge == 1:
                landed.append(box)
                emptied |= halves
            elif emptied & halves or is_cleared:
                restows.append(box._replace(discharge=box.discharge - 1, slot=None))
                hatch_restows += not emptied & halves
                emptied |= halves if emptied & halves else 0
            else:
                aboard.append(box._replace(discharge=box.discharge - 1, slot=slot))
        moves[stack.bay] += len(boxes) - (len(aboard) - before)
    return Discharge(landed, aboard, restows, hatch_restows, covers, moves)


def lifted_to_load(plan: LoadingPlan) -> dict[Cover, int]:
    """Each cover that the plan loads under, with the boxes that came on it. They go back into the same cells."""
    arrived, opened = Counter[Cover](), set[Cover]()
    for stack, boxes in zip(plan.problem.vessel.stacks, plan.by_stack, strict=True):
        if stack.on_deck:
            arrived[stack.bay, stack.hatch] += sum(stowed.box.slot is not None for stowed in boxes)
        elif any(stowed.box.slot is None for stowed in boxes):
            opened.add((stack.bay, stack.hatch))
    return {cover: arrived[cover] for cover in sorted(opened)}
