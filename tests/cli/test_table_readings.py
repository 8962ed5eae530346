"""The commands read ports' own tables of ships, tides and stoppages, and say how."""

import shutil
from html import unescape
from pathlib import Path

import pytest

from helpers import ROOT
from portcall.scenarios import load_scenario

FILES = ROOT / "tests/cases/files"


def mean_wait_h(done):
    return done.json["results"][0]["kpis"]["mean_wait_h"]["mean"]


def page(path):
    return unescape(Path(path).read_text("utf-8"))


def test_a_schedule_is_a_lineup(portcall):
    done = portcall("plan", "berths", FILES / "schedule.csv", "--berths", 1, "--policy", "fcfs", "--json", "--out", "o")
    assert (done.json["value"], {ship["wait"] for ship in done.json["ships"]}) == (72, {0})
    assert done.json["reading"][-1] == "Handling is 'ETD' less 'ETA'."
    assert all(line in done.err and line in page("o/schedule-plan.html") for line in done.json["reading"])


def test_a_gauge_in_feet(portcall):
    done = portcall("run", FILES / "feet.toml", "--json", "--out", "out")
    assert max(load_scenario(FILES / "feet.toml").tide.gauge.level_m) == pytest.approx(1.8, abs=0.005)
    assert mean_wait_h(done) == pytest.approx(6.5, abs=0.05)
    assert "level from 'Observed (ft)' in feet" in done.json["reading"][0]
    assert portcall("report", "out").code == 0
    assert all(line in done.err and line in page("out/report.html") for line in done.json["reading"])


def test_a_table_of_highs_and_lows(portcall):
    assert mean_wait_h(portcall("run", FILES / "high-low.toml", "--json")) == pytest.approx(5.0, abs=0.1)


def test_two_stations_are_refused_and_the_hint_picks_one(portcall):
    done, hint = portcall("run", FILES / "stations.toml"), 'where = { station = "Reed Creek" }'
    assert done.code == 2
    assert all(words in done.err for words in ("2 stations", "Reed Creek, ", hint))
    shutil.copy(FILES / "stations.csv", ".")
    scenario = (FILES / "stations.toml").read_text("utf-8")
    Path("one.toml").write_text(scenario.replace('"stations.csv"', f'{{ file = "stations.csv", {hint} }}'), "utf-8")
    assert "to 1.30 m" in portcall("check", "one.toml").out


def test_stoppages_that_end_long_before_the_run(portcall):
    assert "end on day 15 of 365" in portcall("run", FILES / "short-weather.toml").err
    assert not portcall("check", FILES / "short-weather.toml", "--set", "run.days=20", "--json").json["warnings"]


def test_ships_and_a_gauge_that_end_long_before_the_run(portcall):
    options = ["--set", "run.days=400", "--set", f"ships.liner.table='{FILES / 'schedule.csv'}'", "--json"]
    warnings = " ".join(portcall("check", FILES / "feet.toml", *options).json["warnings"])
    assert "The ships in the table of 'liner' end on day 4 of 400" in warnings
    assert "The gauge's readings end on day" in warnings


def test_a_hint_names_the_scenarios_key(portcall):
    done = portcall("run", FILES / "hint.toml")
    assert done.code == 2
    assert 'columns = { level = "Pred" }' in done.err
    assert "--column" not in done.err


@pytest.mark.slow
@pytest.mark.parametrize("command", [["check"], ["bottlenecks"], ["capacity", "--limit", "bulk"]], ids=" ".join)
def test_other_commands_show_the_reading(portcall, command):
    done = portcall(*command, FILES / "high-low.toml", "--json")
    assert "time from 'Date' with 'Time'; level from 'Height' in metres" in done.json["reading"][0]
    assert "Not used: 'Kind'." in done.err
    assert command == ["check"] or "Not used: 'Kind'." in page(done.json["report"])


def test_a_stowage_plan_shows_the_reading(portcall):
    Path("boxes.csv").write_text("POL,POD,TEU,Agent\nA,B,2,x\nB,C,1,y\n")
    done = portcall("plan", "stowage", "boxes.csv", "--stacks", 2, "--tiers", 2, "--policy", "rule-1", "--out", "o")
    sentence = "boxes.csv was read with origin from 'POL'; destination from 'POD'; boxes from 'TEU'."
    assert all(sentence in text for text in (done.out, page("o/boxes-plan.html"), page("o/boxes-plan.json")))


def test_a_replay_shows_the_reading_of_its_log(portcall):
    done = portcall("replay", FILES / "clock.csv", "--json")
    assert done.json["reading"][0] in page(done.json["report"])
