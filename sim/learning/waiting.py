"""The weighted hours that a run's measured calls have waited, counted as it goes."""

from ..parts.liners import Liners
from ..run import Run


class WaitMeter:
    """It reads true values, which a reward may know and an observation may not."""

    def __init__(self, run: Run) -> None:
        self._run, self._end_h = run, run.draw.case.period.end_h
        self._traffic = next((part.traffic for part in run.parts if isinstance(part, Liners)), run.draw.traffic)
        self._unberthed: set[int] = set()
        self._heard_of = self._diverted = 0
        self._settled_h = 0.0

    def total_h(self) -> float:
        """Up to the open decision, or to the end of the run."""
        if self._run.record is not None:
            calls = self._run.record.measured(self._end_h)
            return float(calls["weight"] @ calls["wait_h"])
        assert self._run.live
        traffic, logbook, now_h = self._traffic, self._run.live.run.calls.logbook, self._run.live.port.env.now
        self._unberthed.update(c for c in logbook.call_of[self._heard_of :] if 0 <= traffic.due_h[c] < self._end_h)
        self._unberthed.difference_update(logbook.diverted[self._diverted :])
        self._heard_of, self._diverted = len(logbook.call_of), len(logbook.diverted)
        for call in [call for call in self._unberthed if logbook.berth[call] >= 0]:
            self._unberthed.remove(call)
            self._settled_h += self._weighted_h(call, logbook.berthed_h[call])
        return self._settled_h + sum(self._weighted_h(call, now_h) for call in self._unberthed)

    def _weighted_h(self, call: int, until_h: float) -> float:
        return self._traffic.weight.item(call) * max(until_h - self._traffic.arrival_h.item(call), 0.0)
