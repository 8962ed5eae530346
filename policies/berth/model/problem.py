"""The berth allocation problem, and a plan for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ...errors import refusal, suggest
from ...limits import MAX_PAIRS, MAX_SHIPS
from ...notices import Place, Term, note, term

OBJECTIVES = ("time-in-port", "wait", "max-wait", "makespan", "departures", "early-late")
EARLY_LATE = "early-late"
PEAKS = ("max-wait", "makespan")
"""The objectives that are a highest value, not a sum."""
SLACK = 1e-7
"""Hours or metres by which rounding may miss a limit."""


class Taken(NamedTuple):
    """A stretch of quay that a ship outside the problem holds."""

    berth: int
    position_m: float
    length_m: float
    until_h: float


class BerthProblem:
    """Ships to be given a place and a time. A number stands for the same value for every ship or berth.

    `handling_h` has a row per ship and a column per berth, infinite where the ship may not lie; or one value
    per ship, with `berths` giving their number. A ship starts no sooner than its arrival and its berth's
    opening, and ends by its deadline and its berth's closing. A berth with `quay_m` above 0 is a continuous
    quay, on which ships lie `clearance_m` apart. For `early-late`, the two costs are per hour between a ship's end
    and its `due_h`.
    """

    def __init__(
        self,
        arrival_h: Any,
        handling_h: Any,
        berths: int | Sequence[str] | None = None,
        *,
        objective: str = "time-in-port",
        ships: Sequence[str] | None = None,
        weight: Any = 1.0,
        deadline_h: Any = inf,
        due_h: Any = None,
        early_cost: Any = 1.0,
        late_cost: Any = 1.0,
        length_m: Any = 0.0,
        opens_h: Any = -inf,
        closes_h: Any = inf,
        changeover_h: Any = 0.0,
        quay_m: Any = 0.0,
        clearance_m: Any = 0.0,
        taken: Sequence[Taken] = (),
    ) -> None:
        if objective not in OBJECTIVES:
            raise refusal("no-such-berth-objective", objective=objective, suggestion=suggest(objective, OBJECTIVES))
        handling_h = _numbers("handling_h", handling_h, None, 0, inf)
        if berths is None:
            berths = handling_h.shape[1] if handling_h.ndim == 2 else np.size(quay_m)
        n, m = len(np.atleast_1d(handling_h)), berths if isinstance(berths, int | np.integer) else len(berths)
        if not n or m < 1:
            raise refusal("nothing-to-plan")
        if n > MAX_SHIPS or n * m > MAX_PAIRS:
            raise refusal("berth-plan-too-big", ships=n, berths=m, most_ships=MAX_SHIPS, most_pairs=MAX_PAIRS)
        self.objective = objective
        self.ships = [str(name) for name in (range(1, n + 1) if ships is None else ships)]
        self.berths = [str(name) for name in (berths if isinstance(berths, Sequence) else range(1, m + 1))]
        if len(self.ships) != n:
            raise refusal("ship-names-miscounted", Place(key="ships"), count=len(self.ships), ships=n)
        self.arrival_h = _numbers("arrival_h", arrival_h, n, -1e9, 1e9)
        self.weight = _numbers("weight", weight, n, 0, 1e12)
        self.deadline_h = _numbers("deadline_h", deadline_h, n, -1e9, inf)
        if objective == EARLY_LATE and due_h is None:
            raise refusal("due-times-missing")
        self.due_h = _numbers("due_h", 0 if due_h is None else due_h, n, -1e9, 1e9)
        self.early_cost = _numbers("early_cost", early_cost, n, 0, 1e7)
        self.late_cost = _numbers("late_cost", late_cost, n, 0, 1e7)
        self.length_m = _numbers("length_m", length_m, n, 0, 1e9)
        self.opens_h = _numbers("opens_h", opens_h, m, -inf, 1e9)
        self.closes_h = _numbers("closes_h", closes_h, m, -1e9, inf)
        self.changeover_h = _numbers("changeover_h", changeover_h, m, 0, 1e9)
        self.quay_m = _numbers("quay_m", quay_m, m, 0, 1e9)
        self.clearance_m = _numbers("clearance_m", clearance_m, m, 0, 1e9)
        self.taken = tuple(taken)
        self.latest_start_h = np.full(n, inf)
        self.handling_h = _numbers("handling_h", handling_h.reshape(n, -1), (n, m), 0, inf)
        self.has_quay = bool(self.quay_m.any())
        if self.has_quay:
            if not self.length_m.all():
                raise refusal("quay-needs-lengths", **picked_ships(self, self.length_m == 0))
            self.handling_h[(self.length_m[:, None] > self.quay_m) & (self.quay_m > 0)] = inf
        self._refuse_hopeless_ships()

    def ends_h(self, berth: np.ndarray, start_h: np.ndarray) -> np.ndarray:
        """When each ship leaves, if it starts there and then."""
        return start_h + self.handling_h[np.arange(len(berth)), berth]

    def value_of(self, berth: np.ndarray, start_h: np.ndarray) -> float:
        """The objective's value: hours, or a cost for `early-late`."""
        return self._value(start_h, self.ends_h(berth, start_h))

    def _finishes_h(self, berth: np.ndarray, start_h: np.ndarray) -> np.ndarray:
        return self.ends_h(berth, start_h)

    def _value(self, start_h: np.ndarray, end_h: np.ndarray) -> float:
        match self.objective:
            case "time-in-port":
                return float(self.weight @ (end_h - self.arrival_h))
            case "wait":
                return float(self.weight @ (start_h - self.arrival_h))
            case "early-late":
                return float(
                    np.maximum(self.early_cost * (self.due_h - end_h), self.late_cost * (end_h - self.due_h)).sum()
                )
            case "max-wait":
                return float((start_h - self.arrival_h).max())
            case "makespan":
                return float(end_h.max())
        return float(end_h.sum())

    def _refuse_hopeless_ships(self) -> None:
        end_h = np.maximum(self.arrival_h[:, None], self.opens_h) + self.handling_h
        fits = np.isfinite(end_h)
        in_time = fits & (end_h <= np.minimum(self.deadline_h[:, None], self.closes_h) + SLACK)
        if not in_time.any(axis=1).all():
            nowhere = ~fits.any(axis=1)
            too_late = ~in_time.any(axis=1) & ~nowhere
            causes = [note("ship-fits-no-berth", **picked_ships(self, nowhere))] if nowhere.any() else []
            causes += [note("ship-late-even-if-first", **picked_ships(self, too_late))] if too_late.any() else []
            raise refusal("ships-cannot-be-served", cause=causes[0], other_cause=causes[1] if causes[1:] else "")


