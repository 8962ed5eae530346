"""The optimisers as planners. Each imports its search when first used, since Numba is slow to load."""

from dataclasses import dataclass, fields

from ...budget import Budget
from ...errors import refusal
from ...limits import MAX_ATP_SHIPS, MAX_EARLY_LATE_SHIPS
from ...notices import Place
from ..encodings.cost_table import CostTable
from ..model.problem import EARLY_LATE, PEAKS, BerthPlan, BerthProblem
from ..planner import Planner, objective_of


class _Optimiser(Planner):
    _is_trusted = True

    def _checked(self, problem: BerthProblem) -> BerthProblem:
        refuse_unsuited(self, problem.objective, problem.has_quay)
        if problem.objective == EARLY_LATE and len(problem.ships) > MAX_EARLY_LATE_SHIPS:
            raise refusal("too-many-for-early-late", most=MAX_EARLY_LATE_SHIPS)
        return problem


class Anneal(_Optimiser):
    """Plans ahead by simulated annealing: close to the optimum, fast, and for any problem."""

    def plan(self, problem: BerthProblem, budget: Budget) -> BerthPlan:
        """The best plan found within the budget. It gives no bound."""
        from .annealing.search import anneal

        if problem.objective == EARLY_LATE:
            from .early_late.annealing import anneal_windows

            return anneal_windows(self._checked(problem), budget)
        return anneal(CostTable.of(problem), budget)


class Exact(_Optimiser):
    """A proven optimum, or when the budget ends the best plan with a true bound."""

    def plan(self, problem: BerthProblem, budget: Budget) -> BerthPlan:
        """The plan's `bound` is infinite if no plan can keep the deadlines."""
        from .exact.search import solve_exactly

        if problem.objective == EARLY_LATE:
            from .early_late.exact import solve_windows

            return solve_windows(self._checked(problem), budget)
        return solve_exactly(CostTable.of(problem), budget)


@dataclass
class AtpLp(_Optimiser):
    """Plans ahead by Mauri, Oliveira and Lorena's column generation.

    The defaults are those of their paper.
    """

    population: int = 10
    generations: int = 70
    step: float = 0.001
    base_share: float = 0.1
    mutation: float = 0.6
    neighbourhood: int = 6
    d: float = 0.01
    penalty: float = 10.0
    iterations: int = 10_000
    columns: int = 70_000
    as_printed: bool = False
    """Use only the paper's own operators, without the additions that make it fast."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            low, high = field.name == "population", 1 if field.name in ("base_share", "mutation") else 1e6
            if not isinstance(value, int | float) or not low <= value <= high:
                where = Place(key=f"AtpLp.{field.name}")
                raise refusal("argument-out-of-range", where, low=int(low), high=high, value=repr(value))

    def plan(self, problem: BerthProblem, budget: Budget) -> BerthPlan:
        """For separate berths, and an objective that sums hours over the ships."""
        from .atp.search import ColumnGeneration
        from .atp.settings import Breeding

        self._checked(problem)
        if len(problem.ships) > MAX_ATP_SHIPS:
            raise refusal("too-many-for-atp-lp", most=MAX_ATP_SHIPS, ships=len(problem.ships))
        settings = Breeding(*(kind(getattr(self, name)) for name, kind in Breeding.__annotations__.items()))
        return ColumnGeneration(CostTable.of(problem), settings, self.iterations, self.columns, budget).solve()


@dataclass
class JitBeam(_Optimiser):
    """Plans for agreed windows by Colin's filtered beam search, whatever the scenario's objective."""

    width: int = 8
    filter_width: int = 3
    k: float = 5.0
    """How many mean stays before it is due a ship's priority starts to rise."""
    idle: bool = True

    def __post_init__(self) -> None:
        if not (1 <= self.width <= 1000 and 1 <= self.filter_width <= 1000 and self.k > 0):
            raise refusal("jit-beam-settings", Place(key="JitBeam"))

    def plan(self, problem: BerthProblem, budget: Budget) -> BerthPlan:
        """For separate berths, and the objective `early-late`."""
        from .early_late.beam import beam_search

        self._checked(problem)
        return beam_search(problem, int(self.width), int(self.filter_width), float(self.k), self.idle, budget)


@objective_of.register
def _(policy: JitBeam, scenario_objective: str) -> str:
    return EARLY_LATE


def refuse_unsuited(policy: object, objective: str, has_quay: bool) -> None:
    """Raise `InputError` if an optimiser cannot serve such a port. A study asks before it runs."""
    if isinstance(policy, AtpLp):
        if has_quay:
            raise refusal("policy-needs-separate-berths", policy="atp-lp")
        if objective == EARLY_LATE:
            raise refusal("atp-lp-leaves-no-idle-time")
        if objective in PEAKS:
            raise refusal("atp-lp-sums-costs", objective=objective)
    elif isinstance(policy, JitBeam):
        if objective != EARLY_LATE:
            raise refusal("jit-beam-needs-early-late", objective=objective)
        if has_quay:
            raise refusal("policy-needs-separate-berths", policy="jit-beam")
    elif isinstance(policy, _Optimiser) and has_quay and objective == EARLY_LATE:
        raise refusal("early-late-on-a-quay")


OPTIMISERS: dict[str, type[Planner]] = {"atp-lp": AtpLp, "anneal": Anneal, "exact": Exact, "jit-beam": JitBeam}
