"""A box of 100 by 20 m in sea water, against the formulas for a prism and for a free beam."""

from dataclasses import replace
from math import atan, degrees

import numpy as np
import pytest

from portcall.policies.stowage.vessel.audit import ship_faults
from portcall.policies.stowage.vessel.problem import Container, LoadingPlan, LoadingProblem, StowageRules
from portcall.policies.stowage.vessel.profile import Bay, HydrostaticRow, Slot, Stack, Tank, Vessel
from portcall.policies.stowage.vessel.stability import stability_of

LENGTH_M, BEAM_M, TONNES_A_METRE = 100, 20, 2050
CENTRES_M = np.arange(47.5, -50, -5)
MTC = 1.025 * BEAM_M * LENGTH_M**3 / 12 / LENGTH_M / 100


def box_hull():
    """It weighs 6,000 t, evenly spread, 4 m above the keel. No row of its table is at the draught that it will have."""
    draughts_m = (2, 2.95, 3.1, 5)
    table = [HydrostaticRow(TONNES_A_METRE * d, -0.5, 0.5, d / 2 + BEAM_M**2 / 12 / d, d, MTC) for d in draughts_m]
    bays = [Bay(x, 300, 4, tuple(TONNES_A_METRE * d / 20 for d in draughts_m), -100, 100, 1500) for x in CENTRES_M]
    stacks = [Stack(bay, 0, True, 1, 7.5, 8, 0, (0,) * 5, 20, 200, 200) for bay in range(20)]
    return Vessel("box", tuple(bays), tuple(stacks), tuple(table), (Tank(200, 0, -5, 0, 2, ((9, 0.5), (10, 0.5))),))


def loaded(bays, weight_t, ballast_t=()):
    slots = [Slot(bay, 0, bays[:at].count(bay)) for at, bay in enumerate(bays)]
    boxes = [Container(40, weight_t, 1)] * len(bays)
    return LoadingPlan(LoadingProblem(box_hull(), boxes, ["A", "B"], StowageRules(uses_ballast=True)), slots, ballast_t)


def test_a_stack_at_the_bow_sinks_trims_and_lists_it():
    plan = loaded([0] * 5, 30)
    found = stability_of(plan)
    km_m, kg_m = 3 / 2 + 20**2 / (12 * 3), (6000 * 4 + 150 * (8 + 5 * 2.591 / 2)) / 6150
    assert (found.displacement_t, found.draught_m) == pytest.approx((6150, 3))
    assert found.gm_m + kg_m == pytest.approx(km_m, abs=0.01)
    assert found.trim_m == pytest.approx(-12 * 150 * 47.5 / (1.025 * 20 * 100**2))
    assert found.list_deg == pytest.approx(degrees(atan(150 * 7.5 / 6150 / (km_m - kg_m))), rel=0.001)
    assert ship_faults(plan) == ["trim", "list", "shear", "bending"]


@pytest.mark.parametrize(("gm_m", "faults"), [(0.15, ["list"]), (1.0, ["list"]), (1.1, [])])
def test_a_centre_near_the_middle_lists_a_tender_ship_too_far(gm_m, faults):
    """30 t at 7.5 m moves the centre by 0.037 m, which is a list of 2° at a GM of 1.07 m."""
    plan = loaded([9, 10], 15)
    rise_m = (stability_of(plan).gm_m - gm_m) * 6030 / 6000
    bays = tuple(replace(bay, lightship_vcg_m=4 + rise_m) for bay in box_hull().bays)
    problem = replace(plan.problem, vessel=replace(box_hull(), bays=bays))
    assert ship_faults(replace(plan, problem=problem)) == faults
    for rules in (StowageRules(min_gm_m=None), StowageRules(max_list_deg=15)):
        assert not ship_faults(replace(plan, problem=replace(problem, rules=rules)))


def test_shear_and_bending_of_a_trimmed_hull_are_those_of_a_free_beam():
    """The load of 150 t at 47.5 m is borne by a layer of buoyancy and a wedge. Both ends are free."""
    found, wedge = stability_of(loaded([0] * 5, 30)), 12 * 150 * 47.5 / 100**3
    ends_m, x = CENTRES_M - 2.5, CENTRES_M
    shear_t = 150 - 1.5 * (50 - ends_m) - wedge * (50**2 - ends_m**2) / 2
    bending_tm = 150 * (47.5 - x) - 1.5 * (50 - x) ** 2 / 2 - wedge * ((50**3 - x**3) / 3 - x * (50**2 - x**2) / 2)
    assert found.shear_t == pytest.approx(shear_t, abs=0.005 * shear_t.max())
    assert found.bending_tm == pytest.approx(bending_tm, abs=0.01 * bending_tm.max())
    assert (found.shear_t[-1], found.bending_tm[-1]) == pytest.approx((0, 0), abs=1e-6)


@pytest.mark.parametrize(("bays", "arm_m"), [([0, 19], 47.5), ([9, 10], 2.5)])
def test_weight_at_the_ends_hogs_it_and_weight_amidships_sags_it(bays, arm_m):
    """At midships, each half's 75 t and its buoyancy act at their own arms."""
    found = stability_of(loaded(bays * 3, 25))
    assert found.trim_m == pytest.approx(0)
    assert found.bending_tm[9] == pytest.approx(75 * (arm_m - 25))


def test_ballast_rights_it_and_lowers_its_centre():
    found = stability_of(loaded([9, 10], 30, ballast_t=[90]))
    kg_m = (6000 * 4 + 60 * (8 + 2.591 / 2) + 90 * 0.9) / 6150
    assert (found.draught_m, found.list_deg) == pytest.approx((3, 0))
    assert found.gm_m == pytest.approx(3 / 2 + 20**2 / 36 - kg_m, abs=0.01)
