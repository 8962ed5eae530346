"""The least mean wait that any policy could reach on a replication's ships, with hindsight."""

import numpy as np

from ...policies.berth.model.problem import BerthProblem
from ...scenarios.world.layout import BerthFit, Site
from ...scenarios.world.period import Period
from ...scenarios.world.traffic.ships import Traffic


def least_mean_wait_h(traffic: Traffic, fit: BerthFit, sites: list[Site], period: Period) -> float:
    """Closures are left out, and so are ships outside the period, which a policy could keep waiting."""
    from ...policies.berth.optimisers.hindsight import least_total_wait_h

    measured = traffic.measured(period.end_h)
    if not len(measured):
        return np.nan
    ready_h = np.minimum(traffic.ready_h, period.last_h)
    measured = measured[np.argsort(ready_h[measured], kind="stable")]

    def problem_of(part: slice) -> BerthProblem:
        calls = measured[part]
        speeds = fit.speeds[fit.row[calls]]
        return BerthProblem(
            ready_h[calls],
            np.divide(traffic.handling_h[calls, None], speeds, out=np.full(speeds.shape, np.inf), where=speeds > 0),
            objective="wait",
            length_m=np.where(traffic.length_m[calls] > 0, traffic.length_m[calls], 1.0),
            changeover_h=[site.group.changeover_h for site in sites],
            quay_m=[site.quay_m for site in sites],
            clearance_m=[site.clearance_m for site in sites],
        )

    queued_h = least_total_wait_h(problem_of, len(measured), period.last_h)
    return float(((ready_h - traffic.arrival_h)[measured].sum() + queued_h) / len(measured))
