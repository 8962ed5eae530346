"""Work in moves, cranes dealt by need, and closures of a stretch of quay."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from helpers import kpi, listed, port_with
from portcall.policies.errors import InputError, PolicyError
from portcall.reports import export_study, write_report
from portcall.scenarios import Scenario, load_scenario
from portcall.scenarios.world.estimates.load import preview
from portcall.sim import run_study
from portcall.sim.engine import call

ONCE = {"days": 7, "warmup_days": 0, "replications": 1}
WEEKLY = {"timetable": {"every_h": 168}}
CRANES = {"sts": {"count": 4, "rate_per_h": {"boxes": 25}}}


@pytest.mark.slow
@pytest.mark.parametrize(("rate", "cranes"), [({"moves_per_h": 100}, {}), ({}, CRANES), ({"handling_h": 12}, {})])
def test_moves_teu_and_productivity(rate, cranes, tmp_path):
    ships = {"box": WEEKLY | {"moves": 1200, "teu_per_move": 1.5} | rate}
    study = run_study(
        Scenario(run=ONCE, berths={"pier": {}}, ships=ships, cranes=cranes, what_if={"more": {"traffic_scale": 2}})
    )
    names = ("mean_at_berth_h", "throughput_moves", "throughput_teu", "berth_productivity")
    assert [kpi(study, name)["mean"] for name in names] == pytest.approx([12, 1200, 1800, 100])
    page = write_report(study, tmp_path / "report.html").read_text("utf-8")
    export_study(study, tmp_path / "tables")
    texts = [
        re.sub(r"(?s)<(script|style).*?</\1>", "", page),
        *(own.read_text("utf-8") for own in tmp_path.glob("tables/*")),
    ]
    assert "1,200 moves" in texts[0]
    assert not re.search(r"(?i)tonne|cargo_t\b|throughput_t\b|\d t\b", " ".join(texts))


def test_a_what_if_can_bring_moves_to_a_bulk_port(tmp_path):
    bulk = WEEKLY | {"cargo_t": 5000, "rate_t_per_h": 500}
    boxes = {"ships": {"box": WEEKLY | {"moves": 300, "moves_per_h": 30, "window": {}}}}
    study = run_study(Scenario(run=ONCE, berths={"pier": {}}, ships={"bulk": bulk}, what_if={"boxes": boxes}))
    assert [kpi(study, name, 1)["mean"] for name in ("throughput_t", "throughput_moves")] == [5000, 300]
    assert "5,000 t and 300 moves" in write_report(study, tmp_path / "report.html").read_text("utf-8")


def test_moves_from_a_table(tmp_path):
    (tmp_path / "ships.csv").write_text("ship,arrival,moves\nA,0,400\nB,1,900\n")
    port = '[berths.pier]\n[ships.box]\ntable = "ships.csv"\n[cranes.sts]\ncount = 4\nrate_per_h = { boxes = 25 }\n'
    Path(tmp_path / "port.toml").write_text(port)
    assert run_study(load_scenario(tmp_path / "port.toml"), replications=1).calls.departed_h.tolist() == pytest.approx(
        [4, 13]
    )


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"moves": 5, "cargo_t": 5, "handling_h": 1}, "in moves and in tonnes"),
        ({"moves_per_h": 5, "handling_h": 1}, "moves_per_h needs moves"),
        ({"moves": 5}, "no handling_h or moves_per_h, and no cranes"),
    ],
)
def test_work_that_is_unclear_is_refused(keys, said):
    with pytest.raises(InputError, match=said):
        Scenario(berths={"pier": {}}, ships={"box": WEEKLY | keys})


@pytest.mark.parametrize(
    ("dealt", "easy_h", "departures_h"),
    [("evenly", 40, [12, 12]), ("by-need", 40, [8, 12]), ("by-need", 12, [12, 12])],
)
def test_cranes_go_to_the_ship_that_would_miss_its_window(dealt, easy_h, departures_h):
    """Each has 24 hours of one crane's work. The first needs three cranes, if the other can spare one."""
    ships = {
        name: WEEKLY | {"moves": 600, "window": {"lasts_h": hours}} for name, hours in (("tight", 8), ("easy", easy_h))
    }
    scenario = Scenario(
        run=ONCE, berths={"pier": {"count": 2}}, ships=ships, cranes={"sts": CRANES["sts"] | {"dealt": dealt}}
    )
    assert run_study(scenario).calls.departed_h.tolist() == pytest.approx(departures_h)


