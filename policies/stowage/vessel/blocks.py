"""Block stowage by rule of thumb: the hold under each hatch cover, and the deck on it, go to one port if they can."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from math import inf

import numpy as np

from ...budget import Budget
from .costs import TERMINAL_COSTS
from .problem import Container, LoadingPlan, LoadingProblem, StowageRules
from .profile import Slot, Stack
from .stability import BOX_CENTRE_M, TIER_PITCH_M
from .trimming import Cell, Trimmer

_MIXING_MOVES = 3
"""What it is worth, in crane moves, to keep a second port out of a block."""
_COVERED_CELL_MOVES = 2
"""For each empty cell of a hold that cargo on its cover shuts off."""
_LEVER_MOVES = 2.5
"""What it is worth to load at the end or on the side that is light."""
_BUSY_BAY_MOVES = 0.03
"""For each box already loaded in a bay and its neighbours, so that the cranes can spread out."""


class BlockStowage:
    """Loads the farthest port first, 20 ft boxes before long ones, and heavy before light, a block at a time.

    It takes the block that causes the fewest restows, and of those the one that best keeps the ports apart, the
    ship level and the cranes spread. Then it takes ballast, and leaves top boxes ashore until the ship is within its
    limits. It never goes back on a choice.
    """

    def load(self, problem: LoadingProblem, budget: Budget) -> LoadingPlan:
        """One pass over the load list, whatever the budget."""
        ship = _Ship(problem)
        boxes = problem.containers
        waiting = sorted(
            (at for at, box in enumerate(boxes) if box.slot is None),
            key=lambda at: (-boxes[at].discharge, -boxes[at].weight_t),
        )
        for port, for_port in groupby(waiting, key=lambda at: boxes[at].discharge):
            ship.load_port(port, list(for_port))
        return ship.trimmer.finish(
            LoadingPlan(problem, ship.slots), np.array(ship.loads), [pile.loaded for pile in ship.piles]
        )


class _Pile:
    """A stack as it fills."""

    def __init__(self, stack: Stack) -> None:
        self.stack, self.cells, self.height_m = stack, 0, 0.0
        self.short_t, self.long_t = [0.0, 0.0], 0.0
        self.top_t = [inf, inf]
        """What each half's top box weighs."""
        self.is_long = False
        self.first_port = inf
        self.loaded: list[Cell] = []
        self.room = len(stack.plugs)
        """Cells that can still be filled. Nothing goes on a lone 20 ft box."""

    def takes(self, cell: Sequence[Container], rules: StowageRules) -> bool:
        stack, first, last = self.stack, cell[0], cell[-1]
        if self.height_m + rules.heights_m[first.is_high_cube or last.is_high_cube] > stack.max_height_m:
            return False
        if first.is_reefer + (len(cell) == 2 and last.is_reefer) > stack.plugs[self.cells]:
            return False
        (fore_t, aft_t), long_t = self.short_t, self.long_t
        if first.length_ft == 20:
            second_t = last.weight_t if len(cell) == 2 else 0
            if self.is_long or (rules.heavy_below and (first.weight_t > self.top_t[0] or second_t > self.top_t[1])):
                return False
            fore_t, aft_t = fore_t + first.weight_t, aft_t + second_t
        else:
            if rules.heavy_below and first.weight_t > sum(self.top_t):
                return False
            if first.length_ft == 45 and (
                stack.first_45_tier is None or stack.first_tier + self.cells < stack.first_45_tier
            ):
                return False
            long_t += first.weight_t
        return max(fore_t, aft_t) + long_t / 2 <= stack.max_20_t and (fore_t + aft_t) / 2 + long_t <= stack.max_40_t

    def add(self, cell: Sequence[Container], tier: int, rules: StowageRules) -> tuple[float, float]:
        """Gives the cell's weight and vertical moment. Two boxes of unequal height count as the taller."""
        first, last, level = cell[0], cell[-1], tier - self.stack.first_tier
        weight_t = first.weight_t + last.weight_t * (len(cell) == 2)
        height_m = rules.heights_m[first.is_high_cube or last.is_high_cube]
        centre_m = TIER_PITCH_M * level + BOX_CENTRE_M if rules.as_benchmark else self.height_m + height_m / 2
        if first.length_ft > 20:
            self.long_t, self.is_long, self.top_t = self.long_t + weight_t, True, [weight_t, 0]
        else:
            self.top_t = [first.weight_t, weight_t - first.weight_t]
            self.short_t = [self.short_t[0] + self.top_t[0], self.short_t[1] + self.top_t[1]]
        self.cells, self.height_m = level + 1, self.height_m + height_m
        is_level = first.length_ft > 20 or len(cell) == 2
        self.room = (len(self.stack.plugs) - self.cells) * (self.room > 0 and is_level)
        self.first_port = min(self.first_port, first.discharge, last.discharge)
        return weight_t, weight_t * (self.stack.floor_m + centre_m)


