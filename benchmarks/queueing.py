"""Simulated waits against the exact Erlang/Erlang/n table, and how often the 95% intervals cover it.

Each cell is one study of 30 replications, each of about 3,000 calls.
"""

import os

import pandas as pd

from measure import Figure, data, show
from portcall.scenarios import Scenario
from portcall.sim import run_study


def simulated_wait(cell, seed):
    gap_h = 1 / (cell.berths * cell.occupancy)
    scenario = Scenario(
        run={"days": 3000 * gap_h / 24, "warmup_days": 500 * gap_h / 24, "replications": 30, "seed": seed},
        berths={"pier": {"count": cell.berths}},
        ships={
            "ship": {
                "interarrival_h": {"dist": "erlang", "k": cell.arrival_erlang_k, "mean": gap_h},
                "handling_h": {"dist": "erlang", "k": cell.handling_erlang_k, "mean": 1},
            }
        },
    )
    return run_study(scenario, jobs=os.cpu_count()).summary()["results"][0]["kpis"]["mean_wait_h"]


def figures():
    cells = pd.read_csv(data("queueing.csv"))
    cells = cells.query("wait_over_handling >= 0.01")  # Below that, hardly a ship in a run waits.
    found = pd.DataFrame([simulated_wait(cell, cell.Index) for cell in cells.itertuples()], index=cells.index)
    error = found["mean"] / cells.wait_over_handling - 1
    covered = cells.wait_over_handling.between(found.low, found.high)
    yield Figure(
        f"Mean wait in {len(cells)} Erlang/Erlang/n queues",
        f"median error {error.abs().median():.1%}, mean signed error {error.mean():+.1%}",
        "an exact table",
    )
    yield Figure("Of their intervals, those that cover the truth", f"{covered.mean():.0%}", "95%")


if __name__ == "__main__":
    show(figures())