def with_stretch(ships, from_m=200, to_m=400, start_day=0, **keys):
    closure = {"start_day": start_day, "days": 1, "from_m": from_m, "to_m": to_m}
    return Scenario(
        run=ONCE, quays={"main": {"length_m": 500, "clearance_m": 10, "closures": [closure]}}, ships=ships, **keys
    )


@pytest.mark.parametrize("policy", ["fcfs", "fcfs-load", "anneal", "exact", "windows"])
def test_ships_keep_off_a_closed_stretch(policy):
    ships = {f"m{length_m}": listed([at_h], [5], length_m=length_m) for at_h, length_m in ((0, 200), (1, 300))}
    ships["m100"] = {"timetable": {"every_h": 168, "at_h": [1]}, "handling_h": 5, "length_m": 100, "window": {}}
    calls = run_study(with_stretch(ships), [policy]).calls.set_index("ship_class")
    assert calls.berthed_h.to_dict() == {"m100": 1, "m200": 0, "m300": 24}
    assert calls.position_m[["m100", "m200"]].tolist() == pytest.approx([400, 0])
    assert calls.wait_closure_h["m300"] == 23


@pytest.mark.parametrize("cranes", [{}, CRANES])
@pytest.mark.parametrize(("length_m", "departed_h"), [(200, 30), (400, 54)])
def test_a_ship_avoids_a_stretch_about_to_shut_or_else_pauses(length_m, departed_h, cranes):
    scenario = with_stretch({"box": listed([20], [10], length_m=length_m)}, 0, 200, start_day=1, cranes=cranes)
    assert run_study(scenario).calls.departed_h.tolist() == [departed_h]


@pytest.mark.parametrize("features", [(), ("tide",), ("cranes",)])
def test_two_halves_shut_are_the_whole_quay_shut(features):
    port, when = (
        port_with("quay", *features).changed({"ships.bulk.diverts_after_h": 30}),
        {"start_day": 1, "days": 1, "every_days": 3},
    )
    whole, halves = (
        port.changed({"quays.north.closures": own}) for own in ([when], [when | {"to_m": 165}, when | {"from_m": 165}])
    )
    assert preview(halves).load == pytest.approx(preview(whole).load)
    one, other = (
        run_study(case, jobs=1).calls[["call", "berthed_h", "departed_h", "wait_closure_h"]] for case in (whole, halves)
    )
    pd.testing.assert_frame_equal(one, other)
    assert one.wait_closure_h.sum() > 0


@pytest.mark.slow
@pytest.mark.parametrize("features", [("tide",), ("slowing",)])
def test_random_stretches_pass_the_audit(features):
    rng = np.random.default_rng(3)
    for _ in range(3):
        closures = [
            {
                "start_day": rng.uniform(0, 3),
                "days": rng.uniform(0.2, 2),
                "every_days": 4,
                "from_m": from_m,
                "to_m": from_m + width_m,
            }
            for from_m, width_m in rng.uniform([0, 1], [200, 130], (2, 2)).tolist()
        ]
        port = port_with("quay", *features).changed({"quays.north.closures": closures, "traffic_scale": 0.5})
        assert run_study(port, ["fcfs", "aloca-berco", "anneal"], jobs=1).calls.departed_h.notna().all()


def test_the_audit_sees_a_ship_that_works_through_a_closed_stretch(monkeypatch):
    monkeypatch.setattr(call, "closures_at", lambda berth, *_: berth.closures)
    with pytest.raises(PolicyError, match="did not get its handling time"):
        run_study(with_stretch({"box": listed([20], [10], length_m=400)}, start_day=1), jobs=1)


@pytest.mark.parametrize(("limit_h", "diverted"), [(22, 1), (23, 0)])
def test_a_ship_goes_elsewhere_if_the_stretch_reopens_too_late(limit_h, diverted):
    scenario = with_stretch({"box": listed([1], [5], length_m=300, diverts_after_h=limit_h)})
    assert kpi(run_study(scenario), "diverted_calls")["mean"] == diverted


def test_the_load_counts_the_share_that_is_shut():
    assert preview(with_stretch({"box": listed([30], [16], length_m=500)})).load["main"] == pytest.approx(
        16 / (168 - 0.4 * 24)
    )


def test_a_stretch_must_lie_on_a_quay():
    ships = {"box": listed([1], [5], length_m=100)}
    with pytest.raises(InputError, match=r"quays\.main\.closures\[1\]: The stretch from 200 to 600 m"):
        with_stretch(ships, to_m=600)
    with pytest.raises(InputError, match="this is a berth"):
        Scenario(berths={"pier": {"closures": [{"start_day": 0, "days": 1, "to_m": 50}]}}, ships=ships)
