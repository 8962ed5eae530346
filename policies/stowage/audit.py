"""Checks a stowage plan against its problem."""

import numpy as np

from ..errors import policy_fault
from .problem import StowagePlan, leg_ports


def audit_stowage(plan: StowagePlan) -> None:
    problem, holds = plan.problem, plan.holds
    shape = (problem.calls - 1, *problem.hold.shape)
    if not isinstance(holds, np.ndarray) or holds.shape != shape or holds.dtype.kind not in "iu":
        raise policy_fault("misshapen-stowage-plan", shape=list(shape))
    aboard = np.bincount(problem.hold.ravel(), minlength=problem.calls + 1)
    for leg, hold in enumerate(holds):
        aboard += problem.cargo[leg + 1]
        aboard[: leg + 2] = 0
        filled = hold != 0
        if hold.min() < 0 or np.bincount(hold[filled], minlength=len(aboard)).tolist() != aboard.tolist():
            raise policy_fault("boxes-not-carried", **leg_ports(problem, leg))
        if (filled[:, 1:] & ~filled[:, :-1]).any():
            raise policy_fault("box-above-empty-slot", **leg_ports(problem, leg))
        if (
            problem.balance is not None
            and (spread := np.ptp(filled.reshape(problem.bays, -1).sum(axis=1))) > problem.balance
        ):
            raise policy_fault("balance-not-kept", spread=int(spread), limit=problem.balance, **leg_ports(problem, leg))
    if plan.bound > plan.rehandles:
        raise policy_fault("bound-above-plan", bound=plan.bound, value=plan.rehandles)
