"""Annealing on separate berths: swap short runs or whole tails between two berths, or reorder one."""

import numpy as np

from ....compiled import accepts, below, kernel, step
from ...encodings.cost_table import CostTable
from ...encodings.sequences import order_of, plan_from
from ...model.problem import BerthPlan
from .energy import Scales, energy_of

_SLOT = np.dtype([("ship", int), *((name, float) for name in ("free", "spent", "peak_before", "peak_after"))])
"""A place in a berth's line: when the berth is free for it, the energy before it, and the peaks on either side."""
_WHERE = np.dtype([("berth", int), ("slot", int)])


class BerthSearch:
    moves_per_pair = 1500
    """With an effort of 1, a round makes this many moves times the square of the number of ships."""
    hot = 0.2
    """The first temperature, as a share of what a typical ship's stay costs."""

    def __init__(self, costs: CostTable, plan: BerthPlan) -> None:
        berths, ships = costs.table.shape
        self._terms = costs
        self._lines = np.zeros((berths, ships + 1), _SLOT)
        self._length = np.bincount(plan.berth, minlength=berths)
        order = order_of(plan)
        for berth in range(berths):
            self._lines["ship"][berth, : self._length[berth]] = order[plan.berth[order] == berth]
        self._best = np.zeros(ships, _WHERE)
        self._lowest = np.array([np.inf])

    def run(self, moves: int, temperature: float, scales: Scales, dice: np.ndarray) -> None:
        _run(self._terms.table, scales, self._lines, self._length, self._best, self._lowest, moves, temperature, dice)

    def best(self) -> BerthPlan:
        return plan_from(self._terms, np.argsort(self._best["slot"]), self._best["berth"].copy())


@kernel
def _run(
    table: np.ndarray,
    scales: Scales,
    lines: np.ndarray,
    length: np.ndarray,
    best: np.ndarray,
    lowest: np.ndarray,
    moves: int,
    temperature: float,
    dice: np.ndarray,
) -> None:
    where, runs = best.copy(), np.empty((2, 2 * len(best)), np.int64)
    total = 0.0
    for berth in range(len(table)):
        _retime(table, scales, lines, length, where, berth, berth - berth)
        total += lines[berth, length[berth]].spent
    peak = _peak_elsewhere(scales, lines, -1, -1)
    for _ in range(moves + 1):
        if total + scales.peak * peak < lowest[0] - 1e-9:
            lowest[0] = total + scales.peak * peak
            for ship in range(len(best)):
                best[ship].berth, best[ship].slot = where[ship].berth, where[ship].slot
        ship = below(dice, len(best))
        one, at, other = where[ship].berth, where[ship].slot, below(dice, len(table))
        if table[other, ship].stay == np.inf or not below(dice, 8):
            other = one
        if other == one:
            at, out = _reorder(lines[one], length[one], at, runs[0], dice)
            other_at, other_out, into = 0, 0, out
        else:
            other_at, out, other_out = _exchange(lines, length, one, at, other, runs, dice)
            into = other_out
        rise, new_peak = _try(table[one], scales, lines[one], length[one], at, out, runs[0], into)
        if other != one and rise < np.inf:
            more, other_peak = _try(
                table[other], scales, lines[other], length[other], other_at, other_out, runs[1], out
            )
            rise, new_peak = rise + more, max(new_peak, other_peak)
        new_peak = max(new_peak, _peak_elsewhere(scales, lines, one, other)) if scales.peak else 0.0
        if out and rise < np.inf and accepts(dice, rise + scales.peak * (new_peak - peak), temperature):
            length[one] = _splice(lines[one], length[one], at, out, runs[0], into)
            _retime(table, scales, lines, length, where, one, at)
            if other != one:
                length[other] = _splice(lines[other], length[other], other_at, other_out, runs[1], out)
                _retime(table, scales, lines, length, where, other, other_at)
            total, peak = total + rise, new_peak


