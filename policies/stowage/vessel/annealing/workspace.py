"""From a loading problem to the kernels' arrays, and from those back to a plan."""

from operator import attrgetter

import numpy as np

from ..costs import BENCHMARK_COSTS, TERMINAL_COSTS
from ..problem import BENCHMARK, LoadingPlan, LoadingProblem
from .arrays import BOX, LIMITS, NO_PORT, PILE, TERMS, TOTALS, Stow, VesselArrays
from .displacement import displacement_range
from .hull import hull_of
from .moves import Choices
from .tally import Saved, arrive, restore

BALLAST_PRICE = 1e-3
"""A token for each tonne, so that the ship takes little more than it needs."""
TERMINAL_ASHORE_PRICE = 5000.0
"""More than opening a hatch costs, so that cargo is not left to save moves."""
_BENCHMARK_PRICES = {
    "ashore": BENCHMARK_COSTS.ashore,
    "overstow": BENCHMARK_COSTS.overstows,
    "hatch_overstow": BENCHMARK_COSTS.hatch_overstows,
    "crane_move": BENCHMARK_COSTS.busiest_bays,
    "block_port": BENCHMARK_COSTS.ports_in_blocks,
    "empty_stack": BENCHMARK_COSTS.empty_stacks,
    "plug_wasted": BENCHMARK_COSTS.plugs_wasted,
    "hold_score": BENCHMARK_COSTS.hold_score,
    "moment": BENCHMARK_COSTS.vertical_moment_tm,
}
_TERMINAL_PRICES = {
    "ashore": TERMINAL_ASHORE_PRICE,
    "overstow": TERMINAL_COSTS.restows_ahead,
    "hatch_overstow": TERMINAL_COSTS.restows_ahead,
    "restow_here": TERMINAL_COSTS.restows_here,
    "cover": TERMINAL_COSTS.hatch_covers,
    "crane_move": TERMINAL_COSTS.longest_crane_moves,
}
_ROOM_PRICES = dict.fromkeys(("overstow", "hatch_overstow", "restow_here"), 35.0) | {
    "room_covered": 0.15,
    "room_covered_long": 6.0,
    "hold_mixing": 12.0,
    "deck_mixing": 4.0,
    "hatch_mixing": 1.5,
    "stack_held": 0.9,
    "deck_held": 0.5,
    "hold_held": 0.5,
    "focus": 0.12,
}
"""In crane moves, with covered room by the TEU and held room by the cell and call.

They were tuned on a loop of five ports with a ship of 2,500 TEU.
"""


