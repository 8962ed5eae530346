"""A berth method on a set of public instances, against the reference values. Needs PORTCALL_DATA."""

import argparse
import os
from pathlib import Path

import pandas as pd

from portcall.scenarios import read_lineup
from portcall.sim import plan_berths

SETS = ("barbosa", "cordeau-i3", "lalla-ruiz", "kramer")


def instances(name):
    """Each problem with its reference value: a proven optimum, or the best that a plain annealer found."""
    folder = Path(os.environ["PORTCALL_DATA"]) / "berth"
    if name in ("barbosa", "cordeau-i3"):
        options = {"port": 2, "objective": "wait"} if name == "barbosa" else {}
        rows = pd.read_csv(folder / f"{name}.csv").itertuples()
        return [(read_lineup(folder / name / row.file, **options).problem, row.optimum) for row in rows]
    rows = pd.read_csv(folder / "large.csv").itertuples()
    return [(read_lineup(folder / row.file).problem, row.best_found) for row in rows if row.file.startswith(name)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("policy")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--every", type=int, default=1, help="take one instance in this many")
    options = parser.parse_args()
    rows = []
    for problem, reference in instances(options.set)[:: options.every]:
        plan = plan_berths(problem, options.policy, time_limit_s=options.time_limit)
        rows.append((plan.value, reference, plan.bound, plan.optimal, plan.seconds))
    found = pd.DataFrame(rows, columns=["value", "reference", "bound", "optimal", "seconds"])
    above = found.value / found.reference - 1
    print(f"{options.policy} on {len(found)} of {options.set}: mean {found.value.mean():.2f}")
    print(f"  against the reference: mean {above.mean():+.3%}, worst {above.max():+.3%}, {(above < 0).sum()} better")
    print(f"  seconds: mean {found.seconds.mean():.2f}, most {found.seconds.max():.2f}")
    if found.bound.notna().all():
        gap = 1 - found.bound / found.value
        print(f"  proven: {found.optimal.sum()}; gap to the bound: mean {gap.mean():.3%}, worst {gap.max():.3%}")
        assert (found.bound <= found.reference).all()


if __name__ == "__main__":
    main()
