"""What a vessel's loading plan comes to: its boxes by position, its restows, and how it stands to its limits."""

from dataclasses import dataclass, replace
from functools import cached_property

from ...policies.errors import refusal
from ...policies.notices import Notice, Term, blocking, doubt, setting, term
from ...policies.stowage.vessel.audit import Fault, ship_faults, stack_faults
from ...policies.stowage.vessel.costs import (
    BenchmarkCounts,
    TerminalCounts,
    benchmark_counts,
    cost_of,
    restows_ahead,
    terminal_counts,
)
from ...policies.stowage.vessel.problem import BENCHMARK, LoadingPlan
from ...policies.stowage.vessel.stability import Stability, stability_of
from ...scenarios.readers.vessels.bay_plan import BayPlan, PlacedBox, Position
from ...scenarios.readers.vessels.load_lists import LoadList, Origins, origins_of
from ...scenarios.readers.vessels.numbering import Numbering
from ...scenarios.readers.vessels.size_types import SizeType, iso_code
from .port_totals import PortTotals, by_port

ON_BOARD, LOADED, RESTOWED, ASHORE = "on board", "loaded", "restowed", "ashore"
_NOTABLE_LIST_DEG, _SMALL_ANGLE_DEG = 3, 10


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

    @cached_property
    def cost(self) -> float:
        return cost_of(self.plan)

    @cached_property
    def counts(self) -> BenchmarkCounts | TerminalCounts:
        return (
            benchmark_counts(self.plan)
            if self.plan.problem.rules.objective == BENCHMARK
            else terminal_counts(self.plan)
        )

    @cached_property
    def ports(self) -> list[PortTotals]:
        """Those ahead."""
        problem, sailing = self.plan.problem, [at for at, action in enumerate(self.actions) if action != ASHORE]
        discharge = [problem.containers[at].discharge for at in sailing]
        return by_port(problem.route, [self.boxes[at] for at in sailing], discharge, self.restows_ahead)[1:]

    @property
    def inherited_faults(self) -> list[tuple[str, str]]:
        """Each with its box's position."""
        lengths = {box.slot: box.length_ft for box in self.plan.problem.containers}
        return [
            (str(fault.cause), str(self.numbering.position(fault.slot, lengths[fault.slot])))
            for fault in self.inherited
            if fault.slot
        ]

    @property
    def is_listing(self) -> bool:
        """The benchmark limits only the centre of gravity, which with little GM still allows a heavy list."""
        return "list" not in self.broken_limits and abs(self.stability.list_deg or 0) > _NOTABLE_LIST_DEG

    @property
    def notices(self) -> list[Notice]:
        """What makes the plan unfit to use as it is. Any broken limits come first."""
        notices, floor, ballast = [], setting("min-gm"), setting("ballast")
        if self.broken_limits:
            limits = limit_terms(self.broken_limits)
            notices.append(blocking("ship-limits-broken", count=len(limits), limits=limits))
        if self.plan.problem.rules.min_gm_m is None and self.stability.gm_m <= 0:
            notices.append(doubt("ship-unstable", remedy=floor, gm_m=self.stability.gm_m, ballast=ballast))
        if self.is_listing:
            angle = list_angle(self.stability.list_deg or 0)
            notices.append(doubt("ship-would-list", remedy=floor, angle=angle, ballast=ballast))
        if stranded := self.actions[self.origins.listed :].count(ASHORE):
            notices.append(doubt("boxes-stranded", count=stranded))
        return notices

    def departure(self) -> BayPlan:
        problem, arrived = self.plan.problem, self.origins.voyage
        boxes = [box for box, action in zip(self.boxes, self.actions, strict=True) if action != ASHORE]
        next_port = problem.route[1] if len(problem.route) > 1 else ""
        voyage = replace(
            arrived, vessel=arrived.vessel or problem.vessel.name.upper(), port=problem.route[0], next_port=next_port
        )
        return BayPlan(self.load_list.source, voyage, boxes)


def limit_terms(limits: list[str]) -> list[Term]:
    return [term(f"vessel-limit-{limit.lower()}") for limit in limits]


def list_angle(list_deg: float) -> Term:
    """GM tells the list only while it is small."""
    if abs(list_deg) > _SMALL_ANGLE_DEG:
        return term("list-angle-over", degrees=_SMALL_ANGLE_DEG)
    return term("list-angle", degrees=abs(list_deg))


def outcome_of(load_list: LoadList, plan: LoadingPlan) -> LoadingOutcome:
    problem, origins, numbering = plan.problem, origins_of(load_list), Numbering(plan.problem.vessel)
    if problem.containers is not load_list.problem.containers:
        raise refusal("plan-for-other-boxes", load_list.source)
    stacks = list(zip(problem.vessel.stacks, plan.by_stack, strict=True))
    opened = {
        (stack.bay, stack.hatch) for stack, held in stacks if not stack.on_deck for box in held if not box.box.slot
    }
    lifted = origins.lifted | {
        box.index
        for stack, held in stacks
        if stack.on_deck and (stack.bay, stack.hatch) in opened
        for box in held
        if box.box.slot
    }
    boxes, actions = [], []
    for at, (box, slot) in enumerate(zip(problem.containers, plan.slots, strict=True)):
        action = ASHORE if slot is None else RESTOWED if at in lifted else ON_BOARD if box.slot else LOADED
        position = Position(0, 0, 0) if slot is None else numbering.position(slot, box.length_ft)
        placed = PlacedBox(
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
            placed = placed._replace(is_verified=origins.as_read[at].is_verified, remarks=origins.as_read[at].remarks)
        boxes.append(placed)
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
