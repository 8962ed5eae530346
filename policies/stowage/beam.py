"""Ribeiro and Azevedo's beam search. A level is a port, and a node's score is its greedy completion."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from ..budget import Budget
from .own_rules import LoadingRule, UnloadingRule, loaded_by, unloaded_by
from .problem import StowageProblem
from .rules import BLOCKERS, ROWS, loaded, sail_on, unloaded

Unloading = int | UnloadingRule
Loading = int | LoadingRule


class _Node(NamedTuple):
    lifted: int
    holds: tuple[np.ndarray, ...]


def follow_rule(problem: StowageProblem, unloading: Unloading, loading: Loading) -> tuple[int, np.ndarray]:
    """The boxes lifted, and the holds, with one rule at every port."""
    if isinstance(unloading, int) and isinstance(loading, int):
        holds = np.repeat(problem.hold[None], problem.calls, axis=0)
        return sail_on(holds, problem.cargo, problem.loads, 0, unloading, loading), holds[1:]
    node = _Node(0, (problem.hold,))
    for _ in range(problem.calls - 1):
        (node,) = _children(problem, node, [(unloading, loading)])
    return node.lifted, np.array(node.holds[1:])


def beam_search(
    problem: StowageProblem, rules: Sequence[tuple[Unloading, Loading]], width: int, budget: Budget
) -> np.ndarray:
    """No rule lifts fewer boxes at a port than rule 1, and ties go to the first. So the greedy completion is rule 1."""
    fewest, best = follow_rule(problem, BLOCKERS, ROWS)
    for rule in rules:
        if fewest and budget.left_s:
            fewest, best = min((fewest, best), follow_rule(problem, *rule), key=lambda found: found[0])
    beam, rest = [_Node(0, (problem.hold,))], np.empty((problem.calls, *problem.hold.shape), np.int8)
    for call in range(1, problem.calls):
        scored: dict[bytes, tuple[int, _Node]] = {}
        for node in (child for parent in beam for child in _children(problem, parent, rules, fewest)):
            if not budget.left_s:
                return best
            state = node.holds[-1].tobytes()
            if node.lifted >= fewest or (state in scored and scored[state][1].lifted <= node.lifted):
                continue
            rest[call] = node.holds[-1]
            total = node.lifted + sail_on(rest, problem.cargo, problem.loads, call, BLOCKERS, ROWS)
            scored[state] = total, node
            if total < fewest:
                fewest, best = total, np.array([*node.holds[1:], *rest[call + 1 :]])
        beam = [node for _, node in sorted(scored.values(), key=lambda found: found[0])[:width]]
    return best


def _children(
    problem: StowageProblem, node: _Node, rules: Sequence[tuple[Unloading, Loading]], below: float = inf
) -> Iterator[_Node]:
    """Only those that have lifted fewer boxes than `below`."""
    call, hold, cargo = len(node.holds), node.holds[-1], problem.cargo
    emptied = {}
    for unloading, loading in rules:
        if (key := id(unloading)) not in emptied:
            if isinstance(unloading, int):
                emptied[key] = unloaded(hold, cargo, call, unloading)
            else:
                emptied[key] = unloaded_by(unloading, hold, cargo, call)
        left, quay, lifted = emptied[key]
        if node.lifted + lifted >= below:
            continue
        full = (
            loaded(left, quay, problem.loads[call - 1], loading)
            if isinstance(loading, int)
            else loaded_by(loading, left, quay)
        )
        yield _Node(node.lifted + lifted, (*node.holds, full))
