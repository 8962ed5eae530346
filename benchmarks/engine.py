"""Calls simulated per second on M/M/3 at 80% load, on one core: portcall, textbook SimPy, and Ciw.

portcall's time covers a whole study: drawing, simulating, auditing, KPIs and the table of calls.
"""

import random
from statistics import median
from time import perf_counter

import ciw
import simpy

from measure import Figure, show
from portcall.scenarios import Scenario
from portcall.sim import run_study

BERTHS, GAP_H, HANDLING_H = 3, 1.0, 2.4
ERLANG_C_WAIT_H = 2.589


def portcall_waits(hours, seed):
    scenario = Scenario(
        run={"days": hours / 24, "warmup_days": 0, "replications": 1, "seed": seed},
        berths={"pier": {"count": BERTHS}},
        ships={
            "ship": {
                "interarrival_h": {"dist": "exponential", "mean": GAP_H},
                "handling_h": {"dist": "exponential", "mean": HANDLING_H},
            }
        },
    )
    return run_study(scenario, jobs=1).calls.wait_h.to_numpy()


def simpy_waits(hours, seed):
    env, rng, waits = simpy.Environment(), random.Random(seed), []
    pier = simpy.Resource(env, BERTHS)

    def ship():
        arrived = env.now
        with pier.request() as berth:
            yield berth
            waits.append(env.now - arrived)
            yield env.timeout(rng.expovariate(1 / HANDLING_H))

    def source():
        while True:
            yield env.timeout(rng.expovariate(1 / GAP_H))
            env.process(ship())

    env.process(source())
    env.run(hours)
    return waits


def ciw_waits(hours, seed):
    ciw.seed(seed)
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(1 / GAP_H)],
        service_distributions=[ciw.dists.Exponential(1 / HANDLING_H)],
        number_of_servers=[BERTHS],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(hours)
    return [record.waiting_time for record in simulation.get_all_records()]


def figures(calls=50_000, rounds=15):
    engines = {"portcall": portcall_waits, "textbook SimPy": simpy_waits, "Ciw": ciw_waits}
    rates, waits = {name: [] for name in engines}, {name: [] for name in engines}
    for seed in range(rounds):
        for name, engine in engines.items():
            started = perf_counter()
            found = engine(calls * GAP_H, seed)
            rates[name].append(len(found) / (perf_counter() - started))
            waits[name].append(sum(found) / len(found))
    assert all(abs(sum(own) / rounds / ERLANG_C_WAIT_H - 1) < 0.1 for own in waits.values())
    ratio = median(own / other for own, other in zip(rates["portcall"], rates["textbook SimPy"], strict=True))
    own, *others = (f"{median(rates[name]):,.0f}" for name in engines)
    yield Figure(
        "Calls a second on one core, M/M/3", own, f"textbook SimPy {others[0]} (ratio {ratio:.2f}), Ciw {others[1]}"
    )


if __name__ == "__main__":
    show(figures())
