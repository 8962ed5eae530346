"""A vessel at one port with its load list, and a plan for it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import radians, tan
from operator import attrgetter
from typing import NamedTuple, Protocol

from ...budget import Budget
from .profile import Slot, Vessel

BENCHMARK, TERMINAL = "benchmark", "terminal"
"""The objectives: Larsen and Pacino's cost, or what a terminal pays for."""


class Container(NamedTuple):
    length_ft: int
    """20, 40 or 45."""
    weight_t: float
    discharge: int
    """Its port's place on the route, on which this port is 0."""
    is_high_cube: bool = False
    is_reefer: bool = False
    """Whether it needs a plug."""
    slot: Slot | None = None
    """Where it stands on arrival. Such a box stays there."""
    number: str = ""
    size_type: str = ""
    """Its ISO 6346 code, if that is known."""
    load_port: str = ""
    is_empty: bool = False


@dataclass(frozen=True)
class StowageRules:
    objective: str = TERMINAL
    heavy_below: bool = False
    """Whether no box may stand on a lighter one. A long box is compared with a pair's sum."""
    pairs_only: bool = False
    """Whether no 20 ft box may stand alone in its cell."""
    heights_m: tuple[float, float] = (2.591, 2.896)
    """Of a standard box, and of a high cube."""
    as_benchmark: bool = False
    """Larsen and Pacino's stability: a box's height above its floor goes by its tier alone, the window for the
    centre of gravity is that of the next row of the table, buoyancy ignores trim, and only hogging is limited."""
    min_gm_m: float | None = 0.15
    uses_ballast: bool = False
    cranes: int = 3
    keeps_room: bool = True
    """Whether the planner, under the terminal's objective, thinks of the cargo that later ports will load. It then
    spends crane moves to avoid restows, to fill holds before their decks, and to pack far ports' boxes together."""
    max_list_deg: float = 2.0
    """It holds wherever GM has a floor, and so not under the benchmark's own rules."""

    @property
    def tcg_per_gm(self) -> float:
        """How far the centre of gravity may be from the centre line, for each metre of GM."""
        return tan(radians(self.max_list_deg))


BENCHMARK_RULES = StowageRules(BENCHMARK, True, True, (2.62, 2.93), as_benchmark=True, min_gm_m=None)


@dataclass(frozen=True, eq=False)
class LoadingProblem:
    """The boxes that stay on board, and those to load. Any for this port have been discharged."""

    vessel: Vessel
    containers: Sequence[Container]
    route: Sequence[str]
    """The ports' names, from this one on."""
    rules: StowageRules = field(default_factory=StowageRules)

    def arrival(self) -> "LoadingPlan":
        """The plan that loads nothing."""
        return LoadingPlan(self, [box.slot for box in self.containers])


class Stowed(NamedTuple):
    index: int  # type: ignore[assignment]
    """In the problem's containers."""
    box: Container
    slot: Slot

    @property
    def halves(self) -> tuple[int, ...]:
        return (self.slot.half,) if self.box.length_ft == 20 else (1, 2)


@dataclass(frozen=True, eq=False)
class LoadingPlan:
    """A slot for each container of a loading problem, and the ballast to take."""

    problem: LoadingProblem
    slots: Sequence[Slot | None]
    """For each container in the problem's order. None leaves it ashore."""
    ballast_t: Sequence[float] = ()
    """By tank, if there is any."""
    seconds: float = 0.0

    @cached_property
    def by_stack(self) -> list[list[Stowed]]:
        """For each of the vessel's stacks, its boxes from the bottom up. It needs slots that exist."""
        vessel = self.problem.vessel
        stacks: list[list[Stowed]] = [[] for _ in vessel.stacks]
        for index, (box, slot) in enumerate(zip(self.problem.containers, self.slots, strict=True)):
            if slot is not None:
                stacks[vessel.stack_at[slot[0], slot[1], slot[2]]].append(
                    Stowed(index, box, slot if isinstance(slot, Slot) else Slot(*slot))
                )
        return [sorted(boxes, key=attrgetter("slot")) for boxes in stacks]


class LoadingPolicy(Protocol):
    """Stows a real vessel at one port."""

    def load(self, problem: LoadingProblem, budget: Budget) -> LoadingPlan: ...
