"""The berth benchmarks of Cordeau, Laporte, Legato and Moccia, of Lalla-Ruiz et al. and of Kramer et al."""

import numpy as np

from ....policies.berth.model.problem import BerthProblem
from ....policies.errors import within
from ....policies.notices import term
from ..common.number_lines import NumberLines

_FORBIDDEN_H = 99_999


def read_berth_instance(lines: NumberLines, objective: str) -> BerthProblem:
    return (_cordeau if lines.width == 2 else _lalla_ruiz)(lines, objective)


def _cordeau(lines: NumberLines, objective: str) -> BerthProblem:
    ships, berths = lines.counts(2, term("instance-ships-and-berths"))
    handling_h = np.array([lines.take(ships, term("instance-berth-handling", berth=at + 1)) for at in range(berths)]).T
    windows = np.array(
        [lines.take(2, term("instance-berth-hours", berth=at + 1), surplus=True) for at in range(berths)]
    )
    arrival_h, deadline_h = lines.take(ships, term("instance-arrivals")), lines.take(ships, term("instance-deadlines"))
    handling_h[handling_h == 0] = np.inf
    return _problem(
        lines,
        arrival_h,
        handling_h,
        objective=objective,
        deadline_h=deadline_h,
        opens_h=windows[:, 0],
        closes_h=windows[:, 1],
    )


def _lalla_ruiz(lines: NumberLines, objective: str) -> BerthProblem:
    (ships,), (berths,) = lines.counts(1, term("instance-ships")), lines.counts(1, term("instance-berths"))
    arrival_h, opens_h = lines.take(ships, term("instance-arrivals")), lines.take(berths, term("instance-openings"))
    handling_h = np.array([lines.take(berths, term("instance-ship-handling", ship=at + 1)) for at in range(ships)])
    handling_h[handling_h >= _FORBIDDEN_H] = np.inf
    closes_h = lines.take(berths, term("instance-closings"), surplus=True)
    # Kramer's files add a weight for each ship. Lalla-Ruiz's may add deadlines of ships that they do not have.
    last = lines.take(2 * ships if lines.width == 2 * ships else ships, term("instance-deadlines"), surplus=True)
    deadline_h, extra = last[:ships], last[ships:]
    weight = extra if len(extra) and extra.max() < deadline_h.min() else 1.0
    return _problem(
        lines,
        arrival_h,
        handling_h,
        objective=objective,
        deadline_h=deadline_h,
        opens_h=opens_h,
        closes_h=closes_h,
        weight=weight,
    )


def _problem(lines: NumberLines, arrival_h: np.ndarray, handling_h: np.ndarray, **keys: object) -> BerthProblem:
    with within(lines.source):
        return BerthProblem(arrival_h, handling_h, **keys)  # type: ignore[arg-type]
