"""Investment cases against Erlang's formula, and the time of the bundled one."""

import argparse
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from measure import Figure, portcall, show
from portcall.sim import appraise

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from investment_cases import exact_npvs, growing_port


def trial(seed):
    """One to five berths, loaded to between 75% and 93% in the last year, with a cost that pays in a middle year."""
    luck = np.random.default_rng(seed)
    berths, growth, last_load = 1 + seed % 5, luck.uniform(0.02, 0.05), luck.uniform(0.75, 0.93)
    port = {
        "berths": berths,
        "growth": growth,
        "load": last_load / (1 + growth) ** 19,
        "handling_h": luck.uniform(24, 96),
    }
    capital = luck.uniform(30e6, 80e6)
    exact = exact_npvs(capital, **port)
    found = appraise(growing_port(replications=100, capital=capital, **port), seed=seed, jobs=1).summary()["options"][0]
    best = max(exact, key=exact.get)
    return abs(found["valued_year"] - best), found["npv"]["low"] <= exact[best] <= found["npv"]["high"]


def figures(ports=100):
    with ProcessPoolExecutor(2) as pool:
        years, covered = np.array(list(pool.map(trial, range(ports)))).T
    yield Figure(
        f"Best opening year at {ports} M/M/n ports",
        f"exact in {np.sum(years == 0)}, within one year in {np.sum(years <= 1)}",
        "Erlang's formula",
    )
    yield Figure(
        "Of their intervals for the net present value, those that cover the truth", f"{covered.mean():.0%}", "95%"
    )
    with tempfile.TemporaryDirectory() as folder:
        cost = portcall("invest", "master-plan", "--out", folder)
    yield Figure("`portcall invest master-plan`: 20 years, three options", f"{cost.seconds:.0f} s", "target 30 s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ports", type=int, default=100)
    show(figures(parser.parse_args().ports))
