"""Checks a plan against its problem, with no code from any method."""

from collections.abc import Iterator

import numpy as np

from ..errors import policy_fault
from ..notices import Term, term
from .model.problem import BerthPlan, named_ships
from .present.problem import PresentProblem

_SLACK = 1e-6


def audit_plan(plan: BerthPlan, *, windows: bool = True) -> None:
    """Without `windows`, a ship may end late, as in a method's best attempt at a problem that has no plan."""
    problem, berth, start_h = plan.problem, np.asarray(plan.berth), np.asarray(plan.start_h)
    count = len(problem.ships)

    def require(holds: np.ndarray, fault: Term) -> None:
        if not holds.all():
            raise policy_fault("illegal-berth-plan", ships=named_ships(problem, ~holds), fault=fault)

    if berth.shape != (count,) or start_h.shape != (count,) or berth.dtype.kind not in "iu":
        raise policy_fault("misshapen-berth-plan")
    require((berth >= 0) & (berth < len(problem.berths)), term("stay-at-unknown-berth"))
    end_h = start_h + problem.handling_h[np.arange(count), berth]
    require(np.isfinite(end_h), term("stay-at-barred-berth"))
    end_h = plan.end_h
    require(
        start_h >= np.maximum(getattr(problem, "ready_h", problem.arrival_h), problem.opens_h[berth]) - _SLACK,
        term("stay-too-soon"),
    )
    if windows:
        require(
            (plan.finished_h <= problem.deadline_h + _SLACK) & (end_h <= problem.closes_h[berth] + _SLACK),
            term("stay-too-late"),
        )

    on_quay = problem.quay_m[berth] > 0
    require(~on_quay | (plan.position_m is not None), term("stay-without-position"))
    from_m = np.where(on_quay, np.nan if plan.position_m is None else plan.position_m, 0)
    to_m = np.where(on_quay, from_m + problem.length_m, 1)
    require(~on_quay | ((from_m >= -_SLACK) & (to_m <= problem.quay_m[berth] + _SLACK)), term("stay-off-the-quay"))
    gap_m, cleared_h = problem.clearance_m[berth] - _SLACK, end_h + problem.changeover_h[berth] - _SLACK
    is_there = problem.is_alongside if isinstance(problem, PresentProblem) else np.zeros(count, bool)
    for ship in range(count):
        beside = (to_m + gap_m <= from_m[ship]) | (to_m[ship] + gap_m <= from_m)
        apart = (berth != berth[ship]) | beside | (cleared_h <= start_h[ship]) | (cleared_h[ship] <= start_h)
        apart[ship] = True
        apart |= is_there & is_there[ship]
        require(apart, term("stay-in-the-way", other=problem.ships[ship]))
    for held in problem.taken:
        beside = (to_m + gap_m <= held.position_m) | (held.position_m + held.length_m + gap_m <= from_m)
        require((berth != held.berth) | beside | (start_h >= held.until_h - _SLACK), term("stay-on-taken-stretch"))

    if isinstance(problem, PresentProblem):
        for holds, fault in _the_present(problem, berth, start_h, end_h, from_m):
            require(holds, fault)

    if windows and plan.bound is not None and plan.bound > plan.value + _SLACK:
        raise policy_fault("bound-above-plan", bound=plan.bound, value=plan.value)


def _the_present(
    problem: PresentProblem, berth: np.ndarray, start_h: np.ndarray, end_h: np.ndarray, from_m: np.ndarray
) -> Iterator[tuple[np.ndarray, Term]]:
    pins, alongside = problem.pins, problem.is_alongside
    yield alongside | (start_h >= problem.now_h - _SLACK), term("stay-in-the-past")
    yield (pins.berth < 0) | (berth == pins.berth), term("stay-off-its-berth")
    yield ~(np.abs(start_h - pins.start_h) > _SLACK), term("stay-off-its-time")
    yield ~(np.abs(from_m - pins.position_m) > _SLACK), term("stay-off-its-position")
    for ship in np.flatnonzero(~alongside).tolist() if problem.calendar else ():
        assert problem.calendar
        stay = int(berth[ship]), start_h[ship], end_h[ship], problem.handling_h[ship, berth[ship]]
        if fault := problem.calendar.fault(ship, *stay, from_m[ship], from_m[ship] + problem.length_m[ship]):
            yield np.arange(len(berth)) != ship, fault
