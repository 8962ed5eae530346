"""Simulated waits against the exact Erlang/Erlang/n table, and how often the 95% intervals cover it.

Needs PORTCALL_DATA. Each cell is one study of 30 replications, each of about 3,000 calls.
"""

import argparse
import os
from pathlib import Path

import pandas as pd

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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, help="a sample of this many, in place of all")
    options = parser.parse_args()
    cells = pd.read_csv(Path(os.environ["PORTCALL_DATA"]) / "queueing.csv")
    cells = cells.query("wait_over_handling >= 0.01")  # Below that, hardly a ship in a run waits.
    cells = cells.sample(options.cells, random_state=1) if options.cells else cells
    found = pd.DataFrame([simulated_wait(cell, cell.Index) for cell in cells.itertuples()], index=cells.index)
    error = found["mean"] / cells.wait_over_handling - 1
    covered = cells.wait_over_handling.between(found.low, found.high)
    print(f"{len(cells)} cells: median error {error.abs().median():.1%}, mean signed error {error.mean():+.2%}")
    print(f"the 95% interval covers the truth in {covered.sum()} ({covered.mean():.1%})")


if __name__ == "__main__":
    main()
