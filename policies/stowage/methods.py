"""The stowage methods. Each imports its search when first used, since Numba is slow to load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Protocol

from ..budget import Budget
from ..errors import refusal
from ..notices import Place
from .own_rules import LoadingRule, UnloadingRule
from .problem import StowagePlan, StowageProblem


class StowagePolicy(Protocol):
    """Stows a ship of like stacks along its whole route."""

    def plan(self, problem: StowageProblem, budget: Budget) -> StowagePlan:
        """A hold for every leg. In the simulation only the first is used, and the next port plans again."""


@dataclass(frozen=True)
class Rule:
    """One of Ribeiro and Azevedo's eight rules, at every port."""

    number: int

    def plan(self, problem: StowageProblem, budget: Budget) -> StowagePlan:
        from .beam import follow_rule

        loading, unloading = divmod(self.number - 1, 2)
        return StowagePlan(problem, follow_rule(problem, unloading, loading)[1])


@dataclass(frozen=True)
class Beam:
    """Beam search over the eight rules, and over any `rules` of your own in every pairing with theirs.

    With `alone`, your rules are followed at every port, with rule 1 for the half of the work that they leave open.
    """

    rules: Sequence[LoadingRule | UnloadingRule] = ()
    width: int = 8
    alone: bool = False

    def __post_init__(self) -> None:
        for rule in self.rules:
            if isinstance(rule, type) or not isinstance(rule, LoadingRule | UnloadingRule):
                raise refusal("not-a-stowage-rule", Place(key="Beam.rules"), given=f"{rule!r:.60}")
        if self.width < 1:
            raise refusal("argument-not-whole", Place(key="Beam.width"), least=1, value=repr(self.width))

    def plan(self, problem: StowageProblem, budget: Budget) -> StowagePlan:
        """The plan with the fewest rehandles that the rules reach."""
        from .beam import Loading, Unloading, beam_search, follow_rule

        loadings: list[Loading] = [rule for rule in self.rules if isinstance(rule, LoadingRule)]
        unloadings: list[Unloading] = [rule for rule in self.rules if isinstance(rule, UnloadingRule)]
        if self.alone:
            found = (follow_rule(problem, *rule) for rule in product(unloadings or [0], loadings or [0]))
            return StowagePlan(problem, min(found, key=lambda outcome: outcome[0])[1])
        loadings, unloadings = [*range(4), *loadings], [*range(2), *unloadings]
        rules = [(unloading, loading) for loading, unloading in product(loadings, unloadings)]
        return StowagePlan(problem, beam_search(problem, rules, self.width, budget))


@dataclass(frozen=True)
class Ils:
    """Iterated local search over loading sequences. `as_printed` sails the whole route for every swap."""

    iterations: int = 20
    swaps: int = 2
    as_printed: bool = False

    def plan(self, problem: StowageProblem, budget: Budget) -> StowagePlan:
        """The best plan of all its descents."""
        from .descent import perturbed, search_sequences

        restart = perturbed(problem, self.swaps, budget.seed)
        return StowagePlan(problem, search_sequences(problem, restart, 1 + self.iterations, self.as_printed, budget))


@dataclass(frozen=True)
class Grasp:
    """GRASP over loading sequences. `as_printed` sails the whole route for every swap."""

    iterations: int = 20
    candidates: int = 3
    as_printed: bool = False

    def plan(self, problem: StowageProblem, budget: Budget) -> StowagePlan:
        """The best plan of all its descents."""
        from .descent import randomised, search_sequences

        restart = randomised(problem, max(self.candidates, 1), budget.seed)
        return StowagePlan(problem, search_sequences(problem, restart, self.iterations, self.as_printed, budget))


class Greedy:
    def plan(self, problem: StowageProblem, budget: Budget) -> StowagePlan:
        from .sequences import farthest_first, voyage_of

        return StowagePlan(problem, voyage_of(problem, farthest_first(problem))[0].holds[1:])


class StowageAnneal:
    def plan(self, problem: StowageProblem, budget: Budget) -> StowagePlan:
        from .annealing import anneal

        return StowagePlan(problem, anneal(problem, budget))


class StowageExact:
    """A proven optimum, or when the budget ends the best plan with a true bound."""

    def plan(self, problem: StowageProblem, budget: Budget) -> StowagePlan:
        from .exact import improve_exactly

        quick = replace(
            budget.part(0.3),
            effort=min(budget.effort, 0.2),
            seconds=None if budget.left_s > 20 else 0.3 * budget.left_s,
        )
        plan = StowageAnneal().plan(problem, quick)
        if not plan.optimal:
            plan = improve_exactly(plan, budget.part(0.85))
        if not plan.optimal and budget.seconds is not None:
            again = replace(StowageAnneal().plan(problem, replace(budget, seed=budget.seed + 1)), bound=plan.bound)
            plan = min(plan, again, key=lambda found: found.rehandles)
        return plan


METHODS: dict[str, StowagePolicy] = {
    **{f"rule-{number}": Rule(number) for number in range(1, 9)},
    "beam": Beam(),
    "greedy": Greedy(),
    "descent": Ils(iterations=0),
    "grasp": Grasp(),
    "ils": Ils(),
    "anneal": StowageAnneal(),
    "exact": StowageExact(),
}
