"""What our own parts have beyond a user's: the run's true values, and a say in its record and its audit."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...scenarios.world.traffic.ships import Traffic
from ..agents.finding import Agent
from ..engine.call import Calls
from ..engine.case import Case
from ..engine.clock import Clock
from ..engine.draw import Draw
from ..engine.logbook import Spell
from ..engine.port import Port
from ..measures.record import Record
from .liner_stowage import LinerStowage
from .part import Part
from .vessel_stowage import VesselStowage

Voyages = LinerStowage | VesselStowage
"""The cargo work of one service's calls."""


@dataclass
class RunContext:
    """What the parts of one run share."""

    env: Clock
    draw: Draw
    traffic: Traffic
    """As it turns out, which for liners is known only at the end."""
    calls: Calls
    port: Port
    agent: Agent
    services: Mapping[int, Voyages]
    """By the index of each one's ship class."""

    @property
    def case(self) -> Case:
        return self.draw.case

    def forecaster(self) -> Any:
        """A fresh copy of the policy in charge, which a rule that steps the port by hand has become."""
        return copy(self.port.adopted_rule) or self.agent.fresh()


class BuiltInPart(Part):
    """Its phases run inside the call's own process, and it books their time itself."""

    @staticmethod
    def is_used_by(case: Case) -> bool:
        raise NotImplementedError

    def __init__(self, run: RunContext) -> None:
        self.run = run

    def wait_causes(self) -> list[str]:
        """Each gets a column `wait_CAUSE_h`, which the logbook's spells fill. The first is that of `may_berth`."""
        return []

    def berth_causes(self) -> list[str]:
        """The same for `at_berth_CAUSE_h`."""
        return []

    def finish(self) -> dict[str, np.ndarray]:
        """Its columns of the record, by call. One that a cause has already is added to."""
        return {}

    def complete(self, record: Record) -> None:
        """Add the columns that follow from the others."""

    def audit(self, record: Record) -> None:
        """Raise `AuditError` if the run broke one of its rules."""

    def stocks(self) -> Record | None:
        """What it holds over time, for the charts."""
        return None

    def holders(self, spell: Spell) -> list[int]:
        """The other calls that had what this one waited for."""
        return []
