"""Descent, GRASP and iterated local search over loading sequences."""

from collections.abc import Callable

import numpy as np

from ..budget import Budget
from ..compiled import below, dice_from, kernel, step
from .problem import StowageProblem
from .sequences import UNLIMITED, LoadingSequences, WorkingHold, farthest_first, sail, voyage_of

Restart = Callable[[np.ndarray | None], np.ndarray]
"""Makes the sequences that a descent starts from, given the best so far."""
_WORK = 8e9
"""Without a time limit, a search stops when it has looked at this many boxes."""


def search_sequences(
    problem: StowageProblem, restart: Restart, descents: int, as_printed: bool, budget: Budget
) -> np.ndarray:
    """Descend from each start. The result is never worse than the greedy plan."""
    greedy, best = voyage_of(problem, farthest_first(problem))[0], None
    per_pair = problem.hold.size + problem.cargo.sum() if as_printed else 4 * problem.tiers
    pairs = budget.effort * _WORK / per_pair if budget.seconds is None else np.inf
    while descents and pairs > 0 and budget.left_s and min(greedy.lifted[-1], (best or greedy).lifted[-1]):
        voyage, working = voyage_of(problem, restart(best and best.sequence))
        for call in range(1, problem.calls):
            pairs -= _improve_port(voyage, working, call, as_printed, pairs, budget)
        best, descents = best if best and best.lifted[-1] <= voyage.lifted[-1] else voyage, descents - 1
    return (best if best and best.lifted[-1] < greedy.lifted[-1] else greedy).holds[1:]


def _improve_port(
    voyage: LoadingSequences, working: WorkingHold, call: int, as_printed: bool, most: float, budget: Budget
) -> int:
    """One pass over all pairs of the port's boxes. Returns the pairs tried."""
    first, end = voyage.first[call : call + 2]
    before, tried = voyage.sequence[first:end].copy(), 0
    rows = 1 if as_printed else 1 + 20_000 // (end - first + 1)
    for one in range(first, end, rows):
        if tried >= most or not budget.left_s:
            break
        if as_printed:
            tried += _swap_by_voyage(voyage, working, call, one)
        else:
            tried += _swap_by_stacks(voyage, call, one, min(one + rows, end))
    if tried and not as_printed:
        _keep_if_better(voyage, working, call, before)
    return tried


def randomised(problem: StowageProblem, candidates: int, seed: int) -> Restart:
    """GRASP's start: each next box is drawn from the few that go farthest."""
    dice, ends = dice_from(seed), np.cumsum(problem.cargo.sum(axis=1))
    return lambda _: _draw(farthest_first(problem), ends, candidates, dice)


def perturbed(problem: StowageProblem, swaps: int, seed: int) -> Restart:
    """The start of an iterated search: the best so far, with a few random swaps at each port."""
    rng, counts = np.random.default_rng(seed), problem.cargo.sum(axis=1)

    def restart(best: np.ndarray | None) -> np.ndarray:
        if best is None:
            return farthest_first(problem)
        sequence = best.copy()
        for end, count in zip(np.cumsum(counts), counts, strict=True):
            for pair in rng.integers(end - count, end, (swaps, 2)) if count else ():
                sequence[pair] = sequence[pair[::-1]]
        return sequence

    return restart


@kernel
def _draw(sequence: np.ndarray, ends: np.ndarray, candidates: int, dice: np.ndarray) -> np.ndarray:
    call = 0
    for at in range(len(sequence)):
        while ends[call] <= at:
            call += 1
        for moved in range(at + below(dice, min(candidates, ends[call] - at)), at, -1):
            sequence[moved], sequence[moved - 1] = sequence[moved - 1], sequence[moved]
    return sequence


@kernel
def _swap_by_voyage(voyage: LoadingSequences, working: WorkingHold, call: int, one: int) -> int:
    """As printed: each swap is judged by sailing the rest of the route."""
    sequence, tried = voyage.sequence, 0
    for other in range(one + 1, voyage.first[call + 1]):
        if sequence[one] != sequence[other]:
            sequence[one], sequence[other], tried = sequence[other], sequence[one], tried + 1
            if sail(voyage, working, call, voyage.lifted[-1], False) < voyage.lifted[-1]:
                sail(voyage, working, call, UNLIMITED, True)
            else:
                sequence[one], sequence[other] = sequence[other], sequence[one]
    return tried


@kernel
def _swap_by_stacks(voyage: LoadingSequences, call: int, first: int, end: int) -> int:
    """Each swap is judged by the rehandles that await its two stacks as they leave this port."""
    sequence, slot, hold, tried = voyage.sequence, voyage.slot, voyage.holds[call], 0
    awaiting = np.array([_awaiting(stack, call) for stack in hold])
    for one in range(first, end):
        for other in range(one + 1, voyage.first[call + 1]):
            a, b = slot[one, 0], slot[other, 0]
            if sequence[one] == sequence[other] or not awaiting[a] + awaiting[b]:
                continue
            hold[a, slot[one, 1]], hold[b, slot[other, 1]], tried = sequence[other], sequence[one], tried + 1
            at_a, at_b = _awaiting(hold[a], call), _awaiting(hold[b], call)
            if at_a + at_b < awaiting[a] + awaiting[b]:
                sequence[one], sequence[other], awaiting[a], awaiting[b] = sequence[other], sequence[one], at_a, at_b
            else:
                hold[a, slot[one, 1]], hold[b, slot[other, 1]] = sequence[one], sequence[other]
    return tried


@kernel
def _keep_if_better(voyage: LoadingSequences, working: WorkingHold, call: int, before: np.ndarray) -> None:
    if sail(voyage, working, call, voyage.lifted[-1], False) >= voyage.lifted[-1]:
        for at in range(len(before)):
            voyage.sequence[voyage.first[call] + at] = before[at]
    sail(voyage, working, call, UNLIMITED, True)


@step
def _awaiting(stack: np.ndarray, call: int) -> int:
    """A box is lifted once for each earlier port that has a box below it."""
    lifts, below_it = 0, 0
    for box in stack:
        if box:
            mine = 1 << (box - call)
            sooner = below_it & (mine - 1)
            while sooner:
                lifts, sooner = lifts + 1, sooner & (sooner - 1)
            below_it |= mine
    return lifts
