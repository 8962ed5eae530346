"""The named phases of a call, in which the parts of a port act."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ...policies.berth.model.ships_and_berths import Berth, Ship
from .clock import Clock, Process
from .logbook import Logbook, Spell

PHASES = ("announce", "arrive", "get_ready", "get_berth", "come_in", "start_work", "work", "leave", "release")
"""In the order in which a call goes through them."""


@dataclass(eq=False, slots=True)
class Call:
    """One ship's call, as a part of the port sees it. It is the same object in every phase."""

    number: int
    """Its `call` in the table of calls."""
    ship: Ship
    """The ship, as a policy sees it."""
    berth: Berth | None = None
    """Its berth, from the phase `get_berth` on."""


Hook = Callable[[Call], Process | None]


@dataclass(eq=False)
class Phases:
    """What the parts do in each phase, in their order."""

    hooks: dict[str, list[Hook]] = field(default_factory=lambda: {phase: [] for phase in PHASES})
    sent_back: dict[Call, float] = field(default_factory=dict)
    """A hook of `get_berth` may undo the policy's choice, and enter here when the ship is to queue again."""


class Stopwatch:
    """Puts the time for which a part holds a call down to a cause."""

    def __init__(self, env: Clock, logbook: Logbook) -> None:
        self._env, self._logbook = env, logbook
        self._running: dict[int, tuple[str, float]] = {}

    def start(self, call: int, cause: str) -> None:
        self.stop(call)
        self._running[call] = cause, self._env.now

    def stop(self, call: int) -> None:
        if (running := self._running.pop(call, None)) and running[1] < self._env.now:
            spells = self._logbook.alongside if self._logbook.berth[call] >= 0 else self._logbook.waits
            spells.append(Spell(call, *running, self._env.now))

    def stop_all(self) -> None:
        for call in list(self._running):
            self.stop(call)