@dataclass(frozen=True, eq=False)
class BerthPlan:
    """A place and a start for each ship, in the problem's order."""

    problem: BerthProblem
    berth: np.ndarray
    """An index into the problem's berths."""
    start_h: np.ndarray
    position_m: np.ndarray | None = None
    """On a quay, the distance from its start to the ship's nearer end."""
    bound: float | None = None
    """No plan has a lower value. None where the method proves nothing."""
    seconds: float = 0.0

    def __post_init__(self) -> None:
        for name in ("berth", "start_h", "position_m"):
            if isinstance(getattr(self, name), list | tuple):
                object.__setattr__(self, name, np.array(getattr(self, name)))

    @property
    def end_h(self) -> np.ndarray:
        """When each ship leaves its berth."""
        return self.problem.ends_h(self.berth, self.start_h)

    @property
    def finished_h(self) -> np.ndarray:
        """When each ship's work ends, which laytime and deadlines count to. It may then wait for the tide to leave."""
        return self.problem._finishes_h(self.berth, self.start_h)  # noqa: SLF001

    @property
    def value(self) -> float:
        """Under the problem's objective: hours, or a cost for `early-late`."""
        return self.problem._value(self.start_h, self.end_h)  # noqa: SLF001

    @property
    def optimal(self) -> bool:
        """Whether it is proven that no plan is better."""
        return self.bound is not None and self.bound >= self.value

    @property
    def late(self) -> np.ndarray:
        """Which ships end after their deadline or their berth's closing."""
        problem = self.problem
        return (self.finished_h > problem.deadline_h + SLACK) | (self.end_h > problem.closes_h[self.berth] + SLACK)


def _numbers(name: str, given: Any, shape: Any, low: float, high: float) -> np.ndarray:
    try:
        values = np.empty(np.shape(given) if shape is None else shape)
        values[...] = given
    except (TypeError, ValueError):
        raise (
            refusal("argument-not-numbers", Place(key=name), size=shape)
            if shape
            else refusal("argument-not-rows", Place(key=name))
        ) from None
    if not (allowed := (values >= low) & (values <= high)).all():
        place = ", ".join(str(at + 1) for at in np.argwhere(np.atleast_1d(~allowed))[0])
        raise refusal(
            "argument-out-of-range", Place(key=f"{name}[{place}]"), low=low, high=high, value=float(values[~allowed][0])
        )
    return values


def picked_ships(problem: BerthProblem, which: np.ndarray) -> dict[str, Any]:
    """The ships that a mask picks, as a notice's values."""
    names = [problem.ships[at] for at in np.flatnonzero(which)]
    return {"ships": names, "count": len(names)}


def named_ships(problem: BerthProblem, which: np.ndarray) -> Term:
    """The same as a noun phrase, for a sentence that they are not the subject of."""
    return term("named-ships", **picked_ships(problem, which))
