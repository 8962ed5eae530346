"""The waits that a trial port gives, for tuning it."""

from collections.abc import Iterator

import numpy as np

from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.streams import Streams
from ..agents.finding import find_agents
from ..engine.case import Case
from ..measures.record import is_measured
from ..run import Replication, Run


def simulated_waits(scenario: Scenario, runs: int) -> Iterator[tuple[np.ndarray, Floats]]:
    """For each run under first come, first served: the classes of its measured calls, and their waits."""
    case, (agent,) = Case.of("tuning", scenario), find_agents(["fcfs"])
    for number in range(runs):
        calls = Run(Replication(case, Streams(scenario.run.seed, number)), agent).to_end()
        measured = is_measured(calls.columns, case.period.end_h)
        yield calls["ship_class"][measured], calls["wait_h"][measured]
