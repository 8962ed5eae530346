"""Checks a loading plan against its problem, with no code from any method."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...errors import PolicyError
from .problem import LoadingPlan, StowageRules, Stowed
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
    taken: Counter[tuple[int, ...]] = Counter()
    for index, (box, slot) in enumerate(zip(problem.containers, plan.slots, strict=True)):
        name = box.number or f"number {index + 1}"
        if box.slot is not None and (slot is None or tuple(slot) != box.slot):
            raise PolicyError(f"moved container {name}, which was on board.")
        if slot is not None:
            halves = (1, 2) if box.length_ft == 20 else (1,)
            if len(slot) != 4 or slot[:3] not in problem.vessel.stack_at or slot[3] not in halves:
                raise PolicyError(f"put container {name} in {tuple(slot)}, which is no slot for it.")
            for half in (slot[3],) if box.length_ft == 20 else (1, 2):
                taken[*slot[:3], half] += 1
                if taken[*slot[:3], half] > 1:
                    raise PolicyError(f"put container {name} in {tuple(slot)}, which another has.")
    capacities_t = [tank.capacity_t for tank in problem.vessel.tanks] * problem.rules.uses_ballast
    if any(plan.ballast_t) and not (
        len(plan.ballast_t) == len(capacities_t)
        and all(-_SLACK <= own <= most + _SLACK for own, most in zip(plan.ballast_t, capacities_t, strict=True))
    ):
        raise PolicyError("took ballast that the tanks cannot hold, or that is not allowed.")
    for fault in (fault for fault in stack_faults(plan) if not fault.is_inherited):
        raise PolicyError(f"made a plan with {fault.rule} at {tuple(fault.slot or ())}.")


def stack_faults(plan: LoadingPlan) -> list[Fault]:
    stacks = zip(plan.problem.vessel.stacks, plan.by_stack, strict=True)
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
    broken = {
        "displacement": not found.is_in_table,
        "trim": not found.lcg_window_m[0] - _SLACK <= found.lcg_m <= found.lcg_window_m[1] + _SLACK,
        "list": abs(found.tcg_m) > vessel.max_tcg_m + _SLACK,
        "GM": least_gm_m is not None and found.gm_m < least_gm_m - _SLACK,
        "shear": found.shear_use > 1 + _SLACK,
        "bending": found.bending_use > 1 + _SLACK,
    }
    return [limit for limit, is_broken in broken.items() if is_broken]


def _in_cells(stack: Stack, boxes: list[Stowed], rules: StowageRules) -> Iterator[tuple[str, list[Stowed]]]:
    at = {(own.slot.tier, half): own for own in boxes for half in own.halves}
    for tier, group in groupby(boxes, key=lambda own: own.slot.tier):
        cell = list(group)
        if rules.pairs_only and len(cell) == 1 and cell[0].box.length_ft == 20:
            yield "a 20 ft box alone in its cell", cell
        if len(reefers := [own for own in cell if own.box.is_reefer]) > stack.plugs[tier - stack.first_tier]:
            yield "a reefer without a plug", reefers
        for own in cell:
            if own.box.length_ft == 45 and (stack.first_45_tier is None or tier < stack.first_45_tier):
                yield "a 45 ft box where there is no room for one", [own]
            if tier == stack.first_tier:
                continue
            if any((tier - 1, half) not in at for half in own.halves):
                yield "a box with nothing under it", [own]
                continue
            base = list(dict.fromkeys(at[tier - 1, half] for half in own.halves))
            if own.box.length_ft == 20 and base[0].box.length_ft > 20:
                yield "a 20 ft box on a longer one", [own, *base]
            elif rules.heavy_below and own.box.weight_t > sum(under.box.weight_t for under in base) + _SLACK:
                yield "a box on a lighter one", [own, *base]


def _of_stack(stack: Stack, boxes: list[Stowed], rules: StowageRules) -> Iterator[tuple[str, list[Stowed]]]:
    halves = [[own.box for own in boxes if half in own.halves] for half in (1, 2)]
    short_t = [sum(box.weight_t for box in half if box.length_ft == 20) for half in halves]
    long_t = sum(own.box.weight_t for own in boxes if own.box.length_ft > 20)
    if max(sum(rules.heights_m[box.is_high_cube] for box in half) for half in halves) > stack.max_height_m + _SLACK:
        yield "a stack that is too high", boxes
    if max(short_t) + long_t / 2 > stack.max_20_t + _SLACK or sum(short_t) / 2 + long_t > stack.max_40_t + _SLACK:
        yield "a stack that is too heavy", boxes
