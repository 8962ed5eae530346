"""Checks a stowage plan against its problem."""

import numpy as np

from ..errors import PolicyError
from .problem import StowagePlan, leg_name


def audit_stowage(plan: StowagePlan) -> None:
    problem, holds = plan.problem, plan.holds
    shape = (problem.calls - 1, *problem.hold.shape)
    if not isinstance(holds, np.ndarray) or holds.shape != shape or holds.dtype.kind not in "iu":
        raise PolicyError(f"made an illegal plan: its holds must be an array of whole numbers of shape {shape}.")
    aboard = np.bincount(problem.hold.ravel(), minlength=problem.calls + 1)
    for leg, hold in enumerate(holds):
        aboard += problem.cargo[leg + 1]
        aboard[: leg + 2] = 0
        filled = hold != 0
        if hold.min() < 0 or np.bincount(hold[filled], minlength=len(aboard)).tolist() != aboard.tolist():
            raise PolicyError(f"made an illegal plan: on {leg_name(problem, leg)} it does not carry the boxes booked.")
        if (filled[:, 1:] & ~filled[:, :-1]).any():
            raise PolicyError(f"made an illegal plan: on {leg_name(problem, leg)} a box hangs above an empty slot.")
        if (
            problem.balance is not None
            and (spread := np.ptp(filled.reshape(problem.bays, -1).sum(axis=1))) > problem.balance
        ):
            raise PolicyError(
                f"does not keep the balance: on {leg_name(problem, leg)} two bays differ by {spread} boxes, and the "
                f"limit is {problem.balance}. Use anneal or exact, which do."
            )
    if plan.bound > plan.rehandles:
        raise PolicyError(f"gave a bound of {plan.bound}, above its own plan's {plan.rehandles} rehandles.")
