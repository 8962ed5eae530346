"""Calls simulated per second on M/M/3 at 80% load, on one core: portcall, textbook SimPy, and Ciw.

portcall's time is that of the whole command: starting, drawing, simulating, auditing, saving and the report.
"""

import json
import random
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import ciw
import simpy

from measure import Figure, portcall, show
from portcall.scenarios.loading import load_scenario
from portcall.sim import run_study

BERTHS, GAP_H, HANDLING_H = 3, 1.0, 2.4
ERLANG_C_WAIT_H = 2.589
FAIRWAYS = {
    "an open channel": "fairway.channel = { passage_h = 0.05 }",
    "a one-way channel": "fairway.channel = { passage_h = 0.05, one_way = true }",
}


def portcall_run(calls, replications, parts=""):
    """Calls a second and their mean wait, through the command line."""
    with TemporaryDirectory() as folder:
        port = Path(folder, "mm3.toml")
        port.write_text(
            f"run = {{ days = {calls * GAP_H / 24}, warmup_days = 0, replications = {replications} }}\n"
            f"berths.pier.count = {BERTHS}\n"
            f'ships.ship.interarrival_h = {{ dist = "exponential", mean = {GAP_H} }}\n'
            f'ships.ship.handling_h = {{ dist = "exponential", mean = {HANDLING_H} }}\n'
            f"{parts}\n"
        )
        cost = portcall("run", port, "--jobs", 1, "--json", "--out", Path(folder, "study"))
    kpis = json.loads(cost.out)["results"][0]["kpis"]
    return replications * kpis["calls"]["mean"] / cost.seconds, kpis["mean_wait_h"]["mean"]


def timed(engine, calls, replications):
    started = perf_counter()
    waits = [wait for seed in range(replications) for wait in engine(calls * GAP_H, seed)]
    return len(waits) / (perf_counter() - started), sum(waits) / len(waits)


def short_replications_s():
    port, seconds = load_scenario("praia-mole").cases()["base"], []
    for _ in range(6):
        started = perf_counter()
        run_study(port, ["fcfs"], replications=100, jobs=1)
        seconds.append(perf_counter() - started)
    return min(seconds)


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


def figures(calls=50_000, rounds=3):
    portcall_run(calls, 10)  # Compiles the loop.
    runs = [
        (portcall_run(calls, 100), timed(simpy_waits, calls, 10), timed(ciw_waits, calls, 4)) for _ in range(rounds)
    ]
    assert all(abs(wait_h / ERLANG_C_WAIT_H - 1) < 0.1 for run in runs for _, wait_h in run)
    ratio = median(run[0][0] / run[1][0] for run in runs)
    ours, *others = (f"{median(run[at][0] for run in runs):,.0f}" for at in range(3))
    yield Figure(
        "Calls a second on one core, M/M/3", ours, f"textbook SimPy {others[0]} (ratio {ratio:.1f}), Ciw {others[1]}"
    )
    for name, fairway in FAIRWAYS.items():
        pairs = [(portcall_run(calls, 10, fairway)[0], timed(simpy_waits, calls, 10)[0]) for _ in range(rounds)]
        ratio = median(ours / textbook for ours, textbook in pairs)
        speed = f"{median(ours for ours, _ in pairs):,.0f}"
        yield Figure(f"The same with {name}", speed, f"ratio {ratio:.2f} to textbook SimPy without one; target 0.3")
    yield Figure("100 years of `praia-mole` under `fcfs`, on one core", f"{short_replications_s():.2f} s", "")


if __name__ == "__main__":
    show(figures())
