"""What the harbour did in one run, from which laytime, utilisation and the audit are worked out."""

from dataclasses import dataclass

from ....scenarios.scenario import Scenario
from ....scenarios.world.calendars import Calendars
from ....scenarios.world.period import Period
from ....scenarios.world.traffic.ships import Traffic
from ....scenarios.world.waterway import Waterway
from ...engine.logbook import Logbook
from .cargo_handling import CargoHandling, Job
from .passages import Passage


@dataclass(frozen=True, eq=False)
class HarbourHistory:
    scenario: Scenario
    period: Period
    traffic: Traffic
    logbook: Logbook
    calendars: Calendars
    waterway: Waterway | None
    passages: list[Passage]
    handling: CargoHandling
    jobs: dict[int, Job]
