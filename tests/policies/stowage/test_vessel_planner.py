"""The planner for real vessels, against brute force, the audit and the costs that share no code with it."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portcall.policies import Budget, PolicyError
from portcall.policies.compiled import dice_from
from portcall.policies.stowage.vessel.annealing.moves import Fining, run
from portcall.policies.stowage.vessel.annealing.search import VesselAnneal
from portcall.policies.stowage.vessel.annealing.workspace import BALLAST_PRICE, TERMINAL_ASHORE_PRICE, Workspace
from portcall.policies.stowage.vessel.audit import audit_loading, ship_faults, stack_faults
from portcall.policies.stowage.vessel.blocks import BlockStowage
from portcall.policies.stowage.vessel.costs import TERMINAL_COSTS, cost_of
from portcall.policies.stowage.vessel.problem import (
    BENCHMARK,
    TERMINAL,
    Container,
    LoadingPlan,
    LoadingProblem,
    StowageRules,
)
from portcall.policies.stowage.vessel.profile import Bay, HydrostaticRow, Slot, Stack, Tank, Vessel
from portcall.policies.stowage.vessel.stability import stability_of
from portcall.scenarios.readers.vessels.benchmark_files import read_benchmark_load_list, read_profile
from portcall.scenarios.readers.vessels.vessel_files import read_vessel

LIMITS = ("displacement", "trim", "list", "GM", "shear", "bending")
ROUTE = list("ABCDE")
seeds = st.integers(0, 10**6)


def random_vessel(rng, places, most_tiers):
    """A barge of three bays, on which each limit binds now and then."""
    stacks = []
    for bay, row, on_deck in places:
        tiers, first = int(rng.integers(1, most_tiers + 1)), most_tiers * on_deck
        plugs = tuple(rng.choice(3, tiers, p=(0.5, 0.25, 0.25)).tolist())
        limits = tiers * rng.uniform(2.6, 3.1), tiers * rng.uniform(15, 30), tiers * rng.uniform(20, 35)
        first_45 = first + int(rng.integers(tiers)) if on_deck else None
        stacks.append(
            Stack(bay, row, on_deck, row // 2, 2.5 * row - 2, 1 + 2.7 * first, first, plugs, *limits, first_45)
        )
    light_t, play = 40.0 * len(places), rng.uniform(0.1, 1)
    rows_t = (2.9 * light_t, 3.3 * light_t, rng.uniform(3.5, 6) * light_t)
    shear_t, bending_tm = rng.uniform(0.1, 0.8) * light_t, rng.uniform(1, 8) * light_t
    bays = [
        Bay(lcg_m, light_t, 4, tuple(own / 3 for own in rows_t), -shear_t, shear_t, bending_tm)
        for lcg_m in (14, 0, -14)
    ]
    table = [
        HydrostaticRow(own, -play * (1 + at), play, 6.5 - at * rng.uniform(0.5, 1)) for at, own in enumerate(rows_t)
    ]
    tanks = Tank(light_t / 4, 7, -3, 0, 1, ((0, 1), (1, 1))), Tank(light_t / 4, -14, 3, 0, 2, ((2, 1),))
    return Vessel("barge", tuple(bays), tuple(stacks), tuple(table), tanks, rng.uniform(0.05, 0.5))


def random_box(rng, slot=None, length_ft=None):
    length_ft = length_ft or int(rng.choice((20, 40, 45), p=(0.5, 0.4, 0.1)))
    return Container(
        length_ft, rng.uniform(2, 28), int(rng.integers(1, 5)), rng.random() < 0.4, rng.random() < 0.2, slot
    )


def random_arrival(rng, vessel):
    """With no regard for the rules, so that it has lone boxes, gaps and every other fault."""
    for stack in vessel.stacks:
        for tier in stack.tiers[: max(rng.integers(-2, len(stack.plugs)), 0)]:
            halves = ((), (1,), (2,), (1, 2), None)[rng.choice(5, p=(0.05, 0.1, 0.1, 0.35, 0.4))]
            for half in (1,) if halves is None else halves:
                yield random_box(rng, Slot(stack.bay, stack.row, tier, half), 40 if halves is None else 20)


def random_problem(seed, places=None, most_tiers=4, boxes=None, **fixed):
    rng = np.random.default_rng(seed)
    vessel = random_vessel(rng, places or list(product(range(3), range(3), (False, True))), most_tiers)
    cargo = [*random_arrival(rng, vessel), *(random_box(rng) for _ in range(boxes or rng.integers(50)))]
    flags = ("heavy_below", "pairs_only", "as_benchmark", "uses_ballast", "keeps_room")
    rules = StowageRules(
        objective=(BENCHMARK, TERMINAL)[rng.integers(2)],
        min_gm_m=(None, 0.15, 1.0)[rng.integers(3)],
        cranes=int(rng.integers(1, 4)),
        **{name: bool(rng.integers(2)) for name in flags},
    )
    return LoadingProblem(vessel, [cargo[at] for at in rng.permutation(len(cargo))], ROUTE, replace(rules, **fixed))


def slots_for(vessel, box):
    return [Slot(*cell, half) for cell in vessel.stack_at for half in ((1, 2) if box.length_ft == 20 else (1,))]


def passes_audit(plan):
    try:
        audit_loading(plan)
    except PolicyError:
        return False
    return True


def searched_cost(plan):
    """What the planner lowers: a terminal's cargo comes before its moves, and ballast has a token price."""
    dearer = (TERMINAL_ASHORE_PRICE - TERMINAL_COSTS.ashore) * (plan.problem.rules.objective == TERMINAL)
    return cost_of(plan) + dearer * plan.slots.count(None) + BALLAST_PRICE * sum(plan.ballast_t)


