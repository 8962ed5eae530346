"""The berth planner's week: how often the ranges hold, and how long they take."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np

from measure import Figure, portcall, show

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from lineup_cases import NOW, random_lineup, share_in_range

TOMORROW = Path(__file__).parents[1] / "docs/samples/tomorrow.csv"


def figures(lineups=10):
    shares = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(lineups):
            table, file = random_lineup(seed, 8 + seed), Path(folder, "ships.csv")
            table.to_csv(file, index=False)
            errors = "--replications", 500, "--eta-error", 2, "--handling-error", 0.2
            ships = json.loads(portcall("plan", "berths", file, "--berths", 2, "--now", NOW, *errors, "--json").out)[
                "ships"
            ]
            shares.append(share_in_range(table, ships, seed, 1000, 2, 0.2))
        cost = portcall("plan", "berths", TOMORROW, "--now", "2026-12-23 06:00", "--replications", 500, "--out", folder)
    yield Figure(
        f"Berthings within their 80% range, on {lineups} random line-ups",
        f"{np.mean(shares):.0%}; from {min(shares):.0%} to {max(shares):.0%} by line-up",
        "80%",
    )
    yield Figure("`tomorrow.csv` from now, with 500 replications and its page", f"{cost.seconds:.1f} s", "target 5 s")


if __name__ == "__main__":
    show(figures())
