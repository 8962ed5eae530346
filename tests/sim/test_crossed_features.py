"""Ports that cross two or three features, with the numbers and the sentences that follow on paper."""

import re

import pytest

from helpers import kpi
from portcall.reports.study.findings.money import cost_table
from portcall.reports.study.findings.overview import findings_of
from portcall.scenarios import Scenario
from portcall.sim import find_capacity, run_study
from portcall.sim.studies.study import summary_of

pytestmark = pytest.mark.slow

PAIRS = {"timetable": {"every_h": 48, "at_h": [0, 0]}, "handling_h": 20}
"""At one berth the second ship of each pair waits 20 h, which is 3,650 h a year."""
LAYTIME = {"laytime": {"allowed_h": 20, "demurrage_per_day": 24000}}
VOYAGE = {
    "notice_h": 100,
    "voyage": {"distance_nm": 1000, "speed_kn": 10, "engine_t_per_day": 24, "auxiliary_t_per_day": 0},
}
"""It burns 100 t at full speed, and 100 / (1 + h / 100) ** 2 if it takes h hours longer."""
SECOND_BERTH = {"berths": {"pier": {"count": 2}}}
JUST_IN_TIME = {"just_in_time": {"enabled": True}}
YARD = {
    "berths": {"pier": {"count": 2}},
    "yards": {"ore": {"capacity_t": 30000, "outflow_t_per_h": 500}},
    "ships": {"interarrival_h": 24, "cargo": "ore", "cargo_t": 10000, "rate_t_per_h": 1000},
}
"""Ships bring 10,000 t a day, and trains take 12,000."""


def port(ships, run=None, **keys):
    keys = keys if "quays" in keys else {"berths": {"pier": {}}} | keys
    return Scenario(run={"days": 20, "warmup_days": 6, "replications": 2} | (run or {}), ships={"bulk": ships}, **keys)


def said(study):
    return " ".join(findings_of(summary_of(study)).paragraphs)


@pytest.mark.parametrize("place", [{"berths": {}}, {"quays": {"length_m": 250}}])
@pytest.mark.parametrize(("first_h", "slowed_h"), [(120, [24, 36, 48]), (105, [0, 12, 48])])
def test_ships_slow_down_for_a_closure_and_berth_when_they_would_have(place, first_h, slowed_h):
    ((section, keys),) = place.items()
    pier = keys | {"changeover_h": 3, "closures": [{"start_day": 5, "days": 1}]}
    ships = {"timetable": {"every_h": 480, "at_h": [first_h + late_h for late_h in range(3)]}, "handling_h": 10}
    calls = run_study(port(ships | VOYAGE | {"length_m": 200}, **JUST_IN_TIME, **{section: {"pier": pier}})).calls
    first = calls[calls.replication == calls.replication.min()]
    assert first.slowed_h.tolist() == first.wait_h.tolist() == pytest.approx(slowed_h)
    assert first.fuel_t.tolist() == pytest.approx([100 / (1 + hours / 100) ** 2 for hours in slowed_h])


def test_a_port_that_is_short_of_tugs_is_overloaded_in_every_sentence():
    ships, tugs = {"interarrival_h": 5, "handling_h": 4}, {"tugs": {"count": 1}}
    keys = {"berths": {"pier": {"count": 6}}, "fairway": {"bar": {"passage_h": 3}}, "pools": tugs}
    study = run_study(port(ships, what_if={"tug": {"pools": {"tugs": {"count": 2}}}}, **keys))
    assert [case["overloaded"] for case in study.summary()["cases"]] == [True, False]
    assert study.warnings[0].startswith("As it is: The port is overloaded: its passages need 120% of what the tugs")
    assert "The option “Tug” stops the queue" in said(study)
    assert re.search(r"at least [\d,]+ days in port a year", said(study))
    assert not any("warm-up" in warning for warning in study.warnings)


def test_growth_overloads_a_yard_in_the_case_that_has_it():
    study = run_study(port(**YARD, vary={"traffic_scale": [1, 1.2, 1.5]}))
    assert [case["overloaded"] for case in study.summary()["cases"]] == [False, False, True]
    assert study.warnings[0].startswith("With traffic +50%: The port is overloaded: ships bring 300,000 t")


def test_capacity_ends_where_the_trains_cannot_clear_the_yard():
    (result,) = find_capacity(port(**YARD), "bulk", jobs=1).summary()["results"]
    assert result["saturates_at"] == pytest.approx(1.2, rel=0.001)
    assert result["outcome"] == "not reached"


