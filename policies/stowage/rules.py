"""Ribeiro and Azevedo's rules for unloading and loading, and the beam search's work on one level."""

import numpy as np

from ..compiled import kernel, step

BLOCKERS, WHOLE_STACKS = range(2)
"""Unloading: only what lies on the boxes for this port (Rd1), or every stack that holds one (Rd2)."""
ROWS, COLUMNS, ROWS_FROM_RIGHT, COLUMNS_FROM_RIGHT = range(4)
"""Loading, farthest port first: Rc1 to Rc4."""


@step
def _unload(hold: np.ndarray, call: int, rule: int, quay: np.ndarray) -> int:
    """Take boxes off, add those that sail on to the counts on the `quay`, and return how many they are."""
    lifted = 0
    for stack in hold:
        keep = 0
        while keep < len(stack) and stack[keep] > call:
            keep += 1
        if keep < len(stack) and stack[keep] == call:
            for tier in range(0 if rule == WHOLE_STACKS else keep, len(stack)):
                if stack[tier] > call:
                    quay[stack[tier]] += 1
                    lifted += 1
                stack[tier] = 0
    return lifted


@step
def _load(hold: np.ndarray, rule: int, quay: np.ndarray, load: int) -> None:
    """Empty the quay into the hold. Columns are filled to the mean height of the `load` on the next leg."""
    stacks, tiers = hold.shape
    by_rows = rule in (ROWS, ROWS_FROM_RIGHT)
    height = tiers if by_rows else (load + stacks - 1) // stacks
    box = len(quay) - 1
    for outer in range(height if by_rows else stacks):
        for inner in range(stacks if by_rows else height):
            stack, tier = (inner, outer) if by_rows else (outer, inner)
            stack = stacks - 1 - stack if rule >= ROWS_FROM_RIGHT else stack
            if not hold[stack, tier]:
                while box and not quay[box]:
                    box -= 1
                if not box:
                    return
                hold[stack, tier] = box
                quay[box] -= 1


@kernel
def unloaded(hold: np.ndarray, cargo: np.ndarray, call: int, rule: int) -> tuple[np.ndarray, np.ndarray, int]:
    """The hold after unloading, the boxes to load by destination, and how many of them were lifted."""
    hold, quay = hold.copy(), cargo[call].copy()
    return hold, quay, _unload(hold, call, rule, quay)


@kernel
def loaded(hold: np.ndarray, quay: np.ndarray, load: int, rule: int) -> np.ndarray:
    hold = hold.copy()
    _load(hold, rule, quay.copy(), load)
    return hold


@kernel
def sail_on(holds: np.ndarray, cargo: np.ndarray, loads: np.ndarray, call: int, unloading: int, loading: int) -> int:
    """Fill in the holds after `call` under one rule. Index 0 is the ship as it arrives. Returns the boxes lifted."""
    lifted, quay = 0, np.empty(len(cargo), np.int64)
    for later in range(call + 1, len(holds)):
        for stack in range(holds.shape[1]):
            for tier in range(holds.shape[2]):
                holds[later, stack, tier] = holds[later - 1, stack, tier]
        for box in range(len(quay)):
            quay[box] = cargo[later, box]
        lifted += _unload(holds[later], later, unloading, quay)
        _load(holds[later], loading, quay, loads[later - 1])
    return lifted
