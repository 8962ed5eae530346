from math import inf, nan

import pytest

from helpers import busy_port
from portcall.app.tasks.scenario_text import TextError, loaded
from portcall.scenarios import InputError, Scenario, load_scenario
from portcall.scenarios.loading import EXAMPLES, STARTER
from portcall.scenarios.world.estimates.load import preview


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("berths.pier.cuont", 2, "berths.pier.cuont: .* unknown key. Did you mean 'count'"),
        ("ships.bulk.handling", 2, "Did you mean 'handling_h'"),
        ("ships.bulk.handling_h.maen", 2, "Did you mean 'mean'"),
        ("ships.bulk.handling_h", {"dist": "gama"}, "Did you mean 'gamma'"),
        ("ships.bulk.handling_h", -1, "ships.bulk.handling_h: It cannot be negative"),
        ("ships.bulk.handling_h", {"dist": "normal", "mean": 5, "sd": 4}, "often negative"),
        ("ships.bulk.interarrival_h", 0, "more than 0"),
        ("ships.bulk.readiness_h", nan, "finite"),
        ("berths.pier.changeover_h", -2, "berths.pier.changeover_h: It must be 0 or more"),
        ("berths.pier.count", inf, "berths.pier.count: It must be a whole number"),
        ("berths.pier.count", 1.5, "whole number, not 1.5"),
        ("berths.pier.count", True, "whole number"),
        ("berths.pier.count", 0, "count is 0"),
        ("berths.pier.accepts", ["bluk"], "Did you mean 'bulk'"),
        ("berths.pier.accepts", [], "fits no berth"),
        ("run.policies", ["mine.py:X"], "runs no code"),
        ("what_if.bad", {"berths.pier.count": -1}, "what_if.bad: berths.pier.count"),
        ("format", 99, "Upgrade portcall"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(key, value, message):
    with pytest.raises(InputError, match=message):
        busy_port().changed({key: value})


@pytest.mark.parametrize(
    ("lines", "code", "keys", "line"),
    [
        ("cuont = 2", "unknown-key", ["berths.pier.cuont"], 6),
        ("count = -1\nlength_m = 0", "several-faults", ["berths.pier.count"], 6),
        ("closures = [{ start_day = 1 }]", "missing-key", ["berths.pier.closures[1].days"], 6),
        ("[tide]\ndaylight_h = [18, 6]", "sunset-before-sunrise", ["tide.daylight_h"], 7),
        ("[what_if.a]\nberths.peir.count = 2", "name-nearly-the-same", ["what_if.a", "berths.peir"], 7),
        ("[what_if.a]\nlife_years = 0", "invalid-key-value", ["what_if.a.life_years"], 7),
        ("[vary]\nberths.pier.count = [-1]", "invalid-key-value", ["vary", "berths.pier.count"], 7),
        (
            "[investment]\nfirst_year = 2030\ndiscount_rate = 0\ngrowth.2031 = 2",
            "growth-given-as-level",
            ["investment.growth.2031"],
            9,
        ),
        ("count = \nlength_m = 1", "invalid-toml", [], 6),
        ("accepts = [", "invalid-toml", [], 6),
        ("port = “a”", "curly-quotes", [], 6),
    ],
)
def test_a_fault_carries_its_key_and_so_finds_its_line(lines, code, keys, line):
    with pytest.raises(TextError, match=f"^Line {line}: (?!line)") as refused:
        loaded(f"[ships.bulk]\ninterarrival_h = 9\nhandling_h = 5\n\n[berths.pier]\n{lines}")
    notice = refused.value.notice
    assert (notice.code, [place.key for place in notice.places if place.key], refused.value.line) == (code, keys, line)


def test_a_ship_that_fits_no_berth_is_told_why():
    with pytest.raises(InputError, match="'pier' has depth_m 12 for a draught of 14"):
        busy_port().changed({"berths.pier.depth_m": 12, "ships.bulk.draught_m": 14})


def test_a_what_if_is_laid_over_the_rest_key_by_key():
    cases = busy_port(what_if={"faster": {"ships": {"bulk": {"handling_h": {"mean": 8}}}}}).cases()
    assert [str(case.ships["bulk"].handling_h) for case in cases.values()] == [
        "erlang (k 2, mean 16)",
        "erlang (k 2, mean 8)",
    ]


@pytest.mark.parametrize("source", [*EXAMPLES, STARTER])
def test_bundled_scenarios_survive_a_round_trip(source):
    scenario = load_scenario(source)
    assert Scenario(**scenario.to_dict()) == scenario


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_as_windows_saves_it(tmp_path, encoding):
    text = STARTER.read_text().replace("My port", "Tubarão").replace("\n", "\r\n")
    (tmp_path / "port.toml").write_bytes(text.encode(encoding))
    assert load_scenario(tmp_path / "port.toml") == load_scenario(STARTER).changed({"name": "Tubarão"})


def test_a_ship_table_is_read_beside_the_scenario_and_kept_in_it(tmp_path):
    (tmp_path / "ships.csv").write_text("Vessel;ETA;Handling (h)\nA;13/03/2024 06:00;1,5\nB;14/03/2024 00:00;2\n")
    (tmp_path / "port.toml").write_text('[berths.pier]\n[ships.all]\ntable = "ships.csv"\n')
    keys = load_scenario(tmp_path / "port.toml").to_dict()
    (tmp_path / "ships.csv").unlink()
    table = Scenario(**keys).ships["all"].table
    assert (table.ship, table.arrival_h, table.handling_h) == (["A", "B"], [6, 24], [1.5, 2])


def test_the_preview_finds_a_berth_that_only_big_ships_overload():
    scenario = Scenario(
        berths={"deep": {}, "shallow": {"depth_m": 10, "changeover_h": 1}},
        ships={
            "cape": {"interarrival_h": 10, "handling_h": 12, "draught_m": 17},
            "handy": {"interarrival_h": 10, "handling_h": 2},
        },
    )
    assert preview(scenario).load == pytest.approx({"deep": 1.2, "shallow": 0.3})
