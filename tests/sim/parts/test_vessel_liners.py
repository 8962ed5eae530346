"""Services with real vessels, worked on paper."""

import pytest
import tomlkit

from helpers import assert_same_study, kpi, listed
from portcall.policies import InputError, PolicyError
from portcall.policies.stowage import BlockStowage, LoadingPlan, Slot
from portcall.reports import write_report
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import load_study, run_study, save_study
from portcall.sim.parts import vessel_stowage

pytestmark = pytest.mark.slow

HOLD, DECK = {"rows": [0], "tiers": 2, "floor_m": 1}, {"rows": [0], "tiers": 2, "floor_m": 7, "on_deck": True}


def barge(most_t=9000, bays=(1,)):
    """Only its cells and its displacement limit it. These bays have two cells below and two on deck."""
    table = [{"displacement_t": t, "min_lcg_m": -9, "max_lcg_m": 9, "km_m": 20} for t in (500, most_t)]
    bay = {
        "lightship_t": 200,
        "lightship_vcg_m": 3,
        "buoyancy_t": [100, most_t / 5],
        "max_shear_t": 1e4,
        "max_bending_tm": 1e6,
    }
    return {
        "hydrostatics": table,
        "bays": [bay | {"lcg_m": 28 - 14 * at, "stacks": [HOLD, DECK] * (at in bays)} for at in range(5)],
    }


def triangle(boxes, **changes):
    """One ship every 96 h, 40 ft boxes of 10 t, and one crane that makes a move an hour."""
    mix = {"share_20ft": 0, "high_cubes": 0, "reefers": 0, "empties": 0, "weight_40ft_t": 10}
    service = {"rotation": ["A", "B", "C"], "every_h": 96, "ships": 1, "speed_kn": 10, "vessel": barge(), "mix": mix}
    return Scenario(
        run={"days": 12, "warmup_days": 0, "replications": 1, "stowage": ["blocks"]},
        berths={port.lower(): {"port": port} for port in "ABC"},
        sea=[{"between": list(pair), "distance_nm": 20} for pair in ("AB", "BC")],
        services={"line": service | {"boxes": boxes, "boxes_cv": 0, "moves_per_h": 1, "cranes": 1}},
    ).changed({key.replace("line.", "services.line."): value for key, value in changes.items()})


class NearestFirst:
    """Fills the lowest free cells with the boxes that leave first, and never looks at the ship's limits."""

    def load(self, problem, budget):
        slots = [box.slot for box in problem.containers]
        cells = [Slot(stack.bay, stack.row, tier) for stack in problem.vessel.stacks for tier in stack.tiers]
        new = sorted((box.discharge, at) for at, box in enumerate(problem.containers) if not box.slot)
        for (_, at), cell in zip(new, [cell for cell in cells if cell not in slots], strict=False):
            slots[at] = cell
        return LoadingPlan(problem, slots)


def first_voyage(study, *columns):
    calls = study.calls.query("voyage == 1").assign(stay_h=lambda own: own.departed_h - own.berthed_h)
    return [calls[column].round(6).tolist() for column in columns]


def test_restows_in_a_stack_and_on_a_cover_come_off_and_go_back():
    """At B, one box for C stands on the box for B, and two stand on its cover. They go back from the bottom."""
    study = run_study(triangle({"A": {"B": 1, "C": 3}}), stowage=[NearestFirst])
    found = first_voyage(study, "moves", "rehandles", "hatch_rehandles", "hatch_covers", "stay_h")
    assert found == [[4, 7, 3], [0, 3, 0], [0, 2, 0], [1, 1, 1], [8, 11, 7]]
    assert kpi(run_study(triangle({"A": {"B": 1, "C": 3}})), "rehandles")["mean"] == 0


def test_loading_under_a_cover_lifts_what_stands_on_it():
    class DeckFirst:
        def load(self, problem, budget):
            tier = {"A": 3, "B": 0}.get(problem.route[0])
            return LoadingPlan(problem, [box.slot or Slot(1, 0, tier) for box in problem.containers])

    study = run_study(triangle({"A": {"C": 1}, "B": {"C": 1}}, **{"line.hatch_cover_moves": 5}), stowage=[DeckFirst])
    assert first_voyage(study, "hatch_rehandles", "hatch_covers", "stay_h") == [[0, 1, 0], [0, 1, 1], [1, 8, 7]]


