"""The berth planner's week: how often the ranges hold, and how long plans and ranges take."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measure import Figure, portcall, show

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from lineup_cases import NOW, random_lineup, share_in_range

TOMORROW = Path(__file__).parents[1] / "docs/samples/tomorrow.csv"

TIDES_AND_TUGS = """
ships.ship = { interarrival_h = 7, handling_h = 20, length_m = 200, draught_m = 9 }
tide = { mean_m = 0, clearance_m = 0, constituents.M2 = { amplitude_m = 2, period_h = 12.42 } }
fairway.bar = { passage_h = 0.5, depth_m = 10 }
pools.tugs.count = 2
"""


def long_lineup(folder, ships):
    """They keep four berths busy for three quarters of the time, before any wait for the tide."""
    luck, file = np.random.default_rng(1), Path(folder, f"{ships}.csv")
    columns = {
        "arrival": np.cumsum(luck.exponential(6.5, ships)),
        "handling": luck.uniform(8, 32, ships),
        "length": luck.integers(150, 300, ships),
        "draught": luck.uniform(8, 11, ships),
    }
    pd.DataFrame(columns).round(1).to_csv(file, index=False)
    return file


def ports(folder):
    Path(folder, "berths.toml").write_text(f"berths.pier.count = 4{TIDES_AND_TUGS}")
    Path(folder, "quay.toml").write_text(f"quays.quay = {{ length_m = 1100, clearance_m = 15 }}{TIDES_AND_TUGS}")
    return {
        "four berths": ("--berths", 4),
        "four berths, from now": ("--berths", 4, "--now", 50),
        "a quay, from now": ("--quay", 1100, "--now", 50),
        "four berths with tides and tugs, from now": ("--port", Path(folder, "berths.toml"), "--now", 50),
        "a quay with tides and tugs, from now": ("--port", Path(folder, "quay.toml"), "--now", 50),
    }


def long_lineups(limit_s=10):
    with tempfile.TemporaryDirectory() as folder:

        def seconds(ships, *options):
            return portcall("plan", "berths", long_lineup(folder, ships), *options, "--json").seconds

        for name, port in ports(folder).items():
            seconds(10, *port)  # Compiles the search.
            half_s, whole_s, double_s = (seconds(ships, *port, "--replications", 50) for ships in (250, 500, 1000))
            beside = f"target 30 s; 250 ships take {half_s:.1f} s, and 1,000 take {double_s:.1f} s"
            yield Figure(f"500 ships with 50 replications, on {name}", f"{whole_s:.1f} s", beside)
            yield Figure(
                f"2,000 ships by the default method, on {name}", f"{seconds(2000, *port):.1f} s", "target 60 s"
            )
        limited_s = seconds(500, *port, "--replications", 500, "--time-limit", limit_s)
        yield Figure(
            f"500 ships with 500 replications and `--time-limit {limit_s}`, on {name}",
            f"{limited_s:.1f} s",
            f"{limit_s} s and start-up, which takes {seconds(2, *port):.1f} s",
        )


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
    yield from long_lineups()


if __name__ == "__main__":
    show(figures())
