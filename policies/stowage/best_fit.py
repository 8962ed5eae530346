"""The first plan of a search: each box goes where it fits most snugly, within the balance."""

import numpy as np

from ..compiled import kernel, step
from .loose_fit import fill_loosely
from .problem import StowageProblem
from .rules import BLOCKERS, unloaded


def best_fit(problem: StowageProblem, dice: np.ndarray | None = None, noise: float = 0.0) -> np.ndarray:
    """The holds, with the arriving ship at index 0. With `dice` it loads loosely where the balance allows."""
    holds = [problem.hold]
    for call, load in enumerate(problem.loads.tolist(), start=1):
        hold, quay, _ = unloaded(holds[-1], problem.cargo, call, BLOCKERS)
        if dice is not None and (problem.balance is None or load == hold.size):
            fill_loosely(hold, quay, problem.cargo, noise, dice)
        _fill(hold, quay, problem.bays, *_bay_limits(problem, load))
        holds.append(hold)
    return np.array(holds)


def _bay_limits(problem: StowageProblem, load: int) -> tuple[int, int]:
    slots, mean = problem.stacks * problem.tiers, load / problem.bays
    if problem.balance is None or problem.balance >= slots:
        return 0, slots
    fewest = min(int(mean), max(int(np.ceil(mean - problem.balance / 2)), 0), slots - problem.balance)
    return fewest, fewest + problem.balance


@kernel
def _fill(hold: np.ndarray, quay: np.ndarray, bays: int, fewest: int, most: int) -> None:
    stacks, tiers = hold.shape
    width = stacks // bays
    height, soonest, bay_load = np.zeros(stacks, np.int64), np.full(stacks, 127), np.zeros(bays, np.int64)
    for stack in range(stacks):
        height[stack] = np.count_nonzero(hold[stack])
        bay_load[stack // width] += height[stack]
    while True:
        short = np.maximum(fewest - bay_load, 0).sum()
        if bay_load.max() <= most and quay.sum() >= short:
            break
        bay = np.argmax(bay_load)
        stack = bay * width + np.argmax(height[bay * width : (bay + 1) * width])
        height[stack], bay_load[bay] = height[stack] - 1, bay_load[bay] - 1
        quay[hold[stack, height[stack]]] += 1
        hold[stack, height[stack]] = 0
    for stack in range(stacks):
        for tier in range(height[stack]):
            soonest[stack] = min(soonest[stack], hold[stack, tier])
    spare, with_room = quay.sum() - short, np.flatnonzero(height < tiers)
    for box in range(len(quay) - 1, 0, -1):
        while quay[box]:
            chosen, lowest = 0, 1 << 60
            for at in range(len(with_room)):
                stack = int(with_room[at])
                if height[stack] < tiers and bay_load[stack // width] < (most if spare else fewest):
                    misfit = _misfit(box, quay[box], soonest[stack], tiers - height[stack]) + bay_load[stack // width]
                    if misfit < lowest:
                        chosen, lowest = stack, misfit
            bay = chosen // width
            while quay[box] and height[chosen] < tiers and bay_load[bay] < (most if spare else fewest):
                spare -= bay_load[bay] >= fewest
                hold[chosen, height[chosen]], soonest[chosen] = box, min(soonest[chosen], box)
                quay[box], height[chosen], bay_load[bay] = quay[box] - 1, height[chosen] + 1, bay_load[bay] + 1


@step
def _misfit(box: int, count: int, soonest: int, room: int) -> int:
    """Best is on boxes for the same port, then on those that go least farther. Blocking is the last resort."""
    if soonest >= box:
        return ((soonest - box) * 64 + room) << 20
    return (1 << 40) + ((abs(room - count) * 128 + 127 - soonest) << 20)