class Workspace:
    """It starts as the ship arrives, with every box to load on the quay."""

    def __init__(self, problem: LoadingProblem) -> None:
        self.problem, self.hull = problem, hull_of(problem.vessel)
        hull = self.hull
        boxes, numbers, self.order = self._boxes()
        self.count = int(boxes["is_new"].sum())
        terms = self._terms(boxes)
        self.ship = VesselArrays(
            terms,
            boxes,
            hull.stacks,
            hull.plugs,
            hull.bays,
            hull.table,
            hull.buoyancy_t,
            hull.wedge,
            hull.tanks,
            hull.tank_shares,
        )
        self.stow = self._empty_stow()
        self.totals = self.stow.totals[0]
        aboard = self.count + np.argsort(numbers[self.count :])
        places = np.unravel_index(numbers[aboard], (max(len(hull.stacks), 1), *self.stow.cells.shape[1:]))
        arrive(self.ship, self.stow, np.column_stack([aboard, *places]))
        stacks = len(hull.stacks)
        self.best = Saved(np.zeros(stacks, np.int16), self.stow.entries[:stacks].copy(), self.stow.ballast_t.copy())
        self.restore(self.best)
        new = boxes[: self.count]
        by_weight = np.lexsort((new["weight_t"], new["is_long"]))
        self.choices = Choices(
            np.flatnonzero(self.stow.piles["level"][:stacks].min(axis=1) < hull.stacks["tiers"]),
            np.searchsorted(new["port"], np.arange(terms["ports"][0] + 1)),
            by_weight,
            np.argsort(by_weight),
            np.zeros(self.count, np.int32),
        )

    def restore(self, saved: Saved) -> None:
        restore(self.ship, self.stow, saved, self.hull.lightship_t, self.hull.lightship_tm)

    def current(self) -> Saved:
        rows = self.stow.row[:-2]
        return Saved(self.stow.piles["count"][rows], self.stow.entries[rows], self.stow.ballast_t.copy())

    def saved_from(self, plan: LoadingPlan) -> Saved:
        """Another method's plan, which must keep the rules of every stack."""
        saved = Saved(np.zeros_like(self.best.counts), self.best.entries.copy(), np.zeros_like(self.best.ballast_t))
        saved.ballast_t[: len(plan.ballast_t)] = plan.ballast_t
        slots = (plan.slots[index] for index in self.order[: self.count].tolist())
        placed = sorted((self.hull.number_of[slot], box) for box, slot in enumerate(slots) if slot)
        is_long, weight_t = (self.ship.boxes[name].tolist() for name in ("is_long", "weight_t"))
        levels, tops_t = (self.stow.piles[name].tolist() for name in ("level", "top_t"))
        for number, box in placed:
            stack, half = number // self.stow.cells[0].size, number & 1
            level, top_t = levels[stack], tops_t[stack]
            usual = level[1] < level[0] if level[0] != level[1] else top_t[1] > top_t[0]
            saved.entries[stack, saved.counts[stack]] = 2 * box + (not is_long[box] and half != usual)
            saved.counts[stack] += 1
            for covered in (0, 1) if is_long[box] else (half,):
                level[covered], top_t[covered] = level[covered] + 1, weight_t[box]
        return saved

    def plan(self) -> LoadingPlan:
        stow = self.stow
        self.restore(self.current())
        is_filled = np.arange(stow.cells.shape[1])[:, None] < stow.piles["level"][stow.row[:-2], None, :]
        numbers = np.flatnonzero(is_filled & (stow.cells >= 0) & (stow.cells < self.count))[::-1]
        slots = [box.slot for box in self.problem.containers]
        # From the last, so that a long box ends with its first half.
        for index, number in zip(self.order[stow.cells.ravel()[numbers]].tolist(), numbers.tolist(), strict=True):
            slots[index] = self.hull.slot_of[number]
        ballast_t = np.clip(stow.ballast_t, 0, self.hull.tanks["capacity_t"])
        return LoadingPlan(self.problem, slots, tuple(ballast_t.tolist()) if ballast_t.any() else ())

    def _boxes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The boxes in the kernels' order, with each one's slot number and its index in the problem."""
        containers, rules = self.problem.containers, self.problem.rules
        length_ft, weight_t, discharge, is_high, is_reefer = (
            np.fromiter(map(attrgetter(name), containers), float)
            for name in ("length_ft", "weight_t", "discharge", "is_high_cube", "is_reefer")
        )
        numbers = np.array([self.hull.number_of[box.slot] if box.slot else -1 for box in containers], np.int64)
        boxes = np.zeros(len(containers), BOX)
        boxes["weight_t"], boxes["discharge"], boxes["is_reefer"] = weight_t, discharge, is_reefer
        boxes["height_m"] = np.where(is_high, rules.heights_m[1], rules.heights_m[0])
        boxes["is_long"], boxes["is_45"], boxes["is_new"] = length_ft > 20, length_ft == 45, numbers < 0
        boxes["port"] = np.minimum(np.unique(discharge, return_inverse=True)[1], NO_PORT - 1)
        order = np.lexsort((discharge, numbers >= 0))
        new = order[: np.count_nonzero(numbers < 0)]
        length, light, early, dry = length_ft[new], -weight_t[new], -discharge[new], -is_reefer[new]
        first = (length > 20, light) if rules.heavy_below else (length > 20,)
        for name, keys in (("rank", (early, dry, length, light)), ("reefer_rank", (dry, length, early, light))):
            boxes[name][new] = np.argsort(np.lexsort((*first, *keys)[::-1]))
        return boxes[order], numbers[order], order

    def _terms(self, boxes: np.ndarray) -> np.ndarray:
        rules, hull, terms = self.problem.rules, self.hull, np.zeros(1, TERMS)
        uses_ballast = rules.uses_ballast and len(hull.tanks) > 0
        loaded_t = hull.lightship_t.sum() + boxes["weight_t"].sum()
        arrival_t = loaded_t - boxes["weight_t"][: self.count].sum()
        ballast_t = hull.tanks["capacity_t"].sum() * uses_ballast
        least_t, most_t = (
            displacement_range(hull, arrival_t, loaded_t, ballast_t) if rules.as_benchmark else hull.table[[0, -1], 0]
        )
        terminal_prices = _TERMINAL_PRICES | (_ROOM_PRICES if rules.keeps_room else {})
        values = (_BENCHMARK_PRICES if rules.objective == BENCHMARK else terminal_prices) | {
            "ballast": BALLAST_PRICE,
            "max_tcg_m": self.problem.vessel.max_tcg_m,
            "tcg_per_gm": rules.tcg_per_gm,
            "limits_list": rules.min_gm_m is not None,
            "min_gm_m": -np.inf if rules.min_gm_m is None else rules.min_gm_m,
            "least_t": least_t,
            "most_t": most_t,
            "cranes": rules.cranes,
            "ports": boxes["port"].max(initial=0) + 1,
            "is_benchmark": rules.objective == BENCHMARK,
            "heavy_below": rules.heavy_below,
            "pairs_only": rules.pairs_only,
            "as_benchmark": rules.as_benchmark,
            "uses_ballast": uses_ballast,
        }
        for name, value in values.items():
            terms[name] = value
        return terms

    def _empty_stow(self) -> Stow:
        (stacks, tiers), bays = self.hull.plugs.shape, len(self.hull.bays)
        rows, totals = 2 * stacks + 2, np.zeros(1, TOTALS)
        totals["best_cost"], totals["table_row"], totals["may_unload"] = np.inf, 1, True
        piles = np.zeros(rows, PILE)
        piles["first_out"] = NO_PORT
        return Stow(
            totals=totals,
            row=np.arange(stacks, rows),
            piles=piles,
            entries=np.zeros((rows, 4 * tiers + 2), np.int32),
            exposed=np.zeros((rows, self.ship.terms["ports"][0]), np.int16),
            cells=np.full((stacks, tiers, 2), -1, np.int32),
            blocks=self.hull.blocks.copy(),
            stack_of=np.zeros(self.count, np.int32),
            quay=np.zeros(self.count + 2 * tiers, np.int32),
            hands=np.zeros((2, 2 * tiers + 2), np.int32),
            bay_t=np.zeros(bays),
            bay_moves=np.zeros(bays, np.int64),
            ballast_t=np.zeros(len(self.hull.tanks)),
            excess=np.zeros((2, LIMITS)),
            fines=np.full(LIMITS, 1e-3),
        )
