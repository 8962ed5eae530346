"""A stowage method on a set of instances. All sets but the generated `circular` and `widest` need PORTCALL_DATA."""

import argparse
import os
from itertools import product
from pathlib import Path

import pandas as pd

from portcall.policies.stowage import StowageProblem, random_boxes
from portcall.scenarios import read_cargo
from portcall.sim import plan_stowage

SETS = ("azevedo", "parreno-small", "parreno-large", "circular", "widest")
CIRCULAR_SHIPS = [(12, 5, 10), (12, 7, 10), (16, 5, 13), (12, 10, 10), (16, 7, 15), (16, 10, 15)]


def problems(name, every):
    if name == "circular":
        for seed, (ports, (bays, stacks, tiers)) in list(enumerate(product((10, 20, 30), CIRCULAR_SHIPS)))[::every]:
            boxes = random_boxes("full", ports, bays * stacks * tiers, circular=True, seed=seed)
            yield seed, StowageProblem(boxes, bays=bays, stacks=stacks, tiers=tiers, circular=True)
    elif name == "widest":
        for kind in ("mixed", "long", "short"):
            yield kind, StowageProblem(random_boxes(kind, 30, 900), stacks=150, tiers=6)
    else:
        for path in sorted((Path(os.environ["PORTCALL_DATA"]) / "stowage" / name).iterdir())[::every]:
            yield path.name, read_cargo(path).problem


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("policy")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--every", type=int, default=1, help="take one instance in this many")
    parser.add_argument("--most-ports", type=int, default=60)
    options = parser.parse_args()
    rows = []
    for file, problem in problems(options.set, options.every):
        if len(problem.ports) <= options.most_ports:
            plan = plan_stowage(problem, options.policy, time_limit_s=options.time_limit)
            rows.append({"file": file, "ports": len(problem.ports), "rehandles": plan.rehandles, "moves": plan.moves})
            rows[-1] |= {"proven": plan.optimal, "seconds": plan.seconds}
            if options.set == "circular":
                rows[-1]["cut"] = 1 - plan.rehandles / plan_stowage(problem, "greedy").rehandles
    found = pd.DataFrame(rows).set_index("file")
    print(found.round(3) if len(found) < 10 else found.drop(columns="moves").groupby("ports").mean().round(2))
    print(f"{options.policy} on {len(found)} of {options.set}: mean rehandles {found.rehandles.mean():.3f}")
    print(f"  seconds: mean {found.seconds.mean():.2f}, most {found.seconds.max():.2f}; proven {found.proven.sum()}")
    if options.set == "parreno-small":
        optima = pd.read_csv(Path(os.environ["PORTCALL_DATA"]) / "stowage/parreno-small.csv", index_col="file").optimum
        above = (found.rehandles - optima).dropna()
        print(f"  of {len(above)} published optima: {(above == 0).sum()} met, {(above < 0).sum()} undercut")


if __name__ == "__main__":
    main()
