"""Turns a berth policy that has no plan of its own into a plan, by putting it in charge of a simulated port."""

from collections.abc import Sequence
from math import inf, isfinite
from types import MappingProxyType

import numpy as np

from ...policies.berth.dispatch.rules import DispatchRule
from ...policies.berth.model.closures import Closures
from ...policies.berth.model.port_state import PortState
from ...policies.berth.model.problem import BerthPlan, BerthProblem
from ...policies.berth.model.ships_and_berths import Berth, Ship, revise
from ...policies.berth.model.view import BerthPolicy
from ...policies.errors import policy_fault
from ..agents.faults import failed_to_rank
from .clock import Clock, Process
from .logbook import Logbook
from .port import Port
from .unavailability import close_and_reopen, keep_taken


def dispatched(policy: BerthPolicy, problem: BerthProblem, seed: int, originals: Sequence[Ship] = ()) -> BerthPlan:
    """Every ship is announced from the start. `originals` lend it their classes and draughts."""
    env, logbook = Clock(float(problem.arrival_h.min())), Logbook.blank(len(problem.ships))
    logbook.call_of += range(len(problem.ships))
    sizes = zip(problem.opens_h, problem.changeover_h, problem.quay_m, problem.clearance_m, strict=True)
    berths = [
        Berth(at, problem.berths[at], changeover_h, Closures([(-inf, opens_h)]), quay_m, clearance_m)
        for at, (opens_h, changeover_h, quay_m, clearance_m) in enumerate(sizes)
    ]
    ships = [_ship(problem, at, berths) for at in range(len(problem.ships))]

    for ship, original in zip(ships, originals, strict=False):
        revise(ship, ship_class=original.ship_class, draught_m=original.draught_m)

    def stay(port: Port, ship: Ship, berth: Berth) -> Process:
        logbook.berth[ship.call], logbook.berthed_h[ship.call] = berth.index, env.now
        yield env.timeout(problem.handling_h[ship.call, berth.index])
        port.depart(ship, berth)

    def approach() -> Process:
        for ship in sorted(ships, key=lambda ship: ship.arrival_h):
            yield env.timeout(max(ship.arrival_h - env.now, 0))
            port.enqueue(ship)

    state = PortState(berths, np.random.SeedSequence(seed))
    state.expected = {ship.call: ship for ship in ships}
    port = Port(env, state, policy, stay=stay, logbook=logbook, patience_h=1e5)
    for held in (held for held in problem.taken if held.until_h > env.now):
        env.start(keep_taken(port, berths[held.berth], held))
    for berth in berths:
        env.start(close_and_reopen(port, berth))
    env.start(approach())
    env.run_until(env.timeout(1e13))
    if (unserved := np.array(logbook.berth) < 0).any():
        raise policy_fault("ships-never-berthed", ships=[problem.ships[at] for at in np.flatnonzero(unserved)])
    start_h = np.maximum(logbook.berthed_h, problem.arrival_h)
    return BerthPlan(problem, np.array(logbook.berth), start_h, np.array(logbook.position_m))


def ranked_by(rule: DispatchRule, problem: BerthProblem) -> list[int]:
    """The ships in the order of the rule's queue."""
    berths = [Berth(at, name) for at, name in enumerate(problem.berths)]
    ships = [_ship(problem, at, berths) for at in range(len(problem.ships))]
    try:
        return [ship.call for ship in sorted(ships, key=rule.rank)]
    except Exception as error:
        raise failed_to_rank(error) from error


def _ship(problem: BerthProblem, at: int, berths: list[Berth]) -> Ship:
    handling_h, arrival_h = problem.handling_h[at], float(problem.arrival_h[at])
    least_h = max(float(handling_h.min()), 1e-9)
    order = np.argsort(handling_h, kind="stable")
    speeds = {berths[k]: least_h / max(float(handling_h[k]), 1e-9) for k in order if isfinite(handling_h[k])}
    return Ship(
        at,
        "ship",
        arrival_h,
        arrival_h,
        least_h,
        problem.weight[at],
        problem.length_m[at],
        0.0,
        MappingProxyType(speeds),
    )
