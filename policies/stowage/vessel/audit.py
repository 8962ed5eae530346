"""Checks a loading plan against its problem, with no code from any method."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from ...errors import policy_fault
from ...notices import Term, term
from .problem import Container, LoadingPlan, StowageRules, Stowed
from .profile import Slot, Stack
from .stability import stability_of

_SLACK = 1e-6


class Fault(NamedTuple):
    cause: Term
    slot: Slot | None
    """None for a fault of the whole ship."""
    is_inherited: bool
    """Whether only boxes that came with the ship are at fault."""

    @property
    def rule(self) -> str:
        """The cause as a noun phrase."""
        return str(self.cause)


def audit_loading(plan: LoadingPlan) -> None:
    """Raises `PolicyError` for a plan that cannot be carried out. One that breaks a limit of the whole ship can."""
    problem = plan.problem
    if len(plan.slots) != len(problem.containers):
        raise policy_fault("slots-miscounted", slots=len(plan.slots), containers=len(problem.containers))
    stack_at, taken, loaded = problem.vessel.stack_at, set[tuple[int, ...]](), set[int]()
    for index, (box, slot) in enumerate(zip(problem.containers, plan.slots, strict=True)):
        if box.slot is not None and slot is not box.slot and (slot is None or tuple(slot) != box.slot):
            raise policy_fault("container-aboard-moved", container=_name(box, index))
        if slot is None:
            continue
        is_short, stack = box.length_ft == 20, stack_at.get(slot[:3])
        if len(slot) != 4 or stack is None or not (slot[3] == 1 or (is_short and slot[3] == 2)):
            raise policy_fault("no-slot-for-container", container=_name(box, index), slot=list(slot))
        for half in (slot,) if is_short else (slot, (slot[0], slot[1], slot[2], 2)):
            if half in taken:
                raise policy_fault("slot-given-twice", container=_name(box, index), slot=list(slot))
            taken.add(half)
        if box.slot is None:
            loaded.add(stack)
    capacities_t = [tank.capacity_t for tank in problem.vessel.tanks] * problem.rules.uses_ballast
    if any(plan.ballast_t) and not (
        len(plan.ballast_t) == len(capacities_t)
        and all(-_SLACK <= tonnes <= most + _SLACK for tonnes, most in zip(plan.ballast_t, capacities_t, strict=True))
    ):
        raise policy_fault("ballast-not-possible")
    for fault in (fault for fault in stack_faults(plan, sorted(loaded)) if not fault.is_inherited):
        raise policy_fault("stacking-rule-broken", fault=fault.cause, slot=list(fault.slot or ()))


def _name(box: Container, index: int) -> Term:
    return term("container-by-number", number=box.number) if box.number else term("container-by-turn", turn=index + 1)


def stack_faults(plan: LoadingPlan, which: Iterable[int] | None = None) -> list[Fault]:
    """`which` picks some of the vessel's stacks. One that takes no new box can have only inherited faults."""
    every = plan.problem.vessel.stacks
    stacks = ((every[at], plan.by_stack[at]) for at in (range(len(every)) if which is None else which))
    return [
        Fault(cause, involved[0].slot, all(stowed.box.slot for stowed in involved))
        for stack, boxes in stacks
        for cause, involved in (
            *_in_cells(stack, boxes, plan.problem.rules),
            *_of_stack(stack, boxes, plan.problem.rules),
        )
    ]


def ship_faults(plan: LoadingPlan) -> list[str]:
    """The limits of the whole ship that it breaks. `plan.problem.arrival()` gives those that it came with."""
    found, vessel, least_gm_m = stability_of(plan), plan.problem.vessel, plan.problem.rules.min_gm_m
    max_tcg_m = vessel.max_tcg_m
    if least_gm_m is not None:
        max_tcg_m = min(max_tcg_m, plan.problem.rules.tcg_per_gm * max(found.gm_m, 0))
    broken = {
        "displacement": not found.is_in_table,
        "trim": not found.lcg_window_m[0] - _SLACK <= found.lcg_m <= found.lcg_window_m[1] + _SLACK,
        "list": abs(found.tcg_m) > max_tcg_m + _SLACK,
        "GM": least_gm_m is not None and found.gm_m < least_gm_m - _SLACK,
        "shear": found.shear_use > 1 + _SLACK,
        "bending": found.bending_use > 1 + _SLACK,
    }
    return [limit for limit, is_broken in broken.items() if is_broken]


def _in_cells(stack: Stack, boxes: list[Stowed], rules: StowageRules) -> Iterator[tuple[Term, list[Stowed]]]:
    under: list[Stowed] = []
    for tier, group in groupby(boxes, key=attrgetter("slot.tier")):
        cell, below = list(group), under if under and under[0].slot.tier == tier - 1 else []
        under = cell
        if rules.pairs_only and len(cell) == 1 and cell[0].box.length_ft == 20:
            yield term("lone-20-ft-box"), cell
        if len(reefers := [stowed for stowed in cell if stowed.box.is_reefer]) > stack.plugs[tier - stack.first_tier]:
            yield term("reefer-without-plug"), reefers
        for stowed in cell:
            if stowed.box.length_ft == 45 and (stack.first_45_tier is None or tier < stack.first_45_tier):
                yield term("45-ft-box-without-room"), [stowed]
            if tier == stack.first_tier:
                continue
            is_on_long = bool(below) and below[0].box.length_ft > 20
            base = below if is_on_long else [other for other in below if other.slot.half in stowed.halves]
            if not is_on_long and len(base) < len(stowed.halves):
                yield term("box-on-nothing"), [stowed]
            elif stowed.box.length_ft == 20 and base[0].box.length_ft > 20:
                yield term("20-ft-box-on-longer"), [stowed, *base]
            elif rules.heavy_below and stowed.box.weight_t > sum(other.box.weight_t for other in base) + _SLACK:
                yield term("box-on-lighter"), [stowed, *base]


def _of_stack(stack: Stack, boxes: list[Stowed], rules: StowageRules) -> Iterator[tuple[Term, list[Stowed]]]:
    weight_t, height_m = [0.0] * 3, [0.0] * 3  # Of the long boxes, and of the 20 ft ones in each half.
    for _, box, slot in boxes:
        part = slot.half if box.length_ft == 20 else 0
        weight_t[part] += box.weight_t
        height_m[part] += rules.heights_m[box.is_high_cube]
    long_t, *short_t = weight_t
    if height_m[0] + max(height_m[1:]) > stack.max_height_m + _SLACK:
        yield term("stack-too-high"), boxes
    if max(short_t) + long_t / 2 > stack.max_20_t + _SLACK or sum(short_t) / 2 + long_t > stack.max_40_t + _SLACK:
        yield term("stack-too-heavy"), boxes
