"""A berth's calendar of closures."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator


class Closures:
    """Spans in which no ship berths and no work is done. Spans that overlap or touch count as one."""

    def __init__(self, spans: Iterable[tuple[float, float]] = ()) -> None:
        self.starts: list[float] = []
        self.ends: list[float] = []
        for start, end in sorted(spans):
            if self.ends and start <= self.ends[-1]:
                self.ends[-1] = max(self.ends[-1], end)
            elif end > start:
                self.starts.append(start)
                self.ends.append(end)

    def __iter__(self) -> Iterator[tuple[float, float]]:
        return zip(self.starts, self.ends, strict=True)

    def open_from(self, time_h: float) -> float:
        """The first moment, from `time_h` on, at which the berth is open."""
        at = bisect_right(self.ends, time_h)
        return self.ends[at] if at < len(self.ends) and self.starts[at] <= time_h else time_h

    def stretch(self, start_h: float, work_h: float) -> float:
        """How long `work_h` of work takes from `start_h`, when it pauses for every closure."""
        at = bisect_right(self.ends, start_h)
        while at < len(self.ends) and self.starts[at] < start_h + work_h - 1e-9:
            work_h += self.ends[at] - max(self.starts[at], start_h)
            at += 1
        return work_h
