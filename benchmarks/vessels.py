"""The planner for real vessels on Larsen and Pacino's 27 load lists, whose published values are second-hand."""

import argparse
import runpy
from dataclasses import replace

import numpy as np
import pandas as pd

from measure import Figure, data
from portcall.policies import Budget
from portcall.policies.stowage.vessel.annealing.search import VesselAnneal
from portcall.policies.stowage.vessel.audit import audit_loading, ship_faults
from portcall.policies.stowage.vessel.costs import cost_of
from portcall.policies.stowage.vessel.stability import stability_of
from portcall.scenarios.readers.vessels.benchmark_files import read_benchmark_load_list, read_profile

LEAST_GM_M = 0.15


def judged(plan, profile, load_list):
    """The verdict of an independent checker, if one lies beside the data. It knows nothing of ballast."""
    path = data("vessels").resolve().parents[1] / "tools/check_stowage.py"
    if not path.exists() or plan.problem.rules.uses_ballast:
        return {}
    judge = runpy.run_path(str(path))
    violations, _, found = judge["check"](judge["read_vessel"](profile), judge["read_loadlist"](load_list), plan.slots)
    return {"judge_feasible": not violations, "judge_cost": found["objective"]}


def planned(time_limit_s, ballast=False, every=1):
    rows = {}
    published = pd.read_csv(data("vessels/loadlists/reference.csv"), index_col="instance")[::every]
    for name, known in published.iterrows():
        profile, load_list = data(f"vessels/profiles/vessel_{name[1]}.txt"), data(f"vessels/loadlists/{name}.txt")
        problem = read_benchmark_load_list(load_list, read_profile(profile))
        if ballast:
            problem = replace(problem, rules=replace(problem.rules, uses_ballast=True, min_gm_m=LEAST_GM_M))
        plan = VesselAnneal().load(problem, Budget(time_limit_s))
        audit_loading(plan)
        rows[name] = {
            "feasible": not ship_faults(plan),
            "cost": cost_of(plan),
            "ratio": cost_of(plan) / known.published_600s,
            "ashore": plan.slots.count(None),
            "published_ashore": known.published_unplaced,
            "gm_m": stability_of(plan).gm_m,
            "ballast_t": sum(plan.ballast_t),
            "seconds": plan.seconds,
            **judged(plan, profile, load_list),
        }
    return pd.DataFrame(rows.values(), rows)


def summary(found):
    verdict = f"{found.feasible.sum()} feasible"
    if "judge_cost" in found:
        assert np.allclose(found.judge_cost, found.cost)
        verdict += f" ({found.judge_feasible.sum()} by an independent checker)"
    ratios = f"{np.exp(np.log(found.ratio).mean()):.3f} of the published cost (geometric mean)"
    return f"{verdict}; {ratios}, and {found.ratio.max():.2f} at worst; {found.ashore.sum():,} boxes ashore"


def figures():
    found = planned(30)
    yield Figure(
        f"Real vessels, `anneal`, 30 s: {len(found)} of Larsen and Pacino",
        summary(found),
        f"their 600 s runs leave {found.published_ashore.sum():,} ashore. Their rules and values are second-hand.",
    )
    low_gm = (found.gm_m < LEAST_GM_M).sum()
    found = planned(10, ballast=True)
    yield Figure(
        f"The same in 10 s, with ballast and a GM of at least {LEAST_GM_M} m",
        f"{found.feasible.sum()} feasible; {found.ashore.sum():,} boxes ashore",
        f"without the floor, {low_gm} plans have less GM",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--ballast", action="store_true", help=f"and a GM of at least {LEAST_GM_M} m")
    parser.add_argument("--every", type=int, default=1, help="take one load list in this many")
    found = planned(*vars(parser.parse_args()).values())
    print(found.round(3).to_string(), summary(found), sep="\n")
