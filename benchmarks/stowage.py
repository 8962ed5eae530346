"""A stowage method on a set of instances. `circular` and `widest` are generated."""

import argparse
from itertools import chain, product

import pandas as pd

from measure import Figure, data
from portcall.policies.stowage import StowageProblem, random_boxes
from portcall.scenarios import read_cargo
from portcall.sim import plan_stowage

SETS = ("azevedo", "parreno-small", "parreno-large", "circular", "widest")
AZEVEDO = {10: (1366, 1050, 2282), 15: (1730, 980, 3024), 20: (2204, 962, 4880)}
"""The printed moves, by ports and type of cargo."""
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
        for path in sorted((data("stowage") / name).iterdir())[::every]:
            yield path.name, read_cargo(path).problem


def planned(name, policy, time_limit_s=None, every=1, most_ports=60):
    rows = {}
    for file, problem in problems(name, every):
        if len(problem.ports) <= most_ports:
            plan = plan_stowage(problem, policy, time_limit_s=time_limit_s)
            rows[file] = {"ports": len(problem.ports), "rehandles": plan.rehandles, "moves": plan.moves}
            rows[file] |= {"proven": plan.optimal, "seconds": plan.seconds}
    return pd.DataFrame(rows.values(), rows)


def against_optima(found):
    optima = pd.read_csv(data("stowage/parreno-small.csv"), index_col="file").optimum
    above = (found.rehandles - optima).dropna()
    assert (above >= 0).all()
    return f"meets {(above == 0).sum()} of {len(above)} published optima"


def figures():
    greedy = planned("circular", "greedy").rehandles
    cuts = [(1 - planned("circular", method).rehandles / greedy).mean() for method in ("descent", "grasp", "ils")]
    yield Figure(
        f"`descent`, `grasp`, `ils` against `greedy`: {len(greedy)} generated ships of 600 to 2,400 TEU",
        f"{', '.join(f'{cut:.0%}' for cut in cuts)} fewer rehandles",
        "printed about 25%, 30%, 30%",
    )
    found = planned("widest", "beam")
    yield Figure("`beam`: 6 × 150 slots, 30 ports", f"{found.seconds.max():.2f} s at most", "printed up to 1,116 s")
    found = planned("azevedo", "beam")
    printed = pd.Series(chain(*AZEVEDO.values()), found.index)
    over, seconds = (found.moves > printed).sum(), found.seconds.max()
    yield Figure(
        f"`beam`: {len(found)} of Azevedo",
        f"{found.moves.sum():,} moves, with {over} over the printed; {seconds:.2f} s at most",
        f"printed {printed.sum():,}, in 15 to 175 s each",
    )
    for size, limit_s, published in (("small", 0.25, 4.2), ("large", 1, 1.3)):
        found = planned(f"parreno-{size}", "anneal", limit_s)
        yield Figure(
            f"`anneal`, {limit_s} s: {len(found)} of Parreño-Torres, {size}",
            f"{found.rehandles.mean():.2f} rehandles" + (f"; {against_optima(found)}" if size == "small" else ""),
            f"their GRASP {published}, in about 2 minutes",
        )
    found = planned("parreno-small", "exact", most_ports=6)
    result = f"{found.proven.sum()} proven, in {found.seconds.max():.1f} s at most; {against_optima(found)}"
    yield Figure(f"`exact`: the {len(found)} small ones with up to 6 ports", result, "")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("policy")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--every", type=int, default=1, help="take one instance in this many")
    parser.add_argument("--most-ports", type=int, default=60)
    found = planned(*vars(parser.parse_args()).values())
    print(found.groupby("ports").mean().round(2), found.mean().round(3), sep="\n")
