"""HiGHS gives our methods the right answer beside a user's own solves, and never fails in silence."""

import highspy
import pytest

from berth_cases import SEVEN
from portcall.policies import Budget, PolicyError
from portcall.policies.berth import BerthProblem
from portcall.policies.highs import new_solver
from portcall.policies.linear import Program
from portcall.sim import plan_berths


def users_optimum(threads):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", threads)
    x, y = solver.addIntegral(0, 5), solver.addIntegral(0, 5)
    solver.addConstr(2 * x + 3 * y >= 7.5)
    solver.setObjective(x + y)
    return solver.run() == highspy.HighsStatus.kOk and solver.getObjectiveValue()


def least_whole_number(above, factor=1.0):
    program = Program()
    program.rows(above, float("inf"), (program.columns([1.0], high=9.0), factor))
    return program.solve(Budget()).bound


def test_a_users_solves_and_ours_take_turns_with_any_threads():
    for threads in (2, 3, 1, 2):
        assert least_whole_number(2.5) == 3
        assert users_optimum(threads) == 3
        assert plan_berths(BerthProblem(**SEVEN, objective="wait"), "atp-lp").value == 32
        assert users_optimum(threads) == 3


def test_a_solve_that_fails_is_an_error(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.raises(PolicyError, match="HiGHS could not solve the problem"):
        plan_berths(BerthProblem(**SEVEN, objective="wait"), "atp-lp")
    with pytest.raises(PolicyError, match="HiGHS could not solve the problem"):
        least_whole_number(2.5)


def test_a_refused_model_or_option_is_an_error_and_infeasibility_is_an_answer():
    with pytest.raises(PolicyError, match="could not take the problem"):
        least_whole_number(2.5, factor=1e30)
    with pytest.raises(PolicyError, match="option time_limit"):
        new_solver(time_limit=-1.0)
    assert least_whole_number(20.0) == float("inf")
