"""A berth problem with a present: ships alongside, pins, and the port's calendar."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple, Protocol

import numpy as np

from ...notices import Term
from ..model.problem import BerthProblem, Taken


class Pins(NamedTuple):
    """What is settled for each ship: -1 or NaN where it is open. A ship alongside has all that apply."""

    berth: np.ndarray
    start_h: np.ndarray
    position_m: np.ndarray

    @classmethod
    def none(cls, ships: int) -> "Pins":
        return cls(np.full(ships, -1), np.full(ships, np.nan), np.full(ships, np.nan))


class PortCalendar(Protocol):
    """When ships can come in, work and leave. A later start never gives an earlier end."""

    def passage_h(self, ship: int, berth: int) -> float:
        """The shortest way in. The berth is kept for a ship from the start of its passage."""

    def entry_h(self, ship: int, berth: int, from_h: float) -> tuple[float, float]:
        """When it sets out and when it berths, if both it and its place are ready at `from_h`."""

    def finishing_h(self, berth: int, start_h: float, work_h: float) -> float:
        """When the work ends. The ship may have to wait for the tide after that."""

    def leaving_h(self, ship: int, berth: int, start_h: float, work_h: float) -> float: ...

    def shut_stretches(self, berth: int) -> Sequence[tuple[float, float, float, float]]:
        """Of a quay: the hours from and to, and the metres from and to."""

    def fault(
        self, ship: int, berth: int, start_h: float, end_h: float, work_h: float, from_m: float, to_m: float
    ) -> Term | None:
        """What is wrong with a stay, for the audit: a noun phrase, such as "a berthing during a closure"."""


class PresentProblem(BerthProblem):
    """Nothing starts before `now_h` but the ships alongside, whose handling time is their whole expected stay."""

    def __init__(
        self,
        problem: BerthProblem,
        now_h: float = -inf,
        pins: Pins | None = None,
        is_alongside: np.ndarray | None = None,
        calendar: PortCalendar | None = None,
        *,
        ready_h: np.ndarray | None = None,
        finished_h: np.ndarray | None = None,
        port: object = None,
    ) -> None:
        """`finished_h` is for the ships alongside. `port` is for the simulator, which times plans in a real port."""
        vars(self).update(vars(problem))
        count = len(problem.ships)
        self.now_h, self.calendar, self.pins = now_h, calendar, pins or Pins.none(count)
        self.is_alongside = np.zeros(count, bool) if is_alongside is None else is_alongside
        is_other = (self.pins.berth[:, None] >= 0) & (self.pins.berth[:, None] != np.arange(len(self.berths)))
        self.handling_h = np.where(is_other, inf, problem.handling_h)
        self.open_ships = np.flatnonzero(~self.is_alongside)
        self.is_timed = ~np.isnan(self.pins.start_h) & ~self.is_alongside
        self.ready_h = (
            self.arrival_h if ready_h is None else np.where(np.isnan(self.pins.start_h), ready_h, self.arrival_h)
        )
        """A ship that has a time is ready by then."""
        self.finished_h, self.port = np.full(count, np.nan) if finished_h is None else finished_h, port

    def _finishes_h(self, berth: np.ndarray, start_h: np.ndarray) -> np.ndarray:
        finishes_h = np.fmin(super().ends_h(berth, start_h), self.finished_h)
        for ship in self.open_ships if self.calendar else ():
            assert self.calendar
            finishes_h[ship] = self.calendar.finishing_h(berth[ship], start_h[ship], self.handling_h[ship, berth[ship]])
        return finishes_h

    def ends_h(self, berth: np.ndarray, start_h: np.ndarray) -> np.ndarray:
        ends_h = super().ends_h(berth, start_h)
        for ship in self.open_ships if self.calendar else ():
            assert self.calendar
            work_h = self.handling_h[ship, berth[ship]]
            ends_h[ship] = self.calendar.leaving_h(int(ship), int(berth[ship]), float(start_h[ship]), float(work_h))
        return ends_h


def is_plain(problem: PresentProblem) -> bool:
    """Whether `remaining` says all that there is to say."""
    is_prompt = bool((problem.ready_h == problem.arrival_h).all())
    return is_prompt and not problem.calendar and bool(np.isnan(problem.pins.position_m[problem.open_ships]).all())


def altered(problem: BerthProblem, **values: object) -> BerthProblem:
    """A plain copy with some other values, which are not checked again."""
    plain = BerthProblem.__new__(BerthProblem)
    vars(plain).update({key: value for key, value in vars(problem).items() if key not in _OF_THE_PRESENT}, **values)
    return plain


def only(problem: BerthProblem, ships: np.ndarray) -> BerthProblem:
    names = [problem.ships[ship] for ship in ships]
    return altered(problem, ships=names, **{key: getattr(problem, key)[ships] for key in _BY_SHIP})


def remaining(problem: PresentProblem) -> BerthProblem:
    """The ships that are not alongside, as a problem that any method can read. No plan for it is dearer than need be.

    It leaves out the calendar but for the way in, which counts as handling. A pinned time becomes an arrival.
    """
    ships, plain = problem.open_ships, only(problem, problem.open_ships)
    plain.arrival_h, lead_h = problem.ready_h[ships], np.zeros(plain.handling_h.shape)
    for row, berth in np.argwhere(np.isfinite(plain.handling_h)) if problem.calendar else ():
        assert problem.calendar
        lead_h[row, berth] = problem.calendar.passage_h(int(ships[row]), int(berth))
    plain.handling_h, plain.opens_h = plain.handling_h + lead_h, np.maximum(problem.opens_h, problem.now_h)
    for row in np.flatnonzero(problem.is_timed[ships]):
        pinned_h, fits = problem.pins.start_h[ships[row]], np.isfinite(plain.handling_h[row])
        plain.arrival_h[row] = pinned_h - lead_h[row, fits].max()
        plain.latest_start_h[row] = pinned_h - lead_h[row, fits].min()
        last_h = pinned_h + problem.handling_h[ships[row], fits].max()
        plain.deadline_h[row] = min(plain.deadline_h[row], last_h)
    for ship in np.flatnonzero(problem.is_alongside):
        berth = int(problem.pins.berth[ship])
        clear_h = problem.pins.start_h[ship] + problem.handling_h[ship, berth] + problem.changeover_h[berth]
        if problem.quay_m[berth]:
            plain.taken += (Taken(berth, float(problem.pins.position_m[ship]), float(problem.length_m[ship]), clear_h),)
        else:
            plain.opens_h[berth] = max(plain.opens_h[berth], clear_h)
    return plain


_OF_THE_PRESENT = (
    "now_h",
    "calendar",
    "pins",
    "is_alongside",
    "open_ships",
    "is_timed",
    "ready_h",
    "finished_h",
    "port",
)
_BY_SHIP = (
    *("arrival_h", "handling_h", "weight", "length_m"),
    *("deadline_h", "latest_start_h", "due_h", "early_cost", "late_cost"),
)
