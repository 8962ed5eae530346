"""Small stowage problems, and their optima by trying every hold."""

from functools import cache
from itertools import permutations

import numpy as np

from portcall.policies.stowage import StowageProblem, random_boxes

FIGURE_3 = [[0, 2, 5, 0, 0], [0, 0, 3, 2, 1], [0, 0, 0, 2, 2], [0, 0, 0, 0, 3], [0, 0, 0, 0, 0]]


def tiny_problem(seed):
    """Six slots or fewer, with gaps, a return leg, boxes aboard or a balance by turns."""
    rng = np.random.default_rng(seed)
    bays, stacks, tiers = [(2, 1, 3), (1, 2, 3), (3, 1, 2), (1, 1, 5)][seed % 4]
    aboard = [list(rng.integers(1, 5, rng.integers(0, 2) * (seed % 3 == 0) * 2)) for _ in range(bays * stacks)]
    slots = max(bays * stacks * tiers - sum(map(len, aboard)), 1)
    boxes = random_boxes(rng.choice(["full", "full", "long"]), 5, slots, circular=seed % 5 == 0, seed=seed)
    return StowageProblem(
        boxes * (sum(map(len, aboard)) < bays * stacks * tiers),
        bays=bays,
        stacks=stacks,
        tiers=tiers,
        aboard=aboard,
        circular=seed % 5 == 0,
        balance=1 if seed % 8 < 4 else None,
    )


def rehandles_at(call, before, after):
    lifted = 0
    for old, new in zip(before, after, strict=True):
        kept = 0
        while kept < min(len(old), len(new)) and old[kept] == new[kept] != call:
            kept += 1
        lifted += sum(box != call for box in old[kept:])
    return lifted


def brute_force(problem):
    stacks, tiers = problem.hold.shape

    @cache
    def holds(boxes):
        slots = boxes + (0,) * (stacks * tiers - len(boxes))
        found = {
            tuple(tuple(filter(None, order[at::stacks])) for at in range(stacks)) for order in set(permutations(slots))
        }
        loads = {hold: np.reshape([len(stack) for stack in hold], (problem.bays, -1)).sum(axis=1) for hold in found}
        return [hold for hold in found if problem.balance is None or np.ptp(loads[hold]) <= problem.balance]

    best = {tuple(tuple(filter(None, stack)) for stack in problem.hold.tolist()): 0}
    for call in range(1, problem.calls + 1):
        boxes = [box for stack in next(iter(best)) for box in stack if box != call]
        boxes += np.repeat(np.arange(problem.calls + 1), problem.cargo[call]).tolist()
        best = {
            new: min(so_far + rehandles_at(call, old, new) for old, so_far in best.items())
            for new in holds(tuple(sorted(boxes)))
        }
    return min(best.values())
