"""Brings a stowed ship within its limits one step at a time, as a mate does at the loading computer."""

from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from .problem import LoadingPlan, StowageRules
from .profile import Vessel

_FILLS = np.array([-1, -0.25, -0.05, 0.05, 0.25, 1])
"""The changes to a tank that are tried, as shares of its capacity."""
_MARGIN = 1e-4


class Cell(NamedTuple):
    """One that is loaded here, and could stay empty."""

    boxes: Sequence[int]
    weight_t: float
    moment_tm: float
    """About the keel."""


def within_limits(plan: LoadingPlan, keep: Container[int] = ()) -> LoadingPlan:
    """Any method's plan with more or less ballast, and then with fewer boxes. Those in `keep` stay, by their index."""
    vessel, heights_m = plan.problem.vessel, plan.problem.rules.heights_m
    trimmer = Trimmer(vessel, plan.problem.rules)
    loads, spare = trimmer.lightship.copy(), []
    for stack, boxes in zip(vessel.stacks, plan.by_stack, strict=True):
        floor_m, cells = stack.floor_m, list[Cell]()
        for _, group in groupby(boxes, key=lambda stowed: stowed.slot.tier):
            cell = list(group)
            weight_t, height_m = (
                sum(stowed.box.weight_t for stowed in cell),
                max(heights_m[stowed.box.is_high_cube] for stowed in cell),
            )
            cells.append(Cell([stowed.index for stowed in cell], weight_t, weight_t * (floor_m + height_m / 2)))
            loads[[stack.bay, -2, -1]] += weight_t, weight_t * stack.tcg_m, cells[-1].moment_tm
            floor_m += height_m
            if any(stowed.box.slot or stowed.index in keep for stowed in cell):
                cells = []
        spare.append(cells)
    return trimmer.finish(plan, loads, spare)


