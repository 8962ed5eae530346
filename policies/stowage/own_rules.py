"""A user's loading and unloading rules, which the beam search tries beside its own."""

from typing import Protocol, runtime_checkable

import numpy as np

from ..errors import policy_fault


@runtime_checkable
class LoadingRule(Protocol):
    """Your own way to choose a stack for each box, for `Beam` to try."""

    def place(self, box: int, stacks: list[list[int]], tiers: int) -> int:
        """The index of the stack for this box. Boxes come farthest first, each as the number of its last call."""


@runtime_checkable
class UnloadingRule(Protocol):
    """Your own way to choose which boxes come off at a port, for `Beam` to try."""

    def keep(self, stack: list[int], call: int) -> int:
        """How many boxes, from the bottom, stay aboard. Those for this call, and all above, come off anyway."""


def unloaded_by(
    rule: UnloadingRule, hold: np.ndarray, cargo: np.ndarray, call: int
) -> tuple[np.ndarray, np.ndarray, int]:
    left = hold.copy()
    for at, stack in enumerate(_stacks(hold)):
        keep = rule.keep(list(stack), call)
        if not isinstance(keep, int | np.integer) or keep < 0:
            raise policy_fault("bad-keep-answer", returned=f"{keep!r:.60}")
        left[at, min(keep, stack.index(call) if call in stack else len(stack)) :] = 0
    lifted = hold[(hold > call) & (left == 0)]
    return left, cargo[call] + np.bincount(lifted, minlength=len(cargo)), len(lifted)


def loaded_by(rule: LoadingRule, hold: np.ndarray, quay: np.ndarray) -> np.ndarray:
    hold, stacks, tiers = hold.copy(), _stacks(hold), hold.shape[1]
    for box in np.repeat(np.arange(len(quay)), quay)[::-1].tolist():
        at = rule.place(box, stacks, tiers)
        if not isinstance(at, int | np.integer) or not 0 <= at < len(stacks) or len(stacks[at]) >= tiers:
            raise policy_fault("bad-place-answer", returned=f"{at!r:.60}")
        hold[at, len(stacks[at])] = box
        stacks[at].append(box)
    return hold


def _stacks(hold: np.ndarray) -> list[list[int]]:
    return [[box for box in stack if box] for stack in hold.tolist()]
