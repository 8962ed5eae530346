"""A berth method on a set of public instances, against the reference values."""

import argparse

import numpy as np
import pandas as pd

from measure import Figure, data, show
from portcall.scenarios import read_lineup
from portcall.scenarios.schema.berths import Quay
from portcall.sim import plan_berths

SETS = {"barbosa": "Barbosa", "cordeau-i3": "Cordeau I3", "lalla-ruiz": "Lalla-Ruiz", "kramer": "Kramer"}
PROVEN = ("barbosa", "cordeau-i3")


def instances(name):
    """Each problem with its reference value: a proven optimum, or the best that a plain annealer found."""
    folder = data("berth")
    if name in PROVEN:
        options = {"port": 2, "objective": "wait"} if name == "barbosa" else {}
        rows = pd.read_csv(folder / f"{name}.csv").itertuples()
        return [(read_lineup(folder / name / row.file, **options).problem, row.optimum) for row in rows]
    rows = pd.read_csv(folder / "large.csv").itertuples()
    return [(read_lineup(folder / row.file).problem, row.best_found) for row in rows if row.file.startswith(name)]


def measured(name, policy, time_limit_s=None, every=1, published=""):
    plans, references = [], []
    for problem, reference in instances(name)[::every]:
        plans.append(plan_berths(problem, policy, time_limit_s=time_limit_s))
        references.append(reference)
    values, seconds = (np.array([getattr(plan, key) for plan in plans]) for key in ("value", "seconds"))
    result = f"mean {values.mean():,.2f} in {seconds.mean():.2f} s"
    if all(plan.bound is not None for plan in plans):
        bounds = np.array([plan.bound for plan in plans])
        assert (bounds <= np.array(references) + 1e-6).all()
        gap = (1 - bounds / values).max()
        result += f"; {sum(plan.optimal for plan in plans)} proven" + f", worst gap {gap:.2%}" * bool(gap > 1e-9)
    beside = f"{'optima' if name in PROVEN else 'a plain annealer'} {np.mean(references):,.2f}"
    limit = f", {time_limit_s:g} s" if time_limit_s else ""
    return Figure(f"`{policy}`{limit}: {len(plans)} of {SETS[name]}", result, beside + published)


def figures():
    printed = pd.read_csv(data("berth/barbosa.csv"))
    for policy, column in (("fcfs-load", "printed_fcfs"), ("aloca-berco", "printed_aloca_berco")):
        yield measured("barbosa", policy, published=f"; printed {printed[column].mean():,.2f}")
    yield measured("barbosa", "exact")
    yield measured("cordeau-i3", "exact")
    yield measured("cordeau-i3", "atp-lp", 3, published="; printed 1,306.87 in 94 s")
    yield measured("lalla-ruiz", "anneal", 2, every=5)
    yield measured("lalla-ruiz", "exact", 2, every=5)
    yield measured("kramer", "anneal", 10)
    yield barcelona()


def barcelona():
    lineup = read_lineup(data("berth/barcelona-2024-week-10.csv"), {"quay": Quay(length_m=1450)})
    plan = plan_berths(lineup.problem, "anneal", time_limit_s=10)
    return Figure(
        "`anneal`, 10 s: a week of 54 ships on a quay in Barcelona", f"{plan.value:,.0f} h in port", "best known 1,471"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("policy")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--every", type=int, default=1, help="take one instance in this many")
    show([measured(*vars(parser.parse_args()).values())])
