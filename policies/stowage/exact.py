"""An integer model of stowage without tiers, which is smaller and less symmetric than Avriel's.

A box travels in hops, and each hop but its last ends in a rehandle. A stack can carry any hops that fit its height
and of which no two cross, as 1 to 3 crosses 2 to 4. With few calls, stacks are counted by their largest set of
hops that do not cross. With many calls, or boxes aboard, each stack picks its own hops.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import ceil, comb, inf

import numpy as np

from ..budget import Budget
from ..linear import Program
from .problem import StowagePlan, StowageProblem

_MOST_PATTERNS = 500
_MOST_ENTRIES, _ENTRIES_PER_SECOND = 400_000, 30_000


@dataclass(frozen=True)
class _Team:
    """Stacks of one bay that share a set of hops."""

    stacks: range
    hops: np.ndarray
    carries: np.ndarray
    """The column for the boxes on each hop."""
    size: np.ndarray
    """The column for the number of stacks."""


def improve_exactly(plan: StowagePlan, budget: Budget) -> StowagePlan:
    """A better plan if there is one, with a true bound. A ship too big for the budget comes back as it was."""
    problem, calls = plan.problem, plan.problem.calls
    bays = 1 if problem.balance is None else problem.bays
    patterns, stacks = comb(2 * calls - 4, calls - 2) // (calls - 1), len(problem.hold)
    by_pattern = not problem.hold.any() and bays * patterns <= _MOST_PATTERNS
    entries = bays * patterns * calls**2 if by_pattern else stacks * (2 * comb(calls, 4) + calls**3)
    if entries > min(_MOST_ENTRIES, _ENTRIES_PER_SECOND * budget.left_s):
        return plan

    model = _Model(problem)
    for bay in range(bays):
        mine = range(bay * stacks // bays, (bay + 1) * stacks // bays)
        if by_pattern:
            model.add_patterns(mine)
        else:
            for stack in mine:
                model.add_stack(stack)
    solved = model.program.solve(budget.part(0.92), plan.rehandles - 0.5)
    holds = plan.holds if solved.values is None else model.holds(solved.values.round().astype(int))
    return StowagePlan(problem, holds, ceil(max(solved.bound, 0) - 1e-4))


class _Model:
    def __init__(self, problem: StowageProblem) -> None:
        self.problem, self.program, self.teams = problem, Program(), list[_Team]()
        self.leaves: dict[int, np.ndarray] = {}
        """For a stack with boxes aboard, the column for each box being lifted at each call."""
        program, calls = self.program, problem.calls
        self.trips = np.array(
            [(a, b, end) for a, b in combinations(range(1, calls + 1), 2) for end in range(b, calls + 1)]
        )
        start, stop, end = self.trips.T
        self.travel = program.columns(1.0 * (stop < end), 0, problem.hold.size)
        self.booked = program.rows(problem.cargo, problem.cargo)
        program.add(self.booked[start, end], self.travel)
        program.add(self.booked[stop, end][stop < end], self.travel[stop < end], -1)
        self.on_hop = program.rows(np.zeros(problem.cargo.shape), 0)
        program.add(self.on_hop[start, stop], self.travel, -1)
        self.bay_rows = None
        if problem.balance is not None:
            lightest = program.columns(np.zeros(calls - 1), 0, inf)
            self.bay_rows = program.rows(np.zeros((problem.bays, 1)), problem.balance, (lightest, -1))

    def add_patterns(self, stacks: range) -> None:
        sizes = [self._add_team(stacks, np.array(hops))[0].size for hops in _patterns(1, self.problem.calls)]
        self.program.add(self.program.rows(0, len(stacks)), np.array(sizes))

    def add_stack(self, stack: int) -> None:
        program, problem = self.program, self.problem
        hops = np.array(list(combinations(range(1, problem.calls + 1), 2)))
        team, height = self._add_team(range(stack, stack + 1), hops)
        used, (start, stop) = program.columns(np.zeros(len(hops))), hops.T
        program.rows(-inf, 0, (team.carries, 1), (used, -problem.tiers))
        one, other = np.nonzero((start[:, None] < start) & (start < stop[:, None]) & (stop[:, None] < stop))
        program.rows(-inf, 1, (used[one], 1), (used[other], 1))
        boxes, call = problem.hold[stack][problem.hold[stack] > 0].astype(int)[:, None], np.arange(1, problem.calls + 1)
        if not len(boxes):
            return
        self.leaves[stack] = leaves = program.columns(1.0 * (call < boxes), 0, call <= boxes)
        program.add(program.rows(np.ones((len(boxes), 1)), 1), leaves)
        program.add(self.booked[call, boxes], leaves, -1.0 * (call < boxes))
        program.add(program.rows(np.zeros((len(boxes) - 1, 1)), inf), [leaves[:-1], leaves[1:]], [[call], [-call]])
        for rows in self._load_rows(stack, height):
            program.add(rows[:, None, None], leaves, call[:-1, None, None] < call)
        inside = (start[:, None] < call) & (call < stop[:, None])
        buried = program.rows(-inf, np.ones((len(boxes), len(hops))), (used, 1))
        program.add(buried[:, :, None], leaves[:, None, :], inside)

    def _add_team(self, stacks: range, hops: np.ndarray) -> tuple[_Team, np.ndarray]:
        program, legs = self.program, np.arange(1, self.problem.calls)[:, None]
        carries = program.columns(np.zeros(len(hops)), 0, self.problem.tiers * len(stacks))
        size = program.columns(0.0, len(stacks) == 1 and len(hops) > 2 * self.problem.calls, len(stacks))
        program.add(self.on_hop[hops[:, 0], hops[:, 1]], carries)
        height = program.rows(-inf, np.zeros(len(legs)), (size, -self.problem.tiers))
        for rows in self._load_rows(stacks.start, height):
            program.add(rows[:, None], carries, (hops[:, 0] <= legs) & (legs < hops[:, 1]))
        self.teams.append(_Team(stacks, hops, carries, size))
        return self.teams[-1], height

    def _load_rows(self, stack: int, height: np.ndarray) -> list[np.ndarray]:
        return [height] if self.bay_rows is None else [height, self.bay_rows[stack // self.problem.stacks]]

    def holds(self, values: np.ndarray) -> np.ndarray:
        problem = self.problem
        bound_for: dict[tuple[int, int], list[int]] = defaultdict(list)
        for (start, stop, end), count in zip(self.trips.tolist(), values[self.travel].tolist(), strict=True):
            bound_for[start, stop] += [end] * count
        rides: dict[int, list[tuple[int, int, int]]] = defaultdict(list)  # By stack, from the bottom: on, off, box.
        for stack, leaves in self.leaves.items():
            rides[stack] = [
                (0, at + 1, box) for at, box in zip(values[leaves].argmax(axis=1), problem.hold[stack], strict=False)
            ]
        unused = {team.stacks: list(team.stacks) for team in self.teams}
        for team in self.teams:
            stacks = [unused[team.stacks].pop() for _ in range(values[team.size])]
            hops = sorted(
                np.repeat(team.hops, values[team.carries], axis=0).tolist(), key=lambda hop: (hop[0], -hop[1])
            )
            for start, stop in hops:
                stack = next(s for s in stacks if sum(off > start for _, off, _ in rides[s]) < problem.tiers)
                rides[stack].append((start, stop, bound_for[start, stop].pop()))
        holds = np.zeros((problem.calls - 1, *problem.hold.shape), np.int8)
        for leg, hold in enumerate(holds, start=1):
            for stack, mine in rides.items():
                boxes = [box for on, off, box in mine if on <= leg < off]
                hold[stack, : len(boxes)] = boxes
        return holds


def _patterns(first: int, last: int) -> Iterator[list[tuple[int, int]]]:
    """Every largest set of hops that do not cross. They are the triangulations of a polygon of calls."""
    if last == first + 1:
        yield [(first, last)]
    for middle in range(first + 1, last):
        for early in _patterns(first, middle):
            for late in _patterns(middle, last):
                yield [(first, last), *early, *late]
