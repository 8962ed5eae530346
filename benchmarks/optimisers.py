"""Each optimiser against `fcfs` on its own objective, over ports with random parts, quays and liners."""

import sys
from pathlib import Path

from measure import Figure, show
from portcall.sim import run_study

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from random_ports import random_port

AIMS = {"anneal": "mean_in_port_h", "atp-lp": "mean_in_port_h", "exact": "mean_in_port_h", "jit-beam": "window_cost"}


def change_from_fcfs(seed, policy):
    """The paired difference as a share of the figure under `fcfs`."""
    port = random_port(seed, never=["quay"] * (policy in ("atp-lp", "jit-beam")))
    keys = {"run.days": 30, "run.replications": 6, "planning.ships": 8}
    for name in port.ships:
        keys |= {f"ships.{name}.notice_h": 24} if seed % 2 else {}
        keys |= {f"ships.{name}.window": {"slack_h": 10, "late_cost": 3}} if policy == "jit-beam" else {}
    first, second = run_study(port.changed(keys), ["fcfs", policy]).summary()["results"]
    level = first["kpis"][AIMS[policy]]["mean"]
    return {end: value / level for end, value in second["versus_baseline"][AIMS[policy]].items()}


def figures(ports=30):
    for policy, kpi in AIMS.items():
        changes = [change_from_fcfs(seed, policy) for seed in range(ports)]
        worse = [f"port {seed} by {change['mean']:.1%}" for seed, change in enumerate(changes) if change["low"] > 0]
        better, mean = sum(change["high"] < 0 for change in changes), sum(change["mean"] for change in changes) / ports
        yield Figure(
            f"`{policy}` against `fcfs` in {ports} varied ports, by `{kpi}`",
            f"{mean:+.1%} on average; significantly better in {better}, and worse in {', '.join(worse) or 'none'}",
            "target: worse in none",
        )


if __name__ == "__main__":
    show(figures())
