"""Puts a bay plan's boxes on a vessel, and discharges those for this port."""

from collections.abc import Sequence
from typing import NamedTuple

from ....policies.errors import refusal
from ....policies.stowage.vessel.problem import Container
from ....policies.stowage.vessel.profile import Slot, Vessel
from .bay_plan import BayPlan, PlacedBox, places_on_route
from .numbering import Numbering


class Staying(NamedTuple):
    """A box for a later port."""

    container: Container
    """Without a slot if it stood on a box for this port, and so has to be stowed again."""
    as_read: PlacedBox
    is_lifted: bool
    """Whether the discharge moves it, from its stack or with its hatch cover."""


def container_of(box: PlacedBox, discharge: int, slot: Slot | None = None) -> Container:
    weight_t = (box.gross_kg or 0) / 1000
    facts = box.number, box.size_type, box.load_port, box.is_empty
    return Container(box.length_ft, weight_t, discharge, box.is_high_cube, box.is_reefer, slot, *facts)


def after_discharge(plan: BayPlan, vessel: Vessel, route: Sequence[str]) -> list[Staying]:
    numbering, slots = Numbering(vessel), list[Slot]()
    ports = places_on_route(route, [box.discharge_port for box in plan.boxes], plan.place)
    for at, box in enumerate(plan.boxes):
        if not (slot := numbering.slot(box.position)):
            raise refusal(
                "position-outside-vessel",
                plan.place(at),
                cell=box.position.cell,
                vessel=vessel.name,
                hint=numbering.explain(box.position),
            )
        if box.length_ft > 20 and box.position.bay % 2:
            raise refusal("long-box-in-odd-bay", plan.place(at), length_ft=box.length_ft)
        if ports[at] and not box.gross_kg:
            raise refusal("box-aboard-without-weight", plan.place(at))
        slots.append(slot)

    stacks = [vessel.stacks[vessel.stack_at[slot[:3]]] for slot in slots]
    opened = {
        (stack.bay, stack.hatch) for stack, port in zip(stacks, ports, strict=True) if not port and not stack.on_deck
    }
    cleared, taken_off = set[tuple[int, int, bool, int]](), set[int]()
    for at in sorted(range(len(slots)), key=lambda at: slots[at].tier):
        halves = (slots[at].half,) if plan.boxes[at].length_ft == 20 else (1, 2)
        columns = {(stacks[at].bay, stacks[at].row, stacks[at].on_deck, half) for half in halves}
        if not ports[at] or columns & cleared:
            cleared |= columns
            taken_off.add(at)
    return [
        Staying(
            container_of(box, ports[at], None if at in taken_off else slots[at]),
            box,
            at in taken_off or (stacks[at].on_deck and (stacks[at].bay, stacks[at].hatch) in opened),
        )
        for at, box in enumerate(plan.boxes)
        if ports[at]
    ]
