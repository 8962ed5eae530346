"""The one way into HiGHS. Every call's status is checked, so a failure never passes for a result."""

from typing import Any

import highspy

from .errors import policy_fault

_ANSWERS = {"kOptimal", "kInfeasible", "kUnboundedOrInfeasible", "kObjectiveBound", "kModelEmpty"}
_LIMITS = {"kTimeLimit", "kIterationLimit", "kSolutionLimit"}


def new_solver(**options: Any) -> Any:
    solver = highspy.Highs()
    set_options(solver, **{"output_flag": False, "threads": 1, **options})
    return solver


def set_options(solver: Any, **options: Any) -> None:
    for name, value in options.items():
        if solver.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise policy_fault("solver-refused-option", option=name, value=repr(value))


def require_ok(status: Any, call: str) -> None:
    """`call` names the function of HiGHS that gave this status."""
    if status == highspy.HighsStatus.kError:
        raise policy_fault("solver-refused-problem", call=call)


def run(solver: Any) -> str:
    """The name of the model's status, which is an answer or a limit that was reached."""
    for _ in range(2):
        failed = _run_on_own_scheduler(solver) == highspy.HighsStatus.kError
        status = solver.getModelStatus()
        if not failed and status.name in _ANSWERS | _LIMITS:
            return status.name
        solver.clearSolver()  # Numerical trouble often comes from the last basis, so try once without it.
    raise policy_fault("solver-failed", status=solver.modelStatusToString(status))


def _run_on_own_scheduler(solver: Any) -> Any:
    """HiGHS keeps the scheduler of a thread's first solve, and fails any later one that asks for other `threads`.

    Dropping it before and after lets our solves and the user's own each start the one that they ask for.
    """
    highspy.Highs.resetGlobalScheduler(True)
    try:
        return solver.run()
    finally:
        highspy.Highs.resetGlobalScheduler(True)