def test_no_longer_warm_up_is_proposed_for_a_queue_that_never_settles_or_has_settled():
    ships, bar = {"interarrival_h": 5, "handling_h": 1}, {"passage_h": 3, "one_way": True}  # A call takes 7 h.
    jammed = run_study(port(ships, {"warmup_days": 2}, fairway={"bar": bar})).warnings
    assert any("looks overloaded" in warning for warning in jammed)
    assert not any("warm-up" in warning for warning in jammed + run_study(port(PAIRS)).warnings)


def test_a_cost_is_weighed_against_ship_days_where_ships_have_a_voyage():
    study = run_study(port(PAIRS | VOYAGE, what_if={"second": SECOND_BERTH | {"yearly_cost": 3650 / 24 * 1000}}))
    assert "It saves ships 152 days in port a year" in said(study)
    assert "a ship's day is worth over USD 1,000." in said(study)


@pytest.mark.parametrize("terms", [{}, LAYTIME])
def test_a_verdict_on_slowing_down_says_that_it_leaves_out_the_fuel(terms):
    text = said(run_study(port(PAIRS | VOYAGE | terms, what_if={"slow": JUST_IN_TIME | {"yearly_cost": 50000}})))
    assert "It saves 306 t of fuel" in text  # Ten ships each save 100 - 100 / 1.2 ** 2.
    assert "The money leaves out the fuel that it saves." in text


def test_a_shorter_queue_adds_fuel_where_ships_already_slow_down():
    what_ifs = {"second": SECOND_BERTH, "fast": {"berths": {"pier": {"speed": 2}}}}
    text = said(run_study(port(PAIRS | VOYAGE, what_if=what_ifs, **JUST_IN_TIME)))
    assert "“Second” adds 306 t of fuel" in text
    assert "“Fast” adds 132 t of fuel" in text
    assert "5.0 h a call at sea instead of at anchor, against 10.0 h without it" in text
    assert "moved from the anchorage" not in text


def test_a_share_changes_by_percentage_points():
    study = run_study(port(PAIRS, {"kpi": "berthed_on_arrival"}, what_if={"second": SECOND_BERTH}))
    assert "by 50.0 points" in said(study)


def test_money_in_another_currency_is_named():
    summary = summary_of(run_study(port(PAIRS | LAYTIME, what_if={"reais": {"currency": "BRL"}})))
    assert [row[0] for row in cost_table(summary).rows] == [("As it is", ""), ("Reais", "(in BRL)")]


def test_a_berth_pays_at_one_rate_of_demurrage_and_not_at_half_of_it():
    grid = {"ships.bulk.laytime.demurrage_per_day": [12000, 24000]}
    keys = {"yearly_cost": 1e6, "vary": grid, "what_if": {"second": SECOND_BERTH | {"yearly_cost": 3e6}}}
    results = run_study(port(PAIRS | LAYTIME, **keys)).summary()["results"]
    gains = [result["net_gain"]["mean"] for result in results if result["judged"] == "what_if"]
    assert sorted(gains) == pytest.approx([1.825e6 - 2e6, 3.65e6 - 2e6])


def test_a_ship_that_loads_comes_in_light_and_waits_for_the_tide_outside_its_laytime():
    ships = {"timetable": {"every_h": 24, "at_h": [3]}, "cargo_t": 20000, "rate_t_per_h": 10000, "draught_m": 14.5}
    ships |= {"operation": "load", "immersion_t_per_cm": 50, "laytime": {"allowed_h": 2, "demurrage_per_day": 24000}}
    tide = {"constituents": {"lunar": {"amplitude_m": 1, "period_h": 12}}}
    study = run_study(port(ships, tide=tide, fairway={"bar": {"passage_h": 1, "depth_m": 14}}))
    # It berths at hour 4, is full at 6, and has its half metre of tide at 10.
    found = [kpi(study, name)["mean"] for name in ("mean_wait_h", "mean_at_berth_h", "demurrage")]
    assert found == pytest.approx([1, 6, 20 * 1000], abs=0.05)


def test_the_cranes_of_a_closed_berth_work_the_next_one():
    berths = {"pier": {"closures": [{"start_day": 0.25, "days": 1}]}, "spare": {}}
    ships = {"timetable": {"every_h": 480, "at_h": [0, 8]}, "cargo": "ore", "cargo_t": 2000}
    study = run_study(port(ships, berths=berths, cranes={"grabs": {"count": 2, "rate_per_h": {"ore": 100}}}))
    assert study.calls.departed_h[:2].tolist() == pytest.approx([34, 18])
