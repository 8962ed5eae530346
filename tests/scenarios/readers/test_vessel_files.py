"""Vessel files, generated ships, and the block rule that loads them."""

from dataclasses import replace

import numpy as np
import pytest
import tomlkit

from portcall.policies import Budget, InputError
from portcall.policies.stowage import BlockStowage, LoadingProblem, ship_faults
from portcall.policies.stowage.vessel.costs import terminal_counts
from portcall.policies.stowage.vessel.problem import Container, StowageRules
from portcall.policies.stowage.vessel.stability import stability_of
from portcall.scenarios.readers.vessels.benchmark_files import read_benchmark_load_list
from portcall.scenarios.readers.vessels.vessel_files import VESSELS, read_vessel
from portcall.scenarios.world.vessels.building import keys_of
from portcall.sim.agents.asking import load_vessel


@pytest.fixture
def written(tmp_path):
    def read(**keys):
        (tmp_path / "ship.toml").write_text(tomlkit.dumps(keys))
        return read_vessel(tmp_path / "ship.toml")

    return read


def stowed(vessel, teu, tonnes_a_teu, ports=1, **rules):
    luck = np.random.default_rng(1)
    sizes = luck.choice([20, 40], int(teu / 1.6), p=[0.4, 0.6]).tolist()
    boxes = [
        Container(feet, min(tonnes_a_teu * feet / 20 * luck.uniform(0.4, 1.6), 30), 1 + at % ports, False, at % 19 == 0)
        for at, feet in enumerate(sizes)
    ]
    problem = LoadingProblem(vessel, boxes, list("ABCDE"), StowageRules(**{"uses_ballast": True, **rules}))
    return load_vessel(BlockStowage(), problem, Budget())


