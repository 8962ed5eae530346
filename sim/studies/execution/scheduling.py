"""Cuts the units that are left into batches, and runs them here or on workers. Neither changes a number."""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from ..design import Design
from .batches import Batch, Task
from .cluster import ClusterWorkers
from .workers import LocalWorkers, Workers, cores

_BATCH_S = 0.7
"""A kill loses about this much of each worker's time."""
_BATCH_CALLS = 100_000
_WORTH_WORKERS_S = 3.0
_LONG_UNIT_CALLS = 30_000


class _Backlog:
    def __init__(self, design: Design, gaps: list[range]) -> None:
        self._design, self._gaps = design, deque(gaps)
        self.units = sum(map(len, gaps))
        self.unit_s = 0.0
        self._size = 1

    def take(self, workers: int = 1) -> Task:
        """Batches grow while they are quick, and shrink towards the end so that all workers finish together."""
        cases, gap = self._design.cases, self._gaps.popleft()
        share = self.units if workers == 1 else self.units // (2 * workers)
        units = gap[: max(int(min(self._size, share, _BATCH_CALLS / max(*self._design.calls_per_unit, 1))), 1)]
        if rest := gap[len(units) :]:
            self._gaps.appendleft(rest)
        self.units -= len(units)
        return Task(
            units.start, [(cases[unit % len(cases)], unit // len(cases)) for unit in units], self._design.agents
        )

    def timed(self, batch: Batch) -> Batch:
        self.unit_s = max(batch.seconds, 1e-6) / max(len(batch.units), 1)
        self._size = max(int(min(_BATCH_S / self.unit_s, 4 * len(batch.units))), 1)
        return batch


def run_batches(design: Design, gaps: list[range], jobs: int | None, client: Any) -> Generator[Batch, None, None]:
    """Batches in the order in which they finish.

    Unless units are long, the first runs here, so that a faulty policy fails at once and a search loop compiles once.
    Without `jobs`, a short study stays here.
    """
    backlog = _Backlog(design, gaps)
    if client is not None:
        yield from _on(ClusterWorkers(client), backlog)
        return
    wants_workers = min(design.calls_per_unit) > _LONG_UNIT_CALLS
    while backlog.units and not (wants_workers and min(jobs or cores(), backlog.units) > 1):
        yield backlog.timed(backlog.take()())
        wants_workers = jobs is not None or backlog.unit_s * backlog.units > _WORTH_WORKERS_S
    if backlog.units:
        yield from _on(LocalWorkers(min(jobs or cores(), backlog.units)), backlog)


def _on(workers: Workers, backlog: _Backlog) -> Iterator[Batch]:
    pending: list[Any] = []
    done: SimpleQueue[Any] = SimpleQueue()
    try:
        while backlog.units or pending:
            count = workers.count()
            while backlog.units and len(pending) < 2 * count:
                pending.append(workers.submit(backlog.take(count)))
                pending[-1].add_done_callback(done.put)
            future = None
            with suppress(Empty):
                future = done.get(timeout=1)
            if future is not None and (batch := workers.result(future)) is not None:
                pending.remove(future)
                yield backlog.timed(batch)
            elif future is not None:
                done.put(future)
    finally:
        if pending:
            workers.abandon(pending)
