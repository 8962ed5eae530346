"""Plans the loading of a real vessel: a first plan, annealed under fines for breaking the ship's limits."""

from dataclasses import replace
from itertools import combinations
from math import exp, log

import numpy as np

from ....budget import Budget, clock, cooling
from ....compiled import dice_from
from ..blocks import BlockStowage
from ..problem import BENCHMARK, TERMINAL, LoadingPlan, LoadingProblem, StowageRules
from .greedy import load_in_turn
from .moves import Fining, run
from .workspace import Workspace

_ROOM = "room"
"""The terminal's objective, with room kept for later ports."""
_HEAT = {BENCHMARK: (20.0, 1.2), TERMINAL: (0.6, 0.12), _ROOM: (4.0, 0.3)}
"""The first and the last temperature."""
_MOVES_A_BOX, _FEWEST_BOXES = {BENCHMARK: 3000, TERMINAL: 3000, _ROOM: 1200}, 100
"""Without a time limit, at an effort of 1."""
_MOVES_A_SECOND = 1.5e6
"""Roughly. It only sets how fast the fines change."""
_LEAST_FINE, _GREEDY_FINE = 0.01, 0.001
"""For a tonne of excess, as shares of the temperature."""
_MOST_FINE = (0.03, 3.0)
"""At the start and at the end, as shares of the price of a box ashore."""
_FINE_GROWTH = 100.0
"""The logarithm of the factor by which a fine could grow over a whole search."""
_GREEDY_SHARES = {"cover": 0.1, "crane_move": 0.4}
"""Of these prices. The first box under a cover would otherwise pay for all those that follow it."""
_LIFTS_AT_ONCE = 200
_MOST_TO_PAIR = 30


class VesselAnneal:
    """Its plans keep the rules of every stack. They keep the ship's limits too, if it finds a way."""

    def load(self, problem: LoadingProblem, budget: Budget) -> LoadingPlan:
        started = clock()
        work, dice = Workspace(problem), dice_from(budget.seed)
        _save_if_best(work)
        aim = _aim(problem.rules)
        moves = budget.effort * _MOVES_A_BOX[aim] * max(work.count, _FEWEST_BOXES) if budget.seconds is None else np.inf
        (_load_by_blocks if aim == _ROOM else _load_greedily)(work, budget.part(0.5))
        _anneal(work, 0.92 * moves, budget.part(0.92), dice)
        _settle(work, 0.08 * moves, budget, dice)
        return replace(work.plan(), seconds=clock() - started)


def _aim(rules: StowageRules) -> str:
    return _ROOM if rules.objective == TERMINAL and rules.keeps_room else rules.objective


def _save_if_best(work: Workspace) -> None:
    if not work.stow.excess[0].any() and work.totals["cost"] < work.totals["best_cost"]:
        work.totals["best_cost"], work.best = work.totals["cost"], work.current()


def _load_by_blocks(work: Workspace, budget: Budget) -> None:
    """Room is spoilt a hatch at a time, which a plan that is made box by box does not see."""
    work.stow.fines[:] = _LEAST_FINE * _HEAT[_ROOM][0]
    work.restore(work.saved_from(BlockStowage().load(work.problem, budget)))
    _save_if_best(work)


def _load_greedily(work: Workspace, budget: Budget) -> None:
    rules, boxes, stacks = work.problem.rules, work.ship.boxes[: work.count], work.choices.stacks
    terms, hot = work.ship.terms.copy(), _HEAT[rules.objective][0]
    for name, share in _GREEDY_SHARES.items():
        work.ship.terms[name] *= share
    work.stow.fines[:] = _GREEDY_FINE * hot
    work.restore(work.best)
    keys = (boxes["rank"],) if rules.heavy_below else (boxes["rank"], -boxes["port"])
    lifts = _in_lifts(work, np.lexsort(keys))
    for start in range(0, len(lifts), _LIFTS_AT_ONCE):
        looks = len(stacks) if budget.left_s else 1
        load_in_turn(work.ship, work.stow, lifts[start : start + _LIFTS_AT_ONCE], stacks, looks, False)
    work.ship.terms[:], work.stow.fines[:] = terms, _LEAST_FINE * hot
    work.restore(work.current())