def teu_of(plan):
    return sum(box.length_ft // 20 for box, slot in zip(plan.problem.containers, plan.slots, strict=True) if slot)


@pytest.mark.slow
@pytest.mark.parametrize("teu", [300, *VESSELS.values(), 24_000])
def test_a_generated_ship_sails_empty_and_full(written, teu):
    vessel = written(teu=teu)
    assert vessel.is_approximate and vessel.teu == pytest.approx(teu, rel=0.05)
    empty, full = stowed(vessel, 0, 0), stowed(vessel, vessel.teu, 7)
    assert ship_faults(empty) == ship_faults(full) == []
    assert teu_of(full) > 0.95 * vessel.teu


def test_a_generated_ship_carries_fewer_heavy_boxes_as_real_ones_do():
    """Ships are sold with an intake at 14 t a TEU, which is commonly 65% to 85% of the nominal one."""
    vessel = read_vessel("feeder-2500")
    problem = LoadingProblem(vessel, [Container(20, 14, 1)] * vessel.teu, ["A", "B"], StowageRules(uses_ballast=True))
    plan = load_vessel(BlockStowage(), problem, Budget())
    assert ship_faults(plan) == [] and 0.65 < teu_of(plan) / vessel.teu < 0.85


def test_the_estimated_table_agrees_with_itself(written):
    vessel = written(length_m=200, beam_m=32, depth_m=17, draught_m=11, block_coefficient=0.65, reefer_plugs=321)
    assert vessel.hydrostatics[-1].displacement_t == pytest.approx(1.025 * 0.65 * 200 * 32 * 11)
    assert np.sum([bay.buoyancy_t for bay in vessel.bays], 0) == pytest.approx([row[0] for row in vessel.hydrostatics])
    assert sum(sum(stack.plugs) for stack in vessel.stacks) == 321
    assert max(abs(stack.tcg_m) for stack in vessel.stacks) + 1.22 <= 16


def test_the_rule_keeps_ports_apart_where_there_is_room():
    plan = stowed(read_vessel("feeder-2500"), 1700, 11, ports=4)
    counts = terminal_counts(plan)
    assert (counts.ashore, counts.restows_ahead, ship_faults(plan)) == (0, 0, [])


def test_the_rule_leaves_boxes_ashore_to_keep_its_gm():
    vessel = read_vessel("feeder-1000")
    plans = [stowed(vessel, 900, 12, uses_ballast=False, min_gm_m=gm_m) for gm_m in (0.15, 1)]
    assert [stability_of(plan).gm_m for plan in plans] == pytest.approx([0.2, 1.05], abs=0.05)
    assert teu_of(plans[0]) > teu_of(plans[1])


def test_a_written_profile_is_the_same_ship(written):
    vessel = read_vessel("feeder-1000")
    again = written(**keys_of(vessel))
    assert not again.is_approximate
    assert [getattr(again, part) == getattr(vessel, part) for part in ("bays", "stacks", "tanks")] == [True] * 3


def test_the_rule_keeps_the_benchmarks_rules_on_a_real_ship(data, written):
    vessel = read_vessel(data / "vessels/profiles/vessel_S.txt")
    assert written(**keys_of(vessel)).stacks == vessel.stacks
    problem = read_benchmark_load_list(data / "vessels/loadlists/VSLow1.txt", vessel)
    plan = load_vessel(BlockStowage(), replace(problem, rules=replace(problem.rules, uses_ballast=True)), Budget())
    assert ship_faults(plan) == []


def bays(*stacks):
    return [{"lcg_m": lcg_m, "stacks": list(stacks)} for lcg_m in (30, 10, -10, -30)]


HULL, HOLD = {"length_m": 80, "beam_m": 14}, {"rows": [0, 1], "tiers": 2, "floor_m": 1}
ROW = {"displacement_t": 900, "min_lcg_m": -1, "max_lcg_m": 1, "km_m": 9}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"name": "x"}, "needs teu, or both length_m and beam_m"),
        ({"format": 2, "teu": 900}, "format 1, not 2"),
        ({"teu": 900, "beam": 20}, "Did you mean 'beam_m'"),
        ({"teu": 900, "depth_m": 9, "draught_m": 10}, "draught_m: It must be less than the depth"),
        ({"length_m": 400, "beam_m": 20}, "4 to 10 beams"),
        (HULL | {"teu": 9000}, "teu: The nearest that this hull holds"),
        ({"teu": 900, "lightship_t": 50}, "lightship_t: It must be 15% to 70%"),
        ({"teu": 900, "reefer_plugs": 5000}, "reefer_plugs: The deck has room for"),
        (HULL | {"bays": bays(HOLD, HOLD)}, r"bays\[1\].stacks: Row 0 is listed twice in the hold"),
        (HULL | {"bays": bays(HOLD)[::-1]}, r"bays\[2\].lcg_m: .* from the bow"),
        (HULL | {"bays": bays(HOLD | {"plugs": [1, 1, 1]})}, r"bays\[1\].stacks\[1\].plugs: It lists 3 cells"),
        (HULL | {"bays": bays(HOLD, HOLD | {"on_deck": True, "first_tier": 1})}, "below its hold's top tier"),
        ({"teu": 2000, "bays": bays(HOLD)}, "must cover the hull"),
        ({"bays": bays(HOLD), "hydrostatics": [ROW, ROW]}, "rising displacement_t"),
        (
            {"bays": bays(HOLD), "hydrostatics": [ROW, ROW | {"displacement_t": 999}]},
            r"bays\[1\].lightship_t: It is missing",
        ),
        ({"teu": 900, "tanks": [{"capacity_t": 9, "bays": [3], "vcg_empty_m": 0, "vcg_full_m": 1}]}, "lists no bay 3"),
    ],
)
def test_a_fault_is_named_with_its_file(written, keys, message):
    with pytest.raises(InputError, match=f"ship.toml: .*{message}"):
        written(**keys)


def test_a_slip_in_a_bundled_name_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'feeder-2500'"):
        read_vessel("feeder2500")
