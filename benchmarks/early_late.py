"""Table 1 of Colin's paper, rebuilt from its generator: 100 jobs on one machine, with earliness and tardiness costs."""

import numpy as np

from measure import Figure, show
from portcall.policies.berth import BerthProblem, JitBeam
from portcall.sim import plan_berths

PRINTED = {  # By tardiness factor and range: thousands without idle time, and with it.
    (0.1, 0.1): (4563, 4561), (0.1, 0.2): (4586, 4509), (0.1, 0.4): (4748, 4163), (0.1, 0.6): (4806, 3689),
    (0.1, 0.8): (5119, 3374), (0.1, 0.9): (5153, 3041), (0.2, 0.1): (3422, 3422), (0.2, 0.2): (3119, 3119),
    (0.2, 0.4): (3050, 2982), (0.2, 0.6): (2727, 2391), (0.2, 0.8): (3064, 2107), (0.2, 0.9): (3445, 2043),
    (0.4, 0.1): (2400, 2400), (0.4, 0.2): (2107, 2107), (0.4, 0.4): (1554, 1554), (0.4, 0.6): (989, 988),
    (0.4, 0.8): (720, 679), (0.4, 0.9): (733, 534), (0.6, 0.1): (2636, 2636), (0.9, 0.9): (5423, 5423),
}  # fmt: skip
HEADLINE = [(0.1, 0.9), (0.2, 0.6), (0.4, 0.4), (0.4, 0.9)]


def instance(factor, spread, rng):
    """As in the paper, one whose real factor or range is over 15% off is drawn again."""
    while True:
        work, early, late = rng.integers(1, 101, (3, 100))
        due = rng.integers(round(5050 * (1 - factor - spread / 2)), round(5050 * (1 - factor + spread / 2)) + 1, 100)
        real = np.array([1 - due.mean() / work.sum(), np.ptp(due) / work.sum()])
        if (np.abs(real / [factor, spread] - 1) <= 0.15).all():
            return BerthProblem(0, work, 1, objective="early-late", due_h=due, early_cost=early, late_cost=late)


def thousands(problems, policy, time_limit_s=None):
    values = np.array([plan_berths(problem, policy, time_limit_s=time_limit_s).value for problem in problems]) / 1000
    return f"{values.mean():,.0f} ± {values.std(ddof=1) / np.sqrt(len(values)):.0f}"


def figures(cells=HEADLINE):
    for cell in cells:
        rng = np.random.default_rng(list(PRINTED).index(cell))
        problems = [instance(*cell, rng) for _ in range(20)]
        yield Figure(
            "Early-late cost in thousands, tardiness factor {} and range {}".format(*cell),
            f"`jit-beam` {thousands(problems, 'jit-beam')} ({thousands(problems, JitBeam(idle=False))} without idle "
            f"time); `anneal`, 0.5 s: {thousands(problems, 'anneal', 0.5)}",
            "printed {1:,} ({0:,})".format(*PRINTED[cell]),
        )


if __name__ == "__main__":
    show(figures(PRINTED))
