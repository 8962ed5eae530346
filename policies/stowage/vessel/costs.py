"""What a loading plan costs: by Larsen and Pacino's benchmark, and in a terminal's own terms."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from math import inf
from typing import NamedTuple

from .problem import BENCHMARK, LoadingPlan, Stowed
from .stability import stability_of


class BenchmarkCounts(NamedTuple):
    ashore: float
    overstows: float
    hatch_overstows: float
    """Counted by cell, and not by box."""
    busiest_bays: float
    """The boxes loaded in the busiest two adjacent bays."""
    ports_in_blocks: float
    empty_stacks: float
    plugs_wasted: float
    hold_score: float
    """For each box below deck, the number of its port plus one."""
    vertical_moment_tm: float


class TerminalCounts(NamedTuple):
    ashore: float
    restows_here: float
    """Boxes lifted off a hatch cover and put back, to load under it."""
    restows_ahead: float
    """Boxes that stand over one for an earlier port, in their stack or under their hatch cover. Each counts once."""
    hatch_covers: float
    """Opened to load here, and to discharge at each port ahead."""
    longest_crane_moves: float


BENCHMARK_COSTS = BenchmarkCounts(1000, 100, 100, 1, 20, -10, 5, -0.5, 1e-4)
TERMINAL_COSTS = TerminalCounts(50, 2, 2, 4, 1)
"""In crane moves. A restow is two. A hatch cover takes about as long as four, to lift off and put back."""


def cost_of(plan: LoadingPlan) -> float:
    """Under the problem's objective."""
    if plan.problem.rules.objective == BENCHMARK:
        return sum(cost * count for cost, count in zip(BENCHMARK_COSTS, benchmark_counts(plan), strict=True))
    return sum(cost * count for cost, count in zip(TERMINAL_COSTS, terminal_counts(plan), strict=True))


def benchmark_counts(plan: LoadingPlan) -> BenchmarkCounts:
    vessel, hatch_overstows, plugs_wasted, blocks = plan.problem.vessel, 0, 0, _blocks(plan)
    for stack, boxes in zip(vessel.stacks, plan.by_stack, strict=True):
        plugged = (cell for cell in _cells(boxes) if stack.plugs[cell[0].slot.tier - stack.first_tier])
        plugs_wasted += sum(not all(stowed.box.is_reefer for stowed in cell) for cell in plugged)
    for deck, hold in blocks.values():
        opens = min((stowed.box.discharge for stowed in hold), default=inf)
        hatch_overstows += sum(any(stowed.box.discharge > opens for stowed in cell) for cell in _cells(deck))
        if any(stowed.box.slot for stowed in deck):
            hatch_overstows += sum(not all(stowed.box.slot for stowed in cell) for cell in _cells(hold))
    loaded = _loaded_by_bay(plan)
    lightship_tm = sum(bay.lightship_t * bay.lightship_vcg_m for bay in vessel.bays)
    return BenchmarkCounts(
        ashore=sum(slot is None for slot in plan.slots),
        overstows=sum(len(_overstowing(boxes)) for boxes in plan.by_stack),
        hatch_overstows=hatch_overstows,
        busiest_bays=max(map(sum, pairwise([*loaded, 0]))),
        ports_in_blocks=sum(
            len({stowed.box.discharge for stowed in side}) for sides in blocks.values() for side in sides
        ),
        empty_stacks=sum(not boxes for boxes in plan.by_stack),
        plugs_wasted=plugs_wasted,
        hold_score=sum(stowed.box.discharge + 1 for _, hold in blocks.values() for stowed in hold),
        vertical_moment_tm=stability_of(plan).cargo_moment_tm + lightship_tm,
    )


def terminal_counts(plan: LoadingPlan) -> TerminalCounts:
    moves, covers, here = _loaded_by_bay(plan), 0, 0
    for (bay, _), (deck, hold) in _blocks(plan).items():
        covers += len({stowed.box.discharge for stowed in hold})
        if not all(stowed.box.slot for stowed in hold):
            lifted = sum(stowed.box.slot is not None for stowed in deck)
            covers, here = covers + 1, here + lifted
            moves[bay] += 2 * lifted + int(TERMINAL_COSTS.hatch_covers)
    ashore = sum(slot is None for slot in plan.slots)
    return TerminalCounts(
        ashore, here, len(restows_ahead(plan)), covers, longest_crane(moves, plan.problem.rules.cranes)
    )


def restows_ahead(plan: LoadingPlan) -> dict[int, int]:
    """For each box that will have to be lifted before its own port, by its index: the first port where it will."""
    found: dict[int, int] = {}
    for boxes in plan.by_stack:
        found |= _overstowing(boxes)
    for deck, hold in _blocks(plan).values():
        for stowed in deck if hold else ():
            if (opens := min(under.box.discharge for under in hold)) < stowed.box.discharge:
                found[stowed.index] = min(opens, found.get(stowed.index, opens))
    return found


def longest_crane(moves: Sequence[int], cranes: int) -> int:
    """Each crane takes a run of whole bays, and two cranes cannot work in adjacent bays at once."""

    def needed(most: int) -> int:
        count, total = 1, 0
        for in_bay in moves:
            count, total = (count + 1, in_bay) if total + in_bay > most else (count, total + in_bay)
        return count

    low, high = max(map(sum, pairwise([*moves, 0]))), sum(moves)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if needed(middle) <= cranes else (middle + 1, high)
    return low


def _overstowing(boxes: list[Stowed]) -> dict[int, int]:
    """The boxes of a stack that stand above one for an earlier port, each with the first such port."""
    first_out, found = {1: inf, 2: inf}, {}
    for stowed in boxes:
        if (port := min(first_out[half] for half in stowed.halves)) < stowed.box.discharge:
            found[stowed.index] = int(port)
        for half in stowed.halves:
            first_out[half] = min(first_out[half], stowed.box.discharge)
    return found


def _cells(boxes: list[Stowed]) -> list[list[Stowed]]:
    return [list(cell) for _, cell in groupby(boxes, key=lambda stowed: stowed.slot[:3])]


def _blocks(plan: LoadingPlan) -> dict[tuple[int, int], tuple[list[Stowed], list[Stowed]]]:
    """For each bay and hatch, the boxes on its cover and those under it."""
    blocks: dict[tuple[int, int], tuple[list[Stowed], list[Stowed]]] = defaultdict(lambda: ([], []))
    for stack, boxes in zip(plan.problem.vessel.stacks, plan.by_stack, strict=True):
        blocks[stack.bay, stack.hatch][not stack.on_deck].extend(boxes)
    return blocks


def _loaded_by_bay(plan: LoadingPlan) -> list[int]:
    loaded = [0] * len(plan.problem.vessel.bays)
    for box, slot in zip(plan.problem.containers, plan.slots, strict=True):
        if slot is not None and box.slot is None:
            loaded[slot[0]] += 1
    return loaded
