"""What is expected of a ship that is overdue: still alongside past its expected end, or still at sea past its ETA."""

from collections.abc import Callable
from operator import add

WORK_LEFT_IN_A_PLAN = 0.1
"""The share of its handling time that a plan still allows an overdue ship. With none, every plan would give its
place to another ship at once, and keep that ship from a berth that is really free."""
WORK_LEFT_AT_BEST = 0.0
"""The share for the soonest that its place could be free, which `PortView.free_at` tells users' policies and on
which a ship decides whether to divert."""


def expected_leaving_h(
    end_h: float, now_h: float, work_h: float, share_left: float, finish_h: Callable[[float, float], float] = add
) -> float:
    """For a ship alongside whose `work_h` should end at `end_h`. `finish_h` ends some hours' work from a start."""
    return end_h if end_h > now_h else finish_h(now_h, share_left * work_h)


def expected_arrival_h(eta_h: float, now_h: float) -> float:
    """For a ship that has not come yet. Once its ETA has passed, it is expected at any moment."""
    return max(eta_h, now_h)