def _in_lifts(work: Workspace, order: np.ndarray) -> np.ndarray:
    """These boxes in turn, with 20 ft boxes two by two. Two for different ports pair up only if they must."""
    is_long, port = (work.ship.boxes[name][: work.count].tolist() for name in ("is_long", "port"))
    lifts, waiting = list[list[int]](), dict[int, list[int]]()
    for box in order.tolist():
        kind = 0 if work.problem.rules.pairs_only else port[box]
        if not is_long[box] and kind in waiting:
            waiting.pop(kind)[1] = box
            continue
        lifts.append([box, -1])
        if not is_long[box]:
            waiting[kind] = lifts[-1]
    return np.array(lifts, np.int64).reshape(-1, 2)


def _anneal(work: Workspace, moves: float, budget: Budget, dice: np.ndarray) -> None:
    hot, cold = _HEAT[_aim(work.problem.rules)]
    ashore_price = float(work.ship.terms["ashore"][0])
    expected = moves if budget.seconds is None else _MOVES_A_SECOND * budget.seconds
    every = int(min(max(expected / 2000, 20), 2000))
    rate = min(_FINE_GROWTH * every / max(expected, 1), 0.3)
    for batch, heat in cooling(budget, max(moves, 1), hot, cold):
        progress = log(heat / hot) / log(cold / hot)
        most = ashore_price * _MOST_FINE[0] * (_MOST_FINE[1] / _MOST_FINE[0]) ** progress
        fining = Fining(every, exp(rate), exp(-rate * (1 - progress)), _LEAST_FINE * heat, most)
        run(work.ship, work.stow, work.choices, work.best, batch, heat, fining, dice)


def _settle(work: Workspace, moves: float, budget: Budget, dice: np.ndarray) -> None:
    """From the best plan, loads what can still be loaded and makes the last small gains, breaking no further limit."""
    cold = _HEAT[_aim(work.problem.rules)][1]
    if work.totals["best_cost"] < np.inf:
        work.restore(work.best)
    work.totals["is_strict"], work.totals["may_unload"] = True, False
    before = clock()
    _load_the_rest(work)
    if budget.seconds is not None:
        budget = Budget(max(0.9 * budget.left_s - 2 * (clock() - before), 0.0))
    for batch, heat in cooling(budget, max(moves, 1), cold, cold / 20):
        run(work.ship, work.stow, work.choices, work.best, batch, heat, Fining(batch, 1.0, 1.0, 1.0, 1.0), dice)
    if work.totals["best_cost"] < work.totals["cost"]:
        work.restore(work.best)
    _load_the_rest(work)


def _load_the_rest(work: Workspace) -> None:
    """The benchmark prices a box ashore, so it needs this only if boxes were left for limits that were never met."""
    rules, stacks = work.problem.rules, work.choices.stacks
    while work.totals["ashore"] and (rules.objective == TERMINAL or work.totals["best_cost"] == np.inf):
        ashore = work.stow.quay[: work.totals["ashore"]].astype(np.int64)
        lifts = np.column_stack([ashore, np.full_like(ashore, -1)])
        if rules.pairs_only:
            boxes = work.ship.boxes[ashore]
            short = ashore[~boxes["is_long"]].tolist()
            pairs = np.array(list(combinations(short, 2)) if len(short) <= _MOST_TO_PAIR else [], np.int64)
            by_weight = _in_lifts(work, ashore[np.argsort(boxes["weight_t"])])
            lifts = np.concatenate([by_weight, pairs.reshape(-1, 2), lifts])
        if not load_in_turn(work.ship, work.stow, lifts, stacks, len(stacks), True):
            break
