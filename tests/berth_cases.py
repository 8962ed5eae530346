"""Random berth problems, and their optima by trying everything."""

from itertools import permutations, product
from math import inf

import numpy as np

from portcall.policies import InputError
from portcall.policies.berth import BerthProblem
from portcall.policies.berth.model.problem import Taken

OBJECTIVES = ("time-in-port", "wait", "max-wait", "makespan", "departures")
SEVEN = {"arrival_h": [12, 22, 27, 28, 11, 21, 5], "handling_h": [7, 22, 13, 6, 14, 7, 18], "berths": 2}


def random_problem(seed, ships, objective, quay=False, windows=True):
    """Odd seeds have whole hours and even ones real-valued times. Lengths are whole, for brute force's sake."""
    rng = np.random.default_rng(seed)

    def hours(low, high, shape):
        values = rng.uniform(low, high, shape)
        return values.round() if seed % 2 else values

    while True:
        berths = rng.integers(1, 3 if quay else 4)
        handling_h = hours(1, 12, (ships, berths if rng.random() < 0.7 else 1)) * np.ones(berths)
        handling_h[rng.random(handling_h.shape) < rng.choice([0, 0.2])] = inf
        arrival_h = hours(0, 2 * ships, ships)
        keys = {"weight": rng.choice([0, 1, 1, 2, 3.5], ships), "changeover_h": hours(0, 2, berths) * rng.integers(2)}
        if windows and rng.random() < 0.6:
            keys["deadline_h"] = np.where(rng.random(ships) < 0.4, arrival_h + hours(8, 30, ships), inf)
            keys["opens_h"], keys["closes_h"] = hours(0, 6, berths), hours(4 * ships, 12 * ships, berths)
        if quay:
            keys |= {"length_m": rng.integers(2, 6, ships), "quay_m": [8, rng.choice([0, 5])][:berths]}
            keys["clearance_m"] = rng.integers(2)
            keys["taken"] = [Taken(0, rng.integers(0, 6), 2, 9)] * rng.integers(2)
        try:
            return BerthProblem(arrival_h, handling_h, objective=objective, **keys)
        except InputError:
            continue


def brute_force(problem):
    """The optimum over every order, berth and whole position, or infinity."""
    ships = range(len(problem.ships))
    spots = [
        [
            (berth, near, near + (problem.length_m[ship] + problem.clearance_m[berth] if quay_m else 1))
            for berth, quay_m in enumerate(problem.quay_m)
            if problem.handling_h[ship, berth] < inf
            for near in range(int(quay_m - problem.length_m[ship]) + 1 if quay_m else 1)
        ]
        for ship in ships
    ]
    berth, near, far = np.array(list(product(*spots))).T
    berth = berth.astype(int)
    earliest = np.maximum(problem.arrival_h[:, None], problem.opens_h[berth])
    for at, position_m, length_m, until_h in problem.taken:
        meets = (berth == at) & (near < position_m + length_m + problem.clearance_m[at]) & (position_m < far)
        earliest = np.where(meets, np.maximum(earliest, until_h), earliest)
    handling = np.take_along_axis(problem.handling_h, berth, axis=1)
    best = inf
    for order in permutations(ships):
        start = earliest.copy()
        for turn, ship in enumerate(order):
            for other in order[:turn]:
                meets = (berth[ship] == berth[other]) & (near[ship] < far[other]) & (near[other] < far[ship])
                cleared = start[other] + handling[other] + problem.changeover_h[berth[other]]
                start[ship] = np.where(meets, np.maximum(start[ship], cleared), start[ship])
        end, wait = start + handling, start - problem.arrival_h[:, None]
        value = {
            "time-in-port": problem.weight @ (wait + handling),
            "wait": problem.weight @ wait,
            "max-wait": wait.max(axis=0),
            "makespan": end.max(axis=0),
            "departures": end.sum(axis=0),
        }[problem.objective]
        in_time = (end <= np.minimum(problem.deadline_h[:, None], problem.closes_h[berth]) + 1e-9).all(axis=0)
        best = min(best, value[in_time].min(initial=inf))
    return best