@pytest.mark.parametrize(("bays", "stay_h"), [((1, 3), 8), ((1, 2), 16)])
def test_two_cranes_halve_the_time_unless_their_bays_are_adjacent(bays, stay_h):
    changes = {"line.vessel": barge(bays=bays), "line.cranes": 2, "line.moves_per_h": 2}
    assert first_voyage(run_study(triangle({"A": {"B": 8}}, **changes)), "stay_h") == [[stay_h, stay_h, 0]]


@pytest.mark.parametrize("policy", ["blocks", "anneal", NearestFirst])
def test_boxes_over_the_deadweight_are_rolled_whatever_the_policy(policy):
    study = run_study(triangle({"A": {"B": 3}}, **{"line.vessel": barge(most_t=1025)}), stowage=[policy])
    at_a = study.calls.query("port == 'A'")
    assert (at_a.loaded_boxes.tolist(), at_a.rolled_boxes.tolist()) == ([2, 2, 2], [1, 2, 3])
    assert kpi(study, "sailed_outside_limits")["mean"] == 0
    assert any("room for at most 2" in warning for warning in study.warnings)


def test_a_restow_goes_back_before_a_booking_is_taken():
    """The ship bears three boxes. At B the policy would put the two restows on top, where they are shut out."""

    class NewestFirst(NearestFirst):
        def load(self, problem, budget):
            plan = super().load(problem, budget)
            if problem.route[0] != "B":
                return plan
            slots = [None] * 2 + plan.slots[: len(plan.slots) - 2]
            return LoadingPlan(problem, slots) if len(slots) == 4 else plan

    scenario = triangle({"A": {"B": 1, "C": 2}, "B": {"A": 2}}, **{"line.vessel": barge(most_t=1035)})
    found = first_voyage(run_study(scenario, stowage=[NewestFirst]), "discharged_boxes")
    assert found == [[0, 1, 2]]


def test_a_ship_that_cannot_be_made_safe_is_reported():
    study = run_study(triangle({"A": {"B": 1}}, **{"line.min_gm_m": 10, "line.vessel": {"file": "x", "teu": 300}}))
    assert kpi(study, "sailed_outside_limits")["mean"] == 1
    assert any("100.0% of vessels' departures break a limit" in warning for warning in study.warnings)


def test_shared_cranes_take_over_the_moves_and_the_covers():
    cranes = {"count": 1, "rate_per_h": {"boxes": 4}, "berths": ["a"]}
    study = run_study(triangle({"A": {"B": 4}}, **{"cranes.gantry": cranes}))
    assert first_voyage(study, "stay_h") == [pytest.approx([2, 8, 0])]


def test_on_a_quay_the_ship_is_as_long_as_its_vessel():
    """A ship of 100 m lies there until hour 5. The smaller vessel fits beside it, and the larger does not."""
    changes = {"berths.a": None, "quays.a": {"port": "A", "length_m": 260, "clearance_m": 10}, "line.at_h": 1}
    changes |= {"ships.tramp": listed([0], [5], port="A", length_m=100), "line.vessel": "feeder-1000"}
    grid = {"vary": {"services": {"line": {"vessel": ["feeder-1000", "feeder-2500"]}}}}
    calls = run_study(triangle({"A": {"B": 2}}, **changes | grid)).calls.query("voyage == 1 and port == 'A'")
    assert (calls.length_m.tolist(), calls.wait_h.tolist()) == ([147, 207], [0, 4])


def test_growth_fills_the_ship():
    study = run_study(triangle({"A": {"B": 2}}, vary={"traffic_scale": [1, 2, 3]}))
    found = [[kpi(study, name, at)["mean"] for name in ("loaded_boxes", "rolled_boxes")] for at in range(3)]
    assert found == [[6, 0], [12, 0], [12, 2 + 4 + 6]]


