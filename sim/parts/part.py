"""How a part plugs into a run."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...scenarios.scenario import Scenario
from ...scenarios.world.streams import Streams
from ...scenarios.world.traffic.ships import Traffic
from ..agents.finding import Agent
from ..engine.call import Calls
from ..engine.case import Case
from ..engine.clock import Clock
from ..engine.port import Port, StayProcess
from ..measures.record import Record
from .liner_stowage import LinerStowage
from .vessel_stowage import VesselStowage

Voyages = LinerStowage | VesselStowage
"""The cargo work of one service's calls."""


@dataclass
class RunContext:
    """What the parts of one run share."""

    env: Clock
    case: Case
    traffic: Traffic
    calls: Calls
    streams: Streams
    agent: Agent
    services: Mapping[int, Voyages]
    """By the index of each one's ship class."""


class Part:
    """A subclass says which scenarios use it, and fills in the hooks that it needs. They are called in this order."""

    @staticmethod
    def is_used_by(scenario: Scenario) -> bool:
        raise NotImplementedError

    def __init__(self, run: RunContext) -> None:
        self.run = run

    def wrap_stay(self, stay: StayProcess) -> StayProcess:
        """A ship's process from getting its berth to leaving it, given that of the parts before this one."""
        return stay

    def start(self, port: Port) -> None:
        """Start any processes of its own."""

    def finish(self) -> dict[str, np.ndarray]:
        """Its columns of the record, by call. A `wait_CAUSE_h` among them is taken out of the wait for a berth."""
        return {}

    def complete(self, record: Record) -> None:
        """Add the columns that follow from the others."""

    def audit(self, record: Record) -> None:
        """Raise `AuditError` if the run broke one of its rules."""

    def utilisation(self) -> dict[str, float]:
        """The share in use of each of its resources."""
        return {}

    def stocks(self) -> Record | None:
        """What it holds over time, for the charts."""
        return None
