"""Loading sequences: the boxes of each port in an order, placed by the balance rule across bays."""

from typing import NamedTuple

import numpy as np

from ..compiled import kernel, step
from .problem import StowageProblem

UNLIMITED = 1 << 60


class LoadingSequences(NamedTuple):
    """Sequences, and the ship that results. Index 0 of `holds` is the ship as it arrives."""

    sequence: np.ndarray
    first: np.ndarray
    """Where each call's boxes begin in `sequence`."""
    holds: np.ndarray
    slot: np.ndarray
    """The stack and tier that each box of the sequence gets."""
    lifted: np.ndarray
    """Boxes lifted up to and including each call."""


class WorkingHold(NamedTuple):
    hold: np.ndarray
    height: np.ndarray
    soonest: np.ndarray
    """For each stack and height, the first call at which a box at or below it leaves."""
    bay_load: np.ndarray
    bay_next: np.ndarray


def voyage_of(problem: StowageProblem, sequence: np.ndarray) -> tuple[LoadingSequences, WorkingHold]:
    first = np.concatenate([[0], np.cumsum(problem.cargo.sum(axis=1))])
    holds = np.repeat(problem.hold[None], problem.calls, axis=0)
    voyage = LoadingSequences(sequence, first, holds, np.zeros((len(sequence), 2), int), np.zeros(problem.calls, int))
    stacks, tiers = problem.hold.shape
    working = WorkingHold(
        problem.hold.copy(),
        np.zeros(stacks, int),
        np.zeros((stacks, tiers + 1), np.int8),
        np.zeros(problem.bays, int),
        np.zeros((problem.bays, 2), int),
    )
    _record(voyage, working)
    return voyage, working


def farthest_first(problem: StowageProblem) -> np.ndarray:
    calls = np.arange(len(problem.cargo), dtype=np.int8)
    return np.concatenate([np.repeat(calls, boxes)[::-1] for boxes in problem.cargo])


@kernel
def _record(voyage: LoadingSequences, working: WorkingHold) -> None:
    sail(voyage, working, 1, UNLIMITED, True)


@step
def sail(voyage: LoadingSequences, working: WorkingHold, first_call: int, limit: int, recording: bool) -> int:
    """The boxes lifted on the whole route, given the holds before `first_call`. It gives up at `limit`."""
    hold, height, soonest = working.hold, working.height, working.soonest
    stacks, tiers = hold.shape
    width = stacks // len(working.bay_load)
    for bay in range(len(working.bay_load)):
        working.bay_load[bay] = 0
    for stack in range(stacks):
        height[stack], soonest[stack, 0] = 0, 127
        for tier in range(tiers):
            box = voyage.holds[first_call - 1, stack, tier]
            if box:
                _put(working, stack, box)
        working.bay_load[stack // width] += height[stack]
    lifted = voyage.lifted[first_call - 1]
    for call in range(first_call, len(voyage.holds)):
        lifted += _unload(working, call, width)
        if lifted >= limit:
            break
        _load(voyage, working, call, width, recording)
        if recording:
            voyage.lifted[call] = lifted
            for stack in range(stacks):
                for tier in range(tiers):
                    voyage.holds[call, stack, tier] = hold[stack, tier] if tier < height[stack] else 0
    return lifted


@step
def _put(working: WorkingHold, stack: int, box: int) -> None:
    tier = working.height[stack]
    working.hold[stack, tier], working.height[stack] = box, tier + 1
    working.soonest[stack, tier + 1] = min(working.soonest[stack, tier], box)


@step
def _unload(working: WorkingHold, call: int, width: int) -> int:
    """Boxes in the way come off, and go back on their own stack in the same order. Returns how many."""
    lifted, tiers = 0, working.hold.shape[1]
    for bay in range(len(working.bay_load)):
        lowest = tiers
        for stack in range(bay * width, (bay + 1) * width):
            height = kept = working.height[stack]
            while working.soonest[stack, kept] == call:
                kept -= 1
            working.height[stack] = kept
            for tier in range(kept, height):
                if working.hold[stack, tier] != call:
                    _put(working, stack, working.hold[stack, tier])
            lifted, lowest = lifted + working.height[stack] - kept, min(lowest, working.height[stack])
            working.bay_load[bay] -= height - working.height[stack]
        working.bay_next[bay, 0], working.bay_next[bay, 1] = lowest, 0
    return lifted


@step
def _load(voyage: LoadingSequences, working: WorkingHold, call: int, width: int, recording: bool) -> None:
    """The emptiest bay takes a block of up to half its tiers, row by row, and so on."""
    tiers, at, end = working.hold.shape[1], voyage.first[call], voyage.first[call + 1]
    while at < end:
        bay = 0
        for other in range(1, len(working.bay_load)):
            bay = other if working.bay_load[other] < working.bay_load[bay] else bay
        block = min(max(tiers // 2, 1) * width, tiers * width - working.bay_load[bay], end - at)
        working.bay_load[bay] += block
        tier, column = working.bay_next[bay, 0], working.bay_next[bay, 1]
        while block:
            stack = bay * width + column
            if working.height[stack] == tier:
                if recording:
                    voyage.slot[at, 0], voyage.slot[at, 1] = stack, tier
                _put(working, stack, voyage.sequence[at])
                at += 1
                block -= 1
            tier, column = (tier + 1, 0) if column + 1 == width else (tier, column + 1)
        working.bay_next[bay, 0], working.bay_next[bay, 1] = tier, column