@pytest.mark.slow
@pytest.mark.parametrize("objective", [BENCHMARK, TERMINAL])
def test_it_finds_the_optimum_of_tiny_vessels(objective):
    places, compared = [(0, 0, False), (0, 1, True), (2, 2, False)], 0
    for seed in range(30):
        problem = random_problem(seed, places, 2, 3, objective=objective, uses_ballast=False, keeps_room=False)
        options = [[box.slot] if box.slot else [None, *slots_for(problem.vessel, box)] for box in problem.containers]
        plans = (LoadingPlan(problem, slots) for slots in product(*options))
        if costs := [searched_cost(plan) for plan in plans if passes_audit(plan) and not ship_faults(plan)]:
            plan = VesselAnneal().load(problem, Budget(effort=0.1))
            assert not ship_faults(plan), seed
            assert searched_cost(plan) == pytest.approx(min(costs), abs=1e-6), seed
            compared += 1
    assert compared >= 15


@pytest.mark.slow
@given(seeds)
@settings(max_examples=150)
def test_its_plans_pass_the_audit_and_keep_the_limits_that_the_ship_came_within(seed):
    problem = random_problem(seed)
    plan = VesselAnneal().load(problem, Budget(seed=seed, effort=0.01))
    audit_loading(plan)
    assert ship_faults(problem.arrival()) or not ship_faults(plan)


@pytest.mark.slow
@given(seeds)
@settings(max_examples=100)
def test_the_running_cost_and_excess_are_those_of_the_plan(seed):
    work, dice = Workspace(random_problem(seed, keeps_room=False)), dice_from(seed)
    for heat in (3000.0, 30.0):
        run(work.ship, work.stow, work.choices, work.best, 2000, heat, Fining(50, 1.1, 0.9, 0.01, 1.0), dice)
        cost, excess = float(work.totals["cost"]), work.stow.excess[0].copy()
        plan = work.plan()
        audit_loading(plan)
        assert cost == pytest.approx(searched_cost(plan), abs=1e-6)
        broken = [limit for limit, own in zip(LIMITS, excess, strict=True) if own > 1e-6]
        if work.ship.terms[["least_t", "most_t"]].item() == tuple(work.ship.table[[0, -1], 0]):
            assert broken == ship_faults(plan)


@given(seeds)
@settings(max_examples=12)
def test_a_terminal_leaves_no_box_ashore_that_could_be_loaded(seed):
    places = list(product((0, 2), range(2), (False, True)))
    problem = random_problem(seed, places, 3, 20, objective=TERMINAL)
    plan = VesselAnneal().load(problem, Budget(effort=1e-4))
    for index in (index for index, slot in enumerate(plan.slots) if slot is None):
        for slot in slots_for(problem.vessel, problem.containers[index]):
            fuller = replace(plan, slots=[*plan.slots[:index], slot, *plan.slots[index + 1 :]])
            assert not passes_audit(fuller) or ship_faults(fuller)


