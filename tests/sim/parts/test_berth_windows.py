"""Berth windows, their template and the policy that serves them."""

from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest

from helpers import exponential, kpi, listed, port_with
from portcall.policies.errors import InputError
from portcall.scenarios import Scenario, load_scenario
from portcall.sim import run_study
from portcall.sim.engine.case import Case

WEEKS = {"days": 21, "warmup_days": 7, "replications": 1}
ONCE = {"days": 7, "warmup_days": 0, "replications": 1}
PIER = {"berths": {"pier": {}}}


def service(at_h, handling_h, length_m=100, window=None, every_h=168, **keys):
    timetable = {"every_h": every_h, "at_h": [at_h]}
    return {"timetable": timetable, "handling_h": handling_h, "length_m": length_m, "window": window or {}, **keys}


def quay(length_m, **keys):
    return {"quays": {"main": {"length_m": length_m, **keys}}}


def berthings(ships, policy="windows", port=PIER, **keys):
    calls = run_study(Scenario(run=ONCE, ships=ships, **port, **keys), [policy]).calls
    return dict(zip(calls.ship_class, calls.berthed_h.round(2), strict=True))


def template(ships, port, **keys):
    return Case.of("base", Scenario(run=WEEKS, ships=ships, **port, **keys)).berth_template