class Trimmer:
    """Works on loads: rows of the weight in each bay, then the transverse moment, then the vertical moment."""

    def __init__(self, vessel: Vessel, rules: StowageRules) -> None:
        self.vessel, self.rules = vessel, rules
        bays, tanks = vessel.bays, vessel.tanks if rules.uses_ballast else ()
        self.lcg_m = np.array([bay.lcg_m for bay in bays])
        lightship_tm = sum(bay.lightship_t * bay.lightship_vcg_m for bay in bays)
        self.lightship = np.array([*(bay.lightship_t for bay in bays), 0, lightship_tm])
        self._table = np.column_stack(
            [[row[:4] for row in vessel.hydrostatics], np.transpose([bay.buoyancy_t for bay in bays])]
        )
        self._limits = np.transpose([(bay.min_shear_t, bay.max_shear_t, bay.max_bending_tm) for bay in bays])
        self._levers_m = np.maximum(self.lcg_m[:, None] - self.lcg_m, 0)
        self._capacities_t = np.array([tank.capacity_t for tank in tanks])
        self._rises = np.array([(tank.vcg_full_m - tank.vcg_empty_m) / tank.capacity_t for tank in tanks])
        self._per_tonne = np.zeros((len(tanks), len(bays) + 2))
        for loads, tank in zip(self._per_tonne, tanks, strict=True):
            for bay, share in tank.bay_shares:
                loads[bay] += share / sum(part for _, part in tank.bay_shares)
            loads[-2:] = tank.tcg_m, tank.vcg_empty_m

    def excess(self, loads: np.ndarray) -> np.ndarray:
        """For each row, how far the ship is outside its limits: the sum of squares of roughly comparable parts."""
        weights_t, table, is_benchmark = loads[:, :-2], self._table, self.rules.as_benchmark
        total_t = weights_t.sum(axis=1)
        above = np.searchsorted(table[1:-1, 0], total_t) + 1
        step = table[above] - table[above - 1]
        row = table[above] + ((total_t - table[above, 0]) / step[:, 0])[:, None] * step
        centre_m, window_m = weights_t @ self.lcg_m / total_t, table[above] if is_benchmark else row
        net_t = weights_t - row[:, 4:]
        if not is_benchmark:
            arm_m = self.lcg_m - (step[:, 4:] @ self.lcg_m / step[:, 4:].sum(axis=1))[:, None]
            moment_tm = total_t * (centre_m - row[:, 4:] @ self.lcg_m / row[:, 4:].sum(axis=1))
            wedge = step[:, 4:] * arm_m
            net_t -= wedge * (moment_tm / np.maximum((wedge * arm_m).sum(axis=1), 1e-9))[:, None]
        shear_t, bending_tm = net_t.cumsum(axis=1), net_t @ self._levers_m
        gm_m, least_gm_m, max_tcg_m = row[:, 3] - loads[:, -1] / total_t, -np.inf, self.vessel.max_tcg_m
        if self.rules.min_gm_m is not None:
            least_gm_m = self.rules.min_gm_m
            max_tcg_m = np.minimum(max_tcg_m, self.rules.tcg_per_gm * np.maximum(gm_m, 0))
        parts = [
            20 * np.maximum(total_t / table[-1, 0] - 1, 1 - total_t / table[0, 0]),
            np.maximum(window_m[:, 1] - centre_m, centre_m - window_m[:, 2]) / 2,
            2 * (np.abs(loads[:, -2] / total_t) - max_tcg_m),
            least_gm_m - gm_m,
            5 * (np.maximum(shear_t / self._limits[0], shear_t / self._limits[1]).max(axis=1) - 1),
            5 * (((bending_tm if is_benchmark else np.abs(bending_tm)) / self._limits[2]).max(axis=1) - 1),
        ]
        outside = np.maximum(np.array(parts) + _MARGIN, 0)
        return (outside * (outside + 0.1)).sum(axis=0)

    def with_ballast(self, loads: np.ndarray, ballast_t: np.ndarray) -> np.ndarray:
        loads = loads + ballast_t @ self._per_tonne
        loads[..., -1] += ballast_t**2 @ self._rises
        return loads

    def ballast(self, loads: np.ndarray, start_t: np.ndarray | None = None) -> tuple[np.ndarray, float]:
        """Fills or empties the tank that helps most, until none does. Gives the ballast and the excess that is left."""
        ballast_t = np.zeros_like(self._capacities_t) if start_t is None else start_t
        excess = float(self.excess(self.with_ballast(loads, ballast_t)[None])[0])
        changes_t = np.concatenate([fill * np.diag(self._capacities_t) for fill in _FILLS])
        while excess and len(changes_t):
            tried_t = np.clip(ballast_t + changes_t, 0, self._capacities_t)
            left = self.excess(self.with_ballast(loads, tried_t))
            best = int(np.argmin(left + 1e-12 * tried_t.sum(axis=1)))
            if left[best] > 0.995 * excess:
                break
            ballast_t, excess = tried_t[best], float(left[best])
        return ballast_t, excess

    def finish(self, plan: LoadingPlan, loads: np.ndarray, spare: list[list[Cell]]) -> LoadingPlan:
        """Takes ballast. While that is not enough, the top cells that help most stay empty.

        `spare` has each stack's cells that may, from the bottom up.
        """
        slots, stacks = list(plan.slots), self.vessel.stacks
        ballast_t, excess = self.ballast(loads, np.array(plan.ballast_t, float) if any(plan.ballast_t) else None)
        while excess and (filled := [at for at, cells in enumerate(spare) if cells]):
            tops = np.zeros((len(filled), len(loads)))
            for top, at in zip(tops, filled, strict=True):
                _, weight_t, moment_tm = spare[at][-1]
                top[stacks[at].bay], top[-2], top[-1] = weight_t, weight_t * stacks[at].tcg_m, moment_tm
            gains = excess - self.excess(self.with_ballast(loads, ballast_t) - tops)
            if gains.max() <= 0:
                break
            # Half as many as it seems to need, since ballast may then do the rest.
            count = max(1, int(min(excess / gains.max(), (gains > gains.max() / 2).sum()) / 2))
            for best in np.argsort(-gains)[:count]:
                loads = loads - tops[best]
                for index in spare[filled[best]].pop().boxes:
                    slots[index] = None
            ballast_t, excess = self.ballast(loads, ballast_t)
        return replace(plan, slots=slots, ballast_t=tuple(ballast_t.tolist()))
