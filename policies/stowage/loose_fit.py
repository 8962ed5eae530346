"""Loading with an eye on later ports, which suits a big, full ship.

A box on top of one that goes farther leaves a gap at its own port, and only boxes from there that go no farther can
fill it. So odd boxes are put on the farthest ones, and no port is left more gaps than its boxes can fill.
"""

import numpy as np

from ..compiled import chance, kernel, step


@kernel
def fill_loosely(hold: np.ndarray, quay: np.ndarray, cargo: np.ndarray, noise: float, dice: np.ndarray) -> None:
    """Load what can be placed without blocking anything. The rest stays on the `quay`."""
    stacks, tiers = hold.shape
    height, soonest = np.zeros(stacks, np.int64), np.full(stacks, len(quay))
    spare = cargo.copy()  # By port and destination: its boxes, less the gaps that they will have to fill.
    for stack in range(stacks):
        for box in hold[stack]:
            if box:
                _put(hold, height, soonest, spare, stack, box, 1)
    for stack in np.argsort(soonest):
        if height[stack]:
            _top_up(hold, height, soonest, spare, quay, stack, noise, dice)
    for stack in range(stacks):
        if height[stack]:
            continue
        odd, far = 0, len(quay) - 1
        while odd < len(quay) and not quay[odd] % tiers:
            odd += 1
        while far and not quay[far]:
            far -= 1
        if far:
            on_top = quay[odd] % tiers if odd < far else 0
            count = min(quay[far], tiers - on_top)
            quay[far] -= _put(hold, height, soonest, spare, stack, far, count)
            while on_top and height[stack] < tiers - on_top and far > odd + 1:
                far -= 1
                quay[far] -= _put(
                    hold, height, soonest, spare, stack, far, min(quay[far], tiers - on_top - height[stack])
                )
            if on_top:
                quay[odd] -= _put(hold, height, soonest, spare, stack, odd, min(quay[odd], tiers - height[stack]))
            _top_up(hold, height, soonest, spare, quay, stack, noise, dice)


@step
def _put(
    hold: np.ndarray, height: np.ndarray, soonest: np.ndarray, spare: np.ndarray, stack: int, box: int, count: int
) -> int:
    if count and box < soonest[stack]:
        if height[stack]:
            spare[box, soonest[stack]] -= hold.shape[1] - height[stack]
        soonest[stack] = box
    for _ in range(count):
        hold[stack, height[stack]] = box
        height[stack] += 1
    return count


@step
def _top_up(
    hold: np.ndarray,
    height: np.ndarray,
    soonest: np.ndarray,
    spare: np.ndarray,
    quay: np.ndarray,
    stack: int,
    noise: float,
    dice: np.ndarray,
) -> None:
    tiers = hold.shape[1]
    while height[stack] < tiers:
        room, chosen, lowest = tiers - height[stack], 0, np.inf
        for box in range(1, soonest[stack] + 1):
            if quay[box]:
                slack = _slack(spare[box], soonest[stack]) - room
                risk = -1e3 if box == soonest[stack] else 10.0 * max(-slack, 0) + 20 / (4 + max(slack, 0))
                risk += 2.0 * (quay[box] < room) - 1.0 * (quay[box] % tiers == room) + noise * chance(dice)
                if risk < lowest:
                    chosen, lowest = box, risk
        if not chosen:
            return
        quay[chosen] -= _put(hold, height, soonest, spare, stack, chosen, min(room, quay[chosen]))


@step
def _slack(spare: np.ndarray, limit: int) -> int:
    """How many more slots a port could fill with boxes that go no farther than `limit`."""
    so_far, least = 0, 1 << 30
    for box in range(len(spare)):
        so_far += spare[box]
        least = min(least, so_far) if box >= limit else least
    return least