def random_terminal(seed, on_quay):
    """Windows are thrown at the week, and kept where they overlap no other. The scenario is not told their places."""
    rng, kept = np.random.default_rng(seed), []
    clearance_m, changeover_h = int(rng.choice([0, 20])), int(rng.choice([0, 2]))
    for _ in range(400):
        at_h, hours, length_m = int(rng.integers(168)), int(rng.integers(8, 45)), 10 * int(rng.integers(12, 40))
        from_m, width_m = (
            (10 * int(rng.integers(81 - length_m // 10)), length_m) if on_quay else (100 * int(rng.integers(3)), 50)
        )
        held = {(at_h + hour) % 168 for hour in range(hours + changeover_h)}
        span = set(range(from_m, from_m + width_m + clearance_m))
        if len(kept) < 20 and not any(held & other and span & beside for other, beside, _ in kept):
            kept.append((held, span, service(at_h, hours, length_m, notice_h=int(rng.choice([0, 48])))))
    berths = {"berths": {"pier": {"count": 3, "changeover_h": changeover_h}}}
    port = quay(800, clearance_m=clearance_m, changeover_h=changeover_h) if on_quay else berths
    return {f"s{at}": ships for at, (_, _, ships) in enumerate(kept)}, port


@pytest.mark.slow
@pytest.mark.parametrize("on_quay", [True, False])
def test_ships_on_time_never_wait_in_a_feasible_template(on_quay):
    waited_under_fcfs = 0
    for seed in range(15):
        ships, port = random_terminal(seed, on_quay)
        study = run_study(Scenario(run=WEEKS, ships=ships, **port), ["fcfs", "windows"], jobs=1)
        assert kpi(study, "max_wait_h", 1)["mean"] == 0, seed
        assert kpi(study, "left_on_time", 1)["mean"] == 1
        waited_under_fcfs += kpi(study, "max_wait_h")["mean"] > 0
    assert waited_under_fcfs or not on_quay  # Berths that are alike need no planning.


@pytest.mark.slow
@pytest.mark.parametrize("on_quay", [True, False])
def test_punctual_ships_wait_less_than_under_fcfs(on_quay):
    for seed in range(3):
        ships, port = random_terminal(seed, on_quay)
        late = {"lateness_h": {"dist": "lognormal", "mean": 8, "cv": 1.6}, "window": {"grace_h": 4}}
        scenario = Scenario(
            run=WEEKS | {"days": 70, "replications": 3}, ships={n: s | late for n, s in ships.items()}, **port
        )
        study = run_study(scenario, ["fcfs", "windows"], jobs=1)
        calls = study.calls
        due_h = calls.ship_class.map({name: own["timetable"]["at_h"][0] for name, own in ships.items()}).astype(float)
        waits_h = calls[(calls.arrived_h - due_h) % 168 <= 4].groupby("policy").wait_h.mean()
        assert waits_h["windows"] < waits_h["fcfs"]
        assert calls.departed_h.notna().all()


@pytest.mark.slow
def test_a_template_is_found_just_where_brute_force_finds_one():
    rng, outcomes = np.random.default_rng(1), set()
    for _ in range(60):
        rows = [(int(rng.integers(12)), int(rng.integers(2, 7)), int(rng.integers(1, 4))) for _ in range(6)]
        hours = [{(at + hour) % 12 for hour in range(lasts)} for at, lasts, _ in rows]
        meetings = [(a, b) for a, b in combinations(range(6), 2) if hours[a] & hours[b]]
        fits = any(
            all(at[a] + rows[a][2] <= at[b] or at[b] + rows[b][2] <= at[a] for a, b in meetings)
            for at in product(*(range(7 - length) for _, _, length in rows))
        )
        ships = {f"s{n}": service(at, lasts, 100 * length, every_h=12) for n, (at, lasts, length) in enumerate(rows)}
        assert (not template(ships, quay(600)).clashes) == fits, rows
        outcomes.add(fits)
    assert outcomes == {True, False}


def test_a_late_ship_takes_a_gap_only_if_it_leaves_before_the_next_window():
    ships = {"late": service(0, 10, lateness_h=8), "next": service(15, 10)}
    assert berthings(ships, "fcfs") == {"late": 8, "next": 18}
    assert berthings(ships) == {"late": 25, "next": 15}
    assert berthings(ships | {"late": service(0, 10, lateness_h=5)}) == {"late": 5, "next": 15}


@pytest.mark.parametrize(("notice_h", "berthed_h"), [(0, 13), (5, 8), (48, 6)])
def test_room_is_kept_until_its_ship_is_known_to_be_late(notice_h, berthed_h):
    ships = {
        "liner": service(10, 10, window={"grace_h": 3}, lateness_h=40, notice_h=notice_h),
        "tramp": listed([6], [10]),
    }
    assert berthings(ships) == {"tramp": berthed_h, "liner": 50}


def test_a_ship_that_no_gap_fits_goes_ahead_in_the_end():
    ships = {"shuttle": service(0, 10, every_h=12), "tramp": listed([1], [20])}
    assert berthings(ships)["tramp"] == 106
    assert berthings(ships, planning={"windows_yield_after_h": 5})["tramp"] == 10


def test_a_window_is_moved_for_a_late_ship_unless_its_place_is_agreed():
    port = {"berths": {"long": {}, "short": {"length_m": 150}}}
    tramp = {"tramp": listed([5], [20], length_m=300)}
    assert berthings({"liner": service(10, 10)} | tramp, port=port) == {"tramp": 5, "liner": 10}
    assert berthings({"liner": service(10, 10, window={"berth": "long"})} | tramp, port=port) == {
        "tramp": 20,
        "liner": 10,
    }


def test_an_early_ship_berths_only_where_it_harms_no_window():
    early = {"early": service(20, 10, lateness_h=-12)}
    assert berthings(early) == {"early": 8}
    assert berthings(early | {"first": service(10, 10)}) == {"early": 20, "first": 10}


def test_the_measures_by_service():
    ships = {"late": service(0, 10, lateness_h=8), "next": service(15, 10, window={"lasts_h": 12.5})}
    study = run_study(Scenario(run=ONCE, ships=ships, **PIER), ["fcfs", "windows"])
    names = ("arrived_in_window", "berthed_on_arrival", "left_on_time", "delay_by_others_h", "late_ship_wait_h")
    found = [
        [own[name]["mean"] for name in names] for r in study.summary()["results"] for own in r["by_ship_class"].values()
    ]
    assert found == [[0, 1, 0, None, 0], [1, 0, 1, 3, None], [0, 0, 0, None, 17], [1, 1, 1, 0, None]]


@pytest.mark.parametrize("features", [(), ("quay", "tide", "windows"), ("cranes", "slowing")])
def test_without_berth_windows_it_is_fcfs(features):
    study = run_study(port_with(*features), ["fcfs", "windows"], jobs=1)
    first, second = (rows.berthed_h.tolist() for _, rows in study.calls.groupby("policy"))
    assert first == second
    assert any("same as first come, first served" in warning for warning in study.warnings)


def test_a_template_that_cannot_fit_is_named_only_where_it_is_used():
    ships = {"A": service(160, 20, 400), "B": service(6, 10, 300)}
    scenario = Scenario(run=WEEKS, ships=ships, **quay(700, clearance_m=20))
    assert not any("template" in warning for warning in run_study(scenario, ["fcfs"]).warnings)
    study = run_study(scenario, ["windows"])
    said = "B from hour 6 to 16 has no room: at hour 6 it overlaps A at 'main', where they need 720 m of 700."
    assert any(said in warning for warning in study.warnings)
    assert study.calls.groupby("ship_class").wait_h.mean().to_dict() == {"A": 0, "B": 6}


def test_growth_that_crowds_agreed_places_is_a_warning():
    agreed = {"lasts_h": 20, "position_m": 0}
    ships = {"A": service(0, 20, window=agreed), "B": service(30, 20, window=agreed)}
    scenario = Scenario(run=WEEKS, ships=ships, vary={"traffic_scale": [1, 1.5, 2]}, **quay(150))
    study = run_study(scenario, ["windows"], jobs=1)
    assert [warning[:20] for warning in study.warnings if "template" in warning] == ["With traffic +100%: "]
    assert [result["kpis"]["max_wait_h"]["mean"] for result in study.summary()["results"]] == pytest.approx([0, 0, 5])


def test_timetables_that_never_repeat_together_are_still_served():
    ships = {"A": service(0, 10), "B": service(50, 10, traffic_scale=1.0371), "tramp": listed([45], [10])}
    assert template(ships, PIER).cycle_h is None
    assert berthings(ships)["tramp"] == pytest.approx(50 / 1.0371 + 10, abs=0.01)


@pytest.mark.parametrize(
    ("window", "said"),
    [
        (
            {"position_m": 210, "lasts_h": 5},
            "overlap at 'main'. A holds 0 to 200 m from hour 0 to 20, and B holds 210 to",
        ),
        ({"position_m": 450}, "would reach past the end of 'main'"),
        ({"berth": "mian"}, "No berth or quay 'mian'"),
    ],
)
def test_places_that_cannot_be_are_refused(window, said):
    ships = {"A": service(0, 9, 200, {"position_m": 0, "lasts_h": 20}), "B": service(15, 5, window=window)}
    with pytest.raises(InputError, match=said):
        Scenario(ships=ships, **quay(500, clearance_m=20))


def test_a_berth_window_needs_a_timetable():
    with pytest.raises(InputError, match=r"ships\.A\.window\.lasts_h: Only a class with a timetable"):
        Scenario(ships={"A": listed([0], [1], window={"lasts_h": 4})}, **PIER)


def test_windows_with_a_tide_cranes_diversions_and_a_closed_stretch():
    liner = {
        "timetable": {"every_h": 48, "at_h": [5]},
        "moves": 300,
        "length_m": 150,
        "draught_m": 10.5,
        "window": {"slack_h": 3},
    }
    changes = {
        "ships.liner": liner,
        "cranes.grabs.rate_per_h.boxes": 20,
        "cranes.grabs.dealt": "by-need",
        "run.days": 30,
    }
    changes |= {"ships.bulk.diverts_after_h": 20, "quays.north.closures": [{"start_day": 2, "days": 2, "to_m": 100}]}
    study = run_study(port_with("quay", "tide", "cranes").changed(changes), ["fcfs", "windows"], jobs=1)
    assert kpi(study, "delay_by_others_h", 1)["mean"] < kpi(study, "delay_by_others_h")["mean"]
    assert kpi(study, "unfinished_calls", 1)["mean"] == 0


def test_a_liner_service_holds_a_window_at_each_port():
    line = {"rotation": ["a", "b"], "stacks": 4, "tiers": 4, "boxes": {"a": {"b": 10}}, "boxes_cv": 0, "moves_per_h": 1}
    keys = {"berths": {"x": {"port": "a"}, "y": {"port": "b"}}, "sea": [{"between": ["a", "b"], "distance_nm": 300}]}
    tramps = {name: {"port": name, "interarrival_h": exponential(30), "moves": 90, "moves_per_h": 10} for name in "ab"}
    scenario = Scenario(run=WEEKS | {"days": 70}, services={"loop": line | {"window": {}}}, ships=tramps, **keys)
    study = run_study(scenario, ["fcfs", "windows"])
    liners = study.calls[study.calls.ship_class == "loop"]
    worst_h = liners.groupby("policy").wait_h.max()
    assert worst_h["windows"] == 0 < worst_h["fcfs"]
    assert set(liners.teu) == {16}
    assert kpi(study, "liner_at_berth_h")["mean"] == pytest.approx(10)


@pytest.mark.slow
def test_slot_finds_the_only_gap_in_the_week(portcall):
    Path("port.toml").write_text(
        "run = { days = 14, warmup_days = 7, replications = 2 }\n[berths.pier]\n"
        "[ships.old]\ntimetable = { every_h = 168, at_h = [60] }\nhandling_h = 150\nwindow = {}\n"
        "[what_if.more.ships.new]\ntimetable = { every_h = 168 }\nhandling_h = 10\nwindow = {}\n"
    )
    found = portcall("slot", "port.toml", "--service", "new", "--json", "--jobs", 1).json
    assert [entry["hour"] for entry in found["hours"] if not entry["clashes"]] == [found["best_h"]] == [48]
    assert found["without"]["change"]["mean"] == 0
    assert "“new” fits best at hour 48 (Wednesday 00:00)" in Path(found["report"]).read_text("utf-8")
    assert "Did you mean 'new'" in portcall("slot", "port.toml", "--service", "neww").err


def test_the_example_has_a_template_that_fits():
    for name, case in load_scenario("container-quay").cases().items():
        assert Case.of(name, case).berth_template.clashes == []
