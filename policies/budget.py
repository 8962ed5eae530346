"""How long a search may go on, and the clock that it is held to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from math import inf
from time import perf_counter

_CHUNK_S = 0.004
_CHUNK_MOVES = 500_000


class SolvingClock:
    """Seconds that leave out compiling, which happens once and is no part of a method's time."""

    def __init__(self) -> None:
        self.compiling_s = 0.0
        self.on_compile: Callable[[], None] | None = None
        """Called before code is compiled that was not found in the cache."""

    def __call__(self) -> float:
        return perf_counter() - self.compiling_s


clock = SolvingClock()


@dataclass(frozen=True)
class Budget:
    """Without `seconds` a search counts its steps, in proportion to `effort`, so that the seed fixes its result."""

    seconds: float | None = None
    seed: int = 1
    effort: float = 1.0
    _started: float = field(default_factory=clock, repr=False)

    @property
    def spent_s(self) -> float:
        """The seconds since it was made, without any spent compiling."""
        return clock() - self._started

    @property
    def left_s(self) -> float:
        """The seconds that remain. Infinite without a time limit."""
        return inf if self.seconds is None else max(self.seconds - self.spent_s, 0.0)

    def part(self, share: float) -> "Budget":
        """A share of the time that is left."""
        return replace(self, seconds=None if self.seconds is None else share * self.left_s, _started=clock())


def cooling(budget: Budget, moves: float, hot: float, cold: float) -> Iterator[tuple[int, float]]:
    """Batches of moves with their temperature. It reaches `cold` when the moves or the time run out."""
    most = int(min(moves / 30 + 1, _CHUNK_MOVES))
    seconds, started = budget.left_s, clock()
    batch, done = most if seconds == inf else min(most, 20), 0
    while seconds and (progress := max(done / moves, (clock() - started) / seconds)) < 1:
        before = clock()
        yield batch, hot * (cold / hot) ** progress
        done += batch
        if seconds < inf:
            pace = min(_CHUNK_S, seconds / 50) / max(clock() - before, 1e-6)
            batch = int(min(most, batch * min(pace, 4) + 1))
