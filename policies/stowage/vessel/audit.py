"""Checks a loading plan against its problem, with no code from any method."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from ...errors import PolicyError
from .problem import Container, LoadingPlan, StowageRules, Stowed
from .profile import Slot, Stack
from .stability import stability_of

_SLACK = 1e-6


class Fault(NamedTuple):
    rule: str
    """In words that follow "the plan has"."""
    slot: Slot | None
    """None for a fault of the whole ship."""
    is_inherited: bool
    """Whether only boxes that came with the ship are at fault."""


def audit_loading(plan: LoadingPlan) -> None:
    """Raises `PolicyError` for a plan that cannot be carried out. One that breaks a limit of the whole ship can."""
    problem = plan.problem
    if len(plan.slots) != len(problem.containers):
        raise PolicyError(f"gave {len(plan.slots):,} slots for {len(problem.containers):,} containers.")
    stack_at, taken, loaded = problem.vessel.stack_at, set[tuple[int, ...]](), set[int]()
    for index, (box, slot) in enumerate(zip(problem.containers, plan.slots, strict=True)):
        if box.slot is not None and slot is not box.slot and (slot is None or tuple(slot) != box.slot):
            raise PolicyError(f"moved container {_name(box, index)}, which was on board.")
        if slot is None:
            continue
        is_short, stack = box.length_ft == 20, stack_at.get(slot[:3])
        if len(slot) != 4 or stack is None or not (slot[3] == 1 or (is_short and slot[3] == 2)):
            raise PolicyError(f"put container {_name(box, index)} in {tuple(slot)}, which is no slot for it.")
        for half in (slot,) if is_short else (slot, (slot[0], slot[1], slot[2], 2)):
            if half in taken:
                raise PolicyError(f"put container {_name(box, index)} in {tuple(slot)}, which another has.")
            taken.add(half)
        if box.slot is None:
            loaded.add(stack)
    capacities_t = [tank.capacity_t for tank in problem.vessel.tanks] * problem.rules.uses_ballast
    if any(plan.ballast_t) and not (
        len(plan.ballast_t) == len(capacities_t)
        and all(-_SLACK <= own <= most + _SLACK for own, most in zip(plan.ballast_t, capacities_t, strict=True))
    ):
        raise PolicyError("took ballast that the tanks cannot hold, or that is not allowed.")
    for fault in (fault for fault in stack_faults(plan, sorted(loaded)) if not fault.is_inherited):
        raise PolicyError(f"made a plan with {fault.rule} at {tuple(fault.slot or ())}.")


def _name(box: Container, index: int) -> str:
    return box.number or f"number {index + 1}"


def stack_faults(plan: LoadingPlan, which: Iterable[int] | None = None) -> list[Fault]:
    """`which` picks some of the vessel's stacks. One that takes no new box can have only inherited faults."""
    every = plan.problem.vessel.stacks
    stacks = ((every[at], plan.by_stack[at]) for at in (range(len(every)) if which is None else which))
    return [
        Fault(rule, involved[0].slot, all(own.box.slot for own in involved))
        for stack, boxes in stacks
        for rule, involved in (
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


def _in_cells(stack: Stack, boxes: list[Stowed], rules: StowageRules) -> Iterator[tuple[str, list[Stowed]]]:
    under: list[Stowed] = []
    for tier, group in groupby(boxes, key=attrgetter("slot.tier")):
        cell, below = list(group), under if under and under[0].slot.tier == tier - 1 else []
        under = cell
        if rules.pairs_only and len(cell) == 1 and cell[0].box.length_ft == 20:
            yield "a 20 ft box alone in its cell", cell
        if len(reefers := [own for own in cell if own.box.is_reefer]) > stack.plugs[tier - stack.first_tier]:
            yield "a reefer without a plug", reefers
        for own in cell:
            if own.box.length_ft == 45 and (stack.first_45_tier is None or tier < stack.first_45_tier):
                yield "a 45 ft box where there is no room for one", [own]
            if tier == stack.first_tier:
                continue
            is_on_long = bool(below) and below[0].box.length_ft > 20
            base = below if is_on_long else [other for other in below if other.slot.half in own.halves]
            if not is_on_long and len(base) < len(own.halves):
                yield "a box with nothing under it", [own]
            elif own.box.length_ft == 20 and base[0].box.length_ft > 20:
                yield "a 20 ft box on a longer one", [own, *base]
            elif rules.heavy_below and own.box.weight_t > sum(other.box.weight_t for other in base) + _SLACK:
                yield "a box on a lighter one", [own, *base]


def _of_stack(stack: Stack, boxes: list[Stowed], rules: StowageRules) -> Iterator[tuple[str, list[Stowed]]]:
    weight_t, height_m = [0.0] * 3, [0.0] * 3  # Of the long boxes, and of the 20 ft ones in each half.
    for _, box, slot in boxes:
        part = slot.half if box.length_ft == 20 else 0
        weight_t[part] += box.weight_t
        height_m[part] += rules.heights_m[box.is_high_cube]
    long_t, *short_t = weight_t
    if height_m[0] + max(height_m[1:]) > stack.max_height_m + _SLACK:
        yield "a stack that is too high", boxes
    if max(short_t) + long_t / 2 > stack.max_20_t + _SLACK or sum(short_t) / 2 + long_t > stack.max_40_t + _SLACK:
        yield "a stack that is too heavy", boxes