def test_a_box_is_loaded_though_its_hatch_costs_more_than_leaving_it():
    ship = read_vessel("feeder-1000")
    hold = next(stack for stack in ship.stacks if not stack.on_deck)
    deck = replace(hold, on_deck=True, first_tier=20, plugs=(0,) * 20, max_height_m=60)
    aboard = [Container(40, 2, 1, slot=Slot(deck.bay, deck.row, tier)) for tier in deck.tiers]
    problem = LoadingProblem(replace(ship, stacks=(hold, deck), max_tcg_m=9), [Container(40, 9, 1), *aboard], ROUTE)
    plan = VesselAnneal().load(problem, Budget(effort=0.01))
    assert plan.slots[0] and cost_of(plan) > cost_of(problem.arrival())


def test_a_ship_that_cannot_be_trimmed_still_takes_its_cargo():
    ship = read_vessel("feeder-1000")
    ship = replace(ship, hydrostatics=tuple(row._replace(min_lcg_m=40, max_lcg_m=41) for row in ship.hydrostatics))
    plan = VesselAnneal().load(LoadingProblem(ship, [Container(40, 12, 1)] * 100, ROUTE), Budget(effort=0.05))
    assert "trim" in ship_faults(plan) and None not in plan.slots and not stack_faults(plan)


def test_ballast_lets_on_cargo_that_the_floor_on_gm_shuts_out():
    problem = LoadingProblem(
        read_vessel("feeder-1000"), [Container(40, 20, 1)] * 420, ROUTE, StowageRules(min_gm_m=1.0)
    )
    without, ballasted = (
        VesselAnneal().load(replace(problem, rules=replace(problem.rules, uses_ballast=uses)), Budget(effort=0.1))
        for uses in (False, True)
    )
    assert not ship_faults(without) and not ship_faults(ballasted)
    assert stability_of(without).gm_m == pytest.approx(1.0, abs=0.05)
    assert ballasted.slots.count(None) < without.slots.count(None)


@pytest.mark.parametrize("method", [VesselAnneal, BlockStowage])
@pytest.mark.parametrize("keeps_room", [False, True])
def test_a_ship_loaded_to_its_floor_on_gm_sails_upright(method, keeps_room):
    rng = np.random.default_rng(1)
    boxes = [Container(40, rng.uniform(15, 28), int(rng.integers(1, 5))) for _ in range(420)]
    problem = LoadingProblem(read_vessel("feeder-1000"), boxes, ROUTE, StowageRules(keeps_room=keeps_room))
    plan = method().load(problem, Budget(effort=0.1))
    found = stability_of(plan)
    assert not ship_faults(plan) and found.gm_m < 0.5 and abs(found.list_deg) < 2.001


@pytest.mark.slow
@given(seeds)
@settings(max_examples=100)
def test_the_search_takes_up_the_block_rules_plan_box_for_box(seed):
    work = Workspace(random_problem(seed))
    plan = BlockStowage().load(work.problem, Budget())
    work.restore(work.saved_from(plan))
    assert work.plan().slots == plan.slots
    assert sum(work.plan().ballast_t) == pytest.approx(sum(plan.ballast_t))


def test_the_seed_fixes_the_plan():
    problem = random_problem(3, boxes=30)
    first, again, other = (VesselAnneal().load(problem, Budget(seed=seed, effort=0.01)) for seed in (1, 1, 2))
    assert (first.slots, first.ballast_t) == (again.slots, again.ballast_t)
    assert first.slots != other.slots


@pytest.mark.parametrize("budget", [Budget(0.0), Budget(effort=0.0)])
def test_it_gives_a_plan_with_no_time_no_cargo_or_no_stacks(budget):
    problem = random_problem(3, boxes=30)
    loose = [box for box in problem.containers if not box.slot]
    bare = replace(problem, vessel=replace(problem.vessel, stacks=()), containers=loose)
    for own in (problem, replace(problem, containers=[]), bare):
        audit_loading(VesselAnneal().load(own, budget))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "published"), [("VSLow1", 34_023), ("VLLow2", 400_454)])
def test_it_beats_published_plans(data, name, published):
    """The second must leave cargo ashore, as its whole load is a displacement that the limits shut out."""
    vessel = read_profile(data / f"vessels/profiles/vessel_{name[1]}.txt")
    problem = read_benchmark_load_list(data / f"vessels/loadlists/{name}.txt", vessel)
    plan = VesselAnneal().load(problem, Budget(effort=0.2))
    audit_loading(plan)
    assert not ship_faults(plan) and cost_of(plan) < 0.75 * published
