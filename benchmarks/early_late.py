"""Table 1 of Colin's paper, rebuilt from its generator: 100 jobs on one machine, with earliness and tardiness costs."""

import argparse

import numpy as np

from portcall.policies.berth import BerthProblem, JitBeam
from portcall.sim import plan_berths

PRINTED = {  # By tardiness factor and range: thousands without idle time, and with it.
    (0.1, 0.1): (4563, 4561), (0.1, 0.2): (4586, 4509), (0.1, 0.4): (4748, 4163), (0.1, 0.6): (4806, 3689),
    (0.1, 0.8): (5119, 3374), (0.1, 0.9): (5153, 3041), (0.2, 0.1): (3422, 3422), (0.2, 0.2): (3119, 3119),
    (0.2, 0.4): (3050, 2982), (0.2, 0.6): (2727, 2391), (0.2, 0.8): (3064, 2107), (0.2, 0.9): (3445, 2043),
    (0.4, 0.1): (2400, 2400), (0.4, 0.2): (2107, 2107), (0.4, 0.4): (1554, 1554), (0.4, 0.6): (989, 988),
    (0.4, 0.8): (720, 679), (0.4, 0.9): (733, 534), (0.6, 0.1): (2636, 2636), (0.9, 0.9): (5423, 5423),
}  # fmt: skip
ANNEALED = {(0.1, 0.9): 223, (0.2, 0.6): 862, (0.4, 0.4): 1354, (0.4, 0.9): 240}


def instance(factor, spread, rng):
    """As in the paper, one whose real factor or range is over 15% off is drawn again."""
    while True:
        work, early, late = rng.integers(1, 101, (3, 100))
        due = rng.integers(round(5050 * (1 - factor - spread / 2)), round(5050 * (1 - factor + spread / 2)) + 1, 100)
        real = np.array([1 - due.mean() / work.sum(), np.ptp(due) / work.sum()])
        if (np.abs(real / [factor, spread] - 1) <= 0.15).all():
            return BerthProblem(0, work, 1, objective="early-late", due_h=due, early_cost=early, late_cost=late)


def mean_and_error(plans):
    values = np.array([plan.value for plan in plans]) / 1000
    return values.mean(), values.std(ddof=1) / np.sqrt(len(values))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--anneal", action="store_true", help="also anneal four cells, for a second an instance")
    options = parser.parse_args()
    print("cell: without idle time (printed), with it (printed), in thousands; slowest instance")
    for seed, (cell, printed) in enumerate(PRINTED.items()):
        rng = np.random.default_rng(seed)
        problems = [instance(*cell, rng) for _ in range(20)]
        plain, idle = (
            [plan_berths(problem, policy) for problem in problems] for policy in (JitBeam(idle=False), "jit-beam")
        )
        (plain_mean, _), (mean, error) = mean_and_error(plain), mean_and_error(idle)
        slowest = max(plan.seconds for plan in idle)
        print(
            f"{cell}: {plain_mean:.0f} ({printed[0]}), {mean:.0f} ± {error:.0f} ({printed[1]}) "
            f"{mean / printed[1] - 1:+.0%}; {slowest:.2f} s"
        )
        if options.anneal and cell in ANNEALED:
            mean, error = mean_and_error([plan_berths(problem, "anneal", time_limit_s=1) for problem in problems])
            print(f"    anneal {mean:.0f} ± {error:.0f} ({ANNEALED[cell]})")


if __name__ == "__main__":
    main()