class _Block:
    """The stacks under one hatch cover, or those on it."""

    def __init__(self, piles: list[_Pile]) -> None:
        self.piles, self.bay, self.on_deck = piles, piles[0].stack.bay, piles[0].stack.on_deck
        self.tcg_m = sum(pile.stack.tcg_m for pile in piles) / len(piles)
        self.other: _Block | None = None
        """The one on the other side of its cover."""
        self.ports: set[int] = set()
        self.arrived = 0
        """Boxes that came with the ship."""
        self.is_worked = False
        self.room = sum(len(pile.stack.plugs) for pile in piles)
        """Cells that can still be filled."""


class _Ship:
    def __init__(self, problem: LoadingProblem) -> None:
        self.boxes, self.rules, vessel = problem.containers, problem.rules, problem.vessel
        self.slots = [box.slot for box in self.boxes]
        self.trimmer = Trimmer(vessel, problem.rules)
        self.loads: list[float] = self.trimmer.lightship.tolist()
        self.moves = [0] * (len(vessel.bays) + 1)
        self.piles = [_Pile(stack) for stack in vessel.stacks]
        grouped = defaultdict(list)
        for pile in self.piles:
            grouped[pile.stack.bay, pile.stack.hatch, pile.stack.on_deck].append(pile)
        self.blocks = {key: _Block(piles) for key, piles in grouped.items()}
        for (bay, hatch, on_deck), block in self.blocks.items():
            block.other = self.blocks.get((bay, hatch, not on_deck))
        cells = defaultdict(list)
        for slot, at in sorted((slot, at) for at, slot in enumerate(self.slots) if slot):
            cells[slot[:3]].append(self.boxes[at])
        for place, cell in cells.items():
            pile = self.piles[vessel.stack_at[place]]
            block = self.blocks[pile.stack.bay, pile.stack.hatch, pile.stack.on_deck]
            block.arrived += len(cell)
            self._add(block, pile, cell, pile.stack.first_tier + max(pile.cells, place[2] - pile.stack.first_tier))

    def load_port(self, port: int, waiting: list[int]) -> None:
        """Boxes that need a plug or a 45 ft position have the first choice of the cells that offer one."""
        kinds: dict[tuple[int, bool], list[int]] = {(feet, cold): [] for cold in (True, False) for feet in (20, 45, 40)}
        for at in waiting:
            kinds[self.boxes[at].length_ft, self.boxes[at].is_reefer].append(at)
        cold, dry = kinds[20, True], kinds[20, False]
        mixed = [(at, dry.pop(0)) for at in cold[: len(dry)]]  # Many cells have only one plug.
        cold = cold[len(mixed) :]
        # A 45 ft box often has room only above other boxes, so some light ones are kept back to stand it on.
        kept = min(len(kinds[45, False]) + 2, len(kinds[40, False])) if kinds[45, False] else 0
        bases: list[Sequence[int]] = [(kinds[40, False].pop(),) for _ in range(kept)]
        bases.reverse()
        queues: list[list[Sequence[int]]] = [
            [*(cold[at : at + 2] for at in range(0, len(cold) - 1, 2)), *mixed],
            [(at,) for at in kinds[45, True]],
            [(at,) for at in kinds[40, True]],
            [(at,) for at in kinds[45, False]],
            [dry[at : at + 2] for at in range(0, len(dry) - 1, 2)],
            [(at,) for at in kinds[40, False]],
        ]
        self._load(port, queues)
        if queues[3]:
            self._load(port, [queues[3], bases], for_45ft=True)
        self._load(port, [bases])
        if not self.rules.pairs_only:
            left = [at for at in waiting if self.slots[at] is None and self.boxes[at].length_ft == 20]
            dry = [at for at in left if not self.boxes[at].is_reefer]
            self._load(port, [[dry[at : at + 2] for at in range(0, len(dry) - 1, 2)]])
            self._load(port, [[(at,) for at in left if self.slots[at] is None]])

    def _load(self, port: int, queues: list[list[Sequence[int]]], for_45ft: bool = False) -> None:
        """First where no box is buried, and only then on top of boxes for earlier ports."""
        if not any(queues):
            return
        untried = [
            (block, buries)
            for block in self.blocks.values()
            if block.room and (not for_45ft or any(pile.stack.first_45_tier is not None for pile in block.piles))
            for buries in (False, True)
            if not buries or min(block.ports, default=port) < port
        ]
        while untried and (left := len(queues[0]) if for_45ft else sum(map(len, queues))):
            total_t = sum(self.loads[:-2])
            row = min(self.trimmer.vessel.hydrostatics, key=lambda row: abs(row.displacement_t - total_t))
            ahead_m = float(self.trimmer.lcg_m @ self.loads[:-2]) / total_t - (row.min_lcg_m + row.max_lcg_m) / 2
            by_head = max(-2, min(2, ahead_m / 2)) / abs(self.trimmer.lcg_m).max() * self.trimmer.lcg_m
            to_starboard = max(-1, min(1, 5 * self.loads[-2] / total_t)) / 10
            levers = (_LEVER_MOVES * by_head).tolist()
            costs = [
                self._cost(block, port, buries, left) + levers[block.bay] + _LEVER_MOVES * to_starboard * block.tcg_m
                for block, buries in untried
            ]
            order = sorted(range(len(untried)), key=costs.__getitem__)
            tried = set()
            for at in order:
                tried.add(at)
                if (self._stack_45ft if for_45ft else self._fill)(*untried[at], port, queues):
                    break
            untried = [option for at, option in enumerate(untried) if at not in tried]

    def _cost(self, block: _Block, port: int, buries: bool, left: int) -> float:
        """In crane moves for 20 cells: restows, hatch covers, and the room that it spoils for later ports."""
        cells, other = max(1, min(block.room, left)), block.other
        restow, cover = TERMINAL_COSTS.restows_ahead, TERMINAL_COSTS.hatch_covers
        moves = restow * cells * buries + _MIXING_MOVES * bool(block.ports - {port})
        if block.on_deck and other:
            moves += restow * cells * (not buries and min(other.ports, default=port) < port)
            moves += 0 if block.ports else _COVERED_CELL_MOVES * other.room + 2 * cover * (not other.ports)
        elif other:
            moves += cover * (port not in block.ports)
            moves += 0 if block.is_worked else cover + restow * other.arrived
            if min(block.ports, default=inf) > port:
                moves += restow * sum(pile.cells for pile in other.piles if pile.first_port > port)
        busy = self.moves[block.bay - 1] + self.moves[block.bay] + self.moves[block.bay + 1]
        return 20 * moves / max(cells, 5) + _BUSY_BAY_MOVES * busy

    def _fill(self, block: _Block, buries: bool, port: int, queues: list[list[Sequence[int]]]) -> bool:
        """Tier by tier. Gives whether it loaded anything."""
        piles, before = [pile for pile in block.piles if buries or pile.first_port >= port], self.moves[block.bay]
        while piles := [pile for pile in piles if pile.room and self._put_one(block, pile, queues)]:
            pass
        return self.moves[block.bay] > before

    def _stack_45ft(self, block: _Block, buries: bool, port: int, queues: list[list[Sequence[int]]]) -> bool:
        """Stack by stack, from the one with the least need of a base, until the first queue is empty."""
        piles, before = [pile for pile in block.piles if buries or pile.first_port >= port], self.moves[block.bay]
        for pile in sorted(piles, key=lambda pile: -pile.cells):
            while pile.room and queues[0] and pile.stack.first_45_tier is not None:
                if not self._put_one(
                    block, pile, queues[: 1 + (pile.stack.tiers[pile.cells] < pile.stack.first_45_tier)]
                ):
                    break
        return self.moves[block.bay] > before

    def _put_one(self, block: _Block, pile: _Pile, queues: list[list[Sequence[int]]]) -> bool:
        """The heaviest that fits, except on deck, where a stack's weight must last for all its tiers."""
        stack = pile.stack
        for queue in filter(None, queues):
            size = len(queue)
            for at in dict.fromkeys((0, size // 2, size - 1)):
                cell = [self.boxes[index] for index in queue[at]]
                spare_t = (stack.max_40_t - pile.long_t - sum(pile.short_t) / 2) / (len(stack.plugs) - pile.cells)
                if (at == size - 1 or cell[0].weight_t <= 1.4 * spare_t) and pile.takes(cell, self.rules):
                    indices, tier = queue.pop(at), stack.first_tier + pile.cells
                    pile.loaded.append(Cell(indices, *self._add(block, pile, cell, tier)))
                    for half, index in enumerate(indices, start=1):
                        self.slots[index] = Slot(stack.bay, stack.row, tier, half)
                    self.moves[block.bay] += len(cell)
                    block.is_worked = True
                    return True
        return False

    def _add(self, block: _Block, pile: _Pile, cell: list[Container], tier: int) -> tuple[float, float]:
        block.room -= pile.room
        weight_t, moment_tm = pile.add(cell, tier, self.rules)
        block.room += pile.room
        block.ports.update((cell[0].discharge, cell[-1].discharge))
        self.loads[block.bay] += weight_t
        self.loads[-2] += weight_t * pile.stack.tcg_m
        self.loads[-1] += moment_tm
        return weight_t, moment_tm
