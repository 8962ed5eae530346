import numpy as np
import pytest

from portcall.policies.berth import BerthProblem
from portcall.policies.berth.encodings.cost_table import CostTable
from portcall.policies.berth.encodings.rectangles import layout_of
from portcall.policies.berth.model.closures import Closures, StretchClosure
from portcall.policies.berth.model.problem import Taken
from portcall.policies.berth.model.quay_gaps import quay_gaps


def test_a_ship_keeps_its_clearance_from_ships_but_not_from_a_closure():
    shut = [StretchClosure(700, 750, Closures())]
    assert quay_gaps([(150, 400), (200, 300)], 100, 1000, 20, shut) == [(0, 30), (420, 600), (750, 900)]


@pytest.mark.xdist_group("compiling")
def test_the_compiled_search_finds_the_same_first_gap():
    luck = np.random.default_rng(1)
    for _ in range(100):
        taken = sorted((from_m, from_m + luck.uniform(20, 200)) for from_m in luck.uniform(0, 600, 4))
        held = [Taken(0, from_m, to_m - from_m, 9) for from_m, to_m in taken]
        problem = BerthProblem([0], [1], length_m=150, quay_m=800, clearance_m=15, taken=held)
        laid, gaps = layout_of(CostTable.of(problem), np.array([0]))[-1], quay_gaps(taken, 150, 800, 15)
        assert (laid["start"], laid["low"]) == pytest.approx((0, gaps[0][0]) if gaps else (9, 0))
