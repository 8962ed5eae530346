"""The methods that stow a real vessel, by name."""

from ...budget import Budget
from .blocks import BlockStowage
from .problem import LoadingPlan, LoadingPolicy, LoadingProblem


class LoadingAnneal:
    """The annealing planner. Its compiled code is imported on first use."""

    def load(self, problem: LoadingProblem, budget: Budget) -> LoadingPlan:
        from .annealing.search import VesselAnneal

        return VesselAnneal().load(problem, budget)


LOADING_METHODS: dict[str, type[LoadingPolicy]] = {"anneal": LoadingAnneal, "blocks": BlockStowage}
