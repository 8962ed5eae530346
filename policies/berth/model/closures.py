"""A berth's calendar of closures."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Closures:
    """Spans in which no ship berths and no work is done. Spans that overlap or touch count as one."""

    starts: tuple[float, ...]
    ends: tuple[float, ...]

    def __init__(self, spans: Iterable[tuple[float, float]] = ()) -> None:
        starts: list[float] = []
        ends: list[float] = []
        for start, end in sorted(spans):
            if ends and start <= ends[-1]:
                ends[-1] = max(ends[-1], end)
            elif end > start:
                starts.append(start)
                ends.append(end)
        object.__setattr__(self, "starts", tuple(starts))
        object.__setattr__(self, "ends", tuple(ends))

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

    def clear_from(self, time_h: float, hours: float) -> float:
        """The first moment, from `time_h` on, that is followed by `hours` without a closure."""
        at = bisect_right(self.ends, time_h)
        while at < len(self.ends) and (self.starts[at] < time_h + hours - 1e-9 or self.starts[at] < time_h):
            time_h, at = self.ends[at], at + 1
        return time_h

    def state_at(self, time_h: float) -> tuple[bool, float]:
        """Whether it is closed, and when that next changes."""
        at = bisect_right(self.ends, time_h)
        if at == len(self.ends):
            return False, inf
        return (True, self.ends[at]) if self.starts[at] <= time_h else (False, self.starts[at])

    def hours_in(self, from_h: float, to_h: float) -> float:
        """The closed hours between two times."""
        inside = range(bisect_right(self.ends, from_h), bisect_right(self.starts, to_h))
        return sum(min(self.ends[at], to_h) - max(self.starts[at], from_h) for at in inside)


class StretchClosure(NamedTuple):
    """When a stretch of a quay is shut. A ship may lie right up to its ends."""

    from_m: float
    to_m: float
    closures: Closures

    def reaches(self, position_m: float, length_m: float) -> bool:
        return position_m < self.to_m - 1e-6 and self.from_m < position_m + length_m - 1e-6
