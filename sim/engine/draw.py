"""All that is settled before a run: its ships, its luck, and the state in which it finds the port."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...policies.berth.model.problem import Taken
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.layout import BerthFit, fit_of
from ...scenarios.world.streams import Streams
from ...scenarios.world.traffic.ships import Traffic, draw_downtime_h, draw_traffic
from .case import Case


class Alongside(NamedTuple):
    berth: int
    position_m: float
    until_h: float
    """It does not leave sooner, even if its work is done."""


@dataclass(frozen=True)
class Present:
    """A port that is in use when the run starts. A ship alongside has the work that is left as its handling."""

    now_h: float
    alongside: dict[int, Alongside]
    """By call."""
    opens_h: Sequence[float]
    """By berth: when the changeover after a ship that has sailed ends."""
    taken: Sequence[Taken]
    """The same for stretches of a quay."""
    speeds: Floats
    """By call and berth, as the ships' list has them, and 0 where a ship may not go."""
    deadline_h: Floats
    windows: Floats | None = None
    """By call: when it is due to leave, and the cost of an hour early and of one late."""


@dataclass(frozen=True)
class Draw:
    """One replication. Every policy that is run on it meets the same luck."""

    case: Case
    streams: Streams
    traffic: Traffic
    fit: BerthFit
    downtime_h: dict[int, Floats]
    present: Present | None = None

    @classmethod
    def of(cls, case: Case, streams: Streams) -> "Draw":
        traffic = draw_traffic(case.scenario, case.period, streams)
        fit, downtime_h = fit_of(case.scenario, case.sites, traffic), draw_downtime_h(case.scenario, traffic, streams)
        return cls(case, streams, traffic, fit, downtime_h)
