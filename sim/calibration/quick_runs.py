"""Runs for tuning: first come, first served by the short cut, without a record or KPIs."""

from collections.abc import Iterator

import numpy as np

from ...policies.berth.dispatch.rules import FirstComeFirstServed
from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.layout import fit_of
from ...scenarios.world.streams import Streams
from ...scenarios.world.traffic.ships import Traffic, draw_downtime_h, draw_traffic
from ..engine import short_cut
from ..engine.case import Case


def quick_runs(scenario: Scenario, runs: int) -> Iterator[tuple[Traffic, Floats]]:
    """Each run's ships and their waits, as a study of the scenario would have them. Unmeasured ships have NaN."""
    case = Case.of("tuning", scenario)
    case = short_cut.with_less_follow_on(case) or case
    for run in range(runs):
        streams = Streams(scenario.run.seed, run)
        traffic = draw_traffic(scenario, case.period, streams)
        fit, downtime_h = fit_of(scenario, case.sites, traffic), draw_downtime_h(scenario, traffic, streams)
        logbook = short_cut.dispatch(case, traffic, fit, FirstComeFirstServed(), downtime_h)
        waits_h, measured = np.full(len(traffic), np.nan), traffic.measured(case.period.end_h)
        waits_h[measured] = (np.fmin(logbook.berthed_h, logbook.ended_h) - traffic.arrival_h)[measured]
        yield traffic, waits_h
