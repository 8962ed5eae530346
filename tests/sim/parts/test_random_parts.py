"""Random ports with every part. Each run also passes the audit, which checks water, capacities and tonnes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import busy_port, exponential, kpi
from portcall.reports import write_report
from portcall.scenarios import Scenario, load_scenario
from portcall.scenarios.world.waterway import Waterway
from portcall.sim import load_study, run_study, save_study
from portcall.sim.parts.harbour.passages import TrafficControl

pytestmark = pytest.mark.slow


def random_port(seed):
    rng = np.random.default_rng(seed)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    def ships(operation):
        return {
            "interarrival_h": pick(48, exponential(60)),
            "cargo": "ore",
            "cargo_t": {"dist": "uniform", "min": 0, "max": 20_000},
            "operation": operation,
            "length_m": 200,
            "draught_m": {"dist": "uniform", "min": 8, "max": pick(9, 10.6)},
            "immersion_t_per_cm": 60,
            "daylight_only": pick(True, False),
            "readiness_h": pick(0, exponential(3)),
            "notice_h": pick(0, 24),
            "laytime": {"rate_t_per_day": 15_000, "excepts": ["weather", "weekends"], "demurrage_per_day": 1},
        } | pick({}, {"rate_t_per_h": 900})

    def segment(*ends):
        return {
            "between": list(ends),
            "passage_h": pick(0, 0.4, 1),
            "depth_m": pick(10, 14),
            "one_way": pick(True, False),
            "spacing_h": pick(0, 0.7),
        }

    def spells(**keys):
        return {"every_h": exponential(pick(50, 200)), "lasts_h": exponential(4), **keys}

    closures = [{"start_day": 2, "days": 0.5, "every_days": 5}] * pick(0, 1)
    return Scenario(
        run={"days": 20, "warmup_days": 2, "replications": 1, "seed": seed},
        planning={"max_passed_over_h": pick(None, 30)},
        berths={
            "north": {"count": pick(1, 2), "changeover_h": pick(0, 1), "closures": closures, "speed": pick(1, 1.5)}
        },
        quays={"south": {"length_m": 450, "count": pick(0, 1)}},
        ships={"in": ships("discharge"), "out": ships("load")},
        tide={
            "mean_m": 1,
            "clearance_m": 0.5,
            "hold_h": pick(2, 13),
            "constituents": {"M2": {"amplitude_m": 0.8}, "S2": {"amplitude_m": 0.3}},
        },
        fairway={"a": segment("anchorage", "x"), "b": segment("x", "north"), "c": segment("x", "south")},
        pools={
            "tugs": {"count": pick(2, 3), "need": {"in": 2, "out": 1}, "return_h": pick(0, 2)},
            "pilots": {"count": pick(1, 2)},
        },
        cranes={"gear": {"count": pick(2, 5), "most_per_ship": 3, "efficiency": 0.8, "rate_per_h": {"ore": 700}}},
        stoppages={
            "wind": spells(stops=pick("work", "passage", "both")),
            "belt": spells(kind="breakdown"),
            "gear": spells(kind="maintenance", cranes="gear"),
            "lunch": {"kind": "hours", "daily_h": [12, 13]},
        },
        yards={"ore": {"capacity_t": pick(5000, 50_000), "inflow_t_per_h": pick(400, 600), "outflow_t_per_h": 500}},
    )


@given(st.integers(0, 10**6), st.sampled_from(["fcfs", "aloca-berco", "anneal"]))
def test_causes_sum_and_every_run_ends(seed, policy):
    calls = run_study(random_port(seed), [policy]).calls
    assert calls.departed_h.notna().all()
    np.testing.assert_allclose(calls.filter(regex="^wait_.+_h").sum(axis=1), calls.wait_h, atol=1e-6)
    np.testing.assert_allclose(
        calls.filter(regex="^at_berth_").sum(axis=1), calls.departed_h - calls.berthed_h, atol=1e-6
    )
    assert (calls.filter(regex="^(wait|at_berth)_") > -1e-6).all(axis=None)


@pytest.mark.parametrize(
    ("owner", "name", "fault", "message"),
    [
        (TrafficControl, "_fairway_clear_h", lambda self, route, time_h: time_h, "too close|met in"),
        (TrafficControl, "_pools_free_h", lambda self, needs, route, time_h: time_h, "more .* worked"),
        (Waterway, "_limits", lambda *_: [], "lacked water"),
    ],
)
def test_the_audit_catches_a_broken_part(monkeypatch, owner, name, fault, message):
    monkeypatch.setattr(owner, name, fault)
    with pytest.raises(ValueError, match=f"failed the audit: .*({message})"):
        for seed in range(20):
            run_study(random_port(seed))


@pytest.mark.parametrize("policy", ["fcfs", "aloca-berco", "anneal"])
def test_parts_that_never_bind_change_nothing(policy):
    idle = {
        "ships.bulk": {
            "cargo": "coal",
            "cargo_t": 1000,
            "draught_m": 9,
            "laytime": {"allowed_h": 1, "demurrage_per_day": 1},
        },
        "tide": {"constituents": {"M2": {"amplitude_m": 1}}},
        "fairway.channel": {"passage_h": 0, "depth_m": 20, "one_way": True},
        "pools.tugs": {"count": 9},
        "stoppages.calm": {"every_h": exponential(99), "lasts_h": 0, "stops": "both"},
        "yards.coal": {"capacity_t": 1e9, "outflow_t_per_h": 100},
    }
    plain, full = (run_study(port, [policy], replications=2).calls for port in (busy_port(), busy_port().changed(idle)))
    np.testing.assert_allclose(full[["wait_h", "departed_h"]], plain[["wait_h", "departed_h"]], atol=1e-6)


def test_cranes_work_a_liners_boxes():
    liners = load_scenario("liner-loop").changed({"run.days": 30, "run.replications": 1, "run.stowage": ["rule-1"]})
    gantries = {"berths": ["suape"], "count": 3, "rate_per_h": {"boxes": 20}}
    calls = run_study(liners.changed({"cranes.gantries": gantries})).calls.query("port == 'Suape' and moves > 0")
    assert (calls.departed_h - calls.berthed_h).tolist() == pytest.approx((3 + calls.moves / 60).tolist())


def test_the_example_says_what_pays(tmp_path, open_page):
    study = run_study(load_scenario("tidal-bulk"), replications=6)
    assert kpi(study, "demurrage")["mean"] == pytest.approx(study.calls.query("case == 'base'").demurrage.sum() / 6)
    save_study(study, tmp_path / "study")
    page = open_page(write_report(load_study(tmp_path / "study"), tmp_path / "r.html"), 375)
    assert "The option “Third berth” does not pay" in page.inner_text("#finding")
    assert all(
        words in page.text_content("main")
        for words in ("Stock of coal", "cranes: unloaders", "Their time at the berth")
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