def test_a_study_reopens_without_its_vessel_file(tmp_path):
    keys = triangle({"A": {"B": 3}}).to_dict()
    keys["services"]["line"]["vessel"] = "barge.toml"
    keys["what_if"] = {"feeder": {"services": {"line": {"vessel": "feeder-1000"}}}}
    (tmp_path / "barge.toml").write_text(tomlkit.dumps(barge()))
    (tmp_path / "port.toml").write_text(tomlkit.dumps(keys))
    study = run_study(load_scenario(tmp_path / "port.toml"))
    save_study(study, tmp_path / "study")
    (tmp_path / "barge.toml").unlink()
    again = load_study(tmp_path / "study")
    assert_same_study(study, run_study(again.scenario))
    write_report(again, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "Its hydrostatics are those of its file" in page and "hydrostatics are approximate" in page


def test_policies_meet_the_same_boxes_of_the_stated_mix():
    seen = {}

    class Watching(BlockStowage):
        def __init__(self, name, is_idle):
            self.name, self.is_idle = name, is_idle

        def load(self, problem, budget):
            seen.setdefault(self.name, {}).update({box.number: box[:2] + box[3:5] for box in problem.containers})
            return problem.arrival() if self.is_idle else super().load(problem, budget)

    scenario = load_scenario("vessel-loop").changed({"run.days": 14, "run.warmup_days": 0})
    run_study(scenario, stowage=[Watching("busy", False), Watching("idle", True)], replications=1, jobs=1)
    both = seen["busy"].keys() & seen["idle"].keys()
    assert len(both) > 4000 and all(seen["busy"][number] == seen["idle"][number] for number in both)
    boxes = list(seen["busy"].values())
    shares = [sum(map(test, boxes)) / len(boxes) for test in (lambda b: b[0] == 20, lambda b: b[3], lambda b: b[1] < 4)]
    assert shares == pytest.approx([0.35, 0.1, 0.2], abs=0.025)


def test_the_rule_finds_room_for_45_ft_boxes_in_a_half_empty_ship():
    """They fit only from the third deck tier up."""
    mix = {"line.vessel": "feeder-2500", "line.mix.share_45ft": 0.1, "line.moves_per_h": 50, "line.boxes.A.B": 300}
    assert kpi(run_study(triangle({"A": {"B": 1}}, **mix)), "rolled_boxes")["mean"] == 0


def test_the_audit_finds_a_lost_box(monkeypatch):
    discharge = vessel_stowage.discharge
    monkeypatch.setattr(vessel_stowage, "discharge", lambda plan: discharge(plan)._replace(aboard=[]))
    with pytest.raises(PolicyError, match="a box was lost"):
        run_study(triangle({"A": {"C": 2}}), jobs=1)


def test_an_illegal_plan_names_the_policy():
    class Floating:
        def load(self, problem, budget):
            return LoadingPlan(problem, [Slot(1, 0, 1)])

    with pytest.raises(PolicyError, match="stowage policy 'Floating': It made a plan with a box with nothing under it"):
        run_study(triangle({"A": {"B": 1}}), stowage=[Floating])


SIMPLE = {"rotation": ["A", "B"], "stacks": 2, "tiers": 2, "boxes": {"A": {"B": 3}}, "boxes_cv": 0, "moves_per_h": 1}


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        ("beam", "service 'line' names a vessel. The stowage policy 'beam' is only for the simple ship"),
        ("blocks", "service 'old' has the simple ship. The stowage policy 'blocks' is only for real vessels"),
        (NearestFirst, "service 'old' has the simple ship. .*'NearestFirst': It needs place"),
    ],
)
def test_a_policy_must_suit_every_ship(policy, message):
    with pytest.raises(InputError, match=message):
        run_study(triangle({"A": {"B": 1}}, **{"services.old": SIMPLE}), stowage=[policy])


def test_anneal_serves_both_kinds_of_ship_in_one_run():
    calls = run_study(triangle({"A": {"B": 1}}, **{"services.old": SIMPLE}), stowage=["anneal"]).calls
    assert calls.query("voyage == 1 and port == 'B'").groupby("ship_class").moves.sum().to_dict() == {
        "line": 1,
        "old": 3,
    }


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"line.stacks": 3}, "stacks: It describes the simple ship"),
        ({"services.old": SIMPLE | {"cranes": 2}}, "cranes: It needs a real vessel"),
        ({"line.vessel": "nowhere.toml"}, "services.line.vessel: nowhere.toml: There is no such file"),
        ({"line.mix.reefers": 0.1}, "mix.reefers: The vessel has no plugs"),
        ({"line.mix.share_45ft": 0.1}, "no room for 45 ft boxes"),
        ({"line.mix.weight_40ft_t": 22_000}, "Give tonnes"),
        ({"line.boxes.A.B": 500}, "puts 500 on a ship with room for about 4"),
        ({"berths.b.length_m": 60}, "services.line"),
    ],
)
def test_a_fault_in_the_service_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        triangle({"A": {"B": 1}}, **changes)


def test_the_planner_needs_fewer_restows_than_the_rule():
    scenario = load_scenario("vessel-loop").changed({"run.days": 42, "run.warmup_days": 0})
    rule, planner = (
        run_study(scenario, stowage=[name], replications=1, jobs=1).calls.rehandles.sum()
        for name in ("blocks", "anneal")
    )
    assert planner < rule / 2