@step
def _reorder(line: np.ndarray, length: int, at: int, run: np.ndarray, dice: np.ndarray) -> tuple[int, int]:
    """Rotate a stretch of the line, or swap its ends. Returns the stretch's start and size."""
    reach = 1 + below(dice, 3 if below(dice, 4) else length)
    first, last = (at, min(at + reach, length - 1)) if below(dice, 2) else (max(at - reach, 0), at)
    size, kind = last - first + 1, below(dice, 3)
    if size < 2:
        return first, 0
    shift = 0 if kind == 0 else 1 if kind == 1 else size - 1
    for offset in range(size):
        source = offset + shift
        run[offset] = line[first + (source - size if source >= size else source)].ship
    if kind == 0:
        run[0], run[size - 1] = run[size - 1], run[0]
    return first, size


@step
def _exchange(
    lines: np.ndarray, length: np.ndarray, one: int, at: int, other: int, runs: np.ndarray, dice: np.ndarray
) -> tuple[int, int, int]:
    """Pick runs at about the same time on two berths. Returns the other's start, and both sizes."""
    low, high = 0, length[other]
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if lines[other, middle].free < lines[one, at].free else (low, middle)
    other_at = min(max(low - 2 + below(dice, 4), 0), length[other])
    kind = below(dice, 20)
    if kind == 0:
        other_at = below(dice, length[other] + 1)
    if kind < 12:
        out, other_out = 1, min(below(dice, 3), 1)
    elif kind < 18:
        out, other_out = 1 + below(dice, 3), below(dice, 4)
    else:
        out, other_out = length[one], length[other]
    out, other_out = min(out, length[one] - at), min(other_out, length[other] - other_at)
    for offset in range(other_out):
        runs[0, offset] = lines[other, other_at + offset].ship
    for offset in range(out):
        runs[1, offset] = lines[one, at + offset].ship
    return other_at, out, other_out


@step
def _try(
    costs: np.ndarray, scales: Scales, line: np.ndarray, length: int, at: int, out: int, run: np.ndarray, into: int
) -> tuple[float, float]:
    """The rise in energy and the new peak, if `out` ships from `at` on gave way to `into` ships of `run`."""
    free_h, spent, peak = line[at].free, line[at].spent, line[at].peak_before
    for offset in range(into):
        term = costs[run[offset]]
        if term.stay == np.inf:
            return np.inf, peak
        start_h = max(free_h, term.release)
        free_h, spent, peak = (
            start_h + term.stay,
            spent + energy_of(term, start_h, scales),
            max(peak, start_h + term.peak),
        )
    for slot in range(at + out, length):
        term = costs[line[slot].ship]
        start_h = max(free_h, term.release)
        if start_h == max(line[slot].free, term.release):  # From here on the line is as it was.
            return spent - line[slot].spent, max(peak, line[slot].peak_after)
        free_h, spent, peak = (
            start_h + term.stay,
            spent + energy_of(term, start_h, scales),
            max(peak, start_h + term.peak),
        )
    return spent - line[length].spent, peak


@step
def _splice(line: np.ndarray, length: int, at: int, out: int, run: np.ndarray, into: int) -> int:
    for slot in range(at + out, length):
        run[into] = line[slot].ship
        into += 1
    for offset in range(into):
        line[at + offset].ship = run[offset]
    return at + into


@step
def _retime(
    table: np.ndarray, scales: Scales, lines: np.ndarray, length: np.ndarray, where: np.ndarray, berth: int, first: int
) -> None:
    line = lines[berth]
    line[0].free, line[0].peak_before, line[length[berth]].peak_after = -np.inf, -np.inf, -np.inf
    for slot in range(first, length[berth]):
        here, after = line[slot], line[slot + 1]
        term = table[berth, here.ship]
        start_h = max(here.free, term.release)
        after.free, after.spent = start_h + term.stay, here.spent + energy_of(term, start_h, scales)
        after.peak_before = max(here.peak_before, start_h + term.peak)
        where[here.ship].berth, where[here.ship].slot = berth, slot
    for slot in range(length[berth] - 1 if scales.peak else -1, -1, -1):
        term = table[berth, line[slot].ship]
        line[slot].peak_after = max(line[slot + 1].peak_after, max(line[slot].free, term.release) + term.peak)


@step
def _peak_elsewhere(scales: Scales, lines: np.ndarray, one: int, other: int) -> float:
    if not scales.peak:
        return 0.0
    peak = -np.inf
    for berth in range(len(lines)):
        if berth != one and berth != other:
            peak = max(peak, lines[berth, 0].peak_after)
    return peak
