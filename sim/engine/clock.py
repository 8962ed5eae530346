"""SimPy's clock, with two additions: cheaper processes and waits, and decisions that wait for the instant to end."""

from collections.abc import Callable, Generator
from heapq import heappush
from operator import attrgetter
from typing import Any

import simpy
from simpy.events import NORMAL

Process = Generator[simpy.Event, Any, None]

SAME_INSTANT_H = 1e-9
"""Events closer than this differ only by rounding, and count as simultaneous."""


class Clock(simpy.Environment):
    now: float = property(attrgetter("_now"))  # type: ignore[assignment]
    """SimPy's, without a call into Python."""

    def __init__(self, start_h: float) -> None:
        super().__init__(start_h)
        self.decisions: list[Callable[[], None]] = []
        """To be made once nothing more happens at this instant."""
        self.is_paused = False

    def start(self, process: Process) -> None:
        """Like `process`, but it begins at once and nothing can wait for its end, which saves two events."""
        _Driver(process).resume()

    def wait(self, delay_h: float) -> simpy.Event:
        """Like `timeout` at half the cost, for a delay that is known not to be negative."""
        heappush(self._queue, (self._now + delay_h, NORMAL, next(self._eid), event := _Wait(self)))
        return event

    def after(self, delay_h: float, action: Callable[[], None]) -> None:
        self.timeout(delay_h).callbacks.append(lambda _: action())

    def run_until(self, end: simpy.Event) -> None:
        """It returns sooner if a decision pauses it."""
        step, decisions, queue = self.step, self.decisions, self._queue
        while end.callbacks is not None and not self.is_paused:
            if decisions and (not queue or queue[0][0] > self._now + SAME_INSTANT_H):
                decisions.pop(0)()
            else:
                step()


class _Wait(simpy.Event):
    _ok, _value = True, None


class _Driver:
    """As SimPy's own, it hands a process each event's value, or raises the event's failure in it."""

    __slots__ = ("process",)

    def __init__(self, process: Process) -> None:
        self.process = process

    def resume(self, event: Any = None) -> None:
        try:
            while True:
                if event is None or event._ok:  # noqa: SLF001
                    event = self.process.send(event and event._value)  # noqa: SLF001
                else:
                    event.defused = True
                    event = self.process.throw(event.value)
                if event.callbacks is not None:
                    event.callbacks.append(self.resume)
                    return
        except StopIteration:
            return
