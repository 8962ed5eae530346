"""What a vessel's loading plan comes to: its boxes by position, its restows, and how it stands to its limits."""

from dataclasses import dataclass, replace

from ...policies.errors import InputError
from ...policies.stowage.vessel.audit import Fault, ship_faults, stack_faults
from ...policies.stowage.vessel.costs import restows_ahead
from ...policies.stowage.vessel.problem import LoadingPlan
from ...policies.stowage.vessel.stability import Stability, stability_of
from ...scenarios.readers.vessels.bay_plan import BayPlan, PlacedBox, Position
from ...scenarios.readers.vessels.load_lists import LoadList, Origins, origins_of
from ...scenarios.readers.vessels.numbering import Numbering
from ...scenarios.readers.vessels.size_types import SizeType, iso_code

ON_BOARD, LOADED, RESTOWED, ASHORE = "on board", "loaded", "restowed", "ashore"


@dataclass(frozen=True, eq=False)
class LoadingOutcome:
    load_list: LoadList
    origins: Origins
    plan: LoadingPlan
    numbering: Numbering
    boxes: list[PlacedBox]
    """For each container. The position of one that is left ashore means nothing."""
    actions: list[str]
    """For each container, what happens to it here. One that is lifted off and put back in its place is restowed."""
    restows_ahead: dict[int, int]
    stability: Stability
    broken_limits: list[str]
    stability_before: Stability
    """After the discharge and before loading, without ballast."""
    broken_before: list[str]
    inherited: list[Fault]

    def departure(self) -> BayPlan:
        problem, arrived = self.plan.problem, self.origins.voyage
        boxes = [box for box, action in zip(self.boxes, self.actions, strict=True) if action != ASHORE]
        next_port = problem.route[1] if len(problem.route) > 1 else ""
        voyage = replace(
            arrived, vessel=arrived.vessel or problem.vessel.name.upper(), port=problem.route[0], next_port=next_port
        )
        return BayPlan(self.load_list.source, voyage, boxes)


def outcome_of(load_list: LoadList, plan: LoadingPlan) -> LoadingOutcome:
    problem, origins, numbering = plan.problem, origins_of(load_list), Numbering(plan.problem.vessel)
    if problem.containers is not load_list.problem.containers:
        raise InputError(f"{load_list.source}: the plan is for other boxes. Plan this load list's problem.")
    stacks = list(zip(problem.vessel.stacks, plan.by_stack, strict=True))
    opened = {(stack.bay, stack.hatch) for stack, own in stacks if not stack.on_deck for box in own if not box.box.slot}
    lifted = origins.lifted | {
        box.index
        for stack, own in stacks
        if stack.on_deck and (stack.bay, stack.hatch) in opened
        for box in own
        if box.box.slot
    }
    boxes, actions = [], []
    for at, (box, slot) in enumerate(zip(problem.containers, plan.slots, strict=True)):
        action = ASHORE if slot is None else RESTOWED if at in lifted else ON_BOARD if box.slot else LOADED
        position = Position(0, 0, 0) if slot is None else numbering.position(slot, box.length_ft)
        own = PlacedBox(
            position,
            problem.route[box.discharge],
            iso_code(box.size_type, SizeType(box.length_ft, box.is_high_cube, box.is_reefer)),
            box.length_ft,
            box.is_high_cube,
            round(1000 * box.weight_t),
            box.is_reefer,
            box.is_empty,
            box.number,
            problem.route[0] if action == LOADED else box.load_port,
        )
        if origins.as_read:
            own = own._replace(is_verified=origins.as_read[at].is_verified, remarks=origins.as_read[at].remarks)
        boxes.append(own)
        actions.append(action)
    before = problem.arrival()
    return LoadingOutcome(
        load_list,
        origins,
        plan,
        numbering,
        boxes,
        actions,
        restows_ahead(plan),
        stability_of(plan),
        ship_faults(plan),
        stability_of(before),
        ship_faults(before),
        stack_faults(before),
    )
